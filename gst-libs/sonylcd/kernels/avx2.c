/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "avx2.h"

#include <stdlib.h>

/* With __m256i as the type of a loop's sum, GCC copies it on every round. */
typedef uint16_t Words __attribute__ ((vector_size (32)));

/* 32 sums of 16 bits, in the order that unpacking leaves and packing undoes. */
typedef struct
{
  Words low, high;
} Sums;

/* Two rows' bytes in turn. */
typedef struct
{
  __m256i low, high;
} Pairs;

INLINE Pairs
load_pairs (const uint8_t *first, const uint8_t *second)
{
  __m256i a = LOAD (first), b = LOAD (second);

  /* Else the compiler loads each of them twice. */
  __asm__("" : "+x"(a), "+x"(b));
  return (Pairs){ _mm256_unpacklo_epi8 (a, b), _mm256_unpackhi_epi8 (a, b) };
}

/* Sums may wrap on the way, but not at the end. */
INLINE void
add_pairs (Sums *sums, Pairs pairs, __m256i both)
{
  sums->low += (Words) _mm256_maddubs_epi16 (pairs.low, both);
  sums->high += (Words) _mm256_maddubs_epi16 (pairs.high, both);
}

INLINE void
add_pair (Sums *sums, const uint8_t *first, const uint8_t *second, __m256i both)
{
  add_pairs (sums, load_pairs (first, second), both);
}

INLINE __m256i
sums_to_bytes (Sums sums, __m256i scale)
{
  return _mm256_xor_si256 (_mm256_set1_epi8 (-128),
      _mm256_packs_epi16 (_mm256_mulhrs_epi16 ((__m256i) sums.low, scale),
          _mm256_mulhrs_epi16 ((__m256i) sums.high, scale)));
}

INLINE void
prefetch (const SlcdBlend *blend, ptrdiff_t i)
{
  for (int k = 0; k < blend->n_ahead; k++)
    __builtin_prefetch (
        blend->ahead + k * blend->ahead_stride + i * blend->ahead_pace);
}

/* Steps on in a way that the compiler can't see through. It would else keep
 * every row's address on the stack. */
INLINE void *
step_on (const uint8_t *row, ptrdiff_t stride)
{
  uintptr_t next = (uintptr_t) row + stride;
  void *pointer;

  __asm__("" : "=r"(pointer) : "0"(next));
  return pointer;
}

INLINE __m256i
both_bytes (int first, int second)
{
  return _mm256_set1_epi16 ((short) (second * 256 + (first & 0xff)));
}

/* With a constant n_pairs, the weights stay in registers. */
INLINE void
blend_pairs (uint8_t *out, SlcdBlend blend, int n_pairs, int n)
{
  __m256i weights[SLCD_MAX_COARSE_TAPS / 2];
  Words start = (Words) _mm256_set1_epi16 ((short) (-128 * (1 << blend.shift)));
  __m256i scale = _mm256_set1_epi16 ((short) (1 << (15 - blend.shift)));
  ptrdiff_t stride = blend.stride;
  /* An odd row at the end is paired with itself. */
  ptrdiff_t last_stride = blend.n_rows % 2 == 0 ? stride : 0;
  const int16_t *given = blend.weights;

  for (ptrdiff_t k = 0; k < n_pairs - 1; k++, given += 2)
    weights[k] = both_bytes (given[0], given[1]);
  __m256i last = both_bytes (given[0], blend.n_rows % 2 == 0 ? given[1] : 0);

  for (ptrdiff_t next = 0; next < n; next += 64) {
    ptrdiff_t i = next < n - 64 ? next : n - 64;
    const uint8_t *row = blend.first + i;
    Sums left = { start, start }, right = left;

    prefetch (&blend, i);
#pragma GCC unroll 4
    for (ptrdiff_t k = 0; k < n_pairs - 1; k++) {
      add_pair (&left, row, row + stride, weights[k]);
      add_pair (&right, row + 32, row + stride + 32, weights[k]);
      row = step_on (row, 2 * stride);
    }
    add_pair (&left, row, row + last_stride, last);
    add_pair (&right, row + 32, row + last_stride + 32, last);
    STORE (out + i, sums_to_bytes (left, scale));
    STORE (out + i + 32, sums_to_bytes (right, scale));
  }
}

static void
blend_coarse (uint8_t *out, const SlcdBlend *blend, int n)
{
  int n_pairs = (blend->n_rows + 1) / 2;

  if (n < 64)
    slcd_blend_c (out, blend, n);
  else if (n_pairs == 1)
    blend_pairs (out, *blend, 1, n);
  else if (n_pairs == 2)
    blend_pairs (out, *blend, 2, n);
  else if (n_pairs == 3)
    blend_pairs (out, *blend, 3, n);
  else if (n_pairs == 4)
    blend_pairs (out, *blend, 4, n);
  else if (n_pairs == 5)
    blend_pairs (out, *blend, 5, n);
  else
    blend_pairs (out, *blend, n_pairs, n);
}

/* Two blends' weights for pairs of rows, counted from the upper one's first. */
typedef struct
{
  __m256i upper[SLCD_MAX_COARSE_TAPS / 2], lower[SLCD_MAX_COARSE_TAPS];
  ptrdiff_t lower_from, upper_to, last; /* the pairs that they have */
} Overlap;

INLINE int
weight_of_row (const SlcdBlend *blend, int row)
{
  return row >= 0 && row < blend->n_rows ? blend->weights[row] : 0;
}

/* Fails unless the lower blend ends later, and its new pairs stay coarse. */
INLINE bool
find_overlap (Overlap *overlap, const SlcdBlend blends[2], int skip)
{
  bool suits = true;

  overlap->lower_from = skip / 2;
  overlap->upper_to = (blends[0].n_rows + 1) / 2;
  overlap->last = (skip + blends[1].n_rows - 1) / 2;
  for (int k = 0; k < overlap->upper_to; k++)
    overlap->upper[k] = both_bytes (weight_of_row (&blends[0], 2 * k),
        weight_of_row (&blends[0], 2 * k + 1));
  for (int k = skip / 2; k <= overlap->last; k++) {
    int first = weight_of_row (&blends[1], 2 * k - skip);
    int second = weight_of_row (&blends[1], 2 * k + 1 - skip);

    overlap->lower[k] = both_bytes (first, second);
    suits &= abs (first + second) <= 128;
  }
  return suits && overlap->upper_to <= overlap->last;
}

/* Each pair of rows is loaded and interleaved once for both. */
static void
blend_two (uint8_t *const outs[2], const SlcdBlend blends[2], int skip, int n)
{
  Overlap o;

  if (n < 64 || !find_overlap (&o, blends, skip)) {
    blend_coarse (outs[0], &blends[0], n);
    blend_coarse (outs[1], &blends[1], n);
    return;
  }
  const SlcdBlend blend = blends[0];
  uint8_t *upper_out = outs[0], *lower_out = outs[1];
  Words start = (Words) _mm256_set1_epi16 ((short) (-128 * (1 << blend.shift)));
  __m256i scale = _mm256_set1_epi16 ((short) (1 << (15 - blend.shift)));
  ptrdiff_t stride = blend.stride;
  ptrdiff_t last_stride = (skip + blends[1].n_rows) % 2 == 0 ? stride : 0;

  for (ptrdiff_t next = 0; next < n; next += 64) {
    ptrdiff_t i = next < n - 64 ? next : n - 64, k = 0;
    const uint8_t *row = blend.first + i;
    Sums upper[2] = { { start, start }, { start, start } };
    Sums lower[2] = { { start, start }, { start, start } };

    prefetch (&blend, i);
    for (; k < o.lower_from; k++, row += 2 * stride) {
      add_pair (&upper[0], row, row + stride, o.upper[k]);
      add_pair (&upper[1], row + 32, row + stride + 32, o.upper[k]);
    }
    for (; k < o.upper_to; k++, row += 2 * stride) {
      Pairs left = load_pairs (row, row + stride);
      Pairs right = load_pairs (row + 32, row + stride + 32);

      add_pairs (&upper[0], left, o.upper[k]);
      add_pairs (&lower[0], left, o.lower[k]);
      add_pairs (&upper[1], right, o.upper[k]);
      add_pairs (&lower[1], right, o.lower[k]);
    }
    STORE (upper_out + i, sums_to_bytes (upper[0], scale));
    STORE (upper_out + i + 32, sums_to_bytes (upper[1], scale));
    for (; k < o.last; k++, row += 2 * stride) {
      add_pair (&lower[0], row, row + stride, o.lower[k]);
      add_pair (&lower[1], row + 32, row + stride + 32, o.lower[k]);
    }
    add_pair (&lower[0], row, row + last_stride, o.lower[k]);
    add_pair (&lower[1], row + 32, row + last_stride + 32, o.lower[k]);
    STORE (lower_out + i, sums_to_bytes (lower[0], scale));
    STORE (lower_out + i + 32, sums_to_bytes (lower[1], scale));
  }
}

INLINE __m256i
both_words (int first, int second)
{
  return _mm256_set1_epi32 (second * 65536 + (first & 0xffff));
}

/* wide += a x the first of `both` + b x the second, for 32 lanes. */
INLINE void
add_wide (__m256i wide[4], Sums a, Sums b, __m256i both)
{
  const __m256i pairs[4] = { _mm256_unpacklo_epi16 (
                                 (__m256i) a.low, (__m256i) b.low),
    _mm256_unpackhi_epi16 ((__m256i) a.low, (__m256i) b.low),
    _mm256_unpacklo_epi16 ((__m256i) a.high, (__m256i) b.high),
    _mm256_unpackhi_epi16 ((__m256i) a.high, (__m256i) b.high) };

  UNROLL
  for (int j = 0; j < 4; j++)
    wide[j] = _mm256_add_epi32 (wide[j], _mm256_madd_epi16 (pairs[j], both));
}

INLINE __m256i
wide_to_bytes (const __m256i wide[4], int shift)
{
  return _mm256_packus_epi16 (
      _mm256_packs_epi32 (_mm256_srai_epi32 (wide[0], shift),
          _mm256_srai_epi32 (wide[1], shift)),
      _mm256_packs_epi32 (_mm256_srai_epi32 (wide[2], shift),
          _mm256_srai_epi32 (wide[3], shift)));
}

INLINE Sums
widen (const uint8_t *from)
{
  __m256i bytes = LOAD (from), zero = _mm256_setzero_si256 ();

  return (Sums){ (Words) _mm256_unpacklo_epi8 (bytes, zero),
    (Words) _mm256_unpackhi_epi8 (bytes, zero) };
}

static void
blend_fine (uint8_t *out, const SlcdBlend *blend, int n)
{
  const __m256i half = _mm256_set1_epi32 (1 << (SLCD_FINE_SHIFT - 1));

  if (n < 32) {
    slcd_blend_c (out, blend, n);
    return;
  }
  for (ptrdiff_t next = 0; next < n; next += 32) {
    ptrdiff_t i = next < n - 32 ? next : n - 32;
    __m256i wide[4] = { half, half, half, half };
    int k = 0;

    prefetch (blend, i);
    for (; k + 1 < blend->n_rows; k += 2) {
      const uint8_t *row = blend->first + k * blend->stride + i;
      int32_t both;

      memcpy (&both, blend->weights + k, sizeof both);
      add_wide (wide, widen (row), widen (row + blend->stride),
          _mm256_set1_epi32 (both));
    }
    if (k < blend->n_rows) {
      Sums last = widen (blend->first + k * blend->stride + i);

      add_wide (wide, last, last, both_words (blend->weights[k], 0));
    }
    STORE (out + i, wide_to_bytes (wide, SLCD_FINE_SHIFT));
  }
}

/* Takes eight columns whose rows are in twos, and stores them as rows. */
INLINE uint8_t *
finish_eight (uint8_t *out, ptrdiff_t stride, const __m256i twos[8])
{
  __m256i fours[8], eights[8];

  UNROLL
  for (ptrdiff_t i = 0; i < 4; i++) {
    fours[i] = _mm256_unpacklo_epi16 (twos[2 * i], twos[2 * i + 1]);
    fours[i + 4] = _mm256_unpackhi_epi16 (twos[2 * i], twos[2 * i + 1]);
  }
  UNROLL
  for (ptrdiff_t i = 0; i < 4; i++) {
    ptrdiff_t to = i / 2 * 4 + i % 2;

    eights[to] = _mm256_unpacklo_epi32 (fours[2 * i], fours[2 * i + 1]);
    eights[to + 2] = _mm256_unpackhi_epi32 (fours[2 * i], fours[2 * i + 1]);
  }
  UNROLL
  for (ptrdiff_t i = 0; i < 8; i += 2) {
    STORE (out, _mm256_unpacklo_epi64 (eights[i], eights[i + 1]));
    STORE (out + stride, _mm256_unpackhi_epi64 (eights[i], eights[i + 1]));
    out = step_on (out, 2 * stride);
  }
  return out;
}

/* 32 rows of 16 columns: a square in each half of 16 vectors. */
INLINE void
turn_block (
    uint8_t *out, ptrdiff_t out_stride, const uint8_t *in, ptrdiff_t in_stride)
{
  __m256i left[8], right[8];
  ptrdiff_t far = 16 * in_stride, next_far = far + in_stride;

  UNROLL
  for (int i = 0; i < 8; i++) {
    __m256i even =
        _mm256_loadu2_m128i ((const void *) (in + far), (const void *) in);
    __m256i odd = _mm256_loadu2_m128i (
        (const void *) (in + next_far), (const void *) (in + in_stride));

    left[i] = _mm256_unpacklo_epi8 (even, odd);
    right[i] = _mm256_unpackhi_epi8 (even, odd);
    in = step_on (in, 2 * in_stride);
  }
  finish_eight (finish_eight (out, out_stride, left), out_stride, right);
}

static void
turn (uint8_t *out, ptrdiff_t out_stride, const uint8_t *in,
    ptrdiff_t in_stride, int width, int height)
{
  if (height < 32) {
    slcd_turn_c (out, out_stride, in, in_stride, width, height);
    return;
  }
  for (ptrdiff_t next = 0; next < height; next += 32) {
    ptrdiff_t y = next < height - 32 ? next : height - 32, x = 0;
    const uint8_t *from = in + y * in_stride;
    __m256i rest[16];

    for (; x + 16 <= width; x += 16)
      turn_block (out + x * out_stride + y, out_stride, from + x, in_stride);
    if (x == width)
      continue;
    turn_block ((uint8_t *) rest, sizeof *rest, from + x, in_stride);
    for (; x < width; x++)
      STORE (out + x * out_stride + y, rest[x % 16]);
  }
}

/* A term on its way through the dots. */
typedef struct
{
  const int32_t *firsts;
  const int8_t *weights;
  ptrdiff_t pitch, step;
  Words start;
} Cursor;

/* Gives the next pair's row. */
INLINE const uint8_t *
add_taps (Sums *sums, const uint8_t *row, const Cursor *term, ptrdiff_t pair)
{
  int16_t both;

  memcpy (&both, term->weights + 2 * pair, sizeof both);
  add_pair (sums, row, row + term->step, _mm256_set1_epi16 (both));
  return step_on (row, 2 * term->step);
}

INLINE Sums
sum_term (const uint8_t *tile, ptrdiff_t lanes, Cursor *term, ptrdiff_t n_pairs,
    ptrdiff_t i)
{
  const uint8_t *row = tile + term->firsts[i] * lanes;
  Sums sums = { term->start, term->start };

  if (__builtin_constant_p (n_pairs)) {
    UNROLL
    for (ptrdiff_t k = 0; k < n_pairs; k++)
      row = add_taps (&sums, row, term, k);
  } else {
#pragma GCC unroll 2
    for (ptrdiff_t k = 0; k < n_pairs; k++)
      row = add_taps (&sums, row, term, k);
  }
  term->weights += term->pitch;
  return sums;
}

typedef struct
{
  uint8_t *out;
  ptrdiff_t out_stride;
  const uint8_t *tile;
  const SlcdGather *gather;
  int first_dot, n;
} Dots;

INLINE Cursor
start_term (const SlcdTerm *term, ptrdiff_t first_dot, ptrdiff_t lanes)
{
  return (Cursor){ term->firsts + first_dot,
    term->weights + first_dot * term->pitch, term->pitch, term->step * lanes,
    (Words) _mm256_set1_epi16 ((short) (-128 * term->total)) };
}

/* A lone term of gain 1 needs no sum of 32 bits. */
INLINE void
gather_plain (Dots dots, ptrdiff_t lanes, int n_pairs)
{
  const SlcdTerm *term = dots.gather->terms;
  Cursor at = start_term (term, dots.first_dot, lanes);
  __m256i scale = _mm256_set1_epi16 ((short) (32768 / term->total));
  const uint8_t *ahead = dots.gather->ahead;
  int n_ahead = dots.gather->n_ahead;

  for (ptrdiff_t i = 0; i < dots.n; i++, dots.out += dots.out_stride) {
    for (int k = 0; k < n_ahead; k++, ahead += SLCD_CACHE_LINE)
      __builtin_prefetch (ahead, 0, 2);
    STORE (dots.out,
        sums_to_bytes (sum_term (dots.tile, lanes, &at, n_pairs, i), scale));
  }
}

INLINE void
gather_terms (Dots dots, ptrdiff_t lanes, int n_terms, const int n_pairs[3])
{
  const SlcdTerm *terms = dots.gather->terms;
  __m256i bias = _mm256_set1_epi32 (dots.gather->bias);
  __m256i gains = both_words (terms[0].gain, n_terms > 1 ? terms[1].gain : 0);
  __m256i third_gain = both_words (n_terms > 2 ? terms[2].gain : 0, 0);
  Cursor at[SLCD_MAX_TERMS];

  UNROLL
  for (int t = 0; t < n_terms; t++)
    at[t] = start_term (&terms[t], dots.first_dot, lanes);
  for (ptrdiff_t i = 0; i < dots.n; i++, dots.out += dots.out_stride) {
    __m256i wide[4] = { bias, bias, bias, bias };
    Sums a = sum_term (dots.tile, lanes, &at[0], n_pairs[0], i);
    Sums b =
        n_terms > 1 ? sum_term (dots.tile, lanes, &at[1], n_pairs[1], i) : a;

    add_wide (wide, a, b, gains);
    if (n_terms > 2) {
      a = sum_term (dots.tile, lanes, &at[2], n_pairs[2], i);
      add_wide (wide, a, a, third_gain);
    }
    STORE (dots.out, wide_to_bytes (wide, SLCD_GATHER_SHIFT));
  }
}

INLINE void
gather_pairs (Dots dots, int lanes, const int n_pairs[3])
{
  if (slcd_gather_is_plain (dots.gather))
    gather_plain (dots, lanes, n_pairs[0]);
  else if (dots.gather->n_terms == 1)
    gather_terms (dots, lanes, 1, n_pairs);
  else if (dots.gather->n_terms == 2)
    gather_terms (dots, lanes, 2, n_pairs);
  else
    gather_terms (dots, lanes, 3, n_pairs);
}

#define LENGTHS(first, others) ((first) << 8 | (others))
#define UNROLLED(first, others) \
  case LENGTHS (first, others): \
    gather_pairs (dots, 32, (const int[]){ first, others, others }); \
    break

/* Short filters would spend most of their time on their loops. So the usual
 * ones have unrolled code of their own: those with chroma half as long as luma,
 * or as long. */
static void
gather_dots (uint8_t *out, ptrdiff_t out_stride, const uint8_t *tile, int lanes,
    const SlcdGather *gather, int first_dot, int n)
{
  Dots dots = { out, out_stride, tile, gather, first_dot, n };
  int n_pairs[SLCD_MAX_TERMS] = { 0 };

  for (int t = 0; t < gather->n_terms; t++)
    n_pairs[t] = (gather->terms[t].n_taps + 1) / 2;
  int others = gather->n_terms > 1 ? n_pairs[1] : (n_pairs[0] + 1) / 2;
  bool is_usual = lanes == 32 && (gather->n_terms < 3 || n_pairs[2] == others);

  switch (is_usual ? LENGTHS (n_pairs[0], others) : 0) {
    UNROLLED (1, 1);
    UNROLLED (2, 1);
    UNROLLED (2, 2);
    UNROLLED (3, 2);
    UNROLLED (3, 3);
    UNROLLED (4, 2);
    UNROLLED (6, 3);
    default:
      for (int next = 0; next < lanes; next += 32) {
        int lane = next < lanes - 32 ? next : lanes - 32;

        dots.out = out + lane;
        dots.tile = tile + lane;
        gather_pairs (dots, lanes, n_pairs);
      }
      break;
  }
}

void
slcd_kernels_fill_avx2 (SlcdKernels *kernels)
{
  kernels->name = "avx2";
  kernels->lanes = 32;
  kernels->blend = blend_coarse;
  kernels->blend_two = blend_two;
  kernels->blend_fine = blend_fine;
  kernels->turn = turn;
  kernels->gather = gather_dots;
  slcd_kernels_fill_encode_avx2 (kernels);
  slcd_kernels_fill_gamut_avx2 (kernels);
  slcd_kernels_fill_guard_avx2 (kernels);
  slcd_kernels_fill_light_avx2 (kernels);
  slcd_kernels_fill_tone_avx2 (kernels);
  slcd_kernels_fill_warp_avx2 (kernels);
  slcd_kernels_fill_motion_avx2 (kernels);
  slcd_kernels_fill_refine_avx2 (kernels);
  slcd_kernels_fill_scale_avx2 (kernels);
}
