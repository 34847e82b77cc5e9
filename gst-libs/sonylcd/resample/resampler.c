/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "resampler.h"

#include "band.h"
#include "best.h"
#include "sideways.h"
#include "tint.h"

#include <sonylcd/log.h>
#include <string.h>

#define GST_CAT_DEFAULT slcd_log (SLCD_LOG_RESAMPLE)

struct SlcdResampler
{
  SlcdStream stream;
  SlcdKernels kernels;
  gint n_threads;
  SlcdWorkers *workers;
  SlcdScratch scratch[SLCD_MAX_THREADS];

  SlcdSource source;
  SlcdView view;
  SlcdPlan plans[SLCD_N_ROW_SETS];
  SlcdBest *best; /* it has plans of its own */
  const SlcdPlan *planned[SLCD_N_ROW_SETS];

  SlcdColourSearch colour_search;

  SlcdJob job;
  SlcdBlock swept;
};

SlcdResampler *
slcd_resampler_new (const SlcdStream *stream)
{
  SlcdResampler *resampler = g_new0 (SlcdResampler, 1);

  slcd_stream_copy (&resampler->stream, stream);
  resampler->kernels = slcd_kernels_choose ();
  resampler->best = slcd_best_new (&resampler->stream, &resampler->kernels);
  resampler->n_threads = 1;
  resampler->workers = slcd_workers_new (1);
  GST_INFO ("using the %s kernels, with %d lanes", resampler->kernels.name,
      resampler->kernels.lanes);
  return resampler;
}

void
slcd_resampler_free (SlcdResampler *resampler)
{
  slcd_workers_free (resampler->workers);
  for (gint i = 0; i < SLCD_MAX_THREADS; i++)
    slcd_scratch_clear (&resampler->scratch[i]);
  slcd_block_clear (&resampler->swept);
  for (gint i = 0; i < SLCD_N_ROW_SETS; i++)
    slcd_plan_clear (&resampler->plans[i]);
  slcd_best_free (resampler->best);
  slcd_colour_search_clear (&resampler->colour_search);
  slcd_stream_clear (&resampler->stream);
  g_free (resampler);
}

void
slcd_resampler_set_threads (SlcdResampler *resampler, gint n_threads)
{
  if (n_threads == resampler->n_threads)
    return;
  resampler->n_threads = n_threads;
  if (n_threads <= 0)
    n_threads = MIN ((gint) g_get_num_processors (), SLCD_MAX_THREADS);
  GST_INFO ("%d threads share each frame", n_threads);
  slcd_workers_free (resampler->workers);
  resampler->workers = slcd_workers_new (n_threads);
}

SlcdWorkers *
slcd_resampler_workers (const SlcdResampler *resampler)
{
  return resampler->workers;
}

const SlcdKernels *
slcd_resampler_kernel_set (const SlcdResampler *resampler)
{
  return &resampler->kernels;
}

const gchar *
slcd_resampler_kernels (const SlcdResampler *resampler)
{
  return resampler->kernels.name;
}

static const SlcdPlan *
find_plan (SlcdResampler *resampler, const SlcdSource *source,
    const SlcdView *view, SlcdRows rows)
{
  if (!slcd_source_equal (source, &resampler->source) ||
      !slcd_view_equal (view, &resampler->view)) {
    resampler->source = *source;
    resampler->view = *view;
    memset (resampler->planned, 0, sizeof resampler->planned);
  }
  if (resampler->planned[rows] != NULL)
    return resampler->planned[rows];

  if (slcd_best_applies (view)) {
    resampler->planned[rows] =
        slcd_best_plan (resampler->best, source, view, rows);
  } else {
    slcd_plan_build (&resampler->plans[rows], source, rows, &resampler->stream,
        view, resampler->kernels.lanes);
    resampler->planned[rows] = &resampler->plans[rows];
  }
  return resampler->planned[rows];
}

/* Zeroes what the bands will not write. */
static void
clear_surround (const SlcdStream *stream, const SlcdPlan *plan, guint8 *dots)
{
  gsize stride = slcd_stream_dots_stride (stream);

  if (plan->has_border) {
    memset (dots, 0, slcd_stream_dots_size (stream));
  } else if (stride > (gsize) stream->mode->width) {
    for (gint row = 1; row <= stream->mode->height; row++)
      memset (dots + row * stride - 4, 0, 4);
  }
}

static void
sweep_band (gpointer data, gint band, gint n_bands)
{
  SlcdResampler *resampler = data;

  slcd_sideways_run (&resampler->job, &resampler->scratch[band], band, n_bands);
}

static void
run_band (gpointer data, gint band, gint n_bands)
{
  SlcdResampler *resampler = data;

  slcd_band_run (&resampler->job, &resampler->scratch[band], band, n_bands);
}

static void
run_job (SlcdResampler *resampler, const SlcdJob *job)
{
  resampler->job = *job;
  if (job->plan->n_sweeps > 0) {
    resampler->job.swept =
        slcd_block_reserve (&resampler->swept, slcd_sideways_size (job->plan));
    slcd_workers_run (resampler->workers, sweep_band, resampler);
  }
  slcd_workers_run (resampler->workers, run_band, resampler);
}

static void
resample (SlcdResampler *resampler, const SlcdSource *source,
    const SlcdView *view, const SlcdFrame *frame, guint8 *dots)
{
  const SlcdPlan *plan = find_plan (resampler, source, view, frame->rows);

  clear_surround (&resampler->stream, plan, dots);
  if (plan->n_families == 0)
    return;

  SlcdJob job = { .kernels = &resampler->kernels,
    .plan = plan,
    .source = &resampler->source,
    .frame = frame,
    .out = dots };
  if (slcd_best_applies (view))
    slcd_best_run (resampler->best, &job, resampler->workers);
  else
    run_job (resampler, &job);
}

void
slcd_resampler_process (SlcdResampler *resampler, const SlcdSource *source,
    const SlcdView *view, const SlcdFrame *frame, guint8 *dots)
{
  resample (resampler, source, view, frame, dots);
  slcd_tint_remove (&resampler->kernels, &resampler->colour_search,
      &resampler->stream, source, view, frame, dots);
}
