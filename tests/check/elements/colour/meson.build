check_tests += {'colour-match': files('match.c')}
check_deps += {'colour-match': video_deps}

system_python = find_program('/usr/bin/python3', required: false)
if sanitizer == 'none' and system_python.found() and run_command(system_python,
    '-c', 'import numpy', check: false).returncode() == 0
  colour_env = test_env
  colour_env.set('PYTHONPATH', meson.current_source_dir() / '../../common')
  colour_env.set('PYTHONDONTWRITEBYTECODE', '1')
  test('colour-accuracy', system_python, args: files('accuracy.py'),
    env: colour_env, protocol: 'tap', suite: 'once', timeout: 300)
elif sanitizer == 'none'
  test('colour-accuracy', skipper, suite: 'once', args: 'It needs python3-numpy.')
endif
