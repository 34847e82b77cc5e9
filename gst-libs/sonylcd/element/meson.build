lib_sources += files('badframes.c', 'encodeprops.c', 'enums.c', 'logging.c',
  'presets.c', 'qosevent.c')
