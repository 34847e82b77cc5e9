checkasm = executable('checkasm', 'faults.c', 'kernels.c', 'main.c',
  'field.c', 'gamut.c', 'light.c', 'refine.c', 'tone.c', 'trial.c', 'warp.c',
  'motion.c', dependencies: sonylcd_dep)

# It has no threads, and its guard pages do the address sanitizer's work.
test('checkasm', checkasm, suite: 'check', env: check_env, timeout: 120,
  args: sanitizer == 'none' ? [] : ['--trials=20'])
suite_targets += {'check': suite_targets['check'] + checkasm}
benchmark('checkasm', checkasm, args: ['--bench'], timeout: 120)
