check_tests += {'warp-corners': files('corners.c')}
