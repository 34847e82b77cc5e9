/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "avx2.h"

#define LANES SLCD_LIGHT_LANES
#define FEW_ROWS 6

/* With __m256i as the type of a loop's sum, GCC copies it on every round. */
typedef int32_t Ints __attribute__ ((vector_size (32)));

/* 16 sums, in the order that unpacking leaves and packing undoes. */
typedef struct
{
  Ints low, high;
} Sums;

INLINE Sums
start_sums (void)
{
  Ints half = (Ints){ 0 } + (1 << (SLCD_LIGHT_SHIFT - 1));

  return (Sums){ half, half };
}

INLINE __m256i
both_weights (const int16_t *weights)
{
  int32_t both;

  memcpy (&both, weights, sizeof both);
  return _mm256_set1_epi32 (both);
}

INLINE void
add_pair (Sums *sums, const int16_t *first, const int16_t *second, __m256i both)
{
  __m256i a = LOAD (first), b = LOAD (second);

  /* Else the compiler loads each of them twice. */
  __asm__("" : "+x"(a), "+x"(b));
  sums->low += (Ints) _mm256_madd_epi16 (_mm256_unpacklo_epi16 (a, b), both);
  sums->high += (Ints) _mm256_madd_epi16 (_mm256_unpackhi_epi16 (a, b), both);
}

INLINE __m256i
narrow (Sums sums)
{
  return _mm256_packs_epi32 ((__m256i) (sums.low >> SLCD_LIGHT_SHIFT),
      (__m256i) (sums.high >> SLCD_LIGHT_SHIFT));
}

/* So many vectors from i on. */
INLINE void
weigh_block (int16_t *out, const int16_t *const *rows, const int16_t *weights,
    int n_rows, ptrdiff_t i, int n_vectors)
{
  Sums sums[4] = { start_sums (), start_sums (), start_sums (), start_sums () };

#pragma GCC unroll 3
  for (int k = 0; k < n_rows; k += 2) {
    UNROLL
    for (ptrdiff_t j = 0; j < n_vectors; j++)
      add_pair (&sums[j], rows[k] + i + 16 * j, rows[k + 1] + i + 16 * j,
          both_weights (weights + k));
  }
  UNROLL
  for (ptrdiff_t j = 0; j < n_vectors; j++)
    STORE (out + i + 16 * j, narrow (sums[j]));
}

/* With a constant n_rows, the rows and weights stay in registers. */
INLINE void
weigh_few (int16_t *out, const int16_t *const *given_rows,
    const int16_t *given_weights, int n_rows, int n)
{
  const int16_t *rows[FEW_ROWS];
  __m256i weights[FEW_ROWS / 2];

  UNROLL
  for (int k = 0; k < n_rows; k++) {
    rows[k] = given_rows[k];
    weights[k / 2] = both_weights (given_weights + (k & ~1));
  }
  for (ptrdiff_t i = 0; i < n; i += 16) {
    Sums sums = start_sums ();

    UNROLL
    for (int k = 0; k < n_rows; k += 2)
      add_pair (&sums, rows[k] + i, rows[k + 1] + i, weights[k / 2]);
    STORE (out + i, narrow (sums));
  }
}

static void
weigh_many (int16_t *out, const int16_t *const *rows, const int16_t *weights,
    int n_rows, int n)
{
  ptrdiff_t i = 0;

  for (; i + 64 <= n; i += 64)
    weigh_block (out, rows, weights, n_rows, i, 4);
  for (; i < n; i += 16)
    weigh_block (out, rows, weights, n_rows, i, 1);
}

static void
weigh (int16_t *out, const int16_t *const *rows, const int16_t *weights,
    int n_rows, int n)
{
  if (n_rows == 2)
    weigh_few (out, rows, weights, 2, n);
  else if (n_rows == 4)
    weigh_few (out, rows, weights, 4, n);
  else if (n_rows == FEW_ROWS)
    weigh_few (out, rows, weights, FEW_ROWS, n);
  else
    weigh_many (out, rows, weights, n_rows, n);
}

/* 16 rows of 8 columns. Three perfect shuffles transpose each half. */
INLINE void
transpose_block (
    int16_t *out, ptrdiff_t out_stride, const int16_t *in, ptrdiff_t in_stride)
{
  __m256i v[8], next[8];

  UNROLL
  for (ptrdiff_t i = 0; i < 8; i++)
    v[i] = _mm256_loadu2_m128i ((const void *) (in + (i + 8) * in_stride),
        (const void *) (in + i * in_stride));
  UNROLL
  for (int round = 0; round < 3; round++) {
    UNROLL
    for (ptrdiff_t i = 0; i < 4; i++) {
      next[2 * i] = _mm256_unpacklo_epi16 (v[i], v[i + 4]);
      next[2 * i + 1] = _mm256_unpackhi_epi16 (v[i], v[i + 4]);
    }
    UNROLL
    for (int i = 0; i < 8; i++)
      v[i] = next[i];
  }
  UNROLL
  for (ptrdiff_t i = 0; i < 8; i++)
    STORE (out + i * out_stride, v[i]);
}

static void
transpose (int16_t *out, ptrdiff_t out_stride, const int16_t *in,
    ptrdiff_t in_stride, int width, int height)
{
  for (ptrdiff_t y = 0; y < height; y += 16) {
    for (ptrdiff_t x = 0; x < width; x += 8)
      transpose_block (out + x * out_stride + y, out_stride,
          in + y * in_stride + x, in_stride);
  }
}

INLINE void
gather_taps (
    int16_t *out, const int16_t *tile, SlcdLightTaps taps, int n_taps, int n)
{
  for (ptrdiff_t i = 0; i < n; i++, out += LANES) {
    const int16_t *row = tile + (ptrdiff_t) taps.firsts[i] * LANES;
    Sums sums[3] = { start_sums (), start_sums (), start_sums () };

#pragma GCC unroll 2
    for (ptrdiff_t k = 0; k < n_taps; k += 2) {
      UNROLL
      for (ptrdiff_t j = 0; j < 3; j++)
        add_pair (&sums[j], row + k * LANES + 16 * j,
            row + (k + 1) * LANES + 16 * j,
            both_weights (taps.weights + i * n_taps + k));
    }
    UNROLL
    for (ptrdiff_t j = 0; j < 3; j++)
      STORE (out + 16 * j, narrow (sums[j]));
  }
}

static void
gather_light (
    int16_t *out, const int16_t *tile, const SlcdLightTaps *taps, int n)
{
  if (taps->n_taps == 4)
    gather_taps (out, tile, *taps, 4, n);
  else
    gather_taps (out, tile, *taps, taps->n_taps, n);
}

/* `slope` is the giver's distance from its other neighbour. */
INLINE __m256i
spare (__m256i slope, __m256i giver, __m256i taker)
{
  __m256i lack = _mm256_sub_epi16 (_mm256_set1_epi16 (SLCD_LIGHT_WHITE), taker);

  return _mm256_min_epi16 (
      _mm256_srai_epi16 (_mm256_min_epi16 (giver, lack), 1),
      _mm256_add_epi16 (_mm256_srai_epi16 (giver, SLCD_LEVEL_SHIFT),
          _mm256_abs_epi16 (slope)));
}

/* To v[1] from v[2]. */
INLINE __m256i
flux (const __m256i v[4], __m256i gain)
{
  __m256i wanted = _mm256_mulhrs_epi16 (_mm256_sub_epi16 (v[1], v[2]), gain);
  __m256i least = _mm256_sub_epi16 (_mm256_setzero_si256 (),
      spare (_mm256_sub_epi16 (v[0], v[1]), v[1], v[2]));

  return _mm256_min_epi16 (_mm256_max_epi16 (wanted, least),
      spare (_mm256_sub_epi16 (v[2], v[3]), v[2], v[1]));
}

static void
sharpen (
    int16_t *out, const int16_t *const in[SLCD_SHARPEN_TAPS], int gain, int n)
{
  const int16_t *a = in[0], *b = in[1], *c = in[2], *d = in[3], *e = in[4];
  const __m256i gains = _mm256_set1_epi16 ((short) gain);

  for (ptrdiff_t i = 0; i < n; i += 16) {
    const __m256i v[] = { LOAD (a + i), LOAD (b + i), LOAD (c + i),
      LOAD (d + i), LOAD (e + i) };

    STORE (out + i,
        _mm256_add_epi16 (
            v[2], _mm256_sub_epi16 (flux (v + 1, gains), flux (v, gains))));
  }
}

void
slcd_kernels_fill_scale_avx2 (SlcdKernels *kernels)
{
  kernels->weigh = weigh;
  kernels->transpose = transpose;
  kernels->gather_light = gather_light;
  kernels->sharpen = sharpen;
}
