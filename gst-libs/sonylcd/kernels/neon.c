/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* For 64-bit and 32-bit ARM alike, so it keeps to the instructions of both, and
 * to 16 vector registers. */
#include "hints.h"
#include "kernels.h"

#include <arm_neon.h>

INLINE void
prefetch (const SlcdBlend *blend, ptrdiff_t i)
{
  for (int k = 0; k < blend->n_ahead; k++)
    __builtin_prefetch (
        blend->ahead + k * blend->ahead_stride + i * blend->ahead_pace);
}

/* NEON can't multiply an unsigned byte by a signed one, so the rows of negative
 * weight are sorted to the end, and subtracted. */
typedef struct
{
  const uint8_t *rows[SLCD_MAX_COARSE_TAPS];
  uint8_t magnitudes[SLCD_MAX_COARSE_TAPS];
  int n_added;
} Sorted;

static void
sort_rows (Sorted *sorted, const SlcdBlend *blend)
{
  int end = blend->n_rows;

  sorted->n_added = 0;
  for (int k = 0; k < blend->n_rows; k++) {
    int weight = blend->weights[k];
    int to = weight < 0 ? --end : sorted->n_added++;

    sorted->rows[to] = blend->first + k * blend->stride;
    sorted->magnitudes[to] = (uint8_t) (weight < 0 ? -weight : weight);
  }
}

/* Sums may wrap on the way, but not at the end. */
INLINE void
add_row (uint16x8_t sums[8], const uint8_t *row, const uint8_t *magnitude,
    int subtract)
{
  uint8x8_t weight = vld1_dup_u8 (magnitude);

  UNROLL
  for (int j = 0; j < 8; j += 2) {
    uint8x16_t bytes = vld1q_u8 (row + 8 * j);

    sums[j] = subtract ? vmlsl_u8 (sums[j], vget_low_u8 (bytes), weight)
                       : vmlal_u8 (sums[j], vget_low_u8 (bytes), weight);
    sums[j + 1] = subtract
        ? vmlsl_u8 (sums[j + 1], vget_high_u8 (bytes), weight)
        : vmlal_u8 (sums[j + 1], vget_high_u8 (bytes), weight);
  }
}

INLINE uint8x8_t
sums_to_bytes (uint16x8_t sums, int16x8_t shift)
{
  return vreinterpret_u8_s8 (
      vqmovn_s16 (vrshlq_s16 (vreinterpretq_s16_u16 (sums), shift)));
}

static void
blend_coarse (uint8_t *out, const SlcdBlend *blend, int n)
{
  uint16x8_t start = vdupq_n_u16 ((uint16_t) (-128 * (1 << blend->shift)));
  int16x8_t shift = vdupq_n_s16 ((int16_t) -blend->shift);
  int n_rows = blend->n_rows;
  Sorted sorted;

  if (n < 64) {
    slcd_blend_c (out, blend, n);
    return;
  }
  sort_rows (&sorted, blend);
  for (ptrdiff_t next = 0; next < n; next += 64) {
    ptrdiff_t i = next < n - 64 ? next : n - 64;
    uint16x8_t sums[8] = { start, start, start, start, start, start, start,
      start };

    prefetch (blend, i);
    for (int k = 0; k < sorted.n_added; k++)
      add_row (sums, sorted.rows[k] + i, &sorted.magnitudes[k], 0);
    for (int k = sorted.n_added; k < n_rows; k++)
      add_row (sums, sorted.rows[k] + i, &sorted.magnitudes[k], 1);
    UNROLL
    for (int j = 0; j < 8; j += 2)
      vst1q_u8 (out + i + 8 * j,
          veorq_u8 (vdupq_n_u8 (128),
              vcombine_u8 (sums_to_bytes (sums[j], shift),
                  sums_to_bytes (sums[j + 1], shift))));
  }
}

static void
blend_two (uint8_t *const outs[2], const SlcdBlend blends[2], int skip, int n)
{
  (void) skip;
  blend_coarse (outs[0], &blends[0], n);
  blend_coarse (outs[1], &blends[1], n);
}

INLINE void
add_wide (int32x4_t wide[2], int16x8_t values, int16_t gain)
{
  wide[0] = vmlal_n_s16 (wide[0], vget_low_s16 (values), gain);
  wide[1] = vmlal_n_s16 (wide[1], vget_high_s16 (values), gain);
}

static void
blend_fine (uint8_t *out, const SlcdBlend *blend, int n)
{
  if (n < 32) {
    slcd_blend_c (out, blend, n);
    return;
  }
  for (ptrdiff_t next = 0; next < n; next += 32) {
    ptrdiff_t i = next < n - 32 ? next : n - 32;
    int32x4_t wide[8];

    UNROLL
    for (int j = 0; j < 8; j++)
      wide[j] = vdupq_n_s32 (0);
    prefetch (blend, i);
    for (int k = 0; k < blend->n_rows; k++) {
      const uint8_t *row = blend->first + k * blend->stride + i;

      UNROLL
      for (int j = 0; j < 8; j += 2)
        add_wide (wide + j,
            vreinterpretq_s16_u16 (vmovl_u8 (vld1_u8 (row + 4 * j))),
            blend->weights[k]);
    }
    UNROLL
    for (int j = 0; j < 8; j += 2)
      vst1_u8 (out + i + 4 * j,
          vqmovn_u16 (vcombine_u16 (vqrshrun_n_s32 (wide[j], SLCD_FINE_SHIFT),
              vqrshrun_n_s32 (wide[j + 1], SLCD_FINE_SHIFT))));
  }
}

INLINE void
swap_bytes (uint8x16_t *a, uint8x16_t *b)
{
  uint8x16x2_t both = vtrnq_u8 (*a, *b);

  *a = both.val[0];
  *b = both.val[1];
}

INLINE void
swap_twos (uint8x16_t *a, uint8x16_t *b)
{
  uint16x8x2_t both =
      vtrnq_u16 (vreinterpretq_u16_u8 (*a), vreinterpretq_u16_u8 (*b));

  *a = vreinterpretq_u8_u16 (both.val[0]);
  *b = vreinterpretq_u8_u16 (both.val[1]);
}

INLINE void
swap_fours (uint8x16_t *a, uint8x16_t *b)
{
  uint32x4x2_t both =
      vtrnq_u32 (vreinterpretq_u32_u8 (*a), vreinterpretq_u32_u8 (*b));

  *a = vreinterpretq_u8_u32 (both.val[0]);
  *b = vreinterpretq_u8_u32 (both.val[1]);
}

/* 16 rows of eight columns: a square in each half of eight vectors. */
INLINE void
turn_eight (uint8_t *out, ptrdiff_t out_stride, const uint8_t *in,
    ptrdiff_t in_stride, int width)
{
  uint8x16_t v[8];

  UNROLL
  for (ptrdiff_t i = 0; i < 8; i++)
    v[i] = vcombine_u8 (
        vld1_u8 (in + i * in_stride), vld1_u8 (in + (i + 8) * in_stride));
  UNROLL
  for (int i = 0; i < 8; i += 2)
    swap_bytes (&v[i], &v[i + 1]);
  UNROLL
  for (int i = 0; i < 4; i++)
    swap_twos (&v[i + (i & 2)], &v[i + (i & 2) + 2]);
  UNROLL
  for (int i = 0; i < 4; i++)
    swap_fours (&v[i], &v[i + 4]);
  UNROLL
  for (ptrdiff_t i = 0; i < 8; i++) {
    if (i < width)
      vst1q_u8 (out + i * out_stride, v[i]);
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
    ptrdiff_t y = next < height - 16 ? next : height - 16;
    const uint8_t *from = in + y * in_stride;
    int x = 0;

    for (; x + 8 <= width; x += 8)
      turn_eight (out + x * out_stride + y, out_stride, from + x, in_stride, 8);
    if (x < width)
      turn_eight (
          out + x * out_stride + y, out_stride, from + x, in_stride, width - x);
  }
}

INLINE void
add_term (int32x4_t wide[8], const uint8_t *tile, ptrdiff_t lanes,
    const SlcdTerm *term, ptrdiff_t dot)
{
  const uint8_t *rows = tile + term->firsts[dot] * lanes;
  const int8_t *weights = term->weights + dot * term->pitch;
  ptrdiff_t step = term->step * lanes;
  int16x8_t zero = vdupq_n_s16 (0), sums[4] = { zero, zero, zero, zero };

  for (int k = 0; k < term->n_taps; k++) {
    int8x8_t weight = vld1_dup_s8 (weights + k);

    UNROLL
    for (int j = 0; j < 4; j += 2) {
      int8x16_t centred = vreinterpretq_s8_u8 (
          veorq_u8 (vld1q_u8 (rows + k * step + 8 * j), vdupq_n_u8 (128)));

      sums[j] = vmlal_s8 (sums[j], vget_low_s8 (centred), weight);
      sums[j + 1] = vmlal_s8 (sums[j + 1], vget_high_s8 (centred), weight);
    }
  }
  UNROLL
  for (int j = 0; j < 4; j++)
    add_wide (wide + 2 * j, sums[j], (int16_t) term->gain);
}

INLINE uint8x8_t
wide_to_bytes (const int32x4_t wide[2])
{
  return vqshrun_n_s16 (
      vcombine_s16 (vshrn_n_s32 (wide[0], 16), vshrn_n_s32 (wide[1], 16)),
      SLCD_GATHER_SHIFT - 16);
}

static void
gather_dots (uint8_t *out, ptrdiff_t out_stride, const uint8_t *tile, int lanes,
    const SlcdGather *gather, int first_dot, int n)
{
  for (int i = 0; i < n; i++, out += out_stride) {
    for (int next = 0; next < lanes; next += 32) {
      int lane = next < lanes - 32 ? next : lanes - 32;
      int32x4_t wide[8];

      UNROLL
      for (int j = 0; j < 8; j++)
        wide[j] = vdupq_n_s32 (gather->bias);
      for (int t = 0; t < gather->n_terms; t++)
        add_term (wide, tile + lane, lanes, &gather->terms[t], first_dot + i);
      UNROLL
      for (int j = 0; j < 8; j += 4)
        vst1q_u8 (out + lane + 4 * j,
            vcombine_u8 (
                wide_to_bytes (wide + j), wide_to_bytes (wide + j + 2)));
    }
  }
}

void
slcd_kernels_fill_neon (SlcdKernels *kernels)
{
  kernels->name = "neon";
  kernels->lanes = 32;
  kernels->blend = blend_coarse;
  kernels->blend_fine = blend_fine;
  kernels->blend_two = blend_two;
  kernels->turn = turn;
  kernels->gather = gather_dots;
  slcd_kernels_fill_encode_neon (kernels);
  slcd_kernels_fill_gamut_neon (kernels);
  slcd_kernels_fill_guard_neon (kernels);
  slcd_kernels_fill_light_neon (kernels);
  slcd_kernels_fill_tone_neon (kernels);
  slcd_kernels_fill_warp_neon (kernels);
  slcd_kernels_fill_refine_neon (kernels);
}
