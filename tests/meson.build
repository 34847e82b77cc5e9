gst_check_dep = dependency('gstreamer-check-1.0', version: gst_version,
  required: get_option('tests'))
# What runs in place of a test that can't be built. Its argument says why.
skipper = find_program('skip.sh')
if not gst_check_dep.found()
  test('all', skipper, args: 'The tests are disabled, or gstreamer-check-1.0 is missing.')
  subdir_done()
endif

test_env = environment()
test_env.set('GST_PLUGIN_PATH',
  meson.project_build_root() / 'gst', meson.project_build_root() / 'ext')
registry = meson.current_build_dir() / 'registry.bin'
test_env.set('GST_REGISTRY', registry)
if meson.is_cross_build()
  # An emulated program can't start the scanner.
  test_env.set('GST_REGISTRY_FORK', 'no')
endif
test_env.set('CK_DEFAULT_TIMEOUT', '120')
test_env.set('SOURCE_ROOT', meson.project_source_root())
test_env.set('BUILD_ROOT', meson.project_build_root())
test_env.set('XDG_DATA_HOME', meson.current_build_dir() / 'data-home')

sanitizer = get_option('b_sanitize')
# It stands for a dependency that this build can't have.
missing_dep = dependency('', required: false)
subdir('sim')
subdir('standins')
subdir('sim/field')
subdir('examples')

python = find_program('python3', required: false)
subdir('sim/assembly')

lacking = []
foreach name, found : {'spidev': have_spidev, 'libftdi1': have_ftdi,
    'libosmo-fl2k': fl2k_dep.found(), 'ORC': have_orc, 'Python': python.found(),
    'Verilator': sim_gateware_dep.found() or sanitizer != 'none'}
  lacking += found ? [] : name
endforeach
skip_reason = 'This build lacks ' + ', '.join(lacking) + '.'

# For programs that call gst_check_init: a leak fails the test case. The tracer
# takes one lock for every object, which would hide races from the sanitizer.
check_env = test_env
if sanitizer == 'none'
  check_env.set('GST_TRACERS', 'leaks')
else
  check_env.set('G_SLICE', 'always-malloc')
  # The scanner program has no sanitizer, so it cannot load these plugins.
  check_env.set('GST_REGISTRY_FORK', 'no')
  # It lists the system's now, as some of them start threads or leak on loading.
  gst_inspect = find_program('gst-inspect-1.0', required: false)
  if gst_inspect.found()
    run_command(gst_inspect, '--exists', 'fakesink', check: false,
      env: {'GST_REGISTRY': registry, 'GST_PLUGIN_PATH': ''})
  endif
  # A few frames' worth of freed memory is watched. More costs page faults.
  check_env.set('ASAN_OPTIONS', 'verify_asan_link_order=0:quarantine_size_mb=16')
  check_env.set('UBSAN_OPTIONS', 'halt_on_error=1:print_stacktrace=1')
  check_env.set('TSAN_OPTIONS', 'halt_on_error=1:atexit_sleep_ms=0')
endif

# tools/test runs the suite "check" under the address sanitizer too, and parts of
# it under the thread sanitizer and without ORC. The others run in the plain build.
subdir('check')
subdir('checkasm')
foreach suite, targets : suite_targets
  alias_target('suite-' + suite, targets)
endforeach
subdir('fuzz')
if sanitizer == 'none'
  subdir('benchmarks')
endif
