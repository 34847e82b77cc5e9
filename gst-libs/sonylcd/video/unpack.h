/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Rows of any raw format as the one-byte samples that the resampler reads.
 *
 * Subsampled chroma stays subsampled, so that it is filtered at its own site.
 * Deeper samples give their top eight bits, which undoes both usual ways of
 * widening a byte: a shift, and a shift that repeats the high bits. */
#pragma once

#include "source.h"

#include <sonylcd/video/planes.h>

/* Whether the resampler can read the format as it lies. */
gboolean slcd_unpack_is_direct (const GstVideoFormatInfo *format);

/* Fills in where unpacked rows keep each component, all but the chroma site,
 * and gives the number of components. Alpha is not one. */
gint slcd_unpack_describe (const GstVideoFormatInfo *format,
    SlcdComponent components[SLCD_MAX_COMPONENTS]);

/* Enough for an unpacked row of any plane. */
gint slcd_unpack_room (const SlcdPlanes *planes);

/* `plane` and `row` are those of the description. `out` is aligned to 16. */
void slcd_unpack_row (
    const SlcdPlanes *planes, gint plane, gint row, guint8 *out);

/* The same row with all its bits, each sample at the top of a word. A plane of
 * one component fills only a word for each sample, and up to three more. */
void slcd_unpack_words (
    const SlcdPlanes *planes, gint plane, gint row, guint16 *out);
/* A row as AYUV or ARGB, in such words. */
void slcd_unpack_pixels (const SlcdPlanes *planes, gint row, guint16 *out);
/* The words that are enough for either. */
gint slcd_unpack_words_room (const SlcdPlanes *planes);
