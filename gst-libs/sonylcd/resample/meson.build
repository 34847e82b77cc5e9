lib_sources += files('band.c', 'blender.c', 'fields.c', 'filter.c', 'job.c',
  'best.c', 'lightband.c', 'lightplan.c', 'lightrows.c', 'maps.c',
  'matcher.c', 'overlay.c',
  'plan.c', 'quality.c', 'refiner.c', 'resampler.c', 'sideways.c', 'stencil-weights.c',
  'stencils.c', 'tile.c', 'view.c', 'weights.c', 'workers.c')

lib_parts += static_library('resample-loops', 'aids.c', 'tint.c',
  c_args: cc.get_supported_arguments('-ftree-vectorize', '-fvect-cost-model=dynamic'),
  include_directories: lib_inc,
  dependencies: gst_video_dep,
  gnu_symbol_visibility: 'hidden',
  pic: true)
