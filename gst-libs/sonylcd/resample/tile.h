/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Filters along the lines that have been turned into a tile. */
#pragma once

#include <sonylcd/resample/plan.h>

/* The lanes of a tile that holds so many lines. */
gint slcd_tile_lanes (gint n_lines);

/* Gathers up to `most` of a phase's dots, from `first` on. It may write to the
 * tile's spare rows. */
void slcd_tile_gather (const SlcdKernels *kernels, guint8 *out,
    gssize out_stride, guint8 *tile, gssize lanes, const SlcdPhase *phase,
    gint first, gint most);
