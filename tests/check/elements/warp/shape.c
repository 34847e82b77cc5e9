/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The picture's outline, flat colours and motion under the warp. */
#include "measure.h"

#include <math.h>
#include <sonylcd/warp/corners.h>

static const gint grey[] = { 200, 200, 200 }, orange[] = { 230, 120, 9 };

/* How far a place is inside the outline that the corners give an area. */
static gdouble
depth_inside (const SlcdPoint outline[4], gdouble x, gdouble y)
{
  gdouble depth = G_MAXDOUBLE;

  for (gint i = 0; i < 4; i++) {
    SlcdPoint a = outline[i], b = outline[(i + 1) % 4];
    gdouble dx = b.x - a.x, dy = b.y - a.y;
    gdouble inside =
        (dx * (y - a.y) - dy * (x - a.x)) / sqrt (dx * dx + dy * dy);

    depth = MIN (depth, inside);
  }
  return depth;
}

static SlcdCorners
draw_corners (GRand *rand, const SlcdMode *mode)
{
  gdouble reach = pow (g_rand_double (rand), 2);
  SlcdCorners corners;

  do {
    for (gint i = 0; i < 4; i++) {
      corners.moves[i].x = reach * mode->width * (2 * g_rand_double (rand) - 1);
      corners.moves[i].y =
          reach * mode->height * (2 * g_rand_double (rand) - 1);
    }
  } while (!slcd_corners_check (&corners, mode, NULL));
  return corners;
}

static void
assert_fills_outline (
    const Dots *dots, const SlcdCorners *corners, const gint *colour)
{
  SlcdPoint outline[4] = { { 0, 0 }, { dots->width, 0 },
    { dots->width, dots->height }, { 0, dots->height } };

  for (gint i = 0; i < 4; i++) {
    outline[i].x += corners->moves[i].x;
    outline[i].y += corners->moves[i].y;
  }
  for (gint y = 0; y < dots->height; y++) {
    /* A stride that is prime to the colours' and the strips'. */
    for (gint x = y % 7; x < dots->stride; x += 7) {
      gdouble depth = depth_inside (outline, x + 0.5, y + 0.5);
      gint wanted =
          depth > 0 && x < dots->width ? colour[DELTA_COLOUR (x, y)] : 0;

      if (fabs (depth) > 5 && DOT (dots, x, y) != wanted)
        fail ("%d at %d, %d with %s", DOT (dots, x, y), x, y,
            slcd_corners_format (corners));
    }
  }
}

GST_START_TEST (any_good_corners_give_a_flat_colour_inside_and_black_outside)
{
  static const gchar *const glasses[] = { PROJECTOR "mode=svga",
    PROJECTOR "mode=pal quality=fast", PROJECTOR "mode=vga",
    PROJECTOR "mode=ntsc quality=best", PROJECTOR "mode=pc98",
    "panel=lcx005bkb", "panel=lcx005bkb mode=pal quality=best",
    "panel=acx306bku quality=fast", "panel=acx306bku mode=pal quality=best" };
  const gint *colour = strstr (glasses[__i__], "026") ? grey : orange;
  GstVideoInfo info = video_info (GST_VIDEO_FORMAT_RGB, 16, 12);
  g_autofree gchar *properties =
      g_strconcat ("fit=stretch ", glasses[__i__], NULL);
  g_autoptr (GstHarness) harness = open_converter (properties, &info);
  g_autoptr (GstBuffer) frame = paint_frame (&info, paint_flat, colour);
  g_autoptr (Dots) plain = show (harness, frame);
  g_autoptr (GRand) rand = g_rand_new_with_seed (__i__);
  SlcdMode mode = { .width = plain->width, .height = plain->height };

  for (gint trial = 0; trial < 4; trial++) {
    SlcdCorners corners = draw_corners (rand, &mode);
    g_autofree gchar *text = slcd_corners_format (&corners);

    g_object_set (harness->element, "corners", text, NULL);
    g_autoptr (Dots) dots = show (harness, frame);

    assert_fills_outline (dots, &corners, colour);
  }

  /* A picture that still covers the glass is the same up to its edges. */
  g_object_set (harness->element, "corners", "0,-3;0,0;0,1.5;0,0", NULL);
  g_autoptr (Dots) covering = show (harness, frame);
  fail_unless_equals_int (largest_difference (covering, plain), 0);
}
GST_END_TEST

/* Jagged or ropy edges would make the rows' light rise in steps. */
GST_START_TEST (each_row_has_the_light_of_its_length)
{
  GstVideoInfo info = video_info (GST_VIDEO_FORMAT_GRAY8, 16, 12);
  g_autoptr (Dots) dots =
      convert (PROJECTOR "fit=stretch corners=30.2,10.25;0,10.25;0,0;0,0",
          &info, paint_flat, grey);

  for (gint y = 10; y < HEIGHT; y++) {
    gdouble edge = 30.2 * (HEIGHT - y - 0.5) / (HEIGHT - 10.25);
    gdouble wanted = (40 - edge) * (y == 10 ? 0.75 : 1);
    Spot row = measure_spot (dots, (GstVideoRectangle){ 0, y, 40, 1 }, 0);

    fail_unless (fabs (row.light / light_of (200) - wanted) < 0.06,
        "row %d has %.3f, not %.3f", y, row.light / light_of (200), wanted);
  }
}
GST_END_TEST

/* White, where it lies just off each side of the glass. */
static gdouble
paint_rim (gint component, gdouble x, gdouble y, gconstpointer data)
{
  return MIN (x, y) < 2 || x > 646 || y > 406 ? 255 : 0;
}

GST_START_TEST (a_fraction_brings_in_what_lies_just_off_the_glass)
{
  GstVideoInfo info = video_info (GST_VIDEO_FORMAT_GRAY8, 648, 408);
  g_autoptr (GstHarness) harness =
      open_converter (PROJECTOR "mode=pc98 x-offset=0.5 y-offset=-0.5", &info);

  g_object_set (
      harness->element, "corners", __i__ ? "0,0;0,0;0,0;1e-6,0" : NULL, NULL);
  g_autoptr (Dots) rim =
      push_frame (harness, paint_frame (&info, paint_rim, NULL));
  g_autoptr (Dots) flat =
      push_frame (harness, paint_frame (&info, paint_flat, grey));

  fail_unless (DOT (rim, 0, 200) == 186 && DOT (rim, 643, 200) == 0);
  fail_unless (DOT (rim, 300, 0) == 0 && DOT (rim, 300, 403) == 186);
  for (gint i = 0; i < 644 * 404; i++) {
    if (flat->values[i] != 200)
      fail ("dot %d is %d", i, flat->values[i]);
  }
}
GST_END_TEST

/* The outermost dots are left out, as corners give them no neighbour to be
 * sharpened against. */
static gdouble
largest_change_of_light (const Dots *a, const Dots *b)
{
  gdouble lights[256], largest = 0;

  for (gint value = 0; value < 256; value++)
    lights[value] = light_of (value);
  for (gint y = 1; y < a->height - 1; y++) {
    for (gint x = 1; x < a->width - 1; x++) {
      gdouble change = fabs (lights[DOT (a, x, y)] - lights[DOT (b, x, y)]);

      largest = MAX (largest, change);
    }
  }
  return largest;
}

/* Each pair lies on the two sides of a change of method. On noise, a move of
 * 0.002 dots and the rounding of a value can change a dot's light by 0.015. */
GST_START_TEST (the_picture_never_jumps)
{
  static const struct
  {
    gdouble offset;
    const gchar *corners;
  } pairs[][2] = {
    { { 0, NULL }, { 0.002, NULL } },
    { { 0, NULL }, { 0, "0.002,0;0,0;0,-0.002;0,0" } },
    { { 1.499, NULL }, { 1.501, NULL } },
    { { 0.3, NULL }, { 0.3, "0.002,0;0,0;0,0;0,0" } },
    { { 0, "7.999,8.001;0,0;0,0;0,0" }, { 0, "8.001,7.999;0,0;0,0;0,0" } },
    { { 0, "58.544,0;0,0;0,0;58.544,0" }, { 0, "58.546,0;0,0;0,0;58.546,0" } },
  };
  GstVideoInfo info = video_info (GST_VIDEO_FORMAT_GRAY8, 644, 404);
  g_autoptr (GstHarness) harness =
      open_converter (PROJECTOR "mode=pc98", &info);
  g_autoptr (GstBuffer) frame = paint_frame (&info, paint_noise, NULL);

  for (gsize i = 0; i < G_N_ELEMENTS (pairs); i++) {
    Dots *dots[2];

    for (gint k = 0; k < 2; k++) {
      g_object_set (harness->element, "x-offset", pairs[i][k].offset,
          "y-offset", -pairs[i][k].offset, "corners", pairs[i][k].corners,
          NULL);
      dots[k] = show (harness, frame);
    }
    gdouble change = largest_change_of_light (dots[0], dots[1]);

    fail_unless (change < 0.015, "pair %zu differs by %.3f", i, change);
    g_free (dots[0]);
    g_free (dots[1]);
  }
}
GST_END_TEST

/* A wave in each colour, steep enough to tell a tenth of a dot. */
static gdouble
paint_waves (gint component, gdouble x, gdouble y, gconstpointer data)
{
  return 140 + 80 * sin (x / 5 + y / 6 + 2 * component);
}

GST_START_TEST (each_dot_of_a_delta_panel_shows_its_own_place)
{
  /* The loop has its inverse. */
  static const Map map = { 0.9, -0.05, 0.05, 0, 0.9, 0, 0, -0.1 };
  GstVideoInfo info = video_info (GST_VIDEO_FORMAT_RGB, 521, 218);
  g_autoptr (GstHarness) harness = open_converter (
      __i__ ? "fit=stretch quality=best" : "fit=stretch", &info);
  gdouble sum = 0;

  set_map (harness, &map, 521, 218);
  g_autoptr (Dots) dots =
      push_frame (harness, paint_frame (&info, paint_waves, NULL));

  for (gint row = 10; row < 210; row++) {
    gdouble down = (row + 0.5) / 218, v = down / (0.9 + 0.1 * down);

    for (gint x = 60; x < 460; x++) {
      gdouble across = DELTA_CENTRE (x, row) / 521;
      gdouble u = (across * (1 - 0.1 * v) + 0.05 * v - 0.05) / 0.9;

      sum += pow (DOT (dots, x, row) -
              paint_waves (DELTA_COLOUR (x, row), 521 * u, 218 * v, NULL),
          2);
    }
  }
  /* A quarter of a dot would make it 2.8, and sharpening makes it up to 1. */
  gdouble error = sqrt (sum / (200 * 400));

  fail_unless (error < 1.2, "the error is %.2f levels", error);
}
GST_END_TEST

static Suite *
shape_suite (void)
{
  Suite *suite = suite_create ("warp-shape");
  TCase *all = tcase_create ("all");

  suite_add_tcase (suite, all);
  tcase_add_loop_test (
      all, any_good_corners_give_a_flat_colour_inside_and_black_outside, 0, 9);
  tcase_add_test (all, each_row_has_the_light_of_its_length);
  tcase_add_loop_test (
      all, a_fraction_brings_in_what_lies_just_off_the_glass, 0, 2);
  tcase_add_test (all, the_picture_never_jumps);
  tcase_add_loop_test (
      all, each_dot_of_a_delta_panel_shows_its_own_place, 0, 2);
  return suite;
}

GST_CHECK_MAIN (shape)
