/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A camera's viewfinder, with a magnifier, aids to focus and exposure, an eye
 * sensor and an on-screen display.
 *
 * Keys stand in for the camera's buttons. Each sets a property while the
 * pipeline plays. Run it with --help. */
#include "example.h"
#include "framelines.h"

#include <errno.h>
#include <glib-unix.h>
#include <gst/video/video.h>
#include <locale.h>

#define KEYS \
  "Keys: + - zoom, h j k l move it, f freeze, p peaking, z zebras, " \
  "g frame lines,\n] [ brightness, d dim, m mirror, o display, b blank, " \
  "e eye away or back,\ni status, s snapshot, q quit"
#define MOST_ZOOM 8
#define MOST_BRIGHTNESS_STEPS 5
#define BRIGHTNESS_A_STEP 0.05
#define MOST_FOCUS_STEPS 4
#define PEAKING 0.5
#define ZEBRA 0.95
#define DIMMED 0.3

typedef struct
{
  GMainLoop *loop;
  GstElement *overlay, *convert, *sink; /* the pipeline owns them */
  FrameLines lines;
  gint zoom, brightness_steps, focus_x_steps, focus_y_steps;
  gboolean mirrored, display_hidden, blanked, dimmed, asleep;
  gboolean frozen, peaking, zebras, has_lines;
  guint n_snapshots;
  GstClockTime snapshot_after; /* the running time that it waits for, if any */
  GstClockTimeDiff delay; /* from the last frame's exposure to the glass */
} Viewfinder;

static gchar *camera, *panel, *device;
static gboolean libcamera, mirror, mjpeg, free_run, window;

static const GOptionEntry options[] = {
  { "camera", 0, 0, G_OPTION_ARG_FILENAME, &camera,
      "The V4L2 camera (default: /dev/video0), or libcamera's name for one",
      "PATH" },
  { "libcamera", 0, 0, G_OPTION_ARG_NONE, &libcamera,
      "Use libcamerasrc, as for a Raspberry Pi's camera", NULL },
  { "mjpeg", 0, 0, G_OPTION_ARG_NONE, &mjpeg,
      "The camera sends MJPEG of 640 x 480", NULL },
  { "panel", 0, 0, G_OPTION_ARG_STRING, &panel,
      "A panel's name or file (default: lcx005bkb)", "PANEL" },
  { "device", 0, 0, G_OPTION_ARG_STRING, &device,
      "The sink's device (default: auto)", "DEVICE" },
  { "mirror", 0, 0, G_OPTION_ARG_NONE, &mirror,
      "The panel is seen through a mirror", NULL },
  { "free-run", 0, 0, G_OPTION_ARG_NONE, &free_run,
      "Do not lock the panel to the camera", NULL },
  { "window", 0, 0, G_OPTION_ARG_NONE, &window,
      "Show the virtual panel in a window too", NULL },
  { NULL },
};

/* Setting a property to the value that it has costs nothing. */
static void
apply_controls (Viewfinder *self)
{
  g_autofree gchar *text = g_strdup_printf ("%d×  %+d%s", self->zoom,
      self->brightness_steps, self->frozen ? "\nHOLD" : "");

  g_object_set (self->convert, "zoom", (gdouble) self->zoom, "focus-x",
      0.5 + 0.5 * self->focus_x_steps / MOST_FOCUS_STEPS, "focus-y",
      0.5 + 0.5 * self->focus_y_steps / MOST_FOCUS_STEPS, "freeze",
      self->frozen, "peaking", self->peaking ? PEAKING : 0.0, "zebra",
      self->zebras ? ZEBRA : 0.0, "video-direction",
      self->mirrored ? GST_VIDEO_ORIENTATION_HORIZ
                     : GST_VIDEO_ORIENTATION_IDENTITY,
      NULL);
  g_object_set (self->sink, "brightness",
      self->brightness_steps * BRIGHTNESS_A_STEP, "mute", self->blanked, "dim",
      self->dimmed ? DIMMED : 1.0, "sleep", self->asleep, NULL);
  g_object_set (
      self->overlay, "text", text, "silent", self->display_hidden, NULL);
  /* Overlays do not grow with the picture, so the lines would mislead. */
  frame_lines_show (&self->lines, self->has_lines && self->zoom == 1);
}

static void
print_status (const Viewfinder *self)
{
  g_autoptr (GstStructure) stats = NULL;
  gboolean locked = FALSE;

  g_object_get (self->sink, "stats", &stats, NULL);
  gst_structure_get_boolean (stats, "locked", &locked);
  if (self->asleep)
    g_print ("Asleep\n");
  else
    g_print ("%s, %.1f ms from the camera to the glass\n",
        locked ? "Locked" : "Running free",
        (gdouble) self->delay / GST_MSECOND);
}

static gboolean on_key (gint fd, GIOCondition condition, gpointer data);

static void
listen_to_keys (Viewfinder *self)
{
  g_unix_fd_add (STDIN_FILENO, G_IO_IN | G_IO_HUP | G_IO_NVAL, on_key, self);
}

static void
take_snapshot (Viewfinder *self)
{
  g_autoptr (GError) error = NULL;
  g_autofree gchar *path = NULL;

  do {
    g_free (path);
    path = g_strdup_printf ("viewfinder-%u.png", ++self->n_snapshots);
  } while (g_file_test (path, G_FILE_TEST_EXISTS));

  if (example_write_snapshot (self->sink, path, &error))
    g_print ("Wrote %s\n", path);
  else
    g_printerr ("%s\n", error->message);
}

static void
on_element_message (GstBus *bus, GstMessage *message, Viewfinder *self)
{
  guint64 running_time, time;

  if (!gst_message_has_name (message, "sonylcd-shown") ||
      !gst_structure_get (gst_message_get_structure (message), "running-time",
          G_TYPE_UINT64, &running_time, "time", G_TYPE_UINT64, &time, NULL))
    return;
  self->delay = GST_CLOCK_DIFF (
      gst_element_get_base_time (self->sink) + running_time, time);
  if (GST_CLOCK_TIME_IS_VALID (self->snapshot_after) &&
      running_time > self->snapshot_after) {
    self->snapshot_after = GST_CLOCK_TIME_NONE;
    take_snapshot (self);
    listen_to_keys (self);
  }
}

/* A change shows in the frames that are taken after it. Later keys wait until
 * one of those is on the glass. */
static void
snapshot_once_shown (Viewfinder *self)
{
  GstClockTime now = gst_element_get_current_running_time (self->sink);

  self->snapshot_after = GST_CLOCK_TIME_IS_VALID (now) ? now : 0;
}

static void
step (gint *steps, gboolean up, gint most)
{
  *steps = CLAMP (*steps + (up ? 1 : -1), -most, most);
}

static void
turn_switch (Viewfinder *self, gchar key)
{
  const struct
  {
    gchar key;
    gboolean *state;
  } switches[] = { { 'm', &self->mirrored }, { 'o', &self->display_hidden },
    { 'b', &self->blanked }, { 'd', &self->dimmed }, { 'e', &self->asleep },
    { 'f', &self->frozen }, { 'p', &self->peaking }, { 'z', &self->zebras },
    { 'g', &self->has_lines } };

  for (gsize i = 0; i < G_N_ELEMENTS (switches); i++) {
    if (switches[i].key == key)
      *switches[i].state = !*switches[i].state;
  }
}

static gboolean
on_key (gint fd, GIOCondition condition, gpointer data)
{
  Viewfinder *self = data;
  gchar key;
  gssize n_read = read (fd, &key, 1);

  /* With no keyboard, as under a service manager, the picture goes on. */
  if (n_read != 1)
    return n_read < 0 && errno == EINTR;

  switch (key) {
    case '+':
    case '=':
      self->zoom = MIN (self->zoom * 2, MOST_ZOOM);
      break;
    case '-':
      self->zoom = MAX (self->zoom / 2, 1);
      break;
    case ']':
    case '[':
      step (&self->brightness_steps, key == ']', MOST_BRIGHTNESS_STEPS);
      break;
    case 'h':
    case 'l':
      step (&self->focus_x_steps, key == 'l', MOST_FOCUS_STEPS);
      break;
    case 'j':
    case 'k':
      step (&self->focus_y_steps, key == 'j', MOST_FOCUS_STEPS);
      break;
    case 'i':
      print_status (self);
      break;
    case 's':
      if (self->asleep) {
        g_printerr ("The panel is asleep. Press e to wake it.\n");
        break;
      }
      snapshot_once_shown (self);
      return G_SOURCE_REMOVE;
    case 'q':
      g_main_loop_quit (self->loop);
      return G_SOURCE_REMOVE;
    default:
      turn_switch (self, key);
      break;
  }
  apply_controls (self);
  return G_SOURCE_CONTINUE;
}

/* No queue stands before the sink, as each would add to the lag. textoverlay
 * only attaches its text, and deltaconvert draws it at the panel's resolution.
 */
static GstElement *
make_pipeline (Viewfinder *self, GError **error)
{
  g_autofree gchar *line = g_strdup_printf (
      "%s name=camera ! %s overlaycomposition name=lines ! "
      "textoverlay name=overlay halignment=left valignment=top "
      "font-desc=\"Sans Bold 28\" ! "
      "deltaconvert name=convert gamut=match orientation-tag=always ! "
      "tee name=dots ! sonylcdsink name=sink %s",
      libcamera ? "libcamerasrc" : "v4l2src",
      mjpeg ? "image/jpeg,width=640,height=480 ! jpegdec !" : "",
      window ? "dots. ! queue leaky=downstream max-size-buffers=1 ! "
               "lcdpreview primaries=panel ! videoconvert ! autovideosink "
               "sync=false"
             : "");
  GstElement *pipeline =
      gst_parse_launch_full (line, NULL, GST_PARSE_FLAG_FATAL_ERRORS, error);

  if (pipeline == NULL)
    return NULL;
  self->overlay = example_element (pipeline, "overlay");
  self->convert = example_element (pipeline, "convert");
  self->sink = example_element (pipeline, "sink");

  /* As properties, not in the line, where a space or a ! would be syntax. */
  if (camera != NULL)
    g_object_set (example_element (pipeline, "camera"),
        libcamera ? "camera-name" : "device", camera, NULL);
  g_object_set (self->convert, "panel", panel, NULL);
  g_object_set (self->sink, "device", device, "genlock", !free_run,
      "post-shown", TRUE, NULL);
  frame_lines_attach (&self->lines, example_element (pipeline, "lines"));

  g_autoptr (GstBus) bus = gst_element_get_bus (pipeline);
  g_signal_connect (
      bus, "message::element", G_CALLBACK (on_element_message), self);
  return pipeline;
}

static void
run (GError **error)
{
  g_autoptr (GMainLoop) loop = g_main_loop_new (NULL, FALSE);
  Viewfinder self = { .loop = loop,
    .zoom = 1,
    .mirrored = mirror,
    .snapshot_after = GST_CLOCK_TIME_NONE };
  g_autoptr (GstElement) pipeline = make_pipeline (&self, error);

  if (pipeline == NULL)
    return;
  apply_controls (&self);
  if (example_take_keyboard (KEYS))
    listen_to_keys (&self);
  example_play (pipeline, loop, error);
  gst_element_set_state (pipeline, GST_STATE_NULL);
  frame_lines_clear (&self.lines);
  example_return_keyboard ();
}

int
main (int argc, char **argv)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (GOptionContext) context =
      g_option_context_new ("- a camera on a panel");

  setlocale (LC_ALL, "");
  g_option_context_set_description (context, KEYS);
  g_option_context_add_main_entries (context, options, NULL);
  g_option_context_add_group (context, gst_init_get_option_group ());
  if (g_option_context_parse (context, &argc, &argv, &error))
    run (&error);
  if (error != NULL)
    g_printerr ("%s\n", error->message);
  return error != NULL;
}
