# A library of its own, so that only the sink and the command link libftdi1.
device_sources += files('auto.c', 'cuts.c', 'device.c', 'outfile.c', 'report.c',
  'vcd.c', 'vcdtext.c', 'virtual.c')
device_sources += files('board/board.c', 'board/commands.c', 'board/connection.c',
  'board/outbox.c', 'board/probe.c', 'board/session.c', 'board/speed.c', 'board/store.c',
  'board/timetable.c')
device_sources += files('hat/devicetree.c', 'hat/files.c', 'hat/gpio.c', 'hat/hat.c',
  'hat/i2c.c', 'hat/ice40.c', 'hat/identity.c')
device_sources += files('recording/reader.c', 'recording/writer.c')
device_deps = [sonylcd_dep]

# The wires to a board.
have_spidev = cc.has_header('linux/spi/spidev.h', required: get_option('spidev'))
ftdi_dep = dependency('libftdi1', version: '>= 1.5', required: get_option('ftdi'))
libusb_dep = dependency('libusb-1.0', required: get_option('ftdi'))
have_ftdi = ftdi_dep.found() and libusb_dep.found()
config.set('HAVE_SPIDEV', have_spidev)
config.set('HAVE_FTDI', have_ftdi)
device_sources += files('link/link.c', 'link/sysfs.c')
absent_links = static_library('absent-links', 'link/nospi.c', 'link/nousb.c',
  dependencies: sonylcd_dep, gnu_symbol_visibility: 'hidden', pic: true)
device_objects = []
if have_spidev
  device_sources += files('link/spi.c')
else
  device_objects += absent_links.extract_objects('link/nospi.c')
endif
if have_ftdi
  device_sources += files('link/ftdi.c', 'link/usb.c')
  device_deps += [ftdi_dep, libusb_dep]
else
  device_objects += absent_links.extract_objects('link/nousb.c')
endif

fl2k_dep = dependency('libosmo-fl2k', required: get_option('fl2k'))
fl2k_usb_dep = dependency('libusb-1.0', required: get_option('fl2k'))
device_sources += files('fl2k/signal.c')
if fl2k_dep.found() and fl2k_usb_dep.found()
  device_sources += files('fl2k/fl2k.c', 'fl2k/dongle.c', 'fl2k/plug.c')
  device_deps += [fl2k_dep, fl2k_usb_dep, dependency('threads')]
else
  device_sources += files('fl2k/absent.c')
endif

device_dep = declare_dependency(
  link_with: static_library('sonylcd-device', device_sources,
    objects: device_objects,
    c_pch: gstreamer_pch,
    dependencies: device_deps,
    gnu_symbol_visibility: 'hidden',
    pic: true),
  dependencies: device_deps)
