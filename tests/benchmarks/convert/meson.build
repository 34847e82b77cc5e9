# The peers are linked here and nowhere else. One that is missing is left out.
peers = {
  'LIBYUV': cc.find_library('yuv', has_headers: 'libyuv.h', required: false),
  'SWSCALE': dependency('libswscale', required: false),
}
peer_args = []
# The built-in projector has no primaries to match.
projector = meson.project_source_root() / 'tests/check/elements/colour/projector.panel'
peer_deps = []
foreach name, dep : peers
  if dep.found()
    peer_args += '-DHAVE_' + name
    peer_deps += dep
  endif
endforeach

benchmark('convert',
  executable('bench-convert', 'count.c', 'main.c', 'ours.c', 'peers.c', 'wire.c',
    c_args: peer_args + ['-DMEASURED_PROJECTOR="@0@"'.format(projector)],
    dependencies: [sonylcd_dep, gst_check_dep, peer_deps]),
  env: test_env, depends: [sonylcd_plugin, sonylcdsink_plugin], timeout: 600)
