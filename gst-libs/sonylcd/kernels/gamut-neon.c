/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "hints.h"
#include "kernels.h"

#include <arm_neon.h>

#define ALL vdupq_n_s16
#define TIMES vqrdmulhq_s16

typedef struct
{
  int16x8_t unit, white, from_red[3], from_blue[3];
  int16x8_t to_anchor, to_share, knee, firmness;
  float32x4_t to_half_root;
} Match;

INLINE int16x8_t
centred (const uint8_t *chroma)
{
  return vshll_n_s8 (
      vreinterpret_s8_u8 (veor_u8 (vld1_u8 (chroma), vdup_n_u8 (128))), 8);
}

static void
add_chroma (uint8_t *const planes[3], const SlcdChroma *gains, int n)
{
  const int16x8_t red_v = ALL (gains->red_v), blue_u = ALL (gains->blue_u);
  const int16x8_t green_u = ALL (gains->green_u),
                  green_v = ALL (gains->green_v);
  uint8_t *r = planes[0], *g = planes[1], *b = planes[2];

#pragma GCC unroll 2
  for (ptrdiff_t i = 0; i < n; i += 8) {
    int16x8_t y = vreinterpretq_s16_u16 (vshll_n_u8 (vld1_u8 (r + i), 4));
    int16x8_t u = centred (g + i), v = centred (b + i);
    int16x8_t green = vaddq_s16 (TIMES (u, green_u), TIMES (v, green_v));

    vst1_u8 (r + i, vqrshrun_n_s16 (vaddq_s16 (y, TIMES (v, red_v)), 4));
    vst1_u8 (g + i, vqrshrun_n_s16 (vaddq_s16 (y, green), 4));
    vst1_u8 (b + i, vqrshrun_n_s16 (vaddq_s16 (y, TIMES (u, blue_u)), 4));
  }
}

INLINE int16x8_t
light_of (uint8x8_t bytes)
{
  int16x8_t values = vreinterpretq_s16_u16 (vshll_n_u8 (bytes, 7));
  int16x8_t root = vqdmulhq_s16 (values,
      vaddq_s16 (ALL (SLCD_MATCH_FLOOR),
          vqdmulhq_s16 (values, ALL (SLCD_MATCH_RISE))));

  return TIMES (root, root);
}

INLINE uint8x8_t
value_of (int16x8_t half_root)
{
  int16x8_t sum = TIMES (half_root, ALL (SLCD_MATCH_TERM_3));

  sum = TIMES (half_root, vaddq_s16 (sum, ALL (SLCD_MATCH_TERM_2)));
  sum = TIMES (half_root, vaddq_s16 (sum, ALL (SLCD_MATCH_TERM_1)));
  return vqrshrun_n_s16 (sum, 5);
}

/* The root of a negative quotient is not a number, which becomes the integer 0.
 */
INLINE float32x4_t
root_of_quotient (float32x4_t a, float32x4_t b)
{
#ifdef __aarch64__
  return vsqrtq_f32 (vdivq_f32 (a, b));
#else
  /* This NEON has only estimates, which would not give C's bytes. */
  float32x4_t roots = a;

  UNROLL
  for (int i = 0; i < 4; i++)
    roots[i] = __builtin_sqrtf (a[i] / b[i]);
  return roots;
#endif
}

INLINE int16x4_t
half_root_of_mix (const Match *match, int16x4_t own, int16x4_t of_own,
    int16x4_t anchor, int16x4_t of_anchor)
{
  float32x4_t root = root_of_quotient (
      vcvtq_f32_s32 (vmlal_s16 (vmull_s16 (own, of_own), anchor, of_anchor)),
      vcvtq_f32_s32 (vaddl_s16 (of_own, of_anchor)));

  return vmovn_s32 (vcvtq_s32_f32 (vmulq_f32 (root, match->to_half_root)));
}

INLINE uint8x8_t
match_words (const Match *match, int16x8_t r, int16x8_t g, int16x8_t b)
{
  int16x8_t mean = vrhaddq_s16 (vrhaddq_s16 (r, b), g);
  int16x8_t grey = TIMES (g, match->unit), lights[3];

  UNROLL
  for (int i = 0; i < 3; i++)
    lights[i] = vaddq_s16 (
        vaddq_s16 (grey, TIMES (vsubq_s16 (r, g), match->from_red[i])),
        TIMES (vsubq_s16 (b, g), match->from_blue[i]));
  int16x8_t own = lights[0];
  int16x8_t least = vminq_s16 (own, vminq_s16 (lights[1], lights[2]));
  int16x8_t most = vmaxq_s16 (own, vmaxq_s16 (lights[1], lights[2]));
  int16x8_t anchor = TIMES (mean, match->to_anchor);
  int16x8_t share = TIMES (mean, match->to_share);
  int16x8_t rest = vsubq_s16 (ALL (INT16_MAX), share);
  int16x8_t under = TIMES (vsubq_s16 (TIMES (anchor, match->knee), least),
      TIMES (rest, match->firmness));
  int16x8_t over = TIMES (vsubq_s16 (most, match->white), share);
  int16x8_t of_anchor = vmaxq_s16 (vmaxq_s16 (under, over), ALL (0));
  int16x8_t of_own = vmaxq_s16 (TIMES (anchor, rest), ALL (1));

  return value_of (vcombine_s16 (
      half_root_of_mix (match, vget_low_s16 (own), vget_low_s16 (of_own),
          vget_low_s16 (anchor), vget_low_s16 (of_anchor)),
      half_root_of_mix (match, vget_high_s16 (own), vget_high_s16 (of_own),
          vget_high_s16 (anchor), vget_high_s16 (of_anchor))));
}

INLINE uint8x16_t
match_bytes (const Match *match, uint8x16_t r, uint8x16_t g, uint8x16_t b)
{
  uint8x8_t low = match_words (match, light_of (vget_low_u8 (r)),
      light_of (vget_low_u8 (g)), light_of (vget_low_u8 (b)));
  uint8x8_t high = match_words (match, light_of (vget_high_u8 (r)),
      light_of (vget_high_u8 (g)), light_of (vget_high_u8 (b)));

  return vbslq_u8 (
      vandq_u8 (vceqq_u8 (r, g), vceqq_u8 (b, g)), g, vcombine_u8 (low, high));
}

static void
match_dots (uint8_t *out, ptrdiff_t out_stride, const uint8_t *const rgb[3],
    int lanes, const SlcdMatch *given, int n)
{
  Match match = { .unit = ALL (given->unit),
    .white = ALL (given->white),
    .to_anchor = ALL (given->to_anchor),
    .to_share = ALL (given->to_share),
    .knee = ALL (given->knee),
    .firmness = ALL (given->firmness),
    .to_half_root = vdupq_n_f32 (given->to_half_root) };
  const uint8_t *r = rgb[0], *g = rgb[1], *b = rgb[2];

  for (int i = 0; i < 3; i++) {
    match.from_red[i] = ALL (given->from_red[i]);
    match.from_blue[i] = ALL (given->from_blue[i]);
  }
  for (; n > 0; n--, out += out_stride) {
    for (int i = 0; i < lanes; i += 16, r += 16, g += 16, b += 16)
      vst1q_u8 (out + i,
          match_bytes (&match, vld1q_u8 (r), vld1q_u8 (g), vld1q_u8 (b)));
  }
}

void
slcd_kernels_fill_gamut_neon (SlcdKernels *kernels)
{
  kernels->add_chroma = add_chroma;
  kernels->match = match_dots;
}
