/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The numbers that the refiner's kernels use. They work on lines of light, and
 * each n is a multiple of SLCD_REFINE_GROUP. Their sums saturate. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#define SLCD_REFINE_GROUP 64
#define SLCD_STENCIL_SHIFT 13

/* These are in 32768ths. The shares of luminance are a little short of 1, so
 * that their sum can't overflow. */
#define SLCD_RED_SHARE 6966
#define SLCD_GREEN_SHARE 23433
#define SLCD_BLUE_SHARE 2366
/* A dot may pass the lights about it by these shares of their span. */
#define SLCD_UNDERSHOOT 3604
#define SLCD_OVERSHOOT 8192
/* Values are further apart in the dark, so a wide span lowers the floor more
 * slowly: from a share of the darkest light, and never below a lesser share. */
#define SLCD_WIDE_SHARE 26214
#define SLCD_WIDE_UNDERSHOOT 1311
#define SLCD_LEAST_SHARE 6554
#define SLCD_DEBT_SHARE 15872 /* that each of two dots below takes on */

/* Around n dots of one colour. All but the luma is light in that colour. */
typedef struct
{
  const int16_t *luma, *own;
  const int16_t *beside[2], *slanting[4];
} SlcdSurround;

typedef struct
{
  int16_t *shade, *floor, *ceiling;
} SlcdSurvey;

/* Two taps. Result i reads lines[line][i + offset] and the value after it. */
typedef struct
{
  int line, offset;
  int16_t weights[2];
} SlcdStencilPair;

/* All its magnitudes add up to less than 65536. */
typedef struct
{
  const SlcdStencilPair *pairs;
  int n_pairs;
} SlcdStencil;

/* The light that some dots should have. What lies below a dot's floor, or above
 * its ceiling, is its debt. Those are in order, between black and white. */
typedef struct
{
  int16_t *light;
  const int16_t *floor, *ceiling;
} SlcdDraft;
