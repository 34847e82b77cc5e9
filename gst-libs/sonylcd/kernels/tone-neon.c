/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "hints.h"
#include "kernels.h"

#include <arm_neon.h>

INLINE int16x8_t
quarter_of (uint16x8_t samples)
{
  return vreinterpretq_s16_u16 (vshrq_n_u16 (samples, 2));
}

/* From a quarter of a sample. Saturating on the way up holds both ends. */
INLINE uint16x8_t
code_of (int16x8_t quarter)
{
  return vshrq_n_u16 (vqshluq_n_s16 (quarter, 2), 4);
}

/* It rounds what code_of() would cut off. */
#define HALF_CODE vdupq_n_s16 (2)

INLINE int16x8_t
load_chroma (const uint16_t *samples)
{
  return vreinterpretq_s16_u16 (
      veorq_u16 (vld1q_u16 (samples), vdupq_n_u16 (0x8000)));
}

static void
halve (uint16_t *out, const uint16_t *a, const uint16_t *b, int n)
{
  for (uint16_t *end = out + n; out < end; out += 8, a += 16, b += 16) {
    uint16x8x2_t above = vld2q_u16 (a), below = vld2q_u16 (b);

    vst1q_u16 (out,
        vrhaddq_u16 (vrhaddq_u16 (above.val[0], below.val[0]),
            vrhaddq_u16 (above.val[1], below.val[1])));
  }
}

static void
decode (uint16_t *codes, const uint16_t *luma, const uint16_t *cb,
    const uint16_t *cr, const SlcdChromaGains *gains, int n)
{
  SlcdChromaGains by = *gains;

  for (ptrdiff_t i = 0; i < n; i += 8) {
    int16x8_t y = vaddq_s16 (quarter_of (vld1q_u16 (luma + i)), HALF_CODE);
    int16x8_t u = load_chroma (cb + i), v = load_chroma (cr + i);
    int16x8_t parts[] = { vqrdmulhq_n_s16 (v, by.red_by_cr),
      vqaddq_s16 (vqrdmulhq_n_s16 (u, by.green_by_cb),
          vqrdmulhq_n_s16 (v, by.green_by_cr)),
      vqrdmulhq_n_s16 (u, by.blue_by_cb) };

    UNROLL
    for (ptrdiff_t k = 0; k < 3; k++)
      vst1q_u16 (codes + k * n + i, code_of (vqaddq_s16 (y, parts[k])));
  }
}

INLINE int16x8_t
between (int16x8_t from, int16x8_t to, int16x8_t share)
{
  return vaddq_s16 (from, vqrdmulhq_s16 (vsubq_s16 (to, from), share));
}

INLINE int16x8_t
share_between_nodes (int16x8_t log)
{
  return vandq_s16 (
      vshlq_n_s16 (log, 15 - SLCD_TINT_SHIFT), vdupq_n_s16 (INT16_MAX));
}

INLINE void
transpose (int16x8_t rows[8])
{
  UNROLL
  for (int pass = 0; pass < 3; pass++) {
    int16x8x2_t mixed[4];

    UNROLL
    for (int k = 0; k < 4; k++)
      mixed[k] = vzipq_s16 (rows[k], rows[k + 4]);
    UNROLL
    for (int k = 0; k < 8; k++)
      rows[k] = mixed[k / 2].val[k % 2];
  }
}

/* The first pass keeps its results in the output: each tint's node, its shares
 * between nodes, and green. The second then moves nothing out of a vector. */
static void
place_tints (int16_t *out, const int16_t *logs, ptrdiff_t n)
{
  for (ptrdiff_t i = 0; i < n; i += 8) {
    int16x8_t red = vld1q_s16 (logs + i), green = vld1q_s16 (logs + n + i);
    int16x8_t blue = vld1q_s16 (logs + 2 * n + i);
    int16x8_t least = vsubq_s16 (vmaxq_s16 (vmaxq_s16 (red, green), blue),
        vdupq_n_s16 (SLCD_TINT_REACH - 1));

    green = vmaxq_s16 (green, least);
    int16x8_t origin = vsubq_s16 (green, vdupq_n_s16 (SLCD_TINT_REACH));
    int16x8_t x = vsubq_s16 (vmaxq_s16 (red, least), origin);
    int16x8_t y = vsubq_s16 (vmaxq_s16 (blue, least), origin);

    vst1q_s16 (out + i,
        vmlaq_n_s16 (vshrq_n_s16 (x, SLCD_TINT_SHIFT),
            vshrq_n_s16 (y, SLCD_TINT_SHIFT), SLCD_TINT_NODES));
    vst1q_s16 (out + n + i, share_between_nodes (x));
    vst1q_s16 (out + 2 * n + i, share_between_nodes (y));
    vst1q_s16 (out + 3 * n + i, green);
  }
}

static void
find_tints (int16_t *out, const int16_t *logs, const SlcdTint *grid, int count)
{
  ptrdiff_t n = count;

  place_tints (out, logs, n);
  for (int16_t *end = out + n; out < end; out += 8) {
    int16x8_t x = vld1q_s16 (out + n), y = vld1q_s16 (out + 2 * n), rows[8];

    UNROLL
    for (int k = 0; k < 8; k++) {
      const SlcdTint *node = grid + out[k];

      /* Each load is of two neighbours. */
      rows[k] = between (vld1q_s16 ((const void *) node),
          vld1q_s16 ((const void *) (node + SLCD_TINT_NODES)),
          vdupq_n_s16 (y[k]));
    }
    transpose (rows);
    UNROLL
    for (int k = 0; k < 3; k++)
      vst1q_s16 (out + k * n, between (rows[k], rows[k + 4], x));
    int16x8_t log =
        vqaddq_s16 (vld1q_s16 (out + 3 * n), between (rows[3], rows[7], x));

    vst1q_s16 (out + 3 * n,
        vshrq_n_s16 (vmaxq_s16 (log, vdupq_n_s16 (0)), SLCD_LOG_INDEX_SHIFT));
  }
}

INLINE void
lift_by (uint16_t *codes, const uint16_t *luma, int16x8_t rise)
{
  uint16x8_t sum =
      vsraq_n_u16 (vreinterpretq_u16_s16 (rise), vld1q_u16 (luma), 2);

  vst1q_u16 (codes, code_of (vreinterpretq_s16_u16 (sum)));
}

/* With the half code. Only a sum that is far above the last code can pass
 * 32767, and the rise is held so that none does. */
INLINE int16x8_t
load_rise (const uint16_t *from, const uint16_t *to)
{
  int16x8_t rise =
      vsubq_s16 (quarter_of (vld1q_u16 (to)), quarter_of (vld1q_u16 (from)));

  return vminq_s16 (
      vaddq_s16 (rise, HALF_CODE), vdupq_n_s16 (4 * SLCD_N_CODES));
}

static void
lift (uint16_t *codes, const uint16_t *luma, const uint16_t *from,
    const uint16_t *to, int pitch, int n)
{
  if (pitch == 1) {
    for (ptrdiff_t i = 0; i < n; i += 8)
      lift_by (codes + i, luma + i, load_rise (from + i, to + i));
    return;
  }
  for (ptrdiff_t i = 0; i < n; i += 8, codes += 16, luma += 16) {
    int16x8_t rise = load_rise (from + i, to + i);
    int16x8x2_t twice = vzipq_s16 (rise, rise);

    lift_by (codes, luma, twice.val[0]);
    lift_by (codes + 8, luma + 8, twice.val[1]);
  }
}

INLINE uint8x8_t
share_of (const int16_t *values, int16x8_t share, int16x8_t zero)
{
  return vqmovun_s16 (vrsraq_n_s16 (
      zero, vqrdmulhq_s16 (vld1q_s16 (values), share), SLCD_TONE_SHIFT));
}

static void
take_shares (uint8_t *out, const int16_t *values, const int16_t *shares,
    int zero, int pitch, int n)
{
  int16x8_t zeros = vdupq_n_s16 ((int16_t) zero);

  if (pitch == 1) {
    for (ptrdiff_t i = 0; i < n; i += 8)
      vst1_u8 (out + i, share_of (values + i, vld1q_s16 (shares + i), zeros));
    return;
  }
  for (ptrdiff_t i = 0; i < n; i += 8, out += 16, values += 16) {
    int16x8_t share = vld1q_s16 (shares + i);
    int16x8x2_t twice = vzipq_s16 (share, share);

    vst1q_u8 (out,
        vcombine_u8 (share_of (values, twice.val[0], zeros),
            share_of (values + 8, twice.val[1], zeros)));
  }
}

void
slcd_kernels_fill_tone_neon (SlcdKernels *kernels)
{
  kernels->halve = halve;
  kernels->decode = decode;
  kernels->find_tints = find_tints;
  kernels->lift = lift;
  kernels->take_shares = take_shares;
}
