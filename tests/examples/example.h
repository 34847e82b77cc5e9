/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the examples in C share. */
#pragma once

#include <gst/gst.h>

/* Plays until the stream ends, an error comes, the user interrupts or `loop` is
 * quit, and prints warnings meanwhile. Messages that it has no use for go to
 * the bus's "message" signal. The caller then sets the pipeline to NULL, which
 * takes the panel down in order. */
gboolean example_play (GstElement *pipeline, GMainLoop *loop, GError **error);

/* Makes the running time the clock's own time, so that pipelines on that clock
 * agree whenever they start. Each shows a frame `delay` after its time; with
 * GST_CLOCK_TIME_NONE, each would choose a delay to suit its own sinks. */
void example_share_clock (
    GstElement *pipeline, GstClock *clock, GstClockTime delay);

/* If standard input is a terminal, prints the help, and has it pass each key on
 * as it is pressed until the keyboard is returned. FALSE for a job in the
 * background, which would be stopped if it read a key. */
gboolean example_take_keyboard (const gchar *help);
void example_return_keyboard (void);

gboolean example_write_png (
    GstSample *picture, const gchar *path, GError **error);

/* Writes what a sonylcdsink's virtual panel shows. */
gboolean example_write_snapshot (
    GstElement *sink, const gchar *path, GError **error);

/* The pipeline keeps the reference. */
GstElement *example_element (GstElement *pipeline, const gchar *name);
