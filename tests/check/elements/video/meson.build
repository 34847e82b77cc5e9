video_common = static_library('video-common', 'frames.c', dependencies: common_dep)
video_deps = [declare_dependency(link_with: video_common)]

foreach name : ['formats', 'layouts', 'fields', 'overlays', 'changes', 'freeze', 'aids',
    'alpha', 'hdr', 'orientation']
  check_tests += {'video-' + name: files(name + '.c')}
  check_deps += {'video-' + name: video_deps}
endforeach
check_deps += {
  'video-layouts': video_deps + [dependency('gstreamer-allocators-1.0')],
  'video-players': video_deps,
}
once_tests += {'video-players': files('players.c')}
