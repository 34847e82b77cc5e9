/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A colour projector made of three LCX026BLT panels.
 *
 * A tee feeds one deltaconvert and one sink for each colour. Keys move each
 * colour's corners while it plays, and save them as presets. Beside each sink,
 * lcdpreview shows that panel's glass, and this program plays the prism: it
 * joins the three into the picture on the screen. Run it with --help. */
#include "example.h"
#include "projector-lineup.h"
#include "projector-prism.h"

#include <errno.h>
#include <glib-unix.h>
#include <gst/app/app.h>
#include <gst/video/video.h>
#include <locale.h>

/* A cross prism reflects red and blue once, and lets green straight through. */
#define REFLECTED_BY_A_CROSS_PRISM "red,blue"
#define LEADING_COLOUR "green"
#define PRISM_POLL_MS 5
/* Short, so that the screen follows a key at once. */
#define QUEUE "queue max-size-buffers=2"

typedef struct
{
  gchar *file, *device, *shift;
  gboolean mirrored;
  gdouble x_shift, y_shift;
} PanelOptions;

typedef struct
{
  GMainLoop *loop;
  Lineup lineup;
  Prism prism;
  GstElement *window; /* or NULL */
  GstSample *picture; /* the last on the screen */
  gint n_pictures;
  gboolean listens;
} Projector;

static Panel panels[N_PANELS] = { { .colour = "red" }, { .colour = "green" },
  { .colour = "blue" } };
static PanelOptions given[N_PANELS];
static gchar *source, *mirror, *prism, *presets, *png;
static gboolean ceiling, no_window;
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
  { "ceiling", 0, 0, G_OPTION_ARG_NONE, &ceiling,
      "The projector hangs upside down", NULL },
  { "presets", 0, 0, G_OPTION_ARG_STRING, &presets,
      "Load and save NAME-red, NAME-green and NAME-blue (default: lined-up)",
      "NAME" },
  { "red-panel", 0, 0, G_OPTION_ARG_FILENAME, &given[0].file,
      "The red panel's file (default: its preset's, or lcx026blt)", "PANEL" },
  { "green-panel", 0, 0, G_OPTION_ARG_FILENAME, &given[1].file,
      "The green panel's", "PANEL" },
  { "blue-panel", 0, 0, G_OPTION_ARG_FILENAME, &given[2].file,
      "The blue panel's", "PANEL" },
  { "red-shift", 0, 0, G_OPTION_ARG_STRING, &given[0].shift,
      "Move red right and down on the screen, in dots, such as 0.25,-1.5",
      "X,Y" },
  { "green-shift", 0, 0, G_OPTION_ARG_STRING, &given[1].shift, "Move green",
      "X,Y" },
  { "blue-shift", 0, 0, G_OPTION_ARG_STRING, &given[2].shift, "Move blue",
      "X,Y" },
  { "red-device", 0, 0, G_OPTION_ARG_STRING, &given[0].device,
      "The red panel's device (default: virtual)", "DEVICE" },
  { "green-device", 0, 0, G_OPTION_ARG_STRING, &given[1].device,
      "The green panel's", "DEVICE" },
  { "blue-device", 0, 0, G_OPTION_ARG_STRING, &given[2].device,
      "The blue panel's", "DEVICE" },
  { "no-window", 0, 0, G_OPTION_ARG_NONE, &no_window,
      "Only drive the panels, and simulate no screen", NULL },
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
parse_shift (PanelOptions *panel, GError **error)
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

/* It becomes a heading in a preset file, and a word on a launch line. */
static gboolean
check_preset_name (GError **error)
{
  if (g_regex_match_simple ("^[A-Za-z0-9][-_A-Za-z0-9]*\\z", presets, 0, 0))
    return TRUE;
  g_set_error (error, G_OPTION_ERROR, G_OPTION_ERROR_BAD_VALUE,
      "\"%s\" can't name presets. Start with a letter, and use letters, "
      "digits, - and _.",
      presets);
  return FALSE;
}

static gboolean
parse_options (gint *argc, gchar ***argv, GError **error)
{
  g_autoptr (GOptionContext) context =
      g_option_context_new ("- colour from three LCX026BLT panels");
  guint mirrored, reflected;

  g_option_context_set_description (context, LINEUP_KEYS);
  g_option_context_add_main_entries (context, options, NULL);
  g_option_context_add_group (context, gst_init_get_option_group ());
  if (!g_option_context_parse (context, argc, argv, error))
    return FALSE;

  const gchar *optics = prism ? prism : REFLECTED_BY_A_CROSS_PRISM;

  if (!parse_colours (optics, &reflected, error) ||
      !parse_colours (mirror ? mirror : optics, &mirrored, error))
    return FALSE;
  for (gint i = 0; i < N_PANELS; i++) {
    given[i].mirrored = (mirrored >> i) & 1;
    panels[i].reflected = (reflected >> i) & 1;
    if (!parse_shift (&given[i], error))
      return FALSE;
  }
  if (png != NULL && n_frames <= 0)
    n_frames = 10;
  if (presets == NULL)
    presets = g_strdup ("lined-up");
  return check_preset_name (error);
}

static gboolean
simulates_screen (void)
{
  return !no_window || n_frames > 0;
}

/* A preset holds the whole path, so that it works from any folder. */
static void
set_panel_file (GstElement *convert, const gchar *file)
{
  g_autofree gchar *whole = g_file_test (file, G_FILE_TEST_IS_REGULAR)
      ? g_canonicalize_filename (file, NULL)
      : NULL;

  g_object_set (convert, "panel", whole != NULL ? whole : file, NULL);
}

/* An option that is given outweighs the preset. */
static void
set_up_panel (const Panel *panel, const PanelOptions *own)
{
  static const GstVideoOrientationMethod directions[2][2] = {
    { GST_VIDEO_ORIENTATION_IDENTITY, GST_VIDEO_ORIENTATION_HORIZ },
    { GST_VIDEO_ORIENTATION_180, GST_VIDEO_ORIENTATION_VERT },
  };
  gboolean has_preset = lineup_load_preset (presets, panel);

  gst_util_set_object_arg (G_OBJECT (panel->convert), "channel", panel->colour);
  if (own->file != NULL)
    set_panel_file (panel->convert, own->file);
  if (!has_preset || mirror != NULL || prism != NULL || ceiling)
    g_object_set (panel->convert, "video-direction",
        directions[ceiling][own->mirrored], NULL);
  /* Offsets count on the glass, which the optics may reverse. */
  if (own->shift != NULL)
    g_object_set (panel->convert, "x-offset",
        panel->reflected != ceiling ? -own->x_shift : own->x_shift, "y-offset",
        ceiling ? -own->y_shift : own->y_shift, NULL);

  g_object_set (
      panel->sink, "device", own->device ? own->device : "virtual", NULL);
  gst_util_set_object_arg (G_OBJECT (panel->sink), "sync-pin",
      g_str_equal (panel->colour, LEADING_COLOUR) ? "lead" : "follow");
}

/* A converter that skipped a late frame by itself would part its colour from
 * the others. Without its QoS, the source skips that frame for all three. */
static GstElement *
make_branch (Panel *panel, GError **error)
{
  g_autofree gchar *line = g_strconcat (QUEUE
      " ! deltaconvert name=convert panel=lcx026blt gamut=match "
      "orientation-tag=always qos=false ! "
      "tee name=dots ! " QUEUE " ! sonylcdsink name=sink",
      simulates_screen ()
          ? " dots. ! " QUEUE " ! lcdpreview scale=1 ! videoconvert ! "
            "appsink name=preview caps=video/x-raw,format=RGBx max-buffers=2 "
            "sync=false"
          : "",
      NULL);
  GstElement *branch = gst_parse_bin_from_description_full (
      line, TRUE, NULL, GST_PARSE_FLAG_FATAL_ERRORS, error);

  if (branch == NULL)
    return NULL;
  panel->convert = example_element (branch, "convert");
  panel->sink = example_element (branch, "sink");
  panel->preview = example_element (branch, "preview");
  return branch;
}

/* The sinks share the pipeline's clock, so they change frame together, and the
 * sync pin has their boards scan together. */
static GstElement *
make_pipeline (GError **error)
{
  g_autofree gchar *head = g_strdup_printf (
      "%s ! identity ! pick.sink_0 "
      "appsrc name=charts ! pick.sink_1 "
      "input-selector name=pick ! tee name=split",
      source
          ? source
          : "videotestsrc ! video/x-raw,width=800,height=600,framerate=30/1");
  g_autoptr (GstElement) pipeline =
      gst_parse_launch_full (head, NULL, GST_PARSE_FLAG_FATAL_ERRORS, error);

  for (gint i = 0; pipeline != NULL && i < N_PANELS; i++) {
    GstElement *branch = make_branch (&panels[i], error);

    if (branch == NULL)
      return NULL;
    set_up_panel (&panels[i], &given[i]);
    gst_bin_add (GST_BIN (pipeline), branch);
    gst_element_link (example_element (pipeline, "split"), branch);
  }
  return g_steal_pointer (&pipeline);
}

static gboolean
on_keys (gint fd, GIOCondition condition, gpointer data)
{
  Projector *self = data;
  gchar keys[256];
  gssize n_read = read (fd, keys, sizeof keys);

  for (gssize i = 0; i < n_read; i++) {
    if (!lineup_press (&self->lineup, keys[i])) {
      g_main_loop_quit (self->loop);
      return G_SOURCE_REMOVE;
    }
  }
  /* With no keyboard, as under a service manager, the picture goes on. */
  return n_read > 0 || (n_read < 0 && errno == EINTR);
}

/* Before the first frame, corners that go too far would end the show. */
static void
on_first_frame (GstBus *bus, GstMessage *message, gpointer data)
{
  Projector *self = data;

  if (!self->listens)
    g_unix_fd_add (STDIN_FILENO, G_IO_IN | G_IO_HUP | G_IO_NVAL, on_keys, self);
  self->listens = TRUE;
}

/* Returns FALSE once the window has gone. */
static gboolean
show (GstElement *window, GstSample *picture)
{
  g_autoptr (GError) error = NULL;

  gst_app_src_push_sample (
      GST_APP_SRC (example_element (window, "screen")), picture);

  g_autoptr (GstMessage) message =
      gst_bus_pop_filtered (GST_ELEMENT_BUS (window), GST_MESSAGE_ERROR);
  if (message == NULL)
    return TRUE;
  gst_message_parse_error (message, &error, NULL);
  g_printerr ("%s\n", error->message);
  return FALSE;
}

static gboolean
project (gpointer data)
{
  Projector *self = data;
  GstSample *picture = prism_take_picture (&self->prism);

  if (picture == NULL)
    return G_SOURCE_CONTINUE;
  g_clear_pointer (&self->picture, gst_sample_unref);
  self->picture = picture;
  if ((self->window == NULL || show (self->window, picture)) &&
      ++self->n_pictures != n_frames)
    return G_SOURCE_CONTINUE;
  g_main_loop_quit (self->loop);
  return G_SOURCE_REMOVE;
}

static gboolean
play (Projector *self, GstElement *pipeline, GError **error)
{
  g_autoptr (GstBus) bus = gst_element_get_bus (pipeline);

  self->lineup = (Lineup){ .panels = panels,
    .presets = presets,
    .selector = example_element (pipeline, "pick") };
  self->prism = (Prism){ .panels = panels, .upside_down = ceiling };
  if (example_take_keyboard (LINEUP_KEYS))
    g_signal_connect (
        bus, "message::async-done", G_CALLBACK (on_first_frame), self);
  if (simulates_screen ())
    g_timeout_add (PRISM_POLL_MS, project, self);

  lineup_start (&self->lineup, example_element (pipeline, "charts"));
  gboolean played = example_play (pipeline, self->loop, error);
  gst_element_set_state (pipeline, GST_STATE_NULL);
  example_return_keyboard ();
  lineup_finish (&self->lineup);
  prism_clear (&self->prism);
  return played;
}

static void
run (GError **error)
{
  g_autoptr (GMainLoop) loop = g_main_loop_new (NULL, FALSE);
  g_autoptr (GstElement) pipeline = make_pipeline (error);
  g_autoptr (GstElement) window = NULL;

  if (pipeline == NULL)
    return;
  if (png == NULL && !no_window) {
    window = gst_parse_launch_full (
        "appsrc name=screen format=time leaky-type=downstream ! "
        "videoconvert ! autovideosink sync=false",
        NULL, GST_PARSE_FLAG_FATAL_ERRORS, error);
    if (window == NULL)
      return;
    gst_element_set_state (window, GST_STATE_PLAYING);
  }

  Projector self = { .loop = loop, .window = window };
  gboolean played = play (&self, pipeline, error);
  g_autoptr (GstSample) picture = self.picture;

  if (window != NULL)
    gst_element_set_state (window, GST_STATE_NULL);
  if (played && png != NULL && picture == NULL)
    g_set_error (error, GST_STREAM_ERROR, GST_STREAM_ERROR_FAILED,
        "The source gave no picture.");
  else if (played && png != NULL)
    example_write_png (picture, png, error);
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
