/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Lays a strip's apertures on its source, and chooses their shapes. */
#pragma once

#include <glib.h>
#include <sonylcd/kernels/kernels.h>

/* An aperture's variance, in square dots, times this is the gain that sharpens
 * it. At 0.5, a move by half a dot would be Catmull-Rom's filter. */
#define SLCD_SHARPENING 0.625

/* One pass of a perspective. In the lane at l, place t of the result shows
 * place (a t + b) / (c t + d) of the source. Each of a, b and d is its first
 * number plus l times its second. */
typedef struct
{
  gdouble a[2], b[2], c, d[2];
  gdouble from, to; /* the picture's ends in the source */
  gdouble grain; /* from a dot to the next of its colour, in dots */
} SlcdPass;

/* Where the picture begins and ends in the result, in the lane at l. */
void slcd_pass_ends (
    const SlcdPass *pass, gdouble l, gdouble *begin, gdouble *end);

/* For the strip that starts at `lane`, from `row` of the result on. */
void slcd_pass_lay_patches (
    const SlcdPass *pass, gint lane, gint row, SlcdPatch *patches, gint n);
