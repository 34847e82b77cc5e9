/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "lightrows.h"

#include <sonylcd/kernels/hints.h>
#include <string.h>

#define MAX_STEP 4 /* bytes of one component for each pixel */
#define MAX_PITCH 4 /* pixels to a sample, which is a power of 2 */
/* Chroma is blended in these parts of the way from one sample to the next. */
#define PARTS 16

static void
start_cache (SlcdRowCache *cache, gint n_slots, gsize size)
{
  cache->n_slots = n_slots;
  cache->stride = GST_ROUND_UP_N (size, SLCD_CACHE_LINE) | SLCD_CACHE_LINE;
  cache->slots =
      slcd_block_reserve (&cache->slot_block, n_slots * cache->stride);
  cache->rows = slcd_block_reserve (&cache->row_block, n_slots * sizeof (gint));
  for (gint i = 0; i < n_slots; i++)
    cache->rows[i] = -1;
}

/* The row's slot, which the caller fills if it is new. */
static gpointer
find_slot (SlcdRowCache *cache, gint row, gboolean *is_new)
{
  gint slot = row % cache->n_slots;

  *is_new = cache->rows[slot] != row;
  cache->rows[slot] = row;
  return cache->slots + slot * cache->stride;
}

static void
clear_cache (SlcdRowCache *cache)
{
  slcd_block_clear (&cache->slot_block);
  slcd_block_clear (&cache->row_block);
}

/* The kernel reads a little past a row's end. That is harmless while the
 * picture goes on in memory. */
static SlcdSampleRows
find_stored (const SlcdJob *job, const SlcdLightPlan *plan, gint index)
{
  const SlcdComponent *component = &job->source->components[index];
  const SlcdLightComponent *read = &plan->components[index];
  gssize end = (plan->first_pixel + plan->width) / component->x_pitch;
  gssize excess = (end - read->x.last) * component->step + SLCD_SAMPLE_REACH;
  SlcdSampleRows stored;

  stored.top =
      slcd_job_rows (job, component->plane, &stored.stride) + component->offset;
  stored.last_safe =
      MAX (read->y.first * stored.stride, read->y.last * stored.stride) -
      excess;
  return stored;
}

void
slcd_light_rows_start (SlcdLightRows *rows, const SlcdJob *job,
    const SlcdLightPlan *plan, gint reach)
{
  gsize size = (gsize) plan->n_planes * plan->width * sizeof (gint16);
  gsize unpacked = job->source->unpacked_row_bytes;
  /* Each of the working rows fits this, with a margin before it. */
  gsize room = (gsize) plan->width * SLCD_N_COLOURS * sizeof (gint16) +
      (gsize) 4 * SLCD_CACHE_LINE;
  guint8 *work =
      slcd_block_reserve (&rows->block, (2 + SLCD_MAX_COMPONENTS) * room);

  rows->job = job;
  rows->plan = plan;
  work += SLCD_CACHE_LINE;
  rows->blunt = (gpointer) work;
  rows->blend = (gpointer) (work + room);
  memcpy (rows->mixes, plan->mixes, sizeof rows->mixes);
  for (gint i = 0; i < job->source->n_components; i++) {
    rows->copies[i] = work + (2 + i) * room;
    if (unpacked == 0)
      rows->stored[i] = find_stored (job, plan, i);
  }
  for (gint i = 0; i < SLCD_MAX_PLANES && unpacked > 0; i++)
    start_cache (&rows->unpacked[i], 2,
        unpacked + (gsize) MAX_STEP * SLCD_LIGHT_GROUP + SLCD_SAMPLE_REACH);
  start_cache (
      &rows->plain, plan->of_pixels.y != 0 ? SLCD_SHARPEN_TAPS : reach, size);
  if (plan->of_pixels.y != 0)
    start_cache (&rows->sharpened, reach, size);
}

void
slcd_light_rows_clear (SlcdLightRows *rows)
{
  for (gint i = 0; i < SLCD_MAX_PLANES; i++)
    clear_cache (&rows->unpacked[i]);
  clear_cache (&rows->plain);
  clear_cache (&rows->sharpened);
  slcd_block_clear (&rows->block);
}

/* Sample 0 of the component's row, or of the nearest that the picture has. */
static inline const guint8 *
find_samples (SlcdLightRows *rows, gint index, gint row)
{
  const SlcdComponent *component = &rows->job->source->components[index];
  const SlcdSampler *y = &rows->plan->components[index].y;
  gboolean is_new;

  row = CLAMP (row, y->first, y->last);
  if (rows->job->source->unpacked_row_bytes == 0)
    return rows->stored[index].top + row * rows->stored[index].stride;
  guint8 *bytes = find_slot (&rows->unpacked[component->plane], row, &is_new);

  if (is_new)
    slcd_job_unpack (rows->job, component->plane, row, bytes);
  return bytes + component->offset;
}

/* Where a pixel's centre lies among the samples, in PARTS from one before
 * sample 0. Unless they are to be blended, it is moved to the pixel's own
 * sample. */
static inline gint
place_among (const SlcdSampler *samples, const SlcdSampler *pixels, gint pixel,
    gboolean blends)
{
  if (samples->pitch == pixels->pitch)
    return (pixel + 1) * PARTS;
  gdouble centre = pixels->origin + pixel * pixels->pitch - samples->origin;
  gint place = (gint) (PARTS * (centre / samples->pitch + 1) + 0.5);

  return blends ? place : (place + PARTS / 2 - 1) / PARTS * PARTS;
}

/* From n samples to `pitch` pixels each. It runs on to the end of a group, so
 * that the compiler uses vectors for a constant pitch. */
INLINE void
blend_along (guint8 *restrict out, const gint16 *restrict blend,
    const gint *restrict places, gint pitch, gint n)
{
  for (gint done = 0; done < n; done += SLCD_LIGHT_GROUP) {
    for (gssize i = 0; i < SLCD_LIGHT_GROUP; i++) {
      UNROLL
      for (gint phase = 0; phase < pitch; phase++) {
        const gint16 *left = blend + (places[phase] / PARTS - 1);
        gint along = places[phase] % PARTS;
        guint16 sum = (guint16) (left[i] * (PARTS - along) +
            left[i + 1] * along + PARTS * PARTS / 2);

        out[i * pitch + phase] = sum / (PARTS * PARTS);
      }
    }
    blend += SLCD_LIGHT_GROUP;
    out += (gssize) SLCD_LIGHT_GROUP * pitch;
  }
}

/* Gives each pixel a sample of its own. */
static SlcdSamples
blend_samples (SlcdLightRows *rows, gint index, gint place)
{
  const SlcdLightPlan *plan = rows->plan;
  const SlcdLightComponent *component = &plan->components[index];
  gssize step = rows->job->source->components[index].step;
  gint pitch = rows->job->source->components[index].x_pitch;
  gint first = plan->first_pixel / pitch, n = plan->width / pitch;
  const guint8 *above = find_samples (rows, index, place / PARTS - 1);
  const guint8 *below = find_samples (rows, index, place / PARTS);
  gint from = MAX (first - 1, component->x.first);
  gint to = MIN (first + n, component->x.last) + 1, down = place % PARTS;
  gint16 *blend = rows->blend + (from - first);
  guint8 *out = rows->copies[index];
  gint places[MAX_PITCH] = { 0 };

  for (gint i = from; i < to; i++)
    blend[i - from] =
        (gint16) (above[i * step] * (PARTS - down) + below[i * step] * down);
  slcd_light_extend (blend, to - from, 1);
  for (gint phase = 0; phase < pitch; phase++)
    places[phase] = component->blends_x
        ? place_among (&component->x, &plan->components[0].x, phase, TRUE)
        : PARTS;
  if (pitch == 1)
    blend_along (out, rows->blend, places, 1, n);
  else if (pitch == 2)
    blend_along (out, rows->blend, places, 2, n);
  else
    blend_along (out, rows->blend, places, MAX_PITCH, n);
  return (SlcdSamples){ out, 1, 0 };
}

static SlcdSamples
read_samples (SlcdLightRows *rows, gint index, gint row)
{
  const SlcdLightPlan *plan = rows->plan;
  const SlcdLightComponent *read = &plan->components[index];
  const SlcdComponent *component = &rows->job->source->components[index];
  gint place =
      place_among (&read->y, &plan->components[0].y, row, read->blends_y);

  if (read->blends_x || read->blends_y)
    return blend_samples (rows, index, place);

  gint shift = __builtin_ctz (component->x_pitch);
  gssize step = component->step, start = (plan->first_pixel >> shift) * step;
  const guint8 *samples = find_samples (rows, index, place / PARTS - 1);
  const guint8 *first = samples + start;

  if (rows->job->source->unpacked_row_bytes == 0 &&
      samples - rows->stored[index].top > rows->stored[index].last_safe) {
    gint end =
        MIN (read->x.last + 1, (plan->first_pixel + plan->width) >> shift);

    first = memcpy (rows->copies[index], first, (end - 1) * step + 1 - start);
  }
  return (SlcdSamples){ first, (gint) step, shift };
}

static void
linearise (SlcdLightRows *rows, gint row, gint16 *out)
{
  const SlcdLightPlan *plan = rows->plan;
  SlcdSamples samples[SLCD_MAX_COMPONENTS] = { 0 };

  for (gint i = 0; i < SLCD_MAX_COMPONENTS; i++) {
    if (plan->components[i].is_used)
      samples[i] = read_samples (rows, i, row);
  }
  for (gssize m = 0; m < plan->n_mixes; m++) {
    SlcdMix *mix = &rows->mixes[m];
    gint first = SLCD_MIX_COMPONENTS (mix->kind) == 1 ? plan->mixed[m] : 0;

    for (gint i = 0; i < SLCD_MIX_COMPONENTS (mix->kind); i++)
      mix->samples[i] = samples[first + i];
    mix->ahead = rows->stored[first].stride;
    rows->job->kernels->linearise (
        out + m * plan->width, plan->width, mix, plan->width);
  }
}

/* The picture's end pixels stand for all beyond them. That margin may lie in
 * the next plane, so it is lent and given back. */
static void
sharpen_along (const SlcdLightRows *rows, gint16 *out, gint16 *in)
{
  const SlcdLightPlan *plan = rows->plan;
  const SlcdSampler *x = &plan->components[0].x;
  gint from = MAX (x->first - plan->first_pixel, 0);
  gint to = MIN (x->last + 1 - plan->first_pixel, plan->width);
  const gint16 *const taps[] = { in - 2, in - 1, in, in + 1, in + 2 };
  gint16 next[SLCD_SHARPEN_REACH];

  memcpy (next, in + plan->width, sizeof next);
  slcd_light_extend (in + from, to - from, SLCD_SHARPEN_REACH);
  rows->job->kernels->sharpen (out, taps, plan->of_pixels.x, plan->width);
  memcpy (in + plan->width, next, sizeof next);
}

static const gint16 *
plain_row (SlcdLightRows *rows, gint row)
{
  const SlcdLightPlan *plan = rows->plan;
  gboolean is_new;
  gint16 *out = find_slot (&rows->plain, row, &is_new);

  if (is_new && plan->of_pixels.x == 0) {
    linearise (rows, row, out);
  } else if (is_new) {
    linearise (rows, row, rows->blunt);
    for (gssize p = 0; p < plan->n_planes; p++)
      sharpen_along (
          rows, out + p * plan->width, rows->blunt + p * plan->width);
  }
  return out;
}

const gint16 *
slcd_light_rows_get (SlcdLightRows *rows, gint row)
{
  const SlcdLightPlan *plan = rows->plan;
  const SlcdSampler *y = &plan->components[0].y;
  const gint16 *taps[SLCD_SHARPEN_TAPS];
  gboolean is_new;

  if (plan->of_pixels.y == 0)
    return plain_row (rows, row);
  gint16 *out = find_slot (&rows->sharpened, row, &is_new);

  if (!is_new)
    return out;
  for (gint k = 0; k < SLCD_SHARPEN_TAPS; k++)
    taps[k] = plain_row (
        rows, CLAMP (row + k - SLCD_SHARPEN_REACH, y->first, y->last));
  rows->job->kernels->sharpen (
      out, taps, plan->of_pixels.y, plan->n_planes * plan->width);
  return out;
}
