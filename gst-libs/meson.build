lib_inc = include_directories('.')
gstreamer_pch = meson.current_source_dir() / 'pch/gstreamer.h'
lib_sources = files('sonylcd/log.c')
# The scan-out calls a device, so it goes into the devices' library.
device_sources = []
# Static libraries of code that needs compiler flags of its own.
lib_parts = []
# Each ORC program file, by name. Its generated -dist.c and -dist.h lie beside
# it, for builds with no ORC. Sources include "NAME.h".
orc_programs = {}

subdir('sonylcd/panel')
subdir('sonylcd/timing')
subdir('sonylcd/load')
subdir('sonylcd/stream')
subdir('sonylcd/kernels')
subdir('sonylcd/colour')
subdir('sonylcd/video')
subdir('sonylcd/resample')
subdir('sonylcd/warp')
subdir('sonylcd/encode')
subdir('sonylcd/glass')
subdir('sonylcd/rig')
subdir('sonylcd/protocol')
subdir('sonylcd/element')
subdir('sonylcd/scanout')

orcc_flags = {
  '.h': ['--header', '--include', 'glib.h'],
  '.c': ['--implementation', '--include', 'sonylcd/orcinit.h',
    '--init-function', 'compile_programs'],
}
foreach name, folder : orc_programs
  base = 'sonylcd' / folder / name
  if have_orc
    foreach suffix, flags : orcc_flags
      lib_sources += custom_target(name + suffix,
        input: base + '.orc', output: name + suffix,
        command: [orcc, flags, '-o', '@OUTPUT@', '@INPUT@'])
    endforeach
  else
    foreach suffix : ['.h', '.c']
      lib_sources += configure_file(input: base + '-dist' + suffix,
        output: name + suffix, copy: true)
    endforeach
  endif
endforeach

lib_deps = [gst_dep, gst_base_dep, gst_video_dep, math_dep, deflate_dep]
if have_orc
  lib_deps += orc_dep
endif

sonylcd_lib = static_library('sonylcd', lib_sources,
  c_args: ['-DHAVE_CONFIG_H'],
  c_pch: gstreamer_pch,
  include_directories: [config_inc, lib_inc],
  dependencies: lib_deps,
  link_whole: lib_parts,
  gnu_symbol_visibility: 'hidden',
  pic: true)

sonylcd_dep = declare_dependency(link_with: sonylcd_lib,
  include_directories: [config_inc, lib_inc],
  dependencies: lib_deps)

subdir('sonylcd/device')
