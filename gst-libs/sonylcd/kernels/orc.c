/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The portable set. ORC does the arithmetic. It can't shuffle one vector with
 * another, so a tile is turned with the compiler's own vectors. */
#include "kernels.h"

#include "hints.h"
#include "kernelsorc.h"

#include <string.h>

#define RUN 2048 /* sums that wait in the cache between two programs */

typedef uint8_t Half __attribute__ ((vector_size (8)));
typedef uint16_t Words __attribute__ ((vector_size (16)));

/* The sums of the low and the high bytes of a row's words. */
typedef struct
{
  int16_t *low, *high;
} Sums;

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
sum_rows (Sums sums, const uint8_t *first, ptrdiff_t stride, int n_rows,
    const void *weights, size_t size, int base, int n_words)
{
#define R(k) (first + (k) *stride)
#define W(k) weight_at (weights, size, k)
  int k = n_rows < 3 ? n_rows : 3 + (n_rows - 3) % 4;

  if (k < 3)
    slcd_orc_sum3 (sums.low, sums.high, R (0), R (k - 1), R (0), W (0),
        k > 1 ? W (1) : 0, 0, base, n_words);
  else if (k == 3)
    slcd_orc_sum3 (sums.low, sums.high, R (0), R (1), R (2), W (0), W (1),
        W (2), base, n_words);
  else if (k == 4)
    slcd_orc_sum4 (sums.low, sums.high, R (0), R (1), R (2), R (3), W (0),
        W (1), W (2), W (3), base, n_words);
  else if (k == 5)
    slcd_orc_sum5 (sums.low, sums.high, R (0), R (1), R (2), R (3), R (4),
        W (0), W (1), W (2), W (3), W (4), base, n_words);
  else
    slcd_orc_sum6 (sums.low, sums.high, R (0), R (1), R (2), R (3), R (4),
        R (5), W (0), W (1), W (2), W (3), W (4), W (5), base, n_words);
  for (; k < n_rows; k += 4)
    slcd_orc_add4 (sums.low, sums.high, R (k), R (k + 1), R (k + 2), R (k + 3),
        W (k), W (k + 1), W (k + 2), W (k + 3), n_words);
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
blend_words (uint8_t *out, const SlcdBlend *blend, int n)
{
  _Alignas(16) int16_t low[RUN / 2], high[RUN / 2];
  int total = 1 << blend->shift, base = total / 2 - 128 * total;
  int n_early = blend->n_rows - 4;

  if (n_early <= 0) {
    Four four = blend_rows (blend, 0, blend->n_rows, 0);

    slcd_orc_blend4 (out, FOUR (four), base, blend->shift, n / 2);
    return;
  }
  for (int start = 0; start < n; start += RUN) {
    int n_words = MIN (n - start, RUN) / 2;
    Four four = blend_rows (blend, n_early, blend->n_rows, start);

    sum_rows ((Sums){ low, high }, blend->first + start, blend->stride, n_early,
        blend->weights, sizeof *blend->weights, base, n_words);
    slcd_orc_finish4 (
        out + start, low, high, FOUR (four), blend->shift, n_words);
  }
}

/* The programs need whole words at even addresses, low byte first. */
static void
blend_coarse (uint8_t *out, const SlcdBlend *blend, int n)
{
  uintptr_t places = (uintptr_t) out | (uintptr_t) blend->first | blend->stride;
  int whole = places % 2 == 0 && G_BYTE_ORDER == G_LITTLE_ENDIAN ? n & ~1 : 0;

  prefetch (blend, n);
  blend_words (out, blend, whole);
  if (whole < n) {
    SlcdBlend rest = *blend;

    rest.first += whole;
    slcd_blend_c (out + whole, &rest, n - whole);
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

/* Interleaves the rows of the upper half with those of the lower. Three times
 * over, that turns eight rows of eight words. */
INLINE void
riffle (Words out[8], const Words in[8])
{
  UNROLL
  for (ptrdiff_t i = 0; i < 4; i++) {
    out[2 * i] =
        __builtin_shufflevector (in[i], in[i + 4], 0, 8, 1, 9, 2, 10, 3, 11);
    out[2 * i + 1] =
        __builtin_shufflevector (in[i], in[i + 4], 4, 12, 5, 13, 6, 14, 7, 15);
  }
}

/* Eight bytes from each, in turn. */
INLINE Words
interleave (const uint8_t *first, const uint8_t *second)
{
  Half a, b;

  memcpy (&a, first, sizeof a);
  memcpy (&b, second, sizeof b);
  return (Words) __builtin_shufflevector (
      a, b, 0, 8, 1, 9, 2, 10, 3, 11, 4, 12, 5, 13, 6, 14, 7, 15);
}

/* 16 rows of up to eight columns. */
INLINE void
turn_eight (uint8_t *out, ptrdiff_t out_stride, const uint8_t *in,
    ptrdiff_t in_stride, int width)
{
  Words a[8], b[8];

  UNROLL
  for (int i = 0; i < 8; i++, in += 2 * in_stride)
    a[i] = interleave (in, in + in_stride);
  riffle (b, a);
  riffle (a, b);
  riffle (b, a);
  UNROLL
  for (int i = 0; i < 8; i++, out += out_stride) {
    if (i < width)
      memcpy (out, &b[i], sizeof *b);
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
    const uint8_t *from = in + y * in_stride;
    int x = 0;

    for (; x + 8 <= width; x += 8)
      turn_eight (out + x * out_stride + y, out_stride, from + x, in_stride, 8);
    if (x < width)
      turn_eight (
          out + x * out_stride + y, out_stride, from + x, in_stride, width - x);
  }
}

/* Each dot's sums are those of its even lanes, and then those of its odd ones.
 */
INLINE void
sum_dots (int16_t *sums, const uint8_t *tile, ptrdiff_t lanes, SlcdTerm term,
    int n_taps, int n)
{
  ptrdiff_t to_low = G_BYTE_ORDER == G_LITTLE_ENDIAN ? 0 : lanes / 2;

  for (int i = 0; i < n; i++, sums += lanes, term.weights += term.pitch)
    sum_rows ((Sums){ sums + to_low, sums + lanes / 2 - to_low },
        tile + term.firsts[i] * lanes, term.step * lanes, n_taps, term.weights,
        sizeof *term.weights, -128 * term.total, (int) lanes / 2);
}

/* With a constant number of taps, the programs are chosen once for all dots. */
static void
sum_term (int16_t *sums, const uint8_t *tile, int lanes, SlcdTerm term,
    ptrdiff_t first_dot, int n)
{
  term.firsts += first_dot;
  term.weights += first_dot * term.pitch;
  if (term.n_taps == 4)
    sum_dots (sums, tile, lanes, term, 4, n);
  else if (term.n_taps == 8)
    sum_dots (sums, tile, lanes, term, 8, n);
  else
    sum_dots (sums, tile, lanes, term, term.n_taps, n);
}

static void
mix (uint8_t *dots, int16_t sums[][RUN], const SlcdGather *gather, int n)
{
  const SlcdTerm *terms = gather->terms;
  int high = gather->bias >> 16, low = (gather->bias & 0xffff) - 0x8000;

  if (gather->n_terms == 1)
    slcd_orc_mix1 (dots, sums[0], terms[0].gain, high, low, n);
  else if (gather->n_terms == 2)
    slcd_orc_mix2 (
        dots, sums[0], sums[1], terms[0].gain, terms[1].gain, high, low, n);
  else
    slcd_orc_mix3 (dots, sums[0], sums[1], sums[2], terms[0].gain,
        terms[1].gain, terms[2].gain, high, low, n);
}

/* Each dot has its own weights, and so its own calls. But they share the gains,
 * so many are mixed at once. */
static void
gather_dots (uint8_t *out, ptrdiff_t out_stride, const uint8_t *tile, int lanes,
    const SlcdGather *gather, int first_dot, int n)
{
  _Alignas(16) int16_t sums[SLCD_MAX_TERMS][RUN];
  _Alignas(16) uint8_t dots[RUN];
  int most = RUN / lanes;

  for (int start = 0; start < n; start += most) {
    int count = MIN (n - start, most);
    const uint8_t *even = dots;

    for (int t = 0; t < gather->n_terms; t++)
      sum_term (
          sums[t], tile, lanes, gather->terms[t], first_dot + start, count);
    mix (dots, sums, gather, count * lanes);
    for (int i = 0; i < count; i++, even += lanes, out += out_stride) {
      for (ptrdiff_t k = 0; k < lanes / 2; k += sizeof (Half)) {
        Words in_order = interleave (even + k, even + lanes / 2 + k);

        memcpy (out + 2 * k, &in_order, sizeof in_order);
      }
    }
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
