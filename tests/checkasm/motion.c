/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A trial for each of the kernels of interlaced video. */
#include "checkasm.h"

static SlcdHistory
new_history (int n)
{
  SlcdHistory history;

  for (int i = 0; i < 2; i++) {
    history.now[i] = new_input (n, 1);
    history.before[i] = new_input (n, 1);
  }
  return history;
}

void
try_motion (const SlcdKernels *kernels)
{
  int n = draw_size (1, 2000, 2000);
  SlcdHistory history = new_history (n);
  uint8_t *out = new_output (n, 1);

  CALL (kernels->motion (out, &history, n));
}

void
try_spread (const SlcdKernels *kernels)
{
  int n = draw_size (1, 2000, 2000);
  const uint8_t *in = new_input (n + 2, 1);
  uint8_t *out = new_output (n, 1);

  CALL (kernels->spread (out, in + 1, n));
}

void
try_drift (const SlcdKernels *kernels)
{
  int n = draw_size (1, 2000, 2000);
  SlcdHistory history = new_history (n);
  uint8_t *weave = new_output (n, 1);

  CALL (kernels->drift (weave, &history, n));
}

void
try_follow (const SlcdKernels *kernels)
{
  int n = draw_size (1, 2000, 2000), stride = draw_size (1, 900, 524);
  int shift = draw (0, 4);
  const uint8_t *field = new_input (n, 1), *weave = new_input (n, 1);
  uint8_t *spread = new_input (n + 2 * stride, 1), *out = new_output (n, 1);
  SlcdLeeway leeway = { weave, spread + stride, stride, draw (0, 30) };

  /* Random motion would nearly always give the whole leeway. */
  for (int i = 0; i < n + 2 * stride; i++)
    spread[i] >>= shift;
  CALL (kernels->follow (out, field, &leeway, n));
}
