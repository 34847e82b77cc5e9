/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The kernels that scale a picture in light. As with bytes, rows are weighed
 * into lines, and lines are transposed into a tile to be filtered along. Each
 * length is a multiple of SLCD_LIGHT_GROUP. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#define SLCD_LIGHT_GROUP 16
#define SLCD_LIGHT_LANES 48 /* in a tile */
/* Weights add up to 1 << this, and their magnitudes to less than 65536. */
#define SLCD_LIGHT_SHIFT 14

#define SLCD_GAIN_SHIFT 12
#define SLCD_SUM_SHIFT 5
/* So many bytes can be read from any pixel's sample on. */
#define SLCD_SAMPLE_REACH 32

/* Pixel i has the sample first[(i >> shift) x step]. The shift is at most 2,
 * and the step at most 4 << shift. */
typedef struct
{
  const uint8_t *first;
  int step, shift;
} SlcdSamples;

typedef enum
{
  SLCD_MIX_PLAIN, /* one colour, which is one component as it stands */
  SLCD_MIX_ONE, /* one colour from one component */
  SLCD_MIX_THREE, /* one colour from three */
  /* Three colours, which have the first component in common. Red has nothing of
   * the second, and blue nothing of the third. */
  SLCD_MIX_YUV,
} SlcdMixKind;

#define SLCD_MIX_COMPONENTS(kind) \
  ((kind) == SLCD_MIX_PLAIN || (kind) == SLCD_MIX_ONE ? 1 : 3)

/* A colour is the bias, shifted down by SLCD_SUM_SHIFT, plus each gain times
 * its sample less 128, shifted down by SLCD_GAIN_SHIFT. It fits 16 bits. */
typedef struct
{
  SlcdMixKind kind;
  SlcdSamples samples[3];
  ptrdiff_t ahead; /* a hint: from the first component to what is wanted next */
  int16_t bias, gains[3]; /* of green, where there are three colours */
  int16_t red_gain, blue_gain;
} SlcdMix;

/* Result i is from n_taps samples, an even number, that start at firsts[i]. */
typedef struct
{
  const int32_t *firsts;
  const int16_t *weights; /* n_taps for each result */
  int n_taps;
} SlcdLightTaps;

/* Sharpening moves light between neighbours, so it loses none. It keeps all
 * between black and white: a flux is at most half of what the giver has, and of
 * what the taker lacks. Where the giver is level with its other neighbour it
 * gives only a 32nd, as more would show as a dark halo. */
#define SLCD_LEVEL_SHIFT 5
#define SLCD_SHARPEN_REACH 2
#define SLCD_SHARPEN_TAPS (2 * SLCD_SHARPEN_REACH + 1)

/* Whether eight pixels' samples can lie more than 16 bytes apart. */
int slcd_mix_is_wide (const SlcdMix *mix);
