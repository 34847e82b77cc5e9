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
  kernels->to_light = slcd_to_light_c;
  kernels->from_light = slcd_from_light_c;
}
