/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "kernels.h"

#include <math.h>

static inline int16_t
times (int16_t a, int16_t b)
{
  return SLCD_TIMES (a, b);
}

static inline int16_t
larger (int16_t a, int16_t b)
{
  return (int16_t) (a > b ? a : b);
}

static inline int16_t
smaller (int16_t a, int16_t b)
{
  return (int16_t) (a < b ? a : b);
}

static inline uint8_t
from_sixteenths (int16_t sum)
{
  return (uint8_t) smaller (larger ((int16_t) ((sum + 8) >> 4), 0), 255);
}

static void
add_chroma (uint8_t *const planes[3], const SlcdChroma *given, int n)
{
  const SlcdChroma gains = *given;
  uint8_t *restrict r = planes[0], *restrict g = planes[1],
                    *restrict b = planes[2];

  for (int i = 0; i < n; i++) {
    int16_t y = (int16_t) (r[i] * 16);
    int16_t u = (int16_t) ((g[i] - 128) * 256),
            v = (int16_t) ((b[i] - 128) * 256);

    r[i] = from_sixteenths ((int16_t) (y + times (v, gains.red_v)));
    g[i] = from_sixteenths (
        (int16_t) (y + times (u, gains.green_u) + times (v, gains.green_v)));
    b[i] = from_sixteenths ((int16_t) (y + times (u, gains.blue_u)));
  }
}

static inline int16_t
light_of (uint8_t value)
{
  int16_t slope = (int16_t) (SLCD_MATCH_FLOOR + (value * SLCD_MATCH_RISE >> 8));
  int16_t root = (int16_t) (value * slope >> 8);

  return times (root, root);
}

static inline uint8_t
value_of (int16_t half_root)
{
  int16_t sum = times (half_root, SLCD_MATCH_TERM_3);

  sum = times (half_root, (int16_t) (sum + SLCD_MATCH_TERM_2));
  sum = times (half_root, (int16_t) (sum + SLCD_MATCH_TERM_1));
  return (uint8_t) smaller (times (sum, 1 << 10), 255);
}

static inline int16_t
convert (const SlcdMatch *match, int colour, int16_t r, int16_t g, int16_t b)
{
  return (int16_t) (times (g, match->unit) +
      times ((int16_t) (r - g), match->from_red[colour]) +
      times ((int16_t) (b - g), match->from_blue[colour]));
}

static inline uint8_t
match_dot (const SlcdMatch *match, int16_t r, int16_t g, int16_t b)
{
  int16_t own = convert (match, 0, r, g, b);
  int16_t second = convert (match, 1, r, g, b);
  int16_t third = convert (match, 2, r, g, b);
  int16_t least = smaller (own, smaller (second, third));
  int16_t most = larger (own, larger (second, third));
  int16_t mean = (int16_t) ((((r + b + 1) >> 1) + g + 1) >> 1);
  int16_t anchor = times (mean, match->to_anchor);
  int16_t share = times (mean, match->to_share);
  int16_t rest = (int16_t) (INT16_MAX - share);
  /* The reference's two ratios, over one denominator. */
  int16_t under = times ((int16_t) (times (anchor, match->knee) - least),
      times (rest, match->firmness));
  int16_t over = times ((int16_t) (most - match->white), share);
  int16_t of_anchor = larger (larger (under, over), 0);
  int16_t of_own = larger (times (anchor, rest), 1);
  int32_t mix = own * of_own + anchor * of_anchor;
  float light = (float) (mix > 0 ? mix : 0) / (float) (of_own + of_anchor);
  float root = sqrtf (light);
  float half_root = root * match->to_half_root;

  return value_of ((int16_t) (int32_t) half_root);
}

static void
match_dots (uint8_t *restrict out, ptrdiff_t out_stride,
    const uint8_t *const rgb[3], int lanes, const SlcdMatch *given, int n)
{
  const SlcdMatch match = *given;
  const uint8_t *r = rgb[0], *g = rgb[1], *b = rgb[2];

  for (; n > 0; n--, out += out_stride, r += lanes, g += lanes, b += lanes) {
    for (int i = 0; i < lanes; i++) {
      uint8_t value =
          match_dot (&match, light_of (r[i]), light_of (g[i]), light_of (b[i]));

      out[i] = (r[i] == g[i]) & (b[i] == g[i]) ? g[i] : value;
    }
  }
}

void
slcd_kernels_fill_gamut_c (SlcdKernels *kernels)
{
  kernels->add_chroma = add_chroma;
  kernels->match = match_dots;
}
