/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Fine detail keeps its light, its place and its sharpness when it is moved. */
#include "measure.h"

#include <math.h>

#define SPACING 47

typedef struct
{
  gint ink, paper;
  gboolean has_strokes;
} Detail;

/* Lone pixels, or small letters T of thin strokes. */
static gdouble
paint_detail (gint component, gdouble x, gdouble y, gconstpointer data)
{
  const Detail *detail = data;
  gint across = (gint) x % SPACING - SPACING / 2;
  gint down = (gint) y % SPACING - SPACING / 2;
  gboolean is_ink = detail->has_strokes
      ? (down == 0 && ABS (across) < 4) || (across == 0 && down > 0 && down < 9)
      : across == 0 && down == 0;

  return is_ink ? detail->ink : detail->paper;
}

GST_START_TEST (an_offset_keeps_the_light_of_fine_detail_and_moves_it_truly)
{
  static const struct
  {
    const gchar *properties;
    gint width, height;
    Detail detail;
  } cases[] = {
    { PROJECTOR, 800, 600, { 255, 0, FALSE } },
    { PROJECTOR "quality=best", 800, 600, { 255, 0, TRUE } },
    { PROJECTOR, 800, 600, { 0, 255, FALSE } },
    { PROJECTOR, 800, 600, { 64, 0, TRUE } },
    { PROJECTOR, 800, 600, { 200, 100, FALSE } },
    { PROJECTOR, 1024, 768, { 255, 0, TRUE } },
    { PROJECTOR "quality=best", 640, 480, { 255, 0, FALSE } },
  };
  static const gdouble offsets[][2] = { { 0.5, 0 }, { 0, -0.5 }, { 0.5, 0.5 },
    { -0.25, 0.1 }, { 2.7, -1.3 } };
  const Detail *detail = &cases[__i__].detail;
  GstVideoInfo info = video_info (
      GST_VIDEO_FORMAT_GRAY8, cases[__i__].width, cases[__i__].height);
  g_autoptr (GstHarness) harness =
      open_converter (cases[__i__].properties, &info);
  g_autoptr (GstBuffer) frame = paint_frame (&info, paint_detail, detail);
  g_autoptr (Dots) still = show (harness, frame);
  gint cell = SPACING * WIDTH / info.width;
  GstVideoRectangle box = { cell, cell, 3 * cell, 3 * cell };
  Spot before = measure_spot (still, box, detail->paper);

  for (gsize i = 0; i < G_N_ELEMENTS (offsets); i++) {
    g_object_set (harness->element, "x-offset", offsets[i][0], "y-offset",
        offsets[i][1], NULL);
    g_autoptr (Dots) moved = show (harness, frame);
    Spot after = measure_spot (moved, box, detail->paper);

    fail_unless (fabs (after.light / before.light - 1) < 0.03,
        "offset %zu keeps %.3f", i, after.light / before.light);
    fail_unless (fabs (after.x - before.x - offsets[i][0]) < 0.1);
    fail_unless (fabs (after.y - before.y - offsets[i][1]) < 0.1);
  }
}
GST_END_TEST

GST_START_TEST (corners_keep_each_lone_pixels_light_and_put_it_in_its_place)
{
  static const Detail detail = { 255, 0, FALSE };
  GstVideoInfo info = video_info (GST_VIDEO_FORMAT_GRAY8, WIDTH, HEIGHT);
  g_autoptr (GstHarness) harness =
      open_converter (PROJECTOR "x-offset=0.3 y-offset=-1.4", &info);
  g_autoptr (GstBuffer) frame = paint_frame (&info, paint_detail, &detail);
  gdouble worst_light = 0, worst_place = 0;

  for (const Map *map = maps; map < maps + N_MAPS; map++) {
    set_map (harness, map, WIDTH, HEIGHT);
    g_autoptr (Dots) dots = show (harness, frame);

    for (gint top = SPACING / 2; top < HEIGHT; top += SPACING) {
      for (gint left = SPACING / 2; left < WIDTH; left += SPACING) {
        gdouble x = left + 0.5 + 0.3, y = top + 0.5 - 1.4;
        gdouble area = map_place (map, WIDTH, HEIGHT, &x, &y);

        if (x < 4 || x >= WIDTH - 4 || y < 4 || y >= HEIGHT - 4)
          continue;
        Spot spot = measure_spot (
            dots, (GstVideoRectangle){ (gint) x - 4, (gint) y - 4, 9, 9 }, 0);

        fail_unless (spot.light > 0);
        worst_light = MAX (worst_light, fabs (spot.light / area - 1));
        worst_place = MAX (worst_place, hypot (spot.x - x, spot.y - y));
      }
    }
  }
  g_print ("lone pixels: light within %.3f, place within %.3f\n", worst_light,
      worst_place);
  fail_unless (worst_light < 0.03 && worst_place < 0.2);
}
GST_END_TEST

/* `data` is its cycles for each pixel, across and down. */
static gdouble
paint_grating (gint component, gdouble x, gdouble y, gconstpointer data)
{
  const gdouble *cycles = data;
  gdouble turns = cycles[0] * floor (x) + cycles[1] * floor (y);

  return 255 * pow (0.5 + 0.3 * cos (2 * G_PI * turns), 1 / 2.2);
}

static gdouble
depth_of (const Dots *dots)
{
  gdouble sum = 0;

  for (gint y = 230; y < 330; y++) {
    for (gint x = 360; x < 460; x++)
      sum += pow (light_of (DOT (dots, x, y)) - 0.5, 2);
  }
  return sqrt (sum);
}

GST_START_TEST (coarse_gratings_stay_deep_and_fine_ones_leave_no_moire)
{
  /* At half a dot, a tent keeps 0.71 of the first two. A box would leave 0.17
   * and 0.12 of the last two. */
  static const struct
  {
    const gchar *properties;
    gdouble cycles[2], least, most;
  } cases[] = {
    { "x-offset=0.5", { 0.25, 0 }, 0.88, 1 },
    { "y-offset=0.5", { 0, 0.25 }, 0.88, 1 },
    { "corners=40,0;-40,0;0,0;0,0", { 0.2, 0.2 }, 0.9, 1.05 },
    { "corners=242,182;-242,182;-242,-182;242,-182", { 0.1, 0 }, 0.9, 1.05 },
    { "corners=242,182;-242,182;-242,-182;242,-182", { 0.5, 0 }, 0, 0.05 },
    { "corners=242,182;-242,182;-242,-182;242,-182", { 0, 0.35 }, 0, 0.05 },
  };
  GstVideoInfo info = video_info (GST_VIDEO_FORMAT_GRAY8, WIDTH, HEIGHT);
  g_autofree gchar *properties =
      g_strconcat (PROJECTOR, cases[__i__].properties, NULL);
  g_autoptr (GstBuffer) frame =
      paint_frame (&info, paint_grating, cases[__i__].cycles);
  g_autoptr (GstHarness) plain = open_converter (PROJECTOR, &info);
  g_autoptr (GstHarness) moved = open_converter (properties, &info);
  g_autoptr (Dots) before = show (plain, frame);
  g_autoptr (Dots) after = show (moved, frame);
  gdouble kept = depth_of (after) / depth_of (before);

  fail_unless (kept >= cases[__i__].least && kept <= cases[__i__].most,
      "it keeps %.3f", kept);
}
GST_END_TEST

GST_START_TEST (fast_moves_values_and_native_moves_whole_dots)
{
  static const Detail detail = { 254, 0, FALSE };
  GstVideoInfo info = video_info (GST_VIDEO_FORMAT_GRAY8, 644, 404);
  g_autoptr (GstBuffer) frame = paint_frame (&info, paint_detail, &detail);
  g_autoptr (GstHarness) harness =
      open_converter (PROJECTOR "mode=pc98 quality=fast x-offset=0.5", &info);
  g_autoptr (Dots) fast = show (harness, frame);

  gst_util_set_object_arg (G_OBJECT (harness->element), "quality", "balanced");
  gst_util_set_object_arg (G_OBJECT (harness->element), "fit", "native");
  g_autoptr (Dots) native = show (harness, frame);

  fail_unless (DOT (fast, 23, 23) == 127 && DOT (fast, 24, 23) == 127);
  fail_unless (DOT (native, 23, 23) == 0 && DOT (native, 24, 23) == 254);
}
GST_END_TEST

static Suite *
light_suite (void)
{
  Suite *suite = suite_create ("warp-light");
  TCase *all = tcase_create ("all");

  suite_add_tcase (suite, all);
  tcase_add_loop_test (
      all, an_offset_keeps_the_light_of_fine_detail_and_moves_it_truly, 0, 7);
  tcase_add_test (
      all, corners_keep_each_lone_pixels_light_and_put_it_in_its_place);
  tcase_add_loop_test (
      all, coarse_gratings_stay_deep_and_fine_ones_leave_no_moire, 0, 6);
  tcase_add_test (all, fast_moves_values_and_native_moves_whole_dots);
  return suite;
}

GST_CHECK_MAIN (light)
