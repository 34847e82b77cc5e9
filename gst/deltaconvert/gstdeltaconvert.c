/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* deltaconvert: video to a panel's dots. The element negotiates and holds the
 * properties. gstdeltaconvertframe.c makes each frame's dots. */
#include "gstdeltaconvert.h"

#include "gstdeltaconvertcamera.h"
#include "gstdeltaconvertcaps.h"
#include "gstdeltaconvertframe.h"
#include "gstdeltaconvertinput.h"
#include "gstdeltaconvertpresets.h"

#include <sonylcd/element/encodeprops.h>
#include <sonylcd/element/logging.h>
#include <sonylcd/load/load.h>

GST_DEBUG_CATEGORY (delta_convert_debug);
#define GST_CAT_DEFAULT delta_convert_debug

/* The library's messages are whole sentences, for the user. */
#define POST_ERROR(self, domain, code, error) \
  GST_ELEMENT_ERROR (self, domain, code, ("%s", (error)->message), (NULL))

G_DEFINE_TYPE_WITH_CODE (GstDeltaConvert, gst_delta_convert,
    GST_TYPE_BASE_TRANSFORM,
    G_IMPLEMENT_INTERFACE (GST_TYPE_VIDEO_DIRECTION, NULL)
        G_IMPLEMENT_INTERFACE (GST_TYPE_PRESET, gst_delta_presets_init))
GST_ELEMENT_REGISTER_DEFINE (
    deltaconvert, "deltaconvert", GST_RANK_NONE, GST_TYPE_DELTA_CONVERT);

static GstStaticPadTemplate src_template = GST_STATIC_PAD_TEMPLATE (
    "src", GST_PAD_SRC, GST_PAD_ALWAYS, GST_STATIC_CAPS (SLCD_DOTS_SRC_CAPS));

static void
remember_panel (GstDeltaConvert *self, SlcdPanel *panel, const gchar *name)
{
  GST_OBJECT_LOCK (self);
  g_clear_pointer (&self->panel, slcd_panel_unref);
  g_free (self->panel_name);
  self->panel = panel != NULL ? slcd_panel_ref (panel) : NULL;
  self->panel_name = g_strdup (name);
  GST_OBJECT_UNLOCK (self);
}

/* The stream that the properties ask for. A file is read with no lock held. */
static gboolean
find_stream (GstDeltaConvert *self, SlcdStream *stream, GError **error)
{
  g_autoptr (SlcdPanel) panel = NULL;

  GST_OBJECT_LOCK (self);
  g_autofree gchar *name = g_strdup (self->settled.panel);
  g_autofree gchar *mode_name = g_strdup (self->settled.mode);
  SlcdChannel channel = self->settled.channel;
  if (g_strcmp0 (name, self->panel_name) == 0)
    panel = slcd_panel_ref (self->panel);
  GST_OBJECT_UNLOCK (self);

  if (panel == NULL) {
    panel = slcd_panel_load (name, error);
    if (panel == NULL)
      return FALSE;
    remember_panel (self, panel, name);
  }
  const SlcdMode *mode = slcd_panel_find_mode (panel, mode_name, error);
  if (mode == NULL)
    return FALSE;
  slcd_stream_init (stream, panel, mode);
  stream->channel = channel;
  return TRUE;
}

static gboolean
check_stream (GstDeltaConvert *self)
{
  g_auto (SlcdStream) stream = { 0 };
  g_autoptr (GError) error = NULL;

  if (find_stream (self, &stream, &error) &&
      gst_delta_corners_settle (
          &self->settings.corners, GST_ELEMENT (self), stream.mode, &error))
    return TRUE;
  if (g_error_matches (error, SLCD_ERROR, SLCD_ERROR_NOT_FOUND))
    POST_ERROR (self, RESOURCE, NOT_FOUND, error);
  else
    POST_ERROR (self, RESOURCE, SETTINGS, error);
  return FALSE;
}

static gboolean
gst_delta_convert_start (GstBaseTransform *base)
{
  GstDeltaConvert *self = GST_DELTA_CONVERT (base);

  self->tags = (GstDeltaTags){ 0 };
  self->window = (GstVideoRectangle){ 0 };
  self->bad = (SlcdBadFrames){ 0 };
  self->is_frozen = FALSE;
  GST_OBJECT_LOCK (self);
  self->qos = (GstDeltaQos){ 0 };
  GST_OBJECT_UNLOCK (self);
  /* The panel's file may have been edited since the last run. */
  remember_panel (self, NULL, NULL);
  return check_stream (self);
}

static void
forget_fields (GstDeltaConvert *self)
{
  gst_clear_buffer (&self->held);
  self->cadence = (GstDeltaCadence){ 0 };
  gst_delta_painter_forget (&self->painter);
}

static gboolean
gst_delta_convert_stop (GstBaseTransform *base)
{
  GstDeltaConvert *self = GST_DELTA_CONVERT (base);

  GST_OBJECT_LOCK (self);
  self->settings.corners.is_showing = FALSE;
  GST_OBJECT_UNLOCK (self);
  forget_fields (self);
  gst_delta_still_clear (&self->still);
  gst_delta_plain_clear (&self->plain);
  gst_delta_painter_clear (&self->painter);
  return TRUE;
}

/* With no usable panel the caps stay open, so that linking works and starting
 * can say what is wrong. */
static GstCaps *
gst_delta_convert_transform_caps (GstBaseTransform *base,
    GstPadDirection direction, GstCaps *caps, GstCaps *filter)
{
  g_auto (SlcdStream) stream = { 0 };
  gboolean known = find_stream (GST_DELTA_CONVERT (base), &stream, NULL);
  g_autoptr (GstCaps) other = NULL;

  if (direction == GST_PAD_SINK) {
    g_autoptr (GstStructure) dots =
        known ? slcd_stream_to_structure (&stream) : NULL;

    other = gst_delta_caps_to_dots (caps, dots);
  } else {
    other = gst_delta_caps_to_video (caps, stream.mode, filter);
  }
  if (filter == NULL)
    return g_steal_pointer (&other);
  return gst_caps_intersect_full (filter, other, GST_CAPS_INTERSECT_FIRST);
}

static gboolean
gst_delta_convert_set_caps (
    GstBaseTransform *base, GstCaps *incaps, GstCaps *outcaps)
{
  GstDeltaConvert *self = GST_DELTA_CONVERT (base);
  g_auto (SlcdStream) stream = { 0 };
  g_autoptr (GError) error = NULL;

  if (!check_stream (self))
    return FALSE;
  if (!gst_delta_input_read_caps (incaps, &self->info, &self->source, &error) ||
      !slcd_stream_from_structure (
          &stream, gst_caps_get_structure (outcaps, 0), &error)) {
    POST_ERROR (self, STREAM, FORMAT, error);
    return FALSE;
  }
  gst_delta_painter_retarget (&self->painter, &stream);
  self->dots_size = slcd_stream_dots_size (&stream);

  g_autofree gchar *dots = slcd_stream_describe (&stream);
  GST_INFO_OBJECT (self,
      "negotiated %" GST_PTR_FORMAT " to %s using the %s kernels", incaps, dots,
      slcd_resampler_kernels (self->painter.glass.resampler));
  return TRUE;
}

static gboolean
gst_delta_convert_transform_size (GstBaseTransform *base,
    GstPadDirection direction, GstCaps *caps, gsize size, GstCaps *othercaps,
    gsize *othersize)
{
  GstDeltaConvert *self = GST_DELTA_CONVERT (base);

  *othersize = direction == GST_PAD_SINK ? self->dots_size : self->info.size;
  return self->painter.glass.resampler != NULL;
}

static gboolean
gst_delta_convert_propose_allocation (
    GstBaseTransform *base, GstQuery *decide_query, GstQuery *query)
{
  GstDeltaConvert *self = GST_DELTA_CONVERT (base);

  /* The base class lets this through while it is starting again. */
  if (self->painter.glass.resampler == NULL)
    return FALSE;
  GstDeltaViews views = gst_delta_convert_views (self);

  self->window =
      gst_delta_painter_window (&self->painter, &self->source, &views.overlays);
  g_autoptr (GstStructure) window =
      gst_structure_new ("GstVideoOverlayCompositionMeta", "width", G_TYPE_UINT,
          self->window.w, "height", G_TYPE_UINT, self->window.h, NULL);

  /* One buffer stays here, in case the picture is frozen. */
  gst_query_add_allocation_pool (query, NULL, self->info.size, 1, 0);
  gst_query_add_allocation_meta (query, GST_VIDEO_META_API_TYPE, NULL);
  gst_query_add_allocation_meta (query, GST_VIDEO_CROP_META_API_TYPE, NULL);
  gst_query_add_allocation_meta (
      query, GST_VIDEO_OVERLAY_COMPOSITION_META_API_TYPE, window);
  return TRUE;
}

/* The base class makes a pool for an entry that has none. */
static gboolean
gst_delta_convert_decide_allocation (GstBaseTransform *base, GstQuery *query)
{
  guint size = GST_DELTA_CONVERT (base)->dots_size;

  if (gst_query_get_n_allocation_pools (query) == 0) {
    gst_query_add_allocation_pool (query, NULL, size, 0, 0);
  } else {
    g_autoptr (GstBufferPool) pool = NULL;
    guint min, max;

    gst_query_parse_nth_allocation_pool (query, 0, &pool, NULL, &min, &max);
    gst_query_set_nth_allocation_pool (query, 0, pool, size, min, max);
  }
  return GST_BASE_TRANSFORM_CLASS (gst_delta_convert_parent_class)
      ->decide_allocation (base, query);
}

/* A frozen picture outlasts a seek and a change of stream. */
static void
forget_frames (GstDeltaConvert *self)
{
  forget_fields (self);
  if (gst_delta_convert_views (self).freezes)
    gst_delta_still_detach (&self->still);
  else
    gst_delta_still_clear (&self->still);
}

static gboolean
gst_delta_convert_sink_event (GstBaseTransform *base, GstEvent *event)
{
  GstDeltaConvert *self = GST_DELTA_CONVERT (base);

  switch (GST_EVENT_TYPE (event)) {
    case GST_EVENT_STREAM_START:
      self->tags = (GstDeltaTags){ 0 };
      forget_frames (self);
      break;
    case GST_EVENT_FLUSH_STOP:
      forget_frames (self);
      break;
    case GST_EVENT_TAG:
      event = gst_delta_tags_take (&self->tags, event);
      GST_DEBUG_OBJECT (self, "after a tag, the stream's orientation is %d",
          self->tags.direction);
      break;
    case GST_EVENT_EOS:
      slcd_bad_frames_finish (&self->bad, GST_ELEMENT (self));
      break;
    default:
      break;
  }
  return GST_BASE_TRANSFORM_CLASS (gst_delta_convert_parent_class)
      ->sink_event (base, event);
}

/* The base class never hears that a live frame was late, so it skips none. */
static gboolean
gst_delta_convert_src_event (GstBaseTransform *base, GstEvent *event)
{
  GstDeltaConvert *self = GST_DELTA_CONVERT (base);

  GST_OBJECT_LOCK (self);
  gboolean discounted = gst_delta_qos_discount (&self->qos, &event);
  GST_OBJECT_UNLOCK (self);
  if (!discounted)
    return GST_BASE_TRANSFORM_CLASS (gst_delta_convert_parent_class)
        ->src_event (base, event);

  GST_LOG_OBJECT (
      self, "the source is live, so upstream gets %" GST_PTR_FORMAT, event);
  return gst_pad_push_event (base->sinkpad, event);
}

static void
refine_offer (GstDeltaConvert *self, GstQuery *query)
{
  g_auto (SlcdStream) stream = { 0 };
  GstCaps *filter, *answer;

  gst_query_parse_caps (query, &filter);
  gst_query_parse_caps_result (query, &answer);
  answer = gst_caps_ref (answer);
  if (find_stream (self, &stream, NULL))
    answer = gst_delta_camera_steer (
        GST_BASE_TRANSFORM (self), answer, filter, &stream, GST_CAT_DEFAULT);
  answer = gst_delta_caps_drop_defaults (answer, filter);
  gst_query_set_caps_result (query, answer);
  gst_caps_unref (answer);
}

static gboolean
gst_delta_convert_query (
    GstBaseTransform *base, GstPadDirection direction, GstQuery *query)
{
  GstDeltaConvert *self = GST_DELTA_CONVERT (base);
  GstQueryType type = GST_QUERY_TYPE (query);

  /* A source asks so for its buffers back, before it changes its mode. */
  if (type == GST_QUERY_DRAIN || type == GST_QUERY_ALLOCATION)
    gst_delta_still_detach (&self->still);
  if (!GST_BASE_TRANSFORM_CLASS (gst_delta_convert_parent_class)
           ->query (base, direction, query))
    return FALSE;
  if (type == GST_QUERY_CAPS && direction == GST_PAD_SINK)
    refine_offer (self, query);
  if (type == GST_QUERY_LATENCY && direction == GST_PAD_SRC) {
    GST_OBJECT_LOCK (self);
    gst_delta_qos_note_latency (&self->qos, query);
    GST_OBJECT_UNLOCK (self);
  }
  return TRUE;
}

/* Controlled values are set here, before the base class negotiates, so that
 * even those in the caps hold from this very frame. */
static GstFlowReturn
gst_delta_convert_submit_input_buffer (
    GstBaseTransform *base, gboolean is_discont, GstBuffer *buffer)
{
  GstDeltaConvert *self = GST_DELTA_CONVERT (base);

  gst_clear_buffer (&self->held);
  slcd_sync_controls (GST_ELEMENT (self), &base->segment, buffer);

  GST_OBJECT_LOCK (self);
  gboolean changed = gst_delta_corners_hold_frame (&self->settings.corners) ||
      self->stream_changed;
  self->stream_changed = FALSE;
  GST_OBJECT_UNLOCK (self);
  if (changed) {
    if (!check_stream (self)) {
      gst_buffer_unref (buffer);
      return GST_FLOW_ERROR;
    }
    GST_DEBUG_OBJECT (self,
        "the panel, mode and channel hold from %" GST_TIME_FORMAT,
        GST_TIME_ARGS (GST_BUFFER_PTS (buffer)));
    gst_base_transform_reconfigure_src (base);
  }
  return slcd_log_submit (GST_CAT_DEFAULT, base, is_discont, buffer);
}

/* The base class makes one output of its queued buffer, so an interlaced frame
 * is queued again for each field. */
static GstFlowReturn
gst_delta_convert_generate_output (GstBaseTransform *base, GstBuffer **outbuf)
{
  GstDeltaConvert *self = GST_DELTA_CONVERT (base);

  if (base->queued_buf != NULL) {
    self->held = g_steal_pointer (&base->queued_buf);
    gst_delta_cadence_start (
        &self->cadence, self->held, &self->info, &base->segment);
    self->index = 0;
  }
  if (self->held == NULL)
    return GST_FLOW_OK;
  base->queued_buf = self->index + 1 < self->cadence.count
      ? gst_buffer_ref (self->held)
      : g_steal_pointer (&self->held);

  GstFlowReturn flow = GST_BASE_TRANSFORM_CLASS (gst_delta_convert_parent_class)
                           ->generate_output (base, outbuf);

  self->index++;
  if (flow != GST_FLOW_OK)
    gst_clear_buffer (&self->held);
  return flow;
}

/* The base class leaves out the metas that are tied to a frame's size, layout
 * or colours. Those that hold, such as a time code, go with the first field. */
static gboolean
gst_delta_convert_transform_meta (
    GstBaseTransform *base, GstBuffer *outbuf, GstMeta *meta, GstBuffer *inbuf)
{
  return GST_DELTA_CONVERT (base)->index == 0 &&
      meta->info->api != GST_VIDEO_OVERLAY_COMPOSITION_META_API_TYPE &&
      GST_BASE_TRANSFORM_CLASS (gst_delta_convert_parent_class)
          ->transform_meta (base, outbuf, meta, inbuf);
}

static void
gst_delta_convert_set_property (
    GObject *object, guint id, const GValue *value, GParamSpec *pspec)
{
  GstDeltaConvert *self = GST_DELTA_CONVERT (object);

  slcd_log_property (GST_CAT_DEFAULT, object, pspec, value);
  GST_OBJECT_LOCK (self);
  gboolean known = gst_delta_settings_set (&self->settings, id, value);
  GST_OBJECT_UNLOCK (self);
  if (!known)
    G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, pspec);
}

static void
gst_delta_convert_get_property (
    GObject *object, guint id, GValue *value, GParamSpec *pspec)
{
  GstDeltaConvert *self = GST_DELTA_CONVERT (object);

  GST_OBJECT_LOCK (self);
  gboolean known = gst_delta_settings_get (&self->settings, id, value);
  GST_OBJECT_UNLOCK (self);
  if (!known)
    G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, pspec);
}

/* This runs once after a whole g_object_set(), so a new panel is not judged
 * before the mode that goes with it has been set. */
static void
gst_delta_convert_dispatch_properties_changed (
    GObject *object, guint n_pspecs, GParamSpec **pspecs)
{
  GstDeltaConvert *self = GST_DELTA_CONVERT (object);
  GstDeltaCorners *corners = &self->settings.corners;
  g_auto (SlcdStream) stream = { 0 };

  GST_OBJECT_LOCK (self);
  gboolean judges = corners->is_showing && corners->unjudged != NULL;
  for (guint i = 0; i < n_pspecs; i++) {
    if (gst_delta_settings_is_in_caps (pspecs[i])) {
      gst_delta_settings_assign (&self->settled, &self->settings);
      self->stream_changed = TRUE;
    }
  }
  GST_OBJECT_UNLOCK (self);
  if (judges && find_stream (self, &stream, NULL))
    gst_delta_corners_judge (corners, GST_ELEMENT (self), stream.mode);
  G_OBJECT_CLASS (gst_delta_convert_parent_class)
      ->dispatch_properties_changed (object, n_pspecs, pspecs);
}

static void
gst_delta_convert_finalize (GObject *object)
{
  GstDeltaConvert *self = GST_DELTA_CONVERT (object);

  remember_panel (self, NULL, NULL);
  gst_delta_settings_clear (&self->settings);
  gst_delta_settings_clear (&self->settled);
  G_OBJECT_CLASS (gst_delta_convert_parent_class)->finalize (object);
}

static void
gst_delta_convert_init (GstDeltaConvert *self)
{
  gst_delta_settings_init (&self->settings);
  gst_delta_settings_init (&self->settled);
  gst_base_transform_set_qos_enabled (GST_BASE_TRANSFORM (self), TRUE);
}

static void
gst_delta_convert_class_init (GstDeltaConvertClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  GstElementClass *element_class = GST_ELEMENT_CLASS (klass);
  GstBaseTransformClass *base_class = GST_BASE_TRANSFORM_CLASS (klass);
  g_autoptr (GstCaps) video = gst_delta_caps_all_video ();

  GST_DEBUG_CATEGORY_INIT (
      delta_convert_debug, "deltaconvert", 0, "Video to LCD dots");

  object_class->set_property = gst_delta_convert_set_property;
  object_class->get_property = gst_delta_convert_get_property;
  object_class->dispatch_properties_changed =
      gst_delta_convert_dispatch_properties_changed;
  object_class->finalize = gst_delta_convert_finalize;
  gst_delta_settings_install (object_class);

  gst_element_class_set_static_metadata (element_class, "LCD dot converter",
      "Filter/Converter/Video/Scaler",
      "Resamples video to the dots of a Sony LCD panel, each at its true place",
      "The gst-sonylcd developers");
  gst_element_class_add_pad_template (element_class,
      gst_pad_template_new ("sink", GST_PAD_SINK, GST_PAD_ALWAYS, video));
  gst_element_class_add_static_pad_template (element_class, &src_template);

  base_class->start = gst_delta_convert_start;
  base_class->stop = gst_delta_convert_stop;
  base_class->transform_caps = gst_delta_convert_transform_caps;
  base_class->set_caps = gst_delta_convert_set_caps;
  base_class->transform_size = gst_delta_convert_transform_size;
  base_class->propose_allocation = gst_delta_convert_propose_allocation;
  base_class->decide_allocation = gst_delta_convert_decide_allocation;
  base_class->query = gst_delta_convert_query;
  base_class->src_event = gst_delta_convert_src_event;
  base_class->sink_event = gst_delta_convert_sink_event;
  base_class->submit_input_buffer = gst_delta_convert_submit_input_buffer;
  base_class->generate_output = gst_delta_convert_generate_output;
  base_class->transform_meta = gst_delta_convert_transform_meta;
  base_class->transform = gst_delta_convert_transform;
}
