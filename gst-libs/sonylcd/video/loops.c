/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "loops.h"

#include <string.h>

#define HOST_IS_LITTLE (__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__)

static inline uint8_t
smaller (uint8_t a, uint8_t b)
{
  return a < b ? a : b;
}

static inline uint8_t
held_sum (uint8_t a, uint8_t b)
{
  return a + smaller (b, 255 - a);
}

static inline void
narrow_words (uint8_t *restrict out, const uint8_t *restrict in, size_t n,
    uint16_t factor, int swap)
{
  for (size_t i = 0; i < n; i++) {
    uint16_t word;

    memcpy (&word, in + 2 * i, sizeof word);
    if (swap)
      word = (uint16_t) (word << 8 | word >> 8);
    out[i] = (uint16_t) (word * factor) >> 8;
  }
}

/* A product stays in 16-bit lanes, where a variable shift would be widened. */
void
slcd_narrow_words (
    uint8_t *out, const uint8_t *in, size_t n, int shift, int little_endian)
{
  if (!little_endian == !HOST_IS_LITTLE)
    narrow_words (out, in, n, 256 >> shift, 0);
  else
    narrow_words (out, in, n, 256 >> shift, 1);
}

static inline uint32_t
read_le32 (const uint8_t *in)
{
  uint32_t word;

  memcpy (&word, in, sizeof word);
  return HOST_IS_LITTLE ? word : __builtin_bswap32 (word);
}

static inline void
write_le32 (uint8_t *out, uint32_t word)
{
  word = HOST_IS_LITTLE ? word : __builtin_bswap32 (word);
  memcpy (out, &word, sizeof word);
}

/* The bytes of whole runs of words are picked out by vector arithmetic, and
 * then closed up: each word's spare byte is overwritten by the next. */
void
slcd_narrow_triples (
    uint8_t *restrict out, const uint8_t *restrict in, size_t n)
{
  enum
  {
    RUN = 16
  };

  for (; n > 3 * RUN; n -= 3 * RUN, in += 4 * RUN, out += 3 * RUN) {
    uint32_t picked[RUN];

    for (size_t i = 0; i < RUN; i++) {
      uint32_t word = read_le32 (in + 4 * i);

      picked[i] =
          (word >> 2 & 0xff) | (word >> 4 & 0xff00) | (word >> 6 & 0xff0000);
    }
#pragma GCC unroll 16
    for (size_t i = 0; i < RUN; i++)
      write_le32 (out + 3 * i, picked[i]);
  }
  for (size_t i = 0; i < n; i++)
    out[i] = read_le32 (in + i / 3 * 4) >> (i % 3 * 10 + 2);
}

/* Sample i of four that share five bytes. */
static inline uint8_t
top_bits (const uint8_t *group, size_t i, int little_endian)
{
  return little_endian ? (group[i] | group[i + 1] << 8) >> (2 * i + 2)
                       : (group[i] << 8 | group[i + 1]) >> (8 - 2 * i);
}

static inline void
narrow_bits (uint8_t *restrict out, const uint8_t *restrict in, size_t n,
    int little_endian)
{
  for (; n >= 4; n -= 4, in += 5, out += 4) {
    for (size_t i = 0; i < 4; i++)
      out[i] = top_bits (in, i, little_endian);
  }
  for (size_t i = 0; i < n; i++)
    out[i] = top_bits (in, i, little_endian);
}

void
slcd_narrow_bits (uint8_t *out, const uint8_t *in, size_t n, int little_endian)
{
  if (little_endian)
    narrow_bits (out, in, n, 1);
  else
    narrow_bits (out, in, n, 0);
}

void
slcd_pair_ayuv (uint8_t *restrict out, const uint8_t *restrict in,
    size_t n_pixels, size_t pitch, size_t size)
{
  in += size > 1 && HOST_IS_LITTLE;
  for (size_t i = 0; i < n_pixels; i++)
    out[2 * i] = in[(4 * i + 1) * size];
  for (size_t i = 0; i < n_pixels; i += pitch) {
    out[2 * i + 1] = in[(4 * i + 2) * size];
    out[2 * i + 3] = in[(4 * i + 3) * size];
  }
}

void
slcd_pair_iyu1 (
    uint8_t *restrict out, const uint8_t *restrict in, size_t n_groups)
{
  for (; n_groups > 0; n_groups--, in += 6, out += 8) {
    uint32_t uyyv = read_le32 (in);

    write_le32 (
        out, (uyyv >> 8 & 0xff) | (uyyv << 8 & 0xff00) | (uyyv & 0xffff0000));
    write_le32 (out + 4, in[4] | in[5] << 16);
  }
}

void
slcd_lay_over (uint8_t *restrict under, const uint8_t *over,
    const uint8_t *cover, size_t n)
{
  for (size_t i = 0; i < n; i++) {
    /* This divides by 255 and rounds, exactly. */
    uint16_t kept = under[i] * (255 - cover[i]) + 128;

    under[i] = held_sum (over[i], (uint16_t) (kept + (kept >> 8)) >> 8);
  }
}
