/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Draws a square grid of values in perspective, in two passes: along its rows,
 * and then down the columns of that. Each keeps light, so both do. */
#pragma once

#include "corners.h"

#include <sonylcd/kernels/kernels.h>
#include <sonylcd/resample/workers.h>

typedef struct SlcdKeystone SlcdKeystone;

typedef struct
{
  /* Each row may be read up to SLCD_TURN_GROUP bytes past its end. */
  const guint8 *values;
  gssize stride;
  gint width, height;
  /* The picture, in the grid's own places. The values at its rim stand for any
   * part of it that lies beyond them, and outside it all is black. */
  SlcdPoint top_left, bottom_right;
  SlcdPerspective perspective; /* from those places to the result's */
  gdouble grain; /* from a dot to the next of its colour, across the glass */
} SlcdGrid;

/* For results of this size. The kernels outlive it. */
SlcdKeystone *slcd_keystone_new (
    const SlcdKernels *kernels, gint width, gint height, gssize stride);
void slcd_keystone_free (SlcdKeystone *keystone);

/* Fills all of `out`, with zeros in the rows' padding. It allocates only for a
 * larger grid or more threads than before. */
void slcd_keystone_draw (SlcdKeystone *keystone, const SlcdGrid *grid,
    SlcdWorkers *workers, guint8 *out);
