/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Shading gains, judged by the light of the virtual panel's dots. */
#include <common/bench.h>
#include <math.h>

/* Steep and lopsided, for shares of the glass's width and height. Its logarithm
 * is a parabola, which the surface must follow to the very edge. */
static gdouble
true_gain (gdouble u, gdouble v)
{
  return exp (-1.2 * u - 0.3 * u * u - 0.2 * v - 0.4 * v * v);
}

static SlcdPanel *
shaded_panel (const gchar *parent, gint columns, gint rows)
{
  g_autoptr (GString) lines = g_string_new (NULL);

  g_string_printf (
      lines, "[shading]\ngrid=%d;%d\ngains-percent=", columns, rows);
  for (gint row = 0; row < rows; row++) {
    for (gint column = 0; column < columns; column++)
      g_string_append_printf (lines, "%.4f;",
          100 * true_gain ((column + 0.5) / columns, (row + 0.5) / rows));
  }
  return bench_panel_like (parent, lines->str);
}

static Bench *
new_bench (SlcdPanel *panel, const gchar *mode, gint scan, gint depth)
{
  g_auto (SlcdStream) stream = { 0 };

  slcd_stream_init (&stream, panel, slcd_panel_find_mode (panel, mode, NULL));
  stream.h_scan = scan % 2 != 0 ? SLCD_H_SCAN_LEFT : SLCD_H_SCAN_RIGHT;
  stream.v_scan = scan / 2 != 0 ? SLCD_V_SCAN_UP : SLCD_V_SCAN_DOWN;
  stream.depth = depth;
  return bench_new_for_stream (&stream, NULL);
}

static void
show_flat (Bench *bench, guint8 value, const SlcdTone *tone)
{
  memset (bench->dots, value, slcd_stream_dots_size (&bench->stream));
  bench_encode (bench, tone);
  bench_play (bench, 1);
}

/* Less what the glass lets through at black. */
static gdouble
light_at (const Bench *bench, gint x, gint row)
{
  gdouble black = 1.0 / bench->stream.panel->contrast;

  return (slcd_glass_dot_light (bench->glass, x, row) - black) / (1 - black);
}

/* The built-in delta panels' odd rows lie half a dot to the left. */
static gdouble
gain_at (const Bench *bench, gint x, gint row)
{
  const SlcdPanel *panel = bench->stream.panel;
  const SlcdMode *mode = bench->stream.mode;
  gdouble centre = panel->layout == SLCD_LAYOUT_STRIPE ? 0.5
      : row % 2 != 0                                   ? 0.25
                                                       : 0.75;

  return true_gain (
      ((panel->width - mode->width) / 2.0 + x + centre) / panel->width,
      ((panel->height - mode->height) / 2.0 + row + 0.5) / panel->height);
}

/* One dot to the side is 0.2% in the mean, and one row 0.1%. */
static void
assert_shaded (const Bench *bench, gdouble light)
{
  const SlcdMode *mode = bench->stream.mode;
  gdouble sum = 0, worst = 0;
  gint n = 0;

  for (gint row = 0; row < mode->height; row += 3) {
    for (gint x = 0; x < mode->width; x++, n++) {
      gdouble error =
          light_at (bench, x, row) / (light * gain_at (bench, x, row)) - 1;

      sum += error;
      worst = MAX (worst, fabs (error));
    }
  }
  assert_near (worst, 0, 0.012);
  assert_near (sum / n, 0, 0.0006);
  assert_clean (bench->glass, mode->name);
}

static const struct
{
  const gchar *panel, *mode;
  gint scan, columns, rows;
} places[] = {
  { "lcx005bkb", "ntsc", 0, 3, 3 },
  { "lcx005bkb", "pal", 1, 5, 4 },
  { "acx306bku", "ntsc", 2, 17, 17 },
  { "acx306bku", "pal", 3, 4, 3 },
  { "lcx026blt", "svga", 3, 3, 5 },
  { "lcx026blt", "pal", 1, 5, 5 },
  { "lcx026blt", "pc98", 2, 4, 4 },
  { "lcx026blt", "vga", 0, 3, 3 },
};

GST_START_TEST (gains_stay_on_the_glass_in_every_mode_and_scan)
{
  g_autoptr (SlcdPanel) panel = shaded_panel (
      places[__i__].panel, places[__i__].columns, places[__i__].rows);
  g_autoptr (Bench) bench =
      new_bench (panel, places[__i__].mode, places[__i__].scan, 12);

  show_flat (bench, 230, NULL);
  assert_shaded (bench, pow (230 / 255.0, 2.2));
}
GST_END_TEST

GST_START_TEST (gains_come_after_the_tone_and_follow_the_temperature)
{
  g_autoptr (SlcdPanel) panel = shaded_panel ("lcx005bkb", 3, 3);
  g_autoptr (Bench) bench = new_bench (panel, NULL, 0, 12);
  SlcdTone tone = SLCD_TONE_DEFAULT;

  tone.contrast = 2;
  show_flat (bench, 200, &tone);
  assert_shaded (bench, 1);

  tone.brightness = 0.8;
  tone.gamma = 1.5;
  tone.celsius = 60;
  slcd_glass_set_temperature (bench->glass, 60);
  show_flat (bench, 0, &tone);
  assert_shaded (bench, pow (0.8, 1.5));
}
GST_END_TEST

/* A step of one value in this grey is 3.4% of its light. */
GST_START_TEST (a_dark_grey_has_no_contours_with_an_8_bit_dac)
{
  const gint side = 16;
  g_autoptr (SlcdPanel) panel = shaded_panel ("lcx026blt", 3, 3);
  g_autoptr (Bench) bench = new_bench (panel, NULL, 0, 8);

  show_flat (bench, 64, NULL);
  for (gint left = 0; left + side <= panel->width; left += 4) {
    gdouble light = 0, wanted = 0;

    for (gint i = 0; i < side * side; i++) {
      light += light_at (bench, left + i % side, 300 + i / side);
      wanted += gain_at (bench, left + i % side, 300 + i / side);
    }
    assert_near (light / wanted / pow (64 / 255.0, 2.2), 1, 0.005);
  }
}
GST_END_TEST

/* The surface through these overshoots both ways. */
#define WILD \
  "[shading]\ngrid=3;3\ngains-percent=100;10;100 10;100;10 100;100;10"

GST_START_TEST (no_grid_brightens_a_dot_or_leaves_dc)
{
  g_autoptr (SlcdPanel) panel = bench_panel_like ("acx306bku", WILD);
  g_autoptr (SlcdPanel) even = bench_panel_like ("acx306bku", "");
  g_autoptr (Bench) shaded = new_bench (panel, NULL, 0, 10);
  g_autoptr (Bench) plain = new_bench (even, NULL, 0, 10);
  g_autofree gint *first = g_new (gint, panel->width);

  memcpy (plain->dots, shaded->dots, slcd_stream_dots_size (&plain->stream));
  bench_encode (plain, NULL);
  bench_play (plain, 1);
  bench_encode (shaded, NULL);
  bench_play (shaded, 1);
  for (gint i = 0; i < panel->width * panel->height; i++) {
    gint x = i % panel->width, row = i / panel->width;
    gint mv = ABS (slcd_glass_dot_mv (shaded->glass, x, row));

    if (light_at (shaded, x, row) > light_at (plain, x, row) + 0.012 ||
        mv < panel->white_mv - 8 || mv > panel->black_mv)
      fail ("Dot %d of row %d holds %d mV.", x, row, mv);
  }
  for (gint x = 0; x < panel->width; x++)
    first[x] = slcd_glass_dot_mv (shaded->glass, x, 7);
  bench_encode (shaded, NULL);
  bench_play (shaded, 1);
  for (gint x = 0; x < panel->width; x++)
    assert_near (slcd_glass_dot_mv (shaded->glass, x, 7), -first[x], 1);
  assert_clean (shaded->glass, "a wild grid");
}
GST_END_TEST

GST_START_TEST (values_that_are_volts_are_left_alone)
{
  g_autoptr (SlcdPanel) panel = bench_panel_like ("lcx005bkb", WILD);
  g_autoptr (Bench) bench = new_bench (panel, NULL, 0, 12);
  SlcdTone tone = SLCD_TONE_DEFAULT;

  tone.transfer = SLCD_TRANSFER_VOLTAGE;
  show_flat (bench, 204, &tone);
  for (gint x = 0; x < panel->width; x++)
    assert_near (ABS (slcd_glass_dot_mv (bench->glass, x, 40)), 1300, 2);
}
GST_END_TEST

static Suite *
shading_suite (void)
{
  Suite *suite = suite_create ("shading");
  TCase *cases = tcase_create ("general");

  suite_add_tcase (suite, cases);
  tcase_add_loop_test (cases, gains_stay_on_the_glass_in_every_mode_and_scan, 0,
      G_N_ELEMENTS (places));
  tcase_add_test (cases, gains_come_after_the_tone_and_follow_the_temperature);
  tcase_add_test (cases, a_dark_grey_has_no_contours_with_an_8_bit_dac);
  tcase_add_test (cases, no_grid_brightens_a_dot_or_leaves_dc);
  tcase_add_test (cases, values_that_are_volts_are_left_alone);
  return suite;
}

GST_CHECK_MAIN (shading)
