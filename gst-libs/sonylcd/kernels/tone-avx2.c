/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "avx2.h"

#define ALL(value) _mm256_set1_epi16 ((int16_t) (value))
/* Packing and unpacking work within halves. This order mends that. */
#define CROSS(vector) _mm256_permute4x64_epi64 (vector, 0xd8)

/* From a quarter of a sample. */
INLINE __m256i
code_of (__m256i quarter)
{
  __m256i code = _mm256_mulhrs_epi16 (quarter, ALL (32768 / 4));

  return _mm256_min_epi16 (
      _mm256_max_epi16 (code, ALL (0)), ALL (SLCD_N_CODES - 1));
}

INLINE __m256i
load_quarter (const uint16_t *samples)
{
  return _mm256_srli_epi16 (LOAD (samples), 2);
}

/* In the low word of each pair. */
INLINE __m256i
mean_of_four (const uint16_t *a, const uint16_t *b)
{
  __m256i both = _mm256_avg_epu16 (LOAD (a), LOAD (b));

  return _mm256_srli_epi32 (
      _mm256_avg_epu16 (both, _mm256_slli_epi32 (both, 16)), 16);
}

static void
halve (uint16_t *out, const uint16_t *a, const uint16_t *b, int n)
{
  for (int i = 0; i < n; i += 16, a += 32, b += 32)
    STORE (out + i,
        CROSS (_mm256_packus_epi32 (
            mean_of_four (a, b), mean_of_four (a + 16, b + 16))));
}

static void
decode (uint16_t *codes, const uint16_t *luma, const uint16_t *cb,
    const uint16_t *cr, const SlcdChromaGains *gains, int n)
{
  SlcdChromaGains by = *gains;

  for (int i = 0; i < n; i += 16, codes += 16) {
    __m256i y = load_quarter (luma + i);
    __m256i u = _mm256_xor_si256 (LOAD (cb + i), ALL (INT16_MIN));
    __m256i v = _mm256_xor_si256 (LOAD (cr + i), ALL (INT16_MIN));
    __m256i parts[] = { _mm256_mulhrs_epi16 (v, ALL (by.red_by_cr)),
      _mm256_adds_epi16 (_mm256_mulhrs_epi16 (u, ALL (by.green_by_cb)),
          _mm256_mulhrs_epi16 (v, ALL (by.green_by_cr))),
      _mm256_mulhrs_epi16 (u, ALL (by.blue_by_cb)) };

    UNROLL
    for (ptrdiff_t k = 0; k < 3; k++)
      STORE (codes + k * n, code_of (_mm256_adds_epi16 (y, parts[k])));
  }
}

INLINE __m256i
between (__m256i from, __m256i to, __m256i share)
{
  return _mm256_add_epi16 (
      from, _mm256_mulhrs_epi16 (_mm256_sub_epi16 (to, from), share));
}

INLINE __m256i
share_between_nodes (__m256i log)
{
  return _mm256_srli_epi16 (_mm256_slli_epi16 (log, 16 - SLCD_TINT_SHIFT), 1);
}

/* Two neighbours from each of two places. */
INLINE __m256i
load_nodes (const SlcdTint *low, const SlcdTint *high)
{
  return _mm256_inserti128_si256 (
      _mm256_castsi128_si256 (_mm_loadu_si128 ((const void *) low)),
      _mm_loadu_si128 ((const void *) high), 1);
}

/* Each half is eight by eight. */
INLINE void
transpose (__m256i rows[8])
{
  UNROLL
  for (int pass = 0; pass < 3; pass++) {
    __m256i mixed[8];

    UNROLL
    for (ptrdiff_t k = 0; k < 4; k++) {
      mixed[2 * k] = _mm256_unpacklo_epi16 (rows[k], rows[k + 4]);
      mixed[2 * k + 1] = _mm256_unpackhi_epi16 (rows[k], rows[k + 4]);
    }
    UNROLL
    for (int k = 0; k < 8; k++)
      rows[k] = mixed[k];
  }
}

/* The first pass keeps its results in the output: each tint's node, its shares
 * between nodes, and green. The second then never waits for a store. */
static void
place_tints (int16_t *out, const int16_t *logs, ptrdiff_t n)
{
  for (ptrdiff_t i = 0; i < n; i += 16) {
    __m256i red = LOAD (logs + i), green = LOAD (logs + n + i);
    __m256i blue = LOAD (logs + 2 * n + i);
    __m256i least = _mm256_sub_epi16 (
        _mm256_max_epi16 (_mm256_max_epi16 (red, green), blue),
        ALL (SLCD_TINT_REACH - 1));

    green = _mm256_max_epi16 (green, least);
    __m256i origin = _mm256_sub_epi16 (green, ALL (SLCD_TINT_REACH));
    __m256i x = _mm256_sub_epi16 (_mm256_max_epi16 (red, least), origin);
    __m256i y = _mm256_sub_epi16 (_mm256_max_epi16 (blue, least), origin);

    STORE (out + i,
        _mm256_add_epi16 (_mm256_srli_epi16 (x, SLCD_TINT_SHIFT),
            _mm256_mullo_epi16 (_mm256_srli_epi16 (y, SLCD_TINT_SHIFT),
                ALL (SLCD_TINT_NODES))));
    STORE (out + n + i, share_between_nodes (x));
    STORE (out + 2 * n + i, share_between_nodes (y));
    STORE (out + 3 * n + i, green);
  }
}

static void
find_tints (int16_t *out, const int16_t *logs, const SlcdTint *grid, int count)
{
  ptrdiff_t n = count;

  place_tints (out, logs, n);
  for (int16_t *end = out + n; out < end; out += 16) {
    __m256i x = LOAD (out + n), y = LOAD (out + 2 * n), rows[8];

    UNROLL
    for (int k = 0; k < 8; k++) {
      const SlcdTint *a = grid + out[k], *b = grid + out[k + 8];

      rows[k] = between (load_nodes (a, b),
          load_nodes (a + SLCD_TINT_NODES, b + SLCD_TINT_NODES),
          _mm256_shuffle_epi8 (y, ALL (0x0100 + 0x0202 * k)));
    }
    transpose (rows);
    UNROLL
    for (int k = 0; k < 3; k++)
      STORE (out + k * n, between (rows[k], rows[k + 4], x));
    __m256i log =
        _mm256_adds_epi16 (LOAD (out + 3 * n), between (rows[3], rows[7], x));

    STORE (out + 3 * n,
        _mm256_srli_epi16 (
            _mm256_max_epi16 (log, ALL (0)), SLCD_LOG_INDEX_SHIFT));
  }
}

INLINE void
lift_by (uint16_t *codes, const uint16_t *luma, __m256i rise)
{
  STORE (codes, code_of (_mm256_add_epi16 (load_quarter (luma), rise)));
}

static void
lift (uint16_t *codes, const uint16_t *luma, const uint16_t *from,
    const uint16_t *to, int pitch, int n)
{
  for (ptrdiff_t i = 0; i < n; i += 16) {
    __m256i rise =
        _mm256_sub_epi16 (load_quarter (to + i), load_quarter (from + i));

    if (pitch == 1) {
      lift_by (codes + i, luma + i, rise);
      continue;
    }
    rise = CROSS (rise);
    lift_by (codes + 2 * i, luma + 2 * i, _mm256_unpacklo_epi16 (rise, rise));
    lift_by (codes + 2 * i + 16, luma + 2 * i + 16,
        _mm256_unpackhi_epi16 (rise, rise));
  }
}

INLINE __m256i
share_of (const int16_t *values, __m256i share, int zero)
{
  __m256i part = _mm256_mulhrs_epi16 (LOAD (values), share);

  return _mm256_add_epi16 (
      _mm256_mulhrs_epi16 (part, ALL (32768 >> SLCD_TONE_SHIFT)), ALL (zero));
}

static void
take_shares (uint8_t *out, const int16_t *values, const int16_t *shares,
    int zero, int pitch, int n)
{
  for (ptrdiff_t i = 0; i < n; i += 16) {
    __m256i share = LOAD (shares + i);

    if (pitch == 1) {
      __m256i words = share_of (values + i, share, zero);

      _mm_storeu_si128 ((void *) (out + i),
          _mm256_castsi256_si128 (CROSS (_mm256_packus_epi16 (words, words))));
      continue;
    }
    share = CROSS (share);
    STORE (out + 2 * i,
        CROSS (_mm256_packus_epi16 (
            share_of (
                values + 2 * i, _mm256_unpacklo_epi16 (share, share), zero),
            share_of (values + 2 * i + 16, _mm256_unpackhi_epi16 (share, share),
                zero))));
  }
}

void
slcd_kernels_fill_tone_avx2 (SlcdKernels *kernels)
{
  kernels->halve = halve;
  kernels->decode = decode;
  kernels->find_tints = find_tints;
  kernels->lift = lift;
  kernels->take_shares = take_shares;
}
