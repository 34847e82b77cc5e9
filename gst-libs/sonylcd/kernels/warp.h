/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The kernels that move light along one side of a picture, and lose none.
 *
 * Each dot first takes the mean of the light under its aperture. That is soft,
 * so each dot then draws light from its darker neighbours: the flux between two
 * dots is a gain times their difference. What one gains the other loses, and no
 * clipping can add light, since the flux is held to what both can spare: a
 * share of a dot's light, and half of what it lacks of white. */
#pragma once

#include <stddef.h>
#include <stdint.h>

/* That share is 1 over 2 to this power. More would leave dark halos. */
#define SLCD_SPARE_SHIFT 2

/* A move by the same fraction everywhere. */
typedef struct
{
  int16_t weight; /* of the later of two dots, in 32768ths */
  int16_t gain; /* of the flux, likewise */
} SlcdSlide;

/* A result of a slide lies between the middle two of so many dots. */
#define SLCD_SLIDE_TAPS 4

/* A strip is so many columns side by side, and each is moved on its own. */
#define SLCD_STRIP_LANES 16
#define SLCD_PATCH_ROWS 8
/* The wide side of an aperture, in its own units. */
#define SLCD_APERTURE 1024
/* The most, in those units, by which a patch's apertures may shift in
 * SLCD_STRIP_LANES lanes. It keeps all sums within 16 bits. */
#define SLCD_MAX_SPREAD 24000

/* Some rows of a strip's result, few enough for their places to be bilinear.
 * An aperture is a wide box blurred by a narrow one: a trapezium. */
typedef struct
{
  /* In 65536ths of a source row. */
  int32_t start; /* of the first row's aperture, in the first lane */
  int32_t pitch, slant; /* from row to row, and from lane to lane */
  int32_t twist; /* of the slant, from row to row */
  int32_t lead; /* from the start of an aperture to the edge of its dot */

  int16_t step; /* one source row in the aperture's units; at most 2048 */
  int16_t ramp; /* the narrow box in those, from 0 to SLCD_APERTURE */
  int16_t bend; /* 16384 / ramp, or less */
  int16_t n_edges; /* between source rows, that a row's apertures can hold */

  /* The flux over a dot's first edge has the gain `gain` + `phase_gain` x p x
   * (1 - p), where that edge cuts a source row at p. All are in 32768ths. */
  int16_t gain, phase_gain;
} SlcdPatch;

typedef struct
{
  const int16_t *rows;
  ptrdiff_t stride;
  int last; /* row 0 and this one stand for all beyond them */
  const SlcdPatch *patches;
  int n_patches;
} SlcdWarpStrip;

/* Where one row of a patch reads. */
typedef struct
{
  int first; /* the source row in which the earliest aperture starts */
  /* How far the end of that row is within the first lane's aperture, and how
   * much less that is SLCD_STRIP_LANES lanes on, in the aperture's units. */
  int16_t depth, spread;
} SlcdPatchRow;

void slcd_patch_rows (
    SlcdPatchRow rows[SLCD_PATCH_ROWS], const SlcdPatch *patch);

/* For what is smaller than a vector. */
void slcd_slide_across_c (
    int16_t *out, const int16_t *in, SlcdSlide slide, int n);
