/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "refiner.h"

#include "stencils.h"
#include "view.h"

#include <string.h>

/* A draft reads shade this far away, and shade reads luma one further. */
#define REACH_DOTS 3
#define REACH_ROWS 2
/* Debts go sideways too, so this much is refined beyond the picture. */
#define BEYOND_DOTS 6
#define MARGIN_DOTS (BEYOND_DOTS + REACH_DOTS + 2)
#define RING_ROWS (2 * REACH_ROWS + 2)
/* For a dot in a line's margin, kernels read a value or two past its end. */
#define LINE_GAP 32

G_STATIC_ASSERT (MARGIN_DOTS + 3 <= SLCD_MAP_MARGIN);

/* One row's lines. The first two follow each other, as `split` leaves them. */
typedef struct
{
  gint16 *colours, *luma, *shade, *floor, *ceiling;
} Row;

#define LINES_A_ROW (SLCD_N_COLOURS + 4)
#define N_FOLDS 3
#define N_DRAFTS 3

struct SlcdRefiner
{
  const SlcdStream *stream;
  const SlcdKernels *kernels;
  SlcdBlock block;

  const SlcdMaps *maps;
  gint columns[2]; /* at which the lines start, by the row's parity */
  gint slot_length, n; /* values in a slot, and in a line */
  SlcdStencils stencils;
  Row ring[RING_ROWS];
  gint16 *folds[N_FOLDS], *drafts[N_DRAFTS];
  gint16 *debts[2]; /* by the row's parity */
  guint8 *slots, *dots;
};

SlcdRefiner *
slcd_refiner_new (const SlcdStream *stream, const SlcdKernels *kernels)
{
  SlcdRefiner *refiner = g_new0 (SlcdRefiner, 1);

  refiner->stream = stream;
  refiner->kernels = kernels;
  return refiner;
}

void
slcd_refiner_free (SlcdRefiner *refiner)
{
  slcd_block_clear (&refiner->block);
  g_free (refiner);
}

static void
lay_out_lines (SlcdRefiner *refiner)
{
  gssize n = refiner->n, pitch = n + LINE_GAP;
  gsize n_lines = RING_ROWS * LINES_A_ROW + N_FOLDS + N_DRAFTS + 3;
  gint16 *next = slcd_block_reserve (
      &refiner->block, (LINE_GAP + n_lines * pitch) * sizeof *next);

  next += LINE_GAP;
  for (gint i = 0; i < RING_ROWS; i++, next += LINES_A_ROW * n + LINE_GAP)
    refiner->ring[i] =
        (Row){ next, next + 3 * n, next + 4 * n, next + 5 * n, next + 6 * n };
  for (gint i = 0; i < N_FOLDS; i++, next += pitch)
    refiner->folds[i] = next;
  for (gint i = 0; i < N_DRAFTS; i++, next += pitch)
    refiner->drafts[i] = next;
  for (gint i = 0; i < 2; i++, next += pitch) {
    refiner->debts[i] = next;
    memset (refiner->debts[i] - 1, 0, (n + 2) * sizeof *next);
  }
  refiner->slots = (guint8 *) next;
  refiner->dots = refiner->slots + n;
}

static void
start (SlcdRefiner *refiner, const SlcdMaps *maps)
{
  const SlcdPanel *panel = refiner->stream->panel;
  const SlcdArea *area = &maps->area;
  gint first = MIN (area->left[0], area->left[1]) - MARGIN_DOTS - 3;
  gint end = MAX (area->right[0], area->right[1]) + MARGIN_DOTS + 1;

  refiner->maps = maps;
  refiner->columns[0] = first;
  refiner->columns[1] = first +
      (gint) (1.5 + slcd_row_shift (panel, 0) - slcd_row_shift (panel, 1));
  refiner->slot_length =
      GST_ROUND_UP_N ((end - first + 2) / 3, SLCD_REFINE_GROUP);
  refiner->n = 3 * refiner->slot_length;
  slcd_stencils_plan (
      &refiner->stencils, refiner->stream, first, refiner->slot_length);
  lay_out_lines (refiner);
}

static const Row *
row_at (const SlcdRefiner *refiner, gint y)
{
  return &refiner->ring[(y + RING_ROWS) % RING_ROWS];
}

/* Above and below, the picture goes on as its mirror image. */
static gint
row_inside (const SlcdArea *area, gint y)
{
  gint last = area->bottom - 1 - area->top;
  gint row = ABS (y - area->top) % (2 * last);

  return area->top + (row > last ? 2 * last - row : row);
}

static void
load_row (const SlcdRefiner *refiner, gint y)
{
  const SlcdMaps *maps = refiner->maps;
  gint row = row_inside (&maps->area, y), left = maps->area.left[row % 2];
  const gint16 *rgb[SLCD_N_COLOURS];

  for (gint c = 0; c < SLCD_N_COLOURS; c++) {
    gint16 *light = maps->planes[c] + row * maps->stride;

    slcd_light_extend (
        light + left, maps->area.right[row % 2] - left, MARGIN_DOTS);
    rgb[c] = light + refiner->columns[row % 2];
  }
  refiner->kernels->split (
      row_at (refiner, y)->colours, rgb, refiner->slot_length);
}

static void
survey_row (const SlcdRefiner *refiner, gint y)
{
  const Row *row = row_at (refiner, y);
  const gint16 *here = row->colours;
  const gint16 *above = row_at (refiner, y - 1)->colours + (y & 1);
  const gint16 *below = row_at (refiner, y + 1)->colours + (y & 1);

  for (gssize slot = 0; slot < 3; slot++) {
    gssize at = slot * refiner->slot_length;
    const gint *near = refiner->stencils.near[slot] + SLCD_NEAR_HALF_DOTS;
    SlcdSurvey out = { row->shade + at, row->floor + at, row->ceiling + at };
    SlcdSurround around = {
      row->luma + at, here + near[0], { here + near[-2], here + near[2] },
      { above + near[-1], above + near[1], below + near[-1], below + near[1] }
    };

    refiner->kernels->survey (&out, &around, refiner->slot_length);
  }
}

static SlcdDraft
draft_at (const SlcdRefiner *refiner, gint y, gint offset)
{
  const Row *row = row_at (refiner, y);

  return (SlcdDraft){ refiner->drafts[y % N_DRAFTS] + offset,
    row->floor + offset, row->ceiling + offset };
}

/* Zeroes a line's dots that are not refined. One slot's right margin runs into
 * the next one's left. */
static void
blank_margins (const SlcdRefiner *refiner, gint y, gint16 *line)
{
  const SlcdArea *area = &refiner->maps->area;
  gint from = 0;

  for (gint slot = 0; slot <= 3; slot++) {
    gint start = slot * refiner->slot_length;
    gint column = refiner->columns[y % 2] + slot;
    gint to = start +
        (slot < 3 ? (area->left[y % 2] - BEYOND_DOTS - column + 2) / 3 : 0);

    memset (line + from, 0, (to - from) * sizeof *line);
    from = start + (area->right[y % 2] + BEYOND_DOTS - column + 2) / 3;
  }
}

static void
draft_row (const SlcdRefiner *refiner, gint y)
{
  const SlcdKernels *kernels = refiner->kernels;
  const Row *row = row_at (refiner, y);
  const Row *above = row_at (refiner, y - 1), *below = row_at (refiner, y + 1);
  gint16 *const *folds = refiner->folds;
  const gint16 *const lines[SLCD_N_LINES] = {
    [SLCD_LINE_COLOUR_0] = row->colours,
    [SLCD_LINE_LUMA_0] = row->luma,
    [SLCD_LINE_LUMA_1] = folds[0] + y % 2,
    [SLCD_LINE_SHADE_0] = row->shade,
    [SLCD_LINE_SHADE_1] = folds[1] + y % 2,
    [SLCD_LINE_SHADE_2] = folds[2],
  };

  kernels->fold (folds[0], above->luma, below->luma, refiner->n);
  kernels->fold (folds[1], above->shade, below->shade, refiner->n);
  kernels->fold (folds[2], row_at (refiner, y - 2)->shade,
      row_at (refiner, y + 2)->shade, refiner->n);
  for (gssize slot = 0; slot < 3; slot++)
    kernels->stencil (
        refiner->drafts[y % N_DRAFTS] + slot * refiner->slot_length, lines,
        &refiner->stencils.stencils[slot], refiner->slot_length);
  /* In the margins, no dot owes anything or has room. */
  blank_margins (refiner, y, refiner->drafts[y % N_DRAFTS]);
  blank_margins (refiner, y, row->floor);
  blank_margins (refiner, y, row->ceiling);
}

/* In the row before or after, like colours lie at this offset and the next. */
static gint
like_offset (gint y)
{
  return y % 2 - 1;
}

/* A quarter of a dot's debt is offered to the first of the two dots above. Half
 * of what it owes after the next row's first offers goes to the second. */
static void
offer_up (const SlcdRefiner *refiner, gint y, gint which)
{
  if (y <= refiner->maps->area.top || y >= refiner->maps->area.bottom)
    return;
  SlcdDraft from = draft_at (refiner, y, 0);
  SlcdDraft to = draft_at (refiner, y - 1, like_offset (y) + which);

  refiner->kernels->offer (&from, &to, 2 - which, refiner->n);
}

static void
finish_row (const SlcdRefiner *refiner, gint y, guint8 *dots)
{
  const SlcdKernels *kernels = refiner->kernels;
  const SlcdArea *area = &refiner->maps->area;
  SlcdDraft draft = draft_at (refiner, y, 0);
  gint left = area->left[y % 2];

  kernels->carry (refiner->debts[y % 2], &draft,
      refiner->debts[1 - y % 2] + like_offset (y), refiner->n);
  blank_margins (refiner, y, refiner->debts[y % 2]);
  kernels->from_light (
      refiner->slots, refiner->drafts[y % N_DRAFTS], refiner->n);
  kernels->merge (refiner->dots, refiner->slots, refiner->slot_length);
  memcpy (dots + y * slcd_stream_dots_stride (refiner->stream) + left,
      refiner->dots + left - refiner->columns[y % 2],
      area->right[y % 2] - left);
}

/* Each step trails the one before by its reach. */
void
slcd_refiner_run (SlcdRefiner *refiner, const SlcdMaps *maps, guint8 *dots)
{
  gint top = maps->area.top, bottom = maps->area.bottom;

  start (refiner, maps);
  for (gint y = top - 2 * (REACH_ROWS + 1); y < bottom + 2; y++) {
    if (y < bottom)
      load_row (refiner, y + REACH_ROWS + 1);
    if (y >= top - 2 * REACH_ROWS && y < bottom)
      survey_row (refiner, y + REACH_ROWS);
    if (y >= top && y < bottom)
      draft_row (refiner, y);
    offer_up (refiner, y, 0);
    offer_up (refiner, y - 1, 1);
    if (y >= top + 2)
      finish_row (refiner, y - 2, dots);
  }
}
