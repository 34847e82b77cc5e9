/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* For 64-bit and 32-bit ARM alike. */
#include "hints.h"
#include "kernels.h"

#include <arm_neon.h>

#define LANES SLCD_LIGHT_LANES

#define BLOCK (LANES / 8) /* the most vectors at a time */

INLINE void
add_row (int32x4_t *low, int32x4_t *high, const int16_t *row,
    const int16_t *weights, int n_vectors, bool is_first)
{
  int16x8_t weight = vld1q_dup_s16 (weights);

  OPAQUE (row);
  UNROLL
  for (ptrdiff_t j = 0; j < n_vectors; j++) {
    int16x8_t light = vld1q_s16 (row + 8 * j);

    low[j] = is_first
        ? vmull_s16 (vget_low_s16 (light), vget_low_s16 (weight))
        : vmlal_s16 (low[j], vget_low_s16 (light), vget_low_s16 (weight));
    high[j] = is_first
        ? vmull_s16 (vget_high_s16 (light), vget_high_s16 (weight))
        : vmlal_s16 (high[j], vget_high_s16 (light), vget_high_s16 (weight));
  }
}

INLINE void
store_sums (
    int16_t *out, const int32x4_t *low, const int32x4_t *high, int n_vectors)
{
  UNROLL
  for (ptrdiff_t j = 0; j < n_vectors; j++)
    vst1q_s16 (out + 8 * j,
        vcombine_s16 (vqrshrn_n_s32 (low[j], SLCD_LIGHT_SHIFT),
            vqrshrn_n_s32 (high[j], SLCD_LIGHT_SHIFT)));
}

/* So many vectors from i on. */
INLINE void
weigh_block (int16_t *out, const int16_t *const *rows, const int16_t *weights,
    int n_rows, ptrdiff_t i, int n_vectors)
{
  int32x4_t low[BLOCK], high[BLOCK];

  add_row (low, high, rows[0] + i, weights, n_vectors, true);
  add_row (low, high, rows[1] + i, weights + 1, n_vectors, false);
  for (ptrdiff_t k = 2; k < n_rows; k += 2) {
    add_row (low, high, rows[k] + i, weights + k, n_vectors, false);
    add_row (low, high, rows[k + 1] + i, weights + k + 1, n_vectors, false);
  }
  store_sums (out + i, low, high, n_vectors);
}

static void
weigh (int16_t *out, const int16_t *const *rows, const int16_t *weights,
    int n_rows, int n)
{
  ptrdiff_t i = 0;

  for (; i + LANES <= n; i += LANES)
    weigh_block (out, rows, weights, n_rows, i, BLOCK);
  for (; i < n; i += 16)
    weigh_block (out, rows, weights, n_rows, i, 2);
}

/* Three perfect shuffles turn a square of 8. */
INLINE void
transpose_block (
    int16_t *out, ptrdiff_t out_stride, const int16_t *in, ptrdiff_t in_stride)
{
  int16x8_t v[8];

  UNROLL
  for (ptrdiff_t i = 0; i < 8; i++)
    v[i] = vld1q_s16 (in + i * in_stride);
  UNROLL
  for (int round = 0; round < 3; round++) {
    int16x8x2_t pairs[4];

    UNROLL
    for (int i = 0; i < 4; i++)
      pairs[i] = vzipq_s16 (v[i], v[i + 4]);
    UNROLL
    for (int i = 0; i < 8; i++)
      v[i] = pairs[i / 2].val[i % 2];
  }
  UNROLL
  for (ptrdiff_t i = 0; i < 8; i++)
    vst1q_s16 (out + i * out_stride, v[i]);
}

static void
transpose (int16_t *out, ptrdiff_t out_stride, const int16_t *in,
    ptrdiff_t in_stride, int width, int height)
{
  for (ptrdiff_t y = 0; y < height; y += 8) {
    for (ptrdiff_t x = 0; x < width; x += 8)
      transpose_block (out + x * out_stride + y, out_stride,
          in + y * in_stride + x, in_stride);
  }
}

static void
gather_light (
    int16_t *out, const int16_t *tile, const SlcdLightTaps *given, int n)
{
  const SlcdLightTaps taps = *given;

  for (ptrdiff_t i = 0; i < n; i++, out += LANES) {
    const int16_t *row = tile + (ptrdiff_t) taps.firsts[i] * LANES;
    const int16_t *weights = taps.weights + i * taps.n_taps;
    int32x4_t low[BLOCK], high[BLOCK];

    add_row (low, high, row, weights, BLOCK, true);
    add_row (low, high, row + LANES, weights + 1, BLOCK, false);
    for (ptrdiff_t k = 2; k < taps.n_taps; k += 2) {
      add_row (low, high, row + k * LANES, weights + k, BLOCK, false);
      add_row (low, high, row + (k + 1) * LANES, weights + k + 1, BLOCK, false);
    }
    store_sums (out, low, high, BLOCK);
  }
}

INLINE int16x8_t
spare (int16x8_t other, int16x8_t giver, int16x8_t taker)
{
  int16x8_t lack = vsubq_s16 (vdupq_n_s16 (SLCD_LIGHT_WHITE), taker);

  return vminq_s16 (vshrq_n_s16 (vminq_s16 (giver, lack), 1),
      vsraq_n_s16 (vabdq_s16 (giver, other), giver, SLCD_LEVEL_SHIFT));
}

/* To v[1] from v[2]. */
INLINE int16x8_t
flux (const int16x8_t v[4], int16_t gain)
{
  int16x8_t wanted = vqrdmulhq_n_s16 (vsubq_s16 (v[1], v[2]), gain);

  return vminq_s16 (vmaxq_s16 (wanted, vnegq_s16 (spare (v[0], v[1], v[2]))),
      spare (v[3], v[2], v[1]));
}

static void
sharpen (
    int16_t *out, const int16_t *const in[SLCD_SHARPEN_TAPS], int gain, int n)
{
  const int16_t *a = in[0], *b = in[1], *c = in[2], *d = in[3], *e = in[4];

  for (ptrdiff_t i = 0; i < n; i += 8) {
    const int16x8_t v[] = { vld1q_s16 (a + i), vld1q_s16 (b + i),
      vld1q_s16 (c + i), vld1q_s16 (d + i), vld1q_s16 (e + i) };

    vst1q_s16 (out + i,
        vaddq_s16 (v[2],
            vsubq_s16 (
                flux (v + 1, (int16_t) gain), flux (v, (int16_t) gain))));
  }
}

void
slcd_kernels_fill_scale_neon (SlcdKernels *kernels)
{
  kernels->weigh = weigh;
  kernels->transpose = transpose;
  kernels->gather_light = gather_light;
  kernels->sharpen = sharpen;
}
