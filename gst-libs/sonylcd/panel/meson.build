lib_sources += files('check-builtin.c', 'check.c', 'document.c', 'panel.c', 'primaries.c',
  'read.c', 'schema.c', 'shading.c', 'text.c', 'values.c')
