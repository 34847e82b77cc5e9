/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* For 64-bit and 32-bit ARM alike. There is little arithmetic here, so loads
 * and stores take four vectors each where they can. */
#include "hints.h"
#include "kernels.h"

#include <arm_neon.h>

#define GROUP 64

INLINE uint8x16x4_t
load (const uint8_t *from)
{
#ifdef __aarch64__
  return vld1q_u8_x4 (from);
#else
  return (uint8x16x4_t){ { vld1q_u8 (from), vld1q_u8 (from + 16),
      vld1q_u8 (from + 32), vld1q_u8 (from + 48) } };
#endif
}

INLINE void
store (uint8_t *to, uint8x16x4_t group)
{
  UNROLL
  for (ptrdiff_t k = 0; k < 4; k++)
    vst1q_u8 (to + 16 * k, group.val[k]);
}

INLINE uint8x16x4_t
largest (const uint8_t *middle, ptrdiff_t step)
{
  uint8x16x4_t a = load (middle - step), b = load (middle);
  uint8x16x4_t c = load (middle + step);

  UNROLL
  for (ptrdiff_t k = 0; k < 4; k++)
    a.val[k] = vmaxq_u8 (vmaxq_u8 (a.val[k], b.val[k]), c.val[k]);
  return a;
}

INLINE uint8x16x4_t
distance (const uint8_t *a, const uint8_t *b)
{
  uint8x16x4_t x = load (a), y = load (b);

  UNROLL
  for (ptrdiff_t k = 0; k < 4; k++)
    x.val[k] = vabdq_u8 (x.val[k], y.val[k]);
  return x;
}

INLINE uint8x16x4_t
mean (const uint8_t *a, const uint8_t *b)
{
  uint8x16x4_t x = load (a), y = load (b);

  UNROLL
  for (ptrdiff_t k = 0; k < 4; k++)
    x.val[k] = vrhaddq_u8 (x.val[k], y.val[k]);
  return x;
}

static void
motion (uint8_t *out, const SlcdHistory *history, int n)
{
  const SlcdHistory h = *history;
  ptrdiff_t end = n - n % GROUP;

  for (ptrdiff_t i = 0; i < end; i += GROUP) {
    uint8x16x4_t top = distance (h.now[0] + i, h.before[0] + i);
    uint8x16x4_t bottom = distance (h.now[1] + i, h.before[1] + i);

    UNROLL
    for (ptrdiff_t k = 0; k < 4; k++)
      top.val[k] = vmaxq_u8 (top.val[k], bottom.val[k]);
    store (out + i, top);
  }
  slcd_motion_c (out, history, end, n);
}

static void
spread (uint8_t *out, const uint8_t *in, int n)
{
  ptrdiff_t end = n - n % GROUP;

  for (ptrdiff_t i = 0; i < end; i += GROUP)
    store (out + i, largest (in + i, 1));
  slcd_spread_c (out, in, end, n);
}

static void
drift (uint8_t *weave, const SlcdHistory *history, int n)
{
  const SlcdHistory h = *history;
  ptrdiff_t end = n - n % GROUP;

  for (ptrdiff_t i = 0; i < end; i += GROUP) {
    uint8x16x4_t now = mean (h.now[0] + i, h.now[1] + i);
    uint8x16x4_t before = mean (h.before[0] + i, h.before[1] + i);
    uint8x16x4_t dots = load (weave + i);

    UNROLL
    for (ptrdiff_t k = 0; k < 4; k++)
      dots.val[k] = vqsubq_u8 (
          vqaddq_u8 (dots.val[k], vqsubq_u8 (now.val[k], before.val[k])),
          vqsubq_u8 (before.val[k], now.val[k]));
    store (weave + i, dots);
  }
  slcd_drift_c (weave, history, end, n);
}

static void
follow (uint8_t *out, const uint8_t *field, const SlcdLeeway *leeway, int n)
{
  const SlcdLeeway l = *leeway;
  uint8x16_t noise = vdupq_n_u8 (l.noise);
  ptrdiff_t end = n - n % GROUP;

  for (ptrdiff_t i = 0; i < end; i += GROUP) {
    uint8x16x4_t motions = largest (l.spread + i, l.stride);
    uint8x16x4_t weave = load (l.weave + i), dots = load (field + i);

    UNROLL
    for (ptrdiff_t k = 0; k < 4; k++) {
      uint8x16_t excess = vqsubq_u8 (motions.val[k], noise);
      uint8x16_t reach = vqaddq_u8 (excess, excess);

      dots.val[k] =
          vminq_u8 (vmaxq_u8 (dots.val[k], vqsubq_u8 (weave.val[k], reach)),
              vqaddq_u8 (weave.val[k], reach));
    }
    store (out + i, dots);
  }
  slcd_follow_c (out, field, leeway, end, n);
}

void
slcd_kernels_fill_motion_neon (SlcdKernels *kernels)
{
  kernels->motion = motion;
  kernels->spread = spread;
  kernels->drift = drift;
  kernels->follow = follow;
}
