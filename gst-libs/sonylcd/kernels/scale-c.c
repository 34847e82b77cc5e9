/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "kernels.h"

#include <stdlib.h>

#define GROUP SLCD_LIGHT_GROUP
#define LANES SLCD_LIGHT_LANES

static inline int32_t
least (int32_t a, int32_t b)
{
  return a < b ? a : b;
}

static inline int32_t
hold (int32_t value, int32_t lowest, int32_t highest)
{
  return least (value > lowest ? value : lowest, highest);
}

static inline int16_t
narrow (int32_t sum)
{
  return (int16_t) hold (
      (sum + (1 << (SLCD_LIGHT_SHIFT - 1))) >> SLCD_LIGHT_SHIFT, INT16_MIN,
      INT16_MAX);
}

static void
weigh (int16_t *out, const int16_t *const *rows, const int16_t *weights,
    int n_rows, int n)
{
  for (int start = 0; start < n; start += GROUP) {
    int32_t sums[GROUP] = { 0 };

    for (int k = 0; k < n_rows; k++) {
      for (int i = 0; i < GROUP; i++)
        sums[i] += weights[k] * rows[k][start + i];
    }
    for (int i = 0; i < GROUP; i++)
      out[start + i] = narrow (sums[i]);
  }
}

static void
transpose (int16_t *restrict out, ptrdiff_t out_stride, const int16_t *in,
    ptrdiff_t in_stride, int width, int height)
{
  for (ptrdiff_t x = 0; x < width; x++) {
    for (ptrdiff_t y = 0; y < height; y++)
      out[x * out_stride + y] = in[y * in_stride + x];
  }
}

static void
gather_light (
    int16_t *out, const int16_t *tile, const SlcdLightTaps *taps, int n)
{
  for (ptrdiff_t i = 0; i < n; i++, out += LANES) {
    const int16_t *weights = taps->weights + i * taps->n_taps;
    int32_t sums[LANES] = { 0 };

    for (ptrdiff_t k = 0; k < taps->n_taps; k++) {
      for (int lane = 0; lane < LANES; lane++)
        sums[lane] += weights[k] * tile[(taps->firsts[i] + k) * LANES + lane];
    }
    for (int lane = 0; lane < LANES; lane++)
      out[lane] = narrow (sums[lane]);
  }
}

static inline int32_t
spare (int32_t other, int32_t giver, int32_t taker)
{
  return least (least (giver, SLCD_LIGHT_WHITE - taker) >> 1,
      (giver >> SLCD_LEVEL_SHIFT) + abs (giver - other));
}

/* To `here` from `there`, the middle two of four in a row. */
static inline int32_t
flux (int16_t before, int16_t here, int16_t there, int16_t beyond, int16_t gain)
{
  return hold (SLCD_TIMES ((int16_t) (here - there), gain),
      -spare (before, here, there), spare (beyond, there, here));
}

static void
sharpen (int16_t *restrict out, const int16_t *const in[SLCD_SHARPEN_TAPS],
    int gain, int n)
{
  const int16_t *a = in[0], *b = in[1], *c = in[2], *d = in[3], *e = in[4];

  for (int i = 0; i < n; i++)
    out[i] = (int16_t) (c[i] + flux (b[i], c[i], d[i], e[i], (int16_t) gain) -
        flux (a[i], b[i], c[i], d[i], (int16_t) gain));
}

void
slcd_kernels_fill_scale_c (SlcdKernels *kernels)
{
  kernels->weigh = weigh;
  kernels->transpose = transpose;
  kernels->gather_light = gather_light;
  kernels->sharpen = sharpen;
}
