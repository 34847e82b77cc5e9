subdir('sonylcd')

# The plugin is built here, as GST_PLUGIN_PATH=build/ext finds it.
sonylcdsink_plugin = shared_module('gstsonylcdsink',
  sink_sources,
  c_pch: gstreamer_pch,
  dependencies: device_dep,
  gnu_symbol_visibility: 'hidden',
  override_options: ['b_lundef=' + (get_option('b_sanitize') == 'none').to_string()],
  install: true,
  install_dir: plugins_dir)
