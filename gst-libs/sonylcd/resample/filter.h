/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* One-dimensional filters, and their weights on a line of samples. */
#pragma once

#include <glib.h>

#define SLCD_UNSHARP_GAIN 0.25f /* of each neighbour, at sharpness 1 */

typedef enum
{
  SLCD_SHAPE_NEAREST,
  SLCD_SHAPE_TENT,
  SLCD_SHAPE_CUBIC,
  /* A tent over dots, blurred by a box as wide as a sample. Every sample then
   * gives the dots the same weight in all. Samples wider than SLCD_WIDEST_BOX
   * dots would show as blocks, so they get the tent, and the dots the box. */
  SLCD_SHAPE_AREA,
} SlcdShape;

#define SLCD_WIDEST_BOX 1.75

typedef struct
{
  SlcdShape shape;
  gdouble dots; /* from the centre to the first zero */
  gdouble lobe; /* of a cubic: minus its slope at that zero */
} SlcdFilter;

/* A filter at the scale of one line of samples. */
typedef struct
{
  SlcdFilter filter;
  gdouble sharpness;
  gdouble origin, pitch; /* sample i is centred at origin + i x pitch pixels */
  gint first, last; /* the samples to read; the ends stand for all beyond */
  gdouble unit, radius; /* in samples: to the first zero, and to the last */
  gdouble box; /* of SLCD_SHAPE_AREA, in units */
} SlcdSampler;

/* Sets unit, radius and box from the other members. */
void slcd_sampler_scale (SlcdSampler *sampler, gdouble pixels_per_dot);

gint slcd_sampler_max_taps (const SlcdSampler *sampler);

/* The samples that can count at a position, given in pixels. */
void slcd_sampler_reach (
    const SlcdSampler *sampler, gdouble position, gint *first, gint *last);

/* Gives the number of samples from *first on that count at a position, and the
 * running sums of their weights, which end at 1. */
gint slcd_sampler_weigh (
    const SlcdSampler *sampler, gdouble position, gint *first, gfloat *sums);

/* Whole weights that add up to exactly `total`, which keeps flat colours flat.
 */
void slcd_round_weights (
    const gfloat *sums, gint count, gint total, gint16 *weights);
