/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "hdr.h"

#include <math.h>
#include <sonylcd/colour/primaries.h>
#include <sonylcd/log.h>

#define GST_CAT_DEFAULT slcd_log (SLCD_LOG_RESAMPLE)

/* BT.2408 puts SDR's white here, which is 75% of HLG on its usual display. */
#define WHITE_NITS 203.0
#define USUAL_PEAK_NITS 1000.0
/* A peak below SDR's own is a mistake, such as a figure in the wrong unit. */
#define LEAST_PEAK_NITS 100.0
#define MASTERING_UNITS_PER_NIT 10000.0

#define PQ_NITS 10000.0
#define PQ_M1 (2610.0 / 16384)
#define PQ_M2 (2523.0 / 32)
#define PQ_C1 (3424.0 / 4096)
#define PQ_C2 (2413.0 / 128)
#define PQ_C3 (2392.0 / 128)

#define HLG_A 0.17883277
#define HLG_B (1 - 4 * HLG_A)
#define HLG_C 0.55991073
#define HLG_GAMMA 1.2 /* on a display of USUAL_PEAK_NITS */

/* Both fields use 0 for "not known", and so does the result. */
static gdouble
believe (const gchar *what, gdouble nits)
{
  if (nits == 0 || (nits >= LEAST_PEAK_NITS && nits <= PQ_NITS))
    return nits;
  GST_WARNING ("%s of %g cd/m2 is ignored: it is not from %g to %g", what, nits,
      LEAST_PEAK_NITS, PQ_NITS);
  return 0;
}

static gboolean
has_field (const GstCaps *caps, const gchar *name)
{
  return gst_structure_has_field (gst_caps_get_structure (caps, 0), name);
}

static gdouble
read_mastering_nits (const GstCaps *caps)
{
  GstVideoMasteringDisplayInfo display;

  if (gst_video_mastering_display_info_from_caps (&display, caps))
    return believe ("the mastering display's peak",
        display.max_display_mastering_luminance / MASTERING_UNITS_PER_NIT);
  if (has_field (caps, "mastering-display-info"))
    GST_WARNING ("mastering-display-info is ignored: it can't be read");
  return 0;
}

static gdouble
read_content_nits (const GstCaps *caps)
{
  GstVideoContentLightLevel level;

  if (gst_video_content_light_level_from_caps (&level, caps))
    return believe ("MaxCLL", level.max_content_light_level);
  if (has_field (caps, "content-light-level"))
    GST_WARNING ("content-light-level is ignored: it can't be read");
  return 0;
}

/* Nobody saw what lay above the mastering display's peak, so it gets no room.
 */
static gdouble
choose_peak (const GstCaps *caps)
{
  gdouble mastering = read_mastering_nits (caps);
  gdouble content = read_content_nits (caps);

  if (content > 0 && (mastering == 0 || content < mastering)) {
    GST_INFO ("PQ peaks at its MaxCLL, %g cd/m2", content);
    return content;
  }
  if (mastering > 0) {
    GST_INFO ("PQ peaks as its mastering display does, at %g cd/m2", mastering);
    return mastering;
  }
  GST_INFO (
      "PQ's peak is not known, and is taken as %g cd/m2", USUAL_PEAK_NITS);
  return USUAL_PEAK_NITS;
}

static void
set_range (SlcdHdr *hdr, GstVideoColorRange range, const GstVideoInfo *info)
{
  gint depth = CLAMP ((gint) info->finfo->depth[0], 8, 16);

  if (range == GST_VIDEO_COLOR_RANGE_16_235 ||
      (range != GST_VIDEO_COLOR_RANGE_0_255 && GST_VIDEO_INFO_IS_YUV (info))) {
    hdr->zero = 16 << 8;
    hdr->span = 219 << 8;
    hdr->chroma_span = 224 << 8;
  } else {
    hdr->span = hdr->chroma_span = ((1 << depth) - 1) << (16 - depth);
  }
}

/* The video library drops a whole colorimetry whose matrix does not suit the
 * format, so this reads the caps' own. What they leave out is BT.2100's. */
SlcdHdr
slcd_hdr_from_caps (const GstCaps *caps, const GstVideoInfo *info)
{
  const gchar *text = gst_structure_get_string (
      gst_caps_get_structure (caps, 0), "colorimetry");
  GstVideoColorimetry given = { 0 };
  SlcdHdr hdr = { 0 };
  gdouble kr, kb;

  if (text == NULL || !gst_video_colorimetry_from_string (&given, text))
    return hdr;
  if (given.transfer == GST_VIDEO_TRANSFER_SMPTE2084) {
    hdr.kind = SLCD_HDR_PQ;
    hdr.peak_nits = choose_peak (caps);
  } else if (given.transfer == GST_VIDEO_TRANSFER_ARIB_STD_B67) {
    GST_INFO (
        "HLG is taken as a display of %g cd/m2 shows it", USUAL_PEAK_NITS);
    hdr.kind = SLCD_HDR_HLG;
    hdr.peak_nits = USUAL_PEAK_NITS;
  } else {
    return hdr;
  }

  hdr.primaries = slcd_primaries_are_known (given.primaries)
      ? given.primaries
      : GST_VIDEO_COLOR_PRIMARIES_BT2020;
  if (GST_VIDEO_INFO_IS_RGB (info))
    hdr.matrix = GST_VIDEO_COLOR_MATRIX_RGB;
  else if (gst_video_color_matrix_get_Kr_Kb (given.matrix, &kr, &kb))
    hdr.matrix = given.matrix;
  else
    hdr.matrix = GST_VIDEO_COLOR_MATRIX_BT2020;
  set_range (&hdr, given.range, info);
  return hdr;
}

gboolean
slcd_hdr_equal (const SlcdHdr *a, const SlcdHdr *b)
{
  return a->kind == b->kind && a->peak_nits == b->peak_nits &&
      a->primaries == b->primaries && a->matrix == b->matrix &&
      a->zero == b->zero && a->span == b->span &&
      a->chroma_span == b->chroma_span;
}

static gdouble
pq_to_light (gdouble signal)
{
  gdouble root = pow (signal, 1 / PQ_M2);

  return pow (MAX (root - PQ_C1, 0) / (PQ_C2 - PQ_C3 * root), 1 / PQ_M1);
}

static gdouble
pq_to_signal (gdouble light)
{
  gdouble power = pow (light, PQ_M1);

  return pow ((PQ_C1 + PQ_C2 * power) / (1 + PQ_C3 * power), PQ_M2);
}

gdouble
slcd_hdr_to_light (const SlcdHdr *hdr, gdouble signal)
{
  signal = MAX (signal, 0);
  if (hdr->kind == SLCD_HDR_PQ)
    return pq_to_light (signal);
  return signal <= 0.5 ? signal * signal / 3
                       : (exp ((signal - HLG_C) / HLG_A) + HLG_B) / 12;
}

gdouble
slcd_hdr_to_signal (const SlcdHdr *hdr, gdouble light)
{
  if (hdr->kind == SLCD_HDR_PQ)
    return pq_to_signal (light);
  return light <= 1.0 / 12 ? sqrt (3 * light)
                           : HLG_A * log (12 * light - HLG_B) + HLG_C;
}

gdouble
slcd_hdr_system_gamma (const SlcdHdr *hdr)
{
  return hdr->kind == SLCD_HDR_HLG ? HLG_GAMMA : 1;
}

/* BT.2390's EETF, on PQ signals. Its knee lies half as far below the target as
 * the peak lies above, and its Hermite spline then comes down to one cube. */
static gdouble
roll_off (gdouble signal, gdouble peak, gdouble target)
{
  gdouble knee = target - (peak - target) / 2;

  if (signal >= MAX (peak, target))
    return target;
  if (signal <= knee)
    return signal;
  return target - (target - knee) * pow ((peak - signal) / (peak - knee), 3);
}

gdouble
slcd_hdr_map_grey (const SlcdHdr *hdr, gdouble signal)
{
  if (hdr->kind == SLCD_HDR_HLG)
    signal = pq_to_signal (USUAL_PEAK_NITS / PQ_NITS *
        pow (slcd_hdr_to_light (hdr, signal), HLG_GAMMA));
  signal = roll_off (MAX (signal, 0), pq_to_signal (hdr->peak_nits / PQ_NITS),
      pq_to_signal (WHITE_NITS / PQ_NITS));
  return MIN (pq_to_light (signal) * PQ_NITS / WHITE_NITS, 1);
}
