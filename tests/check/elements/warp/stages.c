/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The warp together with the element's other work. */
#include "../video/frames.h"
#include "measure.h"

#include <math.h>

#define KEYSTONE " corners=30,8;-25,-4;3,2;-6,-9"

/* Each of the ways through the warp. */
static const gchar *const ways[] = {
  PROJECTOR "mode=pc98 x-offset=0.3 y-offset=-0.6",
  PROJECTOR "mode=pc98 x-offset=0.3" KEYSTONE,
  "panel=acx306bku" KEYSTONE,
  "quality=best" KEYSTONE,
};

static const gint black[] = { 0, 0, 0 };

static GstHarness *
open_way (gint way, const gchar *more, const GstVideoInfo *info)
{
  g_autofree gchar *properties = g_strjoin (" ", ways[way], more, NULL);

  return open_converter (properties, info);
}

GST_START_TEST (threads_and_kernels_give_the_same_dots)
{
  GstVideoInfo info = video_info (GST_VIDEO_FORMAT_RGB, 160, 120);
  g_autoptr (GstBuffer) frame = paint_frame (&info, paint_noise, NULL);
  g_autoptr (GstHarness) harness = open_way (__i__, "", &info);
  g_autoptr (Dots) alone = show (harness, frame);

  g_object_set (harness->element, "n-threads", 7, NULL);
  g_autoptr (Dots) shared = show (harness, frame);
  fail_unless_equals_int (largest_difference (alone, shared), 0);

  g_setenv ("SONYLCD_KERNELS", "c", TRUE);
  g_autoptr (GstHarness) plain = open_way (__i__, "", &info);
  g_autoptr (Dots) in_c = show (plain, frame);
  g_unsetenv ("SONYLCD_KERNELS");
  fail_unless_equals_int (largest_difference (alone, in_c), 0);
}
GST_END_TEST

GST_START_TEST (a_frozen_picture_follows_and_comes_back_unchanged)
{
  GstVideoInfo info = video_info (GST_VIDEO_FORMAT_RGB, 160, 120);
  g_autoptr (GstBuffer) frame = paint_frame (&info, paint_noise, NULL);
  g_autoptr (GstBuffer) dark = paint_frame (&info, paint_flat, black);
  g_autoptr (GstHarness) live = open_way (__i__, "", &info);
  g_autoptr (GstHarness) frozen = open_way (__i__, "freeze=true", &info);
  g_autoptr (Dots) moved = show (frozen, frame);

  for (gint i = 0; i < 2; i++) {
    const gchar *corners = i == 0 ? "0,0;-9.5,3;0,0;0,0" : NULL;

    g_object_set (live->element, "corners", corners, "x-offset", 0.0,
        "y-offset", 0.0, NULL);
    g_object_set (frozen->element, "corners", corners, "x-offset", 0.0,
        "y-offset", 0.0, NULL);
    g_autoptr (Dots) wanted = show (live, frame);
    g_autoptr (Dots) shown = show (frozen, dark);

    fail_unless_equals_int (largest_difference (shown, wanted), 0);
    fail_unless (largest_difference (shown, moved) > 50);
  }
}
GST_END_TEST

/* Once its motion is known, a still picture's fields are woven. */
GST_START_TEST (both_fields_of_a_still_picture_are_moved_as_its_frame_is)
{
  GstVideoInfo info = video_info (GST_VIDEO_FORMAT_GRAY8, 160, 120);
  g_autoptr (GstBuffer) frame = paint_frame (&info, paint_noise, NULL);
  g_autoptr (GstHarness) progressive = open_way (__i__, "", &info);
  g_autoptr (Dots) wanted = show (progressive, frame);

  info.interlace_mode = GST_VIDEO_INTERLACE_MODE_INTERLEAVED;
  info.fps_n = 30;
  g_autoptr (GstHarness) harness = open_way (__i__, "", &info);

  for (gint field = 0; field < 4; field++) {
    if (field % 2 == 0)
      gst_harness_push (harness, gst_buffer_ref (frame));
    g_autoptr (Dots) dots = pull_dots (harness, NULL);

    fail_unless ((largest_difference (dots, wanted) == 0) == (field >= 2));
  }
}
GST_END_TEST

GST_START_TEST (overlays_follow)
{
  static const struct
  {
    const gchar *properties;
    gint width, height;
    gdouble x_offset, area_error;
  } cases[] = {
    { PROJECTOR "fit=stretch x-offset=2.3", WIDTH, HEIGHT, 2.3, 0.01 },
    { "fit=stretch", 521, 218, 0, 0.05 },
    { "fit=stretch quality=best", 521, 218, 0, 0.05 },
  };
  gint width = cases[__i__].width, height = cases[__i__].height;
  GstVideoInfo info = video_info (GST_VIDEO_FORMAT_GRAY8, width, height);
  g_autoptr (GstHarness) harness =
      open_converter (cases[__i__].properties, &info);
  g_autoptr (GstBuffer) frame =
      attach_box (paint_frame (&info, paint_flat, black), 0xffffffff,
          (GstVideoRectangle){ 100, 50, 30, 20 });
  GstVideoRectangle all = { 0, 0, width, height };
  g_autoptr (Dots) plain = show (harness, frame);
  Spot before = measure_spot (plain, all, 0);

  fail_unless (fabs (before.x - 115 - cases[__i__].x_offset) < 0.1);
  set_map (harness, &maps[1], width, height);
  g_autoptr (Dots) moved = show (harness, frame);
  Spot after = measure_spot (moved, all, 0);
  gdouble area = map_place (&maps[1], width, height, &before.x, &before.y);

  fail_unless (hypot (after.x - before.x, after.y - before.y) < 0.1);
  fail_unless (
      fabs (after.light / before.light / area - 1) < cases[__i__].area_error);
}
GST_END_TEST

GST_START_TEST (overlays_stand_still_while_an_enlarged_picture_pans)
{
  GstVideoInfo info = video_info (GST_VIDEO_FORMAT_GRAY8, 161, 101);
  g_autoptr (GstHarness) harness =
      open_converter (PROJECTOR "mode=pc98 zoom=2", &info);
  g_autoptr (GstBuffer) frame =
      attach_box (paint_frame (&info, paint_flat, black), 0xffffffff,
          (GstVideoRectangle){ 10, 5, 20, 10 });

  g_object_set (harness->element, "x-offset", 30.4, "y-offset", -0.5, NULL);
  g_autoptr (Dots) dots = show (harness, frame);
  assert_area (dots, 0, 40, 20, 80, 40);
}
GST_END_TEST

GST_START_TEST (corners_belong_to_the_glass_whatever_the_direction_and_shape)
{
  static const gint white[] = { 255, 255, 255 };
  GstVideoInfo info = video_info (GST_VIDEO_FORMAT_GRAY8, 20, 20);
  g_autoptr (GstHarness) harness = open_converter (
      PROJECTOR "mode=pc98 corners=322,0;0,0;0,-202;322,-202", &info);
  g_autoptr (GstBuffer) frame = paint_frame (&info, paint_flat, white);

  for (gint direction = 0; direction < 8; direction++) {
    g_object_set (harness->element, "video-direction", direction, NULL);
    g_autoptr (Dots) dots = show (harness, frame);

    /* The bars of 120 dots shrink too. */
    assert_area (dots, 186, 382, 0, 202, 202);
  }
}
GST_END_TEST

GST_START_TEST (matched_colours_and_zebras_are_as_on_the_plain_glass)
{
  static const gint navy[] = { 30, 50, 140 };
  GstVideoInfo info = video_info (GST_VIDEO_FORMAT_RGB, 16, 12);
  g_autoptr (GstBuffer) frame = paint_frame (&info, paint_flat, navy);
  g_autoptr (GstHarness) harness =
      open_converter ("panel=acx306bku fit=stretch gamut=match", &info);
  g_autoptr (Dots) plain = show (harness, frame);

  g_object_set (harness->element, "corners", "-9,-3;0,0;0,0;0,0", NULL);
  g_autoptr (Dots) moved = show (harness, frame);
  fail_unless (DOT (plain, 1, 0) != navy[0]);
  fail_unless_equals_int (largest_difference (plain, moved), 0);

  /* The stripes dim the picture by as much. */
  GstVideoRectangle box = { 100, 100, 120, 48 };

  g_object_set (harness->element, "zebra", 0.1, NULL);
  g_autoptr (Dots) moved_stripes = show (harness, frame);
  g_object_set (harness->element, "corners", NULL, NULL);
  g_autoptr (Dots) stripes = show (harness, frame);
  gdouble light = measure_spot (stripes, box, 0).light;

  fail_unless (light < 0.6 * measure_spot (plain, box, 0).light);
  fail_unless (
      fabs (measure_spot (moved_stripes, box, 0).light / light - 1) < 0.03);
}
GST_END_TEST

/* At two pixels a dot, it is in step with the dots of one colour. */
static gdouble
paint_lattice (gint component, gdouble x, gdouble y, gconstpointer data)
{
  return ((gint) x + 3 * (gint) y) % 6 < 3 ? 255 : 0;
}

GST_START_TEST (a_grey_pattern_stays_grey_on_a_delta_panel)
{
  GstVideoInfo info = video_info (GST_VIDEO_FORMAT_GRAY8, 2 * 521, 218);
  g_autoptr (Dots) dots = convert (
      "fit=stretch corners=3,2;3,2;3,2;3,2", &info, paint_lattice, NULL);
  gdouble lights[3] = { 0 }, least = 255, most = 0;

  for (gint y = 50; y < 150; y++) {
    for (gint x = 100; x < 400; x++)
      lights[DELTA_COLOUR (x, y)] += light_of (DOT (dots, x, y)) / (100 * 100);
  }
  for (gint i = 0; i < 3; i++) {
    least = MIN (least, 255 * pow (lights[i], 1 / 2.2));
    most = MAX (most, 255 * pow (lights[i], 1 / 2.2));
  }
  fail_unless (least > 100 && most - least < 3, "%.1f to %.1f", least, most);
}
GST_END_TEST

static Suite *
stages_suite (void)
{
  Suite *suite = suite_create ("warp-stages");
  TCase *all = tcase_create ("all");
  const gint n_ways = G_N_ELEMENTS (ways);

  suite_add_tcase (suite, all);
  tcase_add_loop_test (all, threads_and_kernels_give_the_same_dots, 0, n_ways);
  tcase_add_loop_test (
      all, a_frozen_picture_follows_and_comes_back_unchanged, 0, n_ways);
  tcase_add_loop_test (
      all, both_fields_of_a_still_picture_are_moved_as_its_frame_is, 0, n_ways);
  tcase_add_loop_test (all, overlays_follow, 0, 3);
  tcase_add_test (all, overlays_stand_still_while_an_enlarged_picture_pans);
  tcase_add_test (
      all, corners_belong_to_the_glass_whatever_the_direction_and_shape);
  tcase_add_test (all, matched_colours_and_zebras_are_as_on_the_plain_glass);
  tcase_add_test (all, a_grey_pattern_stays_grey_on_a_delta_panel);
  return suite;
}

GST_CHECK_MAIN (stages)
