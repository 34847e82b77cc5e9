/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Lines a projector up from the keyboard, and keeps the result as presets. */
#pragma once

#include "projector-charts.h"

#define LINEUP_KEYS \
  "Keys: r g b a colour, w all three; 1 2 3 4 a corner, clockwise from the " \
  "top left,\n0 all four; arrows or h j k l move it; f finer, c coarser; x " \
  "put it back;\np video, grid or cells; s save; q quit"

typedef enum
{
  PICTURE_VIDEO,
  PICTURE_GRID,
  PICTURE_CELLS,
} Picture;

typedef struct
{
  /* The caller sets these, and the rest to zero. */
  const Panel *panels;
  const gchar *presets; /* what their names start with */
  GstElement *selector; /* its sink_0 has the video, and sink_1 the charts */

  Charts charts;
  Picture picture;
  guint colours, corners; /* the chosen ones, with a bit for each */
  gdouble step; /* in dots */
  gboolean in_escape, unsaved;
  /* While the cells are shown, each panel's own corners and gamut. */
  gchar *kept_corners[N_PANELS];
  gint kept_gamut[N_PANELS];
} Lineup;

/* FALSE if that panel has none yet. */
gboolean lineup_load_preset (const gchar *presets, const Panel *panel);

/* The source is the appsrc that is to give the charts. */
void lineup_start (Lineup *self, GstElement *source);

/* Takes one byte from the keyboard. Returns FALSE if it says to quit. */
gboolean lineup_press (Lineup *self, gchar byte);

/* Once the pipeline has stopped. It prints any corners that were not saved. */
void lineup_finish (Lineup *self);
