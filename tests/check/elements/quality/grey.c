/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Grey patterns stay grey on a delta panel, whatever their period and angle. */
#include <common/fixture.h>
#include <math.h>

#define GAMMA 2.2
#define MOST_TINT 3
#define ZOOM 4 /* the picture has this many times fewer dots on each side */

typedef enum
{
  SINE,
  BARS,
  LINES, /* a third of the period is white */
  CHEQUER,
  N_KINDS
} Kind;

typedef struct
{
  Kind kind;
  gdouble across, down; /* cycles a pixel */
} Pattern;

static const struct
{
  const gchar *name;
  gint width, height;
} panels[] = { { "lcx005bkb", 521, 218 }, { "acx306bku", 490, 240 } };

static const gchar *const qualities[] = { "fast", "balanced", "best" };

static guint8
grey_at (const Pattern *pattern, gint x, gint y)
{
  gdouble u = pattern->across * (x + 0.25), v = pattern->down * (y + 0.25);
  gdouble phase = u + v - floor (u + v);

  if (pattern->kind == CHEQUER)
    return ((gint) (2 * u) + (gint) (2 * fabs (v))) % 2 == 0 ? 255 : 0;
  if (pattern->kind == SINE)
    return (guint8) (128 + 127 * sinf ((gfloat) (2 * G_PI * phase)));
  return phase < (pattern->kind == BARS ? 0.5 : 0.33) ? 255 : 0;
}

static GstBuffer *
draw (const GstVideoInfo *info, const Pattern *pattern)
{
  guint8 *bytes = g_malloc0 (info->size);

  for (gint y = 0; y < info->height; y++) {
    for (gint x = 0; x < info->width; x++)
      bytes[y * info->stride[0] + x] = grey_at (pattern, x, y);
  }
  return gst_buffer_new_wrapped (bytes, info->size);
}

/* The brightest colour's mean light less the dimmest's, as levels, over the
 * dots that lie wholly in a picture of this zoom. */
static gdouble
tint_of (const Dots *dots, gdouble zoom)
{
  gint left = (gint) ceil (dots->width * (1 - zoom) / 2);
  gint top = (gint) ceil (dots->height * (1 - zoom) / 2);
  gint counts[3][256] = { 0 };
  gdouble least = 255, most = 0;

  for (gint y = top; y < dots->height - top; y++) {
    for (gint x = left; x < dots->width - left; x++)
      counts[DELTA_COLOUR (x, y)][DOT (dots, x, y)]++;
  }
  for (gint colour = 0; colour < 3; colour++) {
    gdouble light = 0, n = 0;

    for (gint level = 0; level < 256; level++) {
      light += counts[colour][level] * pow (level, GAMMA);
      n += counts[colour][level];
    }
    least = MIN (least, pow (light / n, 1 / GAMMA));
    most = MAX (most, pow (light / n, 1 / GAMMA));
  }
  return most - least;
}

/* The steps hold each pattern that is in step with the colours, such as 1/3 of
 * a cycle a dot with 1/2 a row, and its halves and thirds. */
GST_START_TEST (gratings_and_chequers_of_every_period_and_angle_stay_grey)
{
  gint p = __i__ % 2;
  g_autofree gchar *properties =
      g_strdup_printf ("fit=stretch zoom=0.25 panel=%s quality=%s",
          panels[p].name, qualities[__i__ / 2]);
  GstVideoInfo info =
      video_info (GST_VIDEO_FORMAT_GRAY8, p == 0 ? 130 : 200, 120 / (2 - p));
  g_autoptr (GstHarness) harness = open_converter (properties, &info);
  gdouble dots_a_pixel = (gdouble) panels[p].width / ZOOM / info.width;
  gdouble rows_a_pixel = (gdouble) panels[p].height / ZOOM / info.height;
  gdouble worst = 0;

  for (gint across = 0; across <= 14; across++) {
    for (gint down = -6; down <= 6; down++) {
      for (Kind kind = 0; kind < N_KINDS; kind++) {
        Pattern pattern = { kind, across / 18.0 * dots_a_pixel,
          down / 12.0 * rows_a_pixel };

        if (down < 0 && kind != SINE)
          continue;
        g_autoptr (Dots) dots = push_frame (harness, draw (&info, &pattern));
        gdouble tint = tint_of (dots, 1.0 / ZOOM);

        fail_unless (tint <= MOST_TINT,
            "%s: kind %d, %d/18 across and %d/12 down: a tint of %.1f",
            properties, kind, across, down, tint);
        worst = MAX (worst, tint);
      }
    }
  }
  g_print ("tint panel=%s quality=%s %.1f\n", panels[p].name,
      qualities[__i__ / 2], worst);
}
GST_END_TEST

typedef struct
{
  gboolean is_yuv;
  gint speck; /* is added to the last component, in the last rows' corner */
} Comb;

/* White on every third dot of the LCX005BKB, above a flat grey. */
static gdouble
paint_comb (gint component, gdouble x, gdouble y, gconstpointer data)
{
  const Comb *comb = data;
  gdouble grey = y > 160 ? 100 : (gint) x % 3 == 0 ? 235 : 16;

  return (comb->is_yuv && component > 0 ? 128 : grey) +
      (component == 2 && x > 516 && y > 214 ? comb->speck : 0);
}

static const GstVideoFormat formats[] = { GST_VIDEO_FORMAT_RGB,
  GST_VIDEO_FORMAT_BGRx, GST_VIDEO_FORMAT_GBR, GST_VIDEO_FORMAT_YUY2,
  GST_VIDEO_FORMAT_NV12, GST_VIDEO_FORMAT_I420, GST_VIDEO_FORMAT_Y444_16BE,
  GST_VIDEO_FORMAT_ARGB64_BE };

GST_START_TEST (only_a_picture_with_no_colour_is_touched_and_not_its_flat_parts)
{
  GstVideoInfo info = video_info (formats[__i__], 521, 218);
  g_autoptr (GstHarness) harness = open_converter ("fit=stretch", &info);
  Comb comb = { GST_VIDEO_INFO_IS_YUV (&info), 2 };
  g_autoptr (Dots) coloured =
      push_frame (harness, paint_frame (&info, paint_comb, &comb));

  comb.speck = 0;
  g_autoptr (Dots) grey =
      push_frame (harness, paint_frame (&info, paint_comb, &comb));

  fail_unless (tint_of (coloured, 1) > 2 * MOST_TINT);
  fail_unless (tint_of (grey, 1) <= MOST_TINT);
  for (gint y = 170; y < 218; y++) {
    for (gint x = 0; x < 521; x++)
      fail_unless_equals_int (DOT (grey, x, y), DOT (coloured, 0, 170));
  }
}
GST_END_TEST

/* Upright lines in step with the dots, and one level line that fills a row. */
static gdouble
paint_grid (gint component, gdouble x, gdouble y, gconstpointer data)
{
  return (gint) y == 100 || (y > 160 && (gint) x % 3 == 0) ? 255 : 0;
}

GST_START_TEST (level_lines_stay_sharp_while_a_tint_is_hidden)
{
  GstVideoInfo info = video_info (GST_VIDEO_FORMAT_GRAY8, 521, 218);
  g_autoptr (GstHarness) harness = open_converter ("fit=stretch", &info);
  g_autoptr (Dots) dots =
      push_frame (harness, paint_frame (&info, paint_grid, NULL));

  fail_unless (tint_of (dots, 1) <= MOST_TINT);
  for (gint y = 97; y <= 103; y++)
    fail_unless_equals_int (DOT (dots, 260, y), y == 100 ? 255 : 0);
}
GST_END_TEST

static Suite *
grey_suite (void)
{
  Suite *suite = suite_create ("quality-grey");
  TCase *all = tcase_create ("all");

  suite_add_tcase (suite, all);
  tcase_add_loop_test (
      all, gratings_and_chequers_of_every_period_and_angle_stay_grey, 0, 6);
  tcase_add_loop_test (all,
      only_a_picture_with_no_colour_is_touched_and_not_its_flat_parts, 0,
      G_N_ELEMENTS (formats));
  tcase_add_test (all, level_lines_stay_sharp_while_a_tint_is_hidden);
  return suite;
}

GST_CHECK_MAIN (grey)
