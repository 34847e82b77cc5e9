/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Feeds a projector whose three panels hang on three machines.
 *
 * It serves each colour's dots on a TCP port, and a clock on a UDP port. The
 * clock starts at zero with the video, so a frame's running time is the clock's
 * time, on every machine. projector-host.c is the other end. */
#include "example.h"

#include <gst/net/net.h>
#include <locale.h>

#define N_PANELS 3

static const gchar *const colours[N_PANELS] = { "red", "green", "blue" };

static gchar *source, *address, *presets;
static gint port = 5600;
static gboolean trace;

static const GOptionEntry options[] = {
  { "source", 0, 0, G_OPTION_ARG_STRING, &source,
      "Where the video comes from (default: a test picture)", "PIPELINE" },
  { "address", 0, 0, G_OPTION_ARG_STRING, &address,
      "This machine's IP address to serve on (default: 127.0.0.1)", "ADDRESS" },
  { "port", 0, 0, G_OPTION_ARG_INT, &port,
      "The clock's port; the colours take the next three "
      "(default: 5600; 0: any free ones)",
      "N" },
  { "presets", 0, 0, G_OPTION_ARG_STRING, &presets,
      "Load NAME-red, NAME-green and NAME-blue, as projector saves them",
      "NAME" },
  { "trace", 0, 0, G_OPTION_ARG_NONE, &trace,
      "Print the clock's zero in this machine's monotonic time", NULL },
  { NULL },
};

static gboolean
parse_options (gint *argc, gchar ***argv, GError **error)
{
  g_autoptr (GOptionContext) context =
      g_option_context_new ("- serve three colours and a clock");

  g_option_context_add_main_entries (context, options, NULL);
  g_option_context_add_group (context, gst_init_get_option_group ());
  if (!g_option_context_parse (context, argc, argv, error))
    return FALSE;
  if (address == NULL)
    address = g_strdup ("127.0.0.1");
  if (g_hostname_is_ip_address (address) && port >= 0 &&
      port <= G_MAXUINT16 - N_PANELS)
    return TRUE;
  g_set_error_literal (error, G_OPTION_ERROR, G_OPTION_ERROR_BAD_VALUE,
      "Give --address in numbers, and --port from 0 to 65532.");
  return FALSE;
}

/* A host that falls behind skips to the newest frame, and delays no other. The
 * cross prism reflects red and blue, so their panels show a mirror image. */
static GstElement *
make_pipeline (GError **error)
{
  g_autoptr (GString) line =
      g_string_new (source ? source
                           : "videotestsrc horizontal-speed=4 ! "
                             "video/x-raw,width=800,height=600,framerate=30/1");

  g_string_append (line, " ! clocksync ! tee name=split");
  for (gint i = 0; i < N_PANELS; i++)
    g_string_append_printf (line,
        " split. ! queue ! deltaconvert name=convert-%s panel=lcx026blt "
        "channel=%s gamut=match orientation-tag=always video-direction=%s ! "
        "gdppay ! "
        "tcpserversink name=%s host=%s port=%d sync=false buffers-soft-max=30 "
        "recover-policy=latest",
        colours[i], colours[i], i == 1 ? "identity" : "horiz", colours[i],
        address, port == 0 ? 0 : port + 1 + i);
  return gst_parse_launch_full (
      line->str, NULL, GST_PARSE_FLAG_FATAL_ERRORS, error);
}

static gboolean
load_presets (GstElement *pipeline, GError **error)
{
  for (gint i = 0; presets != NULL && i < N_PANELS; i++) {
    g_autofree gchar *element = g_strconcat ("convert-", colours[i], NULL);
    g_autofree gchar *name = g_strconcat (presets, "-", colours[i], NULL);

    if (!gst_preset_load_preset (
            GST_PRESET (example_element (pipeline, element)), name)) {
      g_set_error (error, GST_RESOURCE_ERROR, GST_RESOURCE_ERROR_NOT_FOUND,
          "There is no preset %s. Press s in projector to save it.", name);
      return FALSE;
    }
  }
  return TRUE;
}

static gboolean
preroll (GstElement *pipeline, GError **error)
{
  g_autoptr (GstBus) bus = gst_element_get_bus (pipeline);
  GstStateChangeReturn change =
      gst_element_set_state (pipeline, GST_STATE_PAUSED);

  if (change != GST_STATE_CHANGE_FAILURE && change != GST_STATE_CHANGE_ASYNC)
    return TRUE;

  g_autoptr (GstMessage) outcome = gst_bus_timed_pop_filtered (
      bus, GST_CLOCK_TIME_NONE, GST_MESSAGE_ASYNC_DONE | GST_MESSAGE_ERROR);
  if (GST_MESSAGE_TYPE (outcome) == GST_MESSAGE_ERROR)
    gst_message_parse_error (outcome, error, NULL);
  return GST_MESSAGE_TYPE (outcome) != GST_MESSAGE_ERROR;
}

static void
print_host_commands (GstElement *pipeline, GstNetTimeProvider *provider)
{
  gint clock_port, video_port;

  g_object_get (provider, "port", &clock_port, NULL);
  for (gint i = 0; i < N_PANELS; i++) {
    g_object_get (example_element (pipeline, colours[i]), "current-port",
        &video_port, NULL);
    g_print ("%-5s  projector-host --server=%s --clock-port=%d --port=%d "
             "--sync-pin=%s\n",
        colours[i], address, clock_port, video_port,
        i == 1 ? "lead" : "follow");
  }
}

static void
serve (GstElement *pipeline, GError **error)
{
  g_autoptr (GMainLoop) loop = g_main_loop_new (NULL, FALSE);
  g_autoptr (GstClock) clock =
      gst_object_ref_sink (g_object_new (GST_TYPE_SYSTEM_CLOCK, NULL));
  GstClockTime zero = gst_clock_get_internal_time (clock);

  gst_clock_set_calibration (clock, zero, 0, 1, 1);
  example_share_clock (pipeline, clock, GST_CLOCK_TIME_NONE);

  g_autoptr (GstNetTimeProvider) provider =
      gst_net_time_provider_new (clock, address, port);
  if (provider == NULL) {
    g_set_error (error, GST_RESOURCE_ERROR, GST_RESOURCE_ERROR_OPEN_READ_WRITE,
        "Can't serve the clock on UDP port %d of %s. Choose another --port.",
        port, address);
    return;
  }
  print_host_commands (pipeline, provider);
  if (trace)
    g_print ("zero=%" G_GUINT64_FORMAT "\n", zero);
  example_play (pipeline, loop, error);
}

int
main (int argc, char **argv)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (GstElement) pipeline = NULL;

  setlocale (LC_ALL, "");
  if (parse_options (&argc, &argv, &error))
    pipeline = make_pipeline (&error);
  if (pipeline != NULL) {
    if (load_presets (pipeline, &error) && preroll (pipeline, &error))
      serve (pipeline, &error);
    gst_element_set_state (pipeline, GST_STATE_NULL);
  }
  if (error != NULL)
    g_printerr ("%s\n", error->message);
  return error != NULL;
}
