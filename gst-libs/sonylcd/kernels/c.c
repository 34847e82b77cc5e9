/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "kernels.h"

#define RUN 512

static inline uint8_t
to_byte (int32_t value)
{
  return value < 0 ? 0 : value > 255 ? 255 : value;
}

void
slcd_blend_c (uint8_t *out, const SlcdBlend *blend, int n)
{
  int shift = blend->shift;

  for (int start = 0; start < n; start += RUN) {
    int count = n - start < RUN ? n - start : RUN;
    int32_t sums[RUN];

    for (int i = 0; i < count; i++)
      sums[i] = 1 << (shift - 1);
    for (int k = 0; k < blend->n_rows; k++) {
      const uint8_t *row = blend->first + k * blend->stride + start;

      for (int i = 0; i < count; i++)
        sums[i] += blend->weights[k] * row[i];
    }
    for (int i = 0; i < count; i++)
      out[start + i] = to_byte (sums[i] >> shift);
  }
}

void
slcd_turn_c (uint8_t *out, ptrdiff_t out_stride, const uint8_t *in,
    ptrdiff_t in_stride, int width, int height)
{
  for (ptrdiff_t x = 0; x < width; x++) {
    for (ptrdiff_t y = 0; y < height; y++)
      out[x * out_stride + y] = in[y * in_stride + x];
  }
}

static inline void
add_term (int32_t *values, const uint8_t *tile, ptrdiff_t lanes,
    const SlcdTerm *term, ptrdiff_t dot)
{
  const int8_t *weights = term->weights + dot * term->pitch;
  int16_t sums[SLCD_LANE_GROUP] = { 0 };

  for (int k = 0; k < term->n_taps; k++) {
    const uint8_t *row = tile + (term->firsts[dot] + k * term->step) * lanes;

    for (int i = 0; i < SLCD_LANE_GROUP; i++)
      sums[i] = (int16_t) (sums[i] + weights[k] * (row[i] - 128));
  }
  for (int i = 0; i < SLCD_LANE_GROUP; i++)
    values[i] += (int16_t) term->gain * sums[i];
}

static void
gather_dots (uint8_t *out, ptrdiff_t out_stride, const uint8_t *tile, int lanes,
    const SlcdGather *gather, int first_dot, int n)
{
  for (int dot = 0; dot < n; dot++, out += out_stride) {
    for (int lane = 0; lane < lanes; lane += SLCD_LANE_GROUP) {
      int32_t values[SLCD_LANE_GROUP];

      for (int i = 0; i < SLCD_LANE_GROUP; i++)
        values[i] = gather->bias;
      for (int t = 0; t < gather->n_terms; t++)
        add_term (
            values, tile + lane, lanes, &gather->terms[t], first_dot + dot);
      for (int i = 0; i < SLCD_LANE_GROUP; i++)
        out[lane + i] = to_byte (values[i] >> SLCD_GATHER_SHIFT);
    }
  }
}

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

void
slcd_kernels_fill_c (SlcdKernels *kernels)
{
  *kernels = (SlcdKernels){
    .name = "c",
    .lanes = SLCD_MIN_LANES,
    .blend = slcd_blend_c,
    .blend_fine = slcd_blend_c,
    .turn = slcd_turn_c,
    .gather = gather_dots,
    .look_up = slcd_look_up_c,
    .quantise_words = slcd_quantise_words_c,
    .quantise_bytes = slcd_quantise_bytes_c,
  };
  slcd_kernels_fill_light_c (kernels);
  slcd_kernels_fill_refine_c (kernels);
}
