/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "band.h"

#include "blender.h"
#include "tile.h"

typedef struct
{
  const SlcdJob *job;
  const guint8 *lines;
  guint8 *tile, *dots;
} Band;

static void
reserve (Band *band, SlcdScratch *scratch)
{
  const SlcdPlan *plan = band->job->plan;
  gsize lanes = plan->lanes;
  gint max_dots = 0;

  for (gint f = 0; f < plan->n_families; f++)
    max_dots = MAX (max_dots, plan->families[f].n_dots);
  band->tile = slcd_block_reserve (&scratch->tile, lanes * plan->tile_rows);
  band->dots = slcd_block_reserve (&scratch->dots, lanes * max_dots);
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

/* A family's lines from `first` on, and the bytes between them. */
static const guint8 *
find_lines (const Band *band, gssize f, gssize first, gssize *stride)
{
  const SlcdPlan *plan = band->job->plan;

  *stride = plan->line_stride;
  if (plan->n_sweeps == 0)
    return band->lines + f * plan->lanes * plan->line_stride;
  *stride *= plan->line_spacing;
  return band->lines + (gssize) plan->first_lines[f] * plan->line_stride +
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

void
slcd_band_run (
    const SlcdJob *job, SlcdScratch *scratch, gint index, gint n_bands)
{
  const SlcdPlan *plan = job->plan;
  Band band = { .job = job, .lines = job->swept };
  SlcdBlender blender;
  gint n_lines = 0;

  for (gint f = 0; f < plan->n_families; f++)
    n_lines = MAX (n_lines, plan->families[f].n_lines);
  gint end = n_lines * (index + 1) / n_bands;

  reserve (&band, scratch);
  if (plan->n_sweeps == 0) {
    slcd_blender_init (&blender, job, scratch);
    band.lines = blender.lines;
  }

  for (gint line = n_lines * index / n_bands; line < end; line += plan->lanes) {
    gint strip_end = MIN (line + plan->lanes, end);

    if (plan->n_sweeps == 0)
      slcd_blender_run (&blender, line, strip_end);
    gather_strip (&band, line, strip_end);
  }
}
