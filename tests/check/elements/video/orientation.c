/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The orientation tag beside video-direction. */
#include "frames.h"

/* By GstVideoOrientationMethod. */
static const gchar *const tags[] = { "rotate-0", "rotate-90", "rotate-180",
  "rotate-270", "flip-rotate-0", "flip-rotate-180", "flip-rotate-270",
  "flip-rotate-90" };

#define N_DIRECTIONS ((gint) G_N_ELEMENTS (tags))

static void
push_tag (GstHarness *harness, const gchar *orientation)
{
  fail_unless (gst_harness_push_event (harness,
      gst_event_new_tag (
          gst_tag_list_new (GST_TAG_IMAGE_ORIENTATION, orientation, NULL))));
}

static Dots *
show (GstHarness *harness, const GstVideoInfo *info)
{
  return push_frame (harness, paint_frame (info, paint_noise, NULL));
}

static void
assert_same (const Dots *a, const Dots *b)
{
  fail_unless_equals_int (largest_difference (a, b), 0);
}

GST_START_TEST (always_does_as_two_videoflips_do)
{
  GstVideoInfo info = video_info (GST_VIDEO_FORMAT_RGBx, 12, 8);
  g_autoptr (GstHarness) ours =
      open_converter ("fit=native orientation-tag=always", &info);
  GstHarness *theirs = gst_harness_new_parse (
      "videoflip video-direction=auto ! videoflip name=second ! "
      "deltaconvert fit=native orientation-tag=never");
  g_autoptr (GstElement) second =
      gst_bin_get_by_name (GST_BIN (theirs->element), "second");

  set_info (theirs, &info);
  for (gint i = 0; i < N_DIRECTIONS * N_DIRECTIONS; i++) {
    g_object_set (ours->element, "video-direction", i % N_DIRECTIONS, NULL);
    g_object_set (second, "video-direction", i % N_DIRECTIONS, NULL);
    push_tag (ours, tags[i / N_DIRECTIONS]);
    push_tag (theirs, tags[i / N_DIRECTIONS]);
    /* videoflip may change its method one frame late. */
    g_free (show (theirs, &info));
    g_autoptr (Dots) expected = show (theirs, &info);
    g_autoptr (Dots) dots = show (ours, &info);

    fail_unless (largest_difference (expected, dots) == 0,
        "%s and then direction %d", tags[i / N_DIRECTIONS], i % N_DIRECTIONS);
  }
  gst_harness_teardown (theirs);
}
GST_END_TEST

/* A quarter turn right, and then a mirror, is ul-lr. The magnifier stays on its
 * point of the source. */
GST_START_TEST (each_use_of_the_tag_gives_its_direction)
{
  static const gchar *const cases[][3] = {
    { "auto", "auto", "90r" },
    { "auto", "horiz", "horiz" },
    { "always", "auto", "90r" },
    { "always", "custom", "90r" },
    { "always", "horiz", "ul-lr" },
    { "never", "auto", "identity" },
    { "never", "horiz", "horiz" },
  };
  static const gchar view[] = "zoom=3 focus-x=0.3 focus-y=0.6 n-threads=2";
  GstVideoInfo info = video_info (GST_VIDEO_FORMAT_RGB, 48, 32);

  for (gsize i = 0; i < 2 * G_N_ELEMENTS (cases); i++) {
    const gchar *const *words = cases[i / 2];

    info.interlace_mode = i % 2 ? GST_VIDEO_INTERLACE_MODE_INTERLEAVED
                                : GST_VIDEO_INTERLACE_MODE_PROGRESSIVE;
    g_autoptr (GstHarness) tagged = open_converter (view, &info);
    g_autoptr (GstHarness) plain = open_converter (view, &info);
    GObject *element = G_OBJECT (tagged->element);

    gst_util_set_object_arg (element, "orientation-tag", words[0]);
    gst_util_set_object_arg (element, "video-direction", words[1]);
    gst_util_set_object_arg (
        G_OBJECT (plain->element), "video-direction", words[2]);
    push_tag (tagged, "rotate-90");
    g_autoptr (Dots) expected = show (plain, &info);
    g_autoptr (Dots) dots = show (tagged, &info);

    assert_same (expected, dots);
  }
}
GST_END_TEST

GST_START_TEST (a_frozen_picture_keeps_its_own_tag)
{
  GstVideoInfo info = video_info (GST_VIDEO_FORMAT_RGB, 48, 32);
  g_autoptr (GstHarness) harness =
      open_converter ("video-direction=horiz", &info);
  g_autoptr (Dots) expected =
      convert ("video-direction=ul-lr", &info, paint_noise, NULL);

  push_tag (harness, "rotate-90");
  g_free (show (harness, &info));
  g_object_set (harness->element, "freeze", TRUE, NULL);
  push_tag (harness, "rotate-180");
  gst_util_set_object_arg (
      G_OBJECT (harness->element), "orientation-tag", "always");
  g_autoptr (Dots) dots = show (harness, &info);

  assert_same (expected, dots);
}
GST_END_TEST

/* Their text was set upright, so only the mirror is left to undo. */
GST_START_TEST (overlays_follow_the_direction_alone)
{
  const gint black[] = { 0, 0, 0 };
  GstVideoInfo info = video_info (GST_VIDEO_FORMAT_RGB, 64, 48);
  Dots *dots[2];

  for (gint i = 0; i < 2; i++) {
    g_autoptr (GstHarness) harness =
        open_converter ("video-direction=horiz orientation-tag=always", &info);

    push_tag (harness, tags[i]);
    dots[i] = push_frame (harness,
        attach_box (paint_frame (&info, paint_flat, black), 0xffffffff,
            (GstVideoRectangle){ 4, 4, 16, 4 }));
  }
  fail_unless (area_above (dots[0], 128).x > 260);
  assert_same (dots[0], dots[1]);
  g_free (dots[0]);
  g_free (dots[1]);
}
GST_END_TEST

GST_START_TEST (the_mountings_keep_a_portrait_clip_upright)
{
  static const gchar *const cases[][2] = {
    { "mirrored-viewfinder", "video-direction=ul-lr" },
    { "rear-projection", "video-direction=ul-lr" },
    { "ceiling-projection", "video-direction=90l" },
    { "rear-ceiling-projection", "video-direction=ur-ll" },
  };
  GstVideoInfo info = video_info (GST_VIDEO_FORMAT_RGB, 48, 32);

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autoptr (GstHarness) harness = open_converter ("", &info);
    g_autoptr (Dots) expected = convert (cases[i][1], &info, paint_noise, NULL);

    fail_unless (
        gst_preset_load_preset (GST_PRESET (harness->element), cases[i][0]));
    gst_util_set_object_arg (G_OBJECT (harness->element), "gamut", "native");
    push_tag (harness, "rotate-90");
    g_autoptr (Dots) dots = show (harness, &info);

    assert_same (expected, dots);
  }
}
GST_END_TEST

static Suite *
orientation_suite (void)
{
  Suite *suite = suite_create ("video-orientation");
  TCase *all = tcase_create ("all");

  suite_add_tcase (suite, all);
  tcase_add_test (all, always_does_as_two_videoflips_do);
  tcase_add_test (all, each_use_of_the_tag_gives_its_direction);
  tcase_add_test (all, a_frozen_picture_keeps_its_own_tag);
  tcase_add_test (all, overlays_follow_the_direction_alone);
  tcase_add_test (all, the_mountings_keep_a_portrait_clip_upright);
  return suite;
}

GST_CHECK_MAIN (orientation)
