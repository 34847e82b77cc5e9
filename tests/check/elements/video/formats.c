/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* One picture gives the same dots in every format, matrix, range and site. */
#include "frames.h"

#include <math.h>

/* A small picture on few dots keeps hundreds of cases quick. */
#define DOT_FOR_DOT "fit=native"

/* The plainest format with the same samples. */
static GstVideoFormat
plain_twin (const GstVideoFormatInfo *format)
{
  if (GST_VIDEO_FORMAT_INFO_IS_GRAY (format))
    return GST_VIDEO_FORMAT_GRAY8;
  if (GST_VIDEO_FORMAT_INFO_IS_RGB (format))
    return GST_VIDEO_FORMAT_RGB;
  if (format->w_sub[1] == 2)
    return format->h_sub[1] > 0 ? GST_VIDEO_FORMAT_YUV9 : GST_VIDEO_FORMAT_Y41B;
  if (format->w_sub[1] == 1)
    return format->h_sub[1] > 0 ? GST_VIDEO_FORMAT_I420 : GST_VIDEO_FORMAT_Y42B;
  return GST_VIDEO_FORMAT_Y444;
}

/* Noise in the levels that the format `data` can hold. */
static gdouble
paint_levels (gint component, gdouble x, gdouble y, gconstpointer data)
{
  const GstVideoFormatInfo *format = data;
  gint value = (gint) paint_noise (component, x, y, NULL);
  guint depth = format->depth[component];

  if (GST_VIDEO_FORMAT_INFO_HAS_PALETTE (format))
    return value % 6 * 51;
  if (depth == 0 || depth >= 8)
    return value;
  value &= 0xff00 >> depth;
  return value | value >> depth;
}

static Dots *
show (GstHarness *harness, GstVideoFormat format, gint width, gint height,
    const GstVideoFormatInfo *levels)
{
  GstVideoInfo info = video_info (format, width, height);

  set_info (harness, &info);
  return push_frame (harness, pack_frame (&info, paint_levels, levels));
}

GST_START_TEST (the_template_has_every_format_of_videoconvert)
{
  g_autoptr (GstElement) ours = gst_element_factory_make ("deltaconvert", NULL);
  g_autoptr (GstElement) theirs =
      gst_element_factory_make ("videoconvert", NULL);
  g_autoptr (GstCaps) taken = gst_pad_query_caps (ours->sinkpads->data, NULL);
  g_autoptr (GstCaps) all =
      gst_pad_get_pad_template_caps (theirs->sinkpads->data);
  g_autoptr (GstCaps) in_memory = gst_caps_copy_nth (all, 0);

  fail_unless (gst_caps_is_subset (in_memory, taken));
}
GST_END_TEST

/* The size spans several of the largest tiles, and ends within one. */
GST_START_TEST (every_format_gives_the_dots_of_its_plain_twin)
{
  g_autoptr (GstHarness) harness = open_converter ("n-threads=2", NULL);
  g_autoptr (Dots) expected = NULL;
  GstVideoFormat expected_of = GST_VIDEO_FORMAT_UNKNOWN;
  guint n;
  const GstVideoFormat *formats = gst_video_formats_raw (&n);

  for (guint i = 0; i < n; i++) {
    const GstVideoFormatInfo *format = gst_video_format_get_info (formats[i]);
    gboolean tiled = GST_VIDEO_FORMAT_INFO_IS_TILED (format);
    gboolean usual = !tiled && format->depth[0] >= 8 &&
        !GST_VIDEO_FORMAT_INFO_HAS_PALETTE (format);
    gint width = tiled ? 262 : 46, height = tiled ? 266 : 14;

    /* GStreamer 1.28 does not unpack what it packed in a last, partial tile. */
    if (g_str_has_prefix (format->name, "MT2110"))
      width = GST_ROUND_UP_16 (width);
    if (!usual || plain_twin (format) != expected_of) {
      g_free (expected);
      expected = show (harness, plain_twin (format), width, height, format);
      expected_of = usual ? plain_twin (format) : GST_VIDEO_FORMAT_UNKNOWN;
    }
    g_autoptr (Dots) dots = show (harness, formats[i], width, height, format);

    fail_unless (largest_difference (expected, dots) <= 1, "%s is off by %d",
        format->name, largest_difference (expected, dots));
  }
}
GST_END_TEST

/* Under the address sanitizer, this also shows that no row is read too far. */
GST_START_TEST (every_format_works_from_one_pixel_up)
{
  static const gint sizes[][2] = { { 1, 1 }, { 2, 3 }, { 3, 2 }, { 19, 5 } };
  const gint grey[] = { 255, 128, 128 }, white[] = { 255, 255, 255 };
  g_autoptr (GstHarness) harness = open_converter (DOT_FOR_DOT, NULL);
  guint n;
  const GstVideoFormat *formats = gst_video_formats_raw (&n);

  for (guint i = 0; i < n * G_N_ELEMENTS (sizes); i++) {
    const gint *size = sizes[i / n];
    GstVideoInfo info = video_info (formats[i % n], size[0], size[1]);
    gint right = (521 - size[0]) / 2 + size[0] - 1;
    gint bottom = (218 - size[1]) / 2 + size[1] - 1;

    set_info (harness, &info);
    fail_unless_equals_int (GST_FLOW_OK,
        gst_harness_push (harness,
            pack_frame (&info, paint_flat,
                GST_VIDEO_INFO_IS_RGB (&info) ? white : grey)));
    fail_unless (gst_harness_buffers_in_queue (harness) == 1,
        "%s at %d x %d was dropped", info.finfo->name, size[0], size[1]);
    g_autoptr (Dots) dots = pull_dots (harness, NULL);
    fail_unless (
        DOT (dots, right, bottom) == 255 && DOT (dots, right + 1, bottom) == 0,
        "%s at %d x %d gives %d", info.finfo->name, size[0], size[1],
        DOT (dots, right, bottom));
  }
}
GST_END_TEST

/* Rec. 709's ten-bit codes, as a decoder gives them. */
GST_START_TEST (ten_bit_black_and_white_are_exact)
{
  const guint16 words[] = { GUINT16_TO_LE (64), GUINT16_TO_LE (940),
    GUINT16_TO_LE (512), GUINT16_TO_LE (512), GUINT16_TO_LE (512),
    GUINT16_TO_LE (512) };
  GstVideoInfo info = video_info (GST_VIDEO_FORMAT_Y444_10LE, 2, 1);
  g_autoptr (GstHarness) harness = open_converter (DOT_FOR_DOT, &info);
  g_autoptr (Dots) dots =
      push_frame (harness, gst_buffer_new_memdup (words, sizeof words));

  assert_area (dots, 0, 260, 108, 1, 1);
  fail_unless_equals_int (DOT (dots, 260, 108), 255);
}
GST_END_TEST

static Dots *
show_bt2020 (GstVideoFormat format, gconstpointer samples, gsize size)
{
  GstVideoInfo info = video_info (format, 4, 1);

  gst_video_colorimetry_from_string (&info.colorimetry, "bt2020");
  g_autoptr (GstHarness) harness = open_converter (DOT_FOR_DOT, &info);

  return push_frame (harness, gst_buffer_new_memdup (samples, size));
}

/* Each code is a quarter of a byte's step below, or a half above. */
GST_START_TEST (ten_bit_bt2020_is_rounded)
{
  const guint8 bytes[] = { 120, 120, 120, 235, 110, 110, 110, 128, 150, 150,
    150, 128 };
  guint16 words[sizeof bytes];

  for (gsize i = 0; i < sizeof bytes; i++)
    words[i] = GUINT16_TO_LE (4 * bytes[i] + (i % 4 == 3 ? 2 : -1));
  g_autoptr (Dots) expected =
      show_bt2020 (GST_VIDEO_FORMAT_Y444, bytes, sizeof bytes);
  g_autoptr (Dots) dots =
      show_bt2020 (GST_VIDEO_FORMAT_Y444_10LE, words, sizeof words);

  fail_unless_equals_int (largest_difference (expected, dots), 0);
}
GST_END_TEST

typedef struct
{
  const gchar *colorimetry;
  gdouble kr, kb;
  gboolean full;
} Coding;

static gdouble
paint_scene (gint component, gdouble x, gdouble y, gconstpointer data)
{
  return 128 + 90 * sin (x / 19 + 2 * component) * cos (y / 17 + component);
}

static gdouble
paint_coded (gint component, gdouble x, gdouble y, gconstpointer data)
{
  const Coding *coding = data;
  gdouble r = paint_scene (0, x, y, NULL), b = paint_scene (2, x, y, NULL);
  gdouble luma = coding->kr * r + coding->kb * b +
      (1 - coding->kr - coding->kb) * paint_scene (1, x, y, NULL);

  if (component == 0)
    return coding->full ? luma : 16 + luma * 219 / 255;
  return 128 +
      (coding->full ? 0.5 : 112 / 255.0) *
      (component == 1 ? (b - luma) / (1 - coding->kb)
                      : (r - luma) / (1 - coding->kr));
}

/* Away from the edges, where a site's own samples end. */
static gdouble
rms_difference (const Dots *a, const Dots *b)
{
  gdouble sum = 0;

  for (gint y = 12; y < a->height - 12; y++) {
    for (gint x = 24; x < a->width - 24; x++)
      sum += pow (DOT (a, x, y) - DOT (b, x, y), 2);
  }
  return sqrt (sum / ((a->height - 24) * (a->width - 48)));
}

/* Rounding Y, U and V to bytes, and then the dots, leaves about one level.
 * A wrong site gives two. */
GST_START_TEST (matrix_range_and_site_do_not_change_the_picture)
{
  static const Coding codings[] = {
    { "colorimetry=bt601", 0.299, 0.114, FALSE },
    { "colorimetry=bt709", 0.2126, 0.0722, FALSE },
    { "colorimetry=2:6:5:1", 0.2627, 0.0593, FALSE },
    { "colorimetry=smpte240m", 0.212, 0.087, FALSE },
    { "colorimetry=1:4:7:1", 0.299, 0.114, TRUE },
    { "colorimetry=1:3:5:1", 0.2126, 0.0722, TRUE },
    /* These get the default for their size. */
    { "views=1", 0.299, 0.114, FALSE },
    { "colorimetry=sRGB", 0.299, 0.114, FALSE },
    { "colorimetry=0:0:0:0", 0.299, 0.114, FALSE },
    { "colorimetry=9:99:0:0", 0.299, 0.114, FALSE },
    { "colorimetry=vivid", 0.299, 0.114, FALSE },
  };
  static const gchar *const sites[] = { "cosited", "jpeg", "mpeg2" };
  GstVideoInfo info = video_info (GST_VIDEO_FORMAT_RGB, 96, 72);
  g_autoptr (Dots) expected = convert ("", &info, paint_scene, NULL);
  g_autoptr (GstHarness) harness = open_converter ("", NULL);

  info = video_info (GST_VIDEO_FORMAT_I420, 96, 72);
  for (gsize i = 0; i < G_N_ELEMENTS (codings); i++) {
    g_autofree gchar *caps = g_strdup_printf (
        "video/x-raw,format=I420,width=96,height=72,chroma-site=%s,%s",
        sites[i % 3], codings[i].colorimetry);

    info.chroma_site = gst_video_chroma_site_from_string (sites[i % 3]);
    gst_harness_set_src_caps_str (harness, caps);
    g_autoptr (Dots) dots =
        push_frame (harness, paint_frame (&info, paint_coded, &codings[i]));
    gdouble difference = rms_difference (expected, dots);

    fail_unless (difference < 1.3, "%s is off by %.2f", caps, difference);
  }
}
GST_END_TEST

GST_START_TEST (caps_that_cannot_be_shown_are_refused_in_negotiation)
{
  static const gchar *const refused[] = { "video/x-bayer,format=bggr",
    "image/jpeg", "video/x-raw,format=ENCODED",
    "video/x-raw(memory:GLMemory),format=RGBA",
    "video/x-raw,format=I420,interlace-mode=fields",
    "video/x-raw,format=I420,interlace-mode=alternate",
    "video/x-raw(format:Interlaced),format=I420,interlace-mode=progressive" };
  g_autoptr (GstHarness) harness = open_converter ("", NULL);

  for (gsize i = 0; i < G_N_ELEMENTS (refused); i++) {
    g_autofree gchar *text =
        g_strconcat (refused[i], ",width=8,height=8,framerate=30/1", NULL);
    g_autoptr (GstCaps) caps = gst_caps_from_string (text);

    fail_if (
        gst_pad_peer_query_accept_caps (harness->srcpad, caps), "%s", text);
  }
}
GST_END_TEST

static Suite *
formats_suite (void)
{
  Suite *suite = suite_create ("video-formats");
  TCase *all = tcase_create ("all");

  suite_add_tcase (suite, all);
  tcase_add_test (all, the_template_has_every_format_of_videoconvert);
  tcase_add_test (all, every_format_gives_the_dots_of_its_plain_twin);
  tcase_add_test (all, every_format_works_from_one_pixel_up);
  tcase_add_test (all, ten_bit_black_and_white_are_exact);
  tcase_add_test (all, ten_bit_bt2020_is_rounded);
  tcase_add_test (all, matrix_range_and_site_do_not_change_the_picture);
  tcase_add_test (all, caps_that_cannot_be_shown_are_refused_in_negotiation);
  return suite;
}

GST_CHECK_MAIN (formats)
