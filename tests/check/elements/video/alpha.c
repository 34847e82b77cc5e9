/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* ignore-alpha=false blends over black, before the picture is filtered. */
#include "frames.h"

#define BLENDS "ignore-alpha=false "
#define WIDTH 26
#define HEIGHT 14

/* Thirds fit even two bits of alpha. They change only from one sample of chroma
 * to the next, in either field. */
static gdouble
opacity (gdouble x, gdouble y)
{
  gint thirds = ((gint) x / 2 + (gint) y % 2 + (gint) y / 4) % 4;

  return thirds / 3.0;
}

typedef struct
{
  const GstVideoInfo *info;
  gboolean blended;
} Scene;

static gdouble
paint_scene (gint component, gdouble x, gdouble y, gconstpointer data)
{
  const Scene *scene = data;
  gint rows = GST_VIDEO_INFO_IS_INTERLACED (scene->info) ? ~2 : ~1;
  gdouble alpha = opacity (x, (gint) y & rows);
  gint value =
      (gint) paint_noise (component, (gint) x & ~1, (gint) y & rows, NULL);
  gint black = !GST_VIDEO_INFO_IS_YUV (scene->info) ? 0
      : component == 0                              ? 16
                                                    : 128;

  if (component == GST_VIDEO_COMP_A)
    return scene->blended ? 65535 : 65535 * alpha + 0.5;
  return 257 *
      (scene->blended ? (gint) (black + alpha * (value - black) + 0.5) : value);
}

static Dots *
show (GstHarness *harness, const GstVideoInfo *info, gboolean blended)
{
  Scene scene = { info, blended };
  Dots *dots = push_frame (harness, pack_words (info, paint_scene, &scene));

  if (GST_VIDEO_INFO_IS_INTERLACED (info)) {
    g_free (dots);
    dots = pull_dots (harness, NULL);
  }
  return dots;
}

static void
assert_blends (const gchar *properties, const GstVideoInfo *info)
{
  g_autoptr (GstHarness) plain = open_converter (properties, info);
  g_autoptr (GstHarness) blender = open_converter (properties, info);

  g_object_set (blender->element, "ignore-alpha", FALSE, NULL);
  g_autoptr (Dots) expected = show (plain, info, TRUE);
  g_autoptr (Dots) dots = show (blender, info, FALSE);

  fail_unless (largest_difference (expected, dots) <= 1,
      "%s at %d x %d with \"%s\" is off by %d", info->finfo->name, info->width,
      info->height, properties, largest_difference (expected, dots));
}

/* Clear pixels hold noise, which would show if it reached the filter. */
GST_START_TEST (every_format_with_alpha_is_blended_before_it_is_filtered)
{
  guint n, n_tried = 0;
  const GstVideoFormat *formats = gst_video_formats_raw (&n);

  for (guint i = 0; i < n; i++) {
    GstVideoInfo info = video_info (formats[i], WIDTH - 1, HEIGHT - 1);

    if (!GST_VIDEO_INFO_HAS_ALPHA (&info) ||
        GST_VIDEO_FORMAT_INFO_HAS_PALETTE (info.finfo))
      continue;
    assert_blends ("n-threads=2", &info);
    n_tried++;
  }
  fail_unless (n_tried >= 30);
}
GST_END_TEST

GST_START_TEST (fields_and_directions_are_blended_alike)
{
  GstVideoInfo info = video_info (GST_VIDEO_FORMAT_A420, WIDTH, 16);

  info.interlace_mode = GST_VIDEO_INTERLACE_MODE_INTERLEAVED;
  for (gint direction = 0; direction < 8; direction++) {
    g_autofree gchar *properties =
        g_strdup_printf ("video-direction=%d", direction);

    assert_blends (properties, &info);
  }
}
GST_END_TEST

GST_START_TEST (a_palette_has_alpha_too)
{
  const guint32 palette[] = { 0x00ffffff, 0x80ffffff, 0xffffffff };
  GstVideoInfo info = video_info (GST_VIDEO_FORMAT_RGB8P, 3, 1);
  g_autoptr (GstHarness) harness = open_converter (BLENDS "fit=native", &info);
  GstBuffer *buffer = gst_buffer_new_allocate (NULL, info.size, NULL);

  gst_buffer_memset (buffer, 0, 0, info.size);
  gst_buffer_fill (buffer, 0, "\0\1\2", 3);
  gst_buffer_fill (buffer, info.offset[1], palette, sizeof palette);
  g_autoptr (Dots) dots = push_frame (harness, buffer);

  assert_area (dots, 0, 260, 108, 2, 1);
  fail_unless_equals_int (DOT (dots, 260, 108), 128);
  fail_unless_equals_int (DOT (dots, 261, 108), 255);
}
GST_END_TEST

GST_START_TEST (the_fourth_byte_of_bgrx_is_not_alpha)
{
  GstVideoInfo info = video_info (GST_VIDEO_FORMAT_BGRx, WIDTH, HEIGHT);
  g_autoptr (GstHarness) plain = open_converter ("", &info);
  g_autoptr (GstHarness) blender = open_converter (BLENDS, &info);
  g_autoptr (Dots) expected = show (plain, &info, FALSE);
  g_autoptr (Dots) dots = show (blender, &info, FALSE);

  fail_unless_equals_int (largest_difference (expected, dots), 0);
}
GST_END_TEST

GST_START_TEST (a_frozen_picture_follows_the_property)
{
  GstVideoInfo info = video_info (GST_VIDEO_FORMAT_RGBA, WIDTH, HEIGHT);
  g_autoptr (GstHarness) harness = open_converter ("", &info);
  g_autoptr (Dots) blended = show (harness, &info, TRUE);
  g_autoptr (Dots) opaque = show (harness, &info, FALSE);

  fail_unless (largest_difference (blended, opaque) > 200);
  for (gint ignores = 0; ignores < 2; ignores++) {
    g_object_set (
        harness->element, "freeze", TRUE, "ignore-alpha", ignores, NULL);
    g_autoptr (Dots) dots =
        push_frame (harness, pack_frame (&info, paint_noise, NULL));

    fail_unless (largest_difference (ignores ? opaque : blended, dots) <= 1);
  }
}
GST_END_TEST

static Suite *
alpha_suite (void)
{
  Suite *suite = suite_create ("video-alpha");
  TCase *all = tcase_create ("all");

  suite_add_tcase (suite, all);
  tcase_add_test (
      all, every_format_with_alpha_is_blended_before_it_is_filtered);
  tcase_add_test (all, fields_and_directions_are_blended_alike);
  tcase_add_test (all, a_palette_has_alpha_too);
  tcase_add_test (all, the_fourth_byte_of_bgrx_is_not_alpha);
  tcase_add_test (all, a_frozen_picture_follows_the_property);
  return suite;
}

GST_CHECK_MAIN (alpha)
