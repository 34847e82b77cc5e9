lib_sources += files('gamut.c', 'primaries.c')
