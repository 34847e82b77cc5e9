check_tests += {
  'canary': files('../../../standins/canary.c'),
  'main-line': files('main-line.c'),
  'bad-pipelines': files('bad-pipelines.c'),
  'filter-logs': files('logging.c'),
  'same-bytes': files('same-bytes.c'),
  'presets': files('presets.c'),
}
once_tests += {
  'demo': files('demo.c'),
  'projector': files('projector.c'),
}
check_preloads += {'main-line': [camera_standin], 'demo': [camera_standin]}
