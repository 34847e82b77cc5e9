/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "source.h"

const gdouble slcd_luma_shares[SLCD_N_COLOURS] = { 0.2126, 0.7152, 0.0722 };

#include "unpack.h"
#include <string.h>

gboolean
slcd_source_check_size (gint width, gint height, GError **error)
{
  if (width <= SLCD_MAX_SOURCE_SIDE && height <= SLCD_MAX_SOURCE_SIDE)
    return TRUE;
  g_set_error (error, SLCD_ERROR, SLCD_ERROR_TOO_LARGE,
      "A frame of %d x %d pixels is too large: the limit is %d on a side. "
      "Choose a smaller size at the source, or put videoscale and a caps "
      "filter in front.",
      width, height, SLCD_MAX_SOURCE_SIDE);
  return FALSE;
}

gboolean
slcd_source_has_luma (const SlcdSource *source)
{
  return source->gain[SLCD_GREEN][0] != 0;
}

gboolean
slcd_source_equal (const SlcdSource *a, const SlcdSource *b)
{
  for (gint colour = 0; colour < SLCD_N_COLOURS; colour++) {
    for (gint i = 0; i < SLCD_MAX_COMPONENTS; i++) {
      if (a->gain[colour][i] != b->gain[colour][i])
        return FALSE;
    }
    if (a->offset[colour] != b->offset[colour])
      return FALSE;
  }
  return memcmp (a, b, offsetof (SlcdSource, components)) == 0 &&
      memcmp (a->components, b->components, sizeof a->components) == 0;
}

static void
set_yuv_gains (SlcdSource *source, const GstVideoInfo *info)
{
  gdouble kr, kb;

  if (!gst_video_color_matrix_get_Kr_Kb (info->colorimetry.matrix, &kr, &kb))
    gst_video_color_matrix_get_Kr_Kb (info->height > 576
            ? GST_VIDEO_COLOR_MATRIX_BT709
            : GST_VIDEO_COLOR_MATRIX_BT601,
        &kr, &kb);
  gdouble kg = 1 - kr - kb;

  for (gint colour = 0; colour < SLCD_N_COLOURS; colour++)
    source->gain[colour][0] = 1;
  source->gain[SLCD_RED][2] = 2 * (1 - kr);
  source->gain[SLCD_GREEN][1] = -2 * (1 - kb) * kb / kg;
  source->gain[SLCD_GREEN][2] = -2 * (1 - kr) * kr / kg;
  source->gain[SLCD_BLUE][1] = 2 * (1 - kb);
}

void
slcd_source_set_colours (SlcdSource *source, const GstVideoInfo *info)
{
  gboolean is_yuv = GST_VIDEO_INFO_IS_YUV (info);
  GstVideoColorRange range = info->colorimetry.range;
  gint zero[GST_VIDEO_MAX_COMPONENTS], span[GST_VIDEO_MAX_COMPONENTS];

  memset (source->gain, 0, sizeof source->gain);
  memset (source->offset, 0, sizeof source->offset);
  if (is_yuv) {
    set_yuv_gains (source, info);
  } else {
    for (gint colour = 0; colour < SLCD_N_COLOURS; colour++)
      source->gain[colour][colour % source->n_components] = 1;
  }

  if (range != GST_VIDEO_COLOR_RANGE_0_255 &&
      range != GST_VIDEO_COLOR_RANGE_16_235)
    range = is_yuv ? GST_VIDEO_COLOR_RANGE_16_235 : GST_VIDEO_COLOR_RANGE_0_255;
  /* Whatever the format's depth, its samples arrive as bytes. */
  gst_video_color_range_offsets (range,
      gst_video_format_get_info (
          is_yuv ? GST_VIDEO_FORMAT_AYUV : GST_VIDEO_FORMAT_ARGB),
      zero, span);
  for (gint i = 0; i < SLCD_MAX_COMPONENTS; i++)
    source->black[i] = (guint8) zero[i];
  for (gint colour = 0; colour < SLCD_N_COLOURS; colour++) {
    for (gint i = 0; i < source->n_components; i++) {
      source->gain[colour][i] *= 255.0 / span[i];
      source->offset[colour] -= source->gain[colour][i] * zero[i];
    }
  }
}

gboolean
slcd_source_init (SlcdSource *source, const GstVideoInfo *info, GError **error)
{
  if (!slcd_source_check_size (info->width, info->height, error))
    return FALSE;

  *source = (SlcdSource){
    .width = info->width,
    .height = info->height,
    .crop = { 0, 0, info->width, info->height },
    .par_n = info->par_n > 0 ? info->par_n : 1,
    .par_d = info->par_n > 0 ? info->par_d : 1,
    .primaries = info->colorimetry.primaries,
  };
  source->n_components = slcd_unpack_describe (info->finfo, source->components);
  for (gint i = 0; i < source->n_components; i++) {
    source->components[i].x_cosited =
        (info->chroma_site & GST_VIDEO_CHROMA_SITE_H_COSITED) != 0;
    source->components[i].y_cosited =
        (info->chroma_site & GST_VIDEO_CHROMA_SITE_V_COSITED) != 0;
  }
  slcd_source_set_colours (source, info);
  return TRUE;
}
