/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "wordloops.h"

#include <string.h>

#define HOST_IS_LITTLE (__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__)
#define TOP_TEN 0xffc0

void
slcd_widen_bytes (uint16_t *restrict out, const uint8_t *restrict in, size_t n)
{
  for (size_t i = 0; i < n; i++)
    out[i] = (uint16_t) (in[i] << 8);
}

static inline void
widen_words (uint16_t *restrict out, const uint8_t *restrict in, size_t n,
    uint16_t factor, int swap)
{
  for (size_t i = 0; i < n; i++) {
    uint16_t word;

    memcpy (&word, in + 2 * i, sizeof word);
    if (swap)
      word = (uint16_t) (word << 8 | word >> 8);
    out[i] = (uint16_t) (word * factor);
  }
}

void
slcd_widen_words (
    uint16_t *out, const uint8_t *in, size_t n, int shift, int little_endian)
{
  static const uint16_t factors[] = { 1, 2, 4, 8, 16, 32, 64, 128 };

  if (!little_endian != !HOST_IS_LITTLE)
    widen_words (out, in, n, factors[shift], 1);
  else if (shift > 0)
    widen_words (out, in, n, factors[shift], 0);
  else
    memcpy (out, in, n * sizeof *out);
}

static inline uint16_t
third_of (const uint8_t *in, size_t i)
{
  uint32_t word;

  memcpy (&word, in, sizeof word);
  word = HOST_IS_LITTLE ? word : __builtin_bswap32 (word);
  return (uint16_t) (word >> (10 * i) << 6);
}

void
slcd_widen_triples (
    uint16_t *restrict out, const uint8_t *restrict in, size_t n)
{
  for (; n >= 3; n -= 3, in += 4, out += 3) {
    for (size_t i = 0; i < 3; i++)
      out[i] = third_of (in, i);
  }
  for (size_t i = 0; i < n; i++)
    out[i] = third_of (in, i);
}

/* Sample i of four that share five bytes. */
static inline uint16_t
quarter_of (const uint8_t *group, size_t i, int little_endian)
{
  return TOP_TEN &
      (little_endian ? (group[i] | group[i + 1] << 8) << (6 - 2 * i)
                     : (group[i] << 8 | group[i + 1]) << (2 * i));
}

static inline void
widen_bits (uint16_t *restrict out, const uint8_t *restrict in, size_t n,
    int little_endian)
{
  for (; n >= 4; n -= 4, in += 5, out += 4) {
#pragma GCC unroll 4
    for (size_t i = 0; i < 4; i++)
      out[i] = quarter_of (in, i, little_endian);
  }
  for (size_t i = 0; i < n; i++)
    out[i] = quarter_of (in, i, little_endian);
}

void
slcd_widen_bits (uint16_t *out, const uint8_t *in, size_t n, int little_endian)
{
  if (little_endian)
    widen_bits (out, in, n, 1);
  else
    widen_bits (out, in, n, 0);
}

static inline void
pick_words (
    uint16_t *restrict out, const uint16_t *restrict in, size_t n, size_t step)
{
  for (size_t i = 0; i < n; i++)
    out[i] = in[i * step];
}

/* Only a constant step is vectorised. */
void
slcd_round_words (uint8_t *restrict out, const uint16_t *restrict in, size_t n)
{
  for (size_t i = 0; i < n; i++)
    out[i] = (uint16_t) ((in[i] < 0xff00 ? in[i] : 0xff00) + 0x7f) >> 8;
}

void
slcd_pick_words (uint16_t *out, const uint16_t *in, size_t n, size_t step)
{
  if (step == 2)
    pick_words (out, in, n, 2);
  else if (step == 4)
    pick_words (out, in, n, 4);
  else
    pick_words (out, in, n, step);
}

void
slcd_subtract_green (uint16_t *restrict first, uint16_t *restrict second,
    uint16_t *restrict third, size_t n)
{
  for (size_t i = 0; i < n; i++) {
    uint16_t red = first[i], green = second[i], blue = third[i];
    uint16_t less = (uint16_t) ~green;

    first[i] = green;
    second[i] = (uint16_t) ((blue + less + 1) >> 1);
    third[i] = (uint16_t) ((red + less + 1) >> 1);
  }
}

/* The video library widens two bits of alpha so that opaque is three quarters.
 */
void
slcd_scale_alpha (uint16_t *alpha, size_t n, int depth)
{
  for (size_t i = 0; i < n; i++)
    alpha[i] = depth == 2 ? (alpha[i] >> 14) * (255 / 3) : alpha[i] >> 8;
}

/* This divides by 255 and rounds, exactly. */
static inline uint8_t
faded (uint16_t value, uint16_t alpha, uint8_t black)
{
  uint16_t sum = value * alpha + black * (255 - alpha) + 128;

  return (uint16_t) (sum + (sum >> 8)) >> 8;
}

void
slcd_fade (uint8_t *restrict values, const uint16_t *restrict alpha, size_t n,
    uint8_t black)
{
  for (size_t i = 0; i < n; i++)
    values[i] = faded (values[i], alpha[i], black);
}

static inline void
fade_pixels (uint8_t *restrict first, uint8_t *restrict second,
    uint8_t *restrict third, const uint8_t *restrict in, size_t n,
    const uint8_t *restrict black, int alpha_leads)
{
  for (size_t i = 0; i < n; i++) {
    uint8_t alpha = in[4 * i + (alpha_leads ? 0 : 3)];

    first[i] = faded (in[4 * i + alpha_leads], alpha, black[0]);
    second[i] = faded (in[4 * i + alpha_leads + 1], alpha, black[1]);
    third[i] = faded (in[4 * i + alpha_leads + 2], alpha, black[2]);
  }
}

void
slcd_fade_pixels (uint8_t *const out[3], const uint8_t *in, size_t n,
    const uint8_t black[3], int alpha_leads)
{
  if (alpha_leads)
    fade_pixels (out[0], out[1], out[2], in, n, black, 1);
  else
    fade_pixels (out[0], out[1], out[2], in, n, black, 0);
}
