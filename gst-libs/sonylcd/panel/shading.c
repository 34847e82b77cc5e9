/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The surface is Catmull and Rom's cubic through the gains' logarithms, so it
 * has no creases and is never negative. Towards the glass's edge it goes on as
 * the parabola through the last three points, as a lamp's light does. */
#include "shading.h"

#include <math.h>

/* Points that are made up on either side, for the outer half cells. */
#define MARGIN 2

typedef struct
{
  gint n;
  gdouble points[MARGIN + SLCD_MAX_SHADING_SIDE + MARGIN];
} Spline;

/* The point before p[0], where the known ones go on in steps of `way`. */
static gdouble
continued (const gdouble *p, gssize way, gint n_known)
{
  if (n_known < 3)
    return n_known == 1 ? p[0] : 2 * p[0] - p[way];
  return 3 * (p[0] - p[way]) + p[2 * way];
}

static void
fill_margins (Spline *spline)
{
  gdouble *first = spline->points + MARGIN, *last = first + spline->n - 1;

  for (gint i = 0; i < MARGIN; i++, first--, last++) {
    first[-1] = continued (first, 1, spline->n);
    last[1] = continued (last, -1, spline->n);
  }
}

/* The share runs from 0 to 1 across the glass. */
static gdouble
spline_at (const Spline *spline, gdouble share)
{
  gdouble place = MARGIN - 0.5 + CLAMP (share, 0, 1) * spline->n;
  const gdouble *p = spline->points + (gint) place - 1;
  gdouble t = place - (gint) place;
  gdouble square = 2 * p[0] - 5 * p[1] + 4 * p[2] - p[3];
  gdouble cube = 3 * (p[1] - p[2]) + p[3] - p[0];

  return p[1] + t / 2 * (p[2] - p[0] + t * (square + t * cube));
}

void
slcd_shading_fill_row (
    const SlcdPanel *panel, gdouble x, gdouble y, gint n, gfloat *gains)
{
  Spline across = { .n = panel->shading_grid[0] };
  Spline down = { .n = panel->shading_grid[1] };
  gdouble per_dot = 1.0 / panel->width;

  for (gint column = 0; column < across.n; column++) {
    for (gint row = 0; row < down.n; row++)
      down.points[MARGIN + row] =
          log (panel->shading_percent[row * across.n + column] / 100);
    fill_margins (&down);
    across.points[MARGIN + column] = spline_at (&down, y / panel->height);
  }
  fill_margins (&across);
  for (gint i = 0; i < n; i++)
    gains[i] = expf ((gfloat) spline_at (&across, (x + i) * per_dot));
}
