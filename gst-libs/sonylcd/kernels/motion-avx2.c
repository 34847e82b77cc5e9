/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "avx2.h"

INLINE __m256i
distance (const uint8_t *a, const uint8_t *b)
{
  __m256i x = LOAD (a), y = LOAD (b);

  return _mm256_or_si256 (_mm256_subs_epu8 (x, y), _mm256_subs_epu8 (y, x));
}

INLINE __m256i
largest (const uint8_t *middle, ptrdiff_t step)
{
  return _mm256_max_epu8 (_mm256_max_epu8 (LOAD (middle - step), LOAD (middle)),
      LOAD (middle + step));
}

static void
motion (uint8_t *out, const SlcdHistory *history, int n)
{
  const SlcdHistory h = *history;
  ptrdiff_t i = 0;

  for (; i + 32 <= n; i += 32)
    STORE (out + i,
        _mm256_max_epu8 (distance (h.now[0] + i, h.before[0] + i),
            distance (h.now[1] + i, h.before[1] + i)));
  slcd_motion_c (out, history, i, n);
}

static void
spread (uint8_t *out, const uint8_t *in, int n)
{
  ptrdiff_t i = 0;

  for (; i + 32 <= n; i += 32)
    STORE (out + i, largest (in + i, 1));
  slcd_spread_c (out, in, i, n);
}

static void
drift (uint8_t *weave, const SlcdHistory *history, int n)
{
  const SlcdHistory h = *history;
  ptrdiff_t i = 0;

  for (; i + 32 <= n; i += 32) {
    __m256i now = _mm256_avg_epu8 (LOAD (h.now[0] + i), LOAD (h.now[1] + i));
    __m256i before =
        _mm256_avg_epu8 (LOAD (h.before[0] + i), LOAD (h.before[1] + i));
    __m256i raised =
        _mm256_adds_epu8 (LOAD (weave + i), _mm256_subs_epu8 (now, before));

    STORE (
        weave + i, _mm256_subs_epu8 (raised, _mm256_subs_epu8 (before, now)));
  }
  slcd_drift_c (weave, history, i, n);
}

static void
follow (uint8_t *out, const uint8_t *field, const SlcdLeeway *leeway, int n)
{
  const SlcdLeeway l = *leeway;
  __m256i noise = _mm256_set1_epi8 ((char) l.noise);
  ptrdiff_t i = 0;

  for (; i + 32 <= n; i += 32) {
    __m256i excess = _mm256_subs_epu8 (largest (l.spread + i, l.stride), noise);
    __m256i reach = _mm256_adds_epu8 (excess, excess);
    __m256i weave = LOAD (l.weave + i);

    STORE (out + i,
        _mm256_min_epu8 (
            _mm256_max_epu8 (LOAD (field + i), _mm256_subs_epu8 (weave, reach)),
            _mm256_adds_epu8 (weave, reach)));
  }
  slcd_follow_c (out, field, leeway, i, n);
}

void
slcd_kernels_fill_motion_avx2 (SlcdKernels *kernels)
{
  kernels->motion = motion;
  kernels->spread = spread;
  kernels->drift = drift;
  kernels->follow = follow;
}
