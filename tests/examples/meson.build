example_dep = declare_dependency(include_directories: '.',
  link_with: static_library('example', 'example.c', dependencies: gst_video_dep),
  dependencies: gst_video_dep)
gst_net_dep = dependency('gstreamer-net-1.0', version: gst_version)

executable('viewfinder', 'viewfinder.c', 'framelines.c', dependencies: example_dep)
executable('projector', 'projector.c', 'projector-charts.c', 'projector-lineup.c',
  'projector-prism.c', 'projector-screen.c',
  dependencies: [example_dep, dependency('gstreamer-app-1.0'), math_dep])
executable('projector-server', 'projector-server.c',
  dependencies: [example_dep, gst_net_dep])
executable('projector-host', 'projector-host.c',
  dependencies: [example_dep, gst_net_dep])
