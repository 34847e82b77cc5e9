/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Dots in other primaries than the source's. All three of the source's
 * components are gathered at each dot, and the dot's own colour is made of
 * them. */
#pragma once

#include <sonylcd/kernels/kernels.h>
#include <sonylcd/resample/view.h>

/* For dots of one colour. */
typedef struct
{
  gint n_matches; /* 0 if there is nothing to convert, and 3 for luma */
  SlcdMatch matches[SLCD_N_COLOURS];
  SlcdGather components[SLCD_MAX_COMPONENTS];
  gboolean is_yuv;
  SlcdChroma chroma;
} SlcdMatcher;

/* Whether the view has this source converted, and if so by which matrix. */
gboolean slcd_matcher_applies (const SlcdSource *source, const SlcdView *view,
    const SlcdStream *stream, SlcdMatrix *matrix);

/* `components` has a term for each of the source's, whose gain does not count.
 * A monochrome panel goes by its stream's channel, and not by `colour`. */
void slcd_matcher_plan (SlcdMatcher *matcher, const SlcdGather *components,
    const SlcdSource *source, const SlcdStream *stream,
    const SlcdMatrix *matrix, SlcdColour colour);

/* It stands in for the kernel `gather`. */
void slcd_matcher_run (const SlcdMatcher *matcher, const SlcdKernels *kernels,
    guint8 *out, gssize out_stride, const guint8 *tile, gint lanes, gint first,
    gint n);

/* The same for maps of light, which have all three colours at every dot. A
 * monochrome panel's result replaces the first of them. */
void slcd_matcher_plan_in_light (
    SlcdMatcher *matcher, const SlcdStream *stream, const SlcdMatrix *matrix);
void slcd_matcher_run_in_light (const SlcdMatcher *matcher,
    const SlcdKernels *kernels, const SlcdStream *stream,
    gint16 *const light[3], gint n);
