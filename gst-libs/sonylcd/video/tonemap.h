/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Takes strips of PQ or HLG to SDR bytes in the target's primaries.
 *
 * The tone curve acts on a colour's strongest primary, and the other two keep
 * their ratios to it, so the hue stays. Each colour thus has a tint, which
 * does not depend on its brightness, and a grey: the one whose light is that
 * of its strongest primary. The result is the tint times the mapped grey.
 *
 *   for each sample of chroma, with the mean luma of its pixels:
 *     R'G'B' -> logs of light -> the tint, from a grid -> its grey's signal
 *   for each pixel:
 *     luma + that signal - the mean -> the tone curve -> times the tint
 *
 * So the costly part runs only as often as there is colour, while each pixel
 * goes through the curve alone, and fine detail keeps its light. */
#pragma once

#include "strip.h"

#include <sonylcd/colour/primaries.h>

typedef struct SlcdToneMap SlcdToneMap;

/* It builds the tables, in some milliseconds. */
SlcdToneMap *slcd_tone_map_new (
    const SlcdHdr *hdr, const SlcdPrimaries *target);
void slcd_tone_map_free (SlcdToneMap *map);

gboolean slcd_tone_map_is_for (
    const SlcdToneMap *map, const SlcdHdr *hdr, const SlcdPrimaries *target);

/* Gives the source the colours of the results, which are full-range Y'CbCr. */
void slcd_tone_map_describe (SlcdSource *source);

/* It may spoil the strip's samples, and write up to SLCD_STRIP_MARGIN bytes
 * past each row. Several threads may call it at once. */
void slcd_tone_map_run (const SlcdToneMap *map, const SlcdKernels *kernels,
    const SlcdStrips *strips, const SlcdStrip *strip,
    const SlcdStripBytes *out);
