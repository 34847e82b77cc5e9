/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "projector-charts.h"

#include <gst/app/app.h>
#include <gst/video/video.h>

#define WIDTH 804
#define HEIGHT 604
#define FRAME_RATE 30
#define WHITE ((1u << N_PANELS) - 1)
#define GRID_COLUMNS 8
#define GRID_ROWS 6
#define CELLS 5
/* Two rows have both polarities, and so don't flicker. */
#define LINE 2
#define MARK 16

typedef guint8 Pixels[HEIGHT][WIDTH][N_PANELS];

static void
box (Pixels pixels, gint left, gint top, gint w, gint h, guint colours)
{
  for (gint y = top; y < top + h; y++) {
    for (gint x = left; x < left + w; x++) {
      for (gint i = 0; i < N_PANELS; i++)
        pixels[y][x][i] = (colours >> i) & 1 ? 255 : 0;
    }
  }
}

static void
push_frame (GstAppSrc *source, guint wanted_bytes, gpointer data)
{
  Charts *self = data;

  g_mutex_lock (&self->lock);
  GstBuffer *frame = gst_buffer_copy (self->chart);
  g_mutex_unlock (&self->lock);

  GST_BUFFER_PTS (frame) =
      gst_util_uint64_scale (self->n_frames++, GST_SECOND, FRAME_RATE);
  GST_BUFFER_DURATION (frame) = GST_SECOND / FRAME_RATE;
  gst_app_src_push_buffer (source, frame);
}

void
charts_attach (Charts *self, GstElement *source)
{
  GstVideoInfo info;

  gst_video_info_set_format (&info, GST_VIDEO_FORMAT_RGB, WIDTH, HEIGHT);
  info.fps_n = FRAME_RATE;

  g_autoptr (GstCaps) caps = gst_video_info_to_caps (&info);
  g_mutex_init (&self->lock);
  g_object_set (source, "caps", caps, "format", GST_FORMAT_TIME, NULL);
  g_signal_connect (source, "need-data", G_CALLBACK (push_frame), self);
}

void
charts_clear (Charts *self)
{
  gst_clear_buffer (&self->chart);
  g_mutex_clear (&self->lock);
}

static void
take_pixels (Charts *self, Pixels *pixels)
{
  g_mutex_lock (&self->lock);
  gst_clear_buffer (&self->chart);
  self->chart = gst_buffer_new_wrapped (pixels, sizeof *pixels);
  g_mutex_unlock (&self->lock);
}

void
charts_draw_grid (Charts *self, guint colours, guint corners)
{
  Pixels *pixels = g_malloc0 (sizeof *pixels);

  for (gint i = 0; i <= GRID_COLUMNS; i++)
    box (*pixels, (WIDTH - LINE) * i / GRID_COLUMNS, 0, LINE, HEIGHT, WHITE);
  for (gint i = 0; i <= GRID_ROWS; i++)
    box (*pixels, 0, (HEIGHT - LINE) * i / GRID_ROWS, WIDTH, LINE, WHITE);
  for (gint i = 0; i < N_CORNERS; i++) {
    gboolean right = i == 1 || i == 2, bottom = i >= 2;

    if ((corners >> i) & 1)
      box (*pixels, right ? WIDTH - 3 * MARK : 2 * MARK,
          bottom ? HEIGHT - 3 * MARK : 2 * MARK, MARK, MARK, colours);
  }
  take_pixels (self, pixels);
}

void
charts_draw_cells (Charts *self, guint colours)
{
  Pixels *pixels = g_malloc (sizeof *pixels);

  box (*pixels, 0, 0, WIDTH, HEIGHT, colours);
  for (gint i = 1; i < CELLS; i++) {
    box (*pixels, WIDTH * i / CELLS - 1, 0, LINE, HEIGHT, 0);
    box (*pixels, 0, HEIGHT * i / CELLS - 1, WIDTH, LINE, 0);
  }
  take_pixels (self, pixels);
}
