/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "match.h"

#include "gamut.h"

#include <math.h>

/* Past this many whites, too few bits would be left for one. A real panel needs
 * two or three. */
#define MOST_WHITES 32
/* For the rounding of each term. */
#define SPARE 0.99

static gint16
factor (gdouble value)
{
  return (gint16) lrint (value * 32768);
}

/* The most light that a source can ask of one primary, in whites. As a row adds
 * up to 1, the least is no further below 0. */
static gdouble
reach (const SlcdMatrix *matrix)
{
  gdouble most = 1;

  for (gint i = 0; i < SLCD_N_COLOURS; i++) {
    const gdouble *row = matrix->at[i];

    most = fmax (most, fmax (row[0], 0) + fmax (row[1], 0) + fmax (row[2], 0));
  }
  return most;
}

SlcdMatch
slcd_match_plan (const SlcdMatrix *matrix, SlcdColour colour)
{
  gdouble whites = reach (matrix);
  gdouble unit = SPARE / fmin (whites, MOST_WHITES);
  gdouble white = unit * SLCD_MATCH_WHITE;
  SlcdMatch match = {
    .unit = factor (unit),
    .white = (gint16) lrint (white),
    .to_anchor = factor (SLCD_ANCHOR_SHARE * unit),
    .to_share = factor (SLCD_ANCHOR_SHARE * 32768 / SLCD_MATCH_WHITE),
    .knee = factor (SLCD_KNEE_SHARE),
    .firmness = factor (1 - SLCD_KNEE_SLACK),
    .to_half_root = (gfloat) (SLCD_MATCH_WHITE_ROOT / sqrt (4 * white)),
  };

  /* A matrix that reaches too far thus loses saturation. */
  for (gint i = 0; i < SLCD_N_COLOURS; i++) {
    const gdouble *row = matrix->at[(colour + i) % SLCD_N_COLOURS];

    match.from_red[i] = factor (row[SLCD_RED] * SPARE / whites);
    match.from_blue[i] = factor (row[SLCD_BLUE] * SPARE / whites);
  }
  return match;
}
