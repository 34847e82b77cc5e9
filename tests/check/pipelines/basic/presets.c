/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Each preset, judged by the dots that it gives. */
#include <common/pipeline.h>
#include <glib/gstdio.h>

/* Twice as wide as high, so wider than every panel, and lit in the top left
 * quarter only. That is the colour 0xRRGGBB, and the rest is black. */
#define SOURCE \
  "videotestsrc num-buffers=1 pattern=solid-color foreground-color=0xff%06x " \
  "! " \
  "video/x-raw,format=BGRx,width=80,height=40 ! " \
  "videobox right=-80 bottom=-40 ! video/x-raw,format=BGRx"

typedef enum
{
  TOP_LEFT,
  TOP_RIGHT,
  BOTTOM_LEFT,
  BOTTOM_RIGHT,
} Quarter;

typedef struct
{
  const gchar *names, *panel;
  guint colour;
  gint level;
  Quarter lit;
  gboolean fills;
} Effect;

static const Effect effects[] = {
  { "viewfinder", "lcx005bkb", 0xc0c0c0, 0xc0, TOP_LEFT, FALSE },
  { "mirrored-viewfinder", "lcx005bkb", 0xc0c0c0, 0xc0, TOP_RIGHT, FALSE },
  { "camera-screen", "acx306bku", 0xc0c0c0, 0xc0, TOP_LEFT, TRUE },
  { "projector-red", "lcx026blt", 0x40f080, 0x40, TOP_LEFT, FALSE },
  { "projector-green", "lcx026blt", 0x40f080, 0xf0, TOP_LEFT, FALSE },
  { "projector-blue", "lcx026blt", 0x40f080, 0x80, TOP_LEFT, FALSE },
  { "projector-red rear-projection", "lcx026blt", 0x40f080, 0x40, TOP_RIGHT,
      FALSE },
  { "ceiling-projection projector-green", "lcx026blt", 0x40f080, 0xf0,
      BOTTOM_RIGHT, FALSE },
  { "projector-blue rear-ceiling-projection", "lcx026blt", 0x40f080, 0x80,
      BOTTOM_LEFT, FALSE },
};

static gint
dot_at (GstSample *dots, gdouble across, gdouble down)
{
  gint width, height;
  guint8 value;

  fail_unless (
      gst_structure_get (gst_caps_get_structure (gst_sample_get_caps (dots), 0),
          "width", G_TYPE_INT, &width, "height", G_TYPE_INT, &height, NULL));

  gsize offset =
      (gint) (down * height) * GST_ROUND_UP_4 (width) + (gint) (across * width);

  fail_unless (gst_buffer_extract (
                   gst_sample_get_buffer (dots), offset, &value, 1) == 1);
  return value;
}

static void
check_effect (Run *run, const Effect *effect)
{
  run_play_to_eos (run);

  g_autoptr (GstSample) dots = run_last_sample (run, "out");
  const GstStructure *caps =
      gst_caps_get_structure (gst_sample_get_caps (dots), 0);

  fail_unless_equals_string (
      gst_structure_get_string (caps, "panel"), effect->panel);
  for (Quarter quarter = TOP_LEFT; quarter <= BOTTOM_RIGHT; quarter++) {
    gdouble across = quarter % 2 ? 0.75 : 0.25;
    gboolean lit = quarter == effect->lit, top = quarter < BOTTOM_LEFT;

    fail_unless_equals_int (
        dot_at (dots, across, top ? 0.35 : 0.65), lit ? effect->level : 0);
    fail_unless_equals_int (dot_at (dots, across, top ? 0.03 : 0.97),
        lit && effect->fills ? effect->level : 0);
  }
}

GST_START_TEST (a_preset_takes_effect_on_a_launch_line)
{
  const Effect *effect = &effects[__i__];
  g_auto (GStrv) names = g_strsplit (effect->names, " ", -1);
  g_autofree gchar *presets = g_strjoinv (" @preset=", names);
  g_autoptr (Run) run =
      run_new (SOURCE " ! deltaconvert @preset=%s ! fakesink name=out",
          effect->colour, presets);

  check_effect (run, effect);
}
GST_END_TEST

GST_START_TEST (a_loaded_preset_replaces_earlier_settings)
{
  const Effect *effect = &effects[__i__];
  g_auto (GStrv) names = g_strsplit (effect->names, " ", -1);
  g_autoptr (Run) run = run_new (SOURCE
      " ! deltaconvert name=convert panel=%s ! fakesink name=out",
      effect->colour,
      g_str_equal (effect->panel, "lcx005bkb") ? "acx306bku fit=stretch"
                                               : "lcx005bkb");
  g_autoptr (GstElement) convert =
      gst_bin_get_by_name (GST_BIN (run->pipeline), "convert");

  for (gchar **name = names; *name != NULL; name++)
    fail_unless (gst_preset_load_preset (GST_PRESET (convert), *name));
  check_effect (run, effect);
}
GST_END_TEST

GST_START_TEST (every_preset_has_a_comment_and_is_tested_here)
{
  g_autoptr (GstElement) convert =
      gst_element_factory_make ("deltaconvert", NULL);
  g_auto (GStrv) names = gst_preset_get_preset_names (GST_PRESET (convert));

  fail_if (names == NULL || names[0] == NULL);
  for (gchar **name = names; *name != NULL; name++) {
    g_autofree gchar *comment = NULL;
    gboolean tested = FALSE;

    for (gsize i = 0; i < G_N_ELEMENTS (effects); i++) {
      g_auto (GStrv) listed = g_strsplit (effects[i].names, " ", -1);

      tested |= g_strv_contains ((const gchar *const *) listed, *name);
    }
    fail_unless (tested, "%s has no test.", *name);
    gst_preset_get_meta (GST_PRESET (convert), *name, "comment", &comment);
    fail_if (comment == NULL, "%s has no comment.", *name);
  }
}
GST_END_TEST

/* GStreamer reads the files once, on a process's first use of a preset. */
GST_START_TEST (a_file_adds_presets_and_overrides_ours)
{
  g_autofree gchar *here = g_get_current_dir ();
  g_autofree gchar *panel = NULL;

  fail_unless (g_file_set_contents ("GstDeltaConvert.prs",
      "[_presets_]\nelement-name=GstDeltaConvert\nversion=9.0.0\n"
      "[viewfinder]\npanel=acx306bku\n[mine]\nzoom=2\n",
      -1, NULL));
  g_setenv ("GST_PRESET_PATH", here, TRUE);

  g_autoptr (GstElement) convert =
      gst_element_factory_make ("deltaconvert", NULL);
  g_auto (GStrv) names = gst_preset_get_preset_names (GST_PRESET (convert));
  g_autofree gchar *listed = g_strjoinv (" ", names);

  fail_unless_contains (listed, "ceiling-projection mine mirrored-viewfinder");
  fail_unless (g_str_has_suffix (listed, " rear-projection viewfinder"));
  fail_unless (gst_preset_load_preset (GST_PRESET (convert), "viewfinder"));
  g_object_get (convert, "panel", &panel, NULL);
  fail_unless_equals_string (panel, "acx306bku");
  fail_unless (gst_preset_load_preset (GST_PRESET (convert), "projector-red"));
  fail_if (gst_base_transform_is_qos_enabled (GST_BASE_TRANSFORM (convert)));
  fail_if (gst_preset_load_preset (GST_PRESET (convert), "projector-cyan"));

  /* GStreamer has copied the file into the user's own. */
  g_autofree gchar *copy = g_build_filename (g_get_user_data_dir (),
      "gstreamer-1.0", "presets", "GstDeltaConvert.prs", NULL);
  g_remove (copy);
}
GST_END_TEST

static const struct
{
  const gchar *factory, *type, *property;
} savers[] = {
  { "deltaconvert", "GstDeltaConvert", "sharpness" },
  { "lcdencode", "GstLcdEncode", "contrast" },
  { "sonylcdsink", "GstSonyLcdSink", "vcom" },
};

static gchar *
users_file (const gchar *type)
{
  return g_strdup_printf (
      "%s/gstreamer-1.0/presets/%s.prs", g_get_user_data_dir (), type);
}

static void
check_loads_only_settings (const gchar *factory, const gchar *property)
{
  g_autoptr (GstElement) element =
      gst_object_ref_sink (gst_element_factory_make (factory, "second"));
  g_autofree gchar *device = NULL;
  gdouble value;

  fail_unless (gst_preset_load_preset (GST_PRESET (element), "mine"));
  g_object_get (element, property, &value, NULL);
  fail_unless_equals_float (value, 0.25);
  fail_unless_equals_string (GST_OBJECT_NAME (element), "second");
  if (GST_OBJECT_FLAG_IS_SET (element, GST_ELEMENT_FLAG_SINK)) {
    g_object_get (element, "device", &device, NULL);
    fail_unless_equals_string (device, "auto");
  }
}

GST_START_TEST (a_saved_preset_has_no_name_parent_or_device)
{
  g_autoptr (GstElement) bin = gst_object_ref_sink (gst_bin_new (NULL));
  GstElement *element =
      gst_element_factory_make (savers[__i__].factory, "first");
  g_autofree gchar *path = users_file (savers[__i__].type);
  g_autoptr (GKeyFile) file = g_key_file_new ();

  gst_bin_add (GST_BIN (bin), element);
  g_object_set (element, savers[__i__].property, 0.25, NULL);
  fail_unless (gst_preset_save_preset (GST_PRESET (element), "mine"));
  fail_unless (g_key_file_load_from_file (file, path, 0, NULL));
  g_remove (path);
  fail_if (g_key_file_has_key (file, "mine", "name", NULL));
  fail_if (g_key_file_has_key (file, "mine", "parent", NULL));
  fail_if (g_key_file_has_key (file, "mine", "device", NULL));
  check_loads_only_settings (savers[__i__].factory, savers[__i__].property);
}
GST_END_TEST

GST_START_TEST (a_file_with_a_name_and_a_device_loads_without_them)
{
  g_autofree gchar *path = users_file (savers[__i__].type);
  g_autofree gchar *folder = g_path_get_dirname (path);
  g_autofree gchar *text = g_strdup_printf (
      "[_presets_]\nelement-name=%s\nversion=1.22.0\n"
      "[mine]\nname=first\nparent=NULL\ndevice=usb:A1\n%s=0.25\n",
      savers[__i__].type, savers[__i__].property);

  g_mkdir_with_parents (folder, 0700);
  fail_unless (g_file_set_contents (path, text, -1, NULL));
  check_loads_only_settings (savers[__i__].factory, savers[__i__].property);
  g_remove (path);
}
GST_END_TEST

static Suite *
presets_suite (void)
{
  Suite *suite = suite_create ("presets");
  TCase *cases = tcase_create ("general");

  suite_add_tcase (suite, cases);
  tcase_add_checked_fixture (cases, enter_scratch_folder, leave_scratch_folder);
  tcase_add_loop_test (
      cases, a_preset_takes_effect_on_a_launch_line, 0, G_N_ELEMENTS (effects));
  tcase_add_loop_test (cases, a_loaded_preset_replaces_earlier_settings, 0,
      G_N_ELEMENTS (effects));
  tcase_add_test (cases, every_preset_has_a_comment_and_is_tested_here);
  tcase_add_test (cases, a_file_adds_presets_and_overrides_ours);
  tcase_add_loop_test (cases, a_saved_preset_has_no_name_parent_or_device, 0,
      G_N_ELEMENTS (savers));
  tcase_add_loop_test (cases,
      a_file_with_a_name_and_a_device_loads_without_them, 0,
      G_N_ELEMENTS (savers));
  return suite;
}

GST_CHECK_MAIN (presets)
