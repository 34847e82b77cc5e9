/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The numbers of the kernels that convert colours. `match` is slcd_gamut_map()
 * in 16 bits.
 *
 * It takes light to be the square of a parabola in the value. That is near
 * enough to value^2.2, as the way back undoes the same curve, and it costs half
 * of what to_light and from_light do. */
#pragma once

#include <stdint.h>

/* root = value x (FLOOR + value x RISE / 256) / 256, and light = root^2 / 2^15
 */
#define SLCD_MATCH_FLOOR 27872
#define SLCD_MATCH_RISE 4915
#define SLCD_MATCH_WHITE_ROOT 32639
#define SLCD_MATCH_WHITE 32511

/* Half a root gives 32 times the value, by a polynomial with no constant. */
#define SLCD_MATCH_TERM_1 19206
#define SLCD_MATCH_TERM_2 (-7196)
#define SLCD_MATCH_TERM_3 3093

/* Factors are in 32768ths. The target's light is `unit` times the source's for
 * a grey, which leaves room for colours far outside its gamut. */
typedef struct
{
  int16_t unit, white;
  /* Of red less green and of blue less green, in each of the target's colours.
   * The one to be made comes first. */
  int16_t from_red[3], from_blue[3];
  /* From (red + 2 x green + blue) / 4 to the anchor: in the target's light, and
   * as a factor of its white. */
  int16_t to_anchor, to_share;
  int16_t knee, firmness; /* the knee's share, and 1 less its slack */
  float to_half_root; /* from the square root of the target's light */
} SlcdMatch;

/* What the kernel `add_chroma` adds to luma for each level of chroma, in
 * 2048ths. */
typedef struct
{
  int16_t red_v, green_u, green_v, blue_u;
} SlcdChroma;
