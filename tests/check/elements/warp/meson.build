warp_common = static_library('warp-common', 'measure.c', dependencies: common_dep)

check_tests += {'warp-corners': files('corners.c')}
foreach name : ['light', 'shape', 'stages']
  check_tests += {'warp-' + name: files(name + '.c')}
  check_deps += {'warp-' + name: video_deps + declare_dependency(link_with: warp_common)}
endforeach
