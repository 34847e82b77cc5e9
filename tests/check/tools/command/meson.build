python_tests += {
  'commands': files('commands.py'),
  'measurements': files('measurements.py'),
  'outputs': files('outputs.py'),
  'calibration': files('calibration.py'),
  'first-light': files('first_light.py'),
  'hidden-panels': files('hidden_panels.py'),
}
