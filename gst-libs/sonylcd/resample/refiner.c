/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "refiner.h"

#include "stencils.h"

#include <string.h>

/* Draft, fault and final each need the one before over a sum's reach. */
#define DEPTH 3
#define MARGIN_DOTS (DEPTH * 3)
#define MARGIN_ROWS (DEPTH * SLCD_SUM_ROWS)
/* From the newest row of luma back to the oldest that the final sum reads. */
#define RING_ROWS (MARGIN_ROWS + SLCD_SUM_ROWS + 1)
#define N_FOLDS (SLCD_N_MAPS * SLCD_SUM_ROWS)
/* Stencils read one value past each end of a line, for a dot in the margin. */
#define LINE_GAP 32

/* The dots that are in the picture. Ends are exclusive. */
typedef struct
{
  gint left[2], right[2]; /* by the row's parity */
  gint top, bottom;
} Area;

struct SlcdRefiner
{
  const SlcdStream *stream;
  const SlcdKernels *kernels;
  gssize stride;
  guint8 *luma, *own;
  SlcdBlock scratch[SLCD_MAX_THREADS];

  gint slot_length;
  SlcdSumPlan sums[SLCD_N_SUMS];

  Area area;
  gint first_column; /* of the lines, with their margin */
  guint8 *out;
};

/* One thread's rows. */
typedef struct
{
  const SlcdRefiner *refiner;
  gint n; /* values in a line */
  gssize pitch;
  gint16 *rings, *folds, *level, *result;
  guint8 *luma_dots, *own_dots;
} Band;

gboolean
slcd_refiner_applies (const SlcdPanel *panel, const SlcdView *view)
{
  return panel->odd_row_shift != 0 && view->quality == SLCD_QUALITY_BEST &&
      view->fit != SLCD_FIT_NATIVE;
}

SlcdSource
slcd_refiner_luma_source (const SlcdSource *source)
{
  SlcdSource luma = *source;

  luma.is_in_target = TRUE;
  memset (luma.gain, 0, sizeof luma.gain);
  memset (luma.offset, 0, sizeof luma.offset);
  for (gint shown = 0; shown < SLCD_N_COLOURS; shown++) {
    for (gint colour = 0; colour < SLCD_N_COLOURS; colour++) {
      luma.offset[shown] += slcd_luma_shares[colour] * source->offset[colour];
      for (gint i = 0; i < source->n_components; i++)
        luma.gain[shown][i] +=
            slcd_luma_shares[colour] * source->gain[colour][i];
    }
  }
  return luma;
}

SlcdRefiner *
slcd_refiner_new (const SlcdStream *stream, const SlcdKernels *kernels)
{
  SlcdRefiner *refiner = g_new0 (SlcdRefiner, 1);

  refiner->stream = stream;
  refiner->kernels = kernels;
  refiner->stride = (gssize) slcd_stream_dots_stride (stream);
  refiner->luma = g_malloc0 (slcd_stream_dots_size (stream));
  refiner->own = g_malloc0 (slcd_stream_dots_size (stream));
  return refiner;
}

void
slcd_refiner_free (SlcdRefiner *refiner)
{
  for (gint i = 0; i < SLCD_MAX_THREADS; i++)
    slcd_block_clear (&refiner->scratch[i]);
  g_free (refiner->luma);
  g_free (refiner->own);
  g_free (refiner);
}

guint8 *
slcd_refiner_luma (SlcdRefiner *refiner)
{
  return refiner->luma;
}

guint8 *
slcd_refiner_own (SlcdRefiner *refiner)
{
  return refiner->own;
}

static Area
find_area (const SlcdPlan *plan, gssize stride)
{
  Area area = { { G_MAXINT, G_MAXINT }, { 0, 0 }, G_MAXINT, 0 };

  for (gint f = 0; f < plan->n_families; f++) {
    const SlcdFamily *family = &plan->families[f];

    for (gssize corner = 0; corner < 4; corner++) {
      gssize at = family->origin +
          corner % 2 * (family->n_lines - 1) * family->line_step +
          corner / 2 * (family->n_dots - 1);
      gint x = (gint) (at % stride), y = (gint) (at / stride);

      area.left[y % 2] = MIN (area.left[y % 2], x);
      area.right[y % 2] = MAX (area.right[y % 2], x + 1);
      area.top = MIN (area.top, y);
      area.bottom = MAX (area.bottom, y + 1);
    }
  }
  return area;
}

static Band
open_band (const SlcdRefiner *refiner, SlcdBlock *scratch)
{
  gint n = 3 * refiner->slot_length;
  gssize pitch = n + LINE_GAP;
  gsize n_lines = SLCD_N_MAPS * RING_ROWS + N_FOLDS + 3;
  gint16 *lines = slcd_block_reserve (
      scratch, (LINE_GAP + n_lines * pitch) * sizeof *lines);
  Band band = { refiner, n, pitch, .rings = lines + LINE_GAP };

  band.folds = band.rings + pitch * SLCD_N_MAPS * RING_ROWS;
  band.level = band.folds + pitch * SLCD_N_MAPS * SLCD_SUM_ROWS;
  band.result = band.level + pitch;
  band.luma_dots = (guint8 *) (band.result + pitch);
  band.own_dots = band.luma_dots + n;
  return band;
}

static gint16 *
map_row (const Band *band, SlcdMap map, gint y)
{
  return band->rings +
      ((gint) map * RING_ROWS + (y + RING_ROWS) % RING_ROWS) * band->pitch;
}

/* Above and below, the picture goes on as its mirror image. */
static gint
row_inside (const Area *area, gint y)
{
  gint last = area->bottom - 1 - area->top;
  gint row = ABS (y - area->top) % (2 * last);

  return area->top + (row > last ? 2 * last - row : row);
}

/* To the side a mirror would swap two colours, so there the last dot's luma
 * goes on, with the hue of the last three. */
static void
extend (guint8 *luma, guint8 *own, gssize step)
{
  for (gssize i = 1; i <= MARGIN_DOTS; i++) {
    gssize like = step * ((i - 1) % 3 - 2);
    gint value = own[like] - luma[like] + luma[0];

    luma[i * step] = luma[0];
    own[i * step] = (guint8) CLAMP (value, 0, 255);
  }
}

static void
load_row (const Band *band, gint y)
{
  const SlcdRefiner *refiner = band->refiner;
  const SlcdKernels *kernels = refiner->kernels;
  gint row = row_inside (&refiner->area, y);
  gint left = refiner->area.left[row % 2];
  gint width = refiner->area.right[row % 2] - left;
  guint8 *luma = band->luma_dots + left - refiner->first_column;
  guint8 *own = band->own_dots + left - refiner->first_column;
  gint16 *luma_row = map_row (band, SLCD_MAP_LUMA, y);
  gint16 *own_row = map_row (band, SLCD_MAP_OWN, y);

  memcpy (luma, refiner->luma + row * refiner->stride + left, width);
  memcpy (own, refiner->own + row * refiner->stride + left, width);
  extend (luma, own, -1);
  extend (luma + width - 1, own + width - 1, 1);

  kernels->split (luma_row, band->luma_dots, refiner->slot_length);
  kernels->split (own_row, band->own_dots, refiner->slot_length);
  kernels->square (
      luma_row, map_row (band, SLCD_MAP_LUMA_LIGHT, y), luma_row, band->n);
  kernels->square (
      own_row, map_row (band, SLCD_MAP_OWN_LIGHT, y), own_row, band->n);
}

static void
add_up (const Band *band, SlcdSum sum, gint y, gint16 *out)
{
  const SlcdRefiner *refiner = band->refiner;
  const SlcdSumPlan *plan = &refiner->sums[sum];
  const gint16 *lines[SLCD_N_SUM_LINES];
  gint16 *fold = band->folds;

  for (SlcdMap map = 0; map < SLCD_N_MAPS; map++) {
    lines[SLCD_SUM_LINE (map, 0)] = map_row (band, map, y);
    for (gint rows = 1; rows <= SLCD_SUM_ROWS; rows++) {
      if ((plan->lines & 1U << SLCD_SUM_LINE (map, rows)) == 0)
        continue;
      refiner->kernels->fold (fold, map_row (band, map, y - rows),
          map_row (band, map, y + rows), band->n);
      lines[SLCD_SUM_LINE (map, rows)] = fold;
      fold += band->pitch;
    }
  }
  for (gssize slot = 0; slot < 3; slot++)
    refiner->kernels->stencil (out + slot * refiner->slot_length, lines,
        &plan->stencils[y & 1][slot], refiner->slot_length);
}

static void
draft_row (const Band *band, gint y)
{
  gint16 *draft = map_row (band, SLCD_MAP_DRAFT, y);

  add_up (band, SLCD_SUM_DRAFT, y, draft);
  band->refiner->kernels->square (map_row (band, SLCD_MAP_HELD, y),
      map_row (band, SLCD_MAP_HELD_LIGHT, y), draft, band->n);
}

static void
judge_row (const Band *band, gint y)
{
  add_up (band, SLCD_SUM_LEVEL, y, band->level);
  add_up (band, SLCD_SUM_LIGHT, y, band->result);
  band->refiner->kernels->divide (
      map_row (band, SLCD_MAP_FAULT, y), band->result, band->level, band->n);
}

static void
finish_row (const Band *band, gint y)
{
  const SlcdRefiner *refiner = band->refiner;
  gint left = refiner->area.left[y % 2];

  add_up (band, SLCD_SUM_FINAL, y, band->result);
  refiner->kernels->merge (band->own_dots, band->result, refiner->slot_length);
  memcpy (refiner->out + y * refiner->stride + left,
      band->own_dots + left - refiner->first_column,
      refiner->area.right[y % 2] - left);
}

/* Each step trails the one before by a sum's reach. A band works out its own
 * margin, so it needs nothing from the next. */
static void
run_band (gpointer data, gint index, gint n_bands)
{
  SlcdRefiner *refiner = data;
  const Area *area = &refiner->area;
  const gint lag = SLCD_SUM_ROWS;
  gint height = area->bottom - area->top;
  gint start = area->top + height * index / n_bands - MARGIN_ROWS;
  gint end = area->top + height * (index + 1) / n_bands + MARGIN_ROWS;
  Band band = open_band (refiner, &refiner->scratch[index]);

  for (gint y = start; y < end; y++) {
    load_row (&band, y);
    if (y >= start + 2 * lag)
      draft_row (&band, y - lag);
    if (y >= start + 4 * lag)
      judge_row (&band, y - 2 * lag);
    if (y >= start + 6 * lag)
      finish_row (&band, y - 3 * lag);
  }
}

/* For a picture too small to have each colour in both kinds of row. */
static void
copy_own (const SlcdRefiner *refiner)
{
  const Area *area = &refiner->area;

  for (gint y = area->top; y < area->bottom; y++) {
    for (gint x = area->left[y % 2]; x < area->right[y % 2]; x++)
      refiner->out[y * refiner->stride + x] =
          refiner->own[y * refiner->stride + x];
  }
}

void
slcd_refiner_run (SlcdRefiner *refiner, const SlcdPlan *plan,
    SlcdWorkers *workers, guint8 *dots)
{
  Area area = find_area (plan, refiner->stride);

  refiner->area = area;
  refiner->out = dots;
  if (area.right[0] - area.left[0] < 3 || area.right[1] - area.left[1] < 3) {
    copy_own (refiner);
    return;
  }

  gint first = MIN (area.left[0], area.left[1]) / 3 * 3 - MARGIN_DOTS;
  gint end = MAX (area.right[0], area.right[1]) + MARGIN_DOTS;
  gint length = GST_ROUND_UP_N ((end - first + 2) / 3, SLCD_REFINE_GROUP);

  refiner->first_column = first;
  if (length != refiner->slot_length) {
    refiner->slot_length = length;
    for (SlcdSum sum = 0; sum < SLCD_N_SUMS; sum++)
      slcd_sum_plan (&refiner->sums[sum], sum, refiner->stream, length);
  }
  slcd_workers_run (workers, run_band, refiner);
}
