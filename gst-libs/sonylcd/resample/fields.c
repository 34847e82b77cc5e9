/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "fields.h"

#include <sonylcd/kernels/kernels.h>
#include <string.h>

/* A dot that changes by no more than the noise from frame to frame is still. */
#define LEAST_NOISE 6
#define MOST_NOISE 24
/* A prime, so that the dots sampled for noise do not line up. */
#define NOISE_PITCH 61
/* Motion is known over this many fields, so a weave serves for as many more. */
#define WEAVE_LIFE 2
/* So many dots of each buffer stay in the nearest cache between the kernels. */
#define PIECE 2048

typedef enum
{
  TOOK_NOTHING,
  TOOK_PROGRESSIVE,
  TOOK_BOTH,
  TOOK_TOP,
  TOOK_BOTTOM,
} Took;

struct SlcdFields
{
  SlcdResampler *resampler;
  SlcdKernels kernels;
  gint stride, size;
  SlcdStore store;
  SlcdSource stored; /* the kind of frame that the last lone field went into */

  /* Each of these is one buffer of dots, with a row of zeros on either side.
   * The pairs are top, then bottom. */
  guint8 *field[2], *before[2], *weave, *spread;
  SlcdBlock block;

  Took last;
  gint noise;
  gboolean has_field[2], has_before[2], has_weave;
  gint weave_age; /* the fields taken since it was made */
  gint first; /* it stands in for a field whose motion is not known */
};

SlcdFields *
slcd_fields_new (const SlcdStream *stream, SlcdResampler *resampler)
{
  SlcdFields *fields = g_new0 (SlcdFields, 1);
  guint8 **buffers[] = { &fields->field[0], &fields->field[1],
    &fields->before[0], &fields->before[1], &fields->weave, &fields->spread };

  fields->resampler = resampler;
  fields->kernels = slcd_kernels_choose ();
  fields->noise = LEAST_NOISE;
  fields->stride = (gint) slcd_stream_dots_stride (stream);
  fields->size = (gint) slcd_stream_dots_size (stream);

  gsize margin = GST_ROUND_UP_64 (fields->stride);
  gsize pitch = GST_ROUND_UP_64 (fields->size) + margin;
  gsize total = margin + G_N_ELEMENTS (buffers) * pitch;
  guint8 *memory = slcd_block_reserve (&fields->block, total);

  memset (memory, 0, total);
  for (gsize i = 0; i < G_N_ELEMENTS (buffers); i++)
    *buffers[i] = memory + margin + i * pitch;
  return fields;
}

void
slcd_fields_free (SlcdFields *fields)
{
  slcd_block_clear (&fields->block);
  slcd_store_clear (&fields->store);
  g_free (fields);
}

void
slcd_fields_forget (SlcdFields *fields)
{
  fields->last = TOOK_NOTHING;
  fields->has_field[0] = fields->has_field[1] = FALSE;
  fields->has_before[0] = fields->has_before[1] = FALSE;
  fields->has_weave = FALSE;
}

static void
swap (guint8 **a, guint8 **b)
{
  guint8 *was_a = *a;

  *a = *b;
  *b = was_a;
}

static void
take_field (SlcdFields *fields, const SlcdPicture *picture,
    const SlcdView *view, SlcdFrame frame, SlcdRows rows)
{
  gint i = rows == SLCD_ROWS_BOTTOM_FIELD;

  if (!fields->has_field[0] && !fields->has_field[1])
    fields->first = i;
  swap (&fields->field[i], &fields->before[i]);
  frame.rows = rows;
  slcd_resampler_process (
      fields->resampler, &picture->source, view, &frame, fields->field[i]);
  fields->has_before[i] = fields->has_field[i];
  fields->has_field[i] = TRUE;
  if (fields->has_weave)
    fields->weave_age++;
}

static void
resample_weave (SlcdFields *fields, const SlcdPicture *picture,
    const SlcdView *view, SlcdFrame frame)
{
  frame.rows = SLCD_ROWS_ALL;
  slcd_resampler_process (
      fields->resampler, &picture->source, view, &frame, fields->weave);
}

static void
take_weave (SlcdFields *fields, const SlcdPicture *picture,
    const SlcdView *view, SlcdFrame frame)
{
  resample_weave (fields, picture, view, frame);
  fields->has_weave = TRUE;
  fields->weave_age = 0;
}

static gboolean
needs_weave (const SlcdFields *fields)
{
  return !fields->has_weave || fields->weave_age > WEAVE_LIFE;
}

/* A field that has none before it counts as unchanged. */
static SlcdHistory
history_at (const SlcdFields *fields, gint at, const gboolean wanted[2])
{
  SlcdHistory history;

  for (gint i = 0; i < 2; i++) {
    history.now[i] = fields->field[i] + at;
    history.before[i] = wanted[i] && fields->has_before[i]
        ? fields->before[i] + at
        : history.now[i];
  }
  return history;
}

/* Measures the motion, and lets the weave drift with each field that `drifts`.
 * A moving texture leaves some dots unchanged by chance, so a dot moves if any
 * beside it does. Writing looks at the rows above and below. */
static void
compare (SlcdFields *fields, const gboolean drifts[2])
{
  static const gboolean both[2] = { TRUE, TRUE };
  guint8 motion[PIECE + 2];

  for (gint at = 0; at < fields->size; at += PIECE) {
    gint n = MIN (PIECE, fields->size - at);
    SlcdHistory history = history_at (fields, at - 1, both);

    fields->kernels.motion (motion, &history, n + 2);
    fields->kernels.spread (fields->spread + at, motion + 1, n);
    if (drifts[0] || drifts[1]) {
      history = history_at (fields, at, drifts);
      fields->kernels.drift (fields->weave + at, &history, n);
    }
  }
}

/* A progressive frame leaves only its own dots to compare with, in the weave.
 * There a change to one field shows at half strength. */
static void
weave_after_progressive (SlcdFields *fields, const SlcdPicture *picture,
    const SlcdView *view, SlcdFrame frame)
{
  swap (&fields->weave, &fields->before[0]);
  take_weave (fields, picture, view, frame);

  guint8 *motion = fields->before[0];

  for (gint at = 0; at < fields->size; at++)
    motion[at] = MIN (2 * ABS (fields->weave[at] - motion[at]), 255);
  fields->kernels.spread (fields->spread, motion, fields->size);
  for (gint i = 0; i < 2; i++) {
    memcpy (fields->before[i], fields->field[i], fields->size);
    fields->has_before[i] = TRUE;
  }
}

/* Noise is everywhere and motion is not, so the quietest quarter of the dots
 * tells the noise. Bars and clipped parts, which never change, do not count. */
static gint
measure_noise (const SlcdFields *fields)
{
  guint counts[256] = { 0 }, n = 0, seen = 0;
  gint quartile = 0;

  for (gint at = 0; at < fields->size; at += NOISE_PITCH, n++)
    counts[fields->spread[at]]++;
  while (4 * seen < n - counts[0])
    seen += counts[++quartile];
  /* If most dots are exactly still, what changes is moving. */
  if (4 * counts[0] > 3 * n)
    return LEAST_NOISE;
  /* Gaussian noise passes this in about one neighbourhood of twelve. */
  return CLAMP (quartile * 9 / 4, LEAST_NOISE, MOST_NOISE);
}

static void
finish (SlcdFields *fields, Took took)
{
  /* It rises slowly, so that a cut or a quick pan is not taken for noise. */
  gint noise = measure_noise (fields);

  fields->noise = MIN (noise, fields->noise + 1);
  fields->last = took;
}

void
slcd_fields_take_progressive (
    SlcdFields *fields, SlcdPicture *picture, const SlcdView *view)
{
  SlcdFrame frame = slcd_picture_read (picture);

  slcd_fields_forget (fields);
  resample_weave (fields, picture, view, frame);
  fields->last = TOOK_PROGRESSIVE;
}

void
slcd_fields_take_both (SlcdFields *fields, const SlcdPicture *picture,
    const SlcdView *view, SlcdRows first)
{
  SlcdFrame frame = slcd_picture_keep (picture, &fields->store);

  take_field (fields, picture, view, frame, first);
  take_field (fields, picture, view, frame,
      first == SLCD_ROWS_TOP_FIELD ? SLCD_ROWS_BOTTOM_FIELD
                                   : SLCD_ROWS_TOP_FIELD);
  if (fields->last == TOOK_PROGRESSIVE) {
    weave_after_progressive (fields, picture, view, frame);
  } else {
    gboolean drifts = !needs_weave (fields);

    compare (fields, (gboolean[]){ drifts, drifts });
    if (!drifts)
      take_weave (fields, picture, view, frame);
  }
  finish (fields, TOOK_BOTH);
}

void
slcd_fields_take_one (SlcdFields *fields, const SlcdPicture *picture,
    const SlcdView *view, SlcdRows field)
{
  gboolean is_top = field == SLCD_ROWS_TOP_FIELD;
  gboolean has_partner = fields->last == (is_top ? TOOK_BOTTOM : TOOK_TOP) &&
      slcd_source_equal (&fields->stored, &picture->source);
  SlcdFrame frame = slcd_store_fill (&fields->store, picture, field);

  fields->stored = picture->source;
  take_field (fields, picture, view, frame, field);
  /* With no partner to make another, a weave outlives its time by one field. */
  if (fields->weave_age > WEAVE_LIFE + 1)
    fields->has_weave = FALSE;

  gboolean weaves = has_partner && needs_weave (fields);
  gboolean drifts = !weaves && fields->has_weave;

  compare (fields, (gboolean[]){ drifts && is_top, drifts && !is_top });
  if (weaves)
    take_weave (fields, picture, view, frame);
  finish (fields, is_top ? TOOK_TOP : TOOK_BOTTOM);
}

void
slcd_fields_write (const SlcdFields *fields, SlcdRows field, guint8 *dots)
{
  gint i = field == SLCD_ROWS_BOTTOM_FIELD;
  SlcdLeeway leeway = { fields->weave, fields->spread, fields->stride,
    (guint8) fields->noise };

  if (fields->last == TOOK_PROGRESSIVE)
    memcpy (dots, fields->weave, fields->size);
  else if (!fields->has_before[i])
    memcpy (dots, fields->field[fields->first], fields->size);
  else if (!fields->has_weave || !fields->has_before[1 - i])
    memcpy (dots, fields->field[i], fields->size);
  else
    fields->kernels.follow (dots, fields->field[i], &leeway, fields->size);
}
