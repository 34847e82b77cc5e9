/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "sideways.h"

#include "tile.h"

/* Some neighbouring rows of the source, which are the lanes of a tile. */
typedef struct
{
  gint first; /* from the top of their segment */
  gint height, lanes;
  const guint8 *top;
  gssize stride;
  gboolean has_next; /* another follows it in the frame */
} Strip;

gsize
slcd_sideways_size (const SlcdPlan *plan)
{
  /* A tile's idle lanes are turned too. */
  gsize n_lines = plan->n_swept_lines + plan->line_spacing * SLCD_MIN_LANES;

  return n_lines * plan->line_stride;
}

/* Unlike the kernel, it reads nothing past the width. */
static void
turn_exactly (const SlcdKernels *kernels, guint8 *tile, const Strip *strip,
    gint from, gint width)
{
  const guint8 *in = strip->top + from;
  gssize lanes = strip->lanes, last = width - SLCD_TURN_GROUP;

  if (last < 0) {
    slcd_turn_c (tile, lanes, in, strip->stride, width, strip->height);
    return;
  }
  kernels->turn (tile, lanes, in, strip->stride,
      GST_ROUND_DOWN_N (width, SLCD_TURN_GROUP), strip->height);
  if (width % SLCD_TURN_GROUP != 0)
    kernels->turn (tile + last * lanes, lanes, in + last, strip->stride,
        SLCD_TURN_GROUP, strip->height);
}

/* The cache lines of the next strip to fetch with each dot of this one. That is
 * of use only if most of each row is read. */
static gint
find_pace (const SlcdPlan *plan, const SlcdSweep *sweep, const Strip *strip)
{
  const SlcdFamily *columns = &sweep->columns;
  gssize used = sweep->end_byte - columns->tiles[0].from[0];
  gssize unit =
      (gssize) plan->n_swept_lines * columns->n_phases * SLCD_CACHE_LINE;

  if (!strip->has_next || strip->stride < 0 || strip->stride > used * 3 / 2)
    return 0;
  return (gint) ((strip->height * strip->stride + unit / 2) / unit);
}

static void
sweep_strip (const SlcdJob *job, const SlcdSweep *sweep, const Strip *strip,
    guint8 *tile)
{
  const SlcdFamily *columns = &sweep->columns;
  gssize line_stride = job->plan->line_stride;
  gssize pace = find_pace (job->plan, sweep, strip), fetched = 0;

  for (gint i = 0; i < columns->n_tiles; i++) {
    gint from = columns->tiles[i].from[0], line = i * columns->tile_dots;
    guint8 *out = job->swept + line * line_stride + strip->first;

    turn_exactly (job->kernels, tile, strip, from,
        MIN (columns->tiles[i].width[0], sweep->end_byte - from));
    for (gint p = 0; p < columns->n_phases; p++) {
      SlcdPhase phase = columns->phases[p];

      if (pace > 0) {
        phase.gather.ahead =
            strip->top + strip->height * strip->stride + fetched;
        phase.gather.n_ahead = (gint) pace;
        fetched += pace * columns->tile_dots * SLCD_CACHE_LINE;
      }
      slcd_tile_gather (job->kernels,
          out + job->plan->segments[sweep->segments[p]].line_offset,
          line_stride, tile, strip->lanes, &phase, line, columns->tile_dots);
    }
  }
}

static void
unpack_strip (const SlcdJob *job, const SlcdSegment *segment, Strip *strip,
    SlcdScratch *scratch)
{
  strip->stride =
      GST_ROUND_UP_64 (job->source->unpacked_row_bytes) | SLCD_CACHE_LINE;
  guint8 *rows =
      slcd_block_reserve (&scratch->lines, job->plan->lanes * strip->stride);

  for (gint i = 0; i < strip->height; i++)
    slcd_job_unpack (job, segment->plane,
        segment->first_byte + strip->first + i, rows + i * strip->stride);
  strip->top = rows;
  strip->height = strip->lanes;
}

/* A short strip turns slowly, so it takes in rows from above, back to `least`.
 */
static void
find_strip (
    const SlcdJob *job, const SlcdSegment *segment, Strip *strip, gint least)
{
  gint more = MIN (strip->lanes - strip->height, strip->first - least);

  strip->has_next = strip->first + strip->height < segment->n_bytes;
  strip->first -= more;
  strip->height += more;
  strip->top = slcd_job_rows (job, segment->plane, &strip->stride);
  strip->top += (segment->first_byte + strip->first) * strip->stride;
}

/* Every band but the last ends on a whole strip. So idle lanes land only in the
 * padding after a segment. */
static gint
band_edge (gint n_rows, gint index, gint n_bands)
{
  return index == n_bands
      ? n_rows
      : n_rows / SLCD_MIN_LANES * index / n_bands * SLCD_MIN_LANES;
}

void
slcd_sideways_run (
    const SlcdJob *job, SlcdScratch *scratch, gint index, gint n_bands)
{
  const SlcdPlan *plan = job->plan;
  guint8 *tile = slcd_block_reserve (
      &scratch->tile, (gsize) plan->lanes * plan->tile_rows);

  for (gint i = 0; i < plan->n_sweeps; i++) {
    const SlcdSweep *sweep = &plan->sweeps[i];
    const SlcdSegment *segment = &plan->segments[sweep->segments[0]];
    gint start = band_edge (segment->n_bytes, index, n_bands);
    gint end = band_edge (segment->n_bytes, index + 1, n_bands);

    for (gint row = start; row < end; row += plan->lanes) {
      Strip strip = { .first = row, .height = MIN (plan->lanes, end - row) };

      strip.lanes = slcd_tile_lanes (strip.height);
      if (job->source->unpacked_row_bytes > 0)
        unpack_strip (job, segment, &strip, scratch);
      else
        find_strip (job, segment, &strip, start);
      sweep_strip (job, sweep, &strip, tile);
    }
  }
}
