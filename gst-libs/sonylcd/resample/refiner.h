/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The second half of quality=best on a delta panel. It starts from the light of
 * all three colours at every dot, and works in light throughout:
 *
 * - Luma is the luminance at each dot.
 * - Shade is luma that keeps to the dark side of a hard edge. With both, the
 *   two sides of an edge can be sharpened differently.
 * - A dot's bounds are a floor and a ceiling, a little beyond the lights about
 *   it. They stop halos.
 * - The draft is a weighted sum of the neighbours' luma, their shade, and their
 *   light in the dot's own colour.
 * - A dot is its draft within its bounds. What lies beyond them is its debt.
 *   Some of that goes to the two like dots in the row above, if they have room,
 *   and the rest on down the picture.
 *
 * A dot's neighbours have three colours. For each of those the weights of luma
 * and of shade cancel, and those of the dot's own colour add up to a third. So
 * the dots of each colour have the picture's mean light in that colour,
 * whatever its pattern: flat colours are exact, and greys stay grey. Within
 * that rule, tools/filter/design.py fits the weights to a model of the eye.
 *
 * Each row depends on the debts of the one before, so one thread does all. */
#pragma once

#include "maps.h"

typedef struct SlcdRefiner SlcdRefiner;

/* Both arguments must outlive it. */
SlcdRefiner *slcd_refiner_new (
    const SlcdStream *stream, const SlcdKernels *kernels);
void slcd_refiner_free (SlcdRefiner *refiner);

/* Writes the dots of the maps' area, which has both kinds of row, and no
 * others. It changes the maps beside that area. */
void slcd_refiner_run (
    SlcdRefiner *refiner, const SlcdMaps *maps, guint8 *dots);
