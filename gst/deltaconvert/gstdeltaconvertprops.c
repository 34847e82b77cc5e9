/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "gstdeltaconvertprops.h"

#include <sonylcd/element/enums.h>

#define DEFAULT_PANEL "lcx005bkb"
#define DEFAULT_PEAKING_RGB 0xff0000
#define MAX_OFFSET_DOTS (SLCD_MAX_DOTS * SLCD_MAX_ZOOM)

#define LIVE \
  (G_PARAM_READWRITE | G_PARAM_STATIC_STRINGS | GST_PARAM_MUTABLE_PLAYING)
#define CONTROLLED (LIVE | GST_PARAM_CONTROLLABLE)

enum
{
  PROP_PANEL = 1,
  PROP_MODE,
  PROP_CHANNEL,
  PROP_QUALITY,
  PROP_FIT,
  PROP_GAMUT,
  PROP_VIDEO_DIRECTION,
  PROP_ORIENTATION_TAG,
  PROP_IGNORE_ALPHA,
  PROP_ZOOM,
  PROP_X_OFFSET,
  PROP_Y_OFFSET,
  PROP_SHARPNESS,
  PROP_N_THREADS,
  PROP_FREEZE,
  PROP_FOCUS_X,
  PROP_FOCUS_Y,
  PROP_PEAKING,
  PROP_PEAKING_COLOR,
  PROP_ZEBRA,
  PROP_CORNERS,
};

static const GEnumValue channels[] = {
  { SLCD_CHANNEL_LUMA, "The picture in grey", "luma" },
  { SLCD_CHANNEL_RED, "Its red part", "red" },
  { SLCD_CHANNEL_GREEN, "Its green part", "green" },
  { SLCD_CHANNEL_BLUE, "Its blue part", "blue" },
  { 0 },
};

static const GEnumValue qualities[] = {
  { SLCD_QUALITY_FAST, "A short filter", "fast" },
  { SLCD_QUALITY_BALANCED, "A longer, sharper filter", "balanced" },
  { SLCD_QUALITY_BEST, "A filter made for the dot pattern and the eye",
      "best" },
  { 0 },
};

static const GEnumValue fits[] = {
  { SLCD_FIT_CONTAIN, "Show all of the picture, with black bars", "contain" },
  { SLCD_FIT_COVER, "Fill the panel, and cut off the rest", "cover" },
  { SLCD_FIT_STRETCH, "Fill the panel, whatever the aspect", "stretch" },
  { SLCD_FIT_NATIVE, "One pixel to one dot, with no filter", "native" },
  { 0 },
};

static const GEnumValue gamuts[] = {
  { SLCD_GAMUT_NATIVE, "Drive the panel's primaries as if they were BT.709's",
      "native" },
  { SLCD_GAMUT_MATCH, "Convert to the panel's own primaries", "match" },
  { 0 },
};

static const GEnumValue tag_uses[] = {
  { GST_DELTA_TAG_AUTO, "Follow it while video-direction is auto", "auto" },
  { GST_DELTA_TAG_ALWAYS, "Follow it, and then video-direction", "always" },
  { GST_DELTA_TAG_NEVER, "Ignore it", "never" },
  { 0 },
};

static void
install_input_properties (GObjectClass *object_class)
{
  g_object_class_install_property (object_class, PROP_ORIENTATION_TAG,
      g_param_spec_enum ("orientation-tag", "Orientation tag",
          "When the stream's orientation tag turns the picture",
          slcd_enum_type ("GstDeltaConvertOrientationTag", tag_uses),
          GST_DELTA_TAG_AUTO, CONTROLLED));
  g_object_class_install_property (object_class, PROP_IGNORE_ALPHA,
      g_param_spec_boolean ("ignore-alpha", "Ignore alpha",
          "Show every pixel as opaque (false: blend over black)", TRUE,
          CONTROLLED));
}

static void
install_stream_properties (GObjectClass *object_class)
{
  g_object_class_install_property (object_class, PROP_PANEL,
      g_param_spec_string ("panel", "Panel",
          "A panel's name (acx306bku, lcx005bkb, lcx026blt or one of your "
          "own), or the path of a panel file",
          DEFAULT_PANEL, LIVE));
  g_object_class_install_property (object_class, PROP_MODE,
      g_param_spec_string ("mode", "Mode",
          "One of the panel's modes, such as ntsc, pal or svga (unset: its "
          "first)",
          NULL, LIVE));
  g_object_class_install_property (object_class, PROP_CHANNEL,
      g_param_spec_enum ("channel", "Channel",
          "What a monochrome panel shows of a colour picture",
          slcd_enum_type ("GstDeltaConvertChannel", channels),
          SLCD_CHANNEL_LUMA, CONTROLLED));
}

static void
install_viewfinder_properties (GObjectClass *object_class, const SlcdView *view)
{
  g_object_class_install_property (object_class, PROP_FREEZE,
      g_param_spec_boolean ("freeze", "Freeze",
          "Keep the present frame, while the view and overlays stay live",
          FALSE, CONTROLLED));
  g_object_class_install_property (object_class, PROP_FOCUS_X,
      g_param_spec_double ("focus-x", "Focus X",
          "The point that zoom enlarges, from the source's left (0) to its "
          "right (1)",
          0, 1, view->focus_x, CONTROLLED));
  g_object_class_install_property (object_class, PROP_FOCUS_Y,
      g_param_spec_double ("focus-y", "Focus Y",
          "The point that zoom enlarges, from the source's top (0) to its "
          "bottom (1)",
          0, 1, view->focus_y, CONTROLLED));
  g_object_class_install_property (object_class, PROP_PEAKING,
      g_param_spec_double ("peaking", "Peaking",
          "Marks sharp detail; more marks fainter detail (0: off)", 0, 1, 0,
          CONTROLLED));
  g_object_class_install_property (object_class, PROP_PEAKING_COLOR,
      g_param_spec_uint ("peaking-color", "Peaking colour",
          "The colour of those marks, as 0xRRGGBB", 0, 0xffffff,
          DEFAULT_PEAKING_RGB, CONTROLLED));
  g_object_class_install_property (object_class, PROP_ZEBRA,
      g_param_spec_double ("zebra", "Zebra",
          "Stripes the parts whose luma is at least this share of white (0: "
          "off)",
          0, 1, 0, CONTROLLED));
}

void
gst_delta_settings_install (GObjectClass *object_class)
{
  const SlcdView view = SLCD_VIEW_DEFAULT;

  install_stream_properties (object_class);
  install_input_properties (object_class);
  g_object_class_install_property (object_class, PROP_QUALITY,
      g_param_spec_enum ("quality", "Quality", "Sharpness against CPU time",
          slcd_enum_type ("GstDeltaConvertQuality", qualities), view.quality,
          CONTROLLED));
  g_object_class_install_property (object_class, PROP_FIT,
      g_param_spec_enum ("fit", "Fit", "How the picture is sized to the panel",
          slcd_enum_type ("GstDeltaConvertFit", fits), view.fit, CONTROLLED));
  g_object_class_install_property (object_class, PROP_GAMUT,
      g_param_spec_enum ("gamut", "Gamut",
          "Whether colours are converted to the panel's own primaries",
          slcd_enum_type ("GstDeltaConvertGamut", gamuts), view.gamut,
          CONTROLLED));
  /* The interface's own has the default "identity". */
  g_object_class_install_property (object_class, PROP_VIDEO_DIRECTION,
      g_param_spec_enum ("video-direction", "Video direction",
          "Turns or mirrors the picture (auto: as its orientation tag says)",
          GST_TYPE_VIDEO_ORIENTATION_METHOD, GST_VIDEO_ORIENTATION_AUTO,
          CONTROLLED));
  g_object_class_install_property (object_class, PROP_ZOOM,
      g_param_spec_double ("zoom", "Zoom",
          "Magnification of the point at focus-x and focus-y, after fit",
          SLCD_MIN_ZOOM, SLCD_MAX_ZOOM, view.zoom, CONTROLLED));
  g_object_class_install_property (object_class, PROP_X_OFFSET,
      g_param_spec_double ("x-offset", "X offset",
          "Moves the picture right, in dots and fractions of a dot",
          -MAX_OFFSET_DOTS, MAX_OFFSET_DOTS, view.x_offset, CONTROLLED));
  g_object_class_install_property (object_class, PROP_Y_OFFSET,
      g_param_spec_double ("y-offset", "Y offset",
          "Moves the picture down, in rows and fractions of a row",
          -MAX_OFFSET_DOTS, MAX_OFFSET_DOTS, view.y_offset, CONTROLLED));
  g_object_class_install_property (object_class, PROP_CORNERS,
      g_param_spec_string ("corners", "Corners",
          "Moves the picture's corners by X,Y dots, clockwise from the top "
          "left, in true perspective",
          SLCD_CORNERS_NONE, LIVE));
  g_object_class_install_property (object_class, PROP_SHARPNESS,
      g_param_spec_double ("sharpness", "Sharpness",
          "Softens edges below 0, and stresses them above", -1, 1,
          view.sharpness, CONTROLLED));
  g_object_class_install_property (object_class, PROP_N_THREADS,
      g_param_spec_uint ("n-threads", "Threads",
          "Threads that share each frame (0: one for each processor)", 0,
          SLCD_MAX_THREADS, 1, CONTROLLED));
  install_viewfinder_properties (object_class, &view);
}

void
gst_delta_settings_init (GstDeltaSettings *settings)
{
  *settings = (GstDeltaSettings){ .panel = g_strdup (DEFAULT_PANEL),
    .view = SLCD_VIEW_DEFAULT,
    .ignore_alpha = TRUE,
    .aids.peaking_rgb = DEFAULT_PEAKING_RGB,
    .n_threads = 1 };
  settings->view.direction = GST_VIDEO_ORIENTATION_AUTO;
}

void
gst_delta_settings_clear (GstDeltaSettings *settings)
{
  g_clear_pointer (&settings->panel, g_free);
  g_clear_pointer (&settings->mode, g_free);
  g_clear_pointer (&settings->corners.unjudged, g_free);
}

void
gst_delta_settings_assign (
    GstDeltaSettings *target, const GstDeltaSettings *source)
{
  gst_delta_settings_clear (target);
  *target = *source;
  target->panel = g_strdup (source->panel);
  target->mode = g_strdup (source->mode);
  target->corners.unjudged = g_strdup (source->corners.unjudged);
}

gboolean
gst_delta_settings_is_in_caps (const GParamSpec *pspec)
{
  return g_str_equal (pspec->name, "panel") ||
      g_str_equal (pspec->name, "mode") || g_str_equal (pspec->name, "channel");
}

static void
set_text (gchar **text, const GValue *value, const gchar *unset)
{
  const gchar *given = g_value_get_string (value);

  g_free (*text);
  *text = g_strdup (given != NULL ? given : unset);
}

gboolean
gst_delta_settings_set (
    GstDeltaSettings *settings, guint id, const GValue *value)
{
  SlcdView *view = &settings->view;

  switch (id) {
    case PROP_PANEL:
      set_text (&settings->panel, value, DEFAULT_PANEL);
      return TRUE;
    case PROP_MODE:
      set_text (&settings->mode, value, NULL);
      return TRUE;
    case PROP_CHANNEL:
      settings->channel = g_value_get_enum (value);
      return TRUE;
    case PROP_QUALITY:
      view->quality = g_value_get_enum (value);
      return TRUE;
    case PROP_GAMUT:
      view->gamut = g_value_get_enum (value);
      return TRUE;
    case PROP_FIT:
      view->fit = g_value_get_enum (value);
      return TRUE;
    case PROP_VIDEO_DIRECTION:
      view->direction = g_value_get_enum (value);
      return TRUE;
    case PROP_ORIENTATION_TAG:
      settings->tag_use = g_value_get_enum (value);
      return TRUE;
    case PROP_IGNORE_ALPHA:
      settings->ignore_alpha = g_value_get_boolean (value);
      return TRUE;
    case PROP_ZOOM:
      view->zoom = g_value_get_double (value);
      return TRUE;
    case PROP_X_OFFSET:
      view->x_offset = g_value_get_double (value);
      return TRUE;
    case PROP_Y_OFFSET:
      view->y_offset = g_value_get_double (value);
      return TRUE;
    case PROP_CORNERS:
      gst_delta_corners_set (&settings->corners, g_value_get_string (value));
      return TRUE;
    case PROP_SHARPNESS:
      view->sharpness = g_value_get_double (value);
      return TRUE;
    case PROP_N_THREADS:
      settings->n_threads = g_value_get_uint (value);
      return TRUE;
    case PROP_FREEZE:
      settings->freeze = g_value_get_boolean (value);
      return TRUE;
    case PROP_FOCUS_X:
      view->focus_x = g_value_get_double (value);
      return TRUE;
    case PROP_FOCUS_Y:
      view->focus_y = g_value_get_double (value);
      return TRUE;
    case PROP_PEAKING:
      settings->aids.peaking = g_value_get_double (value);
      return TRUE;
    case PROP_PEAKING_COLOR:
      settings->aids.peaking_rgb = g_value_get_uint (value);
      return TRUE;
    case PROP_ZEBRA:
      settings->aids.zebra = g_value_get_double (value);
      return TRUE;
    default:
      return FALSE;
  }
}

gboolean
gst_delta_settings_get (
    const GstDeltaSettings *settings, guint id, GValue *value)
{
  const SlcdView *view = &settings->view;

  switch (id) {
    case PROP_PANEL:
      g_value_set_string (value, settings->panel);
      return TRUE;
    case PROP_MODE:
      g_value_set_string (value, settings->mode);
      return TRUE;
    case PROP_CHANNEL:
      g_value_set_enum (value, settings->channel);
      return TRUE;
    case PROP_QUALITY:
      g_value_set_enum (value, view->quality);
      return TRUE;
    case PROP_GAMUT:
      g_value_set_enum (value, view->gamut);
      return TRUE;
    case PROP_FIT:
      g_value_set_enum (value, view->fit);
      return TRUE;
    case PROP_VIDEO_DIRECTION:
      g_value_set_enum (value, view->direction);
      return TRUE;
    case PROP_ORIENTATION_TAG:
      g_value_set_enum (value, settings->tag_use);
      return TRUE;
    case PROP_IGNORE_ALPHA:
      g_value_set_boolean (value, settings->ignore_alpha);
      return TRUE;
    case PROP_ZOOM:
      g_value_set_double (value, view->zoom);
      return TRUE;
    case PROP_X_OFFSET:
      g_value_set_double (value, view->x_offset);
      return TRUE;
    case PROP_Y_OFFSET:
      g_value_set_double (value, view->y_offset);
      return TRUE;
    case PROP_CORNERS:
      g_value_take_string (value, gst_delta_corners_get (&settings->corners));
      return TRUE;
    case PROP_SHARPNESS:
      g_value_set_double (value, view->sharpness);
      return TRUE;
    case PROP_N_THREADS:
      g_value_set_uint (value, settings->n_threads);
      return TRUE;
    case PROP_FREEZE:
      g_value_set_boolean (value, settings->freeze);
      return TRUE;
    case PROP_FOCUS_X:
      g_value_set_double (value, view->focus_x);
      return TRUE;
    case PROP_FOCUS_Y:
      g_value_set_double (value, view->focus_y);
      return TRUE;
    case PROP_PEAKING:
      g_value_set_double (value, settings->aids.peaking);
      return TRUE;
    case PROP_PEAKING_COLOR:
      g_value_set_uint (value, settings->aids.peaking_rgb);
      return TRUE;
    case PROP_ZEBRA:
      g_value_set_double (value, settings->aids.zebra);
      return TRUE;
    default:
      return FALSE;
  }
}
