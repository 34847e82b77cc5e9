check_tests += {
  'encoder': files('encoder.c'),
  'protocol': files('protocol.c'),
  'shading': files('shading.c'),
  'timing': files('timing.c'),
  'trim': files('trim.c'),
}
