/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "tile.h"

gint
slcd_tile_lanes (gint n_lines)
{
  return MAX (GST_ROUND_UP_N (n_lines, SLCD_LANE_GROUP), SLCD_MIN_LANES);
}

static void
reduce_term (const SlcdKernels *kernels, guint8 *tile, gssize lanes,
    const SlcdPhase *phase, gint t, gint first, gint n)
{
  const SlcdTerm *term = &phase->gather.terms[t];

  for (gint i = first; i < first + n; i++) {
    const SlcdTaps *taps = &phase->runs[t].taps[i];
    SlcdBlend blend = { .first = tile + taps->first * lanes,
      .stride = term->step * lanes,
      .n_rows = taps->count,
      .weights = taps->weights,
      .shift = SLCD_FINE_SHIFT };

    kernels->blend_fine (tile + term->firsts[i] * lanes, &blend, (gint) lanes);
  }
}

void
slcd_tile_gather (const SlcdKernels *kernels, guint8 *out, gssize out_stride,
    guint8 *tile, gssize lanes, const SlcdPhase *phase, gint first, gint most)
{
  gint n = MIN (most, phase->n_dots - first);

  if (n <= 0)
    return;
  for (gint t = 0; t < phase->gather.n_terms; t++) {
    if (phase->runs[t].shift == SLCD_FINE_SHIFT)
      reduce_term (kernels, tile, lanes, phase, t, first, n);
  }
  if (phase->matcher.n_matches > 0)
    slcd_matcher_run (&phase->matcher, kernels, out, out_stride, tile,
        (gint) lanes, first, n);
  else
    kernels->gather (
        out, out_stride, tile, (gint) lanes, &phase->gather, first, n);
}
