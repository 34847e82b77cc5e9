/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "lightband.h"

#include <string.h>

#define LANES SLCD_LIGHT_LANES

/* A strip is as many of a family's lines as fill the lanes, in all planes. */
typedef struct
{
  const SlcdKernels *kernels;
  const SlcdLightPlan *plan;
  const SlcdMaps *maps;
  SlcdLightRows *rows;
  gint strip_lines;
  gssize line_stride;
  gint16 *lines, *tile, *dots, *weights;
  const gint16 **pointers;
} Band;

static void
reserve (Band *band, const SlcdJob *job, SlcdLightScratch *scratch)
{
  const SlcdLightPlan *plan = band->plan;
  gsize n_rows = 0, n_taps = 0, n_dots = 0, word = sizeof (gint16);

  for (gint f = 0; f < plan->layout.n_families; f++) {
    n_rows = MAX (n_rows, (gsize) plan->lines[f].taps.n_taps);
    n_taps = MAX (n_taps, (gsize) plan->dots[f].taps.n_taps);
    n_dots = MAX (n_dots, (gsize) plan->dots[f].count);
  }
  /* An odd number of cache lines, so that the lanes fall in different sets. */
  band->line_stride = GST_ROUND_UP_32 (plan->n_planes * plan->width) | 32;
  band->lines = slcd_block_reserve (&scratch->lines,
      word * plan->layout.n_families * band->strip_lines * band->line_stride);
  /* Taps of weight 0 may lie beyond the rows that are filled. */
  band->tile = slcd_block_reserve (
      &scratch->tile, word * LANES * (plan->width + n_taps));
  band->dots = slcd_block_reserve (
      &scratch->dots, word * LANES * (n_dots + SLCD_LIGHT_GROUP));
  band->weights = slcd_block_reserve (&scratch->weights, word * n_rows);
  band->pointers =
      slcd_block_reserve (&scratch->pointers, sizeof (gpointer) * n_rows);
  slcd_light_rows_start (band->rows, job, plan, (gint) n_rows);
}

static gint16 *
find_line (const Band *band, gssize family, gint line)
{
  return band->lines +
      (family * band->strip_lines + line % band->strip_lines) *
      band->line_stride;
}

static void
make_line (const Band *band, gint family, gint line)
{
  const SlcdLightPlan *plan = band->plan;
  const SlcdLightTaps *taps = &plan->lines[family].taps;
  const gint16 *weights = taps->weights + (gssize) line * taps->n_taps;
  gint n = 0;

  for (gint k = 0; k < taps->n_taps; k++) {
    if (weights[k] == 0)
      continue;
    band->pointers[n] =
        slcd_light_rows_get (band->rows, taps->firsts[line] + k);
    band->weights[n++] = weights[k];
  }
  if (n % 2 != 0) {
    band->pointers[n] = band->pointers[0];
    band->weights[n++] = 0;
  }
  band->kernels->weigh (find_line (band, family, line), band->pointers,
      band->weights, n, plan->n_planes * plan->width);
}

/* The lines are made in the order of the source's rows, so that each of those
 * is made once. */
static void
make_lines (const Band *band, gint first)
{
  const SlcdLightPlan *plan = band->plan;
  gint n_families = plan->layout.n_families;
  gboolean reversed = plan->rows_reversed;

  for (gint i = 0; i < band->strip_lines; i++) {
    gint line = first + (reversed ? band->strip_lines - 1 - i : i);
    gint earlier = n_families == 2 && line < plan->lines[0].count &&
        line < plan->lines[1].count &&
        plan->lines[1].taps.firsts[line] < plan->lines[0].taps.firsts[line];

    for (gint k = 0; k < n_families; k++) {
      if (line < plan->lines[k ^ earlier].count)
        make_line (band, k ^ earlier, line);
    }
  }
}

/* Upright, a last strip spills into the maps' spare rows. */
static void
store_dots (const Band *band, gint family, gint first, gssize plane)
{
  const SlcdLightRun *lines = &band->plan->lines[family];
  const SlcdLightRun *dots = &band->plan->dots[family];
  const gint16 *from = band->dots + plane * band->strip_lines;
  gint16 *map = band->maps->planes[plane];
  gssize stride = band->maps->stride;
  gssize start = lines->first + first * lines->step;

  if (!band->plan->transposed) {
    band->kernels->transpose (map + start * stride + dots->first,
        lines->step * stride, from, LANES, band->strip_lines,
        GST_ROUND_UP_N (dots->count, SLCD_LIGHT_GROUP));
    return;
  }
  gsize size = MIN (band->strip_lines, lines->count - first) * sizeof *map;

  for (gssize i = 0; i < dots->count; i++)
    memcpy (map + (dots->first + i * dots->step) * stride + start,
        from + i * LANES, size);
}

static void
gather_strip (const Band *band, gint family, gint first)
{
  const SlcdLightPlan *plan = band->plan;
  const SlcdLightRun *dots = &plan->dots[family];

  for (gssize p = 0; p < plan->n_planes; p++)
    band->kernels->transpose (band->tile + p * band->strip_lines, LANES,
        find_line (band, family, 0) + p * plan->width, band->line_stride,
        plan->width, band->strip_lines);
  band->kernels->gather_light (
      band->dots, band->tile, &dots->taps, dots->count);
  for (gint p = 0; p < plan->n_planes; p++)
    store_dots (band, family, first, p);
}

void
slcd_light_band_run (const SlcdJob *job, const SlcdLightPlan *plan,
    const SlcdMaps *maps, SlcdLightScratch *scratch, gint index, gint n_bands)
{
  Band band = { job->kernels, plan, maps, &scratch->rows,
    .strip_lines = LANES / plan->n_planes };
  gint n_strips = 0;

  for (gint f = 0; f < plan->layout.n_families; f++)
    n_strips =
        MAX (n_strips, 1 + (plan->lines[f].count - 1) / band.strip_lines);
  gint from = n_strips * index / n_bands, to = n_strips * (index + 1) / n_bands;

  if (from < to)
    reserve (&band, job, scratch);
  for (gint i = from; i < to; i++) {
    gint first =
        (plan->rows_reversed ? from + to - 1 - i : i) * band.strip_lines;

    make_lines (&band, first);
    for (gint f = 0; f < plan->layout.n_families; f++) {
      if (first < plan->lines[f].count)
        gather_strip (&band, f, first);
    }
  }
}

void
slcd_light_scratch_clear (SlcdLightScratch *scratch)
{
  slcd_light_rows_clear (&scratch->rows);
  slcd_block_clear (&scratch->lines);
  slcd_block_clear (&scratch->tile);
  slcd_block_clear (&scratch->dots);
  slcd_block_clear (&scratch->pointers);
  slcd_block_clear (&scratch->weights);
}
