/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* quality=best keeps the mean light of each colour, however fine the detail. */
#include <common/fixture.h>
#include <math.h>

#define GAMMA 2.2
#define HALF_OF_WHITE 186

/* The mean light of each colour as a level, over the middle `share` of each
 * side of the glass, to whole threes of dots and pairs of rows. */
static void
measure (const Dots *dots, gdouble share, gdouble levels[3])
{
  gint width = (gint) (dots->width * share / 3) * 3;
  gint height = (gint) (dots->height * share / 2) * 2;
  gint left = (dots->width - width) / 2, top = (dots->height - height) / 2;
  gint counts[3][256] = { 0 };

  for (gint y = top; y < top + height; y++) {
    for (gint x = left; x < left + width; x++)
      counts[DELTA_COLOUR (x, y)][DOT (dots, x, y)]++;
  }
  for (gint colour = 0; colour < 3; colour++) {
    gdouble light = 0;

    for (gint level = 1; level < 256; level++)
      light += counts[colour][level] * pow (level, GAMMA);
    levels[colour] = pow (3 * light / width / height, 1 / GAMMA);
  }
}

typedef struct
{
  gint across, down; /* pixels to a line, or 0 for none that way */
  gboolean is_red, is_yuv;
} Lines;

static gdouble
paint_lines (gint component, gdouble x, gdouble y, gconstpointer data)
{
  /* By is_yuv: black, white and red, which is BT.601's. */
  static const gint colours[2][3][3] = {
    { { 0, 0, 0 }, { 255, 255, 255 }, { 255, 0, 0 } },
    { { 16, 128, 128 }, { 235, 128, 128 }, { 81, 90, 240 } },
  };
  const Lines *lines = data;
  gint turn = (lines->across > 0 ? (gint) x / lines->across : 0) +
      (lines->down > 0 ? (gint) y / lines->down : 0);

  return colours[lines->is_yuv][turn % 2 * (1 + lines->is_red)][component];
}

/* At zoom 0.25, 174 pixels put their lines in step with the LCX005BKB's
 * colours, and 109 rows are two to each of its rows. */
static const struct
{
  const gchar *properties;
  GstVideoFormat format;
  gint width, height;
} views[] = {
  { "", GST_VIDEO_FORMAT_RGB, 160, 120 },
  { "", GST_VIDEO_FORMAT_BGRx, 174, 109 },
  { "n-threads=3", GST_VIDEO_FORMAT_NV12, 480, 270 },
  { "sharpness=1", GST_VIDEO_FORMAT_YUY2, 160, 120 },
  { "sharpness=-1 video-direction=180", GST_VIDEO_FORMAT_GBR, 200, 90 },
  { "panel=acx306bku video-direction=90r", GST_VIDEO_FORMAT_I420, 160, 164 },
  { "panel=acx306bku video-direction=ul-lr", GST_VIDEO_FORMAT_Y444_16BE, 90,
      130 },
  { "panel=acx306bku corners=\"4,2;-3,0;0,0;0,-2\"", GST_VIDEO_FORMAT_RGB, 160,
      120 },
  { "panel=lcx026blt channel=red", GST_VIDEO_FORMAT_NV12, 480, 270 },
  { "panel=lcx026blt channel=red sharpness=1", GST_VIDEO_FORMAT_RGB, 256, 192 },
  { "panel=lcx026blt channel=red video-direction=90l", GST_VIDEO_FORMAT_BGRx,
      120, 160 },
};

GST_START_TEST (fine_lines_and_chequers_are_half_of_white_or_of_red)
{
  g_autofree gchar *properties = g_strconcat (
      "quality=best fit=stretch zoom=0.25 ", views[__i__].properties, NULL);
  GstVideoInfo info =
      video_info (views[__i__].format, views[__i__].width, views[__i__].height);
  g_autoptr (GstHarness) harness = open_converter (properties, &info);
  gboolean is_yuv = GST_VIDEO_INFO_IS_YUV (&info);
  gboolean all_red = strstr (properties, "channel=red") != NULL;

  for (gint i = 0; i < 6; i++) {
    /* Coloured lines are as fine as the chroma can carry. */
    gboolean is_red = i >= 3;
    gint across = 1 << (is_red ? info.finfo->w_sub[1] : 0);
    gint down = 1 << (is_red ? info.finfo->h_sub[1] : 0);
    Lines lines = { i % 3 != 0 ? across : 0, i % 3 != 1 ? down : 0, is_red,
      is_yuv };
    g_autoptr (Dots) dots =
        push_frame (harness, paint_frame (&info, paint_lines, &lines));
    gdouble levels[3];

    measure (dots, 0.225, levels);
    for (gint c = 0; c < 3; c++) {
      gint expected = is_red && c > 0 && !all_red ? 0 : HALF_OF_WHITE;

      fail_unless (fabs (levels[c] - expected) <= 2,
          "%s: pattern %d gives %.1f in colour %d", properties, i, levels[c],
          c);
    }
  }
}
GST_END_TEST

GST_START_TEST (a_field_of_a_chequer_is_half_of_white)
{
  GstVideoInfo info = video_info (GST_VIDEO_FORMAT_NV12, 180, 120);
  Lines chequer = { 1, 1, FALSE, TRUE };

  info.interlace_mode = GST_VIDEO_INTERLACE_MODE_INTERLEAVED;
  g_autoptr (GstHarness) harness =
      open_converter ("quality=best fit=stretch zoom=0.25", &info);

  for (gint i = 0; i < 4; i++) {
    GstBuffer *frame = paint_frame (&info, paint_lines, &chequer);
    gdouble levels[3];

    GST_BUFFER_PTS (frame) = i * GST_SECOND / 30;
    GST_BUFFER_DURATION (frame) = GST_SECOND / 30;
    g_autoptr (Dots) dots = push_frame (harness, frame);

    measure (dots, 0.225, levels);
    for (gint c = 0; c < 3; c++)
      fail_unless (fabs (levels[c] - HALF_OF_WHITE) <= 2, "%.1f", levels[c]);
  }
}
GST_END_TEST

GST_START_TEST (black_rows_at_the_panels_own_height_stay_black)
{
  GstVideoInfo info = video_info (GST_VIDEO_FORMAT_RGB, 16, __i__ ? 240 : 218);
  Lines rows = { .down = 1 };
  g_autoptr (Dots) dots =
      convert (__i__ ? "quality=best fit=stretch panel=acx306bku"
                     : "quality=best fit=stretch",
          &info, paint_lines, &rows);

  for (gint y = 4; y < dots->height - 4; y++) {
    for (gint x = 0; x < dots->width; x++)
      fail_unless (ABS (DOT (dots, x, y) - y % 2 * 255) <= 8,
          "dot %d, %d is %d", x, y, DOT (dots, x, y));
  }
}
GST_END_TEST

/* One pixel has colour, as a frame with none is also mended afterwards. */
static GstBuffer *
draw_grating (const GstVideoInfo *info, gdouble across, gdouble down, gint kind)
{
  guint8 *bytes = g_malloc0 (info->size);

  for (gssize y = 0; y < info->height; y++) {
    for (gssize x = 0; x < info->width; x++) {
      gdouble phase = across * (gdouble) x + down * (gdouble) y + 0.1;
      gdouble part = phase - (gint) phase;
      gint grey = kind == 0
          ? (gint) (128 + 127 * sinf ((gfloat) (2 * G_PI * part)))
          : part < (kind == 1 ? 0.5 : 0.2) ? 255
                                           : 0;

      memset (bytes + y * info->stride[0] + 3 * x, grey, 3);
    }
  }
  bytes[0] ^= 128;
  return gst_buffer_new_wrapped (bytes, info->size);
}

/* In 18ths of a cycle a dot and 12ths a row, these are the patterns that are in
 * step with the colours, or whose harmonics are. */
GST_START_TEST (grey_gratings_stay_grey_beside_a_speck_of_colour)
{
  static const gint steps[][2] = { { 12, 0 }, { 6, 6 }, { 6, 0 }, { 3, 3 },
    { 4, 0 }, { 2, 2 }, { 0, 6 }, { 3, 0 }, { 9, 3 }, { 6, 2 }, { 2, 6 },
    { 3, 6 }, { 6, 3 }, { 8, 0 }, { 4, 4 } };
  /* The ACX306BKU's own size at this zoom, then as for 640 x 480 and 1080p. */
  static const gint sizes[][2] = { { 147, 72 }, { 192, 144 }, { 576, 324 } };
  GstVideoInfo info =
      video_info (GST_VIDEO_FORMAT_RGB, sizes[__i__][0], sizes[__i__][1]);
  g_autoptr (GstHarness) harness = open_converter (
      "quality=best fit=stretch zoom=0.3 panel=acx306bku", &info);
  gdouble worst = 0;

  for (gsize i = 0; i < 3 * G_N_ELEMENTS (steps); i++) {
    const gint *step = steps[i / 3];
    g_autoptr (Dots) dots = push_frame (harness,
        draw_grating (&info, step[0] / 18.0 * 147 / info.width,
            step[1] / 12.0 * 72 / info.height, (gint) i % 3));
    gdouble levels[3];

    /* That is 126 dots by 60 rows, and so whole periods. */
    measure (dots, 0.258, levels);
    for (gint c = 0; c < 3; c++)
      worst = MAX (worst, fabs (levels[c] - levels[(c + 1) % 3]));
    fail_unless (worst <= 3, "kind %zu, %d/18 across and %d/12 down: %.1f",
        i % 3, step[0], step[1], worst);
  }
  g_print ("the worst tint from %d pixels wide is %.1f\n", info.width, worst);
}
GST_END_TEST

GST_START_TEST (a_lone_pixel_keeps_its_light_on_the_stripe_panel)
{
  /* At zoom 0.25 the picture has 201 x 151 dots. */
  static const gint sizes[][2] = { { 40, 30 }, { 160, 120 }, { 200, 150 },
    { 201, 151 }, { 256, 192 }, { 480, 270 } };
  GstVideoInfo info =
      video_info (GST_VIDEO_FORMAT_GRAY8, sizes[__i__][0], sizes[__i__][1]);
  g_autoptr (GstHarness) harness = open_converter (
      "quality=best fit=stretch zoom=0.25 panel=lcx026blt mode=svga", &info);

  for (gssize i = 0; i < 12; i++) {
    guint8 *bytes = g_malloc0 (info.size);
    gdouble light = 0;

    bytes[(4 + i * info.height / 16) * info.stride[0] + 4 +
        i * info.width / 17] = 255;
    g_object_set (harness->element, "sharpness", (gdouble) (i % 3 - 1), NULL);
    g_autoptr (Dots) dots =
        push_frame (harness, gst_buffer_new_wrapped (bytes, info.size));

    for (gint at = 0; at < dots->stride * dots->height; at++) {
      if (dots->values[at] != 0)
        light += pow (dots->values[at] / 255.0, GAMMA);
    }
    light /= 201.0 * 151 / info.width / info.height;
    fail_unless (fabs (light - 1) < 0.03, "pixel %zd has %.3f", i, light);
  }
}
GST_END_TEST

static gdouble
paint_strokes (gint component, gdouble x, gdouble y, gconstpointer data)
{
  return (gint) x % 9 == 4 ? 0 : 255;
}

/* A stroke is 1.6 dots wide. At worst it lies evenly on two, and covers 0.75 of
 * the tent about each. A quarter of white is 136. At best it hides a dot. */
GST_START_TEST (enlarged_black_strokes_stay_dark_on_the_stripe_panel)
{
  GstVideoInfo info = video_info (GST_VIDEO_FORMAT_GRAY8, 504, 16);
  g_autoptr (Dots) dots =
      convert ("quality=best fit=stretch panel=lcx026blt mode=svga", &info,
          paint_strokes, NULL);
  gint least = 255;

  for (gint pixel = 4; pixel < info.width; pixel += 9) {
    gint darkest =
        DOT (dots, (gint) ((pixel + 0.5) * dots->width / info.width), 8);

    fail_unless (darkest <= 136, "the stroke at %d gives %d", pixel, darkest);
    least = MIN (least, darkest);
  }
  fail_unless (least <= 8, "the darkest stroke gives %d", least);
}
GST_END_TEST

static Suite *
light_suite (void)
{
  Suite *suite = suite_create ("quality-light");
  TCase *all = tcase_create ("all");

  suite_add_tcase (suite, all);
  tcase_add_loop_test (all, fine_lines_and_chequers_are_half_of_white_or_of_red,
      0, G_N_ELEMENTS (views));
  tcase_add_test (all, a_field_of_a_chequer_is_half_of_white);
  tcase_add_loop_test (
      all, black_rows_at_the_panels_own_height_stay_black, 0, 2);
  tcase_add_loop_test (
      all, grey_gratings_stay_grey_beside_a_speck_of_colour, 0, 3);
  tcase_add_loop_test (
      all, a_lone_pixel_keeps_its_light_on_the_stripe_panel, 0, 6);
  tcase_add_test (all, enlarged_black_strokes_stay_dark_on_the_stripe_panel);
  return suite;
}

GST_CHECK_MAIN (light)
