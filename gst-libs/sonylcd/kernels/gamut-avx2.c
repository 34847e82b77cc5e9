/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "avx2.h"

#define ALL(word) _mm256_set1_epi16 ((short) (word))
#define TIMES _mm256_mulhrs_epi16
#define BATCH 32 /* dots, each of 32 lanes */

typedef struct
{
  __m256i unit, white, from_red[3], from_blue[3];
  __m256i to_anchor, to_share, knee, firmness;
  __m256 to_half_root;
} Match;

/* `own` and `anchor` are to be mixed in these proportions. */
typedef struct
{
  __m256i own, anchor, of_own, of_anchor;
} Mix;

/* The bytes of one half, each in the high byte of a word. */
INLINE __m256i
widen (__m256i low_bytes, __m256i bytes, int half)
{
  return half == 0 ? _mm256_unpacklo_epi8 (low_bytes, bytes)
                   : _mm256_unpackhi_epi8 (low_bytes, bytes);
}

static void
add_chroma (uint8_t *const planes[3], const SlcdChroma *gains, int n)
{
  const __m256i red_v = ALL (gains->red_v), blue_u = ALL (gains->blue_u);
  const __m256i green_u = ALL (gains->green_u), green_v = ALL (gains->green_v);
  const __m256i middle = _mm256_set1_epi8 (-128);
  uint8_t *r = planes[0], *g = planes[1], *b = planes[2];

  for (ptrdiff_t i = 0; i < n; i += 32) {
    __m256i red[2], green[2], blue[2];

    UNROLL
    for (int half = 0; half < 2; half++) {
      /* Its low byte is the half that rounds. */
      __m256i y = _mm256_srli_epi16 (widen (middle, LOAD (r + i), half), 4);
      __m256i u =
          widen (ALL (0), _mm256_xor_si256 (LOAD (g + i), middle), half);
      __m256i v =
          widen (ALL (0), _mm256_xor_si256 (LOAD (b + i), middle), half);

      red[half] = _mm256_srai_epi16 (_mm256_add_epi16 (y, TIMES (v, red_v)), 4);
      green[half] = _mm256_srai_epi16 (
          _mm256_add_epi16 (
              _mm256_add_epi16 (y, TIMES (u, green_u)), TIMES (v, green_v)),
          4);
      blue[half] =
          _mm256_srai_epi16 (_mm256_add_epi16 (y, TIMES (u, blue_u)), 4);
    }
    STORE (r + i, _mm256_packus_epi16 (red[0], red[1]));
    STORE (g + i, _mm256_packus_epi16 (green[0], green[1]));
    STORE (b + i, _mm256_packus_epi16 (blue[0], blue[1]));
  }
}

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
half_root_of_pairs (const Match *match, __m256i lights, __m256i parts)
{
  __m256 light =
      _mm256_div_ps (_mm256_cvtepi32_ps (_mm256_madd_epi16 (lights, parts)),
          _mm256_cvtepi32_ps (_mm256_madd_epi16 (ALL (1), parts)));

  return _mm256_cvttps_epi32 (
      _mm256_mul_ps (_mm256_sqrt_ps (light), match->to_half_root));
}

INLINE __m256i
half_root_of (const Match *match, Mix mix)
{
  return _mm256_packus_epi32 (
      half_root_of_pairs (match, _mm256_unpacklo_epi16 (mix.own, mix.anchor),
          _mm256_unpacklo_epi16 (mix.of_own, mix.of_anchor)),
      half_root_of_pairs (match, _mm256_unpackhi_epi16 (mix.own, mix.anchor),
          _mm256_unpackhi_epi16 (mix.of_own, mix.of_anchor)));
}

INLINE Mix
mix_of (const Match *match, __m256i r, __m256i g, __m256i b)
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

  return (Mix){ lights[0], anchor,
    _mm256_max_epi16 (TIMES (anchor, rest), ALL (1)),
    _mm256_max_epi16 (_mm256_max_epi16 (under, over), ALL (0)) };
}

/* A dot's steps are one long chain. In one loop, the processor would see too
 * few chains at once to stay busy. */
INLINE void
match_batch (const Match *match, uint8_t *out, ptrdiff_t out_stride,
    const uint8_t *const rgb[3], ptrdiff_t lanes, ptrdiff_t n)
{
  __m256i lights[2 * BATCH][3], roots[2 * BATCH];

  for (ptrdiff_t i = 0; i < n; i++) {
    UNROLL
    for (int colour = 0; colour < 3; colour++) {
      __m256i values = LOAD (rgb[colour] + i * lanes);

      lights[2 * i][colour] = light_of (widen (ALL (0), values, 0));
      lights[2 * i + 1][colour] = light_of (widen (ALL (0), values, 1));
    }
  }
  Mix mix = mix_of (match, lights[0][0], lights[0][1], lights[0][2]);

  for (ptrdiff_t i = 1; i < 2 * n; i++) {
    Mix next = mix_of (match, lights[i][0], lights[i][1], lights[i][2]);

    roots[i - 1] = half_root_of (match, mix);
    mix = next;
  }
  roots[2 * n - 1] = half_root_of (match, mix);
  for (ptrdiff_t i = 0; i < n; i++) {
    __m256i green = LOAD (rgb[1] + i * lanes);
    __m256i is_grey =
        _mm256_and_si256 (_mm256_cmpeq_epi8 (LOAD (rgb[0] + i * lanes), green),
            _mm256_cmpeq_epi8 (LOAD (rgb[2] + i * lanes), green));
    __m256i values = _mm256_packus_epi16 (
        value_of (roots[2 * i]), value_of (roots[2 * i + 1]));

    STORE (out + i * out_stride, _mm256_blendv_epi8 (values, green, is_grey));
  }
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

  for (int i = 0; i < 3; i++) {
    match.from_red[i] = ALL (given->from_red[i]);
    match.from_blue[i] = ALL (given->from_blue[i]);
  }
  for (ptrdiff_t next = 0; next < lanes; next += 32) {
    ptrdiff_t lane = next < lanes - 32 ? next : lanes - 32;

    for (ptrdiff_t i = 0; i < n; i += BATCH) {
      ptrdiff_t at = i * lanes + lane;

      match_batch (&match, out + i * out_stride + lane, out_stride,
          (const uint8_t *const[]){ rgb[0] + at, rgb[1] + at, rgb[2] + at },
          lanes, n - i < BATCH ? n - i : BATCH);
    }
  }
}

void
slcd_kernels_fill_gamut_avx2 (SlcdKernels *kernels)
{
  kernels->add_chroma = add_chroma;
  kernels->match = match_dots;
}
