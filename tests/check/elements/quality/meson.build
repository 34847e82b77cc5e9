quality_eye = files('eye.c', 'plane.c')

check_tests += {'quality-best': files('best.c')}
once_tests += {
  'quality-gains': quality_eye + files('gains.c', 'scenes.c'),
  'quality-grey': files('grey.c'),
  'quality-light': files('light.c'),
  'quality-steps': files('steps.c'),
  'quality-wedge': quality_eye + files('wedge.c'),
  'quality-ramp': files('ramp.c'),
}
