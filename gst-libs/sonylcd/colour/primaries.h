/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Sets of primaries, and the matrices that take light from one to another. */
#pragma once

#include <gst/video/video.h>
#include <sonylcd/panel/panel.h>

/* The end of a message, with a place for the panel's name. */
#define SLCD_NO_PRIMARIES \
  "panel %s has no primaries. Add [colour] to its panel file; `sonylcd fit` " \
  "writes it from colorimeter readings."

/* CIE 1931 x and y. */
typedef struct
{
  gdouble xy[SLCD_N_COLOURS][2], white_xy[2];
} SlcdPrimaries;

typedef struct
{
  gdouble at[3][3]; /* by row, then by column */
} SlcdMatrix;

/* Caps may give any number for them. */
gboolean slcd_primaries_are_known (GstVideoColorPrimaries name);

/* Unknown ones are BT.709's. */
SlcdPrimaries slcd_primaries_of_video (GstVideoColorPrimaries name);
/* Likewise those of a panel whose file gives none. */
SlcdPrimaries slcd_primaries_of_panel (const SlcdPanel *panel);

gboolean slcd_primaries_equal (const SlcdPrimaries *a, const SlcdPrimaries *b);

/* Red, green and blue light to XYZ. White has a Y of 1. */
SlcdMatrix slcd_primaries_to_xyz (const SlcdPrimaries *primaries);

/* Light in one set to light in another, for an eye that has adapted to each
 * set's own white, by Bradford's transform. So each row adds up to 1. */
SlcdMatrix slcd_primaries_convert (
    const SlcdPrimaries *from, const SlcdPrimaries *to);

/* `out` may be `in`. */
void slcd_matrix_apply (
    const SlcdMatrix *matrix, const gdouble in[3], gdouble out[3]);
