project('gst-sonylcd', 'c',
  version: '0.2.0',
  license: 'LGPL-2.1-or-later',
  meson_version: '>= 1.0.0',
  default_options: ['c_std=gnu11', 'warning_level=2', 'buildtype=debugoptimized'])

cc = meson.get_compiler('c')
add_project_arguments('-Wno-unused-parameter', '-Wmissing-prototypes', '-Wshadow',
  '-Wvla', '-D_GNU_SOURCE', '-D_FILE_OFFSET_BITS=64', language: 'c')

gst_version = '>= 1.22'
gst_dep = dependency('gstreamer-1.0', version: gst_version)
gst_base_dep = dependency('gstreamer-base-1.0', version: gst_version)
gst_video_dep = dependency('gstreamer-video-1.0', version: gst_version)
deflate_dep = dependency('libdeflate')
math_dep = cc.find_library('m', required: false)
orc_dep = dependency('orc-0.4', version: '>= 0.4.33', required: get_option('orc'))
orcc = find_program('orcc', required: get_option('orc'))
have_orc = orc_dep.found() and orcc.found()

config = configuration_data()
config.set_quoted('PACKAGE', meson.project_name())
config.set_quoted('VERSION', meson.project_version())
config.set('HAVE_ORC', have_orc)
config.set('DISABLE_ORC', not have_orc)
config_inc = include_directories('.')
plugins_dir = get_option('libdir') / 'gstreamer-1.0'
hat_dir = get_option('datadir') / 'sonylcd'
config.set_quoted('HAT_DIR', get_option('prefix') / hat_dir)

subdir('presets')
subdir('gst-libs')
subdir('gst')
subdir('ext')
subdir('tools')
subdir('fpga')
subdir('hardware/hat')
subdir('tests')

configure_file(output: 'config.h', configuration: config)
