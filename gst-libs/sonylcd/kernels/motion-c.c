/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "hints.h"
#include "kernels.h"

INLINE uint8_t
larger (uint8_t a, uint8_t b)
{
  return a > b ? a : b;
}

INLINE uint8_t
smaller (uint8_t a, uint8_t b)
{
  return a < b ? a : b;
}

INLINE uint8_t
distance (uint8_t a, uint8_t b)
{
  return larger (a, b) - smaller (a, b);
}

INLINE uint8_t
held_sum (uint8_t a, uint8_t b)
{
  return a + smaller (b, 255 - a);
}

INLINE uint8_t
held_difference (uint8_t a, uint8_t b)
{
  return a - smaller (a, b);
}

void
slcd_motion_c (
    uint8_t *restrict out, const SlcdHistory *history, ptrdiff_t first, int n)
{
  const SlcdHistory h = *history;

  for (ptrdiff_t i = first; i < n; i++)
    out[i] = larger (distance (h.now[0][i], h.before[0][i]),
        distance (h.now[1][i], h.before[1][i]));
}

void
slcd_spread_c (uint8_t *restrict out, const uint8_t *in, ptrdiff_t first, int n)
{
  for (ptrdiff_t i = first; i < n; i++)
    out[i] = larger (larger (in[i - 1], in[i]), in[i + 1]);
}

void
slcd_drift_c (
    uint8_t *restrict weave, const SlcdHistory *history, ptrdiff_t first, int n)
{
  const SlcdHistory h = *history;

  for (ptrdiff_t i = first; i < n; i++) {
    uint8_t now = (h.now[0][i] + h.now[1][i] + 1) >> 1;
    uint8_t before = (h.before[0][i] + h.before[1][i] + 1) >> 1;

    weave[i] =
        held_difference (held_sum (weave[i], held_difference (now, before)),
            held_difference (before, now));
  }
}

void
slcd_follow_c (uint8_t *restrict out, const uint8_t *field,
    const SlcdLeeway *leeway, ptrdiff_t first, int n)
{
  const SlcdLeeway l = *leeway;

  for (ptrdiff_t i = first; i < n; i++) {
    uint8_t motion = larger (
        larger (l.spread[i - l.stride], l.spread[i]), l.spread[i + l.stride]);
    uint8_t excess = held_difference (motion, l.noise);
    uint8_t reach = held_sum (excess, excess);

    out[i] = smaller (larger (field[i], held_difference (l.weave[i], reach)),
        held_sum (l.weave[i], reach));
  }
}

static void
motion (uint8_t *out, const SlcdHistory *history, int n)
{
  slcd_motion_c (out, history, 0, n);
}

static void
spread (uint8_t *out, const uint8_t *in, int n)
{
  slcd_spread_c (out, in, 0, n);
}

static void
drift (uint8_t *weave, const SlcdHistory *history, int n)
{
  slcd_drift_c (weave, history, 0, n);
}

static void
follow (uint8_t *out, const uint8_t *field, const SlcdLeeway *leeway, int n)
{
  slcd_follow_c (out, field, leeway, 0, n);
}

void
slcd_kernels_fill_motion_c (SlcdKernels *kernels)
{
  kernels->motion = motion;
  kernels->spread = spread;
  kernels->drift = drift;
  kernels->follow = follow;
}
