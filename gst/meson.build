gst_sources = files('plugin.c')
subdir('deltaconvert')
subdir('lcd')

sonylcd_plugin = shared_module('gstsonylcd', gst_sources,
  c_pch: gstreamer_pch,
  dependencies: sonylcd_dep,
  gnu_symbol_visibility: 'hidden',
  override_options: ['b_lundef=' + (get_option('b_sanitize') == 'none').to_string()],
  install: true,
  install_dir: plugins_dir)
