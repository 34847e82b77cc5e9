/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A colour projector made of three LCX026BLT panels.
 *
 * A tee feeds one deltaconvert and one sink for each colour. Beside each sink,
 * lcdpreview shows that panel's glass, and this program plays the prism: it
 * joins the three into the picture on the screen. Run it with --help. */
#include "example.h"

#include <gst/app/app.h>
#include <gst/video/video.h>
#include <locale.h>

#define N_PANELS 3

/* A cross prism reflects red and blue once, and lets green straight through. */
#define REFLECTED_BY_A_CROSS_PRISM "red,blue"

typedef struct
{
  const gchar *colour;
  gchar *device, *shift; /* options */
  gboolean mirrored, reflected;
  gdouble x_shift, y_shift;
  GstElement *preview; /* the pipeline owns it */
} Panel;

static Panel panels[N_PANELS] = { { .colour = "red" }, { .colour = "green" },
  { .colour = "blue" } };
static gchar *source, *mirror, *prism, *png;
static gint n_frames;

static const GOptionEntry options[] = {
  { "source", 0, 0, G_OPTION_ARG_STRING, &source,
      "Where the video comes from (default: a test picture)", "PIPELINE" },
  { "mirror", 0, 0, G_OPTION_ARG_STRING, &mirror,
      "Panels that show a mirror image, or none (default: as --prism)",
      "COLOURS" },
  { "prism", 0, 0, G_OPTION_ARG_STRING, &prism,
      "Panels that the optics reflect, or none "
      "(default: " REFLECTED_BY_A_CROSS_PRISM ")",
      "COLOURS" },
  { "red-shift", 0, 0, G_OPTION_ARG_STRING, &panels[0].shift,
      "Move red right and down on the screen, in dots, such as 0.25,-1.5",
      "X,Y" },
  { "green-shift", 0, 0, G_OPTION_ARG_STRING, &panels[1].shift, "Move green",
      "X,Y" },
  { "blue-shift", 0, 0, G_OPTION_ARG_STRING, &panels[2].shift, "Move blue",
      "X,Y" },
  { "red-device", 0, 0, G_OPTION_ARG_STRING, &panels[0].device,
      "The red panel's device (default: virtual)", "DEVICE" },
  { "green-device", 0, 0, G_OPTION_ARG_STRING, &panels[1].device,
      "The green panel's", "DEVICE" },
  { "blue-device", 0, 0, G_OPTION_ARG_STRING, &panels[2].device,
      "The blue panel's", "DEVICE" },
  { "png", 0, 0, G_OPTION_ARG_FILENAME, &png,
      "Write the last picture there instead of opening a window", "FILE" },
  { "frames", 0, 0, G_OPTION_ARG_INT, &n_frames,
      "Stop after so many pictures (default with --png: 10)", "N" },
  { NULL },
};

/* Sets one bit for each panel in a list such as "red,blue". */
static gboolean
parse_colours (const gchar *list, guint *bits, GError **error)
{
  g_auto (GStrv) names = g_strsplit (list, ",", -1);

  *bits = 0;
  for (gchar **name = names; *name != NULL; name++) {
    gint i = 0;

    g_strstrip (*name);
    while (i < N_PANELS && g_ascii_strcasecmp (*name, panels[i].colour) != 0)
      i++;
    if (i < N_PANELS) {
      *bits |= 1 << i;
    } else if (g_ascii_strcasecmp (*name, "none") != 0) {
      g_set_error (error, G_OPTION_ERROR, G_OPTION_ERROR_BAD_VALUE,
          "\"%s\" is not a panel. List red, green or blue, or say none.",
          *name);
      return FALSE;
    }
  }
  return TRUE;
}

static gboolean
parse_shift (Panel *panel, GError **error)
{
  gchar *comma, *end;

  if (panel->shift == NULL)
    return TRUE;
  panel->x_shift = g_ascii_strtod (panel->shift, &comma);
  if (comma != panel->shift && *comma == ',') {
    panel->y_shift = g_ascii_strtod (comma + 1, &end);
    if (end != comma + 1 && *end == '\0' && ABS (panel->x_shift) <= 100 &&
        ABS (panel->y_shift) <= 100)
      return TRUE;
  }
  g_set_error (error, G_OPTION_ERROR, G_OPTION_ERROR_BAD_VALUE,
      "\"%s\" is not a shift. Give two numbers from -100 to 100, such as "
      "0.25,-1.5.",
      panel->shift);
  return FALSE;
}

static gboolean
parse_options (gint *argc, gchar ***argv, GError **error)
{
  g_autoptr (GOptionContext) context =
      g_option_context_new ("- colour from three LCX026BLT panels");
  guint mirrored, reflected;

  g_option_context_add_main_entries (context, options, NULL);
  g_option_context_add_group (context, gst_init_get_option_group ());
  if (!g_option_context_parse (context, argc, argv, error))
    return FALSE;

  const gchar *optics = prism ? prism : REFLECTED_BY_A_CROSS_PRISM;

  if (!parse_colours (optics, &reflected, error) ||
      !parse_colours (mirror ? mirror : optics, &mirrored, error))
    return FALSE;
  for (gint i = 0; i < N_PANELS; i++) {
    panels[i].mirrored = (mirrored >> i) & 1;
    panels[i].reflected = (reflected >> i) & 1;
    if (!parse_shift (&panels[i], error))
      return FALSE;
  }
  if (png != NULL && n_frames <= 0)
    n_frames = 10;
  return TRUE;
}

static void
set_up_panel (GstBin *bin, Panel *panel)
{
  g_autoptr (GstElement) convert = gst_bin_get_by_name (bin, "convert");
  g_autoptr (GstElement) sink = gst_bin_get_by_name (bin, "sink");
  g_autoptr (GstElement) preview = gst_bin_get_by_name (bin, "preview");

  gst_util_set_object_arg (G_OBJECT (convert), "channel", panel->colour);
  /* Offsets count on the glass, which the prism may reverse. */
  g_object_set (convert, "video-direction",
      panel->mirrored ? GST_VIDEO_ORIENTATION_HORIZ
                      : GST_VIDEO_ORIENTATION_IDENTITY,
      "x-offset", panel->reflected ? -panel->x_shift : panel->x_shift,
      "y-offset", panel->y_shift, NULL);
  g_object_set (
      sink, "device", panel->device ? panel->device : "virtual", NULL);
  panel->preview = preview;
}

/* The sinks share the pipeline's clock, so they change frame together. */
static GstElement *
make_projector (GError **error)
{
  g_autofree gchar *head = g_strdup_printf ("%s ! tee name=split",
      source
          ? source
          : "videotestsrc ! video/x-raw,width=800,height=600,framerate=30/1");
  g_autoptr (GstElement) pipeline =
      gst_parse_launch_full (head, NULL, GST_PARSE_FLAG_FATAL_ERRORS, error);

  if (pipeline == NULL)
    return NULL;

  g_autoptr (GstElement) split =
      gst_bin_get_by_name (GST_BIN (pipeline), "split");

  for (gint i = 0; i < N_PANELS; i++) {
    GstElement *branch = gst_parse_bin_from_description_full (
        "queue ! deltaconvert name=convert panel=lcx026blt gamut=match ! tee "
        "name=dots "
        "dots. ! queue ! sonylcdsink name=sink "
        "dots. ! queue ! lcdpreview scale=1 ! videoconvert ! "
        "appsink name=preview caps=video/x-raw,format=RGBx max-buffers=2 "
        "sync=false",
        TRUE, NULL, GST_PARSE_FLAG_FATAL_ERRORS, error);

    if (branch == NULL)
      return NULL;
    set_up_panel (GST_BIN (branch), &panels[i]);
    gst_bin_add (GST_BIN (pipeline), branch);
    gst_element_link (split, branch);
  }
  return g_steal_pointer (&pipeline);
}

/* Prints warnings, and returns FALSE on an error. */
static gboolean
check_bus (GstElement *pipeline, GError **error)
{
  for (;;) {
    g_autoptr (GError) warning = NULL;
    g_autoptr (GstMessage) message = gst_bus_pop_filtered (
        GST_ELEMENT_BUS (pipeline), GST_MESSAGE_ERROR | GST_MESSAGE_WARNING);

    if (message == NULL)
      return TRUE;
    if (GST_MESSAGE_TYPE (message) == GST_MESSAGE_ERROR) {
      gst_message_parse_error (message, error, NULL);
      return FALSE;
    }
    gst_message_parse_warning (message, &warning, NULL);
    g_printerr ("%s\n", warning->message);
  }
}

/* Returns NULL at the end of the stream too. */
static GstSample *
pull_glass (GstElement *pipeline, const Panel *panel, GError **error)
{
  GstAppSink *preview = GST_APP_SINK (panel->preview);
  GstSample *glass = NULL;

  while (glass == NULL && check_bus (pipeline, error) &&
      !gst_app_sink_is_eos (preview))
    glass = gst_app_sink_try_pull_sample (preview, GST_SECOND / 10);
  return glass;
}

/* Each panel supplies its own colour of every pixel. */
static void
shine (
    GstSample *glass, gint colour, const GstVideoInfo *info, GstBuffer *screen)
{
  GstVideoFrame from, to;

  if (!gst_video_frame_map (
          &from, info, gst_sample_get_buffer (glass), GST_MAP_READ))
    return;
  if (gst_video_frame_map (&to, info, screen, GST_MAP_READWRITE)) {
    for (gint y = 0; y < info->height; y++) {
      const guint8 *in = (guint8 *) from.data[0] + y * from.info.stride[0];
      guint8 *out = (guint8 *) to.data[0] + y * to.info.stride[0];

      for (gint x = 0; x < info->width; x++)
        out[4 * x + colour] =
            in[4 * (panels[colour].reflected ? info->width - 1 - x : x) +
                colour];
    }
    gst_video_frame_unmap (&to);
  }
  gst_video_frame_unmap (&from);
}

static GstSample *
next_picture (GstElement *pipeline, GError **error)
{
  g_autoptr (GstSample) picture = NULL;
  GstVideoInfo info;

  for (gint i = 0; i < N_PANELS; i++) {
    g_autoptr (GstSample) glass = pull_glass (pipeline, &panels[i], error);

    if (glass == NULL)
      return NULL;
    if (picture == NULL) {
      gst_video_info_from_caps (&info, gst_sample_get_caps (glass));

      g_autoptr (GstBuffer) screen = gst_buffer_new_and_alloc (info.size);

      picture =
          gst_sample_new (screen, gst_sample_get_caps (glass), NULL, NULL);
    }
    shine (glass, i, &info, gst_sample_get_buffer (picture));
  }
  return g_steal_pointer (&picture);
}

/* Returns FALSE once the window has gone. */
static gboolean
show (GstElement *window, GstSample *picture)
{
  g_autoptr (GstElement) screen =
      gst_bin_get_by_name (GST_BIN (window), "screen");
  g_autoptr (GError) error = NULL;

  gst_app_src_push_sample (GST_APP_SRC (screen), picture);
  if (!check_bus (window, &error))
    g_printerr ("%s\n", error->message);
  return error == NULL;
}

static void
project (GstElement *pipeline, GstElement *window, GError **error)
{
  g_autoptr (GstSample) last = NULL;

  for (gint i = 0; n_frames <= 0 || i < n_frames; i++) {
    GstSample *picture = next_picture (pipeline, error);

    if (picture == NULL)
      break;
    g_clear_pointer (&last, gst_sample_unref);
    last = picture;
    if (window != NULL && !show (window, picture))
      break;
  }
  if (*error == NULL && last == NULL)
    g_set_error (error, GST_STREAM_ERROR, GST_STREAM_ERROR_FAILED,
        "The source gave no picture.");
  else if (*error == NULL && png != NULL)
    example_write_png (last, png, error);
}

static void
run (GError **error)
{
  g_autoptr (GstElement) pipeline = make_projector (error);
  g_autoptr (GstElement) window = NULL;

  if (pipeline == NULL)
    return;
  if (png == NULL) {
    window = gst_parse_launch_full (
        "appsrc name=screen format=time leaky-type=downstream ! "
        "videoconvert ! autovideosink sync=false",
        NULL, GST_PARSE_FLAG_FATAL_ERRORS, error);
    if (window == NULL)
      return;
    gst_element_set_state (window, GST_STATE_PLAYING);
  }
  gst_element_set_state (pipeline, GST_STATE_PLAYING);
  project (pipeline, window, error);
  gst_element_set_state (pipeline, GST_STATE_NULL);
  if (window != NULL)
    gst_element_set_state (window, GST_STATE_NULL);
}

int
main (int argc, char **argv)
{
  g_autoptr (GError) error = NULL;

  setlocale (LC_ALL, "");
  if (parse_options (&argc, &argv, &error))
    run (&error);
  if (error != NULL)
    g_printerr ("%s\n", error->message);
  return error != NULL;
}
