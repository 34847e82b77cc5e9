/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "filter.h"

#include <math.h>

static const gint lobes[] = {
  [SLCD_SHAPE_NEAREST] = 0,
  [SLCD_SHAPE_TENT] = 1,
  [SLCD_SHAPE_CUBIC] = 2,
  [SLCD_SHAPE_AREA] = 1,
};

/* The tent's area from its centre to x. */
static inline gfloat
tent_area (gfloat x)
{
  x = CLAMP (x, -1, 1);
  return x - x * fabsf (x) / 2;
}

/* Keys' family, where a lobe of 0.5 is Catmull-Rom. */
static inline gfloat
cubic (gfloat x, gfloat lobe)
{
  if (x < 1)
    return ((2 - lobe) * x - (3 - lobe)) * x * x + 1;
  return x < 2 ? -lobe * (x - 1) * (x - 2) * (x - 2) : 0;
}

static inline gfloat
shape_at (const SlcdSampler *sampler, gfloat x)
{
  const SlcdFilter *filter = &sampler->filter;
  gfloat half = (gfloat) sampler->box / 2;

  x = fabsf (x);
  if (filter->shape == SLCD_SHAPE_CUBIC)
    return cubic (x, (gfloat) filter->lobe);
  if (filter->shape == SLCD_SHAPE_AREA)
    return tent_area (x + half) - tent_area (x - half);
  return x < 1 ? 1 - x : 0;
}

static inline gfloat
weight_at (const SlcdSampler *sampler, gfloat x)
{
  gfloat weight = shape_at (sampler, x);

  if (sampler->sharpness == 0)
    return weight;
  return weight +
      SLCD_UNSHARP_GAIN * (gfloat) sampler->sharpness *
      (2 * weight - shape_at (sampler, x - 1) - shape_at (sampler, x + 1));
}

void
slcd_sampler_scale (SlcdSampler *sampler, gdouble pixels_per_dot)
{
  gdouble scale = sampler->filter.dots * pixels_per_dot / sampler->pitch;
  gint reach = lobes[sampler->filter.shape];

  if (reach > 0 && sampler->sharpness != 0)
    reach++;
  /* When enlarging, the filter interpolates between the samples instead. */
  sampler->unit = MAX (scale, 1);
  sampler->box = 0;
  if (sampler->filter.shape == SLCD_SHAPE_AREA) {
    gboolean boxes_samples = scale * SLCD_WIDEST_BOX >= 1;

    sampler->unit = boxes_samples ? scale : 1;
    sampler->box = boxes_samples ? 1 / scale : scale;
  }
  sampler->radius = (reach + sampler->box / 2) * sampler->unit;
  /* A step between two samples overshoots by a lobe's whole depth, and not by
   * its area, when the lobe holds a single sample. On a slope both directions
   * add, and this keeps their sum to 10%. */
  sampler->filter.lobe = MIN (sampler->filter.lobe, 0.1 + 0.4 * sampler->unit);
}

gint
slcd_sampler_max_taps (const SlcdSampler *sampler)
{
  return MIN (
      (gint) (2 * sampler->radius) + 2, sampler->last - sampler->first + 1);
}

/* floor() is a library call on plain x86-64. */
static inline gint
round_down (gdouble x)
{
  gint whole = (gint) x;

  return whole - (whole > x);
}

static inline gdouble
open_reach (const SlcdSampler *sampler, gdouble position, gint *from, gint *to)
{
  gdouble centre = (position - sampler->origin) / sampler->pitch;

  if (sampler->filter.shape == SLCD_SHAPE_NEAREST) {
    *from = *to = round_down (centre + 0.5);
    return *from;
  }
  *from = round_down (centre - sampler->radius) + 1;
  *to = -round_down (-centre - sampler->radius) - 1;
  return centre;
}

void
slcd_sampler_reach (
    const SlcdSampler *sampler, gdouble position, gint *first, gint *last)
{
  gint from, to;

  open_reach (sampler, position, &from, &to);
  *first = CLAMP (from, sampler->first, sampler->last);
  *last = CLAMP (to, sampler->first, sampler->last);
}

gint
slcd_sampler_weigh (
    const SlcdSampler *sampler, gdouble position, gint *first, gfloat *sums)
{
  gint from, to;
  gdouble centre = open_reach (sampler, position, &from, &to);
  gint low = CLAMP (from, sampler->first, sampler->last);
  gint high = CLAMP (to, sampler->first, sampler->last);
  gfloat start = (gfloat) (from - centre), step = (gfloat) (1 / sampler->unit);
  gfloat sum = 0;

  for (gint i = from; i <= to; i++) {
    sum += weight_at (sampler, (start + (gfloat) (i - from)) * step);
    sums[CLAMP (i, low, high) - low] = sum;
  }
  gfloat scale = 1 / sum;
  for (gint i = 0; i < high - low; i++)
    sums[i] *= scale;
  sums[high - low] = 1;
  *first = low;
  return high - low + 1;
}

void
slcd_round_weights (const gfloat *sums, gint count, gint total, gint16 *weights)
{
  /* It makes every sum positive, so that truncation rounds. */
  const gint lift = 1 << 16;
  gint before = lift;

  for (gint i = 0; i < count; i++) {
    gint sum = (gint) ((gdouble) sums[i] * total + (lift + 0.5));

    weights[i] = (gint16) (sum - before);
    before = sum;
  }
}
