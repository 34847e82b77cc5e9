/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "keystone.h"

#include "patches.h"

#include <math.h>
#include <sonylcd/video/block.h>

#define LANES ((gssize) SLCD_STRIP_LANES)
/* Bytes are turned quickly only so many rows at a time. */
#define TURNED_ROWS ((gssize) SLCD_MIN_LANES)
/* A strip is worked from one row before its first, for that row's flux, and the
 * kernel's result comes one row late. */
#define EARLY_ROWS 2

typedef struct
{
  SlcdBlock values, light, patches, result;
} Scratch;

struct SlcdKeystone
{
  const SlcdKernels *kernels;
  gint width, height;
  gssize stride;
  Scratch scratch[SLCD_MAX_THREADS];
  SlcdBlock between_block;

  /* The drawing in hand. */
  const SlcdGrid *grid;
  SlcdPass across, down;
  /* Between the passes: strips of the result's columns, with the grid's rows.
   * Only those that the picture touches are filled. */
  gint16 *between;
  gssize strip_size;
  gint first_strip, end_strip;
  guint8 *out;
};

SlcdKeystone *
slcd_keystone_new (
    const SlcdKernels *kernels, gint width, gint height, gssize stride)
{
  SlcdKeystone *keystone = g_new0 (SlcdKeystone, 1);

  keystone->kernels = kernels;
  keystone->width = width;
  keystone->height = height;
  keystone->stride = stride;
  return keystone;
}

void
slcd_keystone_free (SlcdKeystone *keystone)
{
  for (gint i = 0; i < SLCD_MAX_THREADS; i++) {
    slcd_block_clear (&keystone->scratch[i].values);
    slcd_block_clear (&keystone->scratch[i].light);
    slcd_block_clear (&keystone->scratch[i].patches);
    slcd_block_clear (&keystone->scratch[i].result);
  }
  slcd_block_clear (&keystone->between_block);
  g_free (keystone);
}

static gint
count_of (gssize total, gssize each)
{
  return (gint) ((total + each - 1) / each);
}

/* Of a lane's rows from `from` to before `to`, each keeps the share of its
 * light that lies within the picture. That makes the picture's edge smooth. */
static void
trim_lane (gint16 *lane, gint from, gint to, gdouble begin, gdouble end)
{
  for (gint row = from; row < to; row++) {
    gdouble share = MIN (row + 1, end) - MAX (row, begin);

    if (row >= begin && row + 1 <= end)
      row = (gint) MIN (end, to) - 1;
    else
      lane[row * LANES] = (gint16) lrint (lane[row * LANES] * MAX (share, 0));
  }
}

/* Gives `length` rows of one pass, and then black up to a whole square. */
static const gint16 *
run_strip (const SlcdKeystone *keystone, Scratch *scratch, const SlcdPass *pass,
    SlcdWarpStrip strip, gint lane, gint length)
{
  gint room = count_of (length, LANES) * SLCD_STRIP_LANES;
  gint16 *result = slcd_block_reserve (&scratch->result,
      (EARLY_ROWS + room + SLCD_PATCH_ROWS) * LANES * sizeof *result);
  SlcdPatch *patches = slcd_block_reserve (
      &scratch->patches, (room / SLCD_PATCH_ROWS + 1) * sizeof *patches);
  gdouble begins[SLCD_STRIP_LANES], ends[SLCD_STRIP_LANES];
  gdouble begin = length, end = 0;

  for (gint i = 0; i < SLCD_STRIP_LANES; i++) {
    slcd_pass_ends (pass, lane + i + 0.5, &begins[i], &ends[i]);
    begin = MIN (begin, begins[i]);
    end = MAX (end, ends[i]);
  }
  /* Patches keep their places while a corner moves. */
  gint from = (gint) MAX (begin, 0) / SLCD_PATCH_ROWS * SLCD_PATCH_ROWS;
  gint to = (gint) CLAMP (ceil (end), from, length);

  strip.patches = patches;
  strip.n_patches = count_of (to - from + EARLY_ROWS, SLCD_PATCH_ROWS);
  slcd_pass_lay_patches (pass, lane, from - 1, patches, strip.n_patches);
  keystone->kernels->warp_strip (result + from * LANES, &strip);

  result += EARLY_ROWS * LANES;
  for (gint i = 0; i < SLCD_STRIP_LANES; i++)
    trim_lane (result + i, from, to, begins[i], ends[i]);
  memset (result, 0, from * LANES * sizeof *result);
  memset (result + to * LANES, 0, (room - to) * LANES * sizeof *result);
  return result;
}

/* The grid's rows are the lanes. */
static void
run_across (gpointer data, gint band, gint n_bands)
{
  SlcdKeystone *keystone = data;
  const SlcdKernels *kernels = keystone->kernels;
  const SlcdGrid *grid = keystone->grid;
  Scratch *scratch = &keystone->scratch[band];
  gint n_turns = count_of (grid->height, TURNED_ROWS);
  gint size = grid->width * (gint) TURNED_ROWS;
  guint8 *values = slcd_block_reserve (&scratch->values, size);
  gint16 *light = slcd_block_reserve (&scratch->light, size * sizeof *light);

  for (gint i = n_turns * band / n_bands; i < n_turns * (band + 1) / n_bands;
       i++) {
    gint top = i * (gint) TURNED_ROWS;
    gint n_rows = MIN (grid->height - top, (gint) TURNED_ROWS);

    kernels->turn (values, TURNED_ROWS, grid->values + top * grid->stride,
        grid->stride, grid->width, n_rows);
    kernels->to_light (light, values, size);
    for (gint lane = 0; lane < n_rows; lane += SLCD_STRIP_LANES) {
      SlcdWarpStrip strip = {
        .rows = light + lane, .stride = TURNED_ROWS, .last = grid->width - 1
      };
      const gint16 *result = run_strip (keystone, scratch, &keystone->across,
          strip, top + lane, keystone->width);

      for (gssize s = keystone->first_strip; s < keystone->end_strip; s++)
        kernels->transpose (
            keystone->between + (top + lane) * LANES + s * keystone->strip_size,
            LANES, result + s * LANES * LANES, LANES, LANES, LANES);
    }
  }
}

static void
store_strip (const SlcdKeystone *keystone, gint index, const guint8 *values)
{
  gssize stride = keystone->stride, width = stride - index * LANES;
  guint8 *out = keystone->out + index * LANES;

  for (gint n = keystone->height; n > 0; n--, out += stride, values += LANES) {
    if (width >= LANES)
      memcpy (out, values, LANES);
    else
      memcpy (out, values, width);
  }
}

/* The result's columns are the lanes. */
static void
run_down (gpointer data, gint band, gint n_bands)
{
  SlcdKeystone *keystone = data;
  Scratch *scratch = &keystone->scratch[band];
  gint n_strips = count_of (keystone->stride, LANES);
  gint size = keystone->height * SLCD_STRIP_LANES;
  guint8 *values = slcd_block_reserve (&scratch->values, size);

  for (gint i = n_strips * band / n_bands; i < n_strips * (band + 1) / n_bands;
       i++) {
    SlcdWarpStrip strip = { .rows =
                                keystone->between + i * keystone->strip_size,
      .stride = LANES,
      .last = keystone->grid->height - 1 };

    if (i < keystone->first_strip || i >= keystone->end_strip)
      memset (values, 0, size);
    else
      keystone->kernels->from_light (values,
          run_strip (keystone, scratch, &keystone->down, strip,
              i * SLCD_STRIP_LANES, keystone->height),
          size);
    store_strip (keystone, i, values);
  }
}

/* The first pass solves the perspective for x, given the result's column and
 * the grid's row. The second is the inverse perspective's y. */
static void
plan_passes (SlcdKeystone *keystone, const SlcdGrid *grid)
{
  const gdouble *u = grid->perspective.m[0], *v = grid->perspective.m[1];
  const gdouble *w = grid->perspective.m[2];

  keystone->across = (SlcdPass){ .a = { w[2], w[1] },
    .b = { -u[2], -u[1] },
    .c = -w[0],
    .d = { u[0], 0 },
    .from = grid->top_left.x,
    .to = grid->bottom_right.x,
    .grain = grid->grain };
  keystone->down = (SlcdPass){ .a = { u[0] * w[2] - u[2] * w[0], 0 },
    .b = { u[2] * v[0] - u[0] * v[2], v[2] * w[0] - v[0] * w[2] },
    .c = u[1] * w[0] - u[0] * w[1],
    .d = { u[0] * v[1] - u[1] * v[0], v[0] * w[1] - v[1] * w[0] },
    .from = grid->top_left.y,
    .to = grid->bottom_right.y,
    .grain = 1 };
}

static void
find_strips (SlcdKeystone *keystone)
{
  gdouble begins[2], ends[2];

  slcd_pass_ends (&keystone->across, 0, &begins[0], &ends[0]);
  slcd_pass_ends (
      &keystone->across, keystone->grid->height, &begins[1], &ends[1]);
  gdouble begin = CLAMP (MIN (begins[0], begins[1]), 0, keystone->width);
  gdouble end = CLAMP (MAX (ends[0], ends[1]), begin, keystone->width);

  keystone->first_strip = (gint) begin / SLCD_STRIP_LANES;
  keystone->end_strip = count_of ((gssize) ceil (end), LANES);
}

void
slcd_keystone_draw (SlcdKeystone *keystone, const SlcdGrid *grid,
    SlcdWorkers *workers, guint8 *out)
{
  keystone->grid = grid;
  keystone->out = out;
  plan_passes (keystone, grid);
  find_strips (keystone);
  keystone->strip_size = count_of (grid->height, LANES) * LANES * LANES;
  keystone->between = slcd_block_reserve (&keystone->between_block,
      count_of (keystone->stride, LANES) * keystone->strip_size *
          sizeof (gint16));
  slcd_workers_run (workers, run_across, keystone);
  slcd_workers_run (workers, run_down, keystone);
}
