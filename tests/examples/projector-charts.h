/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The pictures by which a projector is lined up, with one pixel for each dot of
 * the LCX026BLT. Colours and corners are sets, with one bit for each. */
#pragma once

#include "projector.h"

typedef struct
{
  GMutex lock; /* guards the chart */
  GstBuffer *chart;
  guint64 n_frames;
} Charts;

/* Has an appsrc repeat the chart that was last drawn. Draw one before it
 * starts, and clear the charts once it has stopped. */
void charts_attach (Charts *self, GstElement *source);
void charts_clear (Charts *self);

/* White lines, with a mark in these colours near each of these corners. */
void charts_draw_grid (Charts *self, guint colours, guint corners);

/* A field of these colours, in 5 x 5 cells, for a meter. */
void charts_draw_cells (Charts *self, guint colours);
