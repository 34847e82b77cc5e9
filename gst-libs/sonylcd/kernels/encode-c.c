/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "kernels.h"

void
slcd_level_table_set (
    SlcdLevelTable *table, int pin, int place, const uint16_t levels[256])
{
  table->places[pin] = place;
  for (int i = 0; i < 256; i++) {
    int change = levels[i] ^ (i % 128 >= 16 ? levels[i - 16] : 0);

    table->spread[place][i].levels[pin] = levels[i];
    table->changes[pin][0][i] = (uint8_t) change;
    table->changes[pin][1][i] = (uint8_t) (change >> 8);
  }
}

/* One store serves three dots, whatever the order of their colours. */
static inline void
look_up_three (
    uint16_t levels[4], const uint8_t values[3], const SlcdLevelTable *table)
{
  uint64_t three = table->spread[0][values[0]].all |
      table->spread[1][values[1]].all | table->spread[2][values[2]].all;

  memcpy (levels, &three, sizeof three);
}

void
slcd_look_up_c (uint16_t *levels, const uint8_t *values,
    const SlcdLevelTable *table, int n_threes)
{
#pragma GCC unroll 4
  for (int i = 0; i < n_threes; i++, values += 3, levels += 3)
    look_up_three (levels, values, table);
}

void
slcd_quantise_words_c (uint16_t *codes, const uint16_t *levels,
    const uint16_t *dither, int shift, int mask, int n)
{
  for (int i = 0; i < n; i++)
    codes[i] = (levels[i] + dither[i]) >> shift ^ mask;
}

void
slcd_quantise_bytes_c (uint8_t *codes, const uint16_t *levels,
    const uint16_t *dither, int mask, int n)
{
  for (int i = 0; i < n; i++)
    codes[i] = (levels[i] + dither[i]) >> 8 ^ mask;
}

int
slcd_narrow_c (uint8_t *restrict bytes, const uint16_t *restrict words, int n)
{
  uint8_t differs = 0;

  for (int i = 0; i < n; i++) {
    differs |= bytes[i] ^ (uint8_t) words[i];
    bytes[i] = (uint8_t) words[i];
  }
  return differs != 0;
}

void
slcd_kernels_fill_encode_c (SlcdKernels *kernels)
{
  kernels->look_up = slcd_look_up_c;
  kernels->quantise_words = slcd_quantise_words_c;
  kernels->quantise_bytes = slcd_quantise_bytes_c;
  kernels->narrow = slcd_narrow_c;
}
