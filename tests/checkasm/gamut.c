/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A trial for each of the kernels that convert colours. */
#include "checkasm.h"

#include <math.h>

void
try_add_chroma (const SlcdKernels *kernels)
{
  ptrdiff_t n = (ptrdiff_t) 32 * draw_size (1, 40, 32);
  uint8_t *values = new_output (3 * n, 1);
  SlcdChroma gains;

  gains.red_v = (int16_t) draw (0, 5120);
  gains.green_u = (int16_t) draw (-5120, 0);
  gains.green_v = (int16_t) draw (-5120, 0);
  gains.blue_u = (int16_t) draw (0, 5120);
  CALL (kernels->add_chroma (
      (uint8_t *const[]){ values, values + n, values + 2 * n }, &gains,
      (int) n));
}

/* No light leaves 16 bits, as `unit` and two factors add up to less than 1. */
static SlcdMatch
draw_match (void)
{
  int unit = draw (1000, 30000), room = (INT16_MAX - unit) / 2;
  SlcdMatch match = { .unit = (int16_t) unit,
    .white = SLCD_TIMES (unit, SLCD_MATCH_WHITE),
    .to_anchor = (int16_t) (unit * 2 / 3),
    .to_share = 22018,
    .knee = (int16_t) draw (0, 1000),
    .firmness = (int16_t) draw (32000, INT16_MAX) };

  match.to_half_root =
      SLCD_MATCH_WHITE_ROOT / sqrtf (4.0F * (float) match.white);
  for (int i = 0; i < 3; i++) {
    match.from_red[i] = (int16_t) draw (-room, room);
    match.from_blue[i] = (int16_t) draw (-room, room);
  }
  return match;
}

void
try_match (const SlcdKernels *kernels)
{
  int lanes = draw_size (SLCD_MIN_LANES, SLCD_MAX_LANES, SLCD_MIN_LANES) /
      SLCD_LANE_GROUP * SLCD_LANE_GROUP;
  int n = draw_size (1, 70, 32), stride = lanes * draw_size (1, 3, 3);
  int shift = draw_size (0, 7, 0); /* darks, of which many are grey */
  uint8_t *out = new_output ((size_t) (n - 1) * stride + lanes, 1);
  SlcdMatch match = draw_match ();
  const uint8_t *rgb[3];

  for (int colour = 0; colour < 3; colour++) {
    uint8_t *values = new_input ((size_t) n * lanes, 1);

    for (int i = 0; i < n * lanes; i++)
      values[i] >>= shift;
    rgb[colour] = values;
  }
  CALL (kernels->match (out, stride, rgb, lanes, &match, n));
}
