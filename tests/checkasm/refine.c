/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A trial for each of the refiner's kernels. */
#include "checkasm.h"

#include <stdlib.h>

#define N_LINES 3
#define MAX_PAIRS 48

static int
draw_length (int typical_groups)
{
  return SLCD_REFINE_GROUP * draw_size (1, 12, typical_groups);
}

/* Of any size, or mostly near to the range from black to white. */
static int16_t *
new_values (int n)
{
  int16_t *values = new_input (n * sizeof *values, sizeof *values);
  int shift = draw (0, 4);

  for (int i = 0; i < n; i++)
    values[i] = (int16_t) (values[i] >> shift);
  return values;
}

static int16_t *
new_results (int n)
{
  return new_output (n * sizeof (int16_t), sizeof (int16_t));
}

void
try_split (const SlcdKernels *kernels)
{
  int n = draw_length (3);
  const int16_t *rgb[3];

  for (int c = 0; c < 3; c++)
    rgb[c] = new_values (3 * n);
  int16_t *out = new_results (12 * n);

  CALL (kernels->split (out, rgb, n));
}

void
try_merge (const SlcdKernels *kernels)
{
  int n = draw_length (3);
  const uint8_t *in = new_input ((size_t) 3 * n, 1);
  uint8_t *dots = new_output ((size_t) 3 * n, 1);

  CALL (kernels->merge (dots, in, n));
}

void
try_fold (const SlcdKernels *kernels)
{
  int n = draw_length (9);
  const int16_t *a = new_values (n), *b = new_values (n);
  int16_t *out = new_results (n);

  CALL (kernels->fold (out, a, b, n));
}

void
try_survey (const SlcdKernels *kernels)
{
  int n = draw_length (3);
  SlcdSurround around;

  around.own = new_values (n);
  around.luma = new_values (n);
  for (int k = 0; k < 2; k++)
    around.beside[k] = new_values (n);
  for (int k = 0; k < 4; k++)
    around.slanting[k] = new_values (n);
  int16_t *lines = new_results (3 * n);
  SlcdSurvey out = { lines, lines + n, lines + n + n };

  CALL (kernels->survey (&out, &around, n));
}

void
try_stencil (const SlcdKernels *kernels)
{
  int n = draw_length (3), reach = draw_size (0, 40, 1);
  SlcdStencilPair pairs[MAX_PAIRS];
  SlcdStencil stencil = { pairs, draw_size (0, MAX_PAIRS, 24) };
  const int16_t *lines[N_LINES];
  int16_t *out = new_results (n);
  int left = UINT16_MAX;

  for (int i = 0; i < N_LINES; i++)
    lines[i] = new_values (n + 2 * reach + 1) + reach;
  for (int i = 0; i < 2 * stencil.n_pairs; i++) {
    int most = (left / 2) >> draw (0, 6), weight = draw (-most, most);

    pairs[i / 2].line = draw (0, N_LINES - 1);
    pairs[i / 2].offset = reach * draw (-1, 1);
    pairs[i / 2].weights[i % 2] = (int16_t) weight;
    left -= abs (weight);
  }
  CALL (kernels->stencil (out, lines, &stencil, n));
}

/* The caller sets its light. */
static SlcdDraft
draw_bounds (int n)
{
  int16_t *floors = new_values (n), *ceilings = new_values (n);

  for (int i = 0; i < n; i++) {
    ceilings[i] = (int16_t) (abs (ceilings[i]) % (SLCD_LIGHT_WHITE + 1));
    floors[i] = (int16_t) (abs (floors[i]) % (ceilings[i] + 1));
  }
  return (SlcdDraft){ NULL, floors, ceilings };
}

void
try_offer (const SlcdKernels *kernels)
{
  int n = draw_length (9), shift = draw (0, 2);
  SlcdDraft from = draw_bounds (n), to = draw_bounds (n);

  from.light = new_results (2 * n);
  to.light = from.light + n;
  CALL (kernels->offer (&from, &to, shift, n));
}

void
try_carry (const SlcdKernels *kernels)
{
  int n = draw_length (9);
  SlcdDraft dots = draw_bounds (n);
  const int16_t *above = new_values (n + 1);
  int16_t *debts = new_results (2 * n);

  dots.light = debts + n;
  CALL (kernels->carry (debts, &dots, above, n));
}
