/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "avx2.h"

/* A block of the look-up. The integer units would be idle while shuffles do the
 * most of it, so they take three values in each of the 24 steps. */
#define PLAIN_VALUES 72
#define BLOCK_VALUES (PLAIN_VALUES + 192)

/* Of each three bytes, takes one from each vector: byte `first` from a. */
INLINE __m256i
weave (__m256i a, __m256i b, __m256i c, int first)
{
#define THREE -1, 0, 0
  static const int8_t thirds[36] = { THREE, THREE, THREE, THREE, THREE, THREE,
    THREE, THREE, THREE, THREE, THREE, THREE };
#undef THREE

  return _mm256_blendv_epi8 (
      _mm256_blendv_epi8 (c, a, LOAD (thirds + (3 - first) % 3)), b,
      LOAD (thirds + (5 - first) % 3));
}

/* As in encode-c.c. It has to be inlined, to run between the shuffles. */
INLINE void
look_up_three (
    uint16_t levels[4], const uint8_t values[3], const SlcdLevelTable *table)
{
  uint64_t three = table->spread[0][values[0]].all |
      table->spread[1][values[1]].all | table->spread[2][values[2]].all;

  memcpy (levels, &three, sizeof three);
}

/* A shuffle looks up 16 entries, and gives 0 for a negative index. So with 16
 * taken from the index each time, the changes add up to the entry. Two vectors
 * share each load of the table. */
INLINE void
look_up_pin (__m256i bytes[2][2], const __m256i values[2],
    const SlcdLevelTable *table, int pin, uint16_t *plain_levels,
    const uint8_t *plain_values)
{
  __m256i index[2] = { values[0] & _mm256_set1_epi8 (127),
    values[1] & _mm256_set1_epi8 (127) };
  __m256i sums[4][2] = { 0 };

  UNROLL
  for (ptrdiff_t i = 0; i < 128; i += 16) {
    UNROLL
    for (ptrdiff_t part = 0; part < 4; part++) {
      __m256i entries = _mm256_broadcastsi128_si256 (_mm_loadu_si128 (
          (const void *) &table->changes[pin][part / 2][part % 2 * 128 + i]));

      sums[part][0] ^= _mm256_shuffle_epi8 (entries, index[0]);
      sums[part][1] ^= _mm256_shuffle_epi8 (entries, index[1]);
      __asm__ volatile("" : "+x"(sums[part][0]), "+x"(sums[part][1]));
    }
    look_up_three (plain_levels + i / 16 * 3, plain_values + i / 16 * 3, table);
    /* It keeps the two kinds of work interleaved. */
    __asm__ volatile("" ::: "memory");
    index[0] = _mm256_sub_epi8 (index[0], _mm256_set1_epi8 (16));
    index[1] = _mm256_sub_epi8 (index[1], _mm256_set1_epi8 (16));
  }
  UNROLL
  for (int v = 0; v < 2; v++) {
    bytes[v][0] = _mm256_blendv_epi8 (sums[0][v], sums[1][v], values[v]);
    bytes[v][1] = _mm256_blendv_epi8 (sums[2][v], sums[3][v], values[v]);
  }
}

/* Three vectors are woven into one for each pin, and back. */
INLINE void
look_up_block (
    uint16_t *levels, const uint8_t *values, const SlcdLevelTable *table)
{
  __m256i bytes[3][2][2]; /* by pin, by 96 values, and low before high */

  UNROLL
  for (int pin = 0; pin < 3; pin++) {
    const uint8_t *at = values + PLAIN_VALUES + table->places[pin] - pin;
    const __m256i woven[2] = {
      weave (LOAD (at), LOAD (at + 32), LOAD (at + 64), pin),
      weave (LOAD (at + 96), LOAD (at + 128), LOAD (at + 160), pin),
    };
    ptrdiff_t plain = (ptrdiff_t) pin * PLAIN_VALUES / 3;

    look_up_pin (bytes[pin], woven, table, pin, levels + plain, values + plain);
  }
  levels += PLAIN_VALUES;
  UNROLL
  for (int i = 0; i < 6; i++, levels += 32) {
    int v = i / 3;
    __m256i low = weave (bytes[0][v][0], bytes[1][v][0], bytes[2][v][0], i % 3);
    __m256i high =
        weave (bytes[0][v][1], bytes[1][v][1], bytes[2][v][1], i % 3);

    _mm256_storeu2_m128i ((void *) (levels + 16), (void *) levels,
        _mm256_unpacklo_epi8 (low, high));
    _mm256_storeu2_m128i ((void *) (levels + 24), (void *) (levels + 8),
        _mm256_unpackhi_epi8 (low, high));
  }
}

static void
look_up (uint16_t *levels, const uint8_t *values, const SlcdLevelTable *table,
    int n_threes)
{
  ptrdiff_t n = (ptrdiff_t) 3 * n_threes;

  if (n < BLOCK_VALUES) {
    slcd_look_up_c (levels, values, table, n_threes);
    return;
  }
  for (ptrdiff_t next = 0; next < n; next += BLOCK_VALUES) {
    ptrdiff_t i = next < n - BLOCK_VALUES ? next : n - BLOCK_VALUES;

    look_up_block (levels + i, values + i, table);
  }
  levels[n] = 0;
}

INLINE __m256i
dithered (const uint16_t *levels, const uint16_t *dither, int shift)
{
  return _mm256_srli_epi16 (
      _mm256_add_epi16 (LOAD (levels), LOAD (dither)), shift);
}

static void
quantise_words (uint16_t *codes, const uint16_t *levels, const uint16_t *dither,
    int shift, int mask, int n)
{
  __m256i masks = _mm256_set1_epi16 ((short) mask);

  if (n < 16) {
    slcd_quantise_words_c (codes, levels, dither, shift, mask, n);
    return;
  }
#pragma GCC unroll 4
  for (ptrdiff_t i = 0; i < n - 16; i += 16)
    STORE (codes + i, dithered (levels + i, dither + i, shift) ^ masks);
  n -= 16;
  STORE (codes + n, dithered (levels + n, dither + n, shift) ^ masks);
}

static void
quantise_bytes (uint8_t *codes, const uint16_t *levels, const uint16_t *dither,
    int mask, int n)
{
  __m256i masks = _mm256_set1_epi8 ((char) mask);

  if (n < 32) {
    slcd_quantise_bytes_c (codes, levels, dither, mask, n);
    return;
  }
  for (ptrdiff_t next = 0; next < n; next += 32) {
    ptrdiff_t i = next < n - 32 ? next : n - 32;
    __m256i bytes = _mm256_packus_epi16 (dithered (levels + i, dither + i, 8),
        dithered (levels + i + 16, dither + i + 16, 8));

    STORE (codes + i, _mm256_permute4x64_epi64 (bytes, 0xd8) ^ masks);
  }
}

INLINE __m256i
low_bytes (const uint16_t *words)
{
  return _mm256_permute4x64_epi64 (
      _mm256_packus_epi16 (LOAD (words), LOAD (words + 16)), 0xd8);
}

/* It compares up to the first change, and only copies from there on. */
static int
narrow (uint8_t *bytes, const uint16_t *words, int n)
{
  const ptrdiff_t last = n - 32;
  ptrdiff_t i = 0;

  if (last < 0)
    return slcd_narrow_c (bytes, words, n);
  for (;; i = i + 32 < last ? i + 32 : last) {
    __m256i changes = low_bytes (words + i) ^ LOAD (bytes + i);

    if (!_mm256_testz_si256 (changes, changes))
      break;
    if (i == last)
      return 0;
  }
#pragma GCC unroll 2
  for (; i < last; i += 32)
    STORE (bytes + i, low_bytes (words + i));
  STORE (bytes + last, low_bytes (words + last));
  return 1;
}

void
slcd_kernels_fill_encode_avx2 (SlcdKernels *kernels)
{
  kernels->look_up = look_up;
  kernels->quantise_words = quantise_words;
  kernels->quantise_bytes = quantise_bytes;
  kernels->narrow = narrow;
}
