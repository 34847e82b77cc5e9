/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "avx2.h"

#define ALL(word) _mm256_set1_epi16 ((short) (word))
#define TIMES _mm256_mulhrs_epi16

typedef struct
{
  __m256i unit, white, from_red[3], from_blue[3];
  __m256i to_anchor, to_share, knee, firmness;
  __m256 to_half_root;
} Match;

/* Each value is in the high byte of its word. */
INLINE __m256i
light_of (__m256i values)
{
  __m256i root = _mm256_mulhi_epu16 (values,
      _mm256_add_epi16 (ALL (SLCD_MATCH_FLOOR),
          _mm256_mulhi_epu16 (values, ALL (SLCD_MATCH_RISE))));

  return TIMES (root, root);
}

INLINE __m256i
value_of (__m256i half_root)
{
  __m256i sum = TIMES (half_root, ALL (SLCD_MATCH_TERM_3));

  sum = TIMES (half_root, _mm256_add_epi16 (sum, ALL (SLCD_MATCH_TERM_2)));
  sum = TIMES (half_root, _mm256_add_epi16 (sum, ALL (SLCD_MATCH_TERM_1)));
  return TIMES (sum, ALL (1 << 10));
}

/* The root of a mix below 0 is not a number, and becomes a negative integer. */
INLINE __m256i
half_root_of_mix (const Match *match, __m256i lights, __m256i parts)
{
  __m256 light =
      _mm256_div_ps (_mm256_cvtepi32_ps (_mm256_madd_epi16 (lights, parts)),
          _mm256_cvtepi32_ps (_mm256_madd_epi16 (ALL (1), parts)));

  return _mm256_cvttps_epi32 (
      _mm256_mul_ps (_mm256_sqrt_ps (light), match->to_half_root));
}

INLINE __m256i
match_words (const Match *match, __m256i r, __m256i g, __m256i b)
{
  __m256i mean = _mm256_avg_epu16 (_mm256_avg_epu16 (r, b), g);
  __m256i grey = TIMES (g, match->unit), lights[3];

  UNROLL
  for (int i = 0; i < 3; i++)
    lights[i] = _mm256_add_epi16 (
        _mm256_add_epi16 (
            grey, TIMES (_mm256_sub_epi16 (r, g), match->from_red[i])),
        TIMES (_mm256_sub_epi16 (b, g), match->from_blue[i]));
  __m256i least =
      _mm256_min_epi16 (lights[0], _mm256_min_epi16 (lights[1], lights[2]));
  __m256i most =
      _mm256_max_epi16 (lights[0], _mm256_max_epi16 (lights[1], lights[2]));
  __m256i anchor = TIMES (mean, match->to_anchor);
  __m256i share = TIMES (mean, match->to_share);
  __m256i rest = _mm256_sub_epi16 (ALL (INT16_MAX), share);
  __m256i under = TIMES (_mm256_sub_epi16 (TIMES (anchor, match->knee), least),
      TIMES (rest, match->firmness));
  __m256i over = TIMES (_mm256_sub_epi16 (most, match->white), share);
  __m256i of_anchor =
      _mm256_max_epi16 (_mm256_max_epi16 (under, over), ALL (0));
  __m256i of_own = _mm256_max_epi16 (TIMES (anchor, rest), ALL (1));

  return value_of (_mm256_packus_epi32 (
      half_root_of_mix (match, _mm256_unpacklo_epi16 (lights[0], anchor),
          _mm256_unpacklo_epi16 (of_own, of_anchor)),
      half_root_of_mix (match, _mm256_unpackhi_epi16 (lights[0], anchor),
          _mm256_unpackhi_epi16 (of_own, of_anchor))));
}

INLINE __m256i
match_bytes (const Match *match, __m256i r, __m256i g, __m256i b)
{
  __m256i zero = _mm256_setzero_si256 ();
  __m256i low = match_words (match, light_of (_mm256_unpacklo_epi8 (zero, r)),
      light_of (_mm256_unpacklo_epi8 (zero, g)),
      light_of (_mm256_unpacklo_epi8 (zero, b)));
  __m256i high = match_words (match, light_of (_mm256_unpackhi_epi8 (zero, r)),
      light_of (_mm256_unpackhi_epi8 (zero, g)),
      light_of (_mm256_unpackhi_epi8 (zero, b)));

  return _mm256_blendv_epi8 (_mm256_packus_epi16 (low, high), g,
      _mm256_and_si256 (_mm256_cmpeq_epi8 (r, g), _mm256_cmpeq_epi8 (b, g)));
}

static void
match_dots (uint8_t *out, ptrdiff_t out_stride, const uint8_t *const rgb[3],
    int lanes, const SlcdMatch *given, int n)
{
  Match match = { .unit = ALL (given->unit),
    .white = ALL (given->white),
    .to_anchor = ALL (given->to_anchor),
    .to_share = ALL (given->to_share),
    .knee = ALL (given->knee),
    .firmness = ALL (given->firmness),
    .to_half_root = _mm256_set1_ps (given->to_half_root) };
  const uint8_t *r = rgb[0], *g = rgb[1], *b = rgb[2];

  for (int i = 0; i < 3; i++) {
    match.from_red[i] = ALL (given->from_red[i]);
    match.from_blue[i] = ALL (given->from_blue[i]);
  }
  for (ptrdiff_t next = 0; next < lanes; next += 32) {
    ptrdiff_t lane = next < lanes - 32 ? next : lanes - 32;

    for (ptrdiff_t i = 0, at = lane; i < n; i++, at += lanes)
      STORE (out + i * out_stride + lane,
          match_bytes (&match, LOAD (r + at), LOAD (g + at), LOAD (b + at)));
  }
}

void
slcd_kernels_fill_gamut_avx2 (SlcdKernels *kernels)
{
  kernels->match = match_dots;
}
