lib_sources += files('block.c', 'greyness.c', 'planes.c', 'reader.c', 'source.c', 'unpack.c')

lib_parts += static_library('video-loops', 'loops.c',
  c_args: cc.get_supported_arguments('-ftree-vectorize', '-fvect-cost-model=dynamic'),
  gnu_symbol_visibility: 'hidden',
  pic: true)
