/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* For 64-bit and 32-bit ARM alike. */
#include "hints.h"
#include "kernels.h"

#include <arm_neon.h>

INLINE int16x8_t
hold (int16x8_t light, int16x8_t floor, int16x8_t ceiling)
{
  return vminq_s16 (vmaxq_s16 (light, floor), ceiling);
}

static void
split (int16_t *out, const int16_t *const rgb[3], int n)
{
  const int16_t *red = rgb[0], *green = rgb[1], *blue = rgb[2];

  for (ptrdiff_t i = 0; i < n; i += 8) {
    int16x8x3_t r = vld3q_s16 (red + 3 * i), g = vld3q_s16 (green + 3 * i);
    int16x8x3_t b = vld3q_s16 (blue + 3 * i);

    UNROLL
    for (ptrdiff_t k = 0; k < 3; k++) {
      vst1q_s16 (out + k * n + i, r.val[k]);
      vst1q_s16 (out + (3 + k) * n + i, g.val[k]);
      vst1q_s16 (out + (6 + k) * n + i, b.val[k]);
      vst1q_s16 (out + (9 + k) * n + i,
          vaddq_s16 (vaddq_s16 (vqrdmulhq_n_s16 (r.val[k], SLCD_RED_SHARE),
                         vqrdmulhq_n_s16 (g.val[k], SLCD_GREEN_SHARE)),
              vqrdmulhq_n_s16 (b.val[k], SLCD_BLUE_SHARE)));
    }
  }
}

static void
merge (uint8_t *dots, const uint8_t *in, int n)
{
  for (ptrdiff_t i = 0; i < n; i += 16) {
    uint8x16x3_t slots;

    UNROLL
    for (ptrdiff_t k = 0; k < 3; k++)
      slots.val[k] = vld1q_u8 (in + k * n + i);
    vst3q_u8 (dots + 3 * i, slots);
  }
}

INLINE int16x8_t
held_in (const SlcdDraft *dots, ptrdiff_t i, int16x8_t light)
{
  return hold (
      light, vld1q_s16 (dots->floor + i), vld1q_s16 (dots->ceiling + i));
}

INLINE int16x8_t
twice_as_far (int16x8_t light, int16x8_t from)
{
  return vqaddq_s16 (light, vqsubq_s16 (light, from));
}

INLINE int16x8_t
floor_of (int16x8_t darkest, int16x8_t span)
{
  int16x8_t near =
      vqsubq_s16 (darkest, vqrdmulhq_n_s16 (span, SLCD_UNDERSHOOT));
  int16x8_t wide = vqsubq_s16 (vqrdmulhq_n_s16 (darkest, SLCD_WIDE_SHARE),
      vqrdmulhq_n_s16 (span, SLCD_WIDE_UNDERSHOOT));

  return vmaxq_s16 (
      vmaxq_s16 (near, wide), vqrdmulhq_n_s16 (darkest, SLCD_LEAST_SHARE));
}

static void
survey (const SlcdSurvey *results, const SlcdSurround *given, int n)
{
  const SlcdSurvey out = *results;
  const SlcdSurround around = *given;
  const int16x8_t black = vdupq_n_s16 (0),
                  white = vdupq_n_s16 (SLCD_LIGHT_WHITE);

  for (ptrdiff_t i = 0; i < n; i += 8) {
    int16x8_t own = vld1q_s16 (around.own + i), b[2], s[4];

    UNROLL
    for (int k = 0; k < 4; k++) {
      b[k / 2] = vld1q_s16 (around.beside[k / 2] + i);
      s[k] = vld1q_s16 (around.slanting[k] + i);
    }
    int16x8_t lows[] = { vminq_s16 (b[0], b[1]),
      vminq_s16 (vminq_s16 (s[0], s[1]), vminq_s16 (s[2], s[3])) };
    int16x8_t highs[] = { vmaxq_s16 (b[0], b[1]),
      vmaxq_s16 (vmaxq_s16 (s[0], s[1]), vmaxq_s16 (s[2], s[3])) };
    int16x8_t darkest = vmaxq_s16 (black,
        vminq_s16 (twice_as_far (own, vmaxq_s16 (lows[0], lows[1])),
            vminq_s16 (lows[0], lows[1])));
    int16x8_t lightest =
        vmaxq_s16 (twice_as_far (own, vminq_s16 (highs[0], highs[1])),
            vmaxq_s16 (highs[0], highs[1]));
    int16x8_t span = vqsubq_s16 (lightest, darkest);
    int16x8_t excess =
        vmaxq_s16 (black, vqsubq_s16 (own, vqshlq_n_s16 (darkest, 2)));
    int16x8_t lack = vshrq_n_s16 (vqsubq_s16 (lightest, own), 2);
    int16x8_t beyond =
        vqaddq_s16 (lightest, vqrdmulhq_n_s16 (span, SLCD_OVERSHOOT));
    int16x8_t ceiling =
        hold (vminq_s16 (beyond, vqaddq_s16 (own, own)), black, white);

    vst1q_s16 (out.shade + i,
        vqsubq_s16 (vqsubq_s16 (vld1q_s16 (around.luma + i), excess), lack));
    vst1q_s16 (out.ceiling + i, ceiling);
    vst1q_s16 (out.floor + i, vminq_s16 (floor_of (darkest, span), ceiling));
  }
}

static void
fold (int16_t *out, const int16_t *a, const int16_t *b, int n)
{
  for (const int16_t *end = out + n; out < end; out += 32, a += 32, b += 32) {
    int16x8_t sums[4];

    UNROLL
    for (ptrdiff_t j = 0; j < 4; j++)
      sums[j] = vqaddq_s16 (vld1q_s16 (a + 8 * j), vld1q_s16 (b + 8 * j));
    UNROLL
    for (ptrdiff_t j = 0; j < 4; j++)
      vst1q_s16 (out + 8 * j, sums[j]);
  }
}

/* Vectors of results at a time: as many as there are registers for. */
#ifdef __aarch64__
#define BLOCK 8
#else
#define BLOCK 4
#endif

static void
run_stencil (int16_t *out, const int16_t *const *lines,
    const SlcdStencil *stencil, int n)
{
  const SlcdStencilPair *end = stencil->pairs + stencil->n_pairs;

  for (int i = 0; i < n; i += 8 * BLOCK) {
    int32x4_t low[BLOCK], high[BLOCK];

    UNROLL
    for (int j = 0; j < BLOCK; j++)
      low[j] = high[j] = vdupq_n_s32 (0);
    for (const SlcdStencilPair *pair = stencil->pairs; pair < end; pair++) {
      UNROLL
      for (int k = 0; k < 2; k++) {
        const int16_t *from = lines[pair->line] + pair->offset + i + k;
        int16x8_t weight = vld1q_dup_s16 (&pair->weights[k]);

        OPAQUE (from);
        UNROLL
        for (ptrdiff_t j = 0; j < BLOCK; j++) {
          int16x8_t values = vld1q_s16 (from + 8 * j);

          low[j] =
              vmlal_s16 (low[j], vget_low_s16 (values), vget_low_s16 (weight));
          high[j] = vmlal_s16 (
              high[j], vget_high_s16 (values), vget_high_s16 (weight));
        }
      }
    }
    UNROLL
    for (ptrdiff_t j = 0; j < BLOCK; j++)
      vst1q_s16 (out + i + 8 * j,
          vcombine_s16 (vqrshrn_n_s32 (low[j], SLCD_STENCIL_SHIFT),
              vqrshrn_n_s32 (high[j], SLCD_STENCIL_SHIFT)));
  }
}

static void
offer (const SlcdDraft *givers, const SlcdDraft *takers, int shift, int n)
{
  const SlcdDraft from = *givers, to = *takers;

  for (ptrdiff_t i = 0; i < n; i += 8) {
    int16x8_t giver = vld1q_s16 (from.light + i),
              taker = vld1q_s16 (to.light + i);
    int16x8_t held = held_in (&to, i, taker);
    int16x8_t debt = vshlq_s16 (vqsubq_s16 (giver, held_in (&from, i, giver)),
        vdupq_n_s16 ((int16_t) -shift));
    int16x8_t moved =
        vsubq_s16 (held_in (&to, i, vqaddq_s16 (held, debt)), held);

    vst1q_s16 (from.light + i, vqsubq_s16 (giver, moved));
    vst1q_s16 (to.light + i, vqaddq_s16 (taker, moved));
  }
}

static void
carry (int16_t *debts, const SlcdDraft *given, const int16_t *above, int n)
{
  const SlcdDraft dots = *given;

  for (ptrdiff_t i = 0; i < n; i += 8) {
    int16x8_t owed =
        vqaddq_s16 (vld1q_s16 (above + i), vld1q_s16 (above + i + 1));
    int16x8_t light = vqaddq_s16 (vld1q_s16 (dots.light + i),
        vqrdmulhq_s16 (owed, vdupq_n_s16 (SLCD_DEBT_SHARE)));
    int16x8_t held = held_in (&dots, i, light);

    vst1q_s16 (dots.light + i, held);
    vst1q_s16 (debts + i, vqsubq_s16 (light, held));
  }
}

void
slcd_kernels_fill_refine_neon (SlcdKernels *kernels)
{
  kernels->split = split;
  kernels->merge = merge;
  kernels->survey = survey;
  kernels->fold = fold;
  kernels->stencil = run_stencil;
  kernels->offer = offer;
  kernels->carry = carry;
}
