/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "matcher.h"

#include <math.h>
#include <sonylcd/colour/match.h>

/* Of each colour at a time, so that the tile stays in the nearest cache. */
#define BATCH_BYTES 1024

gboolean
slcd_matcher_applies (const SlcdSource *source, const SlcdView *view,
    const SlcdStream *stream, SlcdMatrix *matrix)
{
  SlcdPrimaries from = slcd_primaries_of_video (source->primaries);
  SlcdPrimaries to = slcd_gamut_target (view->gamut, source->primaries, stream);

  if (source->is_in_target || source->n_components == 1 ||
      slcd_primaries_equal (&from, &to))
    return FALSE;
  *matrix = slcd_primaries_convert (&from, &to);
  return TRUE;
}

static SlcdGather
gather_of (const SlcdGather *components, const SlcdSource *source, gint colour)
{
  SlcdGather gather = { 0 };
  gdouble bias = source->offset[colour] + 0.5;

  for (gint i = 0; i < components->n_terms; i++) {
    gdouble gain = source->gain[colour][i];
    SlcdTerm term = components->terms[i];

    bias += 128 * gain;
    term.gain = (gint) lrint (gain * (1 << SLCD_GATHER_SHIFT) / term.total);
    if (term.gain != 0)
      gather.terms[gather.n_terms++] = term;
  }
  gather.bias = (gint32) lrint (bias * (1 << SLCD_GATHER_SHIFT));
  return gather;
}

void
slcd_matcher_plan (SlcdMatcher *matcher, const SlcdGather *components,
    const SlcdSource *source, const SlcdStream *stream,
    const SlcdMatrix *matrix, SlcdColour colour)
{
  gboolean mono = stream->panel->layout == SLCD_LAYOUT_STRIPE;

  for (gint i = 0; i < SLCD_N_COLOURS; i++)
    matcher->colours[i] = gather_of (components, source, i);
  if (!slcd_gamut_has_colours (stream)) {
    matcher->n_matches = SLCD_N_COLOURS;
    for (SlcdColour each = 0; each < SLCD_N_COLOURS; each++)
      matcher->matches[each] = slcd_match_plan (matrix, each);
    return;
  }
  matcher->n_matches = 1;
  matcher->matches[0] = slcd_match_plan (
      matrix, mono ? slcd_channel_colour (stream->channel) : colour);
}

static void
match_luma (const SlcdMatcher *matcher, const SlcdKernels *kernels, guint8 *out,
    gssize out_stride, const guint8 *const rgb[3], gint lanes, gint n)
{
  guint8 matched[SLCD_N_COLOURS][BATCH_BYTES];
  gint16 shares[SLCD_N_COLOURS];
  SlcdBlend blend = { .first = matched[0],
    .stride = BATCH_BYTES,
    .n_rows = SLCD_N_COLOURS,
    .weights = shares,
    .shift = SLCD_FINE_SHIFT };

  for (gint i = 0; i < SLCD_N_COLOURS; i++) {
    shares[i] = (gint16) lrint (slcd_luma_shares[i] * (1 << SLCD_FINE_SHIFT));
    kernels->match (matched[i], lanes, rgb, lanes, &matcher->matches[i], n);
  }
  for (; n > 0; n--, out += out_stride, blend.first += lanes)
    kernels->blend_fine (out, &blend, lanes);
}

void
slcd_matcher_run (const SlcdMatcher *matcher, const SlcdKernels *kernels,
    guint8 *out, gssize out_stride, const guint8 *tile, gint lanes, gint first,
    gint n)
{
  _Alignas(SLCD_CACHE_LINE) guint8 values[SLCD_N_COLOURS][BATCH_BYTES];
  const guint8 *const rgb[] = { values[0], values[1], values[2] };
  gint batch = BATCH_BYTES / lanes;

  for (gint done = 0; done < n; done += batch, out += batch * out_stride) {
    gint count = MIN (batch, n - done);

    for (gint i = 0; i < SLCD_N_COLOURS; i++)
      kernels->gather (values[i], lanes, tile, lanes, &matcher->colours[i],
          first + done, count);
    if (matcher->n_matches == 1)
      kernels->match (out, out_stride, rgb, lanes, matcher->matches, count);
    else
      match_luma (matcher, kernels, out, out_stride, rgb, lanes, count);
  }
}
