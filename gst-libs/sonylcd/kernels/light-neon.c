/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* For 64-bit and 32-bit ARM alike. */
#include "hints.h"
#include "kernels.h"

#include <arm_neon.h>

/* (sum + term) x x */
INLINE int16x8_t
horner (int16x8_t sum, int16_t term, int16x8_t x)
{
  return vqrdmulhq_s16 (vaddq_s16 (sum, vdupq_n_s16 (term)), x);
}

INLINE int16x8_t
light_of (uint8x8_t values)
{
  int16x8_t x = vreinterpretq_s16_u16 (vshll_n_u8 (values, 7));
  int16x8_t sum = vqrdmulhq_n_s16 (x, SLCD_LIGHT_TERM_4);

  sum = horner (sum, SLCD_LIGHT_TERM_3, x);
  sum = horner (sum, SLCD_LIGHT_TERM_2, x);
  return vmaxq_s16 (horner (sum, SLCD_LIGHT_TERM_1, x),
      vreinterpretq_s16_u16 (vmovl_u8 (values)));
}

static void
to_light (int16_t *light, const uint8_t *values, int n)
{
  if (n < 16) {
    slcd_to_light_c (light, values, n);
    return;
  }
  for (ptrdiff_t next = 0; next < n; next += 16) {
    ptrdiff_t i = next < n - 16 ? next : n - 16;
    uint8x16_t bytes = vld1q_u8 (values + i);

    vst1q_s16 (light + i, light_of (vget_low_u8 (bytes)));
    vst1q_s16 (light + i + 8, light_of (vget_high_u8 (bytes)));
  }
}

/* One component's samples, eight pixels at a time. */
typedef struct
{
  const uint8_t *at;
  ptrdiff_t advance;
  uint8x8_t index;
} Reader;

INLINE Reader
open_reader (const SlcdSamples *samples)
{
  uint8x8_t pixels = vcreate_u8 (0x0706050403020100);

  return (Reader){ samples->first,
    (ptrdiff_t) (8 >> samples->shift) * samples->step,
    vmul_u8 (vshl_u8 (pixels, vdup_n_s8 ((int8_t) -samples->shift)),
        vdup_n_u8 (samples->step)) };
}

INLINE uint8x8_t
read_on (Reader *reader, bool is_wide)
{
  const uint8_t *at = reader->at;

  reader->at += reader->advance;
#ifdef __aarch64__
  uint8x8_t bytes = is_wide ? vqtbl2_u8 (vld1q_u8_x2 (at), reader->index)
                            : vqtbl1_u8 (vld1q_u8 (at), reader->index);
#else
  uint8x16_t near = vld1q_u8 (at), far = is_wide ? vld1q_u8 (at + 16) : near;
  uint8x8x2_t two = { { vget_low_u8 (near), vget_high_u8 (near) } };
  uint8x8x4_t four = { { two.val[0], two.val[1], vget_low_u8 (far),
      vget_high_u8 (far) } };
  uint8x8_t bytes =
      is_wide ? vtbl4_u8 (four, reader->index) : vtbl2_u8 (two, reader->index);
#endif
  return bytes;
}

/* Each sample less 128, in the high byte. */
INLINE int16x8_t
fetch (Reader *reader, bool is_wide)
{
  return vreinterpretq_s16_u16 (
      vshll_n_u8 (veor_u8 (read_on (reader, is_wide), vdup_n_u8 (128)), 8));
}

INLINE int16x8_t
add_term (int16x8_t sum, int16_t gain, int16x8_t samples)
{
  return vaddq_s16 (sum, vqrdmulhq_n_s16 (samples, gain));
}

INLINE int16x8_t
light_of_sum (int16x8_t sum)
{
  return light_of (vqshrun_n_s16 (sum, SLCD_SUM_SHIFT));
}

INLINE void
mix_row (int16_t *out, ptrdiff_t stride, SlcdMix mix, SlcdMixKind kind,
    bool is_wide, int n)
{
  Reader readers[3] = { open_reader (&mix.samples[0]),
    open_reader (&mix.samples[1]), open_reader (&mix.samples[2]) };

  for (const int16_t *end = out + n; out < end; out += 8) {
    if (kind == SLCD_MIX_PLAIN) {
      vst1q_s16 (out, light_of (read_on (readers, is_wide)));
      continue;
    }
    int16x8_t sum = add_term (
        vdupq_n_s16 (mix.bias), mix.gains[0], fetch (&readers[0], is_wide));

    if (kind == SLCD_MIX_ONE) {
      vst1q_s16 (out, light_of_sum (sum));
      continue;
    }
    int16x8_t u = fetch (&readers[1], is_wide);
    int16x8_t v = fetch (&readers[2], is_wide);

    vst1q_s16 (kind == SLCD_MIX_YUV ? out + stride : out,
        light_of_sum (
            add_term (add_term (sum, mix.gains[1], u), mix.gains[2], v)));
    if (kind == SLCD_MIX_YUV) {
      vst1q_s16 (out, light_of_sum (add_term (sum, mix.red_gain, v)));
      vst1q_s16 (
          out + 2 * stride, light_of_sum (add_term (sum, mix.blue_gain, u)));
    }
  }
}

INLINE void
mix_any (
    int16_t *out, ptrdiff_t stride, const SlcdMix *mix, bool is_wide, int n)
{
  if (mix->kind == SLCD_MIX_PLAIN)
    mix_row (out, stride, *mix, SLCD_MIX_PLAIN, is_wide, n);
  else if (mix->kind == SLCD_MIX_ONE)
    mix_row (out, stride, *mix, SLCD_MIX_ONE, is_wide, n);
  else if (mix->kind == SLCD_MIX_THREE)
    mix_row (out, stride, *mix, SLCD_MIX_THREE, is_wide, n);
  else
    mix_row (out, stride, *mix, SLCD_MIX_YUV, is_wide, n);
}

static void
linearise (int16_t *out, ptrdiff_t stride, const SlcdMix *mix, int n)
{
  if (slcd_mix_is_wide (mix))
    mix_any (out, stride, mix, true, n);
  else
    mix_any (out, stride, mix, false, n);
}

INLINE uint8x16_t
look_up (uint8x16_t table, uint8x16_t index)
{
#ifdef __aarch64__
  return vqtbl1q_u8 (table, index);
#else
  uint8x8x2_t halves = { { vget_low_u8 (table), vget_high_u8 (table) } };

  return vcombine_u8 (vtbl2_u8 (halves, vget_low_u8 (index)),
      vtbl2_u8 (halves, vget_high_u8 (index)));
#endif
}

INLINE uint8x8_t
values_of (int16x8_t light, int16x8_t zeros, uint8x16_t scale)
{
  int16x8_t part = vandq_s16 (vshlq_s16 (light, zeros), vdupq_n_s16 (0x7ff8));
  int16x8_t root = vaddq_s16 (vdupq_n_s16 (SLCD_ROOT_TERM_0),
      horner (
          vqrdmulhq_n_s16 (part, SLCD_ROOT_TERM_2), SLCD_ROOT_TERM_1, part));

  return vqmovun_s16 (vminq_s16 (light,
      vrshrq_n_s16 (vqrdmulhq_s16 (root, vreinterpretq_s16_u8 (scale)), 5)));
}

/* Light of 0 or less has no octave, but is itself the lesser in the end. */
static void
from_light (uint8_t *values, const int16_t *light, int n)
{
  const uint8x16x2_t table = vld2q_u8 ((const uint8_t *) slcd_octave_values);

  if (n < 16) {
    slcd_from_light_c (values, light, n);
    return;
  }
  for (ptrdiff_t next = 0; next < n; next += 16) {
    ptrdiff_t i = next < n - 16 ? next : n - 16;
    int16x8_t left = vld1q_s16 (light + i), right = vld1q_s16 (light + i + 8);
    int16x8_t left_zeros = vclzq_s16 (left), right_zeros = vclzq_s16 (right);
    uint8x16_t octaves = vsubq_u8 (vdupq_n_u8 (15),
        vreinterpretq_u8_s8 (
            vcombine_s8 (vmovn_s16 (left_zeros), vmovn_s16 (right_zeros))));
    uint8x16x2_t scales = vzipq_u8 (
        look_up (table.val[0], octaves), look_up (table.val[1], octaves));

    vst1q_u8 (values + i,
        vcombine_u8 (values_of (left, left_zeros, scales.val[0]),
            values_of (right, right_zeros, scales.val[1])));
  }
}

void
slcd_kernels_fill_light_neon (SlcdKernels *kernels)
{
  kernels->linearise = linearise;
  kernels->to_light = to_light;
  kernels->from_light = from_light;
}
