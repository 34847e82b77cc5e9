/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A trial for each of the kernels that work in light. */
#include "checkasm.h"

/* Of any size, or mostly dark. */
static int16_t *
new_light (int n)
{
  int16_t *light = new_input (n * sizeof *light, sizeof *light);
  int shift = draw_size (0, 12, 1);

  for (int i = 0; i < n; i++)
    light[i] = (int16_t) (light[i] >> shift);
  return light;
}

void
try_to_light (const SlcdKernels *kernels)
{
  int n = draw_size (1, 2000, 640);
  const uint8_t *values = new_input (n, 1);
  int16_t *light = new_output (n * sizeof *light, sizeof *light);

  CALL (kernels->to_light (light, values, n));
}

void
try_from_light (const SlcdKernels *kernels)
{
  int n = draw_size (1, 2000, 640);
  const int16_t *light = new_light (n);
  uint8_t *values = new_output (n, 1);

  CALL (kernels->from_light (values, light, n));
}
