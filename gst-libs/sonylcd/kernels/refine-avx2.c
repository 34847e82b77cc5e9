/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "avx2.h"

#define ALL(word) _mm256_set1_epi16 ((short) (word))

INLINE __m256i
hold (__m256i values, __m256i least, __m256i most)
{
  return _mm256_min_epi16 (_mm256_max_epi16 (values, least), most);
}

/* Of 24 dots in three vectors of 8, slot k has each place just once. So blends
 * gather its dots, and a shuffle puts them in order. */
INLINE __m256i
slot_of (const __m256i in[3], int k)
{
#define FROM(j) (short) ((3 * (j) + k) % 8 * 0x202 + 0x100)
  __m256i mixed = _mm256_blend_epi16 (
      _mm256_blend_epi16 (in[(3 - k) % 3], in[(4 - k) % 3], 0x92),
      in[(5 - k) % 3], 0x24);

  return _mm256_shuffle_epi8 (mixed,
      _mm256_broadcastsi128_si256 (_mm_setr_epi16 (FROM (0), FROM (1), FROM (2),
          FROM (3), FROM (4), FROM (5), FROM (6), FROM (7))));
#undef FROM
}

static void
split (int16_t *out, const int16_t *const rgb[3], int n)
{
  const int shares[3] = { SLCD_RED_SHARE, SLCD_GREEN_SHARE, SLCD_BLUE_SHARE };
  const int16_t *const from[3] = { rgb[0], rgb[1], rgb[2] };

  for (ptrdiff_t i = 0; i < n; i += 16) {
    __m256i luma[3] = { ALL (0), ALL (0), ALL (0) };

    UNROLL
    for (ptrdiff_t c = 0; c < 3; c++) {
      __m256i in[3];

      UNROLL
      for (ptrdiff_t v = 0; v < 3; v++) {
        const int16_t *at = from[c] + 3 * i + 8 * v;

        in[v] =
            _mm256_loadu2_m128i ((const void *) (at + 24), (const void *) at);
      }
      UNROLL
      for (int k = 0; k < 3; k++) {
        __m256i light = slot_of (in, k);

        STORE (out + (3 * c + k) * n + i, light);
        luma[k] = _mm256_add_epi16 (
            luma[k], _mm256_mulhrs_epi16 (light, ALL (shares[c])));
      }
    }
    UNROLL
    for (ptrdiff_t k = 0; k < 3; k++)
      STORE (out + (9 + k) * n + i, luma[k]);
  }
}

/* Of 48 dots in three vectors of 16, byte j of vector v is in slot (j + v) % 3.
 * So each slot has each place j just once, and blends gather its 16 dots. */
INLINE __m256i
every_third (__m256i at_0, __m256i at_1, __m256i at_2)
{
  const __m256i ones = _mm256_broadcastsi128_si256 (
      _mm_setr_epi8 (0, -1, 0, 0, -1, 0, 0, -1, 0, 0, -1, 0, 0, -1, 0, 0));

  return _mm256_blendv_epi8 (
      _mm256_blendv_epi8 (at_0, at_1, ones), at_2, _mm256_slli_si256 (ones, 1));
}

/* A shuffle whose byte j takes byte (step x j + first) % 16. */
INLINE __m256i
shuffle (__m256i bytes, int step, int first)
{
#define FROM(j) (char) ((step * (j) + first) % 16)
  return _mm256_shuffle_epi8 (bytes,
      _mm256_broadcastsi128_si256 (_mm_setr_epi8 (FROM (0), FROM (1), FROM (2),
          FROM (3), FROM (4), FROM (5), FROM (6), FROM (7), FROM (8), FROM (9),
          FROM (10), FROM (11), FROM (12), FROM (13), FROM (14), FROM (15))));
#undef FROM
}

static void
merge (uint8_t *dots, const uint8_t *in, int n)
{
  for (ptrdiff_t i = 0; i < n; i += 32, dots += 96) {
    __m256i slots[3];

    /* Modulo 16, multiplying by 11 undoes multiplying by 3. */
    UNROLL
    for (int k = 0; k < 3; k++)
      slots[k] = shuffle (LOAD (in + (ptrdiff_t) k * n + i), 11, 11 * (16 - k));
    UNROLL
    for (ptrdiff_t v = 0; v < 3; v++)
      _mm256_storeu2_m128i ((void *) (dots + 16 * v + 48),
          (void *) (dots + 16 * v),
          every_third (slots[v], slots[(v + 1) % 3], slots[(v + 2) % 3]));
  }
}

INLINE __m256i
held_in (const SlcdDraft *dots, ptrdiff_t i, __m256i light)
{
  return hold (light, LOAD (dots->floor + i), LOAD (dots->ceiling + i));
}

INLINE __m256i
twice_as_far (__m256i light, __m256i from)
{
  return _mm256_adds_epi16 (light, _mm256_subs_epi16 (light, from));
}

INLINE __m256i
twice (__m256i light)
{
  return _mm256_adds_epi16 (light, light);
}

INLINE __m256i
share_of (__m256i light, int share)
{
  return _mm256_mulhrs_epi16 (light, ALL (share));
}

INLINE __m256i
floor_of (__m256i darkest, __m256i span)
{
  __m256i near = _mm256_subs_epi16 (darkest, share_of (span, SLCD_UNDERSHOOT));
  __m256i wide = _mm256_subs_epi16 (share_of (darkest, SLCD_WIDE_SHARE),
      share_of (span, SLCD_WIDE_UNDERSHOOT));

  return _mm256_max_epi16 (
      _mm256_max_epi16 (near, wide), share_of (darkest, SLCD_LEAST_SHARE));
}

static void
survey (const SlcdSurvey *results, const SlcdSurround *given, int n)
{
  const SlcdSurvey out = *results;
  const SlcdSurround around = *given;
  const __m256i black = ALL (0), white = ALL (SLCD_LIGHT_WHITE);

  for (ptrdiff_t i = 0; i < n; i += 16) {
    __m256i own = LOAD (around.own + i), b[2], s[4];

    UNROLL
    for (int k = 0; k < 4; k++) {
      b[k / 2] = LOAD (around.beside[k / 2] + i);
      s[k] = LOAD (around.slanting[k] + i);
    }
    __m256i lows[] = { _mm256_min_epi16 (b[0], b[1]),
      _mm256_min_epi16 (
          _mm256_min_epi16 (s[0], s[1]), _mm256_min_epi16 (s[2], s[3])) };
    __m256i highs[] = { _mm256_max_epi16 (b[0], b[1]),
      _mm256_max_epi16 (
          _mm256_max_epi16 (s[0], s[1]), _mm256_max_epi16 (s[2], s[3])) };
    __m256i darkest = _mm256_max_epi16 (black,
        _mm256_min_epi16 (
            twice_as_far (own, _mm256_max_epi16 (lows[0], lows[1])),
            _mm256_min_epi16 (lows[0], lows[1])));
    __m256i lightest = _mm256_max_epi16 (
        twice_as_far (own, _mm256_min_epi16 (highs[0], highs[1])),
        _mm256_max_epi16 (highs[0], highs[1]));
    __m256i span = _mm256_subs_epi16 (lightest, darkest);
    __m256i excess = _mm256_max_epi16 (
        black, _mm256_subs_epi16 (own, twice (twice (darkest))));
    __m256i lack = _mm256_srai_epi16 (_mm256_subs_epi16 (lightest, own), 2);
    __m256i beyond =
        _mm256_adds_epi16 (lightest, share_of (span, SLCD_OVERSHOOT));
    __m256i ceiling =
        hold (_mm256_min_epi16 (beyond, twice (own)), black, white);

    STORE (out.shade + i,
        _mm256_subs_epi16 (
            _mm256_subs_epi16 (LOAD (around.luma + i), excess), lack));
    STORE (out.ceiling + i, ceiling);
    STORE (out.floor + i, _mm256_min_epi16 (floor_of (darkest, span), ceiling));
  }
}

static void
fold (int16_t *out, const int16_t *a, const int16_t *b, int n)
{
  for (ptrdiff_t i = 0; i < n; i += 64) {
    UNROLL
    for (ptrdiff_t j = i; j < i + 64; j += 16)
      STORE (out + j, _mm256_adds_epi16 (LOAD (a + j), LOAD (b + j)));
  }
}

/* GCC copies and spills sums that go round a loop as __m256i. */
typedef int32_t Sums __attribute__ ((vector_size (32)));

/* A pair's values lie side by side, as a multiply-add wants them. One load
 * serves the even results, and one a value further on the odd ones. */
static void
run_stencil (int16_t *out, const int16_t *const *lines,
    const SlcdStencil *stencil, int n)
{
  const SlcdStencilPair *end = stencil->pairs + stencil->n_pairs;
  const __m256i interleave = _mm256_broadcastsi128_si256 (
      _mm_setr_epi8 (0, 1, 8, 9, 2, 3, 10, 11, 4, 5, 12, 13, 6, 7, 14, 15));

  for (ptrdiff_t i = 0; i < n; i += 64) {
    Sums even[4], odd[4];

    UNROLL
    for (int j = 0; j < 4; j++)
      even[j] = odd[j] = (Sums){ 0 } + (1 << (SLCD_STENCIL_SHIFT - 1));
    for (const SlcdStencilPair *pair = stencil->pairs; pair < end; pair++) {
      const int16_t *from = lines[pair->line] + pair->offset + i;
      int32_t both;

      memcpy (&both, pair->weights, sizeof both);
      __m256i weights = _mm256_set1_epi32 (both);
      UNROLL
      for (ptrdiff_t j = 0; j < 4; j++) {
        even[j] += (Sums) _mm256_madd_epi16 (LOAD (from + 16 * j), weights);
        odd[j] += (Sums) _mm256_madd_epi16 (LOAD (from + 16 * j + 1), weights);
      }
    }
    UNROLL
    for (ptrdiff_t j = 0; j < 4; j++)
      STORE (out + i + 16 * j,
          _mm256_shuffle_epi8 (
              _mm256_packs_epi32 ((__m256i) (even[j] >> SLCD_STENCIL_SHIFT),
                  (__m256i) (odd[j] >> SLCD_STENCIL_SHIFT)),
              interleave));
  }
}

static void
offer (const SlcdDraft *givers, const SlcdDraft *takers, int shift, int n)
{
  const SlcdDraft from = *givers, to = *takers;

  for (ptrdiff_t i = 0; i < n; i += 16) {
    __m256i giver = LOAD (from.light + i), taker = LOAD (to.light + i);
    __m256i held = held_in (&to, i, taker);
    __m256i debt =
        _mm256_sra_epi16 (_mm256_subs_epi16 (giver, held_in (&from, i, giver)),
            _mm_cvtsi32_si128 (shift));
    __m256i moved = _mm256_sub_epi16 (
        held_in (&to, i, _mm256_adds_epi16 (held, debt)), held);

    STORE (from.light + i, _mm256_subs_epi16 (giver, moved));
    STORE (to.light + i, _mm256_adds_epi16 (taker, moved));
  }
}

static void
carry (int16_t *debts, const SlcdDraft *given, const int16_t *above, int n)
{
  const SlcdDraft dots = *given;

  for (ptrdiff_t i = 0; i < n; i += 16) {
    __m256i owed = _mm256_adds_epi16 (LOAD (above + i), LOAD (above + i + 1));
    __m256i light = _mm256_adds_epi16 (LOAD (dots.light + i),
        _mm256_mulhrs_epi16 (owed, ALL (SLCD_DEBT_SHARE)));
    __m256i held = held_in (&dots, i, light);

    STORE (dots.light + i, held);
    STORE (debts + i, _mm256_subs_epi16 (light, held));
  }
}

void
slcd_kernels_fill_refine_avx2 (SlcdKernels *kernels)
{
  kernels->split = split;
  kernels->merge = merge;
  kernels->survey = survey;
  kernels->fold = fold;
  kernels->stencil = run_stencil;
  kernels->offer = offer;
  kernels->carry = carry;
}
