/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "gstdeltaconvertpainter.h"

#include <math.h>

void
gst_delta_painter_retarget (GstDeltaPainter *painter, const SlcdStream *stream)
{
  if (slcd_stream_same_glass (&painter->stream, stream))
    return;
  gst_delta_painter_clear (painter);
  slcd_stream_copy (&painter->stream, stream);
  painter->resampler = slcd_resampler_new (stream);
}

void
gst_delta_painter_clear (GstDeltaPainter *painter)
{
  g_clear_pointer (&painter->overlay, slcd_overlay_free);
  g_clear_pointer (&painter->aids, slcd_aids_free);
  g_clear_pointer (&painter->fields, slcd_fields_free);
  g_clear_pointer (&painter->resampler, slcd_resampler_free);
  slcd_stream_clear (&painter->stream);
  painter->lacks_primaries = FALSE;
}

void
gst_delta_painter_forget (GstDeltaPainter *painter)
{
  if (painter->fields != NULL)
    slcd_fields_forget (painter->fields);
}

void
gst_delta_painter_take_overlays (GstDeltaPainter *painter, GstBuffer *buffer,
    const SlcdSource *frame, const SlcdView *view)
{
  if (painter->overlay == NULL) {
    if (gst_buffer_get_video_overlay_composition_meta (buffer) == NULL)
      return;
    painter->overlay = slcd_overlay_new (&painter->stream);
  }
  SlcdPlacement place = slcd_view_place_overlays (
      view, frame, painter->stream.panel, painter->stream.mode);

  slcd_overlay_set_gamut (painter->overlay, view->gamut);
  slcd_overlay_update (
      painter->overlay, buffer, frame->width, frame->height, &place);
}

/* Zoom is left out, or a zoom ramp would renegotiate on every frame. */
GstVideoRectangle
gst_delta_painter_window (const GstDeltaPainter *painter,
    const SlcdSource *frame, const SlcdView *view)
{
  SlcdView plain = *view;

  plain.zoom = 1;
  SlcdPlacement place = slcd_view_place_overlays (
      &plain, frame, painter->stream.panel, painter->stream.mode);
  gdouble along_x = (place.transposed ? place.down : place.across).length;
  gdouble along_y = (place.transposed ? place.across : place.down).length;
  gdouble scale = MIN (MAX (along_x / frame->width, along_y / frame->height),
      (gdouble) SLCD_MAX_DOTS / MAX (frame->width, frame->height));

  return (GstVideoRectangle){ .w = (gint) MAX (round (scale * frame->width), 1),
    .h = (gint) MAX (round (scale * frame->height), 1) };
}

static gboolean
has_aids (const GstDeltaPainter *painter)
{
  return painter->aid_settings.peaking > 0 || painter->aid_settings.zebra > 0;
}

static void
draw_on_top (GstDeltaPainter *painter, guint8 *dots)
{
  if (has_aids (painter)) {
    if (painter->aids == NULL)
      painter->aids = slcd_aids_new (&painter->stream);
    slcd_aids_draw (
        painter->aids, &painter->aid_settings, &painter->place, dots);
  }
  if (painter->overlay != NULL)
    slcd_overlay_blend (painter->overlay, dots);
}

void
gst_delta_painter_paint_first (GstDeltaPainter *painter, SlcdPicture *picture,
    const SlcdView *view, const GstDeltaCadence *cadence, guint8 *dots)
{
  SlcdRows first = gst_delta_cadence_rows (cadence, 0);

  if (has_aids (painter))
    painter->place = slcd_view_place (
        view, &picture->source, painter->stream.panel, painter->stream.mode);
  if (cadence->content == GST_DELTA_HOLDS_FRAME) {
    SlcdFrame frame = slcd_picture_read (picture);

    gst_delta_painter_forget (painter);
    slcd_resampler_process (
        painter->resampler, &picture->source, view, &frame, dots);
    draw_on_top (painter, dots);
    return;
  }

  if (painter->fields == NULL)
    painter->fields = slcd_fields_new (&painter->stream, painter->resampler);
  if (cadence->content == GST_DELTA_HOLDS_PROGRESSIVE)
    slcd_fields_take_progressive (painter->fields, picture, view);
  else if (cadence->content == GST_DELTA_HOLDS_BOTH_FIELDS)
    slcd_fields_take_both (painter->fields, picture, view, first);
  else
    slcd_fields_take_one (painter->fields, picture, view, first);
  gst_delta_painter_paint_field (painter, first, dots);
}

void
gst_delta_painter_paint_still (GstDeltaPainter *painter, SlcdPicture *picture,
    const SlcdView *view, SlcdRows rows, guint8 *dots)
{
  GstDeltaCadence alone = { .count = 1,
    .first = rows,
    .content = rows == SLCD_ROWS_ALL ? GST_DELTA_HOLDS_PROGRESSIVE
                                     : GST_DELTA_HOLDS_ONE_FIELD };

  gst_delta_painter_forget (painter);
  gst_delta_painter_paint_first (painter, picture, view, &alone, dots);
}

void
gst_delta_painter_paint_field (
    GstDeltaPainter *painter, SlcdRows field, guint8 *dots)
{
  slcd_fields_write (painter->fields, field, dots);
  draw_on_top (painter, dots);
}
