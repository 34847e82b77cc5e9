/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The portable set. ORC does the arithmetic. It has no shuffles to turn a tile
 * with, so that part is C in a form that compilers vectorise. */
#include "kernels.h"

#include "hints.h"
#include "kernelsorc.h"

#include <string.h>

#define RUN 2048 /* sums that wait in the cache between two programs */

/* Four rows and their weights. Those past the last row have the weight 0. */
typedef struct
{
  const uint8_t *r[4];
  int w[4];
} Four;

#define FOUR(four) \
  (four).r[0], (four).r[1], (four).r[2], (four).r[3], (four).w[0], \
      (four).w[1], (four).w[2], (four).w[3]

static inline Four
blend_rows (const SlcdBlend *blend, int from, int to, int start)
{
  Four four;

#pragma GCC unroll 4
  for (int j = 0; j < 4; j++) {
    four.r[j] = blend->first + MIN (from + j, to - 1) * blend->stride + start;
    four.w[j] = from + j < to ? blend->weights[from + j] : 0;
  }
  return four;
}

/* Coarse weights are words in a blend and bytes in a term. */
static inline int
weight_at (const void *weights, size_t size, int k)
{
  return size == 1 ? ((const int8_t *) weights)[k]
                   : ((const int16_t *) weights)[k];
}

/* The first program takes as many rows as leave a multiple of four. */
INLINE void
sum_rows (int16_t *sums, const uint8_t *first, ptrdiff_t stride, int n_rows,
    const void *weights, size_t size, int base, int n)
{
#define R(k) (first + (k) *stride)
#define W(k) weight_at (weights, size, k)
  int k = n_rows < 3 ? n_rows : 3 + (n_rows - 3) % 4;

  if (k < 3)
    slcd_orc_sum3 (
        sums, R (0), R (k - 1), R (0), W (0), k > 1 ? W (1) : 0, 0, base, n);
  else if (k == 3)
    slcd_orc_sum3 (sums, R (0), R (1), R (2), W (0), W (1), W (2), base, n);
  else if (k == 4)
    slcd_orc_sum4 (
        sums, R (0), R (1), R (2), R (3), W (0), W (1), W (2), W (3), base, n);
  else if (k == 5)
    slcd_orc_sum5 (sums, R (0), R (1), R (2), R (3), R (4), W (0), W (1), W (2),
        W (3), W (4), base, n);
  else
    slcd_orc_sum6 (sums, R (0), R (1), R (2), R (3), R (4), R (5), W (0), W (1),
        W (2), W (3), W (4), W (5), base, n);
  for (; k < n_rows; k += 4)
    slcd_orc_add4 (sums, R (k), R (k + 1), R (k + 2), R (k + 3), W (k),
        W (k + 1), W (k + 2), W (k + 3), n);
#undef R
#undef W
}

/* ORC can't prefetch as it goes, so this asks all at once. That pays for short
 * rows, and stalls on long ones, which the processor fetches well alone. */
INLINE void
prefetch (const SlcdBlend *blend, int n)
{
  for (int k = 0; k < blend->n_ahead && n <= RUN; k++) {
    const uint8_t *row = blend->ahead + k * blend->ahead_stride;

    for (ptrdiff_t i = 0; i < n; i += SLCD_CACHE_LINE)
      __builtin_prefetch (row + i * blend->ahead_pace, 0, 2);
  }
}

static void
blend_coarse (uint8_t *out, const SlcdBlend *blend, int n)
{
  _Alignas(16) int16_t sums[RUN];
  int total = 1 << blend->shift, base = total / 2 - 128 * total;
  int n_early = blend->n_rows - 4;

  prefetch (blend, n);
  if (n_early <= 0) {
    Four four = blend_rows (blend, 0, blend->n_rows, 0);

    slcd_orc_blend4 (out, FOUR (four), base, blend->shift, n);
    return;
  }
  for (int start = 0; start < n; start += RUN) {
    int count = MIN (n - start, RUN);
    Four four = blend_rows (blend, n_early, blend->n_rows, start);

    sum_rows (sums, blend->first + start, blend->stride, n_early,
        blend->weights, sizeof *blend->weights, base, count);
    slcd_orc_finish4 (out + start, sums, FOUR (four), blend->shift, count);
  }
}

static void
blend_two (uint8_t *const outs[2], const SlcdBlend blends[2], int skip, int n)
{
  (void) skip;
  blend_coarse (outs[0], &blends[0], n);
  blend_coarse (outs[1], &blends[1], n);
}

static void
blend_fine (uint8_t *out, const SlcdBlend *blend, int n)
{
  _Alignas(16) int32_t sums[RUN];

  for (int start = 0; start < n; start += RUN) {
    int count = MIN (n - start, RUN);

    memset (sums, 0, count * sizeof *sums);
    for (int k = 0; k < blend->n_rows; k += 2) {
      Four four = blend_rows (blend, k, blend->n_rows, start);

      slcd_orc_add2_fine (
          sums, four.r[0], four.r[1], four.w[0], four.w[1], count);
    }
    slcd_orc_finish_fine (out + start, sums, count);
  }
}

/* Interleaves the upper half of a square with the lower. Four times over, that
 * turns it. */
static inline void
riffle (uint8_t *restrict out, const uint8_t *restrict in)
{
#pragma GCC unroll 8
  for (int row = 0; row < 128; row += 16) {
    for (int i = row; i < row + 16; i++) {
      out[2 * i] = in[i];
      out[2 * i + 1] = in[i + 128];
    }
  }
}

static void
turn (uint8_t *out, ptrdiff_t out_stride, const uint8_t *in,
    ptrdiff_t in_stride, int width, int height)
{
  if (height < 16) {
    slcd_turn_c (out, out_stride, in, in_stride, width, height);
    return;
  }
  for (ptrdiff_t next = 0; next < height; next += 16) {
    ptrdiff_t y = MIN (next, height - 16);

    for (ptrdiff_t x = 0; x < width; x += 16) {
      _Alignas(16) uint8_t a[256], b[256];

#pragma GCC unroll 16
      for (ptrdiff_t i = 0; i < 16; i++)
        memcpy (a + 16 * i, in + (y + i) * in_stride + x, 16);
      riffle (b, a);
      riffle (a, b);
      riffle (b, a);
      riffle (a, b);
      for (ptrdiff_t i = 0; i < MIN (width - x, 16); i++)
        memcpy (out + (x + i) * out_stride + y, a + 16 * i, 16);
    }
  }
}

static inline void
sum_term (int16_t *sums, const uint8_t *tile, int lanes, const SlcdTerm *term,
    ptrdiff_t dot)
{
  sum_rows (sums, tile + (ptrdiff_t) term->firsts[dot] * lanes,
      (ptrdiff_t) term->step * lanes, term->n_taps,
      term->weights + dot * term->pitch, sizeof *term->weights,
      -128 * term->total, lanes);
}

static void
gather_dots (uint8_t *out, ptrdiff_t out_stride, const uint8_t *tile, int lanes,
    const SlcdGather *gather, int first_dot, int n)
{
  _Alignas(16) int16_t sums[SLCD_MAX_TERMS][SLCD_MAX_LANES];
  const SlcdTerm *terms = gather->terms;

  for (int i = 0; i < n; i++, out += out_stride) {
    for (int t = 0; t < gather->n_terms; t++)
      sum_term (sums[t], tile, lanes, &terms[t], first_dot + i);
    if (gather->n_terms == 1)
      slcd_orc_mix1 (out, sums[0], terms[0].gain, gather->bias, lanes);
    else if (gather->n_terms == 2)
      slcd_orc_mix2 (out, sums[0], sums[1], terms[0].gain, terms[1].gain,
          gather->bias, lanes);
    else
      slcd_orc_mix3 (out, sums[0], sums[1], sums[2], terms[0].gain,
          terms[1].gain, terms[2].gain, gather->bias, lanes);
  }
}

void
slcd_kernels_fill_orc (SlcdKernels *kernels)
{
  kernels->name = "orc";
  /* Each call has a fixed cost, which many lanes share. */
  kernels->lanes = SLCD_MAX_LANES;
  kernels->blend = blend_coarse;
  kernels->blend_fine = blend_fine;
  kernels->blend_two = blend_two;
  kernels->turn = turn;
  kernels->gather = gather_dots;
  kernels->quantise_words = slcd_orc_quantise_words;
  kernels->quantise_bytes = slcd_orc_quantise_bytes;
}
