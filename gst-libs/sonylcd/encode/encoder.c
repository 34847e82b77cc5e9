/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "encoder.h"

#include "curve.h"
#include "shader.h"

#include <sonylcd/kernels/kernels.h>
#include <sonylcd/log.h>
#include <string.h>

#define GST_CAT_DEFAULT slcd_log (SLCD_LOG_ENCODE)

#define DITHER_SIDE 16
#define BATCH 8 /* lines that are looked up at once */
#define SLACK 8 /* bytes round the values, and the size of a slot's move */

G_STATIC_ASSERT (SLCD_MAX_CHANNELS <= SLACK);
G_STATIC_ASSERT (DITHER_SIDE % BATCH == 0);
/* A batch is rounded up to whole threes. */
G_STATIC_ASSERT (SLCD_LOOK_UP_MARGIN + 2 <= SLACK);

struct SlcdEncoder
{
  SlcdStream stream;
  SlcdTone tone;
  gsize slots, per_line;
  SlcdKernels kernels;
  SlcdLevelTable table;
  SlcdShader *shader; /* NULL unless the panel has shading gains */
  guint16 *dither; /* for the first DITHER_SIDE lines, and then it repeats */
  guint8 *electrodes; /* one row's values, by electrode */
  guint8 *values; /* a batch in scan order, after SLACK bytes */
  guint16 *levels; /* a batch */
};

static gboolean
is_delta (const SlcdEncoder *encoder)
{
  return encoder->stream.panel->layout == SLCD_LAYOUT_DELTA;
}

static gint
row_of (const SlcdStream *stream, gint line)
{
  return stream->v_scan == SLCD_V_SCAN_UP ? stream->mode->height - 1 - line
                                          : line;
}

/* Bayer's ordered matrix, from 0 to 255. */
static guint
threshold (gsize x, gsize y)
{
  guint value = 0;

  for (guint bit = 0; bit < 4; bit++)
    value = value << 2 | ((x ^ y) >> bit & 1) << 1 | (y >> bit & 1);
  return value;
}

/* The opposite field is the complement, so the dither never changes with time:
 * a difference would stay on the dot as DC. It is fixed to the glass, so the
 * scan direction does not move it. */
static void
fill_dither (SlcdEncoder *encoder)
{
  const SlcdTone *tone = &encoder->tone;
  gboolean on = tone->dither && tone->transfer == SLCD_TRANSFER_GAMMA;
  gsize channels = encoder->stream.panel->channels;
  gboolean left = encoder->stream.h_scan == SLCD_H_SCAN_LEFT;
  guint16 *out = encoder->dither;

  for (gint line = 0; line < DITHER_SIDE; line++) {
    gsize row = (guint) row_of (&encoder->stream, line) % DITHER_SIDE;

    for (gsize i = 0; i < encoder->per_line; i++) {
      gsize slot = left ? encoder->slots - 1 - i / channels : i / channels;
      gsize channel = i % channels;
      /* Each colour has the whole matrix, set apart from the others. */
      guint value = is_delta (encoder)
          ? threshold (slot + channel, row + channel / 2)
          : threshold (slot * channels + channel, row);

      *out++ = (on ? value : 128) >> (encoder->stream.depth - 8);
    }
  }
}

/* The table has the phase split in it: a delta panel's video pins are in the
 * order of the colours, whatever the order of its electrodes. */
static void
fill_levels (SlcdEncoder *encoder)
{
  const SlcdStream *stream = &encoder->stream;
  gdouble amplitude_mv[SLCD_N_VALUES];
  guint16 levels[SLCD_N_VALUES];

  for (gint place = 0; place < SLCD_N_COLOURS; place++) {
    SlcdColour colour = is_delta (encoder)
        ? stream->panel->colour_order[place]
        : slcd_channel_colour (stream->channel);
    gint pin = is_delta (encoder) ? (gint) colour : place;

    if (is_delta (encoder) || place == 0)
      slcd_curve_fill (stream->panel, colour, &encoder->tone, amplitude_mv);
    for (gint value = 0; value < SLCD_N_VALUES; value++)
      levels[value] = slcd_curve_level (stream, amplitude_mv[value]);
    slcd_level_table_set (&encoder->table, pin, place, levels);
  }
}

SlcdEncoder *
slcd_encoder_new (const SlcdStream *stream)
{
  SlcdEncoder *encoder = g_new0 (SlcdEncoder, 1);

  slcd_stream_copy (&encoder->stream, stream);
  encoder->tone = (SlcdTone) SLCD_TONE_DEFAULT;
  encoder->slots = slcd_panel_slots (stream->panel, stream->mode);
  encoder->per_line = slcd_stream_samples_per_line (stream);
  encoder->dither = g_new (guint16, DITHER_SIDE * encoder->per_line);
  encoder->electrodes = g_malloc0 (encoder->per_line + SLACK);
  encoder->values = g_malloc0 (SLACK + BATCH * encoder->per_line + SLACK);
  encoder->levels = g_new (guint16, BATCH * encoder->per_line + SLACK);
  encoder->kernels = slcd_kernels_choose ();
  GST_INFO ("%s in mode %s, at %d bits, using the %s kernels",
      stream->panel->name, stream->mode->name, stream->depth,
      encoder->kernels.name);
  fill_levels (encoder);
  fill_dither (encoder);
  encoder->shader = slcd_shader_new (&encoder->stream, &encoder->tone);
  return encoder;
}

void
slcd_encoder_free (SlcdEncoder *encoder)
{
  g_clear_pointer (&encoder->shader, slcd_shader_free);
  slcd_stream_clear (&encoder->stream);
  g_free (encoder->dither);
  g_free (encoder->electrodes);
  g_free (encoder->values);
  g_free (encoder->levels);
  g_free (encoder);
}

gboolean
slcd_tone_equal (const SlcdTone *a, const SlcdTone *b)
{
  for (gint colour = 0; colour < SLCD_N_COLOURS; colour++) {
    if (a->gain[colour] != b->gain[colour])
      return FALSE;
  }
  return a->transfer == b->transfer && a->celsius == b->celsius &&
      a->gamma == b->gamma && a->brightness == b->brightness &&
      a->contrast == b->contrast && a->dither == b->dither;
}

void
slcd_encoder_set_tone (SlcdEncoder *encoder, const SlcdTone *tone)
{
  SlcdTone old = encoder->tone;

  if (slcd_tone_equal (&old, tone))
    return;
  GST_INFO (
      "tone: by %s, gamma %g, brightness %g, contrast %g, gains %g %g %g, "
      "%g degrees, dither %s",
      tone->transfer == SLCD_TRANSFER_GAMMA ? "light" : "voltage", tone->gamma,
      tone->brightness, tone->contrast, tone->gain[SLCD_RED],
      tone->gain[SLCD_GREEN], tone->gain[SLCD_BLUE], tone->celsius,
      tone->dither ? "on" : "off");
  encoder->tone = *tone;
  fill_levels (encoder);
  if (encoder->shader != NULL)
    slcd_shader_set_tone (encoder->shader, tone);
  if (old.transfer != tone->transfer || old.dither != tone->dither)
    fill_dither (encoder);
}

/* Spare electrodes of a stripe panel lie in its black frame, and stay 0. On a
 * delta panel they repeat the nearest dot of their colour, so that an edge
 * keeps its hue if the panel has a dot there after all. */
static void
spread_row (const SlcdEncoder *encoder, guint8 *electrodes, const guint8 *dots,
    gint row)
{
  const SlcdStream *stream = &encoder->stream;
  gsize first = stream->mode->first_electrode, width = stream->mode->width;

  if (is_delta (encoder) &&
      (row % 2 != 0) == (stream->panel->odd_row_shift < 0))
    first++;
  memcpy (electrodes + first, dots, width);
  if (!is_delta (encoder) || width < 3)
    return;
  for (gsize i = first; i-- > 0;)
    electrodes[i] = electrodes[i + 3];
  for (gsize i = first + width; i < encoder->per_line; i++)
    electrodes[i] = electrodes[i - 3];
}

/* Each video pin keeps its electrodes, and left scan takes the slots from the
 * other end. */
static void
order_row (SlcdEncoder *encoder, guint8 *values, const guint8 *dots, gint row)
{
  gsize channels = encoder->stream.panel->channels, n = encoder->per_line;
  const guint8 *last_slot = encoder->electrodes + n - channels;

  if (encoder->stream.h_scan != SLCD_H_SCAN_LEFT) {
    spread_row (encoder, values, dots, row);
    return;
  }
  spread_row (encoder, encoder->electrodes, dots, row);
  for (gsize i = 0; i < n; i += channels)
    memcpy (values + i, last_slot - i, SLACK);
}

/* Takes the batch's levels to these lines of the output. */
typedef void QuantiseFunc (
    const SlcdEncoder *encoder, gint first, gint count, gpointer out);

static const guint16 *
dither_of (const SlcdEncoder *encoder, gint line)
{
  return encoder->dither + line % DITHER_SIDE * encoder->per_line;
}

/* A positive code is its magnitude, and the top bit. */
static void
quantise_magnitudes (
    const SlcdEncoder *encoder, gint first, gint count, gpointer field)
{
  gsize n = encoder->per_line;
  gint depth = encoder->stream.depth;

  encoder->kernels.quantise_words ((guint16 *) field + first * n,
      encoder->levels, dither_of (encoder, first), 16 - depth, 1 << (depth - 1),
      (int) (count * n));
}

static void
quantise_samples (
    const SlcdEncoder *encoder, gint first, gint count, gpointer samples)
{
  gsize n = encoder->per_line;
  gint depth = encoder->stream.depth;

  for (gint line = first; line < first + count; line++) {
    const guint16 *levels = encoder->levels + (line - first) * n;
    const guint16 *dither = dither_of (encoder, line);
    gint mask = line % 2 != 0 ? (1 << depth) - 1 : 0;

    if (depth == 8) {
      encoder->kernels.quantise_bytes (
          (guint8 *) samples + line * n, levels, dither, mask, (int) n);
      continue;
    }
    guint16 *codes = (guint16 *) samples + line * n;
    encoder->kernels.quantise_words (
        codes, levels, dither, 16 - depth, mask, (int) n);
#if G_BYTE_ORDER == G_BIG_ENDIAN
    for (gsize i = 0; i < n; i++)
      codes[i] = GUINT16_TO_LE (codes[i]);
#endif
  }
}

static void
encode (SlcdEncoder *encoder, const guint8 *dots, QuantiseFunc *quantise,
    gpointer out)
{
  const SlcdStream *stream = &encoder->stream;
  gsize stride = slcd_stream_dots_stride (stream);
  gsize n = encoder->per_line;
  guint8 *values = encoder->values + SLACK;

  for (gint first = 0; first < stream->mode->height; first += BATCH) {
    gint count = MIN (BATCH, stream->mode->height - first);

    for (gint i = 0; i < count; i++) {
      gint row = row_of (stream, first + i);

      order_row (encoder, values + i * n, dots + row * stride, row);
    }
    if (encoder->shader != NULL &&
        encoder->tone.transfer == SLCD_TRANSFER_GAMMA)
      slcd_shader_look_up (
          encoder->shader, encoder->levels, values, first, count);
    else
      encoder->kernels.look_up (
          encoder->levels, values, &encoder->table, (int) (count * n + 2) / 3);
    quantise (encoder, first, count, out);
  }
}

void
slcd_encoder_encode (SlcdEncoder *encoder, const guint8 *dots, guint8 *samples)
{
  encode (encoder, dots, quantise_samples, samples);
}

void
slcd_encoder_encode_field (
    SlcdEncoder *encoder, const guint8 *dots, guint16 *field)
{
  encode (encoder, dots, quantise_magnitudes, field);
}
