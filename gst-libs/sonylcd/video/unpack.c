/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "unpack.h"

#include "loops.h"

#include "block.h"
#include "wordloops.h"

#include <string.h>

/* More than any tile's row. */
#define SLACK_BYTES 256

typedef enum
{
  WAY_DIRECT,
  WAY_WORDS, /* a sample in each 16 bits */
  WAY_TEN_BITS,
  WAY_TILES,
  WAY_IYU1,
  WAY_LIBRARY,
} Way;

/* Packed formats that the video library describes wrongly or not in full. Those
 * with 16-bit words keep their samples in the top bits. */
typedef struct
{
  GstVideoFormat format;
  Way way;
  gint offsets[SLCD_MAX_COMPONENTS]; /* in samples */
  gboolean little_endian;
} Correction;

static const Correction corrections[] = {
  { GST_VIDEO_FORMAT_VYUY, WAY_DIRECT, { 1, 2, 0 }, FALSE },
  { GST_VIDEO_FORMAT_v216, WAY_WORDS, { 1, 0, 2 }, TRUE },
  { GST_VIDEO_FORMAT_Y210, WAY_WORDS, { 0, 1, 3 }, TRUE },
  { GST_VIDEO_FORMAT_Y212_LE, WAY_WORDS, { 0, 1, 3 }, TRUE },
  { GST_VIDEO_FORMAT_Y212_BE, WAY_WORDS, { 0, 1, 3 }, FALSE },
  { GST_VIDEO_FORMAT_Y412_LE, WAY_WORDS, { 1, 0, 2 }, TRUE },
  { GST_VIDEO_FORMAT_Y412_BE, WAY_WORDS, { 1, 0, 2 }, FALSE },
};

static const Correction *
find_correction (const GstVideoFormatInfo *format)
{
  for (gsize i = 0; i < G_N_ELEMENTS (corrections); i++) {
    if (corrections[i].format == format->format)
      return &corrections[i];
  }
  return NULL;
}

static guint
count_colours (const GstVideoFormatInfo *format)
{
  return MIN (format->n_components, SLCD_MAX_COMPONENTS);
}

/* Some formats give all components the offset 0, for want of a true one. */
static gboolean
has_samples_of (const GstVideoFormatInfo *format, guint least, guint most)
{
  for (guint i = 0; i < count_colours (format); i++) {
    if (format->depth[i] < least || format->depth[i] > most ||
        format->pixel_stride[i] <= 0 || format->plane[i] >= SLCD_MAX_PLANES ||
        (i > 0 && format->plane[i] == format->plane[i - 1] &&
            format->poffset[i] == format->poffset[i - 1]))
      return FALSE;
  }
  return TRUE;
}

/* Later releases have half floats, which pass for 16-bit samples. */
static gboolean
is_integer (const GstVideoFormatInfo *format)
{
  return strstr (format->name, "F16") == NULL;
}

static Way
choose_way (const GstVideoFormatInfo *format)
{
  const Correction *correction = find_correction (format);
  gboolean has_bytes = has_samples_of (format, 8, 8);

  if (correction != NULL)
    return correction->way;
  if (format->format == GST_VIDEO_FORMAT_IYU1)
    return WAY_IYU1;
  if (GST_VIDEO_FORMAT_INFO_IS_TILED (format))
    return has_bytes || slcd_format_has_bits (format) ? WAY_TILES : WAY_LIBRARY;
  if (slcd_format_has_triples (format) || slcd_format_has_bits (format))
    return WAY_TEN_BITS;
  if (GST_VIDEO_FORMAT_INFO_HAS_PALETTE (format) ||
      (format->flags & GST_VIDEO_FORMAT_FLAG_COMPLEX) != 0)
    return WAY_LIBRARY;
  if (has_bytes)
    return WAY_DIRECT;
  return has_samples_of (format, 9, 16) && is_integer (format) ? WAY_WORDS
                                                               : WAY_LIBRARY;
}

gboolean
slcd_unpack_is_direct (const GstVideoFormatInfo *format)
{
  return choose_way (format) == WAY_DIRECT;
}

/* The one-byte format whose samples come in the same order. */
static const GstVideoFormatInfo *
plain_twin (const GstVideoFormatInfo *format)
{
  if (format->n_components == 1)
    return gst_video_format_get_info (GST_VIDEO_FORMAT_GRAY8);
  return gst_video_format_get_info (
      format->n_planes == 1 ? GST_VIDEO_FORMAT_UYVY : GST_VIDEO_FORMAT_NV12);
}

static void
place_as (SlcdComponent *component, const GstVideoFormatInfo *format, gint i,
    gint sample_bytes)
{
  const Correction *correction = find_correction (format);

  component->plane = (gint) format->plane[i];
  /* P010 and its kin count this offset in samples, and the others in bytes. */
  component->offset =
      ((gint) format->poffset[i] + sample_bytes - 1) / sample_bytes;
  component->step = format->pixel_stride[i] / sample_bytes;
  if (correction != NULL)
    component->offset = correction->offsets[i];
}

/* Four bytes a pixel, or two if chroma is subsampled. With fewer rows of chroma
 * than of luma, the same rows serve as two planes. */
static void
place_as_unpacked (
    SlcdComponent *component, const GstVideoFormatInfo *format, gint i)
{
  gboolean paired = format->w_sub[1] > 0;

  component->plane = component->y_pitch > 1;
  component->offset = paired ? MAX (2 * i - 1, 0) : 1 + i;
  component->step = paired ? 2 * component->x_pitch : 4;
}

gint
slcd_unpack_describe (const GstVideoFormatInfo *format,
    SlcdComponent components[SLCD_MAX_COMPONENTS])
{
  Way way = choose_way (format);
  gint n = GST_VIDEO_FORMAT_INFO_IS_GRAY (format) ? 1 : SLCD_MAX_COMPONENTS;

  for (gint i = 0; i < n; i++) {
    SlcdComponent *component = &components[i];

    component->x_pitch = 1 << format->w_sub[i];
    component->y_pitch = 1 << format->h_sub[i];
    if (way == WAY_DIRECT || way == WAY_WORDS)
      place_as (component, format, i, way == WAY_WORDS ? 2 : 1);
    else if (way == WAY_LIBRARY || way == WAY_IYU1)
      place_as_unpacked (component, format, i);
    else
      place_as (component, plain_twin (format), i, 1);
  }
  return n;
}

gint
slcd_unpack_room (const SlcdPlanes *planes)
{
  Way way = choose_way (planes->format);
  gint bytes = 0;

  if (way == WAY_LIBRARY || way == WAY_IYU1)
    return 4 * planes->width + SLACK_BYTES;
  for (guint i = 0; i < planes->format->n_planes; i++)
    bytes = MAX (bytes, slcd_planes_row_bytes (planes, (gint) i));
  return (way == WAY_WORDS ? bytes / 2 : bytes) + SLACK_BYTES;
}

static void
free_work (gpointer block)
{
  slcd_block_clear (block);
  g_free (block);
}

/* For a row on its way. Each of the resampler's threads needs its own. */
static guint8 *
work_row (const SlcdPlanes *planes)
{
  static GPrivate key = G_PRIVATE_INIT (free_work);
  SlcdBlock *block = g_private_get (&key);

  if (block == NULL) {
    block = g_new0 (SlcdBlock, 1);
    g_private_set (&key, block);
  }
  return slcd_block_reserve (block, 8 * planes->width + SLACK_BYTES);
}

static void
unpack_by_library (const SlcdPlanes *planes, gint row, guint8 *out)
{
  const GstVideoFormatInfo *format = planes->format;
  gboolean wide = gst_video_format_get_info (format->unpack_format)->bits > 8;
  gboolean paired = format->w_sub[1] > 0;
  guint8 *work = wide || paired ? work_row (planes) : out;

  format->unpack_func (format,
      wide ? GST_VIDEO_PACK_FLAG_TRUNCATE_RANGE : GST_VIDEO_PACK_FLAG_NONE,
      work, planes->data, planes->stride, 0, row, planes->width);
  if (paired)
    slcd_pair_ayuv (
        out, work, planes->width, 1 << format->w_sub[1], wide ? 2 : 1);
  else if (wide)
    slcd_narrow_words (
        out, work, 4 * planes->width, 8, G_BYTE_ORDER == G_LITTLE_ENDIAN);
}

/* The unused bits above a sample of WAY_WORDS. */
static gint
count_spare_bits (const GstVideoFormatInfo *format)
{
  return find_correction (format) != NULL
      ? 0
      : 16 - (gint) (format->shift[0] + format->depth[0]);
}

static gboolean
has_little_words (const GstVideoFormatInfo *format)
{
  const Correction *correction = find_correction (format);

  return correction != NULL ? correction->little_endian
                            : GST_VIDEO_FORMAT_INFO_IS_LE (format);
}

static void
unpack_words (
    const SlcdPlanes *planes, gint plane, const guint8 *in, guint8 *out)
{
  slcd_narrow_words (out, in, slcd_planes_row_bytes (planes, plane) / 2,
      8 - count_spare_bits (planes->format), has_little_words (planes->format));
}

/* A last V that its row has no room for is taken from the one before. */
typedef struct
{
  gboolean triples;
  gint stored, wanted, period;
} TenBitRow;

static TenBitRow
measure_ten_bits (const SlcdPlanes *planes, gint plane)
{
  gboolean triples = slcd_format_has_triples (planes->format);
  gint bytes = slcd_planes_row_bytes (planes, plane);
  gint wanted = slcd_planes_row_samples (planes, plane);

  return (TenBitRow){ triples,
    MIN (wanted, triples ? bytes / 4 * 3 : bytes * 8 / 10), wanted,
    planes->format->n_planes > 1 ? 2 : 4 };
}

static void
unpack_ten_bits (
    const SlcdPlanes *planes, gint plane, const guint8 *in, guint8 *out)
{
  TenBitRow row = measure_ten_bits (planes, plane);

  if (row.triples)
    slcd_narrow_triples (out, in, row.stored);
  else
    slcd_narrow_bits (
        out, in, row.stored, GST_VIDEO_FORMAT_INFO_IS_LE (planes->format));
  for (gint n = row.stored; n < row.wanted; n++)
    out[n] = n >= row.period ? out[n - row.period] : 128;
}

static void
unpack_tiles (const SlcdPlanes *planes, gint plane, gint row, guint8 *out)
{
  guint8 *work = planes->format->depth[0] > 8 ? work_row (planes) : out;

  slcd_planes_untile_row (planes, plane, row, work);
  if (work != out)
    unpack_ten_bits (planes, plane, work, out);
}

static const guint8 *
find_row (const SlcdPlanes *planes, gint plane, gssize row)
{
  return (guint8 *) planes->data[plane] + row * planes->stride[plane];
}

void
slcd_unpack_row (const SlcdPlanes *planes, gint plane, gint row, guint8 *out)
{
  switch (choose_way (planes->format)) {
    case WAY_DIRECT:
      memcpy (out, find_row (planes, plane, row),
          slcd_planes_row_bytes (planes, plane));
      break;
    case WAY_WORDS:
      unpack_words (planes, plane, find_row (planes, plane, row), out);
      break;
    case WAY_TEN_BITS:
      unpack_ten_bits (planes, plane, find_row (planes, plane, row), out);
      break;
    case WAY_TILES:
      unpack_tiles (planes, plane, row, out);
      break;
    case WAY_IYU1:
      slcd_pair_iyu1 (out, find_row (planes, 0, row), (planes->width + 3) / 4);
      break;
    case WAY_LIBRARY:
      unpack_by_library (
          planes, plane > 0 ? row << planes->format->h_sub[1] : row, out);
      break;
  }
}

gint
slcd_unpack_words_room (const SlcdPlanes *planes)
{
  return 4 * planes->width + SLACK_BYTES;
}

void
slcd_unpack_pixels (const SlcdPlanes *planes, gint row, guint16 *out)
{
  const GstVideoFormatInfo *format = planes->format;
  gboolean wide = gst_video_format_get_info (format->unpack_format)->bits > 8;
  guint8 *bytes = wide ? (guint8 *) out : work_row (planes);

  format->unpack_func (format,
      wide ? GST_VIDEO_PACK_FLAG_TRUNCATE_RANGE : GST_VIDEO_PACK_FLAG_NONE,
      bytes, planes->data, planes->stride, 0, row, planes->width);
  if (!wide)
    slcd_widen_bytes (out, bytes, 4 * planes->width);
}

/* In place, to the layout of place_as_unpacked(). */
static void
pair_pixels (guint16 *words, gint n_pixels, gint pitch)
{
  guint16 v = 0;

  for (gssize i = 0; i < n_pixels + 1; i++) {
    gboolean leads = i % pitch == 0;
    guint16 y = words[4 * i + 1], chroma = leads ? words[4 * i + 2] : v;

    v = words[4 * i + 3];
    words[2 * i] = y;
    words[2 * i + 1] = chroma;
  }
}

/* From a row of a plane whose samples are bytes or ten bits. */
static void
widen_row (const SlcdPlanes *planes, gint plane, const guint8 *in, guint16 *out)
{
  if (planes->format->depth[0] == 8) {
    slcd_widen_bytes (out, in, slcd_planes_row_bytes (planes, plane));
    return;
  }
  TenBitRow row = measure_ten_bits (planes, plane);

  if (row.triples)
    slcd_widen_triples (out, in, row.stored);
  else
    slcd_widen_bits (
        out, in, row.stored, GST_VIDEO_FORMAT_INFO_IS_LE (planes->format));
  for (gint n = row.stored; n < row.wanted; n++)
    out[n] = n >= row.period ? out[n - row.period] : 128 << 8;
}

void
slcd_unpack_words (const SlcdPlanes *planes, gint plane, gint row, guint16 *out)
{
  const GstVideoFormatInfo *format = planes->format;

  switch (choose_way (format)) {
    case WAY_DIRECT:
    case WAY_TEN_BITS:
      widen_row (planes, plane, find_row (planes, plane, row), out);
      break;
    case WAY_WORDS:
      slcd_widen_words (out, find_row (planes, plane, row),
          slcd_planes_row_bytes (planes, plane) / 2, count_spare_bits (format),
          has_little_words (format));
      break;
    case WAY_TILES:
      slcd_planes_untile_row (planes, plane, row, work_row (planes));
      widen_row (planes, plane, work_row (planes), out);
      break;
    case WAY_IYU1:
      slcd_unpack_row (planes, plane, row, work_row (planes));
      slcd_widen_bytes (
          out, work_row (planes), 2 * GST_ROUND_UP_4 (planes->width));
      break;
    case WAY_LIBRARY:
      slcd_unpack_pixels (
          planes, plane > 0 ? row << format->h_sub[1] : row, out);
      if (format->w_sub[1] > 0)
        pair_pixels (out, planes->width, 1 << format->w_sub[1]);
      break;
  }
}
