/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Overlay rectangles, such as text, resampled straight to dots and laid over
 * the picture there. They never pass through the video's own resolution. */
#pragma once

#include "resampler.h"

typedef struct SlcdOverlay SlcdOverlay;

SlcdOverlay *slcd_overlay_new (const SlcdStream *stream);
void slcd_overlay_free (SlcdOverlay *overlay);

/* It holds from the next update. Overlays are in sRGB, whatever the video's in.
 */
void slcd_overlay_set_gamut (SlcdOverlay *overlay, SlcdGamut gamut);

/* Takes the rectangles of every overlay composition meta on a buffer. They are
 * placed in a frame of that size, which lies on the glass at `place`. It draws
 * only if they or the place differ from the last call's, and says whether. */
gboolean slcd_overlay_update (SlcdOverlay *overlay, GstBuffer *buffer,
    gint width, gint height, const SlcdPlacement *place);

void slcd_overlay_blend (const SlcdOverlay *overlay, guint8 *dots);
