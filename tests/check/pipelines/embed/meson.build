once_tests += {
  'gdp': files('gdp.c'),
  'hosts': files('hosts.c'),
  'hosts-step': files('step.c'),
  'viewfinder': files('viewfinder.c'),
}
check_deps += {
  'cookbook': wires_dep,
  'gdp': [dependency('gstreamer-app-1.0')],
  'hosts': [dependency('gio-2.0')],
  'hosts-step': example_dep,
}
check_preloads += {'viewfinder': [camera_standin]}
python_tests += {
  'cookbook': files('cookbook.py'),
  'lineup': files('lineup.py'),
  'python-example': files('python-example.py'),
}

if have_wires and sanitizer == 'none'
  shared_module('standin-boards', 'boards.c', dependencies: sim_stage_dep,
    name_suffix: preload_suffix)
endif
