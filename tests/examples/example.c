/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "example.h"

#include <glib-unix.h>
#include <gst/video/video.h>
#include <termios.h>

typedef struct
{
  GstElement *pipeline;
  GMainLoop *loop;
  GError *error;
  gchar *last_warning;
} Playing;

static struct termios by_line;
static gboolean has_keyboard;

static gboolean
on_message (GstBus *bus, GstMessage *message, gpointer data)
{
  Playing *playing = data;
  g_autoptr (GError) warning = NULL;

  switch (GST_MESSAGE_TYPE (message)) {
    case GST_MESSAGE_WARNING:
      gst_message_parse_warning (message, &warning, NULL);
      /* A projector's three branches all say the same. */
      if (g_strcmp0 (warning->message, playing->last_warning) != 0)
        g_printerr ("%s\n", warning->message);
      g_free (playing->last_warning);
      playing->last_warning = g_strdup (warning->message);
      break;
    case GST_MESSAGE_LATENCY:
      gst_bin_recalculate_latency (GST_BIN (playing->pipeline));
      break;
    case GST_MESSAGE_ERROR:
      /* The first names the cause. */
      if (playing->error == NULL)
        gst_message_parse_error (message, &playing->error, NULL);
      G_GNUC_FALLTHROUGH;
    case GST_MESSAGE_EOS:
      g_main_loop_quit (playing->loop);
      break;
    default:
      gst_bus_async_signal_func (bus, message, NULL);
      break;
  }
  return G_SOURCE_CONTINUE;
}

static gboolean
on_signal (gpointer loop)
{
  g_main_loop_quit (loop);
  return G_SOURCE_CONTINUE;
}

gboolean
example_play (GstElement *pipeline, GMainLoop *loop, GError **error)
{
  g_autoptr (GstBus) bus = gst_element_get_bus (pipeline);
  Playing playing = { .pipeline = pipeline, .loop = loop };

  /* These stay, so that a second Ctrl+C can't cut the panel's stop short. */
  g_unix_signal_add (SIGINT, on_signal, loop);
  g_unix_signal_add (SIGTERM, on_signal, loop);
  g_unix_signal_add (SIGHUP, on_signal, loop);

  gst_bus_add_watch (bus, on_message, &playing);
  gst_element_set_state (pipeline, GST_STATE_PLAYING);
  g_main_loop_run (loop);
  gst_bus_remove_watch (bus);
  for (GstMessage *late;
       (late = gst_bus_pop_filtered (bus, GST_MESSAGE_WARNING)) != NULL;
       gst_message_unref (late))
    on_message (bus, late, &playing);
  g_free (playing.last_warning);

  if (playing.error == NULL)
    return TRUE;
  g_propagate_error (error, playing.error);
  return FALSE;
}

void
example_share_clock (GstElement *pipeline, GstClock *clock, GstClockTime delay)
{
  gst_pipeline_use_clock (GST_PIPELINE (pipeline), clock);
  gst_element_set_start_time (pipeline, GST_CLOCK_TIME_NONE);
  gst_element_set_base_time (pipeline, 0);
  gst_pipeline_set_latency (GST_PIPELINE (pipeline), delay);
}

gboolean
example_take_keyboard (const gchar *help)
{
  pid_t foreground = tcgetpgrp (STDIN_FILENO);

  if (foreground > 0 && foreground != getpgrp ())
    return FALSE;
  has_keyboard = tcgetattr (STDIN_FILENO, &by_line) == 0;
  if (!has_keyboard)
    return TRUE;

  struct termios by_key = by_line;
  by_key.c_lflag &= ~(ICANON | ECHO);
  tcsetattr (STDIN_FILENO, TCSANOW, &by_key);
  g_print ("%s\n", help);
  return TRUE;
}

void
example_return_keyboard (void)
{
  if (has_keyboard)
    tcsetattr (STDIN_FILENO, TCSANOW, &by_line);
}

gboolean
example_write_png (GstSample *picture, const gchar *path, GError **error)
{
  g_autoptr (GstCaps) caps = gst_caps_new_empty_simple ("image/png");
  g_autoptr (GstSample) file =
      gst_video_convert_sample (picture, caps, GST_CLOCK_TIME_NONE, error);
  g_autofree gpointer bytes = NULL;
  gsize size;

  if (file == NULL)
    return FALSE;
  GstBuffer *buffer = gst_sample_get_buffer (file);
  gst_buffer_extract_dup (
      buffer, 0, gst_buffer_get_size (buffer), &bytes, &size);
  return g_file_set_contents (path, bytes, size, error);
}

gboolean
example_write_snapshot (GstElement *sink, const gchar *path, GError **error)
{
  g_autoptr (GstSample) picture = NULL;

  g_signal_emit_by_name (sink, "snapshot", &picture);
  if (picture != NULL)
    return example_write_png (picture, path, error);
  g_set_error (error, GST_STREAM_ERROR, GST_STREAM_ERROR_FAILED,
      "The panel has no picture to write to %s.", path);
  return FALSE;
}

GstElement *
example_element (GstElement *pipeline, const gchar *name)
{
  g_autoptr (GstElement) element =
      gst_bin_get_by_name (GST_BIN (pipeline), name);

  return element;
}
