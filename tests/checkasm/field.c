/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A trial for each of the kernels that take fields of magnitudes. Their answer
 * goes in the output too, and often hangs on a single dot. */
#include "checkasm.h"

static int
clamp (int value, int least, int most)
{
  return value < least ? least : value > most ? most : value;
}

/* With the ends as likely as all between. */
static int
draw_to_ends (int least, int most)
{
  return clamp (draw (least - (most - least) / 2, most + (most - least) / 2),
      least, most);
}

/* The magnitude that takes the sum to the edge of its room, one way or the
 * other, or so many past that. */
static int
at_edge (int shown, int sum, const SlcdGuardRoom *limits, int past)
{
  sum -= clamp (sum, -limits->drain, limits->drain);
  return draw (0, 1) ? shown - ((limits->room - sum) >> limits->shift) - past
                     : shown + ((limits->room + sum) >> limits->shift) + past;
}

void
try_guard (const SlcdKernels *kernels)
{
  int n = draw_size (1, 2000, 8 * 522), depth = draw (8, 12);
  int top = (1 << (depth - 1)) - 1, room = draw_size (0, SLCD_MOST_ROOM, 9000);
  const SlcdGuardRoom limits = { (int16_t) room,
    (int16_t) draw_size (0, room, 70), 13 - depth };
  bool any_picture = draw (0, 2) == 0, sums_first = draw (0, 1);
  int one_past = draw (0, 1) ? draw_to_ends (0, n - 1) : -1;
  uint16_t *wanted = new_input (n * sizeof *wanted, sizeof *wanted);
  uint16_t *all = new_output ((2 * n + 1) * sizeof *all, sizeof *all);
  uint16_t *shown = all + (sums_first ? n + 1 : 0);
  int16_t *sums = (int16_t *) all + (sums_first ? 0 : n + 1);

  for (int i = 0; i < n; i++) {
    shown[i] = (uint16_t) draw_to_ends (0, top);
    sums[i] = (int16_t) draw_to_ends (-room, room);
    wanted[i] = (uint16_t) (any_picture
            ? draw_to_ends (0, top)
            : clamp (
                  at_edge (shown[i], sums[i], &limits, i == one_past), 0, top));
  }
  CALL (all[n] = (uint16_t) kernels->guard (shown, sums, wanted, &limits, n));
}

void
try_narrow (const SlcdKernels *kernels)
{
  int n = draw_size (1, 1100, 522), changes = draw_size (0, 20, 20);
  bool answer_first = draw (0, 1);
  uint16_t *words = new_input (n * sizeof *words, sizeof *words);
  uint8_t *all = new_output (n + 1, 1), *bytes = all + answer_first;
  uint8_t *answer = answer_first ? all : all + n;

  for (int i = 0; i < n; i++)
    words[i] = bytes[i];
  for (int i = 0; i < changes; i++)
    words[draw (0, 3) ? draw (0, n - 1) : draw_to_ends (0, n - 1)] ^= 1
        << draw (0, 7);
  CALL (*answer = (uint8_t) kernels->narrow (bytes, words, n));
}
