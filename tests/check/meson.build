# Each area adds its gst-check programs here, as name: sources.
check_tests = {}
# The same, for slow programs and those that start other programs. They are not
# built with sanitizers, and tools/test runs them once.
once_tests = {}
# What a program needs beyond the library and gst-check, as name: dependencies.
# If one is not found, the program or script of that name shows as skipped.
check_deps = {}
# Stand-ins that a program runs under, as name: [shared modules].
check_preloads = {}
# Python scripts that use tap.py, as name: file. They run once.
python_tests = {}

subdir('common')
subdir('libs')
subdir('elements')
subdir('hardware')
subdir('pipelines')
subdir('released')
subdir('tools')

# Smaller suites of check_tests, for the builds in which the rest would show
# nothing new: those whose threads run at once, and those of ORC's programs. The
# suite "arm" has each element, and is quick enough to run under qemu.
further_suites = {
  'threads': ['canary', 'fl2k-threads', 'interleavings', 'link-log', 'main-line',
    'provider', 'quality-best', 'refresh', 'spi-link', 'stress', 'video-changes'],
  'orc': ['convert-pixels', 'encoder', 'main-line'],
  'arm': ['convert-live', 'lcdencode', 'lcdpreview', 'same-bytes'],
}
suite_targets = {'check': [], 'threads': [], 'orc': [], 'arm': []}

unbuildable = []
foreach name, given : check_deps
  deps = []
  deps += given
  foreach dep : deps
    unbuildable += dep.found() ? [] : name
  endforeach
endforeach

suites = {'check': check_tests, 'once': sanitizer == 'none' ? once_tests : {}}
foreach suite, programs : suites
  foreach name, sources : programs
    own_suites = [suite]
    foreach further, names : further_suites
      if name in names
        own_suites += further
      endif
    endforeach
    if name in unbuildable
      test(name, skipper, args: skip_reason, suite: own_suites)
      continue
    endif

    env = check_env
    env.set('XDG_DATA_HOME', meson.current_build_dir() / 'data-home' / name)
    foreach preload : check_preloads.get(name, [])
      env.append('LD_PRELOAD', preload.full_path())
    endforeach
    program = executable('test-' + name, sources,
      dependencies: [common_dep, check_deps.get(name, [])])
    needed = [sonylcd_plugin, sonylcdsink_plugin] + check_preloads.get(name, [])
    foreach own : suite == 'check' ? own_suites : []
      suite_targets += {own: suite_targets[own] + needed + program}
    endforeach
    # The slow ones start first, so that no core idles at the end.
    test(name, program, env: env, depends: needed, suite: own_suites,
      timeout: 300, priority: suite == 'once' or name in ['live', 'refresh'] ? 1 : 0)
  endforeach
endforeach

python_env = test_env
python_env.set('PYTHONPATH', meson.current_source_dir() / 'common')
python_env.set('PYTHONDONTWRITEBYTECODE', '1')
foreach name, script : sanitizer == 'none' ? python_tests : {}
  if name in unbuildable or not python.found()
    test(name, skipper, args: skip_reason, suite: 'once')
  else
    test(name, python, args: script, env: python_env,
      protocol: 'tap', suite: 'once', timeout: 300, priority: 1)
  endif
endforeach
