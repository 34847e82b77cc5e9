lib_sources += files('corners.c')
