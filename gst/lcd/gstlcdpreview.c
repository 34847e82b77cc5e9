/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* lcdpreview: what the virtual panel's glass shows. It negotiates and holds the
 * properties; the library's viewer and painter do the rest. */
#include "gstlcdpreview.h"

#include <sonylcd/colour/gamut.h>
#include <sonylcd/element/badframes.h>
#include <sonylcd/element/enums.h>
#include <sonylcd/element/logging.h>
#include <sonylcd/glass/painter.h>
#include <sonylcd/load/load.h>
#include <sonylcd/rig/viewer.h>

GST_DEBUG_CATEGORY_STATIC (lcd_preview_debug);
#define GST_CAT_DEFAULT lcd_preview_debug

enum
{
  PROP_SCALE = 1,
  PROP_VIEW,
  PROP_RESPONSE,
  PROP_BORDER,
  PROP_GLASS,
  PROP_STATS,
  PROP_PRIMARIES,
};

/* Programs may set the property by these numbers. */
typedef enum
{
  PRIMARIES_SRGB = 0,
  PRIMARIES_PANEL = 1,
} Primaries;

typedef struct
{
  gint scale;
  SlcdLook view;
  Primaries primaries;
  gboolean response, border;
} Look;

struct _GstLcdPreview
{
  GstBaseTransform parent;

  /* Guarded by the object lock. */
  Look look;
  gchar *glass_name;
  guint64 fields, violations;

  /* The streaming thread's. */
  SlcdPanel *glass_panel; /* NULL for the stream's */
  SlcdViewer *viewer;
  SlcdPainter *painter;
  Look painted; /* what the painter was made for */
  GstVideoInfo info;
  SlcdBadFrames bad_frames;
  gboolean warned;
};

G_DEFINE_TYPE (GstLcdPreview, gst_lcd_preview, GST_TYPE_BASE_TRANSFORM);
GST_ELEMENT_REGISTER_DEFINE (
    lcdpreview, "lcdpreview", GST_RANK_NONE, GST_TYPE_LCD_PREVIEW);

static GstStaticPadTemplate sink_template =
    GST_STATIC_PAD_TEMPLATE ("sink", GST_PAD_SINK, GST_PAD_ALWAYS,
        GST_STATIC_CAPS (SLCD_DOTS_CAPS "; " SLCD_SAMPLES_CAPS));
static GstStaticPadTemplate src_template =
    GST_STATIC_PAD_TEMPLATE ("src", GST_PAD_SRC, GST_PAD_ALWAYS,
        GST_STATIC_CAPS (GST_VIDEO_CAPS_MAKE (
            SLCD_PAINTER_FORMATS) ", pixel-aspect-ratio=(fraction)1/1"));

static Look
current_look (GstLcdPreview *self)
{
  GST_OBJECT_LOCK (self);
  Look look = self->look;
  GST_OBJECT_UNLOCK (self);
  return look;
}

static void
set_property (GObject *object, guint id, const GValue *value, GParamSpec *pspec)
{
  GstLcdPreview *self = GST_LCD_PREVIEW (object);

  slcd_log_property (GST_CAT_DEFAULT, object, pspec, value);
  GST_OBJECT_LOCK (self);
  switch (id) {
    case PROP_SCALE:
      self->look.scale = g_value_get_int (value);
      break;
    case PROP_VIEW:
      self->look.view = g_value_get_enum (value);
      break;
    case PROP_PRIMARIES:
      self->look.primaries = g_value_get_enum (value);
      break;
    case PROP_RESPONSE:
      self->look.response = g_value_get_boolean (value);
      break;
    case PROP_BORDER:
      self->look.border = g_value_get_boolean (value);
      break;
    case PROP_GLASS:
      g_free (self->glass_name);
      self->glass_name = g_value_dup_string (value);
      break;
    default:
      G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, pspec);
  }
  GST_OBJECT_UNLOCK (self);

  if (id == PROP_SCALE || id == PROP_BORDER)
    gst_base_transform_reconfigure_src (GST_BASE_TRANSFORM (self));
}

static void
get_property (GObject *object, guint id, GValue *value, GParamSpec *pspec)
{
  GstLcdPreview *self = GST_LCD_PREVIEW (object);

  GST_OBJECT_LOCK (self);
  switch (id) {
    case PROP_SCALE:
      g_value_set_int (value, self->look.scale);
      break;
    case PROP_VIEW:
      g_value_set_enum (value, (gint) self->look.view);
      break;
    case PROP_PRIMARIES:
      g_value_set_enum (value, (gint) self->look.primaries);
      break;
    case PROP_RESPONSE:
      g_value_set_boolean (value, self->look.response);
      break;
    case PROP_BORDER:
      g_value_set_boolean (value, self->look.border);
      break;
    case PROP_GLASS:
      g_value_set_string (value, self->glass_name);
      break;
    case PROP_STATS:
      g_value_take_boxed (value,
          gst_structure_new ("application/x-lcd-preview-stats", "fields",
              G_TYPE_UINT64, self->fields, "violations", G_TYPE_UINT64,
              self->violations, NULL));
      break;
    default:
      G_OBJECT_WARN_INVALID_PROPERTY_ID (object, id, pspec);
  }
  GST_OBJECT_UNLOCK (self);
}

/* The panel is not read yet, so that a fault in it is reported by name rather
 * than as a failure to link. Only the frame rate passes through. */
static GstCaps *
transform_caps (GstBaseTransform *transform, GstPadDirection direction,
    GstCaps *caps, GstCaps *filter)
{
  g_autoptr (GstCaps) template = gst_static_pad_template_get_caps (
      direction == GST_PAD_SINK ? &src_template : &sink_template);
  g_autoptr (GstCaps) result = gst_caps_new_empty ();

  for (guint i = 0; i < gst_caps_get_size (caps); i++) {
    const GValue *rate = slcd_structure_rate (gst_caps_get_structure (caps, i));
    GstCaps *other = gst_caps_copy (template);

    if (rate != NULL)
      gst_caps_set_value (other, "framerate", rate);
    result = gst_caps_merge (result, other);
  }
  if (filter == NULL)
    return g_steal_pointer (&result);
  return gst_caps_intersect_full (filter, result, GST_CAPS_INTERSECT_FIRST);
}

static gboolean
read_caps (GstLcdPreview *self, GstCaps *caps, SlcdStream *stream)
{
  g_autoptr (GError) error = NULL;

  if (slcd_stream_from_structure (
          stream, gst_caps_get_structure (caps, 0), &error))
    return TRUE;
  GST_ELEMENT_ERROR (self, STREAM, FORMAT, ("%s", error->message), (NULL));
  return FALSE;
}

/* Downstream may ask for another size. A side that it leaves open follows the
 * other, so that the glass keeps its shape. */
static void
fixate_size (GstStructure *structure, gint width, gint height)
{
  gint fixed;

  if (gst_structure_get_int (structure, "height", &fixed)) {
    gst_structure_fixate_field_nearest_int (structure, "width",
        (gint) gst_util_uint64_scale_int_round (fixed, width, height));
    return;
  }
  gst_structure_fixate_field_nearest_int (structure, "width", width);
  if (gst_structure_get_int (structure, "width", &fixed))
    height = (gint) gst_util_uint64_scale_int_round (fixed, height, width);
  gst_structure_fixate_field_nearest_int (structure, "height", height);
}

static GstCaps *
fixate_caps (GstBaseTransform *transform, GstPadDirection direction,
    GstCaps *caps, GstCaps *other_caps)
{
  GstLcdPreview *self = GST_LCD_PREVIEW (transform);
  Look look = current_look (self);
  g_auto (SlcdStream) stream = { 0 };
  g_autoptr (GstCaps) wanted =
      gst_caps_make_writable (gst_caps_truncate (other_caps));
  gint width, height;

  if (direction == GST_PAD_SINK) {
    if (!read_caps (self, caps, &stream))
      return gst_caps_new_empty ();
    slcd_painter_size (self->glass_panel ? self->glass_panel : stream.panel,
        look.scale, look.border, &width, &height);
    fixate_size (gst_caps_get_structure (wanted, 0), width, height);
  }
  return gst_caps_fixate (g_steal_pointer (&wanted));
}

static gboolean
set_caps (GstBaseTransform *transform, GstCaps *in_caps, GstCaps *out_caps)
{
  GstLcdPreview *self = GST_LCD_PREVIEW (transform);
  g_auto (SlcdStream) stream = { 0 };
  g_autoptr (GError) error = NULL;

  g_clear_pointer (&self->painter, slcd_painter_free);
  if (!read_caps (self, in_caps, &stream) ||
      !gst_video_info_from_caps (&self->info, out_caps))
    return FALSE;

  if (self->viewer == NULL)
    self->viewer = slcd_viewer_new (&stream, self->glass_panel, &error);
  else
    slcd_viewer_load (self->viewer, &stream, &error);
  if (error != NULL) {
    GST_ELEMENT_ERROR (self, STREAM, FORMAT, ("%s", error->message), (NULL));
    return FALSE;
  }

  g_autofree gchar *input = slcd_stream_describe (&stream);
  GST_INFO_OBJECT (self, "negotiated %s to %" GST_PTR_FORMAT, input, out_caps);
  return TRUE;
}

static gboolean
transform_size (GstBaseTransform *transform, GstPadDirection direction,
    GstCaps *caps, gsize size, GstCaps *other_caps, gsize *other_size)
{
  *other_size = GST_LCD_PREVIEW (transform)->info.size;
  return direction == GST_PAD_SINK;
}

static gboolean
decide_allocation (GstBaseTransform *transform, GstQuery *query)
{
  guint frame_size = (guint) GST_LCD_PREVIEW (transform)->info.size;
  g_autoptr (GstBufferPool) pool = NULL;
  guint size = 0, min = 0, max = 0;

  if (gst_query_get_n_allocation_pools (query) > 0)
    gst_query_parse_nth_allocation_pool (query, 0, &pool, &size, &min, &max);
  else
    gst_query_add_allocation_pool (query, NULL, 0, 0, 0);
  if (pool == NULL)
    pool = gst_video_buffer_pool_new ();
  gst_query_set_nth_allocation_pool (
      query, 0, pool, MAX (size, frame_size), min, max);
  return GST_BASE_TRANSFORM_CLASS (gst_lcd_preview_parent_class)
      ->decide_allocation (transform, query);
}

static void
publish_stats (GstLcdPreview *self)
{
  const SlcdGlass *glass = slcd_viewer_glass (self->viewer);
  guint64 violations = slcd_viewer_violations (self->viewer);

  GST_OBJECT_LOCK (self);
  self->fields = slcd_glass_fields (glass);
  self->violations = violations;
  GST_OBJECT_UNLOCK (self);

  if (violations > 0 && !self->warned) {
    g_autofree gchar *report = slcd_glass_report (glass);

    self->warned = TRUE;
    GST_ELEMENT_WARNING (self, STREAM, FAILED,
        ("The waveform breaks the limits of panel %s. Check that the stream "
         "is for this glass.\n%s",
            slcd_glass_panel (glass)->name, g_strchomp (report)),
        (NULL));
  }
}

static void
draw_through_primaries (GstLcdPreview *self, const SlcdPanel *panel)
{
  if (panel->has_primaries) {
    SlcdPrimaries glass = slcd_primaries_of_panel (panel);
    SlcdPrimaries screen =
        slcd_primaries_of_video (GST_VIDEO_COLOR_PRIMARIES_BT709);
    const SlcdMatrix to_screen = slcd_primaries_convert (&glass, &screen);

    GST_DEBUG_OBJECT (self, "drawing through the primaries of %s", panel->name);
    slcd_painter_set_primaries (self->painter, to_screen.at);
  } else if (slcd_gamut_has_colours (slcd_viewer_stream (self->viewer))) {
    GST_ELEMENT_WARNING (self, RESOURCE, SETTINGS,
        ("The glass is drawn in sRGB, as " SLCD_NO_PRIMARIES
         " Or set primaries=srgb.",
            panel->name),
        (NULL));
  }
}

static GstFlowReturn
draw (GstLcdPreview *self, Look look, GstBuffer *out)
{
  const SlcdGlass *glass = slcd_viewer_glass (self->viewer);
  GstVideoFrame frame;

  if (look.view != self->painted.view || look.border != self->painted.border ||
      look.primaries != self->painted.primaries)
    g_clear_pointer (&self->painter, slcd_painter_free);
  if (self->painter == NULL) {
    GST_DEBUG_OBJECT (self, "drawing %s, %s a border, from %" GST_TIME_FORMAT,
        look.view == SLCD_LOOK_DOTS ? "the dots" : "what an eye sees",
        look.border ? "with" : "without", GST_TIME_ARGS (GST_BUFFER_PTS (out)));
    self->painter = slcd_painter_new (
        glass, look.view, look.border, self->info.width, self->info.height);
    if (look.primaries == PRIMARIES_PANEL)
      draw_through_primaries (self, slcd_glass_panel (glass));
    self->painted = look;
  }
  if (!gst_video_frame_map (&frame, &self->info, out, GST_MAP_WRITE)) {
    GST_ELEMENT_ERROR (self, RESOURCE, WRITE,
        ("Can't write to the next element's buffer. Put videoconvert after "
         "lcdpreview."),
        (NULL));
    return GST_FLOW_ERROR;
  }
  slcd_painter_draw (self->painter, glass, &frame);
  gst_video_frame_unmap (&frame);
  return GST_FLOW_OK;
}

static void
log_frame (GstLcdPreview *self, GstClockTime pts, SlcdShown shown, Look look)
{
  if (shown.gap_fields > 0)
    GST_DEBUG_OBJECT (self,
        "repeated the frame before for %" G_GUINT64_FORMAT
        " fields: nothing came until %" GST_TIME_FORMAT,
        shown.gap_fields, GST_TIME_ARGS (pts));
  if (shown.fields == 0)
    slcd_log_drop (GST_CAT_DEFAULT, GST_BASE_TRANSFORM (self), pts,
        "It is too short to get a field.");
  GST_LOG_OBJECT (self,
      "frame at %" GST_TIME_FORMAT " lasts %" G_GUINT64_FORMAT
      " fields, with response %s",
      GST_TIME_ARGS (pts), shown.fields, look.response ? "on" : "off");
}

static GstFlowReturn
submit_input_buffer (
    GstBaseTransform *transform, gboolean is_discont, GstBuffer *buffer)
{
  return slcd_log_submit (GST_CAT_DEFAULT, transform, is_discont, buffer);
}

static GstFlowReturn
transform_frame (GstBaseTransform *transform, GstBuffer *in, GstBuffer *out)
{
  GstLcdPreview *self = GST_LCD_PREVIEW (transform);
  Look look = current_look (self);
  g_autoptr (GError) error = NULL;
  GstClockTime start = GST_CLOCK_TIME_NONE;
  GstMapInfo map;

  if (self->viewer == NULL)
    return GST_FLOW_NOT_NEGOTIATED;
  if (!slcd_stream_map (slcd_viewer_stream (self->viewer), in, &map, &error)) {
    slcd_log_drop (
        GST_CAT_DEFAULT, transform, GST_BUFFER_PTS (in), error->message);
    return slcd_bad_frames_note_bad (
               &self->bad_frames, GST_ELEMENT (self), error->message)
        ? GST_BASE_TRANSFORM_FLOW_DROPPED
        : GST_FLOW_ERROR;
  }
  slcd_bad_frames_note_good (&self->bad_frames);

  if (transform->segment.format == GST_FORMAT_TIME) {
    start = gst_segment_to_running_time (
        &transform->segment, GST_FORMAT_TIME, GST_BUFFER_PTS (in));
  }
  SlcdShown shown = slcd_viewer_show (
      self->viewer, map.data, start, GST_BUFFER_DURATION (in), look.response);
  gst_buffer_unmap (in, &map);
  log_frame (self, GST_BUFFER_PTS (in), shown, look);
  publish_stats (self);
  return draw (self, look, out);
}

static gboolean
sink_event (GstBaseTransform *transform, GstEvent *event)
{
  GstLcdPreview *self = GST_LCD_PREVIEW (transform);

  if (GST_EVENT_TYPE (event) == GST_EVENT_EOS)
    slcd_bad_frames_finish (&self->bad_frames, GST_ELEMENT (self));
  if (GST_EVENT_TYPE (event) == GST_EVENT_FLUSH_STOP && self->viewer != NULL)
    slcd_viewer_flush (self->viewer);
  return GST_BASE_TRANSFORM_CLASS (gst_lcd_preview_parent_class)
      ->sink_event (transform, event);
}

static gboolean
start (GstBaseTransform *transform)
{
  GstLcdPreview *self = GST_LCD_PREVIEW (transform);
  g_autoptr (GError) error = NULL;

  GST_OBJECT_LOCK (self);
  g_autofree gchar *name = g_strdup (self->glass_name);
  self->fields = self->violations = 0;
  GST_OBJECT_UNLOCK (self);

  if (name == NULL || name[0] == '\0')
    return TRUE;
  self->glass_panel = slcd_panel_load (name, &error);
  if (self->glass_panel == NULL)
    GST_ELEMENT_ERROR (
        self, RESOURCE, SETTINGS, ("%s", error->message), (NULL));
  return self->glass_panel != NULL;
}

static gboolean
stop (GstBaseTransform *transform)
{
  GstLcdPreview *self = GST_LCD_PREVIEW (transform);

  g_clear_pointer (&self->painter, slcd_painter_free);
  g_clear_pointer (&self->viewer, slcd_viewer_free);
  g_clear_pointer (&self->glass_panel, slcd_panel_unref);
  self->bad_frames = (SlcdBadFrames){ 0 };
  self->warned = FALSE;
  return TRUE;
}

static void
finalize (GObject *object)
{
  g_free (GST_LCD_PREVIEW (object)->glass_name);
  G_OBJECT_CLASS (gst_lcd_preview_parent_class)->finalize (object);
}

static void
install_properties (GObjectClass *klass)
{
  static const GEnumValue views[] = {
    { SLCD_LOOK_DOTS, "The lit dots", "dots" },
    { SLCD_LOOK_EYE, "Blurred, as from a distance", "eye" },
    { 0, NULL, NULL },
  };
  static const GEnumValue primaries[] = {
    { PRIMARIES_SRGB, "The screen's own red, green and blue", "srgb" },
    { PRIMARIES_PANEL, "The colours of the glass", "panel" },
    { 0, NULL, NULL },
  };
  const GParamFlags flags = G_PARAM_READWRITE | G_PARAM_STATIC_STRINGS;
  const GParamFlags live = flags | GST_PARAM_MUTABLE_PLAYING;

  g_object_class_install_property (klass, PROP_SCALE,
      g_param_spec_int ("scale", "Scale",
          "Pixels across each dot (0 = the least that gives 720 in all)", 0,
          SLCD_MAX_SCALE, 0, live));
  g_object_class_install_property (klass, PROP_VIEW,
      g_param_spec_enum ("view", "View", "How the glass is drawn",
          slcd_enum_type ("GstLcdPreviewView", views), SLCD_LOOK_EYE, live));
  g_object_class_install_property (klass, PROP_PRIMARIES,
      g_param_spec_enum ("primaries", "Primaries",
          "The colours in which the dots are drawn",
          slcd_enum_type ("GstLcdPreviewPrimaries", primaries), PRIMARIES_SRGB,
          live));
  g_object_class_install_property (klass, PROP_RESPONSE,
      g_param_spec_boolean (
          "response", "Response", "Simulate the crystal's lag", FALSE, live));
  g_object_class_install_property (klass, PROP_BORDER,
      g_param_spec_boolean ("border", "Border",
          "Draw the dark dummy dots round the picture", FALSE, live));
  g_object_class_install_property (klass, PROP_GLASS,
      g_param_spec_string ("glass", "Glass",
          "A panel name or file for the glass alone, to see a panel that "
          "differs from the stream's description",
          NULL, flags | GST_PARAM_MUTABLE_READY));
  g_object_class_install_property (klass, PROP_STATS,
      g_param_spec_boxed ("stats", "Statistics",
          "The fields and violations that the glass has seen",
          GST_TYPE_STRUCTURE, G_PARAM_READABLE | G_PARAM_STATIC_STRINGS));
}

static void
gst_lcd_preview_class_init (GstLcdPreviewClass *klass)
{
  GObjectClass *object_class = G_OBJECT_CLASS (klass);
  GstElementClass *element_class = GST_ELEMENT_CLASS (klass);
  GstBaseTransformClass *transform_class = GST_BASE_TRANSFORM_CLASS (klass);

  GST_DEBUG_CATEGORY_INIT (lcd_preview_debug, "lcdpreview", 0, "LCD preview");
  object_class->set_property = set_property;
  object_class->get_property = get_property;
  object_class->finalize = finalize;
  install_properties (object_class);

  gst_element_class_set_static_metadata (element_class, "LCD preview",
      "Filter/Converter/Video",
      "Drives a virtual panel through its pins, and shows its glass",
      "The gst-sonylcd developers");
  gst_element_class_add_static_pad_template (element_class, &sink_template);
  gst_element_class_add_static_pad_template (element_class, &src_template);

  transform_class->transform_caps = transform_caps;
  transform_class->fixate_caps = fixate_caps;
  transform_class->set_caps = set_caps;
  transform_class->transform_size = transform_size;
  transform_class->decide_allocation = decide_allocation;
  transform_class->submit_input_buffer = submit_input_buffer;
  transform_class->transform = transform_frame;
  transform_class->sink_event = sink_event;
  transform_class->start = start;
  transform_class->stop = stop;
}

static void
gst_lcd_preview_init (GstLcdPreview *self)
{
  self->look.view = SLCD_LOOK_EYE;
  gst_base_transform_set_qos_enabled (GST_BASE_TRANSFORM (self), TRUE);
}
