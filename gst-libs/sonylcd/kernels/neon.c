/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* For 64-bit and 32-bit ARM alike. Each loop takes as many vectors at once as
 * there are registers for, so that they share the cost of a tap. */
#include "neon.h"

#ifdef __aarch64__
#define BLEND_VECTORS 10 /* the usual widths are multiples of 160 */
#define GATHER_VECTORS 4
#else
#define BLEND_VECTORS 4
#define GATHER_VECTORS 2
#endif

/* For so many bytes of the rows, from byte i on. */
INLINE void
prefetch (const SlcdBlend *blend, ptrdiff_t i, int n)
{
  const uint8_t *row = blend->ahead + i * blend->ahead_pace;

  for (int k = blend->n_ahead; k > 0; k--, row += blend->ahead_stride) {
    UNROLL
    for (ptrdiff_t j = 0; j < n; j += SLCD_CACHE_LINE)
      __builtin_prefetch (row + j * blend->ahead_pace);
  }
}

/* NEON can't multiply an unsigned byte by a signed one, so the rows of negative
 * weight are sorted to the end, and subtracted. */
typedef struct
{
  const uint8_t *rows[SLCD_MAX_COARSE_TAPS];
  uint8_t magnitudes[SLCD_MAX_COARSE_TAPS];
  ptrdiff_t n_added;
} Sorted;

INLINE void
sort_rows (Sorted *sorted, SlcdBlend blend)
{
  ptrdiff_t front = 0, back = blend.n_rows;

  do {
    int weight = *blend.weights++;
    ptrdiff_t to = weight < 0 ? --back : front++;

    sorted->rows[to] = blend.first;
    sorted->magnitudes[to] = (uint8_t) (weight < 0 ? -weight : weight);
    blend.first += blend.stride;
  } while (front != back);
  sorted->n_added = front;
}

typedef enum
{
  SET,
  ADD,
  SUBTRACT
} Step;

/* Sums may wrap on the way, but not at the end. */
INLINE void
take_bytes (uint16x8_t sums[2], uint8x16_t bytes, uint8x16_t weight, Step step)
{
  if (step == SET) {
    sums[0] = MUL_LOW (u8, bytes, weight);
    sums[1] = MUL_HIGH (u8, bytes, weight);
  } else if (step == ADD) {
    sums[0] = ACC_LOW (vmlal, u8, sums[0], bytes, weight);
    sums[1] = ACC_HIGH (vmlal, u8, sums[1], bytes, weight);
  } else {
    sums[0] = ACC_LOW (vmlsl, u8, sums[0], bytes, weight);
    sums[1] = ACC_HIGH (vmlsl, u8, sums[1], bytes, weight);
  }
}

INLINE void
take_row (uint16x8_t *sums, const uint8_t *row, const uint8_t *magnitude,
    Step step, int n_vectors)
{
  uint8x16_t weight = vld1q_dup_u8 (magnitude);

  UNROLL
  for (ptrdiff_t j = 0; j < n_vectors; j++)
    take_bytes (sums + 2 * j, vld1q_u8 (row + 16 * j), weight, step);
}

/* Byte i on, of the rows from `first` to before `end`. */
INLINE void
take_rows (uint16x8_t *sums, const Sorted *sorted, ptrdiff_t i, ptrdiff_t first,
    ptrdiff_t end, Step step, int n_vectors)
{
  const uint8_t *const *rows = sorted->rows + first;
  const uint8_t *magnitude = sorted->magnitudes + first;

  while (magnitude != sorted->magnitudes + end) {
    const uint8_t *row = *rows++ + i;

    OPAQUE (row);
    OPAQUE (rows);
    take_row (sums, row, magnitude++, step, n_vectors);
  }
}

/* With lobes, the sums are of bytes less 128, so that they fit with a sign. */
INLINE uint8x16_t
sums_to_bytes (const uint16x8_t sums[2], int shift, int has_lobes)
{
  int16x8_t low = vreinterpretq_s16_u16 (sums[0]);
  int16x8_t high = vreinterpretq_s16_u16 (sums[1]);

  if (!has_lobes)
    return shift == 7
        ? vcombine_u8 (vrshrn_n_u16 (sums[0], 7), vrshrn_n_u16 (sums[1], 7))
        : vcombine_u8 (vrshrn_n_u16 (sums[0], 6), vrshrn_n_u16 (sums[1], 6));
  return veorq_u8 (vdupq_n_u8 (128),
      vreinterpretq_u8_s8 (shift == 7
              ? vcombine_s8 (vqrshrn_n_s16 (low, 7), vqrshrn_n_s16 (high, 7))
              : vcombine_s8 (vqrshrn_n_s16 (low, 6), vqrshrn_n_s16 (high, 6))));
}

INLINE void
store_sums (uint8_t *out, const uint16x8_t *sums, int n_vectors, int shift,
    int has_lobes)
{
  OPAQUE (out);
  UNROLL
  for (ptrdiff_t j = 0; j < n_vectors; j++)
    vst1q_u8 (out + 16 * j, sums_to_bytes (sums + 2 * j, shift, has_lobes));
}

INLINE void
blend_vectors (uint8_t *out, SlcdBlend blend, const Sorted *sorted, int n,
    int n_vectors, int shift, int has_lobes)
{
  ptrdiff_t span = 16 * (ptrdiff_t) n_vectors, last = n - span;

  for (ptrdiff_t next = 0; next < n; next += span) {
    ptrdiff_t i = next < last ? next : last;
    uint16x8_t sums[2 * BLEND_VECTORS];

    UNROLL
    for (ptrdiff_t j = 0; j < n_vectors; j++)
      sums[2 * j] = sums[2 * j + 1] =
          vdupq_n_u16 ((uint16_t) (-128 * (1 << shift)));
    prefetch (&blend, i, 16 * n_vectors);
    take_rows (sums, sorted, i, 0, 1, has_lobes ? ADD : SET, n_vectors);
    take_rows (sums, sorted, i, 1, sorted->n_added, ADD, n_vectors);
    if (has_lobes)
      take_rows (
          sums, sorted, i, sorted->n_added, blend.n_rows, SUBTRACT, n_vectors);
    store_sums (out + i, sums, n_vectors, shift, has_lobes);
  }
}

INLINE void
blend_shifted (uint8_t *out, const SlcdBlend *blend, int n, int shift)
{
  Sorted sorted;

  sort_rows (&sorted, *blend);
  if (n < 16 * BLEND_VECTORS)
    blend_vectors (out, *blend, &sorted, n, 1, shift, 1);
  else if (sorted.n_added == blend->n_rows)
    blend_vectors (out, *blend, &sorted, n, BLEND_VECTORS, shift, 0);
  else
    blend_vectors (out, *blend, &sorted, n, BLEND_VECTORS, shift, 1);
}

static void
blend_coarse (uint8_t *out, const SlcdBlend *blend, int n)
{
  if (n < 16)
    slcd_blend_c (out, blend, n);
  else if (blend->shift == 7)
    blend_shifted (out, blend, n, 7);
  else
    blend_shifted (out, blend, n, 6);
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
    prefetch (blend, i, 32);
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

/* Turns the square in each half of eight vectors. */
INLINE void
turn_halves (uint8x16_t v[8])
{
  UNROLL
  for (int i = 0; i < 8; i += 2)
    swap_bytes (&v[i], &v[i + 1]);
  UNROLL
  for (int i = 0; i < 4; i++)
    swap_twos (&v[i + (i & 2)], &v[i + (i & 2) + 2]);
  UNROLL
  for (int i = 0; i < 4; i++)
    swap_fours (&v[i], &v[i + 4]);
}

/* 16 rows of up to eight columns. */
INLINE void
turn_eight (uint8_t *out, ptrdiff_t out_stride, const uint8_t *in,
    ptrdiff_t in_stride, int width)
{
  uint8x16_t v[8];

  UNROLL
  for (ptrdiff_t i = 0; i < 8; i++)
    v[i] = vcombine_u8 (
        vld1_u8 (in + i * in_stride), vld1_u8 (in + (i + 8) * in_stride));
  turn_halves (v);
  UNROLL
  for (ptrdiff_t i = 0; i < 8; i++) {
    if (i < width)
      vst1q_u8 (out + i * out_stride, v[i]);
  }
}

#ifdef __aarch64__
/* 16 rows of 16 columns, which takes fewer loads but more registers. */
INLINE void
turn_sixteen (
    uint8_t *out, ptrdiff_t out_stride, const uint8_t *in, ptrdiff_t in_stride)
{
  uint8x16_t top[8], bottom[8];
  const uint8_t *lower = in + 8 * in_stride;
  uint8_t *right = out + 8 * out_stride;

  UNROLL
  for (ptrdiff_t i = 0; i < 8; i++) {
    top[i] = vld1q_u8 (in + i * in_stride);
    bottom[i] = vld1q_u8 (lower + i * in_stride);
  }
  turn_halves (top);
  turn_halves (bottom);
  UNROLL
  for (ptrdiff_t i = 0; i < 8; i++) {
    uint64x2_t a = vreinterpretq_u64_u8 (top[i]);
    uint64x2_t b = vreinterpretq_u64_u8 (bottom[i]);

    vst1q_u8 (out + i * out_stride, vreinterpretq_u8_u64 (vtrn1q_u64 (a, b)));
    vst1q_u8 (right + i * out_stride, vreinterpretq_u8_u64 (vtrn2q_u64 (a, b)));
  }
}
#endif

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

#ifdef __aarch64__
    for (; x + 16 <= width; x += 16)
      turn_sixteen (out + x * out_stride + y, out_stride, from + x, in_stride);
#endif
    for (; x + 8 <= width; x += 8)
      turn_eight (out + x * out_stride + y, out_stride, from + x, in_stride, 8);
    if (x < width)
      turn_eight (
          out + x * out_stride + y, out_stride, from + x, in_stride, width - x);
  }
}

/* A signed weight needs signed bytes, so these are taken less 128. */
INLINE void
take_signed_row (uint16x8_t *sums, const uint8_t *row, const int8_t *weight,
    Step step, int n_vectors)
{
  int8x16_t weights = vld1q_dup_s8 (weight);

  UNROLL
  for (ptrdiff_t j = 0; j < n_vectors; j++, sums += 2) {
    int8x16_t bytes = vreinterpretq_s8_u8 (
        veorq_u8 (vld1q_u8 (row + 16 * j), vdupq_n_u8 (128)));
    int16x8_t low = vreinterpretq_s16_u16 (sums[0]);
    int16x8_t high = vreinterpretq_s16_u16 (sums[1]);

    sums[0] = vreinterpretq_u16_s16 (step == SET
            ? MUL_LOW (s8, bytes, weights)
            : ACC_LOW (vmlal, s8, low, bytes, weights));
    sums[1] = vreinterpretq_u16_s16 (step == SET
            ? MUL_HIGH (s8, bytes, weights)
            : ACC_HIGH (vmlal, s8, high, bytes, weights));
  }
}

INLINE void
take_tap (uint16x8_t *sums, const uint8_t *row, const int8_t *weight, Step step,
    int n_vectors, int has_lobes)
{
  if (has_lobes)
    take_signed_row (sums, row, weight, step, n_vectors);
  else
    take_row (sums, row, (const uint8_t *) weight, step, n_vectors);
}

/* A term on its way through the dots. */
typedef struct
{
  const int32_t *firsts;
  const int8_t *weights;
  ptrdiff_t pitch, step, n_taps;
  int16x8_t gain;
} Cursor;

INLINE void
sum_term (uint16x8_t *sums, const uint8_t *tile, ptrdiff_t lanes, Cursor *term,
    int n_vectors, int has_lobes)
{
  const uint8_t *row = tile + *term->firsts++ * lanes;
  const int8_t *weight = term->weights, *end = weight + term->n_taps;

  term->weights += term->pitch;
  take_tap (sums, row, weight++, SET, n_vectors, has_lobes);
  while (weight != end)
    take_tap (sums, row += term->step, weight++, ADD, n_vectors, has_lobes);
}

INLINE void
take_term (int32x4_t *wide, const uint8_t *tile, ptrdiff_t lanes, Cursor *term,
    Step step, int n_vectors, int has_lobes)
{
  uint16x8_t sums[2 * GATHER_VECTORS] = { 0 };

  sum_term (sums, tile, lanes, term, n_vectors, has_lobes);
  UNROLL
  for (int j = 0; j < 2 * n_vectors; j++, wide += 2) {
    int16x8_t sum = vreinterpretq_s16_u16 (sums[j]);

    wide[0] = step == SET ? MUL_LOW (s16, sum, term->gain)
                          : ACC_LOW (vmlal, s16, wide[0], sum, term->gain);
    wide[1] = step == SET ? MUL_HIGH (s16, sum, term->gain)
                          : ACC_HIGH (vmlal, s16, wide[1], sum, term->gain);
  }
}

INLINE uint8x8_t
wide_to_bytes (const int32x4_t wide[2], int32x4_t bias)
{
  return vqshrun_n_s16 (
      vcombine_s16 (vaddhn_s32 (wide[0], bias), vaddhn_s32 (wide[1], bias)),
      SLCD_GATHER_SHIFT - 16);
}

typedef struct
{
  uint8_t *out;
  ptrdiff_t out_stride;
  const uint8_t *tile;
  ptrdiff_t lanes;
  const SlcdGather *gather;
  int first_dot, n;
} Dots;

INLINE Cursor
open_term (const Dots *dots, int t)
{
  const SlcdTerm *term = &dots->gather->terms[t];

  return (Cursor){ term->firsts + dots->first_dot,
    term->weights + (ptrdiff_t) dots->first_dot * term->pitch, term->pitch,
    term->step * dots->lanes, term->n_taps,
    vdupq_n_s16 ((int16_t) term->gain) };
}

INLINE void
gather_plain (Dots dots, int n_vectors, int has_lobes)
{
  Cursor term = open_term (&dots, 0);
  int total = dots.gather->terms[0].total;

  for (int i = dots.n; i > 0; i--, dots.out += dots.out_stride) {
    uint16x8_t sums[2 * GATHER_VECTORS] = { 0 };

    sum_term (sums, dots.tile, dots.lanes, &term, n_vectors, has_lobes);
    if (total == 128)
      store_sums (dots.out, sums, n_vectors, 7, has_lobes);
    else
      store_sums (dots.out, sums, n_vectors, 6, has_lobes);
  }
}

/* Without lobes the bytes are taken as they are, and the bias makes up for it.
 */
INLINE void
gather_mixed (Dots dots, int n_vectors, int has_lobes)
{
  int n_terms = dots.gather->n_terms;
  uint32_t bias = (uint32_t) dots.gather->bias;
  Cursor at[SLCD_MAX_TERMS] = { 0 };

  UNROLL
  for (int t = 0; t < SLCD_MAX_TERMS; t++) {
    const SlcdTerm *term = &dots.gather->terms[t];

    if (t > 0 && t >= n_terms)
      break;
    at[t] = open_term (&dots, t);
    bias -= has_lobes ? 0 : (uint32_t) (128 * term->total * term->gain);
  }
  int32x4_t biases = vdupq_n_s32 ((int32_t) bias);

  for (int i = dots.n; i > 0; i--, dots.out += dots.out_stride) {
    int32x4_t wide[4 * GATHER_VECTORS] = { 0 };

    take_term (wide, dots.tile, dots.lanes, &at[0], SET, n_vectors, has_lobes);
    if (n_terms > 1)
      take_term (
          wide, dots.tile, dots.lanes, &at[1], ADD, n_vectors, has_lobes);
    if (n_terms > 2)
      take_term (
          wide, dots.tile, dots.lanes, &at[2], ADD, n_vectors, has_lobes);
    UNROLL
    for (ptrdiff_t j = 0; j < n_vectors; j++)
      vst1q_u8 (dots.out + 16 * j,
          vcombine_u8 (wide_to_bytes (wide + 4 * j, biases),
              wide_to_bytes (wide + 4 * j + 2, biases)));
  }
}

INLINE void
gather_lanes (Dots dots, int n_vectors)
{
  int has_lobes = 0;

  for (int t = 0; t < dots.gather->n_terms; t++)
    has_lobes |= dots.gather->terms[t].has_lobes;
  if (slcd_gather_is_plain (dots.gather) && has_lobes)
    gather_plain (dots, n_vectors, 1);
  else if (slcd_gather_is_plain (dots.gather))
    gather_plain (dots, n_vectors, 0);
  else if (has_lobes)
    gather_mixed (dots, n_vectors, 1);
  else
    gather_mixed (dots, n_vectors, 0);
}

static void
gather_dots (uint8_t *out, ptrdiff_t out_stride, const uint8_t *tile, int lanes,
    const SlcdGather *gather, int first_dot, int n)
{
  for (int next = 0; next < lanes; next += 16 * GATHER_VECTORS) {
    /* A last vector alone goes with the one before, which is made again. */
    int lane = next < lanes - 32 ? next : lanes - 32;
    Dots dots = { out + lane, out_stride, tile + lane, lanes, gather, first_dot,
      n };

    if (lanes - lane >= 16 * GATHER_VECTORS)
      gather_lanes (dots, GATHER_VECTORS);
    else if (GATHER_VECTORS > 3 && lanes - lane == 48)
      gather_lanes (dots, 3);
    else
      gather_lanes (dots, 2);
  }
}

void
slcd_kernels_fill_neon (SlcdKernels *kernels)
{
  kernels->name = "neon";
  kernels->lanes = 16 * GATHER_VECTORS;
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
  slcd_kernels_fill_motion_neon (kernels);
  slcd_kernels_fill_refine_neon (kernels);
  slcd_kernels_fill_scale_neon (kernels);
}
