/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "kernels.h"

#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))

/* The DC guard's rule. Each value is cut to 16 bits, so that compilers use
 * whole vectors of them. */
int
slcd_guard_c (uint16_t *restrict shown, int16_t *restrict sums,
    const uint16_t *restrict wanted, const SlcdGuardRoom *limits, int n)
{
  const int16_t room = limits->room, drain = limits->drain;
  const int shift = limits->shift;
  const int16_t refill = (int16_t) -drain, scale = (int16_t) (1 << shift);
  int16_t differs = 0;

  for (int i = 0; i < n; i++) {
    int16_t drained = MIN (sums[i], drain);
    drained = MAX (drained, refill);
    int16_t sum = (int16_t) (sums[i] - drained);

    int16_t most = (int16_t) ((int16_t) (room - sum) >> (shift & 15));
    int16_t least = (int16_t) - ((int16_t) (room + sum) >> (shift & 15));
    int16_t asked = (int16_t) (shown[i] - wanted[i]);
    int16_t fall = MIN (asked, most);
    fall = MAX (fall, least);

    shown[i] = (uint16_t) (shown[i] - fall);
    sums[i] = (int16_t) (sum + fall * scale);
    differs = (int16_t) (differs | (fall ^ asked));
  }
  return differs == 0;
}

void
slcd_kernels_fill_guard_c (SlcdKernels *kernels)
{
  kernels->guard = slcd_guard_c;
}
