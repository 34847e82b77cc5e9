/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* deltaconvert's first step, for video that has alpha to blend, HDR to
 * tone-map or low bits to round. Only the streaming thread uses it. */
#pragma once

#include <sonylcd/resample/resampler.h>
#include <sonylcd/video/plain.h>

/* It starts zeroed. */
typedef struct
{
  SlcdPlain plain;
  SlcdBlock scratch[SLCD_MAX_THREADS];
} GstDeltaPlain;

typedef struct
{
  gboolean has_fields, ignores_alpha;
  SlcdGamut gamut;
} GstDeltaPlainOptions;

void gst_delta_plain_clear (GstDeltaPlain *self);

/* The input itself if it is plain. Otherwise the result lasts until the next
 * call, and the resampler's threads and kernels make it. */
SlcdPicture gst_delta_plain_make (GstDeltaPlain *self, const SlcdPicture *input,
    const GstDeltaPlainOptions *options, const SlcdStream *stream,
    SlcdResampler *resampler);
