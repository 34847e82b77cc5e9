/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* PQ and HLG. The expected values come from BT.2100, BT.2390 and BT.2408. */
#include "frames.h"

#include <common/capture.h>
#include <math.h>
#include <sonylcd/colour/gamut.h>
#include <sonylcd/load/load.h>

#define PQ "bt2100-pq"
#define HLG "bt2100-hlg"
#define PQ_FULL "1:6:14:7"
#define HLG_FULL "1:6:15:7"
#define WHITE_NITS 203
#define MASTERED_AT(units) \
  ",mastering-display-info=(string)34000:16000:13250:34500:7500:3000:15635:" \
  "16450:" units ":50"
#define MAX_CLL(nits) ",content-light-level=(string)" nits ":0"

#define PATCH 6

/* Red, green and blue in BT.2020, in cd/m2. */
typedef struct
{
  gdouble nits[3];
} Light;

typedef struct
{
  gint rgb[3];
} Shown;

static Light
grey (gdouble nits)
{
  return (Light){ { nits, nits, nits } };
}

/* BT.2087's matrix. */
static Light
from_sdr (const gint rgb[3], gdouble white_nits)
{
  static const gdouble matrix[3][3] = { { 0.6274, 0.3293, 0.0433 },
    { 0.0691, 0.9195, 0.0114 }, { 0.0164, 0.0880, 0.8956 } };
  Light light = { 0 };

  for (gint i = 0; i < 9; i++)
    light.nits[i / 3] +=
        white_nits * matrix[i / 3][i % 3] * pow (rgb[i % 3] / 255.0, 2.2);
  return light;
}

static gdouble
luminance (const gdouble rgb[3])
{
  return 0.2627 * rgb[0] + 0.6780 * rgb[1] + 0.0593 * rgb[2];
}

static gdouble
pq_signal (gdouble nits)
{
  gdouble y = pow (nits / 10000, 0.1593017578125);

  return pow ((0.8359375 + 18.8515625 * y) / (1 + 18.6875 * y), 78.84375);
}

static gdouble
pq_nits (gdouble signal)
{
  gdouble root = pow (signal, 1 / 78.84375);

  return 10000 *
      pow (MAX (root - 0.8359375, 0) / (18.8515625 - 18.6875 * root),
          1 / 0.1593017578125);
}

static gdouble
hlg_signal (const Light *light, gint c)
{
  gdouble scene = light->nits[c] / 1000 *
      pow (MAX (luminance (light->nits) / 1000, 1e-12), -0.2 / 1.2);

  return scene <= 1 / 12.0
      ? sqrt (3 * scene)
      : 0.17883277 * log (12 * scene - 0.28466892) + 0.55991073;
}

/* The value that the EETF gives a grey, on a display of reference white. */
static gdouble
mapped (gdouble nits, gdouble peak_nits)
{
  gdouble peak = pq_signal (peak_nits), e = MIN (pq_signal (nits) / peak, 1);
  gdouble most = pq_signal (WHITE_NITS) / peak, knee = 1.5 * most - 0.5;
  gdouble t = (e - knee) / (1 - knee);

  if (e > knee)
    e = (2 * t * t * t - 3 * t * t + 1) * knee +
        (t * t * t - 2 * t * t + t) * (1 - knee) +
        (-2 * t * t * t + 3 * t * t) * most;
  return 255 * pow (pq_nits (e * peak) / WHITE_NITS, 1 / 2.2);
}

static GstVideoInfo
hdr_info (
    GstVideoFormat format, gint width, gint height, const gchar *colorimetry)
{
  GstVideoInfo info = video_info (format, width, height);

  fail_unless (
      gst_video_colorimetry_from_string (&info.colorimetry, colorimetry));
  return info;
}

/* BT.2100's code for one component of a light, at the top of a word. */
static gdouble
encode (const GstVideoInfo *info, const Light *light, gint component)
{
  gboolean is_hlg =
      info->colorimetry.transfer == GST_VIDEO_TRANSFER_ARIB_STD_B67;
  gint depth = GST_VIDEO_INFO_COMP_DEPTH (info, 0);
  gdouble rgb[3], unit = 1 << (depth - 8);

  if (component == GST_VIDEO_COMP_A)
    return 65535;
  for (gint c = 0; c < 3; c++)
    rgb[c] = is_hlg ? hlg_signal (light, c) : pq_signal (light->nits[c]);
  gdouble y = luminance (rgb);
  gdouble ycbcr[] = { y, (rgb[2] - y) / 1.8814, (rgb[0] - y) / 1.4746 };
  gboolean is_chroma = GST_VIDEO_INFO_IS_YUV (info) && component > 0;
  gdouble signal = (GST_VIDEO_INFO_IS_RGB (info) ? rgb : ycbcr)[component];
  gdouble code = info->colorimetry.range == GST_VIDEO_COLOR_RANGE_0_255
      ? (256 * unit - 1) * signal + (is_chroma ? 128 * unit : 0)
      : unit * (is_chroma ? 224 * signal + 128 : 219 * signal + 16);

  return round (code) * 256 / unit;
}

typedef struct
{
  const GstVideoInfo *info;
  const Light *lights;
} Patches;

static gdouble
paint_patches (gint component, gdouble x, gdouble y, gconstpointer data)
{
  const Patches *patches = data;

  return encode (patches->info, &patches->lights[(gint) x / PATCH], component);
}

static void
set_caps (GstHarness *harness, const GstVideoInfo *info, const gchar *metadata)
{
  g_autofree gchar *colorimetry =
      gst_video_colorimetry_to_string (&info->colorimetry);
  g_autofree gchar *caps = g_strdup_printf (
      "video/x-raw,format=%s,width=%d,height=%d,framerate=30/1,"
      "interlace-mode=%s,colorimetry=(string)%s%s",
      info->finfo->name, info->width, info->height,
      gst_video_interlace_mode_to_string (info->interlace_mode), colorimetry,
      metadata);

  gst_harness_set_src_caps_str (harness, caps);
}

/* With fit=native, from the three dots that start at this pixel. */
static Shown
read_triad (const Dots *dots, const GstVideoInfo *info, gint x, gint y)
{
  Shown shown = { 0 };

  x += (dots->width - info->width) / 2;
  y += (dots->height - info->height) / 2;
  for (gint i = x; i < x + 3; i++)
    shown.rgb[DELTA_COLOUR (i, y)] = DOT (dots, i, y);
  return shown;
}

static void
show_patches (GstHarness *harness, GstVideoFormat format,
    const gchar *colorimetry, const gchar *metadata, const Light *lights,
    gint n, Shown *shown)
{
  GstVideoInfo info = hdr_info (format, PATCH * n, 2, colorimetry);
  Patches patches = { &info, lights };

  set_caps (harness, &info, metadata);
  g_autoptr (Dots) dots =
      push_frame (harness, pack_words (&info, paint_patches, &patches));

  for (gint i = 0; i < n; i++)
    shown[i] = read_triad (dots, &info, PATCH * i + 1, 0);
}

static void
assert_near (Shown shown, const gint rgb[3], gint error, const gchar *what)
{
  for (gint c = 0; c < 3; c++)
    fail_unless (ABS (shown.rgb[c] - rgb[c]) <= error,
        "%s: (%d, %d, %d) shows as (%d, %d, %d)", what, rgb[0], rgb[1], rgb[2],
        shown.rgb[0], shown.rgb[1], shown.rgb[2]);
}

GST_START_TEST (sdr_colours_come_back_from_pq_and_hlg)
{
  static const gint colours[][3] = { { 60, 150, 70 }, { 190, 140, 120 },
    { 115, 82, 68 }, { 70, 110, 170 }, { 20, 30, 80 }, { 170, 60, 60 },
    { 0, 0, 0 }, { 5, 5, 5 }, { 40, 40, 40 }, { 160, 160, 160 } };
  static const struct
  {
    GstVideoFormat format;
    const gchar *colorimetry;
    gint error;
  } codings[] = {
    { GST_VIDEO_FORMAT_P010_10LE, PQ, 2 },
    { GST_VIDEO_FORMAT_P010_10LE, HLG, 2 },
    { GST_VIDEO_FORMAT_I420_12LE, PQ_FULL, 2 },
    { GST_VIDEO_FORMAT_Y410, HLG_FULL, 2 },
    { GST_VIDEO_FORMAT_v210, PQ, 2 },
    { GST_VIDEO_FORMAT_RGB10A2_LE, "1:1:14:7", 2 },
    { GST_VIDEO_FORMAT_RGBA64_LE, PQ, 2 },
    { GST_VIDEO_FORMAT_NV12, HLG, 4 },
    /* These leave out the range, the matrix and the primaries. */
    { GST_VIDEO_FORMAT_P010_10LE, "0:0:14:0", 2 },
    { GST_VIDEO_FORMAT_P010_10LE, "2:1:15:99", 2 },
  };
  g_autoptr (GstHarness) harness = open_converter ("fit=native", NULL);
  Light lights[G_N_ELEMENTS (colours)];
  Shown shown[G_N_ELEMENTS (colours)];

  for (gsize i = 0; i < G_N_ELEMENTS (colours); i++)
    lights[i] = from_sdr (colours[i], WHITE_NITS);
  for (gsize k = 0; k < G_N_ELEMENTS (codings); k++) {
    show_patches (harness, codings[k].format, codings[k].colorimetry, "",
        lights, G_N_ELEMENTS (lights), shown);
    for (gsize i = 0; i < G_N_ELEMENTS (colours); i++)
      assert_near (shown[i], colours[i], codings[k].error,
          gst_video_format_to_string (codings[k].format));
  }
}
GST_END_TEST

GST_START_TEST (highlights_roll_off_to_the_peak_that_the_metadata_gives)
{
  static const struct
  {
    const gchar *colorimetry, *metadata;
    gdouble peak_nits;
    const gchar *logged;
  } cases[] = {
    { PQ, "", 1000, "is not known" },
    { PQ, MASTERED_AT ("40000000"), 4000, "mastering display does" },
    { PQ, MASTERED_AT ("40000000") MAX_CLL ("600"), 600, "its MaxCLL" },
    { PQ, MASTERED_AT ("20000000") MAX_CLL ("9000"), 2000, "does, at 2000" },
    { PQ, MAX_CLL ("10000"), 10000, "its MaxCLL" },
    { PQ, MAX_CLL ("150"), WHITE_NITS + 0.001, "its MaxCLL" },
    { PQ, MASTERED_AT ("0") MAX_CLL ("0"), 1000, "is not known" },
    { PQ, MASTERED_AT ("4000"), 1000, "0.4 cd/m2 is ignored" },
    { PQ, MASTERED_AT ("4294967295"), 1000, "is ignored" },
    { PQ, MASTERED_AT ("40000000") MAX_CLL ("65535"), 4000, "is ignored" },
    { PQ, ",mastering-display-info=bright", 1000, "can't be read" },
    { PQ, ",content-light-level=(int)400", 1000, "can't be read" },
    { HLG, MASTERED_AT ("40000000"), 1000, "HLG is taken" },
  };
  static const gdouble nits[] = { 20, 100, WHITE_NITS, 300, 500, 1000, 4000 };
  g_autoptr (GstHarness) harness = open_converter ("fit=native", NULL);
  Light lights[G_N_ELEMENTS (nits)];
  Shown shown[G_N_ELEMENTS (nits)];

  for (gsize i = 0; i < G_N_ELEMENTS (nits); i++)
    lights[i] = grey (nits[i]);
  for (gsize k = 0; k < G_N_ELEMENTS (cases); k++) {
    gint n =
        (gint) G_N_ELEMENTS (nits) - g_str_equal (cases[k].colorimetry, HLG);

    capture_start ("sonylcd-resample:4");
    show_patches (harness, GST_VIDEO_FORMAT_P010_10LE, cases[k].colorimetry,
        cases[k].metadata, lights, n, shown);
    g_auto (GStrv) lines = capture_lines ();
    g_autofree gchar *log = g_strjoinv ("\n", lines);

    capture_end ();
    fail_unless (strstr (log, cases[k].logged) != NULL, "%s", log);
    for (gint i = 0; i < n; i++) {
      gint value = (gint) lround (mapped (nits[i], cases[k].peak_nits));

      assert_near (
          shown[i], (gint[]){ value, value, value }, 1, cases[k].metadata);
    }
  }
}
GST_END_TEST

GST_START_TEST (a_bright_colour_keeps_its_hue_and_saturation)
{
  static const gint orange[] = { 255, 150, 90 };
  static const gdouble whites[] = { WHITE_NITS, 300, 450, 1000, 4000 };
  g_autoptr (GstHarness) harness = open_converter ("fit=native", NULL);
  Light lights[G_N_ELEMENTS (whites)];
  Shown shown[G_N_ELEMENTS (whites)];

  for (gsize i = 0; i < G_N_ELEMENTS (whites); i++)
    lights[i] = from_sdr (orange, whites[i]);
  show_patches (harness, GST_VIDEO_FORMAT_P010_10LE, PQ, "", lights,
      G_N_ELEMENTS (lights), shown);
  for (gsize i = 0; i < G_N_ELEMENTS (whites); i++) {
    gint expected[3];

    for (gint c = 0; c < 3; c++)
      expected[c] = (gint) lround (orange[c] * mapped (whites[i], 1000) / 255);
    assert_near (shown[i], expected, 3, "orange");
  }
}
GST_END_TEST

/* Clipping would show all of these as the same green. */
GST_START_TEST (colours_beyond_the_gamut_stay_apart)
{
  g_autoptr (GstHarness) harness = open_converter ("fit=native", NULL);
  Light lights[6];
  Shown shown[6];

  for (gint i = 0; i < 6; i++)
    lights[i] = (Light){ { 20 - 4 * i, 70, 4 } };
  show_patches (harness, GST_VIDEO_FORMAT_P010_10LE, PQ, "", lights, 6, shown);
  for (gint i = 1; i < 6; i++) {
    gint change = 0;

    for (gint c = 0; c < 3; c++)
      change += ABS (shown[i].rgb[c] - shown[i - 1].rgb[c]);
    fail_unless (change >= 4, "step %d changes by %d", i, change);
    fail_unless (shown[i].rgb[1] > 120 && shown[i].rgb[0] < 30);
  }
}
GST_END_TEST

GST_START_TEST (gamut_match_goes_straight_to_the_panels_primaries)
{
  static const gint drives[][3] = { { 60, 150, 70 }, { 160, 120, 90 },
    { 50, 70, 150 }, { 120, 120, 120 } };
  g_autoptr (SlcdPanel) panel = slcd_panel_load ("acx306bku", NULL);
  SlcdPrimaries glass = slcd_primaries_of_panel (panel);
  SlcdPrimaries wide =
      slcd_primaries_of_video (GST_VIDEO_COLOR_PRIMARIES_BT2020);
  SlcdMatrix matrix = slcd_primaries_convert (&glass, &wide);
  g_autoptr (GstHarness) harness =
      open_converter ("panel=acx306bku fit=native", NULL);
  Light lights[4];
  Shown shown[4];

  for (gint i = 0; i < 4; i++) {
    for (gint c = 0; c < 3; c++)
      lights[i].nits[c] = WHITE_NITS * pow (drives[i][c] / 255.0, 2.2);
    slcd_matrix_apply (&matrix, lights[i].nits, lights[i].nits);
  }
  show_patches (harness, GST_VIDEO_FORMAT_P016_LE, PQ, "", lights, 4, shown);
  fail_unless (shown[0].rgb[0] > drives[0][0] + 20);
  gst_util_set_object_arg (G_OBJECT (harness->element), "gamut", "match");
  show_patches (harness, GST_VIDEO_FORMAT_P016_LE, PQ, "", lights, 4, shown);
  for (gint i = 0; i < 4; i++)
    assert_near (shown[i], drives[i], 2, "matched");
}
GST_END_TEST

/* From the 10-bit code of black up. */
static gdouble
paint_ramp (gint component, gdouble x, gdouble y, gconstpointer data)
{
  return 64 * (component == 0 ? 64 + (gint) x : 512);
}

/* Neighbours differ, so this also shows that each pixel is mapped alone. */
GST_START_TEST (a_ten_bit_ramp_has_every_level)
{
  GstVideoInfo info = hdr_info (GST_VIDEO_FORMAT_P010_10LE, 420, 2, PQ);
  g_autoptr (GstHarness) harness = open_converter ("fit=native", &info);
  g_autoptr (Dots) dots =
      push_frame (harness, pack_words (&info, paint_ramp, NULL));
  const guint8 *row = &DOT (dots, (dots->width - info.width) / 2, 108);

  for (gint x = 1; x < info.width; x++) {
    gdouble exact = mapped (pq_nits (x / 876.0), 1000);

    fail_unless (fabs (row[x] - exact) < 0.75, "code %d gives %d, not %.2f",
        64 + x, row[x], exact);
    fail_unless (row[x] == row[x - 1] || row[x] == row[x - 1] + 1);
  }
}
GST_END_TEST

static gdouble
paint_chequer (gint component, gdouble x, gdouble y, gconstpointer data)
{
  Light light = grey (((gint) x + (gint) y) % 2 * 600);

  return encode (data, &light, component);
}

GST_START_TEST (fine_detail_keeps_its_contrast_and_its_light)
{
  GstVideoInfo info = hdr_info (GST_VIDEO_FORMAT_P010_10LE, 8, 4, PQ);
  g_autoptr (GstHarness) harness = open_converter ("fit=native", &info);
  g_autoptr (Dots) dots =
      push_frame (harness, pack_words (&info, paint_chequer, &info));

  for (gint i = 0; i < 32; i++)
    fail_unless_equals_int (DOT (dots, 256 + i % 8, 107 + i / 8),
        (i + i / 8) % 2 * lround (mapped (600, 1000)));
}
GST_END_TEST

/* Squares of four pixels, in all the bits that the format `data` has, up to
 * ten. Every other one is grey, and has a luma for each pixel. */
static gdouble
paint_squares (gint component, gdouble x, gdouble y, gconstpointer data)
{
  const GstVideoFormatInfo *format = data;
  gint column = (gint) x / 4, row = (gint) y / 4;
  gboolean is_rgb = GST_VIDEO_FORMAT_INFO_IS_RGB (format);
  gboolean is_grey =
      GST_VIDEO_FORMAT_INFO_IS_GRAY (format) || (column + row) % 2 == 0;
  gint noise = (gint) (is_grey ? paint_noise (0, floor (x), floor (y), NULL)
                               : paint_noise (component, column, row, NULL));
  gint code = is_rgb || component == 0 ? 200 + noise
      : is_grey                        ? 512
                                       : 480 + noise / 4;

  return 64 * (format->depth[0] > 8 ? code : code & ~3);
}

static Dots *
show_squares (GstHarness *harness, GstVideoFormat format, gint width,
    gint height, const GstVideoFormatInfo *levels)
{
  GstVideoInfo info = hdr_info (format, width, height, PQ);

  set_caps (harness, &info, "");
  return push_frame (harness, pack_words (&info, paint_squares, levels));
}

/* Under the address sanitizer, this also shows that no row is read too far. */
GST_START_TEST (every_format_is_mapped_from_all_its_bits)
{
  g_autoptr (GstHarness) harness =
      open_converter ("fit=native n-threads=3", NULL);
  g_autoptr (GstHarness) twin = open_converter ("fit=native", NULL);
  guint n;
  const GstVideoFormat *formats = gst_video_formats_raw (&n);

  for (guint i = 0; i < n; i++) {
    const GstVideoFormatInfo *format = gst_video_format_get_info (formats[i]);
    /* The video library packs a last, odd pixel or partial tile of these
     * wrongly. */
    gint width =
        g_regex_match_simple ("^(NV61|VYUY|MT2110)", format->name, 0, 0) ? 32
                                                                         : 35;

    if (format->depth[0] < 8 || GST_VIDEO_FORMAT_INFO_HAS_PALETTE (format))
      continue;
    g_autoptr (Dots) dots =
        show_squares (harness, formats[i], width, 7, format);
    g_autoptr (Dots) expected = show_squares (twin,
        GST_VIDEO_FORMAT_INFO_IS_RGB (format) ? GST_VIDEO_FORMAT_GBR_10LE
                                              : GST_VIDEO_FORMAT_Y444_10LE,
        width, 7, format);

    fail_unless (largest_difference (expected, dots) <= 1, "%s is off by %d",
        format->name, largest_difference (expected, dots));
    g_free (show_squares (harness, formats[i], 1, 1, format));
  }
}
GST_END_TEST

static const gint field_colours[2][3] = { { 60, 150, 70 }, { 150, 50, 40 } };

static gdouble
paint_fields (gint component, gdouble x, gdouble y, gconstpointer data)
{
  Light light = from_sdr (field_colours[(gint) y % 2], WHITE_NITS);

  return encode (data, &light, component);
}

/* At a height of 10, the last row of the bottom field borrows its chroma. */
GST_START_TEST (each_field_keeps_its_own_colours_even_when_frozen)
{
  GstVideoInfo info;

  gst_video_info_set_interlaced_format (&info, GST_VIDEO_FORMAT_I420_10LE,
      GST_VIDEO_INTERLACE_MODE_INTERLEAVED, 8, 10);
  gst_video_colorimetry_from_string (&info.colorimetry, HLG);
  for (gint first = 0; first < 2; first++) {
    g_autoptr (GstHarness) harness =
        open_converter ("fit=native n-threads=2", &info);
    GstBuffer *buffer = pack_words (&info, paint_fields, &info);

    if (first == 0)
      GST_BUFFER_FLAG_SET (buffer, GST_VIDEO_BUFFER_FLAG_TFF);
    g_autoptr (Dots) live = push_frame (harness, buffer);
    GstVideoInfo sdr = video_info (GST_VIDEO_FORMAT_RGB, 16, 16);

    g_free (pull_dots (harness, NULL));
    g_object_set (harness->element, "freeze", TRUE, NULL);
    set_info (harness, &sdr);
    g_autoptr (Dots) frozen =
        push_frame (harness, pack_frame (&sdr, paint_noise, NULL));

    for (gint y = 0; y < info.height; y++) {
      assert_near (
          read_triad (live, &info, 2, y), field_colours[first], 2, "live");
      assert_near (read_triad (frozen, &info, 2, y), field_colours[1 - first],
          2, "frozen");
    }
  }
}
GST_END_TEST

static const GstVideoRectangle crop = { 3, 1, 6, 4 };

static gdouble
paint_framed (gint component, gdouble x, gdouble y, gconstpointer data)
{
  Light light = from_sdr (field_colours[0], WHITE_NITS);
  gboolean inside =
      x > crop.x && x < crop.x + crop.w && y > crop.y && y < crop.y + crop.h;

  return inside || component > 0 ? encode (data, &light, component) : 60000;
}

GST_START_TEST (what_a_crop_cuts_off_does_not_colour_its_edge)
{
  GstVideoInfo info = hdr_info (GST_VIDEO_FORMAT_P010_10LE, 12, 8, PQ);
  GstVideoInfo shown = video_info (GST_VIDEO_FORMAT_RGB, crop.w, crop.h);
  g_autoptr (GstHarness) harness = open_converter ("fit=native", &info);
  GstBuffer *buffer = pack_words (&info, paint_framed, &info);
  GstVideoCropMeta *meta = gst_buffer_add_video_crop_meta (buffer);

  *meta = (GstVideoCropMeta){ meta->meta, crop.x, crop.y, crop.w, crop.h };
  g_autoptr (Dots) dots = push_frame (harness, buffer);

  for (gint i = 0; i < 2 * crop.h; i++)
    assert_near (read_triad (dots, &shown, i % 2 * 3, i / 2), field_colours[0],
        2, "cropped");
}
GST_END_TEST

static gdouble
paint_half_clear (gint component, gdouble x, gdouble y, gconstpointer data)
{
  return component == GST_VIDEO_COMP_A ? 32768
                                       : paint_fields (component, x, 0, data);
}

GST_START_TEST (alpha_fades_the_mapped_colour)
{
  GstVideoInfo info = hdr_info (GST_VIDEO_FORMAT_A420_10LE, 4, 2, PQ);
  g_autoptr (GstHarness) harness =
      open_converter ("fit=native ignore-alpha=false", &info);
  g_autoptr (Dots) dots =
      push_frame (harness, pack_words (&info, paint_half_clear, &info));

  assert_near (
      read_triad (dots, &info, 0, 0), (gint[]){ 30, 75, 35 }, 2, "half");
}
GST_END_TEST

static gdouble
paint_green (gint component, gdouble x, gdouble y, gconstpointer data)
{
  return paint_fields (component, x, 0, data);
}

/* None of these may convert the primaries a second time. */
GST_START_TEST (every_way_to_the_glass_shows_the_same_colour)
{
  static const gchar *const ways[] = { "quality=fast", "quality=best",
    "video-direction=90r zoom=4", "corners=9,2;0,0;0,0;0,0" };
  GstVideoInfo info = hdr_info (GST_VIDEO_FORMAT_P010_10LE, 16, 12, PQ);
  g_autoptr (GstHarness) plain = open_converter ("gamut=match", &info);
  g_autoptr (Dots) expected =
      push_frame (plain, pack_words (&info, paint_green, &info));
  Shown colour = read_triad (expected, &info, 8, 6);

  for (gsize i = 0; i < G_N_ELEMENTS (ways); i++) {
    g_autofree gchar *properties = g_strconcat ("gamut=match ", ways[i], NULL);
    g_autoptr (GstHarness) harness = open_converter (properties, &info);
    g_autoptr (Dots) dots =
        push_frame (harness, pack_words (&info, paint_green, &info));

    assert_near (read_triad (dots, &info, 8, 6), colour.rgb, 2, ways[i]);
  }

  GstVideoInfo field = hdr_info (GST_VIDEO_FORMAT_P010_10LE, 16, 6, PQ);
  GstBuffer *buffer = pack_words (&field, paint_green, &field);

  gst_harness_set_src_caps_str (plain,
      "video/x-raw(format:Interlaced),format=P010_10LE,width=16,height=12,"
      "interlace-mode=alternate,colorimetry=" PQ);
  GST_BUFFER_FLAG_SET (buffer, GST_VIDEO_BUFFER_FLAG_BOTTOM_FIELD);
  g_autoptr (Dots) dots = push_frame (plain, buffer);

  assert_near (read_triad (dots, &info, 8, 6), colour.rgb, 1, "a field alone");
}
GST_END_TEST

GST_START_TEST (sdr_after_hdr_is_untouched)
{
  GstVideoInfo info = video_info (GST_VIDEO_FORMAT_P010_10LE, 32, 8);
  g_autoptr (GstHarness) harness = open_converter ("", &info);
  g_autoptr (Dots) before =
      push_frame (harness, pack_frame (&info, paint_noise, NULL));

  g_free (
      show_squares (harness, GST_VIDEO_FORMAT_P010_10LE, 32, 8, info.finfo));
  set_info (harness, &info);
  g_autoptr (Dots) after =
      push_frame (harness, pack_frame (&info, paint_noise, NULL));

  fail_unless_equals_int (largest_difference (before, after), 0);
}
GST_END_TEST

GST_START_TEST (converters_in_front_pass_hdr_on_as_it_is)
{
  GstVideoInfo info = hdr_info (GST_VIDEO_FORMAT_I420_10LE, 32, 8, PQ);
  GstHarness *harness = gst_harness_new_parse (
      "videoconvert ! videoscale ! videoconvert ! deltaconvert");
  g_autoptr (GstElement) ours =
      gst_harness_find_element (harness, "deltaconvert");

  set_caps (harness, &info, MASTERED_AT ("40000000") MAX_CLL ("600"));
  g_free (push_frame (harness, pack_words (&info, paint_ramp, NULL)));
  g_autoptr (GstCaps) sent = gst_pad_get_current_caps (harness->srcpad);
  g_autoptr (GstCaps) taken = gst_pad_get_current_caps (ours->sinkpads->data);

  fail_unless (gst_caps_is_subset (taken, sent));
  gst_harness_teardown (harness);
}
GST_END_TEST

static Suite *
hdr_suite (void)
{
  Suite *suite = suite_create ("video-hdr");
  TCase *all = tcase_create ("all");

  suite_add_tcase (suite, all);
  tcase_add_test (all, sdr_colours_come_back_from_pq_and_hlg);
  tcase_add_test (all, highlights_roll_off_to_the_peak_that_the_metadata_gives);
  tcase_add_test (all, a_bright_colour_keeps_its_hue_and_saturation);
  tcase_add_test (all, colours_beyond_the_gamut_stay_apart);
  tcase_add_test (all, gamut_match_goes_straight_to_the_panels_primaries);
  tcase_add_test (all, a_ten_bit_ramp_has_every_level);
  tcase_add_test (all, fine_detail_keeps_its_contrast_and_its_light);
  tcase_add_test (all, every_format_is_mapped_from_all_its_bits);
  tcase_add_test (all, each_field_keeps_its_own_colours_even_when_frozen);
  tcase_add_test (all, what_a_crop_cuts_off_does_not_colour_its_edge);
  tcase_add_test (all, alpha_fades_the_mapped_colour);
  tcase_add_test (all, every_way_to_the_glass_shows_the_same_colour);
  tcase_add_test (all, sdr_after_hdr_is_untouched);
  tcase_add_test (all, converters_in_front_pass_hdr_on_as_it_is);
  return suite;
}

int
main (int argc, char **argv)
{
  capture_install ();
  gst_check_init (&argc, &argv);
  return gst_check_run_suite (hdr_suite (), "hdr", __FILE__);
}
