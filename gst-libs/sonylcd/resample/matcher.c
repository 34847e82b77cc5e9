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

/* `middle` is what a sample of 128 gives. */
static SlcdGather
gather_alone (SlcdTerm term, gdouble gain, gdouble middle)
{
  term.gain = (gint) lrint (gain * (1 << SLCD_GATHER_SHIFT) / term.total);
  return (SlcdGather){ .n_terms = 1,
    .terms = { term },
    .bias = (gint32) lrint ((middle + 0.5) * (1 << SLCD_GATHER_SHIFT)) };
}

/* Luma is gathered just as for a grey that is not matched. */
static void
plan_components (
    SlcdMatcher *matcher, const SlcdTerm *terms, const SlcdSource *source)
{
  const gdouble (*gain)[SLCD_MAX_COMPONENTS] = source->gain;

  matcher->is_yuv = slcd_source_has_luma (source);
  for (gint i = 0; i < SLCD_MAX_COMPONENTS; i++) {
    gdouble middle =
        source->offset[i] + 128 * (gain[i][0] + gain[i][1] + gain[i][2]);

    matcher->components[i] = matcher->is_yuv && i > 0
        ? gather_alone (terms[i], 1, 128)
        : gather_alone (terms[i], gain[i][i], middle);
  }
  matcher->chroma = (SlcdChroma){
    .red_v = (gint16) lrint (2048 * gain[SLCD_RED][2]),
    .green_u = (gint16) lrint (2048 * gain[SLCD_GREEN][1]),
    .green_v = (gint16) lrint (2048 * gain[SLCD_GREEN][2]),
    .blue_u = (gint16) lrint (2048 * gain[SLCD_BLUE][1]),
  };
}

static void
plan_matches (SlcdMatcher *matcher, const SlcdStream *stream,
    const SlcdMatrix *matrix, SlcdColour colour, gboolean wants_all)
{
  gboolean mono = stream->panel->layout == SLCD_LAYOUT_STRIPE;

  if (wants_all || !slcd_gamut_has_colours (stream)) {
    matcher->n_matches = SLCD_N_COLOURS;
    for (SlcdColour each = 0; each < SLCD_N_COLOURS; each++)
      matcher->matches[each] = slcd_match_plan (matrix, each);
    return;
  }
  matcher->n_matches = 1;
  matcher->matches[0] = slcd_match_plan (
      matrix, mono ? slcd_channel_colour (stream->channel) : colour);
}

void
slcd_matcher_plan (SlcdMatcher *matcher, const SlcdGather *components,
    const SlcdSource *source, const SlcdStream *stream,
    const SlcdMatrix *matrix, SlcdColour colour)
{
  plan_components (matcher, components->terms, source);
  plan_matches (matcher, stream, matrix, colour, FALSE);
}

void
slcd_matcher_plan_in_light (
    SlcdMatcher *matcher, const SlcdStream *stream, const SlcdMatrix *matrix)
{
  plan_matches (matcher, stream, matrix, SLCD_GREEN,
      stream->panel->layout == SLCD_LAYOUT_DELTA);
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
  guint8 *const planes[] = { values[0], values[1], values[2] };
  const guint8 *const rgb[] = { values[0], values[1], values[2] };
  gint batch = BATCH_BYTES / lanes;

  for (gint done = 0; done < n; done += batch, out += batch * out_stride) {
    gint count = MIN (batch, n - done);

    for (gint i = 0; i < SLCD_N_COLOURS; i++)
      kernels->gather (values[i], lanes, tile, lanes, &matcher->components[i],
          first + done, count);
    if (matcher->is_yuv)
      kernels->add_chroma (
          planes, &matcher->chroma, GST_ROUND_UP_32 (count * lanes));
    if (matcher->n_matches == 1)
      kernels->match (out, out_stride, rgb, lanes, matcher->matches, count);
    else
      match_luma (matcher, kernels, out, out_stride, rgb, lanes, count);
  }
}

void
slcd_matcher_run_in_light (const SlcdMatcher *matcher,
    const SlcdKernels *kernels, const SlcdStream *stream,
    gint16 *const light[3], gint n)
{
  _Alignas(SLCD_CACHE_LINE) guint8 values[SLCD_N_COLOURS][BATCH_BYTES];
  _Alignas(SLCD_CACHE_LINE) guint8 out[BATCH_BYTES];
  const guint8 *const rgb[] = { values[0], values[1], values[2] };
  const gint lanes = SLCD_MIN_LANES;
  gboolean is_luma = !slcd_gamut_has_colours (stream);

  for (gint done = 0; done < n; done += BATCH_BYTES) {
    gint count = MIN (BATCH_BYTES, n - done), runs = 1 + (count - 1) / lanes;

    for (gint i = 0; i < SLCD_N_COLOURS; i++) {
      kernels->from_light (values[i], light[i] + done, count);
      memset (values[i] + count, 0, runs * lanes - count);
    }
    for (gint i = 0; i < (is_luma ? 1 : matcher->n_matches); i++) {
      if (is_luma)
        match_luma (matcher, kernels, out, lanes, rgb, lanes, runs);
      else
        kernels->match (out, lanes, rgb, lanes, &matcher->matches[i], runs);
      /* What the match leaves alone keeps all its bits. */
      if (memcmp (out, values[i], count) != 0)
        kernels->to_light (light[i] + done, out, count);
    }
  }
}
