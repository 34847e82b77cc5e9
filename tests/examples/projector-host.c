/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Drives one panel of a projector from projector-server.c, on the server's
 * clock. The stream says which panel and colour it is for. */
#include "example.h"

#include <gst/net/net.h>
#include <locale.h>

#define CLOCK_PATIENCE (10 * GST_SECOND)

static gchar *server, *device, *sync_pin, *png;
static gint clock_port = 5600, port = 5601, delay_ms = 200;
static gboolean trace;

static const GOptionEntry options[] = {
  { "server", 0, 0, G_OPTION_ARG_STRING, &server,
      "The server's address (default: 127.0.0.1)", "ADDRESS" },
  { "clock-port", 0, 0, G_OPTION_ARG_INT, &clock_port,
      "Its clock's port (default: 5600)", "N" },
  { "port", 0, 0, G_OPTION_ARG_INT, &port,
      "This colour's port (default: 5601, which is red)", "N" },
  { "delay", 0, 0, G_OPTION_ARG_INT, &delay_ms,
      "Time for a frame to reach the glass; the same on every host "
      "(default: 200)",
      "MS" },
  { "device", 0, 0, G_OPTION_ARG_STRING, &device,
      "The sink's device (default: auto)", "DEVICE" },
  { "sync-pin", 0, 0, G_OPTION_ARG_STRING, &sync_pin,
      "lead on one host and follow on the others, to scan together "
      "(default: off)",
      "ROLE" },
  { "png", 0, 0, G_OPTION_ARG_FILENAME, &png,
      "Write the virtual panel's last picture there", "FILE" },
  { "trace", 0, 0, G_OPTION_ARG_NONE, &trace,
      "Print each frame's time on the server's clock, and the monotonic time "
      "at which the sink took it",
      NULL },
  { NULL },
};

static gboolean
check_sync_pin (GError **error)
{
  static const gchar *const roles[] = { "off", "lead", "follow", NULL };

  if (sync_pin == NULL || g_strv_contains (roles, sync_pin))
    return TRUE;
  g_set_error_literal (error, G_OPTION_ERROR, G_OPTION_ERROR_BAD_VALUE,
      "Give --sync-pin as off, lead or follow.");
  return FALSE;
}

static gboolean
parse_options (gint *argc, gchar ***argv, GError **error)
{
  g_autoptr (GOptionContext) context =
      g_option_context_new ("- show one colour from projector-server");

  g_option_context_add_main_entries (context, options, NULL);
  g_option_context_add_group (context, gst_init_get_option_group ());
  if (!g_option_context_parse (context, argc, argv, error) ||
      !check_sync_pin (error))
    return FALSE;
  if (server == NULL)
    server = g_strdup ("127.0.0.1");
  if (MIN (port, clock_port) > 0 && MAX (port, clock_port) <= G_MAXUINT16 &&
      delay_ms >= 0 && delay_ms <= 5000)
    return TRUE;
  g_set_error_literal (error, G_OPTION_ERROR, G_OPTION_ERROR_BAD_VALUE,
      "Give --port and --clock-port from 1 to 65535, as the server prints "
      "them, and --delay from 0 to 5000.");
  return FALSE;
}

/* A sink tells upstream of each frame just after it has taken it. */
static GstPadProbeReturn
trace_frame (GstPad *pad, GstPadProbeInfo *info, gpointer data)
{
  GstEvent *event = GST_PAD_PROBE_INFO_EVENT (info);
  GstClockTime due;

  if (GST_EVENT_TYPE (event) == GST_EVENT_QOS) {
    gst_event_parse_qos (event, NULL, NULL, NULL, &due);
    g_print ("due=%" G_GUINT64_FORMAT " taken=%" G_GINT64_FORMAT "\n",
        due + delay_ms * GST_MSECOND, g_get_monotonic_time () * 1000);
  }
  return GST_PAD_PROBE_OK;
}

static gboolean
follow_server_clock (GstElement *pipeline, GError **error)
{
  g_autoptr (GstClock) clock =
      gst_net_client_clock_new (NULL, server, clock_port, 0);

  if (clock == NULL || !gst_clock_wait_for_sync (clock, CLOCK_PATIENCE)) {
    g_set_error (error, GST_RESOURCE_ERROR, GST_RESOURCE_ERROR_NOT_FOUND,
        "No clock answers on UDP port %d of %s. Start projector-server first, "
        "and use the options that it prints.",
        clock_port, server);
    return FALSE;
  }
  example_share_clock (pipeline, clock, delay_ms * GST_MSECOND);
  return TRUE;
}

static void
run (GError **error)
{
  g_autoptr (GMainLoop) loop = g_main_loop_new (NULL, FALSE);
  g_autoptr (GstElement) pipeline = gst_parse_launch_full (
      "tcpclientsrc name=source blocksize=262144 ! gdpdepay ! "
      "queue max-size-buffers=0 max-size-bytes=0 max-size-time=6000000000 ! "
      "sonylcdsink name=sink",
      NULL, GST_PARSE_FLAG_FATAL_ERRORS, error);

  if (pipeline == NULL || !follow_server_clock (pipeline, error))
    return;

  GstElement *sink = example_element (pipeline, "sink");
  g_autoptr (GstPad) pad = gst_element_get_static_pad (sink, "sink");

  g_object_set (
      example_element (pipeline, "source"), "host", server, "port", port, NULL);
  g_object_set (sink, "device", device, NULL);
  if (sync_pin != NULL)
    gst_util_set_object_arg (G_OBJECT (sink), "sync-pin", sync_pin);
  if (trace)
    gst_pad_add_probe (
        pad, GST_PAD_PROBE_TYPE_EVENT_UPSTREAM, trace_frame, NULL, NULL);

  if (example_play (pipeline, loop, error) && png != NULL)
    example_write_snapshot (sink, png, error);
  gst_element_set_state (pipeline, GST_STATE_NULL);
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
