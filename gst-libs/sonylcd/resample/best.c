/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "best.h"

#include "lightband.h"
#include "refiner.h"

struct SlcdBest
{
  const SlcdStream *stream;
  const SlcdKernels *kernels;
  SlcdLightPlan plans[SLCD_N_ROW_SETS];
  SlcdMaps maps;
  SlcdLightScratch scratch[SLCD_MAX_THREADS];
  SlcdRefiner *refiner;

  const SlcdJob *job;
  const SlcdLightPlan *plan;
};

gboolean
slcd_best_applies (const SlcdView *view)
{
  return view->quality == SLCD_QUALITY_BEST && view->fit != SLCD_FIT_NATIVE;
}

SlcdBest *
slcd_best_new (const SlcdStream *stream, const SlcdKernels *kernels)
{
  SlcdBest *best = g_new0 (SlcdBest, 1);

  best->stream = stream;
  best->kernels = kernels;
  return best;
}

void
slcd_best_free (SlcdBest *best)
{
  for (gint i = 0; i < SLCD_N_ROW_SETS; i++)
    slcd_light_plan_clear (&best->plans[i]);
  for (gint i = 0; i < SLCD_MAX_THREADS; i++)
    slcd_light_scratch_clear (&best->scratch[i]);
  slcd_maps_clear (&best->maps);
  g_clear_pointer (&best->refiner, slcd_refiner_free);
  g_free (best);
}

const SlcdPlan *
slcd_best_plan (SlcdBest *best, const SlcdSource *source, const SlcdView *view,
    SlcdRows rows)
{
  slcd_light_plan_build (&best->plans[rows], source, rows, best->stream, view);
  return &best->plans[rows].layout;
}

static void
scale_band (gpointer data, gint index, gint n_bands)
{
  SlcdBest *best = data;

  slcd_light_band_run (best->job, best->plan, &best->maps,
      &best->scratch[index], index, n_bands);
}

static gint
band_edge (const SlcdArea *area, gint index, gint n_bands)
{
  return area->top + (area->bottom - area->top) * index / n_bands;
}

static void
match_band (gpointer data, gint index, gint n_bands)
{
  const SlcdBest *best = data;
  const SlcdMaps *maps = &best->maps;
  const SlcdArea *area = &maps->area;
  gint end = band_edge (area, index + 1, n_bands);

  for (gint y = band_edge (area, index, n_bands); y < end; y++) {
    gssize at = y * maps->stride + area->left[y % 2];
    gint16 *const rgb[] = { maps->planes[0] + at, maps->planes[1] + at,
      maps->planes[2] + at };

    slcd_matcher_run_in_light (&best->plan->matcher, best->kernels,
        best->stream, rgb, area->right[y % 2] - area->left[y % 2]);
  }
}

/* Gives one plane's row, sharpened. `work` has two of the maps' strides. */
static const gint16 *
sharpen_row (const SlcdBest *best, gint plane, gint y, gint16 *work)
{
  const SlcdMaps *maps = &best->maps;
  const SlcdArea *area = &maps->area;
  SlcdSharpening gains = best->plan->of_dots;
  gint width = area->right[y % 2] - area->left[y % 2];
  gint n = GST_ROUND_UP_N (width, SLCD_LIGHT_GROUP);
  const gint16 *row =
      maps->planes[plane] + y * maps->stride + area->left[y % 2];
  gint16 *middle = work + SLCD_MAP_MARGIN, *out = middle + maps->stride;
  const gint16 *const across[] = { middle - 2, middle - 1, middle, middle + 1,
    middle + 2 };
  const gint16 *down[SLCD_SHARPEN_TAPS];

  if (gains.x == 0 && gains.y == 0)
    return row;
  for (gint k = 0; k < SLCD_SHARPEN_TAPS; k++)
    down[k] = row +
        maps->stride *
            CLAMP (k - SLCD_SHARPEN_REACH, area->top - y, area->bottom - 1 - y);
  best->kernels->sharpen (middle, down, gains.y, n);
  slcd_light_extend (middle, width, SLCD_SHARPEN_REACH);
  best->kernels->sharpen (out, across, gains.x, n);
  return out;
}

static void
finish_row (const SlcdBest *best, gint y, gint16 *work)
{
  const SlcdStream *stream = best->stream;
  gint left = best->maps.area.left[y % 2];
  gint width = best->maps.area.right[y % 2] - left;
  guint8 *out = best->job->out + y * slcd_stream_dots_stride (stream) + left;
  guint8 *values = (guint8 *) work;

  if (stream->panel->layout != SLCD_LAYOUT_DELTA) {
    best->kernels->from_light (out, sharpen_row (best, 0, y, work), width);
    return;
  }
  for (gint first = 0; first < MIN (width, 3); first++) {
    SlcdColour colour =
        slcd_dot_colour (stream->panel, stream->mode, left + first, y);

    best->kernels->from_light (
        values, sharpen_row (best, colour, y, work), width);
    for (gint x = first; x < width; x += 3)
      out[x] = values[x];
  }
}

static void
finish_band (gpointer data, gint index, gint n_bands)
{
  SlcdBest *best = data;
  const SlcdArea *area = &best->maps.area;
  gint end = band_edge (area, index + 1, n_bands);
  gint16 *work = slcd_block_reserve (
      &best->scratch[index].dots, 2 * best->maps.stride * sizeof *work);

  for (gint y = band_edge (area, index, n_bands); y < end; y++)
    finish_row (best, y, work);
}

void
slcd_best_run (SlcdBest *best, const SlcdJob *job, SlcdWorkers *workers)
{
  const SlcdLightPlan *plan = &best->plans[job->frame->rows];

  best->job = job;
  best->plan = plan;
  slcd_maps_reserve (&best->maps, best->stream->mode, plan->n_planes);
  best->maps.area = plan->area;
  slcd_workers_run (workers, scale_band, best);
  if (plan->matcher.n_matches > 0)
    slcd_workers_run (workers, match_band, best);

  /* The refiner needs both kinds of row. */
  if (!plan->is_refined || plan->layout.n_families < 2) {
    slcd_workers_run (workers, finish_band, best);
    return;
  }
  if (best->refiner == NULL)
    best->refiner = slcd_refiner_new (best->stream, best->kernels);
  slcd_refiner_run (best->refiner, &best->maps, job->out);
}
