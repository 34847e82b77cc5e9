/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Which primaries the dots are in, and how a source's colours get there.
 *
 * A colour that the target can't show is mixed with a grey until it can, which
 * keeps its dominant wavelength. That grey, its anchor, is darker than a yellow
 * and lighter than a blue. So ramps towards black or white never run along the
 * line of mixing, and go on changing on the gamut's surface. */
#pragma once

#include "primaries.h"

#include <sonylcd/stream/stream.h>

/* Programs may set the property by these numbers. */
typedef enum
{
  SLCD_GAMUT_NATIVE = 0,
  SLCD_GAMUT_MATCH = 1,
} SlcdGamut;

/* The anchor is this share of (red + 2 x green + blue) / 4, in the source. */
#define SLCD_ANCHOR_SHARE (2.0 / 3)
/* Mixing starts while the weakest primary still has this share of the anchor,
 * and is short of what is due by SLCD_KNEE_SLACK. Colours from outside are thus
 * spread over a thin layer inside, in their order of saturation. */
#define SLCD_KNEE_SHARE 0.02
#define SLCD_KNEE_SLACK 0.01

/* Whether the glass shows a colour or all three, rather than luma. */
gboolean slcd_gamut_has_colours (const SlcdStream *stream);

/* BT.2020 or P3. */
gboolean slcd_gamut_is_wide (GstVideoColorPrimaries primaries);

/* The primaries in which to show a source. They are the panel's if it is to be
 * matched and can be. Else they are BT.709's for a source in BT.2020 or P3, and
 * the source's own for any other. */
SlcdPrimaries slcd_gamut_target (
    SlcdGamut gamut, GstVideoColorPrimaries source, const SlcdStream *stream);

/* Takes light, from 0 to 1 in the source's primaries, to the same range in the
 * target's. The matrix is slcd_primaries_convert()'s. `out` may be `in`. */
void slcd_gamut_map (
    const SlcdMatrix *matrix, const gdouble in[3], gdouble out[3]);
