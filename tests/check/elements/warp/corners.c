/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The corners property: its text, and what becomes of a bad value. */
#include <common/fixture.h>

#define KEYSTONE "20,0;-20,0.5;0,0;0,-1.25"

/* For the LCX026BLT's 804 x 604 dots: the text, its cause and its mend. */
static const gchar *const bad[][3] = {
  { "1,2;3,4;5,6", "not four pairs", "semicolons" },
  { "0,0;0,0;0,0;0,0;0,0", "not four pairs", "clockwise" },
  { "1,2,3,4,5,6,7,8", "not four pairs", "semicolons" },
  { "0,0;0,5,0;0,0;0,0", "top right corner is not a pair", "with a point" },
  { "0,0;0,0;;0,0", "bottom right corner is not a pair", "X,Y" },
  { "0,0;0,0;0,0;3px,0", "\"3px\" for the bottom left", "such as" },
  { "0,;0,0;0,0;0,0", "not a finite number", "such as" },
  { "nan,0;0,0;0,0;0,0", "not a finite number", "such as" },
  { "0,1e999;0,0;0,0;0,0", "not a finite number", "such as" },
  { "0,\xff;0,0;0,0;0,0", "not a finite number", "such as" },
  { "0,0;0,0;1e300,0;0,0", "bottom right one too far", "804 x 604" },
  { "500,0;-500,0;0,0;0,0", "crossed", "clockwise" },
  { "804,0;-804,0;-804,0;804,0", "crossed", "video-direction" },
  { "500,400;0,0;0,0;0,0", "concave: the top left", "outwards" },
  { "402,0;-402,0;0,0;0,0", "collapse", "outwards" },
  { "804,0;0,604;-804,0;0,-604", "tilt", "video-direction" },
  { "380,0;-380,0;-380,0;380,0", "less than 1/8", "zoom" },
  { "0,-300;0,-300;700,300;700,300", "shear", "Move them less" },
  { "250,0;-250,0;400,500;-400,500", "more than 4 times", "zoom" },
};

static void
assert_corners (GstElement *element, const gchar *expected)
{
  g_autofree gchar *text = NULL;

  g_object_get (element, "corners", &text, NULL);
  fail_unless_equals_string (text, expected);
}

static GstFlowReturn
push_noise (GstHarness *harness, const GstVideoInfo *info)
{
  return gst_harness_push (harness, paint_frame (info, paint_noise, NULL));
}

GST_START_TEST (text_is_read_as_people_write_it)
{
  static const gchar *const cases[][2] = {
    { " 20 , +0 ;\t-2e1,.50; -0,0 ; 0,-1.25 ;\r\n", KEYSTONE },
    { "", "0,0;0,0;0,0;0,0" },
    { KEYSTONE, KEYSTONE },
    { NULL, "0,0;0,0;0,0;0,0" },
  };
  GstVideoInfo info = video_info (GST_VIDEO_FORMAT_GRAY8, 8, 6);
  g_autoptr (GstHarness) harness = open_converter ("", &info);

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_object_set (harness->element, "corners", cases[i][0], NULL);
    assert_corners (harness->element, cases[i][1]);
    fail_unless_equals_int (push_noise (harness, &info), GST_FLOW_OK);
  }
  fail_if (pop_message (harness->element, GST_MESSAGE_WARNING));
}
GST_END_TEST

GST_START_TEST (bad_corners_keep_the_element_from_starting)
{
  g_autoptr (GstElement) element =
      gst_element_factory_make ("deltaconvert", NULL);
  g_autoptr (GstBus) bus = gst_bus_new ();

  gst_element_set_bus (element, bus);
  for (gsize i = 0; i < G_N_ELEMENTS (bad); i++) {
    g_object_set (element, "corners", bad[i][0], "panel", "lcx026blt", NULL);
    fail_unless_equals_int (gst_element_set_state (element, GST_STATE_PAUSED),
        GST_STATE_CHANGE_FAILURE);
    assert_message (element, GST_MESSAGE_ERROR, bad[i][1], bad[i][2]);
  }
  g_object_set (element, "corners", KEYSTONE, NULL);
  fail_unless_equals_int (gst_element_set_state (element, GST_STATE_PAUSED),
      GST_STATE_CHANGE_SUCCESS);
  gst_element_set_state (element, GST_STATE_NULL);
  gst_bus_set_flushing (bus, TRUE);
}
GST_END_TEST

GST_START_TEST (bad_corners_before_the_first_frame_are_an_error)
{
  GstVideoInfo info = video_info (GST_VIDEO_FORMAT_GRAY8, 8, 6);
  g_autoptr (GstHarness) harness = open_converter ("", &info);

  g_object_set (harness->element, "corners", "400,0;-400,0;0,0;0,0", NULL);
  fail_unless_equals_int (push_noise (harness, &info), GST_FLOW_ERROR);
  assert_message (harness->element, GST_MESSAGE_ERROR, "crossed", "clockwise");
}
GST_END_TEST

GST_START_TEST (a_show_goes_on_with_the_last_good_corners_and_a_warning)
{
  GstVideoInfo info = video_info (GST_VIDEO_FORMAT_GRAY8, 8, 6);
  g_autoptr (GstHarness) harness = open_converter ("panel=lcx026blt", &info);

  g_object_set (harness->element, "corners", KEYSTONE, NULL);
  g_autoptr (Dots) before =
      push_frame (harness, paint_frame (&info, paint_noise, NULL));

  for (gsize i = 0; i < G_N_ELEMENTS (bad); i++) {
    g_object_set (harness->element, "corners", bad[i][0], NULL);
    assert_corners (harness->element, KEYSTONE);
    assert_message (harness->element, GST_MESSAGE_WARNING, bad[i][1],
        "They stay at \"" KEYSTONE "\".");
  }
  g_autoptr (Dots) after =
      push_frame (harness, paint_frame (&info, paint_noise, NULL));

  fail_unless_equals_int (largest_difference (before, after), 0);
  fail_if (pop_message (harness->element, GST_MESSAGE_ERROR));
}
GST_END_TEST

GST_START_TEST (corners_are_judged_with_the_panel_that_is_set_beside_them)
{
  const gchar *low = "0,300;0,300;0,0;0,0";
  GstVideoInfo info = video_info (GST_VIDEO_FORMAT_GRAY8, 8, 6);
  g_autoptr (GstHarness) harness = open_converter ("", &info);

  fail_unless_equals_int (push_noise (harness, &info), GST_FLOW_OK);
  g_object_set (harness->element, "corners", low, "panel", "lcx026blt", NULL);
  assert_corners (harness->element, low);
  fail_unless_equals_int (push_noise (harness, &info), GST_FLOW_OK);

  g_object_set (harness->element, "panel", "lcx005bkb", NULL);
  fail_unless_equals_int (push_noise (harness, &info), GST_FLOW_ERROR);
  assert_message (harness->element, GST_MESSAGE_ERROR, "too far", "521 x 218");
}
GST_END_TEST

GST_START_TEST (a_preset_holds_them_however_often_it_is_saved)
{
  g_autoptr (GstHarness) first = open_converter ("", NULL);

  g_object_set (first->element, "corners", KEYSTONE, NULL);
  fail_unless (gst_preset_save_preset (GST_PRESET (first->element), "test"));
  for (gint i = 0; i < 2; i++) {
    g_autoptr (GstHarness) next = open_converter ("", NULL);

    fail_unless (gst_preset_load_preset (GST_PRESET (next->element), "test"));
    assert_corners (next->element, KEYSTONE);
    fail_unless (gst_preset_save_preset (GST_PRESET (next->element), "test"));
  }
  gst_preset_delete_preset (GST_PRESET (first->element), "test");
}
GST_END_TEST

static Suite *
corners_suite (void)
{
  Suite *suite = suite_create ("warp-corners");
  TCase *all = tcase_create ("all");

  suite_add_tcase (suite, all);
  tcase_add_test (all, text_is_read_as_people_write_it);
  tcase_add_test (all, bad_corners_keep_the_element_from_starting);
  tcase_add_test (all, bad_corners_before_the_first_frame_are_an_error);
  tcase_add_test (all, a_show_goes_on_with_the_last_good_corners_and_a_warning);
  tcase_add_test (
      all, corners_are_judged_with_the_panel_that_is_set_beside_them);
  tcase_add_test (all, a_preset_holds_them_however_often_it_is_saved);
  return suite;
}

GST_CHECK_MAIN (corners)
