lib_sources += files('block.c', 'greyness.c', 'plain.c', 'planes.c', 'reader.c',
  'source.c', 'hdr.c', 'strip.c', 'tonemap.c', 'unpack.c')

lib_parts += static_library('video-loops', 'loops.c', 'wordloops.c',
  c_args: cc.get_supported_arguments('-ftree-vectorize', '-fvect-cost-model=dynamic'),
  gnu_symbol_visibility: 'hidden',
  pic: true)
