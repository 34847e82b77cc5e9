/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "frames.h"

/* Some packers write past the end of a row. */
#define SPARE_BYTES 4096

static void
paint_row (const GstVideoInfo *info, gint y, Paint paint, gconstpointer data,
    gpointer row)
{
  const GstVideoFormatInfo *format = info->finfo;
  gboolean wide = gst_video_format_get_info (format->unpack_format)->bits > 8;

  for (gint i = 0; i < 4 * info->width; i++) {
    gint c = (i + 3) % 4, x = i / 4;
    guint16 word =
        (guint16) paint (c, (x >> format->w_sub[c] << format->w_sub[c]) + 0.5,
            (info->interlace_mode == GST_VIDEO_INTERLACE_MODE_INTERLEAVED
                    ? y
                    : y >> format->h_sub[c] << format->h_sub[c]) +
                0.5,
            data);

    if (wide)
      ((guint16 *) row)[i] = word;
    else
      ((guint8 *) row)[i] = word >> 8;
  }
}

typedef struct
{
  Paint paint;
  gconstpointer data;
  gboolean opaque;
} BytePainter;

static gdouble
paint_bytes (gint component, gdouble x, gdouble y, gconstpointer data)
{
  const BytePainter *painter = data;

  if (component == GST_VIDEO_COMP_A)
    return 257 *
        (painter->opaque ? 255
                         : (guint8) paint_noise (3, (gint) x, (gint) y, NULL));
  return 257 * (guint8) painter->paint (component, x, y, painter->data);
}

GstBuffer *
pack_frame (const GstVideoInfo *info, Paint paint, gconstpointer data)
{
  BytePainter painter = { paint, data,
    GST_VIDEO_INFO_FORMAT (info) == GST_VIDEO_FORMAT_RGB8P };
  GstVideoInfo progressive = *info;

  progressive.interlace_mode = GST_VIDEO_INTERLACE_MODE_PROGRESSIVE;
  return pack_words (&progressive, paint_bytes, &painter);
}

GstBuffer *
pack_words (const GstVideoInfo *info, Paint paint, gconstpointer data)
{
  g_autofree guint8 *bytes = g_malloc0 (info->size + SPARE_BYTES);
  g_autofree guint8 *row = g_malloc0 (8 * info->width + SPARE_BYTES);
  gpointer planes[GST_VIDEO_MAX_PLANES];
  gsize size;

  for (gint i = 0; i < GST_VIDEO_MAX_PLANES; i++)
    planes[i] = bytes + info->offset[i];
  for (gint y = 0; y < info->height; y++) {
    paint_row (info, y, paint, data, row);
    info->finfo->pack_func (info->finfo,
        info->interlace_mode == GST_VIDEO_INTERLACE_MODE_INTERLEAVED
            ? GST_VIDEO_PACK_FLAG_INTERLACED
            : GST_VIDEO_PACK_FLAG_NONE,
        row, 0, planes, info->stride, info->chroma_site, y, info->width);
  }
  gconstpointer palette =
      gst_video_format_get_palette (GST_VIDEO_INFO_FORMAT (info), &size);
  if (palette != NULL)
    memcpy (planes[1], palette, size);
  return gst_buffer_new_memdup (bytes, info->size);
}

void
set_info (GstHarness *harness, const GstVideoInfo *info)
{
  gst_harness_set_src_caps (harness, gst_video_info_to_caps (info));
}

GstBuffer *
attach_box (GstBuffer *buffer, guint32 argb, GstVideoRectangle box)
{
  g_autoptr (GstBuffer) pixel = gst_buffer_new_memdup (&argb, sizeof argb);

  gst_buffer_add_video_meta (
      pixel, 0, GST_VIDEO_OVERLAY_COMPOSITION_FORMAT_RGB, 1, 1);
  g_autoptr (GstVideoOverlayRectangle) rectangle =
      gst_video_overlay_rectangle_new_raw (
          pixel, box.x, box.y, box.w, box.h, 0);
  g_autoptr (GstVideoOverlayComposition) composition =
      gst_video_overlay_composition_new (rectangle);

  gst_buffer_add_video_overlay_composition_meta (buffer, composition);
  return buffer;
}

Dots *
pull_dots (GstHarness *harness, GstBuffer **buffer)
{
  g_autoptr (GstBuffer) out = gst_harness_try_pull (harness);
  g_autoptr (GstCaps) caps = gst_pad_get_current_caps (harness->sinkpad);

  fail_unless (out != NULL);
  gsize size = gst_buffer_get_size (out);
  Dots *dots = g_malloc (sizeof *dots + size);

  fail_unless (gst_structure_get (gst_caps_get_structure (caps, 0), "width",
      G_TYPE_INT, &dots->width, "height", G_TYPE_INT, &dots->height, NULL));
  dots->stride = GST_ROUND_UP_4 (dots->width);
  fail_unless_equals_int (size, dots->stride * dots->height);
  gst_buffer_extract (out, 0, dots->values, size);
  if (buffer != NULL)
    *buffer = g_steal_pointer (&out);
  return dots;
}

GstVideoRectangle
area_above (const Dots *dots, gint level)
{
  gint left = G_MAXINT, right = -1, top = G_MAXINT, bottom = -1;

  for (gint y = 0; y < dots->height; y++) {
    for (gint x = 0; x < dots->stride; x++) {
      if (DOT (dots, x, y) <= level)
        continue;
      left = MIN (left, x);
      right = MAX (right, x);
      top = MIN (top, y);
      bottom = MAX (bottom, y);
    }
  }
  if (right < 0)
    return (GstVideoRectangle){ 0 };
  return (GstVideoRectangle){ left, top, right + 1 - left, bottom + 1 - top };
}
