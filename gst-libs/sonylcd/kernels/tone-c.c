/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "kernels.h"

#define NODE_LOGS (1 << SLCD_TINT_SHIFT)

static inline int
held (int value, int least, int most)
{
  return value < least ? least : value > most ? most : value;
}

static inline int
share_of (int value, int share)
{
  return (value * share + (1 << 14)) >> 15;
}

/* From a quarter of a sample. */
static inline uint16_t
code_of (int quarter)
{
  return (uint16_t) held ((quarter + 2) >> 2, 0, SLCD_N_CODES - 1);
}

static void
halve (uint16_t *restrict out, const uint16_t *a, const uint16_t *b, int n)
{
  for (ptrdiff_t i = 0; i < n; i++) {
    int left = (a[2 * i] + b[2 * i] + 1) >> 1;
    int right = (a[2 * i + 1] + b[2 * i + 1] + 1) >> 1;

    out[i] = (uint16_t) ((left + right + 1) >> 1);
  }
}

static void
decode (uint16_t *restrict codes, const uint16_t *luma, const uint16_t *cb,
    const uint16_t *cr, const SlcdChromaGains *gains, int n)
{
  SlcdChromaGains by = *gains;

  for (int i = 0; i < n; i++) {
    int y = luma[i] >> 2, u = cb[i] - 0x8000, v = cr[i] - 0x8000;
    int green =
        held (share_of (u, by.green_by_cb) + share_of (v, by.green_by_cr),
            INT16_MIN, INT16_MAX);

    codes[i] = code_of (y + share_of (v, by.red_by_cr));
    codes[n + i] = code_of (y + green);
    codes[2 * n + i] = code_of (y + share_of (u, by.blue_by_cb));
  }
}

static inline int
between (int from, int to, int log)
{
  return from +
      share_of (to - from, (log % NODE_LOGS) << (15 - SLCD_TINT_SHIFT));
}

static void
find_tints (
    int16_t *restrict out, const int16_t *logs, const SlcdTint *grid, int n)
{
  for (int i = 0; i < n; i++) {
    int red = logs[i], green = logs[n + i], blue = logs[2 * n + i];
    int least = held (red, held (green, blue, INT16_MAX), INT16_MAX) -
        (SLCD_TINT_REACH - 1);

    green = held (green, least, INT16_MAX);
    int x = held (red, least, INT16_MAX) - green + SLCD_TINT_REACH;
    int y = held (blue, least, INT16_MAX) - green + SLCD_TINT_REACH;
    const SlcdTint *low =
        &grid[y / NODE_LOGS * SLCD_TINT_NODES + x / NODE_LOGS];
    const SlcdTint *high = low + SLCD_TINT_NODES;

    for (int k = 0; k < 3; k++)
      out[k * n + i] =
          (int16_t) between (between (low[0].shares[k], high[0].shares[k], y),
              between (low[1].shares[k], high[1].shares[k], y), x);
    int log = between (between (low[0].log, high[0].log, y),
        between (low[1].log, high[1].log, y), x);

    out[3 * n + i] =
        (int16_t) (held (green + log, 0, INT16_MAX) >> SLCD_LOG_INDEX_SHIFT);
  }
}

static inline void
lift_by (uint16_t *restrict codes, const uint16_t *luma, const uint16_t *from,
    const uint16_t *to, int pitch, int n)
{
  for (int i = 0; i < n; i++) {
    for (int k = i * pitch; k < (i + 1) * pitch; k++)
      codes[k] = code_of ((luma[k] >> 2) + (to[i] >> 2) - (from[i] >> 2));
  }
}

static void
lift (uint16_t *codes, const uint16_t *luma, const uint16_t *from,
    const uint16_t *to, int pitch, int n)
{
  if (pitch == 1)
    lift_by (codes, luma, from, to, 1, n);
  else
    lift_by (codes, luma, from, to, 2, n);
}

static inline void
take_shares_by (uint8_t *restrict out, const int16_t *values,
    const int16_t *shares, int zero, int pitch, int n)
{
  for (int i = 0; i < n; i++) {
    for (int k = i * pitch; k < (i + 1) * pitch; k++)
      out[k] = (uint8_t) held (
          share_of (share_of (values[k], shares[i]), 32768 >> SLCD_TONE_SHIFT) +
              zero,
          0, 255);
  }
}

static void
take_shares (uint8_t *out, const int16_t *values, const int16_t *shares,
    int zero, int pitch, int n)
{
  if (pitch == 1)
    take_shares_by (out, values, shares, zero, 1, n);
  else
    take_shares_by (out, values, shares, zero, 2, n);
}

void
slcd_kernels_fill_tone_c (SlcdKernels *kernels)
{
  kernels->halve = halve;
  kernels->decode = decode;
  kernels->find_tints = find_tints;
  kernels->lift = lift;
  kernels->take_shares = take_shares;
}
