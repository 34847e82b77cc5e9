/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "kernels.h"

static inline int32_t
least (int32_t a, int32_t b)
{
  return a < b ? a : b;
}

static inline int32_t
most (int32_t a, int32_t b)
{
  return a > b ? a : b;
}

static inline int16_t
saturate (int32_t value)
{
  return (int16_t) least (most (value, INT16_MIN), INT16_MAX);
}

static inline int16_t
hold (int32_t light, int32_t floor, int32_t ceiling)
{
  return (int16_t) least (most (light, floor), ceiling);
}

static inline int16_t
held_in (const SlcdDraft *dots, int i, int32_t light)
{
  return hold (light, dots->floor[i], dots->ceiling[i]);
}

static void
split (int16_t *restrict out, const int16_t *const rgb[3], int n)
{
  const ptrdiff_t line = 3 * (ptrdiff_t) n;

  for (ptrdiff_t c = 0; c < 3; c++) {
    for (ptrdiff_t k = 0; k < 3; k++) {
      for (ptrdiff_t i = 0; i < n; i++)
        out[c * line + k * n + i] = rgb[c][3 * i + k];
    }
  }
  for (ptrdiff_t i = 0; i < line; i++)
    out[3 * line + i] = (int16_t) (SLCD_TIMES (out[i], SLCD_RED_SHARE) +
        SLCD_TIMES (out[line + i], SLCD_GREEN_SHARE) +
        SLCD_TIMES (out[2 * line + i], SLCD_BLUE_SHARE));
}

static void
merge (uint8_t *restrict dots, const uint8_t *in, int n)
{
  for (ptrdiff_t i = 0; i < n; i++) {
    for (ptrdiff_t k = 0; k < 3; k++)
      dots[3 * i + k] = in[k * n + i];
  }
}

/* A dot that is beyond all its neighbours one way lies in a thin line, which
 * the first pass has made fainter. So it counts as twice as far from them. */
static inline int16_t
twice_as_far (int32_t light, int32_t from)
{
  return saturate (light + saturate (light - from));
}

static inline int32_t
floor_of (int32_t darkest, int16_t span)
{
  int32_t wide = SLCD_TIMES (darkest, SLCD_WIDE_SHARE) -
      SLCD_TIMES (span, SLCD_WIDE_UNDERSHOOT);

  return most (most (darkest - SLCD_TIMES (span, SLCD_UNDERSHOOT), wide),
      SLCD_TIMES (darkest, SLCD_LEAST_SHARE));
}

static void
survey (const SlcdSurvey *results, const SlcdSurround *given, int n)
{
  const SlcdSurvey out = *results;
  const SlcdSurround around = *given;
  const int16_t *const *b = around.beside, *const *s = around.slanting;

  for (int i = 0; i < n; i++) {
    int32_t own = around.own[i];
    int32_t lows[] = { least (b[0][i], b[1][i]),
      least (least (s[0][i], s[1][i]), least (s[2][i], s[3][i])) };
    int32_t highs[] = { most (b[0][i], b[1][i]),
      most (most (s[0][i], s[1][i]), most (s[2][i], s[3][i])) };
    int32_t darkest = hold (twice_as_far (own, most (lows[0], lows[1])), 0,
        most (least (lows[0], lows[1]), 0));
    int32_t lightest = most (twice_as_far (own, least (highs[0], highs[1])),
        most (highs[0], highs[1]));
    int16_t span = saturate (lightest - darkest);
    int32_t excess = most (own - 4 * darkest, 0);
    int32_t lack = saturate (lightest - own) >> 2;

    out.shade[i] = saturate (saturate (around.luma[i] - excess) - lack);
    out.ceiling[i] =
        hold (least (lightest + SLCD_TIMES (span, SLCD_OVERSHOOT), 2 * own), 0,
            SLCD_LIGHT_WHITE);
    out.floor[i] = (int16_t) least (floor_of (darkest, span), out.ceiling[i]);
  }
}

static void
fold (int16_t *restrict out, const int16_t *a, const int16_t *b, int n)
{
  for (int i = 0; i < n; i++)
    out[i] = saturate (a[i] + b[i]);
}

static void
run_stencil (int16_t *out, const int16_t *const *lines,
    const SlcdStencil *stencil, int n)
{
  for (int start = 0; start < n; start += SLCD_REFINE_GROUP) {
    int32_t sums[SLCD_REFINE_GROUP] = { 0 };

    for (int k = 0; k < stencil->n_pairs; k++) {
      const SlcdStencilPair *pair = &stencil->pairs[k];
      const int16_t *from = lines[pair->line] + pair->offset + start;

      for (ptrdiff_t i = 0; i < SLCD_REFINE_GROUP; i++)
        sums[i] += pair->weights[0] * from[i] + pair->weights[1] * from[i + 1];
    }
    for (ptrdiff_t i = 0; i < SLCD_REFINE_GROUP; i++)
      out[start + i] = saturate (
          (sums[i] + (1 << (SLCD_STENCIL_SHIFT - 1))) >> SLCD_STENCIL_SHIFT);
  }
}

static void
offer (const SlcdDraft *givers, const SlcdDraft *takers, int shift, int n)
{
  const SlcdDraft from = *givers, to = *takers;

  for (int i = 0; i < n; i++) {
    int16_t giver = from.light[i], taker = to.light[i];
    int32_t debt = saturate (giver - held_in (&from, i, giver)) >> shift;
    int32_t held = held_in (&to, i, taker);
    int32_t moved = held_in (&to, i, held + debt) - held;

    from.light[i] = saturate (giver - moved);
    to.light[i] = saturate (taker + moved);
  }
}

static void
carry (int16_t *restrict debts, const SlcdDraft *given, const int16_t *above,
    int n)
{
  const SlcdDraft dots = *given;

  for (int i = 0; i < n; i++) {
    int16_t light = saturate (dots.light[i] +
        SLCD_TIMES (saturate (above[i] + above[i + 1]), SLCD_DEBT_SHARE));

    dots.light[i] = held_in (&dots, i, light);
    debts[i] = saturate (light - dots.light[i]);
  }
}

void
slcd_kernels_fill_refine_c (SlcdKernels *kernels)
{
  kernels->split = split;
  kernels->merge = merge;
  kernels->survey = survey;
  kernels->fold = fold;
  kernels->stencil = run_stencil;
  kernels->offer = offer;
  kernels->carry = carry;
}
