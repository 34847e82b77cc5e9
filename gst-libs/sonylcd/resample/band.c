/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "band.h"

#include "tile.h"

#include <string.h>

#define PAGE_BYTES 4096
/* If the rows in hand are more than this, they are blended a column at a time,
 * so that they stay in the second cache. */
#define COLUMN_BYTES ((gsize) 192 * 1024)

/* Unpacked rows wait here for the next blends, row r in slot r % n_slots. The
 * first slots have copies after the last, so that no blend wraps round. */
typedef struct
{
  guint8 *slots;
  gint *rows, n_slots;
} Ring;

typedef struct
{
  const SlcdJob *job;
  guint8 *lines; /* by family, then by lane */
  guint8 *tile, *dots;
  /* By segment: the rows that are shown, which may be those of one field. */
  const guint8 *top[SLCD_MAX_PLANES];
  gssize stride[SLCD_MAX_PLANES];
  gint fetched[SLCD_MAX_PLANES]; /* the rows before it are on their way */
  Ring rings[SLCD_MAX_PLANES];
  gint column, n_columns; /* none if the lines were swept */
} Band;

static void
find_planes (Band *band)
{
  const SlcdJob *job = band->job;
  gsize in_hand = 0;

  for (gint s = 0; s < job->plan->n_segments; s++) {
    const SlcdSegment *segment = &job->plan->segments[s];

    band->top[s] = slcd_job_rows (job, segment->plane, &band->stride[s]);
    in_hand += (gsize) segment->n_bytes *
        MIN (segment->max_rows + segment->advance, SLCD_MAX_COARSE_TAPS);
  }
  band->n_columns += (gint) (in_hand / COLUMN_BYTES);
}

static void
reserve_ring (Band *band, SlcdScratch *scratch, gint s)
{
  const SlcdSegment *segment = &band->job->plan->segments[s];
  Ring *ring = &band->rings[s];

  /* The lines of different families come slightly out of order. */
  ring->n_slots = segment->max_rows + 3 * segment->advance;
  band->stride[s] =
      GST_ROUND_UP_64 (band->job->source->unpacked_row_bytes) | SLCD_CACHE_LINE;
  ring->slots = slcd_block_reserve (&scratch->slots[s],
      (ring->n_slots + segment->max_rows) * band->stride[s]);
  ring->rows = slcd_block_reserve (
      &scratch->slot_rows[s], ring->n_slots * sizeof (gint));
  for (gint i = 0; i < ring->n_slots; i++)
    ring->rows[i] = -1;
}

static void
reserve (Band *band, SlcdScratch *scratch)
{
  const SlcdPlan *plan = band->job->plan;
  gsize lanes = plan->lanes;
  const SlcdJob *twin = band->job->twin;
  gint tile_rows = MAX (plan->tile_rows, twin ? twin->plan->tile_rows : 0);
  gint max_dots = 0;

  for (gint f = 0; f < plan->n_families; f++)
    max_dots = MAX (max_dots, plan->families[f].n_dots);
  band->tile = slcd_block_reserve (&scratch->tile, lanes * tile_rows);
  band->dots = slcd_block_reserve (&scratch->dots, lanes * max_dots);
  if (plan->n_sweeps > 0)
    return;
  band->lines = slcd_block_reserve (
      &scratch->lines, plan->n_families * lanes * plan->line_stride);
  if (band->job->source->unpacked_row_bytes == 0) {
    find_planes (band);
    return;
  }
  for (gint s = 0; s < plan->n_segments; s++)
    reserve_ring (band, scratch, s);
}

static const guint8 *
unpack_rows (Band *band, gint s, const SlcdTaps *taps)
{
  const SlcdSegment *segment = &band->job->plan->segments[s];
  const Ring *ring = &band->rings[s];
  gssize stride = band->stride[s];

  for (gint index = taps->first; index < taps->first + taps->count; index++) {
    gint slot = index % ring->n_slots;
    guint8 *row = ring->slots + slot * stride;

    if (ring->rows[slot] == index)
      continue;
    slcd_job_unpack (band->job, segment->plane, index, row);
    ring->rows[slot] = index;
    if (slot < segment->max_rows)
      memcpy (row + ring->n_slots * stride + segment->first_byte,
          row + segment->first_byte, segment->n_bytes);
  }
  return ring->slots + taps->first % ring->n_slots * stride;
}

/* The processor's own prefetcher loses track of so many rows at once. */
static void
look_ahead (Band *band, gint index, const SlcdTaps *taps, SlcdBlend *blend)
{
  const SlcdSegment *segment = &band->job->plan->segments[index];
  gint end = taps->first + taps->count;
  gint from = MAX (band->fetched[index], end);
  gint to = MIN (end + segment->advance, segment->end_row);

  if (from >= to)
    return;
  blend->ahead = blend->first + (from - taps->first) * blend->stride;
  blend->n_ahead = to - from;
  blend->ahead_stride = blend->stride;
  blend->ahead_pace = 1;
  band->fetched[index] = to;
  /* A short filter on short rows waits only for memory, which is quicker with
   * each page read in order. */
  if (blend->stride > 0 && blend->stride < PAGE_BYTES &&
      blend->stride < segment->n_bytes + SLCD_CACHE_LINE &&
      segment->max_rows <= 2 * segment->advance && band->n_columns == 1) {
    blend->ahead_stride = SLCD_CACHE_LINE;
    blend->ahead_pace = blend->n_ahead;
  }
}

static void
run_blend (const SlcdKernels *kernels, guint8 *out, SlcdBlend *blend, gint n)
{
  if (blend->shift == SLCD_FINE_SHIFT)
    kernels->blend_fine (out, blend, n);
  else
    kernels->blend (out, blend, n);
}

static gint
column_edge (const Band *band, const SlcdSegment *segment, gint column)
{
  return column == band->n_columns
      ? segment->n_bytes
      : GST_ROUND_DOWN_64 (segment->n_bytes * column / band->n_columns);
}

static void
blend_line (Band *band, const SlcdFamily *family, gint line, guint8 *out)
{
  const SlcdPlan *plan = band->job->plan;

  for (gint s = 0; s < plan->n_segments; s++) {
    const SlcdSegment *segment = &plan->segments[s];
    const SlcdTaps *taps = &family->blends[s].taps[line];
    SlcdBlend blend = { .stride = band->stride[s],
      .n_rows = taps->count,
      .weights = taps->weights,
      .shift = family->blends[s].shift };
    gint from = column_edge (band, segment, band->column);
    gint to = column_edge (band, segment, band->column + 1);

    if (from == to)
      continue;
    if (band->rings[s].slots != NULL) {
      blend.first = unpack_rows (band, s, taps) + segment->first_byte;
    } else {
      blend.first = band->top[s] + taps->first * blend.stride +
          segment->first_byte + from;
      look_ahead (band, s, taps, &blend);
    }
    run_blend (band->job->kernels, out + segment->line_offset + from, &blend,
        to - from);
  }
}

static void
run_tile (Band *band, const SlcdFamily *family, gint index, const guint8 *lines,
    gssize line_stride, gssize lanes)
{
  const SlcdPlan *plan = band->job->plan;
  const SlcdKernels *kernels = band->job->kernels;
  const SlcdTile *tile = &family->tiles[index];
  gint first = index * family->tile_dots;
  guint8 *rows = band->tile;

  for (gint s = 0; s < plan->n_segments; s++) {
    kernels->turn (rows, lanes,
        lines + plan->segments[s].line_offset + tile->from[s], line_stride,
        tile->width[s], (gint) lanes);
    rows += tile->width[s] * lanes;
  }
  for (gint p = 0; p < family->n_phases; p++)
    slcd_tile_gather (kernels,
        band->dots + (first * family->n_phases + p) * lanes,
        family->n_phases * lanes, band->tile, lanes, &family->phases[p], first,
        family->tile_dots);
}

/* The families' lines alternate on the glass. Blending them in that order reads
 * each source row while it is still in the cache. */
static void
blend_column (Band *band, gint first, gint end)
{
  const SlcdPlan *plan = band->job->plan;

  memset (band->fetched, 0, sizeof band->fetched);
  for (gint line = first; line < end; line++) {
    for (gssize f = 0; f < plan->n_families; f++) {
      if (line < plan->families[f].n_lines)
        blend_line (band, &plan->families[f], line,
            band->lines + (f * plan->lanes + line - first) * plan->line_stride);
    }
  }
}

/* A family's lines from `first` on, and the bytes between them. */
static const guint8 *
find_lines (const Band *band, gssize f, gssize first, gssize *stride)
{
  const SlcdPlan *plan = band->job->plan;

  *stride = plan->line_stride;
  if (plan->n_sweeps == 0)
    return band->lines + f * plan->lanes * plan->line_stride;
  *stride *= plan->line_spacing;
  return band->job->swept + (gssize) plan->first_lines[f] * plan->line_stride +
      first * *stride;
}

static void
gather_strip (Band *band, gint first, gint end)
{
  const SlcdJob *job = band->job;

  for (gint f = 0; f < job->plan->n_families; f++) {
    const SlcdFamily *family = &job->plan->families[f];
    gint n_lines = MIN (end, family->n_lines) - first;
    gssize stride, lanes = slcd_tile_lanes (n_lines);

    if (n_lines <= 0)
      continue;
    const guint8 *lines = find_lines (band, f, first, &stride);

    for (gint i = 0; i < family->n_tiles; i++)
      run_tile (band, family, i, lines, stride, lanes);
    job->kernels->turn (job->out + family->origin + first * family->line_step,
        family->line_step, band->dots, lanes, n_lines, family->n_dots);
  }
}

static void
run_strip (Band *band, gint first, gint end)
{
  for (band->column = 0; band->column < band->n_columns; band->column++)
    blend_column (band, first, end);
  gather_strip (band, first, end);
  if (band->job->twin != NULL) {
    Band other = *band;
    SlcdJob twin = *band->job->twin;

    twin.swept = band->job->swept;
    other.job = &twin;
    gather_strip (&other, first, end);
  }
}

void
slcd_band_run (
    const SlcdJob *job, SlcdScratch *scratch, gint index, gint n_bands)
{
  const SlcdPlan *plan = job->plan;
  Band band = { .job = job, .n_columns = plan->n_sweeps > 0 ? 0 : 1 };
  gint n_lines = 0;

  for (gint f = 0; f < plan->n_families; f++)
    n_lines = MAX (n_lines, plan->families[f].n_lines);
  gint end = n_lines * (index + 1) / n_bands;

  reserve (&band, scratch);
  for (gint line = n_lines * index / n_bands; line < end; line += plan->lanes)
    run_strip (&band, line, MIN (line + plan->lanes, end));
}
