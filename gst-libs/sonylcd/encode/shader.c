/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The tone comes first and the gain second, so that a raised black or a clipped
 * white is evened out too. Light is kept as its square root, whose steps the
 * eye sees as about equal. The product is never rounded to a byte: the DAC's
 * dither gets all of it, so a flat grey shows no contours. */
#include "shader.h"

#include "curve.h"

#include <math.h>
#include <sonylcd/log.h>
#include <sonylcd/panel/shading.h>
#include <sonylcd/resample/view.h>

#define GST_CAT_DEFAULT slcd_log (SLCD_LOG_ENCODE)

#define ROOT_BITS 15
#define STEP_BITS 12
#define N_STEPS ((1 << STEP_BITS) + 1)
#define PRODUCT_SHIFT (2 * ROOT_BITS - STEP_BITS)

typedef struct
{
  guint16 root_of[SLCD_N_VALUES];
  guint16 level_of[N_STEPS];
} Tables;

struct SlcdShader
{
  const SlcdStream *stream;
  gsize per_line;
  gdouble celsius; /* of the levels */
  /* By a delta slot's electrode. A stripe panel has only the first. */
  Tables tables[SLCD_N_COLOURS];
  guint16 *gains; /* their roots, one for each value of a field */
};

static gboolean
is_delta (const SlcdStream *stream)
{
  return stream->panel->layout == SLCD_LAYOUT_DELTA;
}

static guint16
root_of (gfloat light)
{
  return (guint16) lrintf (sqrtf (MIN (light, 1)) * (1 << ROOT_BITS));
}

/* The grid is fixed to the glass, and a mode's area lies in its middle. */
static void
fill_gains (SlcdShader *shader)
{
  const SlcdStream *stream = shader->stream;
  const SlcdPanel *panel = stream->panel;
  const SlcdMode *mode = stream->mode;
  gsize n = shader->per_line, channels = panel->channels;
  g_autofree gfloat *by_electrode = g_new (gfloat, n);
  guint16 *out = shader->gains;

  for (gint line = 0; line < mode->height; line++) {
    gint row =
        stream->v_scan == SLCD_V_SCAN_UP ? mode->height - 1 - line : line;
    gdouble shift = slcd_row_shift (panel, row);
    gint first_electrode = mode->first_electrode + (shift < 0 ? 1 : 0);

    slcd_shading_fill_row (panel,
        (panel->width - mode->width) / 2.0 + 0.5 + shift - first_electrode,
        (panel->height - mode->height) / 2.0 + 0.5 + row, (gint) n,
        by_electrode);
    for (gsize i = 0; i < n; i += channels) {
      gsize slot_start =
          stream->h_scan == SLCD_H_SCAN_LEFT ? n - channels - i : i;

      for (gsize channel = 0; channel < channels; channel++)
        *out++ = root_of (by_electrode[slot_start + channel]);
    }
  }
}

static void
fill_levels (guint16 level_of[N_STEPS], const SlcdStream *stream,
    SlcdColour colour, gdouble celsius)
{
  SlcdVtPoints points;

  slcd_panel_vt_points (stream->panel, colour, celsius, &points);
  for (gint step = 0; step < N_STEPS; step++) {
    gdouble root = (gdouble) step / (N_STEPS - 1);

    level_of[step] =
        slcd_curve_level (stream, slcd_curve_mv (&points, root * root));
  }
}

void
slcd_shader_set_tone (SlcdShader *shader, const SlcdTone *tone)
{
  const SlcdStream *stream = shader->stream;

  if (tone->transfer == SLCD_TRANSFER_VOLTAGE)
    GST_INFO ("values are volts, so the shading gains are not applied");
  for (gint i = 0; i < (is_delta (stream) ? SLCD_N_COLOURS : 1); i++) {
    Tables *tables = &shader->tables[i];
    SlcdColour colour = is_delta (stream)
        ? stream->panel->colour_order[i]
        : slcd_channel_colour (stream->channel);

    for (gint value = 0; value < SLCD_N_VALUES; value++)
      tables->root_of[value] = root_of (
          (gfloat) pow (slcd_curve_adjust (tone, colour, value), tone->gamma));
    if (tone->celsius != shader->celsius)
      fill_levels (tables->level_of, stream, colour, tone->celsius);
  }
  shader->celsius = tone->celsius;
}

SlcdShader *
slcd_shader_new (const SlcdStream *stream, const SlcdTone *tone)
{
  const SlcdPanel *panel = stream->panel;

  if (!panel->has_shading)
    return NULL;

  SlcdShader *shader = g_new (SlcdShader, 1);
  GST_INFO ("shading %s with %d x %d gains", panel->name,
      panel->shading_grid[0], panel->shading_grid[1]);
  shader->stream = stream;
  shader->per_line = slcd_stream_samples_per_line (stream);
  shader->celsius = NAN;
  shader->gains = g_new (guint16, slcd_stream_samples_per_field (stream));
  fill_gains (shader);
  slcd_shader_set_tone (shader, tone);
  return shader;
}

void
slcd_shader_free (SlcdShader *shader)
{
  g_free (shader->gains);
  g_free (shader);
}

/* Two look-ups, the second too large for a vector's shuffles. */
static inline guint16
shade (const Tables *tables, guint8 value, guint32 gain)
{
  guint32 product = tables->root_of[value] * gain;

  return tables
      ->level_of[(product + (1u << (PRODUCT_SHIFT - 1))) >> PRODUCT_SHIFT];
}

void
slcd_shader_look_up (const SlcdShader *shader, guint16 *levels,
    const guint8 *values, gint first_line, gint n_lines)
{
  const guint16 *gains = shader->gains + first_line * shader->per_line;
  const SlcdColour *pins = shader->stream->panel->colour_order;
  const Tables *tables = shader->tables;
  gsize n = n_lines * shader->per_line;

  if (!is_delta (shader->stream)) {
#pragma GCC unroll 4
    for (gsize i = 0; i < n; i++)
      levels[i] = shade (tables, values[i], gains[i]);
    return;
  }
  for (gsize i = 0; i < n; i += SLCD_N_COLOURS) {
#pragma GCC unroll 3
    for (gsize k = 0; k < SLCD_N_COLOURS; k++)
      levels[i + pins[k]] = shade (&tables[k], values[i + k], gains[i + k]);
  }
}
