/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "curve.h"

#include <math.h>

static gdouble
slope_at (const SlcdVtPoints *points, gint i)
{
  if (i == 0 || i == points->n - 1)
    return 0;

  gdouble before = points->mv[i] - points->mv[i - 1];
  gdouble after = points->mv[i + 1] - points->mv[i];
  gdouble chord_before = (points->light[i] - points->light[i - 1]) / before;
  gdouble chord_after = (points->light[i + 1] - points->light[i]) / after;

  return 3 * (before + after) /
      ((2 * after + before) / chord_before +
          (after + 2 * before) / chord_after);
}

gdouble
slcd_curve_mv (const SlcdVtPoints *points, gdouble light)
{
  gint i = 0;

  if (light >= 1)
    return points->mv[0];
  if (light <= 0)
    return points->mv[points->n - 1];
  while (light < points->light[i + 1])
    i++;

  gdouble width = points->mv[i + 1] - points->mv[i];
  gdouble fall = points->light[i + 1] - points->light[i];
  gdouble first = slope_at (points, i) * width;
  gdouble last = slope_at (points, i + 1) * width;
  gdouble square = 3 * fall - 2 * first - last, cube = first + last - 2 * fall;
  gdouble t = 0.5, step = 0.25;

  /* The piece only falls, so halving finds the place, to a few microvolts. */
  for (gint round = 0; round < 20; round++) {
    gdouble here = points->light[i] + t * (first + t * (square + t * cube));

    t += here > light ? step : -step;
    step /= 2;
  }
  return points->mv[i] + t * width;
}

gdouble
slcd_curve_adjust (const SlcdTone *tone, SlcdColour colour, gint value)
{
  gdouble level =
      (value / 255.0 * tone->contrast + tone->brightness) * tone->gain[colour];

  return fmin (fmax (level, 0), 1);
}

guint16
slcd_curve_level (const SlcdStream *stream, gdouble amplitude_mv)
{
  gdouble top = (1 << stream->depth) - 1;
  gdouble one_code = 1 << (16 - stream->depth);
  gdouble code = top / 2 * (1 + amplitude_mv / stream->panel->black_mv);

  return (guint16) lround (CLAMP (code, (top + 1) / 2, top) * one_code);
}

void
slcd_curve_fill (const SlcdPanel *panel, SlcdColour colour,
    const SlcdTone *tone, gdouble amplitude_mv[SLCD_N_VALUES])
{
  SlcdVtPoints points;

  slcd_panel_vt_points (panel, colour, tone->celsius, &points);
  for (gint value = 0; value < SLCD_N_VALUES; value++) {
    gdouble level = slcd_curve_adjust (tone, colour, value);

    if (tone->transfer == SLCD_TRANSFER_VOLTAGE)
      amplitude_mv[value] =
          panel->black_mv + level * (panel->white_mv - panel->black_mv);
    else
      amplitude_mv[value] = slcd_curve_mv (&points, pow (level, tone->gamma));
  }
}
