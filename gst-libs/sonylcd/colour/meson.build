lib_sources += files('gamut.c', 'match.c', 'primaries.c')
