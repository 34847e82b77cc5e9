/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The tables of quality=best's first pass, which takes the light of a frame's
 * pixels to maps. Its weights are never negative, so nothing is clipped, and
 * each pixel's add up to the same share of a dot, so no light is lost.
 *
 * A line is a weighted sum of source rows. It gives a row of dots, or a column
 * if the picture is turned on its side. */
#pragma once

#include "filter.h"
#include "maps.h"
#include "plan.h"

/* A filter at evenly spaced places, in the order of the glass. */
typedef struct
{
  gint first, step, count; /* rows or columns of dots */
  SlcdLightTaps taps;
  SlcdBlock first_block, weight_block;
} SlcdLightRun;

/* How one of the source's components is read. */
typedef struct
{
  gboolean is_used;
  /* Between subsampled samples, in place of taking the nearest. */
  gboolean blends_x, blends_y;
  SlcdSampler x, y;
} SlcdLightComponent;

/* Gains for the kernel `sharpen`. */
typedef struct
{
  gint x, y;
} SlcdSharpening;

typedef struct
{
  SlcdPlan layout; /* only its families' places are filled in */
  SlcdArea area;
  gboolean transposed, rows_reversed;

  gint first_pixel, width; /* what is read of a row, in whole groups */
  SlcdLightComponent components[SLCD_MAX_COMPONENTS];
  gint n_planes, n_mixes;
  SlcdMix mixes[SLCD_N_COLOURS]; /* all but their samples */
  gint mixed[SLCD_N_COLOURS]; /* the component of a mix that has only one */
  SlcdSharpening of_pixels; /* along the source's sides */

  /* By family. The dots' samples count from first_pixel. */
  SlcdLightRun lines[SLCD_MAX_FAMILIES], dots[SLCD_MAX_FAMILIES];

  SlcdMatcher matcher; /* only its matches */
  gboolean is_refined;
  SlcdSharpening of_dots; /* across the glass and down it, if not refined */
} SlcdLightPlan;

/* The plan is zeroed or was built before. */
void slcd_light_plan_build (SlcdLightPlan *plan, const SlcdSource *source,
    SlcdRows rows, const SlcdStream *stream, const SlcdView *view);
void slcd_light_plan_clear (SlcdLightPlan *plan);
