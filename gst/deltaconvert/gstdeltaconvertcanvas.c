/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "gstdeltaconvertcanvas.h"

void
gst_delta_canvas_init (GstDeltaCanvas *canvas, const SlcdStream *stream)
{
  *canvas = (GstDeltaCanvas){ .stream = stream,
    .resampler = slcd_resampler_new (stream) };
}

void
gst_delta_canvas_clear (GstDeltaCanvas *canvas)
{
  g_clear_pointer (&canvas->overlay, slcd_overlay_free);
  g_clear_pointer (&canvas->aids, slcd_aids_free);
  g_clear_pointer (&canvas->fields, slcd_fields_free);
  g_clear_pointer (&canvas->resampler, slcd_resampler_free);
}

void
gst_delta_canvas_forget (GstDeltaCanvas *canvas)
{
  if (canvas->fields != NULL)
    slcd_fields_forget (canvas->fields);
}

void
gst_delta_canvas_take_overlays (GstDeltaCanvas *canvas, GstBuffer *buffer,
    const SlcdSource *frame, const SlcdPlacement *place, SlcdGamut gamut)
{
  if (canvas->overlay == NULL) {
    if (gst_buffer_get_video_overlay_composition_meta (buffer) == NULL)
      return;
    canvas->overlay = slcd_overlay_new (canvas->stream);
  }
  slcd_overlay_set_gamut (canvas->overlay, gamut);
  slcd_overlay_update (
      canvas->overlay, buffer, frame->width, frame->height, place);
}

void
gst_delta_canvas_take_picture (GstDeltaCanvas *canvas, SlcdPicture *picture,
    const SlcdView *view, const GstDeltaCadence *cadence, guint8 *dots)
{
  SlcdRows first = gst_delta_cadence_rows (cadence, 0);

  canvas->place = view->place;
  canvas->has_fields = cadence->content != GST_DELTA_HOLDS_FRAME;
  if (!canvas->has_fields) {
    SlcdFrame frame = slcd_picture_read (picture);

    gst_delta_canvas_forget (canvas);
    slcd_resampler_process (
        canvas->resampler, &picture->source, view, &frame, dots);
    return;
  }

  if (canvas->fields == NULL)
    canvas->fields = slcd_fields_new (canvas->stream, canvas->resampler);
  if (cadence->content == GST_DELTA_HOLDS_PROGRESSIVE)
    slcd_fields_take_progressive (canvas->fields, picture, view);
  else if (cadence->content == GST_DELTA_HOLDS_BOTH_FIELDS)
    slcd_fields_take_both (canvas->fields, picture, view, first);
  else
    slcd_fields_take_one (canvas->fields, picture, view, first);
}

void
gst_delta_canvas_finish (GstDeltaCanvas *canvas, SlcdRows field,
    const SlcdAidSettings *aids, guint8 *dots)
{
  if (canvas->has_fields)
    slcd_fields_write (canvas->fields, field, dots);
  if (aids->peaking > 0 || aids->zebra > 0) {
    if (canvas->aids == NULL)
      canvas->aids = slcd_aids_new (canvas->stream);
    slcd_aids_draw (canvas->aids, aids, &canvas->place, dots);
  }
}

void
gst_delta_canvas_lay_overlays (const GstDeltaCanvas *canvas, guint8 *dots)
{
  if (canvas->overlay != NULL)
    slcd_overlay_blend (canvas->overlay, dots);
}
