/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "gstdeltaconvertpainter.h"

#include <math.h>
#include <sonylcd/log.h>
#include <sonylcd/resample/best.h>

#define GST_CAT_DEFAULT slcd_log (SLCD_LOG_RESAMPLE)

void
gst_delta_painter_retarget (GstDeltaPainter *painter, const SlcdStream *stream)
{
  if (slcd_stream_same_glass (&painter->stream, stream))
    return;
  gst_delta_painter_clear (painter);
  slcd_stream_copy (&painter->stream, stream);
  gst_delta_canvas_init (&painter->glass, &painter->stream);
}

void
gst_delta_painter_clear (GstDeltaPainter *painter)
{
  for (gint i = 0; i < SLCD_MAX_CANVASES; i++)
    gst_delta_canvas_clear (&painter->canvases[i]);
  g_clear_pointer (&painter->warp, slcd_warp_free);
  painter->move = (SlcdMove){ 0 };
  gst_delta_canvas_clear (&painter->glass);
  slcd_stream_clear (&painter->stream);
  painter->lacks_primaries = FALSE;
}

static gboolean
warps (const GstDeltaPainter *painter)
{
  return !slcd_move_is_none (&painter->move);
}

static gint
n_canvases (const GstDeltaPainter *painter)
{
  return warps (painter) ? slcd_warp_n_canvases (painter->warp) : 1;
}

static GstDeltaCanvas *
canvas_at (GstDeltaPainter *painter, gint index)
{
  return warps (painter) ? &painter->canvases[index] : &painter->glass;
}

static guint8 *
dots_at (GstDeltaPainter *painter, gint index, guint8 *glass)
{
  return warps (painter) ? slcd_warp_canvas_dots (painter->warp, index) : glass;
}

void
gst_delta_painter_forget (GstDeltaPainter *painter)
{
  for (gint i = 0; i < n_canvases (painter); i++)
    gst_delta_canvas_forget (canvas_at (painter, i));
}

void
gst_delta_painter_prepare (GstDeltaPainter *painter, const SlcdView *view,
    const SlcdCorners *corners, gint n_threads)
{
  SlcdMove move = { slcd_warp_fraction (view, painter->stream.panel), *corners,
    slcd_best_applies (view) };

  /* They may be for a mode that takes over at the next frame. */
  if (!slcd_corners_check (corners, painter->stream.mode, NULL))
    move.corners = painter->move.corners;
  if (slcd_move_is_none (&move) == warps (painter)) {
    GST_INFO ("the warp is %s, and motion is measured afresh",
        warps (painter) ? "off" : "on");
    gst_delta_painter_forget (painter);
  }
  painter->move = move;
  if (warps (painter) && painter->warp == NULL) {
    painter->warp = slcd_warp_new (&painter->stream);
    for (gint i = 0; i < n_canvases (painter); i++)
      gst_delta_canvas_init (
          &painter->canvases[i], slcd_warp_canvas (painter->warp, i));
  }
  /* The stages before and after the canvases borrow the glass's threads. */
  slcd_resampler_set_threads (painter->glass.resampler, n_threads);
  for (gint i = 0; i < n_canvases (painter); i++)
    slcd_resampler_set_threads (canvas_at (painter, i)->resampler, n_threads);
}

/* The warp makes the rest of the offsets. */
static SlcdView
less_fraction (const GstDeltaPainter *painter, const SlcdView *view)
{
  SlcdView whole = *view;

  whole.x_offset -= painter->move.fraction.x;
  whole.y_offset -= painter->move.fraction.y;
  return whole;
}

/* Overlays that stand still while an enlarged picture pans must not take its
 * fraction, or they would wobble. */
void
gst_delta_painter_take_overlays (GstDeltaPainter *painter, GstBuffer *buffer,
    const SlcdSource *frame, const SlcdView *view)
{
  const SlcdPanel *panel = painter->stream.panel;
  const SlcdMode *mode = painter->stream.mode;
  SlcdView whole = less_fraction (painter, view);
  SlcdPlacement wanted = slcd_view_place_overlays (view, frame, panel, mode);
  SlcdPlacement place = slcd_view_place_overlays (&whole, frame, panel, mode);

  painter->warps_overlays = !slcd_corners_are_zero (&painter->move.corners) ||
      !slcd_placement_equal (&place, &wanted);
  if (!painter->warps_overlays) {
    gst_delta_canvas_take_overlays (
        &painter->glass, buffer, frame, &place, view->gamut);
    return;
  }
  place = slcd_warp_place (painter->warp, place);
  for (gint i = 0; i < n_canvases (painter); i++)
    gst_delta_canvas_take_overlays (
        &painter->canvases[i], buffer, frame, &place, view->gamut);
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

void
gst_delta_painter_paint_first (GstDeltaPainter *painter, SlcdPicture *picture,
    const SlcdView *view, const GstDeltaCadence *cadence, guint8 *dots)
{
  SlcdView placed = less_fraction (painter, view);

  placed.place = slcd_view_place (
      &placed, &picture->source, painter->stream.panel, painter->stream.mode);
  placed.is_placed = warps (painter);
  if (placed.is_placed)
    placed.place = slcd_warp_place (painter->warp, placed.place);
  for (gint i = 0; i < n_canvases (painter); i++)
    gst_delta_canvas_take_picture (canvas_at (painter, i), picture, &placed,
        cadence, dots_at (painter, i, dots));
  gst_delta_painter_paint_field (
      painter, gst_delta_cadence_rows (cadence, 0), dots);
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
  for (gint i = 0; i < n_canvases (painter); i++) {
    GstDeltaCanvas *canvas = canvas_at (painter, i);
    guint8 *own = dots_at (painter, i, dots);

    gst_delta_canvas_finish (canvas, field, &painter->aid_settings, own);
    if (painter->warps_overlays)
      gst_delta_canvas_lay_overlays (canvas, own);
  }
  if (warps (painter))
    slcd_warp_run (painter->warp, &painter->move,
        slcd_resampler_workers (painter->glass.resampler), dots);
  if (!painter->warps_overlays)
    gst_delta_canvas_lay_overlays (&painter->glass, dots);
}
