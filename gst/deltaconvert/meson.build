gst_sources += files('gstdeltaconvert.c', 'gstdeltaconvertcaps.c',
  'gstdeltaconvertcadence.c', 'gstdeltaconvertframe.c', 'gstdeltaconvertinput.c', 'gstdeltaconvertpainter.c',
  'gstdeltaconverttags.c', 'gstdeltaconvertprops.c', 'gstdeltaconvertqos.c',
  'gstdeltaconvertstill.c', 'gstdeltaconvertcamera.c', 'gstdeltaconvertmodes.c',
  'gstdeltaconvertupstream.c', 'gstdeltaconvertdrm.c', 'gstdeltaconvertplain.c',
  'gstdeltaconvertcorners.c', 'gstdeltaconvertcanvas.c')
gst_sources += [files('gstdeltaconvertpresets.c'),
  configure_file(input: 'gstdeltaconvertpresets-text.c.in', output: '@BASENAME@',
    configuration: {'TEXT': presets_text})]
