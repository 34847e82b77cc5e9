lib_sources += files('corners.c', 'keystone.c', 'patches.c', 'slider.c', 'warp.c')
