/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A trial for each of tone mapping's kernels. */
#include "checkasm.h"

static int
draw_length (void)
{
  return SLCD_TONE_GROUP * draw_size (1, 20, 16);
}

static void *
new_words (int n)
{
  return new_input (n * sizeof (uint16_t), sizeof (uint16_t));
}

static int16_t *
new_positives (int n)
{
  int16_t *words = new_words (n);

  for (int i = 0; i < n; i++)
    words[i] &= INT16_MAX;
  return words;
}

static void *
new_results (int n)
{
  return new_output (n * sizeof (uint16_t), sizeof (uint16_t));
}

void
try_halve (const SlcdKernels *kernels)
{
  int n = draw_length ();
  const uint16_t *a = new_words (2 * n);
  const uint16_t *b = draw_size (0, 1, 0) ? a : new_words (2 * n);
  uint16_t *out = new_results (n);

  CALL (kernels->halve (out, a, b, n));
}

void
try_decode (const SlcdKernels *kernels)
{
  int n = draw_length ();
  const uint16_t *luma = new_words (n);
  const uint16_t *cb = new_words (n), *cr = new_words (n);
  uint16_t *codes = new_results (3 * n);
  SlcdChromaGains gains;
  int16_t *each[] = { &gains.red_by_cr, &gains.green_by_cb, &gains.green_by_cr,
    &gains.blue_by_cb };

  for (int i = 0; i < 4; i++)
    *each[i] = (int16_t) draw (-INT16_MAX, INT16_MAX);
  CALL (kernels->decode (codes, luma, cb, cr, &gains, n));
}

void
try_find_tints (const SlcdKernels *kernels)
{
  int n = draw_length (), n_words = 4 * SLCD_TINT_NODES * SLCD_TINT_NODES;
  int16_t *logs = new_positives (3 * n), *grid = new_positives (n_words);
  int16_t *out = new_results (4 * n);
  int drop = draw (0, 32768), shift = draw_size (0, 3, 3);

  for (int i = 0; i < n_words; i++)
    grid[i] = (int16_t) (grid[i] - drop);
  for (int i = 0; i < 3 * n; i++)
    logs[i] = (int16_t) (logs[i] >> shift);
  CALL (kernels->find_tints (out, logs, (const SlcdTint *) grid, n));
}

void
try_lift (const SlcdKernels *kernels)
{
  int n = draw_length (), pitch = draw_size (1, 2, 2);
  const uint16_t *luma = new_words (pitch * n);
  const uint16_t *from = new_words (n), *to = new_words (n);
  uint16_t *codes = new_results (pitch * n);

  CALL (kernels->lift (codes, luma, from, to, pitch, n));
}

void
try_take_shares (const SlcdKernels *kernels)
{
  int n = draw_length (), pitch = draw_size (1, 2, 2), zero = 128 * draw (0, 1);
  const int16_t *values = new_positives (pitch * n), *shares = new_words (n);
  uint8_t *out = new_output ((size_t) pitch * n, 1);

  CALL (kernels->take_shares (out, values, shares, zero, pitch, n));
}
