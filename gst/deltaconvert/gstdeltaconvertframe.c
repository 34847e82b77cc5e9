/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "gstdeltaconvertframe.h"

#include "gstdeltaconvertinput.h"

#include <sonylcd/element/logging.h>

#define GST_CAT_DEFAULT delta_convert_debug

/* They describe raw video, and mean nothing on dots. */
#define VIDEO_FLAGS \
  (GST_VIDEO_BUFFER_FLAG_INTERLACED | GST_VIDEO_BUFFER_FLAG_TFF | \
      GST_VIDEO_BUFFER_FLAG_RFF | GST_VIDEO_BUFFER_FLAG_ONEFIELD | \
      GST_VIDEO_BUFFER_FLAG_MULTIPLE_VIEW | \
      GST_VIDEO_BUFFER_FLAG_FIRST_IN_BUNDLE)

GstDeltaViews
gst_delta_convert_views (GstDeltaConvert *self)
{
  GST_OBJECT_LOCK (self);
  GstDeltaViews views = { self->settings.view, self->settings.view,
    self->settings.aids, (gint) self->settings.n_threads,
    self->settings.freeze && self->still.buffer != NULL,
    self->settings.ignore_alpha };
  gboolean follows_tag =
      gst_delta_tags_apply (self->settings.tag_use, views.picture.direction);
  GST_OBJECT_UNLOCK (self);

  if (views.picture.direction == GST_VIDEO_ORIENTATION_AUTO ||
      views.picture.direction == GST_VIDEO_ORIENTATION_CUSTOM)
    views.picture.direction = GST_VIDEO_ORIENTATION_IDENTITY;
  views.overlays.direction = views.picture.direction;
  if (follows_tag)
    views.picture.direction = slcd_direction_then (
        views.freezes ? self->still.tagged : self->tags.direction,
        views.picture.direction);
  return views;
}

/* Has overlays drawn afresh if they now need another size. Streams with none
 * are spared the renegotiation, which can make a camera restart. */
static void
check_window (GstDeltaConvert *self, GstBuffer *buffer, const SlcdView *view)
{
  if (self->window.w == 0 ||
      gst_buffer_get_video_overlay_composition_meta (buffer) == NULL)
    return;
  GstVideoRectangle window =
      gst_delta_painter_window (&self->painter, &self->source, view);

  if (window.w == self->window.w && window.h == self->window.h)
    return;
  GST_INFO_OBJECT (self, "asking for overlays of %d x %d", window.w, window.h);
  self->window = window;
  gst_base_transform_reconfigure_sink (GST_BASE_TRANSFORM (self));
}

/* Only a warning, so that a preset which matches serves any panel. */
static void
check_gamut (GstDeltaConvert *self, SlcdGamut gamut)
{
  const SlcdStream *stream = &self->painter.stream;
  gboolean lacks = gamut == SLCD_GAMUT_MATCH &&
      slcd_gamut_has_colours (stream) && !stream->panel->has_primaries;

  if (lacks && !self->painter.lacks_primaries)
    GST_ELEMENT_WARNING (self, RESOURCE, SETTINGS,
        ("Colours are not matched, as " SLCD_NO_PRIMARIES
         " Or set gamut=native.",
            stream->panel->name),
        (NULL));
  self->painter.lacks_primaries = lacks;
}

static void
follow_views (
    GstDeltaConvert *self, GstBuffer *buffer, const GstDeltaViews *views)
{
  if (views->freezes != self->is_frozen) {
    GST_INFO_OBJECT (self, "the picture is %s from %" GST_TIME_FORMAT,
        views->freezes ? "frozen" : "live",
        GST_TIME_ARGS (GST_BUFFER_PTS (buffer)));
    gst_delta_painter_forget (&self->painter);
  }
  self->is_frozen = views->freezes;
  if (!slcd_view_equal (&self->view, &views->picture))
    GST_DEBUG_OBJECT (self, "a new view holds from %" GST_TIME_FORMAT,
        GST_TIME_ARGS (GST_BUFFER_PTS (buffer)));
  self->view = views->picture;
  self->painter.aid_settings = views->aids;
  SlcdCorners corners =
      gst_delta_corners_show (&self->settings.corners, GST_ELEMENT (self));
  check_gamut (self, views->picture.gamut);
  check_window (self, buffer, &views->overlays);
  gst_delta_painter_prepare (
      &self->painter, &views->picture, &corners, views->n_threads);
  gst_delta_painter_take_overlays (
      &self->painter, buffer, &self->source, &views->overlays);
}

/* A frozen picture takes only its time and its overlays from `buffer`. */
static GstFlowReturn
paint_first (GstDeltaConvert *self, GstBuffer *buffer, guint8 *dots)
{
  g_autoptr (GError) fault = NULL;
  GstDeltaStill *still = &self->still;
  GstDeltaInput input;

  GstDeltaViews views = gst_delta_convert_views (self);

  if (views.freezes)
    gst_delta_still_detach (still);

  gboolean mapped = views.freezes
      ? gst_delta_input_map (&input, still->buffer, &still->info,
            &still->source, still->rows, &fault)
      : gst_delta_input_map (&input, buffer, &self->info, &self->source,
            self->cadence.first, &fault);

  if (!mapped) {
    slcd_log_drop (GST_CAT_DEFAULT, GST_BASE_TRANSFORM (self),
        GST_BUFFER_PTS (buffer), fault->message);
    return slcd_bad_frames_note_bad (
               &self->bad, GST_ELEMENT (self), fault->message)
        ? GST_BASE_TRANSFORM_FLOW_DROPPED
        : GST_FLOW_ERROR;
  }
  slcd_bad_frames_note_good (&self->bad);
  follow_views (self, buffer, &views);

  SlcdRows rows = views.freezes ? still->rows
                                : gst_delta_cadence_still_rows (&self->cadence);
  GstDeltaPlainOptions options = { rows != SLCD_ROWS_ALL, views.ignores_alpha,
    views.picture.gamut };
  SlcdPicture picture = gst_delta_plain_make (&self->plain, &input.picture,
      &options, &self->painter.stream, self->painter.glass.resampler);

  if (views.freezes) {
    gst_delta_painter_paint_still (
        &self->painter, &picture, &views.picture, rows, dots);
  } else {
    gst_delta_painter_paint_first (
        &self->painter, &picture, &views.picture, &self->cadence, dots);
    gst_delta_still_keep (
        still, buffer, &self->info, &self->source, rows, self->tags.direction);
  }
  gst_delta_input_unmap (&input);
  return GST_FLOW_OK;
}

static void
log_output (GstDeltaConvert *self, GstClockTime pts)
{
  if (self->index == 2)
    GST_DEBUG_OBJECT (self,
        "repeated a field at %" GST_TIME_FORMAT ": its frame has the RFF flag",
        GST_TIME_ARGS (pts));
  GST_LOG_OBJECT (self,
      "frame at %" GST_TIME_FORMAT ", %d of %d from its buffer",
      GST_TIME_ARGS (pts), self->index + 1, self->cadence.count);
}

GstFlowReturn
gst_delta_convert_transform (
    GstBaseTransform *base, GstBuffer *inbuf, GstBuffer *outbuf)
{
  GstDeltaConvert *self = GST_DELTA_CONVERT (base);
  GstFlowReturn flow = GST_FLOW_OK;
  GstMapInfo out;

  if (self->painter.glass.resampler == NULL)
    return GST_FLOW_NOT_NEGOTIATED;
  if (gst_buffer_get_size (outbuf) < self->dots_size ||
      !gst_buffer_map (outbuf, &out, GST_MAP_WRITE)) {
    GST_ELEMENT_ERROR (self, RESOURCE, WRITE,
        ("The next element's buffers can't take the dots. Have it offer "
         "writable memory of the size asked for, or no pool."),
        (NULL));
    return GST_FLOW_ERROR;
  }
  if (self->index == 0) {
    flow = paint_first (self, inbuf, out.data);
  } else {
    gst_delta_painter_paint_field (&self->painter,
        gst_delta_cadence_rows (&self->cadence, self->index), out.data);
    GST_BUFFER_FLAG_UNSET (
        outbuf, GST_BUFFER_FLAG_DISCONT | GST_BUFFER_FLAG_RESYNC);
  }
  gst_buffer_unmap (outbuf, &out);
  /* The next element's pool may give more than was asked for. */
  gst_buffer_set_size (outbuf, (gssize) self->dots_size);
  GST_BUFFER_FLAG_UNSET (outbuf, VIDEO_FLAGS);
  gst_delta_cadence_stamp (&self->cadence, self->index, outbuf);
  if (flow == GST_FLOW_OK)
    log_output (self, GST_BUFFER_PTS (outbuf));
  return flow;
}
