/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "kernels.h"

const int16_t slcd_octave_values[16] = { 199, 272, 373, 511, 700, 959, 1315,
  1802, 2469, 3383, 4636, 6353, 8706, 11931, 16349 };

static inline int16_t
light_of (int16_t value)
{
  int16_t x = (int16_t) (value << 7), sum = SLCD_TIMES (SLCD_LIGHT_TERM_4, x);

  sum = SLCD_TIMES ((int16_t) (sum + SLCD_LIGHT_TERM_3), x);
  sum = SLCD_TIMES ((int16_t) (sum + SLCD_LIGHT_TERM_2), x);
  sum = SLCD_TIMES ((int16_t) (sum + SLCD_LIGHT_TERM_1), x);
  return (int16_t) (sum > value ? sum : value);
}

void
slcd_to_light_c (int16_t *restrict light, const uint8_t *values, int n)
{
  for (int i = 0; i < n; i++)
    light[i] = light_of (values[i]);
}

int
slcd_mix_is_wide (const SlcdMix *mix)
{
  int is_wide = 0;

  for (int c = 0; c < SLCD_MIX_COMPONENTS (mix->kind); c++)
    is_wide |= mix->samples[c].step > 2 << mix->samples[c].shift;
  return is_wide;
}

/* Each sample less 128, in the high byte. */
static inline void
fetch (int16_t out[SLCD_LIGHT_GROUP], const SlcdSamples *samples, ptrdiff_t at)
{
  for (ptrdiff_t i = 0; i < SLCD_LIGHT_GROUP; i++) {
    int sample = samples->first[((at + i) >> samples->shift) * samples->step];

    out[i] = (int16_t) ((sample - 128) * 256);
  }
}

static inline void
mix_colour (int16_t *restrict out, int16_t in[3][SLCD_LIGHT_GROUP],
    const SlcdMix *mix, int16_t second_gain, int16_t third_gain)
{
  for (int i = 0; i < SLCD_LIGHT_GROUP; i++) {
    int16_t sum = (int16_t) (mix->bias + SLCD_TIMES (mix->gains[0], in[0][i]) +
        SLCD_TIMES (second_gain, in[1][i]) + SLCD_TIMES (third_gain, in[2][i]));
    int value = sum < 0 ? 0 : sum >> SLCD_SUM_SHIFT;

    out[i] = light_of ((int16_t) (value < 255 ? value : 255));
  }
}

static void
linearise (int16_t *out, ptrdiff_t stride, const SlcdMix *mix, int n)
{
  int16_t in[3][SLCD_LIGHT_GROUP] = { { 0 } };

  for (ptrdiff_t i = 0; i < n; i += SLCD_LIGHT_GROUP) {
    for (int c = 0; c < SLCD_MIX_COMPONENTS (mix->kind); c++)
      fetch (in[c], &mix->samples[c], i);
    if (mix->kind == SLCD_MIX_PLAIN) {
      for (int k = 0; k < SLCD_LIGHT_GROUP; k++)
        out[i + k] = light_of ((int16_t) ((in[0][k] >> 8) + 128));
      continue;
    }
    if (mix->kind != SLCD_MIX_YUV) {
      mix_colour (out + i, in, mix, mix->gains[1], mix->gains[2]);
      continue;
    }
    mix_colour (out + i, in, mix, 0, mix->red_gain);
    mix_colour (out + stride + i, in, mix, mix->gains[1], mix->gains[2]);
    mix_colour (out + 2 * stride + i, in, mix, mix->blue_gain, 0);
  }
}

static inline uint8_t
value_of (int light)
{
  if (light <= 0)
    return 0;
  int octave = 31 - __builtin_clz (light);
  int part = light << (15 - octave) & 0x7ff8;
  int slope = SLCD_ROOT_TERM_1 + SLCD_TIMES (SLCD_ROOT_TERM_2, part);
  int root = SLCD_ROOT_TERM_0 + SLCD_TIMES (slope, part);
  int value = (SLCD_TIMES (root, slcd_octave_values[octave]) + 16) >> 5;

  value = value < light ? value : light;
  return value < 255 ? value : 255;
}

void
slcd_from_light_c (uint8_t *restrict values, const int16_t *light, int n)
{
  for (int i = 0; i < n; i++)
    values[i] = value_of (light[i]);
}

void
slcd_kernels_fill_light_c (SlcdKernels *kernels)
{
  kernels->linearise = linearise;
  kernels->to_light = slcd_to_light_c;
  kernels->from_light = slcd_from_light_c;
}
