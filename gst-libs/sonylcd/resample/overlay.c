/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "overlay.h"

#include <math.h>
#include <sonylcd/video/block.h>
#include <sonylcd/video/loops.h>
#include <sonylcd/video/planes.h>
#include <string.h>

typedef struct
{
  GstVideoOverlayRectangle *rectangle; /* valid during one update */
  GstBuffer *pixels; /* likewise */
  guint seqnum;
  GstVideoRectangle in_frame;
  SlcdPlacement place;
  SlcdGamut gamut;
} Item;

struct SlcdOverlay
{
  SlcdStream stream;
  SlcdResampler *resampler;
  SlcdGamut gamut;
  gsize stride, size;
  GArray *wanted, *drawn; /* of Item */

  /* Buffers of dots: all rectangles together, and then the one being drawn.
   * Colour is premultiplied by cover. */
  guint8 *colour, *cover, *new_colour, *new_cover;
  gsize from, to; /* outside these bytes, cover and colour are 0 */
  SlcdBlock argb;
};

SlcdOverlay *
slcd_overlay_new (const SlcdStream *stream)
{
  SlcdOverlay *overlay = g_new0 (SlcdOverlay, 1);

  slcd_stream_copy (&overlay->stream, stream);
  overlay->resampler = slcd_resampler_new (stream);
  overlay->stride = slcd_stream_dots_stride (stream);
  overlay->size = slcd_stream_dots_size (stream);
  overlay->wanted = g_array_new (FALSE, FALSE, sizeof (Item));
  overlay->drawn = g_array_new (FALSE, FALSE, sizeof (Item));
  overlay->colour = g_malloc0 (4 * overlay->size);
  overlay->cover = overlay->colour + overlay->size;
  overlay->new_colour = overlay->cover + overlay->size;
  overlay->new_cover = overlay->new_colour + overlay->size;
  return overlay;
}

void
slcd_overlay_free (SlcdOverlay *overlay)
{
  slcd_block_clear (&overlay->argb);
  g_free (overlay->colour);
  g_array_unref (overlay->wanted);
  g_array_unref (overlay->drawn);
  slcd_resampler_free (overlay->resampler);
  slcd_stream_clear (&overlay->stream);
  g_free (overlay);
}

void
slcd_overlay_set_gamut (SlcdOverlay *overlay, SlcdGamut gamut)
{
  overlay->gamut = gamut;
}

/* A rectangle that was drawn for this scale differs from it only by rounding,
 * in the frame's pixels and in its own. It then lands dot for dot. */
static SlcdExtent
place_side (const SlcdExtent *frame, gint frame_pixels, gdouble start,
    gdouble length, gint own_pixels, gboolean may_snap)
{
  gdouble scale = frame->length / frame_pixels;
  SlcdExtent side = { frame->start +
        scale * (frame->reversed ? frame_pixels - start - length : start),
    scale * length, frame->reversed };

  if (may_snap &&
      fabs (side.length - own_pixels) < MIN (1.5, own_pixels / 8.0)) {
    side.start = floor (side.start + (side.length - own_pixels) / 2 + 0.5);
    side.length = own_pixels;
  } else if (side.length < 1) {
    /* A thin rule must not fall between the dots. */
    side.start -= (1 - side.length) / 2;
    side.length = 1;
  }
  return side;
}

static gboolean
is_on_glass (const SlcdExtent *side, gint area)
{
  return side->start < area && side->start + side->length > 0;
}

/* An element that adds text to a composition may leave the first one on the
 * buffer, beside its own copy. */
static gboolean
is_repeat (const GArray *items, guint n_earlier, const Item *item)
{
  for (guint i = 0; i < n_earlier; i++) {
    const Item *earlier = &g_array_index (items, Item, i);

    if (earlier->pixels == item->pixels &&
        memcmp (&earlier->in_frame, &item->in_frame, sizeof item->in_frame) ==
            0)
      return TRUE;
  }
  return FALSE;
}

/* `shown` is the frame, in the composition's own coordinates. */
static void
list_composition (SlcdOverlay *overlay, GstVideoOverlayComposition *composition,
    const GstVideoRectangle *shown, const SlcdPlacement *place)
{
  gboolean stripe = overlay->stream.panel->layout == SLCD_LAYOUT_STRIPE;
  gboolean turned = place->transposed;
  guint n_earlier = overlay->wanted->len;

  for (guint i = 0;
       i < gst_video_overlay_composition_n_rectangles (composition); i++) {
    GstVideoOverlayRectangle *rectangle =
        gst_video_overlay_composition_get_rectangle (composition, i);
    /* With its own flags, it gives its pixels as they are. */
    GstBuffer *pixels = gst_video_overlay_rectangle_get_pixels_unscaled_raw (
        rectangle, gst_video_overlay_rectangle_get_flags (rectangle));
    const GstVideoMeta *meta = gst_buffer_get_video_meta (pixels);
    gint x, y;
    guint w, h;

    gst_video_overlay_rectangle_get_render_rectangle (
        rectangle, &x, &y, &w, &h);
    if (meta == NULL || w == 0 || h == 0)
      continue;
    SlcdExtent along_x = place_side (turned ? &place->down : &place->across,
        shown->w, (gdouble) x - shown->x, w, (gint) meta->width, stripe);
    SlcdExtent along_y = place_side (turned ? &place->across : &place->down,
        shown->h, (gdouble) y - shown->y, h, (gint) meta->height, stripe);
    Item item = { rectangle, pixels,
      gst_video_overlay_rectangle_get_seqnum (rectangle),
      { x, y, (gint) w, (gint) h },
      { turned ? along_y : along_x, turned ? along_x : along_y, turned },
      overlay->gamut };

    if (is_on_glass (&item.place.across, overlay->stream.mode->width) &&
        is_on_glass (&item.place.down, overlay->stream.mode->height) &&
        !is_repeat (overlay->wanted, n_earlier, &item))
      g_array_append_val (overlay->wanted, item);
  }
}

static gboolean
is_drawn (const SlcdOverlay *overlay)
{
  if (overlay->wanted->len != overlay->drawn->len)
    return FALSE;
  for (guint i = 0; i < overlay->wanted->len; i++) {
    const Item *wanted = &g_array_index (overlay->wanted, Item, i);
    const Item *drawn = &g_array_index (overlay->drawn, Item, i);

    if (wanted->seqnum != drawn->seqnum || wanted->gamut != drawn->gamut ||
        !slcd_placement_equal (&wanted->place, &drawn->place))
      return FALSE;
  }
  return TRUE;
}

/* Filtering straight colour would drag in that of transparent pixels. Y, U and
 * V fade towards black, so that the usual matrix gives premultiplied colour. */
static void
premultiply (guint8 *pixels, gsize n, const Item *item, gboolean is_yuv)
{
  gboolean done = (gst_video_overlay_rectangle_get_flags (item->rectangle) &
                      GST_VIDEO_OVERLAY_FORMAT_FLAG_PREMULTIPLIED_ALPHA) != 0;
  guint global = (guint) lrintf (
      255 * gst_video_overlay_rectangle_get_global_alpha (item->rectangle));
  const guint black[] = { 0, is_yuv ? 16 : 0, is_yuv ? 128 : 0,
    is_yuv ? 128 : 0 };

  if (done && global == 255)
    return;
  for (guint8 *pixel = pixels; pixel < pixels + 4 * n; pixel += 4) {
    guint alpha = (pixel[0] * global + 127) / 255;
    guint share = done ? global : alpha;

    pixel[0] = alpha;
    for (gint i = 1; i < 4; i++)
      pixel[i] = (pixel[i] * share + black[i] * (255 - share) + 127) / 255;
  }
}

/* Gives ARGB or AYUV, or NULL if the buffer does not hold its pixels. */
static guint8 *
read_pixels (SlcdOverlay *overlay, const Item *item, const GstVideoMeta *meta)
{
  SlcdPlanes planes = { gst_video_format_get_info (meta->format),
    (gint) meta->width, (gint) meta->height, .stride = { meta->stride[0] } };
  gsize row_bytes = 4 * (gsize) meta->width;
  guint8 *pixels = NULL;
  gint64 from, to;
  GstMapInfo map;

  if (meta->width > SLCD_MAX_SOURCE_SIDE ||
      meta->height > SLCD_MAX_SOURCE_SIDE ||
      !slcd_planes_span (&planes, 0, &from, &to) ||
      !gst_buffer_map (item->pixels, &map, GST_MAP_READ))
    return NULL;
  if (meta->offset[0] <= map.size && (gint64) meta->offset[0] + from >= 0 &&
      (gint64) meta->offset[0] + to <= (gint64) map.size) {
    pixels = slcd_block_reserve (&overlay->argb, row_bytes * meta->height);
    planes.data[0] = map.data + meta->offset[0];
    for (gint row = 0; row < planes.height; row++)
      planes.format->unpack_func (planes.format, GST_VIDEO_PACK_FLAG_NONE,
          pixels + row * row_bytes, planes.data, planes.stride, 0, row,
          planes.width);
    premultiply (pixels, (gsize) meta->width * meta->height, item,
        GST_VIDEO_FORMAT_INFO_IS_YUV (planes.format));
  }
  gst_buffer_unmap (item->pixels, &map);
  return pixels;
}

static void
describe (SlcdSource *source, GstVideoFormat format, const GstVideoMeta *meta)
{
  GstVideoInfo info;

  gst_video_info_set_format (&info, format, meta->width, meta->height);
  info.colorimetry.primaries = GST_VIDEO_COLOR_PRIMARIES_BT709;
  slcd_source_init (source, &info, NULL);
}

static void
draw (SlcdOverlay *overlay, const Item *item)
{
  const GstVideoMeta *meta = gst_buffer_get_video_meta (item->pixels);
  SlcdFrame frame = { .data = { read_pixels (overlay, item, meta) },
    .stride = { 4 * (gssize) meta->width } };
  SlcdView view = SLCD_VIEW_DEFAULT;
  SlcdSource source;

  if (frame.data[0] == NULL)
    return;
  view.gamut = item->gamut;
  view.is_placed = TRUE;
  view.place = item->place;
  describe (
      &source, gst_video_format_get_info (meta->format)->unpack_format, meta);
  slcd_resampler_process (
      overlay->resampler, &source, &view, &frame, overlay->new_colour);
  describe (&source, GST_VIDEO_FORMAT_GRAY8, meta);
  source.components[0].step = 4;
  slcd_resampler_process (
      overlay->resampler, &source, &view, &frame, overlay->new_cover);

  const SlcdExtent *down = &item->place.down;
  gsize from = overlay->stride * (gsize) MAX (down->start, 0);
  gsize to = overlay->stride *
      (gsize) MIN (
          ceil (down->start + down->length), overlay->stream.mode->height);

  slcd_lay_over (overlay->colour + from, overlay->new_colour + from,
      overlay->new_cover + from, to - from);
  slcd_lay_over (overlay->cover + from, overlay->new_cover + from,
      overlay->new_cover + from, to - from);
  overlay->from = overlay->to > 0 ? MIN (overlay->from, from) : from;
  overlay->to = MAX (overlay->to, to);
}

/* videocrop shrinks the caps and adds a meta, but leaves the overlays that came
 * before it where they were in the larger frame. */
static GstVideoRectangle
find_shown (GstBuffer *buffer, const GstMeta *meta, gint width, gint height)
{
  const GstVideoCropMeta *crop = gst_buffer_get_video_crop_meta (buffer);

  if (crop == NULL || gst_meta_compare_seqnum (&crop->meta, meta) < 0 ||
      crop->width != (guint) width || crop->height != (guint) height)
    return (GstVideoRectangle){ 0, 0, width, height };
  return (GstVideoRectangle){ (gint) crop->x, (gint) crop->y, width, height };
}

gboolean
slcd_overlay_update (SlcdOverlay *overlay, GstBuffer *buffer, gint width,
    gint height, const SlcdPlacement *place)
{
  gpointer state = NULL;
  GstMeta *meta;

  g_array_set_size (overlay->wanted, 0);
  while ((meta = gst_buffer_iterate_meta_filtered (buffer, &state,
              GST_VIDEO_OVERLAY_COMPOSITION_META_API_TYPE)) != NULL) {
    GstVideoRectangle shown = find_shown (buffer, meta, width, height);

    list_composition (overlay,
        ((GstVideoOverlayCompositionMeta *) meta)->overlay, &shown, place);
  }
  if (is_drawn (overlay))
    return FALSE;

  GArray *items = overlay->wanted;

  overlay->wanted = overlay->drawn;
  overlay->drawn = items;
  memset (overlay->colour + overlay->from, 0, overlay->to - overlay->from);
  memset (overlay->cover + overlay->from, 0, overlay->to - overlay->from);
  overlay->from = overlay->to = 0;
  for (guint i = 0; i < items->len; i++)
    draw (overlay, &g_array_index (items, Item, i));
  return TRUE;
}

void
slcd_overlay_blend (const SlcdOverlay *overlay, guint8 *dots)
{
  gsize from = overlay->from;

  slcd_lay_over (dots + from, overlay->colour + from, overlay->cover + from,
      overlay->to - from);
}
