/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The last stage before the glass: it moves finished dots in light, by
 * `corners` and by the fraction of an offset. The picture, its aids and its
 * overlays are drawn on canvases in place of the glass, so they all move
 * together, and a change of the move plans nothing anew.
 *
 * A stripe panel has one canvas, with a margin for what a fraction brings onto
 * the glass. A delta panel has three, whose rows are not shifted and whose
 * colours take turns, so that together they hold all colours at every place. */
#pragma once

#include "corners.h"

#include <sonylcd/resample/view.h>
#include <sonylcd/resample/workers.h>
#include <sonylcd/stream/stream.h>

#define SLCD_MAX_CANVASES SLCD_N_COLOURS

/* The fraction moves the picture within the mode's area, and then the corners
 * move that area. */
typedef struct
{
  SlcdPoint fraction;
  SlcdCorners corners;
  gboolean is_best; /* a delta panel's dots are then refined */
} SlcdMove;

/* The part of a view's offsets that is the warp's to make. */
SlcdPoint slcd_warp_fraction (const SlcdView *view, const SlcdPanel *panel);

/* If so, the warp is not needed. */
gboolean slcd_move_is_none (const SlcdMove *move);

typedef struct SlcdWarp SlcdWarp;

SlcdWarp *slcd_warp_new (const SlcdStream *glass);
void slcd_warp_free (SlcdWarp *warp);

gint slcd_warp_n_canvases (const SlcdWarp *warp);
const SlcdStream *slcd_warp_canvas (const SlcdWarp *warp, gint index);
guint8 *slcd_warp_canvas_dots (SlcdWarp *warp, gint index);
/* From a place in the mode's area to the same on a canvas. */
SlcdPlacement slcd_warp_place (const SlcdWarp *warp, SlcdPlacement place);

/* From the canvases to one buffer of the glass's dots. The
 * corners have passed slcd_corners_check(). */
void slcd_warp_run (
    SlcdWarp *warp, const SlcdMove *move, SlcdWorkers *workers, guint8 *dots);
