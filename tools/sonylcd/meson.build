# The CSV readers and the fits, which the fuzzer links too.
readings_dep = declare_dependency(include_directories: '.',
  link_with: static_library('readings', 'colourfit.c', 'curvefit.c', 'lightgrid.c',
    'readings.c', 'shadingfit.c', 'sheet.c', 'table.c', dependencies: sonylcd_dep))

command_sources = files('command.c', 'files.c', 'main.c')
command_sources += files('panels.c', 'check.c', 'target.c', 'trial.c', 'fit.c')
command_sources += files('timing.c', 'chart.c')
command_sources += files('pattern.c', 'patterns.c', 'canvas.c', 'live.c', 'still.c')
subdir('firstlight')
command_sources += files('devices.c', 'doctor.c', 'checkup.c', 'provision.c')
command_sources += files('hatdoctor.c', 'hatimage.c', 'hatprovision.c')
if have_ftdi
  command_sources += files('eeprom.c', 'eepromfile.c')
endif

# udev reads few folders, so the command can also print the rules.
udev_rules = '60-sonylcd.rules'
udev_text = import('fs').read(udev_rules).replace('"', '\\"').replace('\n', '\\n"\n"')
command_sources += configure_file(input: 'udevrules.h.in', output: 'udevrules.h',
  configuration: {'TEXT': udev_text})
install_data(udev_rules, install_dir: get_option('udev-rules-dir'))
command_sources += files('replay.c')

subdir('selftest')
command_sources += files('selftest.c')

sonylcd_command = executable('sonylcd', command_sources,
  c_pch: gstreamer_pch,
  dependencies: [device_dep, readings_dep, selftest_dep],
  c_args: ['-DUDEV_RULES_NAME="@0@"'.format(udev_rules), '-DSINK_PLUGIN="@0@"'.format(
    get_option('prefix') / plugins_dir / 'libgstsonylcdsink.so')],
  install: true)
install_man('sonylcd.1')
