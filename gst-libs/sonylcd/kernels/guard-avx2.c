/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "avx2.h"

INLINE __m256i
clamp (__m256i value, __m256i least, __m256i most)
{
  return _mm256_max_epi16 (_mm256_min_epi16 (value, most), least);
}

/* As in guard-c.c, but `least` is the floor less the sum, rounded up. */
static int
guard (uint16_t *shown, int16_t *sums, const uint16_t *wanted,
    const SlcdGuardRoom *limits, int n)
{
  const int one = 1 << limits->shift;
  const __m256i ceiling = _mm256_set1_epi16 (limits->room);
  const __m256i floor = _mm256_set1_epi16 ((short) (one - 1 - limits->room));
  const __m256i drain = _mm256_set1_epi16 (limits->drain);
  const __m256i refill = _mm256_set1_epi16 ((short) -limits->drain);
  const __m256i scale = _mm256_set1_epi16 ((short) one);
  const __m128i shift = _mm_cvtsi32_si128 (limits->shift);
  __m256i differs = _mm256_setzero_si256 ();
  int i = 0;

  for (; i + 16 <= n; i += 16) {
    __m256i before = LOAD (shown + i), sum = LOAD (sums + i);

    sum = _mm256_sub_epi16 (sum, clamp (sum, refill, drain));
    __m256i most = _mm256_sra_epi16 (_mm256_sub_epi16 (ceiling, sum), shift);
    __m256i least = _mm256_sra_epi16 (_mm256_sub_epi16 (floor, sum), shift);
    __m256i asked = _mm256_sub_epi16 (before, LOAD (wanted + i));
    __m256i fall = clamp (asked, least, most);

    STORE (shown + i, _mm256_sub_epi16 (before, fall));
    STORE (sums + i, _mm256_add_epi16 (sum, _mm256_mullo_epi16 (fall, scale)));
    differs |= fall ^ asked;
  }
  int is_exact = _mm256_testz_si256 (differs, differs);

  return slcd_guard_c (shown + i, sums + i, wanted + i, limits, n - i) &&
      is_exact;
}

void
slcd_kernels_fill_guard_avx2 (SlcdKernels *kernels)
{
  kernels->guard = guard;
}
