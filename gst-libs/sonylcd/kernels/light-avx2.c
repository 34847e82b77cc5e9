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

/* One component's samples, eight pixels in each half of a vector. */
typedef struct
{
  const uint8_t *at;
  ptrdiff_t half; /* bytes to the next eight pixels */
  __m256i near, far; /* shuffles of 16 bytes, and of the next 16 */
} Reader;

INLINE Reader
open_reader (const SlcdSamples *samples)
{
  __m256i pixels =
      _mm256_broadcastsi128_si256 (_mm_setr_epi16 (0, 1, 2, 3, 4, 5, 6, 7));
  __m256i bytes = _mm256_mullo_epi16 (ALL (samples->step << 8),
      _mm256_srl_epi16 (pixels, _mm_cvtsi32_si128 (samples->shift)));

  /* A shuffle gives 0 for an index with its top bit set. */
  return (Reader){ samples->first,
    (ptrdiff_t) (8 >> samples->shift) * samples->step,
    _mm256_add_epi8 (bytes, ALL (0x7080)),
    _mm256_add_epi8 (bytes, ALL (0xf080)) };
}

INLINE __m256i
shuffle_halves (const uint8_t *at, ptrdiff_t half, __m256i shuffle)
{
  return _mm256_shuffle_epi8 (
      _mm256_loadu2_m128i ((const void *) (at + half), (const void *) at),
      shuffle);
}

/* Each sample in the high byte. */
INLINE __m256i
read_on (Reader *reader, bool is_wide)
{
  __m256i words = shuffle_halves (reader->at, reader->half, reader->near);

  if (is_wide)
    words |= shuffle_halves (reader->at + 16, reader->half, reader->far);
  reader->at += 2 * reader->half;
  return words;
}

/* Each sample less 128, in the high byte. */
INLINE __m256i
fetch (Reader *reader, bool is_wide)
{
  return read_on (reader, is_wide) ^ ALL (0x8000);
}

INLINE __m256i
add_term (__m256i sum, int gain, __m256i samples)
{
  return _mm256_add_epi16 (sum, _mm256_mulhrs_epi16 (ALL (gain), samples));
}

INLINE __m256i
value_of_sum (__m256i sum)
{
  return _mm256_min_epi16 (ALL (255),
      _mm256_max_epi16 (ALL (0), _mm256_srai_epi16 (sum, SLCD_SUM_SHIFT)));
}

/* The values of the next 16 pixels, in one colour or in three. */
INLINE void
mix_on (__m256i values[3], Reader readers[3], const SlcdMix *mix,
    SlcdMixKind kind, bool is_wide)
{
  __builtin_prefetch (readers[0].at + mix->ahead);
  if (kind == SLCD_MIX_PLAIN) {
    values[0] = _mm256_srli_epi16 (read_on (readers, is_wide), 8);
    return;
  }
  __m256i sum =
      add_term (ALL (mix->bias), mix->gains[0], fetch (&readers[0], is_wide));

  if (kind == SLCD_MIX_ONE) {
    values[0] = value_of_sum (sum);
    return;
  }
  __m256i u = fetch (&readers[1], is_wide), v = fetch (&readers[2], is_wide);

  values[kind == SLCD_MIX_YUV] = value_of_sum (
      add_term (add_term (sum, mix->gains[1], u), mix->gains[2], v));
  if (kind == SLCD_MIX_YUV) {
    values[0] = value_of_sum (add_term (sum, mix->red_gain, v));
    values[2] = value_of_sum (add_term (sum, mix->blue_gain, u));
  }
}

/* light_of() for each colour, a step at a time for all, so that no step has to
 * wait for the one before. */
INLINE void
store_light (
    int16_t *out, ptrdiff_t stride, const __m256i values[3], int n_colours)
{
  static const int terms[] = { SLCD_LIGHT_TERM_4, SLCD_LIGHT_TERM_3,
    SLCD_LIGHT_TERM_2, SLCD_LIGHT_TERM_1 };
  __m256i sums[3] = { ALL (0), ALL (0), ALL (0) };

  UNROLL
  for (int k = 0; k < 4; k++) {
    UNROLL
    for (int c = 0; c < n_colours; c++) {
      sums[c] = horner (sums[c], terms[k], _mm256_slli_epi16 (values[c], 7));
      __asm__ volatile("" : "+x"(sums[c])); /* it keeps this order */
    }
  }
  UNROLL
  for (ptrdiff_t c = 0; c < n_colours; c++)
    STORE (out + c * stride, _mm256_max_epi16 (sums[c], values[c]));
}

/* The mix and the curve are both long chains. The mix runs a group ahead, so
 * that the processor can work on both at once. */
INLINE void
mix_row (int16_t *out, ptrdiff_t stride, SlcdMix mix, SlcdMixKind kind,
    bool is_wide, int n)
{
  const int n_colours = kind == SLCD_MIX_YUV ? 3 : 1;
  const int16_t *last = out + n - SLCD_LIGHT_GROUP;
  Reader readers[3] = { open_reader (&mix.samples[0]),
    open_reader (&mix.samples[1]), open_reader (&mix.samples[2]) };
  __m256i values[3];

  mix_on (values, readers, &mix, kind, is_wide);
  for (; out < last; out += SLCD_LIGHT_GROUP) {
    __m256i next[3];

    mix_on (next, readers, &mix, kind, is_wide);
    store_light (out, stride, values, n_colours);
    UNROLL
    for (int c = 0; c < n_colours; c++)
      values[c] = next[c];
  }
  store_light (out, stride, values, n_colours);
}

INLINE void
mix_any (
    int16_t *out, ptrdiff_t stride, const SlcdMix *mix, bool is_wide, int n)
{
  if (mix->kind == SLCD_MIX_PLAIN)
    mix_row (out, stride, *mix, SLCD_MIX_PLAIN, is_wide, n);
  else if (mix->kind == SLCD_MIX_ONE)
    mix_row (out, stride, *mix, SLCD_MIX_ONE, is_wide, n);
  else if (mix->kind == SLCD_MIX_THREE)
    mix_row (out, stride, *mix, SLCD_MIX_THREE, is_wide, n);
  else
    mix_row (out, stride, *mix, SLCD_MIX_YUV, is_wide, n);
}

static void
linearise (int16_t *out, ptrdiff_t stride, const SlcdMix *mix, int n)
{
  if (slcd_mix_is_wide (mix))
    mix_any (out, stride, mix, true, n);
  else
    mix_any (out, stride, mix, false, n);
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
  kernels->linearise = linearise;
  kernels->to_light = to_light;
  kernels->from_light = from_light;
}
