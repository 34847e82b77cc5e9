/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Each quality's gain over scaling and picking. To be quick, a source is shown
 * at zoom 0.5, where 320 x 240 pixels meet the dots as 640 x 480 do at 1. */
#include "scenes.h"

#include <glib/gstdio.h>

static const struct
{
  const gchar *name;
  gdouble goal_db;
} qualities[] = { { "fast", 0.3 }, { "balanced", 1.5 }, { "best", 3.0 } };

static Dots *
show (const Target *target, const gchar *quality, const gchar *more)
{
  GstVideoInfo info = video_info (
      GST_VIDEO_FORMAT_RGB, target->rgb[0]->width, target->rgb[0]->height);
  g_autofree gchar *properties =
      g_strdup_printf ("fit=stretch zoom=0.5 quality=%s %s", quality, more);

  return convert (properties, &info, paint_target, target);
}

static Eye *
watch (const Lattice *lattice, Target *target, const Dots *dots, gdouble right,
    gdouble down)
{
  target_place (target, dots->width / 4.0 + right, dots->height / 4.0 + down,
      dots->width / 2.0, dots->height / 2.0);
  return eye_new (lattice, target, dots->width, dots->height);
}

GST_START_TEST (each_quality_gains_its_goal_on_both_delta_panels)
{
  const gchar *panel = __i__ % 2 ? "panel=acx306bku" : "panel=lcx005bkb";
  gint width = __i__ < 2 ? 320 : 640, height = __i__ < 2 ? 240 : 360;
  gdouble gains[3] = { 0 };

  for (Scene scene = 0; scene < N_SCENES; scene++) {
    g_autoptr (Target) target = target_new (scene, width, height);
    g_autoptr (Eye) eye = NULL;

    for (gint q = 0; q < 3; q++) {
      g_autoptr (Dots) dots = show (target, qualities[q].name, panel);

      if (eye == NULL)
        eye = watch (&sony_lattice, target, dots, 0, 0);
      gains[q] += eye_gain (eye, dots) / N_SCENES;
    }
  }
  g_print ("%s, %d wide: %+.2f, %+.2f and %+.2f dB\n", panel, width, gains[0],
      gains[1], gains[2]);
  for (gint q = 0; q < 3; q++)
    fail_unless (gains[q] >= qualities[q].goal_db, "%s gains only %.2f dB",
        qualities[q].name, gains[q]);
}
GST_END_TEST

static void
assert_best_gain (const Lattice *lattice, Target *target, const Dots *dots,
    gdouble right, gdouble down)
{
  g_autoptr (Eye) eye = watch (lattice, target, dots, right, down);
  gdouble gain = eye_gain (eye, dots);

  g_print ("%s, moved %g, %g: %+.2f dB\n", lattice->colours, right, down, gain);
  fail_unless (gain >= qualities[2].goal_db, "the gain is %.2f dB", gain);
}

/* The picture starts on each colour, and on both kinds of row. */
GST_START_TEST (best_keeps_its_gain_wherever_the_picture_lies)
{
  g_autoptr (Target) target = target_new (SCENE_WRITING, 320, 240);
  gdouble right = -60.6 + 31 * __i__, down = 20.3 - 21 * __i__;
  g_autofree gchar *moved =
      g_strdup_printf ("x-offset=%g y-offset=%g", right, down);
  g_autoptr (Dots) dots = show (target, "best", moved);

  assert_best_gain (&sony_lattice, target, dots, right, down);
}
GST_END_TEST

/* By about half a dot and half a row, where the warp is softest. */
GST_START_TEST (corners_keep_most_of_the_gain)
{
  g_autoptr (Target) target = target_new (SCENE_WRITING, 320, 240);
  const gchar *quality = qualities[1 + __i__].name;
  g_autoptr (Dots) offset = show (target, quality, "x-offset=3.4 y-offset=2.5");
  g_autoptr (Dots) warped =
      show (target, quality, "corners=3.4,2.5;3.4,2.5;3.4,2.5;3.4,2.5");
  g_autoptr (Eye) eye = watch (&sony_lattice, target, offset, 3.4, 2.5);
  gdouble loss = eye_gain (eye, offset) - eye_gain (eye, warped);

  g_print ("%s loses %.2f dB to corners\n", quality, loss);
  fail_unless (loss < 1.25, "it loses %.2f dB", loss);
}
GST_END_TEST

/* The picture is mirrored and the glass is not, so nor are the weights. */
GST_START_TEST (best_keeps_its_gain_on_a_mirrored_picture)
{
  g_autoptr (Target) target = target_new (SCENE_WRITING, 320, 240);
  g_autoptr (Dots) dots = show (target, "best",
      __i__ == 0 ? "video-direction=horiz" : "video-direction=180");

  for (gint c = 0; c < 3; c++) {
    g_autoptr (Plane) plain = g_steal_pointer (&target->rgb[c]);

    target->rgb[c] = plane_new (320, 240);
    for (gint y = 0; y < 240; y++) {
      for (gint x = 0; x < 320; x++)
        AT (target->rgb[c], x, y) = AT (plain, 319 - x, __i__ ? 239 - y : y);
    }
  }
  assert_best_gain (&sony_lattice, target, dots, 0, 0);
}
GST_END_TEST

/* The order and the stagger are assumed, so a user's file may change them. */
GST_START_TEST (best_keeps_its_gain_on_other_lattices)
{
  static const struct
  {
    const gchar *order, *shift;
    Lattice lattice;
  } cases[] = {
    { "green;red;blue", "left", { "grb", -0.25 } },
    { "red;green;blue", "right", { "gbr", 0.25 } },
    { "red;blue;green", "right", { "bgr", 0.25 } },
  };
  g_autoptr (Target) target = target_new (SCENE_WRITING, 320, 240);
  g_autofree gchar *path = NULL;
  g_autofree gchar *text = g_strdup_printf (
      "[panel]\nformat=1\nname=other\nadapter=other\ninherit=lcx005bkb\n"
      "[geometry]\ncolour-order=%s\nodd-row-shift=%s\n",
      cases[__i__].order, cases[__i__].shift);

  g_close (g_file_open_tmp ("quality-XXXXXX.panel", &path, NULL), NULL);
  fail_unless (g_file_set_contents_full (
      path, text, -1, G_FILE_SET_CONTENTS_NONE, 0600, NULL));
  g_autofree gchar *panel = g_strdup_printf ("panel=\"%s\"", path);
  g_autoptr (Dots) dots = show (target, "best", panel);
  g_unlink (path);
  assert_best_gain (&cases[__i__].lattice, target, dots, 0, 0);
}
GST_END_TEST

static Suite *
gains_suite (void)
{
  Suite *suite = suite_create ("quality-gains");
  TCase *all = tcase_create ("all");

  suite_add_tcase (suite, all);
  tcase_add_loop_test (
      all, each_quality_gains_its_goal_on_both_delta_panels, 0, 4);
  tcase_add_loop_test (
      all, best_keeps_its_gain_wherever_the_picture_lies, 0, 3);
  tcase_add_loop_test (all, best_keeps_its_gain_on_a_mirrored_picture, 0, 2);
  tcase_add_loop_test (all, best_keeps_its_gain_on_other_lattices, 0, 3);
  tcase_add_loop_test (all, corners_keep_most_of_the_gain, 0, 2);
  return suite;
}

GST_CHECK_MAIN (gains)
