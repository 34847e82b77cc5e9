/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "avx2.h"

#define ALL(word) _mm256_set1_epi16 ((short) (word))

/* (sum + term) x x */
INLINE __m256i
horner (__m256i sum, int term, __m256i x)
{
  return _mm256_mulhrs_epi16 (_mm256_add_epi16 (sum, ALL (term)), x);
}

INLINE __m256i
light_of (__m256i values)
{
  __m256i x = _mm256_slli_epi16 (values, 7);
  __m256i sum = _mm256_mulhrs_epi16 (ALL (SLCD_LIGHT_TERM_4), x);

  sum = horner (sum, SLCD_LIGHT_TERM_3, x);
  sum = horner (sum, SLCD_LIGHT_TERM_2, x);
  return _mm256_max_epi16 (horner (sum, SLCD_LIGHT_TERM_1, x), values);
}

static void
to_light (int16_t *light, const uint8_t *values, int n)
{
  if (n < 16) {
    slcd_to_light_c (light, values, n);
    return;
  }
  for (ptrdiff_t next = 0; next < n; next += 16) {
    ptrdiff_t i = next < n - 16 ? next : n - 16;

    STORE (light + i,
        light_of (_mm256_cvtepu8_epi16 (
            _mm_loadu_si128 ((const void *) (values + i)))));
  }
}

/* Each light as a float has it: four bits of octave - 1, then the part. */
INLINE __m256i
octaves_and_parts (__m256i light)
{
  __m256 even =
      _mm256_cvtepi32_ps (_mm256_and_si256 (light, _mm256_set1_epi32 (0xffff)));
  __m256 odd = _mm256_cvtepi32_ps (_mm256_srli_epi32 (light, 16));

  return _mm256_blend_epi16 (_mm256_srli_epi32 (_mm256_castps_si256 (even), 11),
      _mm256_slli_epi32 (_mm256_castps_si256 (odd), 5), 0xaa);
}

/* Byte i is from the value of octave i + 1. */
INLINE __m256i
octave_bytes (int shift)
{
  __m256i words = _mm256_and_si256 (
      _mm256_srli_epi16 (LOAD (slcd_octave_values), shift), ALL (0xff));
  __m256i bytes =
      _mm256_permute4x64_epi64 (_mm256_packus_epi16 (words, words), 0x88);

  return _mm256_alignr_epi8 (bytes, bytes, 1);
}

INLINE __m256i
values_of (__m256i light, __m256i low_bytes, __m256i high_bytes)
{
  light = _mm256_max_epi16 (light, _mm256_setzero_si256 ());
  __m256i both = octaves_and_parts (light);
  __m256i part = _mm256_and_si256 (_mm256_slli_epi16 (both, 3), ALL (0x7fff));
  __m256i index = _mm256_or_si256 (_mm256_srli_epi16 (both, 12), ALL (0x8000));
  __m256i scale = _mm256_or_si256 (_mm256_shuffle_epi8 (low_bytes, index),
      _mm256_slli_epi16 (_mm256_shuffle_epi8 (high_bytes, index), 8));
  __m256i root = _mm256_add_epi16 (ALL (SLCD_ROOT_TERM_0),
      horner (_mm256_mulhrs_epi16 (ALL (SLCD_ROOT_TERM_2), part),
          SLCD_ROOT_TERM_1, part));

  return _mm256_min_epi16 (light,
      _mm256_mulhrs_epi16 (_mm256_mulhrs_epi16 (root, scale), ALL (1 << 10)));
}

static void
from_light (uint8_t *values, const int16_t *light, int n)
{
  const __m256i low = octave_bytes (0), high = octave_bytes (8);

  if (n < 32) {
    slcd_from_light_c (values, light, n);
    return;
  }
  for (ptrdiff_t next = 0; next < n; next += 32) {
    ptrdiff_t i = next < n - 32 ? next : n - 32;
    __m256i bytes =
        _mm256_packus_epi16 (values_of (LOAD (light + i), low, high),
            values_of (LOAD (light + i + 16), low, high));

    STORE (values + i, _mm256_permute4x64_epi64 (bytes, 0xd8));
  }
}

void
slcd_kernels_fill_light_avx2 (SlcdKernels *kernels)
{
  kernels->to_light = to_light;
  kernels->from_light = from_light;
}
