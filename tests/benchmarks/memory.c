/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Counts allocations a frame in steady state, beside those that GStreamer makes
 * with elements that do nothing. It fails if the elements allocate. */
#include "allocations.h"

#include <gst/gst.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#define WARM_UP_FRAMES 60
#define LIVE_FRAMES 240
/* A run takes five seconds. */
#define DEADLINE_SECONDS 60
/* Allows for a late frame's QoS message, but not for one allocation a field. */
#define MOST_ALLOCATIONS_A_FRAME 0.25

typedef struct
{
  guint frame;
  gint at_start, at_end;
  GstElement *moved; /* it gets a new corner for each frame; or NULL */
} Watch;

/* The text that is set must be copied, which is no part of a frame's work. */
static void
move_corner (Watch *watch)
{
  gint before = count_allocations ();
  g_autofree gchar *corners = g_strdup_printf (
      "%u.%u,0;0,0;0,0;0,0", watch->frame / 10, watch->frame % 10);

  g_object_set (watch->moved, "corners", corners, NULL);
  if (watch->frame <= WARM_UP_FRAMES + LIVE_FRAMES)
    watch->at_start += count_allocations () - before;
}

static GstPadProbeReturn
on_frame (GstPad *pad, GstPadProbeInfo *info, gpointer data)
{
  Watch *watch = data;

  if (watch->frame == WARM_UP_FRAMES)
    watch->at_start = count_allocations ();
  else if (watch->frame == WARM_UP_FRAMES + LIVE_FRAMES)
    watch->at_end = count_allocations ();
  watch->frame++;
  if (watch->moved != NULL)
    move_corner (watch);
  return GST_PAD_PROBE_OK;
}

static void
give_up (const GError *error)
{
  g_printerr ("%s\n", error->message);
  exit (EXIT_FAILURE);
}

static gdouble
allocations_a_frame (const gchar *tail)
{
  Watch watch = { 0 };
  GError *error = NULL;
  g_autofree gchar *line = g_strdup_printf (
      "videotestsrc name=source pattern=red num-buffers=%d is-live=true ! "
      "video/x-raw,format=YUY2,width=640,height=480,framerate=60/1 ! "
      "%s sync=true qos=true",
      WARM_UP_FRAMES + LIVE_FRAMES + 1, tail);
  g_autoptr (GstElement) pipeline = gst_parse_launch (line, &error);

  if (error != NULL)
    give_up (error);

  g_autoptr (GstElement) source =
      gst_bin_get_by_name (GST_BIN (pipeline), "source");
  g_autoptr (GstPad) pad = gst_element_get_static_pad (source, "src");
  g_autoptr (GstElement) moved =
      gst_bin_get_by_name (GST_BIN (pipeline), "moved");

  watch.moved = moved;
  gst_pad_add_probe (pad, GST_PAD_PROBE_TYPE_BUFFER, on_frame, &watch, NULL);
  gst_element_set_state (pipeline, GST_STATE_PLAYING);

  g_autoptr (GstMessage) end =
      gst_bus_timed_pop_filtered (GST_ELEMENT_BUS (pipeline),
          DEADLINE_SECONDS * GST_SECOND, GST_MESSAGE_EOS | GST_MESSAGE_ERROR);

  if (end == NULL) {
    g_printerr ("\"%s\" has not ended after %d s.\n", tail, DEADLINE_SECONDS);
    exit (EXIT_FAILURE);
  }
  gst_element_set_state (pipeline, GST_STATE_NULL);
  if (GST_MESSAGE_TYPE (end) == GST_MESSAGE_ERROR) {
    gst_message_parse_error (end, &error, NULL);
    give_up (error);
  }
  return (watch.at_end - watch.at_start) / (gdouble) LIVE_FRAMES;
}

static gboolean
report_allocations (void)
{
  static const gchar *const tails[] = {
    "deltaconvert ! fakesink",
    "deltaconvert name=moved panel=lcx026blt ! fakesink",
    "deltaconvert ! lcdencode ! fakesink",
    "deltaconvert ! lcdencode ! sonylcdsink device=virtual",
    "deltaconvert ! sonylcdsink device=virtual",
  };
  const gchar *peer = "identity ! identity ! fakesink";
  gdouble core = allocations_a_frame (peer);
  gboolean good = TRUE;

  g_print ("%-56s %6s %6s\n", "Allocations a frame (live, 640 x 480, QoS on)",
      "all", "ours");
  g_print ("%-56s %6.2f\n", peer, core);
  for (gsize i = 0; i < G_N_ELEMENTS (tails); i++) {
    gdouble all = allocations_a_frame (tails[i]);

    g_print ("%-56s %6.2f %6.2f\n", tails[i], all, all - core);
    good &= all - core <= MOST_ALLOCATIONS_A_FRAME;
  }
  return good;
}

int
main (int argc, char **argv)
{
  /* GLib before 2.76 hides small blocks from malloc, and decides at load time.
   */
  if (g_strcmp0 (g_getenv ("G_SLICE"), "always-malloc") != 0) {
    g_setenv ("G_SLICE", "always-malloc", TRUE);
    execv ("/proc/self/exe", argv);
    perror ("execv");
    return EXIT_FAILURE;
  }
  gst_init (&argc, &argv);
  return report_allocations () ? EXIT_SUCCESS : EXIT_FAILURE;
}
