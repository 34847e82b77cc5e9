/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Conversion between primaries, on every path through deltaconvert.
 * accuracy.py holds the result to colour science. */
#include "../video/frames.h"

#include <math.h>
#include <sonylcd/colour/gamut.h>
#include <sonylcd/load/load.h>

#define MATCHED "panel=acx306bku gamut=match fit=stretch "

/* The ACX306BKU can show it. On that glass it takes other values: by Bradford's
 * transform from the datasheet's figures, worked apart from the library. */
static const gint sand[] = { 200, 150, 90 };
static const gint matched_sand[] = { 198, 161, 83 };

static void
assert_flat (const Dots *dots, const gint wanted[3], gint tolerance)
{
  for (gint y = dots->height / 2; y < dots->height / 2 + 70; y += 3) {
    for (gint x = dots->width / 2 - 70; x < dots->width / 2 + 70; x++) {
      if (ABS (DOT (dots, x, y) - wanted[DELTA_COLOUR (x, y)]) > tolerance)
        fail ("Dot %d, %d is %d, not %d", x, y, DOT (dots, x, y),
            wanted[DELTA_COLOUR (x, y)]);
    }
  }
}

static void
assert_pushed (GstHarness *harness, GstBuffer *frame, const gint wanted[3])
{
  g_autoptr (Dots) dots = push_frame (harness, frame);

  assert_flat (dots, wanted, 1);
}

static const gchar *const views[] = { "quality=fast", "quality=best",
  "quality=best n-threads=3 video-direction=90l", "fit=cover zoom=1.3",
  "fit=native", "n-threads=2", "video-direction=90r", "video-direction=180",
  "video-direction=horiz", "video-direction=vert", "video-direction=ul-lr",
  "video-direction=ur-ll" };

GST_START_TEST (every_view_is_matched)
{
  GstVideoInfo info = video_info (GST_VIDEO_FORMAT_BGRx, 160, 160);
  g_autofree gchar *properties = g_strconcat (MATCHED, views[__i__], NULL);
  g_autoptr (Dots) dots = convert (properties, &info, paint_flat, sand);

  assert_flat (dots, matched_sand, 1);
}
GST_END_TEST

static const struct
{
  GstVideoFormat format;
  gint width;
} formats[] = { { GST_VIDEO_FORMAT_YUY2, 64 }, { GST_VIDEO_FORMAT_I420, 64 },
  { GST_VIDEO_FORMAT_P010_10LE, 64 }, { GST_VIDEO_FORMAT_v210, 96 },
  /* This one needs fine weights. */
  { GST_VIDEO_FORMAT_NV12, 8000 } };

GST_START_TEST (yuv_is_matched_however_it_is_stored)
{
  static const gint sand_in_yuv[] = { 150, 97, 152 };
  GstVideoInfo info =
      video_info (formats[__i__].format, formats[__i__].width, 8);

  gst_video_colorimetry_from_string (&info.colorimetry, "bt709");
  g_autoptr (GstHarness) harness = open_converter (MATCHED, &info);
  g_autoptr (Dots) dots =
      push_frame (harness, pack_frame (&info, paint_flat, sand_in_yuv));

  /* The samples are rounded too. */
  assert_flat (dots, matched_sand, 2);
}
GST_END_TEST

GST_START_TEST (both_fields_are_matched)
{
  GstVideoInfo info = video_info (GST_VIDEO_FORMAT_RGB, 64, 48);

  info.interlace_mode = GST_VIDEO_INTERLACE_MODE_INTERLEAVED;
  g_autoptr (GstHarness) harness = open_converter (MATCHED, &info);

  for (gint field = 0; field < 6; field++) {
    if (field % 2 == 0)
      gst_harness_push (harness, paint_frame (&info, paint_flat, sand));
    g_autoptr (Dots) dots = pull_dots (harness, NULL);

    assert_flat (dots, matched_sand, 1);
  }
}
GST_END_TEST

/* The picture is live, is frozen, or lies under an overlay that stays. */
GST_START_TEST (it_changes_while_playing)
{
  static const gint black[] = { 0, 0, 0 };
  GstVideoInfo info = video_info (GST_VIDEO_FORMAT_RGB, 64, 48);
  g_autoptr (GstHarness) harness = open_converter (MATCHED, &info);
  g_autoptr (GstBuffer) frame =
      paint_frame (&info, paint_flat, __i__ == 2 ? black : sand);

  if (__i__ == 2)
    attach_box (frame, 0xffc8965a, (GstVideoRectangle){ 0, 0, 64, 48 });
  assert_pushed (harness, gst_buffer_ref (frame), matched_sand);
  g_object_set (
      harness->element, "gamut", SLCD_GAMUT_NATIVE, "freeze", __i__ == 1, NULL);
  assert_pushed (harness, gst_buffer_ref (frame), sand);
  g_object_set (harness->element, "gamut", SLCD_GAMUT_MATCH, NULL);
  assert_pushed (harness, gst_buffer_ref (frame), matched_sand);
}
GST_END_TEST

/* `data` is the info. */
static gdouble
paint_grey_noise (gint component, gdouble x, gdouble y, gconstpointer data)
{
  const GstVideoInfo *info = data;

  return GST_VIDEO_INFO_IS_YUV (info) && component > 0
      ? 128
      : paint_noise (0, x, y, NULL);
}

GST_START_TEST (a_grey_picture_is_unchanged)
{
  static const gchar *const qualities[] = { "fast", "balanced", "best" };
  GstVideoInfo info = video_info (
      __i__ % 2 ? GST_VIDEO_FORMAT_YUY2 : GST_VIDEO_FORMAT_RGB, 320, 100);
  g_autofree gchar *matched =
      g_strconcat (MATCHED "quality=", qualities[__i__ / 2], NULL);
  g_autofree gchar *native = g_strconcat (matched, " gamut=native", NULL);
  g_autoptr (Dots) with = convert (matched, &info, paint_grey_noise, &info);
  g_autoptr (Dots) without = convert (native, &info, paint_grey_noise, &info);

  fail_unless_equals_int (largest_difference (with, without), 0);
}
GST_END_TEST

static Dots *
convert_noise_as (const gchar *properties, const gchar *colorimetry)
{
  GstVideoInfo info = video_info (GST_VIDEO_FORMAT_YUY2, 320, 100);
  g_autoptr (GstHarness) harness = open_converter (properties, NULL);
  GstCaps *caps = gst_video_info_to_caps (&info);

  if (colorimetry != NULL)
    gst_caps_set_simple (caps, "colorimetry", G_TYPE_STRING, colorimetry, NULL);
  else
    gst_structure_remove_field (
        gst_caps_get_structure (caps, 0), "colorimetry");
  gst_harness_set_src_caps (harness, caps);
  return push_frame (harness, paint_frame (&info, paint_noise, NULL));
}

GST_START_TEST (only_wide_primaries_are_converted_by_default)
{
  g_autoptr (Dots) plain = convert_noise_as ("", "2:4:5:1");

  for (gint primaries = 0; primaries <= GST_VIDEO_COLOR_PRIMARIES_EBU3213;
       primaries++) {
    g_autofree gchar *colorimetry = g_strdup_printf ("2:4:5:%d", primaries);
    g_autoptr (Dots) dots = convert_noise_as ("", colorimetry);

    fail_unless_equals_int (largest_difference (dots, plain) > 0,
        primaries == GST_VIDEO_COLOR_PRIMARIES_BT2020 ||
            primaries == GST_VIDEO_COLOR_PRIMARIES_SMPTERP431 ||
            primaries == GST_VIDEO_COLOR_PRIMARIES_SMPTEEG432);
  }
}
GST_END_TEST

GST_START_TEST (caps_with_no_colorimetry_have_bt709_primaries)
{
  g_autoptr (Dots) bare = convert_noise_as (MATCHED, NULL);
  g_autoptr (Dots) bt709 = convert_noise_as (MATCHED, "2:4:5:1");
  g_autoptr (Dots) bt601 = convert_noise_as (MATCHED, "bt601");

  fail_unless_equals_int (largest_difference (bare, bt709), 0);
  fail_unless (largest_difference (bare, bt601) > 0);
}
GST_END_TEST

GST_START_TEST (a_wide_source_has_the_luma_of_its_converted_colour)
{
  /* (60, 150, 70) in BT.709, whose luma is 125. Its own would be 131. */
  static const gint green[] = { 101, 145, 81 }, luma[] = { 125, 125, 125 };
  GstVideoInfo info = video_info (GST_VIDEO_FORMAT_RGB, 64, 48);

  info.colorimetry.primaries = GST_VIDEO_COLOR_PRIMARIES_BT2020;
  g_autoptr (Dots) dots = convert ("panel=lcx026blt", &info, paint_flat, green);

  assert_flat (dots, luma, 1);
}
GST_END_TEST

GST_START_TEST (a_panel_with_no_primaries_plays_on_after_one_warning)
{
  static const gint red[] = { 200, 200, 200 };
  GstVideoInfo info = video_info (GST_VIDEO_FORMAT_RGB, 64, 48);
  g_autoptr (GstHarness) harness =
      open_converter ("panel=lcx026blt gamut=match", &info);

  /* Luma needs none. */
  g_free (push_frame (harness, paint_frame (&info, paint_flat, sand)));
  fail_unless (pop_message (harness->element, GST_MESSAGE_WARNING) == NULL);
  g_object_set (harness->element, "channel", SLCD_CHANNEL_RED, NULL);
  for (gint i = 0; i < 2; i++)
    assert_pushed (harness, paint_frame (&info, paint_flat, sand), red);
  assert_message (harness->element, GST_MESSAGE_WARNING,
      "lcx026blt has no primaries", "sonylcd fit");
  fail_unless (pop_message (harness->element, GST_MESSAGE_WARNING) == NULL);
}
GST_END_TEST

static gdouble
paint_triads (gint component, gdouble x, gdouble y, gconstpointer data)
{
  return paint_noise (component, floor (x / 3), y, NULL);
}

/* HDR video goes by the reference, so the two must agree. */
GST_START_TEST (the_kernel_follows_the_reference_map)
{
  static const GstVideoColorPrimaries sources[] = {
    GST_VIDEO_COLOR_PRIMARIES_BT709, GST_VIDEO_COLOR_PRIMARIES_BT2020
  };
  GstVideoInfo info = video_info (GST_VIDEO_FORMAT_RGB, 490, 240);
  g_autoptr (SlcdPanel) panel = slcd_panel_load ("acx306bku", NULL);
  SlcdPrimaries from = slcd_primaries_of_video (sources[__i__]);
  SlcdPrimaries to = slcd_primaries_of_panel (panel);
  SlcdMatrix matrix = slcd_primaries_convert (&from, &to);
  gdouble worst = 0;

  info.colorimetry.primaries = sources[__i__];
  g_autoptr (Dots) dots =
      convert (MATCHED "fit=native", &info, paint_triads, NULL);

  for (gint y = 0; y < dots->height; y += 3) {
    for (gint x = 0; x < dots->width; x++) {
      gdouble light[3];

      for (gint i = 0; i < 3; i++)
        light[i] = pow (
            floor (paint_triads (i, x + 0.5, y + 0.5, NULL) + 0.5) / 255, 2.2);
      slcd_gamut_map (&matrix, light, light);
      worst = fmax (worst,
          fabs (light[DELTA_COLOUR (x, y)] -
              pow (DOT (dots, x, y) / 255.0, 2.2)));
    }
  }
  fail_unless (worst < 0.025, "A dot is off by %g of white", worst);
}
GST_END_TEST

static Suite *
match_suite (void)
{
  Suite *suite = suite_create ("match");
  TCase *tests = tcase_create ("general");

  suite_add_tcase (suite, tests);
  tcase_add_loop_test (tests, every_view_is_matched, 0, G_N_ELEMENTS (views));
  tcase_add_loop_test (
      tests, yuv_is_matched_however_it_is_stored, 0, G_N_ELEMENTS (formats));
  tcase_add_test (tests, both_fields_are_matched);
  tcase_add_loop_test (tests, it_changes_while_playing, 0, 3);
  tcase_add_loop_test (tests, a_grey_picture_is_unchanged, 0, 6);
  tcase_add_test (tests, only_wide_primaries_are_converted_by_default);
  tcase_add_test (tests, caps_with_no_colorimetry_have_bt709_primaries);
  tcase_add_test (tests, a_wide_source_has_the_luma_of_its_converted_colour);
  tcase_add_test (tests, a_panel_with_no_primaries_plays_on_after_one_warning);
  tcase_add_loop_test (tests, the_kernel_follows_the_reference_map, 0, 2);
  return suite;
}

GST_CHECK_MAIN (match)
