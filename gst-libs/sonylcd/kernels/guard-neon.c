/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "hints.h"
#include "kernels.h"

#include <arm_neon.h>

/* Vectors that are worked on side by side, so that an in-order core has
 * something to do while it waits for a result. 32-bit ARM has room for two. */
#ifdef __aarch64__
#define VECTORS 4
#else
#define VECTORS 2
#endif

INLINE int16x8_t
clamp (int16x8_t value, int16x8_t least, int16x8_t most)
{
  return vmaxq_s16 (vminq_s16 (value, most), least);
}

/* As in guard-c.c, but `least` is the floor less the sum, rounded up. */
static int
guard (uint16_t *shown, int16_t *sums, const uint16_t *wanted,
    const SlcdGuardRoom *limits, int n)
{
  const int16_t one = (int16_t) (1 << limits->shift);
  const int16x8_t ceiling = vdupq_n_s16 (limits->room);
  const int16x8_t floor = vdupq_n_s16 ((int16_t) (one - 1 - limits->room));
  const int16x8_t drain = vdupq_n_s16 (limits->drain);
  const int16x8_t refill = vnegq_s16 (drain), scale = vdupq_n_s16 (one);
  const int16x8_t down = vdupq_n_s16 ((int16_t) -limits->shift);
  const ptrdiff_t step = (ptrdiff_t) 8 * VECTORS;
  int16x8_t differs = vdupq_n_s16 (0);

  for (const int16_t *end = sums + n / step * step; sums < end;
       shown += step, sums += step, wanted += step) {
    int16x8_t now[VECTORS], sum[VECTORS];

    UNROLL
    for (ptrdiff_t v = 0; v < VECTORS; v++) {
      now[v] = vreinterpretq_s16_u16 (vld1q_u16 (shown + 8 * v));
      sum[v] = vld1q_s16 (sums + 8 * v);
      sum[v] -= clamp (sum[v], refill, drain);

      int16x8_t most = vshlq_s16 (ceiling - sum[v], down);
      int16x8_t least = vshlq_s16 (floor - sum[v], down);
      int16x8_t asked =
          now[v] - vreinterpretq_s16_u16 (vld1q_u16 (wanted + 8 * v));
      int16x8_t fall = clamp (asked, least, most);

      now[v] -= fall;
      sum[v] = vmlaq_s16 (sum[v], fall, scale);
      differs |= fall ^ asked;
    }
    UNROLL
    for (ptrdiff_t v = 0; v < VECTORS; v++)
      vst1q_u16 (shown + 8 * v, vreinterpretq_u16_s16 (now[v]));
    UNROLL
    for (ptrdiff_t v = 0; v < VECTORS; v++)
      vst1q_s16 (sums + 8 * v, sum[v]);
  }
  int64x2_t halves = vreinterpretq_s64_s16 (differs);

  return slcd_guard_c (shown, sums, wanted, limits, (int) (n % step)) &&
      (halves[0] | halves[1]) == 0;
}

void
slcd_kernels_fill_guard_neon (SlcdKernels *kernels)
{
  kernels->guard = guard;
}
