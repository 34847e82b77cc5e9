/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Perspectives and light, worked out apart from the warp. */
#pragma once

#include <common/fixture.h>

#define PROJECTOR "panel=lcx026blt "
#define WIDTH 804
#define HEIGHT 604

/* In shares of the area: (x, y) goes to (a x + b y + c, d x + e y + f) over
 * g x + h y + 1. */
typedef struct
{
  gdouble a, b, c, d, e, f, g, h;
} Map;

/* A keystone, a turn, separate scales, a shrinking by over 2, a stretch, and a
 * steep perspective. */
#define N_MAPS 6
extern const Map maps[N_MAPS];

/* Moves a place, given in dots, and says by what factor areas change there. */
gdouble map_place (
    const Map *map, gint width, gint height, gdouble *x, gdouble *y);
void set_map (GstHarness *harness, const Map *map, gint width, gint height);

/* In whites. */
gdouble light_of (gdouble value);

/* The light in a box, less that of a background, and its centre. */
typedef struct
{
  gdouble light, x, y;
} Spot;

Spot measure_spot (const Dots *dots, GstVideoRectangle box, gint background);

/* The buffer stays the caller's. */
Dots *show (GstHarness *harness, GstBuffer *buffer);
