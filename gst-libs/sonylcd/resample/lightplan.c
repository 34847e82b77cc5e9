/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "lightplan.h"

#include "planner.h"

#include <sonylcd/log.h>
#include <string.h>

#define GST_CAT_DEFAULT slcd_log (SLCD_LOG_RESAMPLE)

/* These undo the blur of the first pass about as far as Lanczos-3 would: that
 * of its tent over dots, and that of its box or its tent over coarse pixels. */
#define DOT_SHARPENING 0.15
#define BOX_SHARPENING 0.04
#define TENT_SHARPENING 0.1
/* A component with less gain than this is not worth blending. */
#define FAINT_GAIN 0.3

typedef struct
{
  gdouble gain[SLCD_MAX_COMPONENTS], offset;
} Colour;

/* One direction on the glass. Its numbers are pixels to a dot or a row. */
typedef struct
{
  gboolean is_refined;
  gdouble fitted; /* the later steps undo the blur of pixels of this size */
  gdouble coarse; /* below this, the pixels are sharpened first */
} Side;

/* By layout: across the glass, then down it. The refiner is fitted mostly to
 * pictures of 640 x 480. */
static const Side sides[2][2] = {
  [SLCD_LAYOUT_DELTA] = { { TRUE, 1.23, 1 }, { TRUE, 2.2, 1.5 } },
  [SLCD_LAYOUT_STRIPE] = { { FALSE, 1, 1 }, { FALSE, 1, 1 } },
};

static gint16
fixed (gdouble number, gint shift)
{
  return (gint16) lrint (number * (1 << shift));
}

static SlcdMix
mix_of (const Colour *colour, SlcdMixKind kind)
{
  SlcdMix mix = { .kind = kind };
  gdouble bias = colour->offset + 0.5;

  for (gint i = 0; i < SLCD_MAX_COMPONENTS; i++) {
    mix.gains[i] = fixed (colour->gain[i], SLCD_GAIN_SHIFT);
    bias += 128 * colour->gain[i];
  }
  mix.bias = fixed (bias, SLCD_SUM_SHIFT);
  return mix;
}

static void
plan_mix (SlcdLightPlan *plan, const Colour *colour)
{
  SlcdMix mix = mix_of (colour, SLCD_MIX_THREE);
  gint n_used = 0, last = 0;

  for (gint i = 0; i < SLCD_MAX_COMPONENTS; i++) {
    if (mix.gains[i] != 0) {
      n_used++;
      last = i;
    }
  }
  if (n_used <= 1)
    mix = (SlcdMix){ SLCD_MIX_ONE, .bias = mix.bias,
      .gains = { mix.gains[last] } };
  if (n_used == 1 && colour->gain[last] == 1 && colour->offset == 0)
    mix.kind = SLCD_MIX_PLAIN;
  for (gint i = 0; i < SLCD_MAX_COMPONENTS; i++)
    plan->components[i].is_used |= n_used > 1 || i == last;
  plan->mixed[plan->n_mixes] = last;
  plan->mixes[plan->n_mixes++] = mix;
}

/* Whether red and blue are green with other gains of one component each. */
static gboolean
is_yuv (const SlcdMix mixes[SLCD_N_COLOURS])
{
  const SlcdMix *red = &mixes[SLCD_RED], *green = &mixes[SLCD_GREEN];
  const SlcdMix *blue = &mixes[SLCD_BLUE];

  return red->kind == SLCD_MIX_THREE && green->kind == SLCD_MIX_THREE &&
      blue->kind == SLCD_MIX_THREE && red->gains[1] == 0 &&
      blue->gains[2] == 0 && red->gains[0] == green->gains[0] &&
      blue->gains[0] == green->gains[0] && red->bias == green->bias &&
      blue->bias == green->bias;
}

/* A monochrome panel needs one colour, unless that is to be matched. */
static void
plan_colours (SlcdLightPlan *plan, const Planner *planner, Colour *colours)
{
  const SlcdSource *source = planner->source;
  gboolean matched = planner->is_matched;

  plan->n_planes =
      matched || planner->stream->panel->layout == SLCD_LAYOUT_DELTA ? 3 : 1;
  plan->n_mixes = 0;
  for (gint c = 0; c < plan->n_planes; c++) {
    memcpy (colours[c].gain, matched ? source->gain[c] : planner->gain[c],
        sizeof colours[c].gain);
    colours[c].offset = matched ? source->offset[c] : planner->offset[c];
    plan_mix (plan, &colours[c]);
  }
  if (plan->n_mixes == SLCD_N_COLOURS && is_yuv (plan->mixes)) {
    SlcdMix mix = plan->mixes[SLCD_GREEN];

    mix.kind = SLCD_MIX_YUV;
    mix.red_gain = plan->mixes[SLCD_RED].gains[2];
    mix.blue_gain = plan->mixes[SLCD_BLUE].gains[1];
    plan->mixes[0] = mix;
    plan->n_mixes = 1;
  }
  plan->matcher.n_matches = 0;
  if (matched)
    slcd_matcher_plan_in_light (
        &plan->matcher, planner->stream, &planner->to_target);
}

static gdouble
samples_a_dot (const SlcdSampler *sampler, const Run *run)
{
  return fabs (run->pitch / run->step) / sampler->pitch;
}

static gboolean
enlarges (const SlcdSampler *sampler, const Run *run)
{
  return samples_a_dot (sampler, run) < 1 - 1e-9;
}

static gboolean
lands_on_samples (const SlcdSampler *sampler, const Run *run)
{
  gdouble first = (run->position - sampler->origin) / sampler->pitch;

  return fabs (samples_a_dot (sampler, run) - 1) < 1e-9 &&
      fabs (first - rint (first)) < 1e-6;
}

/* Gives the gain for the dots along one side, and sets that for the pixels. The
 * refiner has no such gain, so there `sharpness` stays in the filter. */
static gint
plan_sharpening (
    SlcdSampler *sampler, const Run *run, const Side *side, gint *of_pixels)
{
  gdouble scale = samples_a_dot (sampler, run);
  gdouble asked = SLCD_UNSHARP_GAIN * sampler->sharpness;
  gdouble of_dots = DOT_SHARPENING;

  *of_pixels = 0;
  if (scale < side->coarse - 1e-9) {
    gdouble gain = scale * SLCD_WIDEST_BOX >= 1
        ? BOX_SHARPENING * (1 - pow (scale / side->fitted, 2))
        : TENT_SHARPENING * (1 - scale * scale);

    *of_pixels = fixed (gain + asked, 15);
    asked = 0;
  } else if (side->is_refined) {
    return 0;
  } else if (lands_on_samples (sampler, run)) {
    sampler->filter.shape = SLCD_SHAPE_NEAREST;
    of_dots = 0;
  }
  sampler->sharpness = 0;
  slcd_sampler_scale (sampler, scale * sampler->pitch);
  return side->is_refined ? 0 : fixed (of_dots + asked, 15);
}

/* A pixel that is to be sharpened needs its neighbours. */
static void
plan_width (SlcdLightPlan *plan, const Run *dots)
{
  const SlcdSampler *sampler = &plan->components[0].x;
  gint from = G_MAXINT, to = 0;

  for (gint f = 0; f < plan->layout.n_families; f++) {
    for (gint end = 0; end < 2; end++) {
      gint first, last;

      slcd_sampler_reach (sampler,
          dots[f].position + end * (dots[f].count - 1) * dots[f].pitch, &first,
          &last);
      from = MIN (from, MAX (first - SLCD_SHARPEN_REACH, sampler->first));
      to = MAX (to, MIN (last + SLCD_SHARPEN_REACH, sampler->last) + 1);
    }
  }
  plan->first_pixel = GST_ROUND_DOWN_N (from, SLCD_LIGHT_GROUP);
  plan->width = GST_ROUND_UP_N (to - plan->first_pixel, SLCD_LIGHT_GROUP);
}

static Run
in_glass_order (Run run)
{
  return run.step > 0 ? run : slcd_run_reversed (run);
}

static void
plan_run (SlcdLightRun *run, const SlcdSampler *sampler, Run places,
    gint first_sample, gfloat *sums)
{
  gint n_taps = 2;
  gint32 *firsts =
      slcd_block_reserve (&run->first_block, places.count * sizeof *firsts);

  for (gint i = 0; i < places.count; i++) {
    gint first, last;

    slcd_sampler_reach (
        sampler, places.position + i * places.pitch, &first, &last);
    n_taps = MAX (n_taps, GST_ROUND_UP_2 (last - first + 1));
  }
  gsize size = (gsize) places.count * n_taps * sizeof (gint16);
  gint16 *weights =
      memset (slcd_block_reserve (&run->weight_block, size), 0, size);

  run->first = places.first;
  run->step = places.step;
  run->count = places.count;
  run->taps = (SlcdLightTaps){ firsts, weights, n_taps };
  for (gint i = 0; i < places.count; i++, weights += n_taps) {
    gint count = slcd_sampler_weigh (
        sampler, places.position + i * places.pitch, &firsts[i], sums);

    slcd_round_weights (sums, count, 1 << SLCD_LIGHT_SHIFT, weights);
    firsts[i] -= first_sample;
  }
}

static SlcdArea
find_area (const Planner *planner)
{
  SlcdArea area = { .top = G_MAXINT };

  for (gint f = 0; f < planner->plan->n_families; f++) {
    Run rows = in_glass_order (planner->lines[f]);

    for (gint row = 0; row < 2; row++) {
      if ((row - rows.first) % rows.step != 0)
        continue;
      area.left[row] = planner->dots[f].first;
      area.right[row] = area.left[row] + planner->dots[f].count;
    }
    area.top = MIN (area.top, rows.first);
    area.bottom =
        MAX (area.bottom, rows.first + (rows.count - 1) * rows.step + 1);
  }
  return area;
}

/* In a reduced picture each pixel takes its own chroma sample, which keeps the
 * light of the finest coloured lines. Enlarged, those would show as blocks. */
static void
plan_chroma (SlcdLightPlan *plan, const SlcdSource *source,
    const Colour *colours, gboolean enlarges_x, gboolean enlarges_y)
{
  for (gint i = 0; i < source->n_components; i++) {
    gdouble gain = 0;

    for (gint c = 0; c < plan->n_planes; c++)
      gain = MAX (gain, fabs (colours[c].gain[i]));
    plan->components[i].blends_x =
        enlarges_x && gain > FAINT_GAIN && source->components[i].x_pitch > 1;
    plan->components[i].blends_y =
        enlarges_y && gain > FAINT_GAIN && source->components[i].y_pitch > 1;
  }
}

void
slcd_light_plan_build (SlcdLightPlan *plan, const SlcdSource *source,
    SlcdRows rows, const SlcdStream *stream, const SlcdView *view)
{
  Planner planner = {
    .plan = &plan->layout, .source = source, .stream = stream
  };
  Colour colours[SLCD_N_COLOURS];

  if (!slcd_planner_lay_out (&planner, rows, view))
    return;
  const Run *lines = planner.transposed ? planner.dots : planner.lines;
  const Run *dots = planner.transposed ? planner.lines : planner.dots;
  SlcdSampler *x = &plan->components[0].x, *y = &plan->components[0].y;

  for (gint i = 0; i < SLCD_MAX_COMPONENTS; i++)
    plan->components[i] = (SlcdLightComponent){ .x = planner.along_x[i],
      .y = planner.along_y[i] };
  plan->area = find_area (&planner);
  plan->transposed = planner.transposed;
  plan->rows_reversed = in_glass_order (lines[0]).pitch < 0;
  /* The warp's canvases come to the refiner only once they are moved. */
  plan->is_refined = stream->panel->odd_row_shift != 0;
  plan_colours (plan, &planner, colours);
  plan_chroma (plan, source, colours, enlarges (x, dots), enlarges (y, lines));

  const Side *side = sides[stream->panel->layout];
  gint of_x =
      plan_sharpening (x, dots, &side[plan->transposed], &plan->of_pixels.x);
  gint of_y =
      plan_sharpening (y, lines, &side[!plan->transposed], &plan->of_pixels.y);

  plan->of_dots = plan->transposed ? (SlcdSharpening){ of_y, of_x }
                                   : (SlcdSharpening){ of_x, of_y };
  plan_width (plan, dots);
  for (gint f = 0; f < plan->layout.n_families; f++) {
    plan_run (&plan->lines[f], y, in_glass_order (lines[f]), 0, planner.sums);
    plan_run (&plan->dots[f], x, in_glass_order (dots[f]), plan->first_pixel,
        planner.sums);
  }
  GST_INFO ("%d colours are scaled in light, with %d x %d taps; %s",
      plan->n_planes, plan->dots[0].taps.n_taps, plan->lines[0].taps.n_taps,
      plan->is_refined ? "the refiner runs" : "the refiner does not run");
}

void
slcd_light_plan_clear (SlcdLightPlan *plan)
{
  slcd_plan_clear (&plan->layout);
  for (gint f = 0; f < SLCD_MAX_FAMILIES; f++) {
    slcd_block_clear (&plan->lines[f].first_block);
    slcd_block_clear (&plan->lines[f].weight_block);
    slcd_block_clear (&plan->dots[f].first_block);
    slcd_block_clear (&plan->dots[f].weight_block);
  }
}
