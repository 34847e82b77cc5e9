/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A trial for each of the kernels that work in light. */
#include "checkasm.h"

#include <stdlib.h>

#define MAX_TAPS 40
#define MAX_RESULTS 64

/* Of any size, or mostly dark. */
static int16_t *
new_light (int n)
{
  int16_t *light = new_input (n * sizeof *light, sizeof *light);
  int shift = draw_size (0, 12, 1);

  for (int i = 0; i < n; i++)
    light[i] = (int16_t) (light[i] >> shift);
  return light;
}

void
try_to_light (const SlcdKernels *kernels)
{
  int n = draw_size (1, 2000, 640);
  const uint8_t *values = new_input (n, 1);
  int16_t *light = new_output (n * sizeof *light, sizeof *light);

  CALL (kernels->to_light (light, values, n));
}

void
try_from_light (const SlcdKernels *kernels)
{
  int n = draw_size (1, 2000, 640);
  const int16_t *light = new_light (n);
  uint8_t *values = new_output (n, 1);

  CALL (kernels->from_light (values, light, n));
}

static int
draw_length (int typical)
{
  return SLCD_LIGHT_GROUP * draw_size (1, 40, typical / SLCD_LIGHT_GROUP);
}

static int16_t *
new_results (ptrdiff_t n)
{
  return new_output (n * sizeof (int16_t), sizeof (int16_t));
}

static void
draw_weights (int16_t *weights, int n)
{
  for (int i = 0, left = UINT16_MAX; i < n; i++) {
    int most = (left / 2) >> draw (0, 4);

    weights[i] = (int16_t) draw (-most, most);
    left -= abs (weights[i]);
  }
}

static int16_t
draw_gain (void)
{
  return (int16_t) draw (
      -(5 << SLCD_GAIN_SHIFT) / 2, (5 << SLCD_GAIN_SHIFT) / 2);
}

void
try_linearise (const SlcdKernels *kernels)
{
  static const SlcdMixKind kinds[] = { SLCD_MIX_PLAIN, SLCD_MIX_ONE,
    SLCD_MIX_THREE, SLCD_MIX_YUV };
  int n = draw_length (640), stride = n + draw (0, 3);
  int widest = 2 * draw_size (1, 2, 1);
  SlcdMix mix = { .kind = kinds[3 - draw_size (0, 12, 0) % 4] };

  for (int c = 0; c < 3; c++) {
    SlcdSamples *samples = &mix.samples[c];

    samples->shift = draw (0, 2);
    samples->step = draw (1, widest << samples->shift);
    samples->first = new_input (
        ((n - 8) >> samples->shift) * samples->step + SLCD_SAMPLE_REACH, 1);
    mix.gains[c] = (int16_t) (draw_gain () / 2);
  }
  mix.bias = (int16_t) draw (0, 255 << SLCD_SUM_SHIFT);
  mix.red_gain = draw_gain ();
  mix.blue_gain = draw_gain ();
  int16_t *out = new_results (mix.kind == SLCD_MIX_YUV ? 2 * stride + n : n);

  CALL (kernels->linearise (out, stride, &mix, n));
}

void
try_weigh (const SlcdKernels *kernels)
{
  int n = draw_length (640), n_rows = 2 * draw_size (1, MAX_TAPS / 2, 3);
  const int16_t *light = new_light (n * n_rows), *rows[MAX_TAPS];
  int16_t weights[MAX_TAPS], *out = new_results (n);

  for (int k = 0; k < n_rows; k++)
    rows[k] = light + (ptrdiff_t) n * draw (0, n_rows - 1);
  draw_weights (weights, n_rows);
  CALL (kernels->weigh (out, rows, weights, n_rows, n));
}

void
try_transpose (const SlcdKernels *kernels)
{
  int width = SLCD_LIGHT_GROUP * draw_size (1, 8, 8);
  int height = SLCD_LIGHT_GROUP * draw_size (1, 8, 3);
  int in_stride = width + draw (0, 9), out_stride = height + draw (0, 9);
  const int16_t *in = new_light ((height - 1) * in_stride + width);
  int16_t *out = new_results ((width - 1) * out_stride + height);

  CALL (kernels->transpose (out, out_stride, in, in_stride, width, height));
}

void
try_gather_light (const SlcdKernels *kernels)
{
  int32_t firsts[MAX_RESULTS];
  int16_t weights[MAX_RESULTS * MAX_TAPS];
  SlcdLightTaps taps = { firsts, weights, 2 * draw_size (1, MAX_TAPS / 2, 2) };
  int n = draw_size (1, MAX_RESULTS, MAX_RESULTS), last = draw (0, 60);
  const int16_t *tile = new_light ((last + taps.n_taps) * SLCD_LIGHT_LANES);
  int16_t *out = new_results ((ptrdiff_t) n * SLCD_LIGHT_LANES);

  for (ptrdiff_t i = 0; i < n; i++) {
    firsts[i] = draw_size (0, last, (int) (i * last / n));
    draw_weights (weights + i * taps.n_taps, taps.n_taps);
  }
  CALL (kernels->gather_light (out, tile, &taps, n));
}

void
try_sharpen (const SlcdKernels *kernels)
{
  int n = draw_length (800), gain = draw (-INT16_MAX, INT16_MAX);
  const int16_t *in[SLCD_SHARPEN_TAPS];

  for (int k = 0; k < SLCD_SHARPEN_TAPS; k++) {
    int16_t *light = new_light (n);

    for (int i = 0; i < n; i++)
      light[i] = (int16_t) (abs (light[i]) % (SLCD_LIGHT_WHITE + 1));
    in[k] = light;
  }
  int16_t *out = new_results (n);

  CALL (kernels->sharpen (out, in, gain, n));
}
