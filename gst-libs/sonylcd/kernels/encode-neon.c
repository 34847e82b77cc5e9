/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "hints.h"
#include "kernels.h"

#include <arm_neon.h>

#define LOOK_UP_THREES 16

/* The look-up stays in the integer units. TBL would need eight instructions of
 * four registers for 16 values, which is fewer instructions but more cycles. */
#ifdef __aarch64__
INLINE size_t
byte_of (const uint64_t *words, int index)
{
  return words[index / 8] >> index % 8 * 8 & 255;
}

/* Loads are what holds it up, so eight values share one. */
INLINE void
look_up_block (uint16_t *restrict levels, const uint8_t *values,
    const SlcdSpreadLevel *const spread[3], const int places[3])
{
  uint64_t words[3 * LOOK_UP_THREES / 8];

  UNROLL
  for (size_t i = 0; i < sizeof words / 8; i++)
    memcpy (&words[i], values + 8 * i, 8);
#pragma GCC unroll 16
  for (int i = 0; i < 3 * LOOK_UP_THREES; i += 3) {
    uint64_t three = spread[0][byte_of (words, i)].all |
        spread[1][byte_of (words, i + 1)].all |
        spread[2][byte_of (words, i + 2)].all;

    memcpy (levels + i, &three, sizeof three);
  }
}
#else
/* Three levels do not fit a register, so each goes by itself. */
INLINE void
look_up_block (uint16_t *restrict levels, const uint8_t *values,
    const SlcdSpreadLevel *const spread[3], const int places[3])
{
  UNROLL
  for (int pin = 0; pin < 3; pin++) {
    const uint16_t *table = &spread[places[pin]]->levels[pin];
    const uint8_t *from = values + places[pin];

    __asm__("" : "+r"(table), "+r"(from));
#pragma GCC unroll 16
    for (int i = 0; i < 3 * LOOK_UP_THREES; i += 3)
      levels[i + pin] = table[4 * from[i]];
  }
}
#endif

static void
look_up (uint16_t *levels, const uint8_t *values, const SlcdLevelTable *table,
    int n_threes)
{
  const SlcdSpreadLevel *spread[3] = { table->spread[0], table->spread[1],
    table->spread[2] };
  const ptrdiff_t step = (ptrdiff_t) 3 * LOOK_UP_THREES;

  for (; n_threes >= LOOK_UP_THREES;
       n_threes -= LOOK_UP_THREES, levels += step, values += step)
    look_up_block (levels, values, spread, table->places);
  levels[0] = 0;
  slcd_look_up_c (levels, values, table, n_threes);
}

INLINE void
quantise_vectors (uint16_t *codes, const uint16_t *levels,
    const uint16_t *dither, int16x8_t down, uint16x8_t masks, int n)
{
  uint16x8_t sums[8];

  UNROLL
  for (ptrdiff_t v = 0; v < n; v++)
    sums[v] = vld1q_u16 (levels + 8 * v) + vld1q_u16 (dither + 8 * v);
  UNROLL
  for (ptrdiff_t v = 0; v < n; v++)
    vst1q_u16 (codes + 8 * v, vshlq_u16 (sums[v], down) ^ masks);
}

static void
quantise_words (uint16_t *codes, const uint16_t *levels, const uint16_t *dither,
    int shift, int mask, int n)
{
  int16x8_t down = vdupq_n_s16 ((int16_t) -shift);
  uint16x8_t masks = vdupq_n_u16 ((uint16_t) mask);

  if (n < 16) {
    slcd_quantise_words_c (codes, levels, dither, shift, mask, n);
    return;
  }
  for (; n >= 64; n -= 64, codes += 64, levels += 64, dither += 64)
    quantise_vectors (codes, levels, dither, down, masks, 8);
  for (; n > 16; n -= 16, codes += 16, levels += 16, dither += 16)
    quantise_vectors (codes, levels, dither, down, masks, 2);
  n -= 16;
  quantise_vectors (codes + n, levels + n, dither + n, down, masks, 2);
}

static void
quantise_bytes (uint8_t *codes, const uint16_t *levels, const uint16_t *dither,
    int mask, int n)
{
  uint8x16_t masks = vdupq_n_u8 ((uint8_t) mask);

  if (n < 16) {
    slcd_quantise_bytes_c (codes, levels, dither, mask, n);
    return;
  }
  for (ptrdiff_t next = 0; next < n; next += 16) {
    ptrdiff_t i = next < n - 16 ? next : n - 16;
    uint8x16_t bytes = vcombine_u8 (
        vaddhn_u16 (vld1q_u16 (levels + i), vld1q_u16 (dither + i)),
        vaddhn_u16 (vld1q_u16 (levels + i + 8), vld1q_u16 (dither + i + 8)));

    vst1q_u8 (codes + i, veorq_u8 (bytes, masks));
  }
}

INLINE uint8x16_t
low_bytes (const uint16_t *words)
{
  return vuzpq_u8 (vreinterpretq_u8_u16 (vld1q_u16 (words)),
      vreinterpretq_u8_u16 (vld1q_u16 (words + 8)))
      .val[0];
}

INLINE int
differ_32 (const uint8_t *bytes, const uint16_t *words)
{
  uint64x2_t changes =
      vreinterpretq_u64_u8 ((low_bytes (words) ^ vld1q_u8 (bytes)) |
          (low_bytes (words + 16) ^ vld1q_u8 (bytes + 16)));

  return vget_lane_u64 (vget_low_u64 (changes) | vget_high_u64 (changes), 0) !=
      0;
}

INLINE void
narrow_64 (uint8_t *bytes, const uint16_t *words)
{
  uint8x16_t narrowed[4];

  UNROLL
  for (ptrdiff_t v = 0; v < 4; v++)
    narrowed[v] = low_bytes (words + 16 * v);
  UNROLL
  for (ptrdiff_t v = 0; v < 4; v++)
    vst1q_u8 (bytes + 16 * v, narrowed[v]);
}

/* It compares up to the first change, and only copies from there on. */
static int
narrow (uint8_t *bytes, const uint16_t *words, int n)
{
  if (n < 64)
    return slcd_narrow_c (bytes, words, n);

  uint8_t *end = bytes + n;
  const uint16_t *words_end = words + n;

  for (; !differ_32 (bytes, words); bytes += 32, words += 32) {
    if (end - bytes >= 64)
      continue;
    if (!differ_32 (end - 32, words_end - 32))
      return 0;
    break;
  }
  for (; bytes < end - 64; bytes += 64, words += 64)
    narrow_64 (bytes, words);
  narrow_64 (end - 64, words_end - 64);
  return 1;
}

void
slcd_kernels_fill_encode_neon (SlcdKernels *kernels)
{
  kernels->look_up = look_up;
  kernels->quantise_words = quantise_words;
  kernels->quantise_bytes = quantise_bytes;
  kernels->narrow = narrow;
}
