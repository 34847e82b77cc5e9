lib_sources += files('curve.c', 'encodeorc-dist.c', 'encoder.c', 'field.c',
  'shader.c')
orc_programs += {'encodeorc': 'encode'}
