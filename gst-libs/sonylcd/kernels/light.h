/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Light in 16 signed bits: SLCD_LIGHT_WHITE x (value / 255)^2.2, to within 0.3
 * of a level. Up to a value of 8 it is the value itself, as the curve would
 * give some of those the same light. Every value comes back exactly. */
#pragma once

#include <stdint.h>

/* There is room for a whole white of overshoot. */
#define SLCD_LIGHT_WHITE (255 << 6)

/* The curve is a polynomial with no constant term, in value / 256. */
#define SLCD_LIGHT_TERM_1 (-118)
#define SLCD_LIGHT_TERM_2 10966
#define SLCD_LIGHT_TERM_3 8588
#define SLCD_LIGHT_TERM_4 (-2977)

/* On the way back, light is 2^octave x (1 + part), with 12 bits of the part.
 * The root of 1 + part is a polynomial, in 16384ths. */
#define SLCD_ROOT_TERM_0 16400
#define SLCD_ROOT_TERM_1 7159
#define SLCD_ROOT_TERM_2 (-1116)

/* The value whose light is 2^octave, in 64ths. */
extern const int16_t slcd_octave_values[16];

/* a x b / 32768, rounded: one instruction in every vector set. */
#define SLCD_TIMES(a, b) ((int16_t) (((a) * (b) + 16384) >> 15))

/* For what is smaller than a vector. */
void slcd_to_light_c (int16_t *light, const uint8_t *values, int n);
void slcd_from_light_c (uint8_t *values, const int16_t *light, int n);
