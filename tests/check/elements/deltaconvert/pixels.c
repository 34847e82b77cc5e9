/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What deltaconvert's filters do to a picture. */
#include <common/fixture.h>
#include <math.h>

static const gchar *const qualities[] = { "fast", "balanced", "best" };

static gchar *
stretched (gint quality, const gchar *more)
{
  return g_strdup_printf (
      "fit=stretch quality=%s %s", qualities[quality], more);
}

static void
assert_flat (const Dots *dots, const gint rgb[3], const gchar *what)
{
  for (gint y = 0; y < dots->height; y++) {
    for (gint x = 0; x < dots->stride; x++) {
      gint expected = x < dots->width ? rgb[DELTA_COLOUR (x, y)] : 0;

      if (DOT (dots, x, y) != expected)
        ck_abort_msg ("%s: dot %d, %d is %d, not %d", what, x, y,
            DOT (dots, x, y), expected);
    }
  }
}

GST_START_TEST (flat_colour_is_exact_to_the_edges_at_any_size)
{
  static const gint sizes[][2] = { { 1, 1 }, { 2, 3 }, { 37, 19 }, { 521, 218 },
    { 16384, 2 }, { 3, 16384 }, { 1001, 707 } };
  const gint rgb[] = { 255, 1, 186 };
  g_autofree gchar *properties =
      stretched (__i__, __i__ == 1 ? "panel=acx306bku sharpness=1" : "");
  g_autoptr (GstHarness) harness = open_converter (properties, NULL);

  for (gsize i = 0; i < G_N_ELEMENTS (sizes); i++) {
    GstVideoInfo info =
        video_info (GST_VIDEO_FORMAT_RGB, sizes[i][0], sizes[i][1]);
    g_autofree gchar *what = g_strdup_printf ("width %d", info.width);

    gst_harness_set_src_caps (harness, gst_video_info_to_caps (&info));
    g_autoptr (Dots) dots =
        push_frame (harness, paint_frame (&info, paint_flat, rgb));
    assert_flat (dots, rgb, what);
  }
}
GST_END_TEST

GST_START_TEST (every_format_gives_the_same_flat_colour)
{
  /* Rec. 601: Y is 1.164 x 104 = 121.1, and Cb and Cr are -38 and 52. */
  const gint yuv[] = { 120, 90, 180 }, rgb[] = { 204, 94, 44 };
  const gint grey[] = { 120, 120, 120 };
  g_auto (GStrv) names = g_strsplit ("YUY2 UYVY YVYU NV12 NV21 I420 YV12 Y42B "
                                     "Y444 RGB BGR RGBx BGRx xRGB xBGR RGBA "
                                     "BGRA ARGB ABGR GRAY8",
      " ", 0);
  g_autoptr (GstHarness) harness = open_converter ("fit=stretch", NULL);

  for (gchar **name = names; *name != NULL; name++) {
    GstVideoInfo info =
        video_info (gst_video_format_from_string (*name), 45, 7);

    gst_harness_set_src_caps (harness, gst_video_info_to_caps (&info));
    g_autoptr (Dots) dots = push_frame (harness,
        paint_frame (
            &info, paint_flat, GST_VIDEO_INFO_IS_RGB (&info) ? rgb : yuv));
    assert_flat (dots, GST_VIDEO_INFO_IS_GRAY (&info) ? grey : rgb, *name);
  }
}
GST_END_TEST

GST_START_TEST (matrix_and_range_come_from_the_caps)
{
  static const struct
  {
    const gchar *colorimetry;
    gint yuv[3], rgb[3];
  } cases[] = {
    /* 121.1 + 1.793 x 52; 121.1 + 0.213 x 38 - 0.533 x 52; 121.1 - 2.112 x 38
     */
    { "bt709", { 120, 90, 180 }, { 214, 101, 41 } },
    /* 120 + 1.402 x 52; 120 + 0.344 x 38 - 0.714 x 52; 120 - 1.772 x 38 */
    { "1:4:7:1", { 120, 90, 180 }, { 193, 96, 53 } },
    { "2:4:7:1", { 235, 128, 128 }, { 255, 255, 255 } },
    { "2:4:5:1", { 16, 128, 128 }, { 0, 0, 0 } },
    /* Out of gamut, where a sum that wrapped would show. */
    { "bt601", { 255, 255, 255 }, { 255, 125, 255 } },
    { "bt601", { 0, 0, 0 }, { 0, 136, 0 } },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    GstVideoInfo info = video_info (GST_VIDEO_FORMAT_YUY2, 64, 48);

    gst_video_colorimetry_from_string (&info.colorimetry, cases[i].colorimetry);
    g_autoptr (Dots) dots = convert ("", &info, paint_flat, cases[i].yuv);
    assert_flat (dots, cases[i].rgb, cases[i].colorimetry);
  }
}
GST_END_TEST

/* A grey ramp of 8 levels a dot that starts again every 30 dots, so a quarter
 * of a dot is two levels. `data` is the pixels in a dot, across and down. */
static gdouble
paint_ramp (gint component, gdouble x, gdouble y, gconstpointer data)
{
  const gdouble *pitch = data;

  return 8 + 8 * fmod (pitch[0] > 0 ? x / pitch[0] : y / pitch[1], 30);
}

static void
assert_ramp (const Dots *dots, gboolean across, gdouble moved)
{
  for (gint y = 8; y < dots->height - 8; y++) {
    for (gint x = 12; x < dots->width - 12; x++) {
      gdouble place =
          fmod ((across ? DELTA_CENTRE (x, y) : y + 0.5) - moved, 30);

      if (place > 11 && place < 19 &&
          fabs (DOT (dots, x, y) - (8 + 8 * place)) > 1.3)
        ck_abort_msg ("dot %d, %d is %d, not %.1f", x, y, DOT (dots, x, y),
            8 + 8 * place);
    }
  }
}

GST_START_TEST (each_dot_is_filtered_at_its_true_place)
{
  GstVideoInfo info = video_info (GST_VIDEO_FORMAT_GRAY8, 1280, 720);
  const gdouble across[] = { 1280 / 521.0, 0 }, down[] = { 0, 720 / 218.0 };
  g_autofree gchar *plain = stretched (__i__, "");
  g_autofree gchar *moved = stretched (__i__, "x-offset=0.4 y-offset=-1.6");

  for (gint i = 0; i < 4; i++) {
    g_autoptr (Dots) dots = convert (
        i < 2 ? plain : moved, &info, paint_ramp, i % 2 == 0 ? across : down);

    assert_ramp (dots, i % 2 == 0, i < 2 ? 0 : i == 2 ? 0.4 : -1.6);
  }
}
GST_END_TEST

static gdouble
paint_chroma_ramp (gint component, gdouble x, gdouble y, gconstpointer data)
{
  return component == 1 ? 96 + 2 * (x + y) : 128;
}

GST_START_TEST (chroma_is_read_at_its_site)
{
  const GstVideoChromaSite sites[] = { GST_VIDEO_CHROMA_SITE_JPEG,
    GST_VIDEO_CHROMA_SITE_MPEG2, GST_VIDEO_CHROMA_SITE_COSITED };
  GstVideoInfo info = video_info (GST_VIDEO_FORMAT_NV12, 20, 20);

  info.chroma_site = sites[__i__];
  gst_video_colorimetry_from_string (&info.colorimetry, "1:4:7:1");
  g_autoptr (Dots) dots =
      convert ("fit=stretch", &info, paint_chroma_ramp, NULL);

  /* Half a pixel's error would be 1.8 levels of blue. A blend of rows is
   * rounded to a whole code, which the mean over many rows evens out. */
  gdouble error = 0;
  for (gint y = 60; y < 160; y += 2) {
    for (gint x = 150; x < 360; x += 3)
      error += DOT (dots, x, y) - 128 -
          1.772 *
              (2 * (DELTA_CENTRE (x, y) * 20 / 521 + (y + 0.5) * 20 / 218) -
                  32);
  }
  error /= 50 * 70;
  fail_unless (fabs (error) < 0.25, "blue is off by %.2f", error);
}
GST_END_TEST

static gdouble
paint_corner (gint component, gdouble x, gdouble y, gconstpointer data)
{
  return x > 600 && y > 440 ? 255 : 0;
}

GST_START_TEST (nothing_wraps_round_to_the_other_side)
{
  GstVideoInfo info = video_info (GST_VIDEO_FORMAT_GRAY8, 640, 480);
  g_autofree gchar *properties = stretched (__i__, "");
  g_autoptr (Dots) dots = convert (properties, &info, paint_corner, NULL);

  for (gint y = 0; y < 218; y++) {
    for (gint x = 0; x < (y < 190 ? 521 : 470); x++) {
      if (DOT (dots, x, y) != 0)
        ck_abort_msg ("dot %d, %d is lit", x, y);
    }
  }
  fail_unless_equals_int (DOT (dots, 520, 217), 255);
}
GST_END_TEST

/* `data` is the cycles in a pixel, across and down. */
static gdouble
paint_wave (gint component, gdouble x, gdouble y, gconstpointer data)
{
  const gdouble *cycles = data;

  return 128 + 100 * sin (2 * G_PI * (x * cycles[0] + y * cycles[1]));
}

/* The same in light, about the light of 128, for a quality that filters that.
 */
static gdouble
paint_light_wave (gint component, gdouble x, gdouble y, gconstpointer data)
{
  return 128 * pow ((paint_wave (component, x, y, data) - 28) / 100, 1 / 2.2);
}

static gint
swing (const Dots *dots)
{
  gint largest = 0;

  for (gint y = 12; y < dots->height - 12; y++) {
    for (gint x = 12; x < dots->width - 12; x++)
      largest = MAX (largest, ABS (DOT (dots, x, y) - 128));
  }
  return largest;
}

/* Waves near a multiple of the dots' own pitch would alias to broad bands of
 * the full 100 levels. */
GST_START_TEST (detail_too_fine_for_the_dots_turns_grey_at_any_ratio)
{
  const gdouble ratios[] = { 2.5, 4.4, 9.9, 15, 31 };
  g_autofree gchar *properties = stretched (__i__, "");
  g_autoptr (GstHarness) harness = open_converter (properties, NULL);

  for (gsize i = 0; i < 4 * G_N_ELEMENTS (ratios); i++) {
    gboolean down = i % 2 == 1;
    gint side = (gint) (ratios[i / 4] * (down ? 218 : 521));
    gdouble per_dot = 0.02 + (i % 4 < 2 ? 1 : floor (ratios[i / 4] / 2));
    gdouble cycles[2] = { 0 };
    GstVideoInfo info =
        video_info (GST_VIDEO_FORMAT_GRAY8, down ? 2 : side, down ? side : 2);

    cycles[down] = per_dot * (down ? 218 : 521) / side;
    gst_harness_set_src_caps (harness, gst_video_info_to_caps (&info));
    g_autoptr (Dots) dots = push_frame (harness,
        paint_frame (
            &info, __i__ == 2 ? paint_light_wave : paint_wave, cycles));
    fail_unless (swing (dots) <= (__i__ == 0 ? 12 : 8),
        "%d levels at ratio %.1f, case %d", swing (dots), ratios[i / 4],
        (gint) i % 4);
  }
}
GST_END_TEST

GST_START_TEST (sharpness_raises_and_lowers_fine_detail)
{
  GstVideoInfo info = video_info (GST_VIDEO_FORMAT_GRAY8, 640, 480);
  const gdouble waves[][2] = { { 0.13, 0 }, { 0, 0.11 } };

  for (gint i = 0; i < 2; i++) {
    g_autoptr (Dots) soft =
        convert ("sharpness=-1", &info, paint_wave, waves[i]);
    g_autoptr (Dots) plain = convert ("", &info, paint_wave, waves[i]);
    g_autoptr (Dots) hard =
        convert ("sharpness=1", &info, paint_wave, waves[i]);

    fail_unless (swing (soft) < swing (plain) - 10);
    fail_unless (swing (hard) > swing (plain) + 10);
  }
}
GST_END_TEST

GST_START_TEST (threads_and_kernels_all_give_the_same_bytes)
{
  const gchar *const turns[] = { "", "video-direction=90l zoom=0.8",
    "panel=lcx026blt channel=red" };
  const gchar *const kernels[] = { "c", "orc", "" };
  GstVideoInfo info = video_info (GST_VIDEO_FORMAT_NV12, 701, 503);
  g_autofree gchar *properties = stretched (2 - __i__, turns[__i__]);
  g_autoptr (GstBuffer) frame = paint_frame (&info, paint_noise, NULL);
  g_autoptr (Dots) model = NULL;

  for (gint i = 0; i < 3; i++) {
    g_setenv ("SONYLCD_KERNELS", kernels[i], TRUE);
    g_autoptr (GstHarness) harness = open_converter (properties, &info);
    g_object_set (harness->element, "n-threads", 1 + i * i, NULL);
    g_autoptr (Dots) dots = push_frame (harness, gst_buffer_ref (frame));

    if (model == NULL)
      model = g_steal_pointer (&dots);
    else
      fail_unless_equals_int (largest_difference (model, dots), 0);
  }
}
GST_END_TEST

static Suite *
pixels_suite (void)
{
  Suite *suite = suite_create ("convert-pixels");
  TCase *all = tcase_create ("all");

  suite_add_tcase (suite, all);
  tcase_add_loop_test (
      all, flat_colour_is_exact_to_the_edges_at_any_size, 0, 3);
  tcase_add_test (all, every_format_gives_the_same_flat_colour);
  tcase_add_test (all, matrix_and_range_come_from_the_caps);
  tcase_add_loop_test (all, each_dot_is_filtered_at_its_true_place, 0, 3);
  tcase_add_loop_test (all, chroma_is_read_at_its_site, 0, 3);
  tcase_add_loop_test (all, nothing_wraps_round_to_the_other_side, 0, 3);
  tcase_add_loop_test (
      all, detail_too_fine_for_the_dots_turns_grey_at_any_ratio, 0, 3);
  tcase_add_test (all, sharpness_raises_and_lowers_fine_detail);
  tcase_add_loop_test (all, threads_and_kernels_all_give_the_same_bytes, 0, 3);
  return suite;
}

GST_CHECK_MAIN (pixels)
