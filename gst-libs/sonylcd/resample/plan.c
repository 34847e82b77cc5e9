/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "planner.h"
#include "quality.h"

#include <math.h>
#include <sonylcd/log.h>

#define GST_CAT_DEFAULT slcd_log (SLCD_LOG_RESAMPLE)

/* The lines in hand are kept to this, so that 4K stays within a few MiB. */
#define MAX_STRIP_BYTES ((gsize) 1536 * 1024)

static Run
make_run (const SlcdExtent *extent, gint first, gint step, gint area,
    gdouble shift, gint first_pixel, gint n_pixels)
{
  gdouble inside = first + 0.5 + shift - extent->start;
  gint from = (gint) MAX (ceil (-inside / step), 0);
  gint on_glass = (area - first + step - 1) / step;
  gint to = (gint) MIN (ceil ((extent->length - inside) / step), on_glass);
  gdouble scale = (extent->reversed ? -n_pixels : n_pixels) / extent->length;

  return (Run){
    .first = first + from * step,
    .step = step,
    .count = MAX (to - from, 0),
    .position = first_pixel + (extent->reversed ? n_pixels : 0) +
        (inside + from * step) * scale,
    .pitch = step * scale,
  };
}

Run
slcd_run_reversed (Run run)
{
  return (Run){ run.first + (run.count - 1) * run.step, -run.step, run.count,
    run.position + (run.count - 1) * run.pitch, -run.pitch };
}

/* The source is read downwards, whichever way the picture lies. */
static Run
in_source_order (Run run)
{
  return run.pitch > 0 ? run : slcd_run_reversed (run);
}

static void
add_family (Planner *planner, const Run *dots, const Run *down)
{
  SlcdPlan *plan = planner->plan;
  gssize stride = (gssize) slcd_stream_dots_stride (planner->stream);
  Run lines = in_source_order (*down);
  gint index = plan->n_families++;
  SlcdFamily *family = &plan->families[index];

  planner->lines[index] = lines;
  planner->dots[index] = *dots;
  family->n_lines = lines.count;
  family->n_dots = dots->count;
  family->origin = lines.first * stride + dots->first;
  family->line_step = lines.step * stride;
  plan->first_lines[index] = ABS (lines.first - planner->all_lines.first);
}

static void
plan_families (Planner *planner, const SlcdPlacement *place, gboolean native)
{
  const SlcdPanel *panel = planner->stream->panel;
  const SlcdMode *mode = planner->stream->mode;
  GstVideoRectangle crop = planner->source->crop;
  gint row_kinds = panel->layout == SLCD_LAYOUT_DELTA ? 2 : 1;
  gint covered = 0;

  if (place->transposed)
    crop = (GstVideoRectangle){ crop.y, crop.x, crop.h, crop.w };
  planner->all_lines = in_source_order (
      make_run (&place->down, 0, 1, mode->height, 0, crop.y, crop.h));
  planner->plan->n_swept_lines = planner->all_lines.count;
  planner->plan->line_spacing = row_kinds;
  planner->plan->n_families = 0;
  for (gint row = 0; row < row_kinds; row++) {
    Run across = make_run (&place->across, 0, 1, mode->width,
        native ? 0 : slcd_row_shift (panel, row), crop.x, crop.w);
    Run down = make_run (
        &place->down, row, row_kinds, mode->height, 0, crop.y, crop.h);

    if (across.count > 0 && down.count > 0)
      add_family (planner, &across, &down);
    covered += across.count * down.count;
  }
  planner->plan->has_border = covered < mode->width * mode->height;
}

/* On a monochrome panel, every colour stands for the stream's channel. */
static void
plan_colours (Planner *planner)
{
  const SlcdSource *source = planner->source;
  const SlcdStream *stream = planner->stream;
  gboolean mono = stream->panel->layout == SLCD_LAYOUT_STRIPE;

  for (SlcdColour shown = 0; shown < SLCD_N_COLOURS; shown++) {
    for (SlcdColour colour = 0; colour < SLCD_N_COLOURS; colour++) {
      gdouble share = mono && stream->channel == SLCD_CHANNEL_LUMA
          ? slcd_luma_shares[colour]
          : colour == (mono ? slcd_channel_colour (stream->channel) : shown);

      planner->offset[shown] += share * source->offset[colour];
      for (gint i = 0; i < source->n_components; i++)
        planner->gain[shown][i] += share * source->gain[colour][i];
    }
  }
}

static void
lay_samples (SlcdSampler *sampler, gint pitch, gboolean cosited,
    gint first_pixel, gint n_pixels)
{
  sampler->origin = cosited ? 0.5 : pitch / 2.0;
  sampler->pitch = pitch;
  sampler->first = first_pixel / pitch;
  sampler->last = (first_pixel + n_pixels - 1) / pitch;
}

/* Keeps every other sample, each in its place. A picture too low to have a row
 * in this field takes the nearest one that the frame has. */
static void
keep_field (SlcdSampler *sampler, gint parity, gint n_rows)
{
  gint last_stored = MAX (n_rows - 1 - parity, 0) / 2;

  sampler->origin += parity * sampler->pitch;
  sampler->pitch *= 2;
  sampler->first = MIN ((sampler->first + 1 - parity) / 2, last_stored);
  sampler->last = MAX ((sampler->last - parity) / 2, sampler->first);
}

static void
plan_samplers (Planner *planner, const SlcdPlacement *place,
    const SlcdView *view, SlcdRows rows)
{
  static const SlcdFilter nearest[2] = { { SLCD_SHAPE_NEAREST, 0, 0 },
    { SLCD_SHAPE_NEAREST, 0, 0 } };
  const SlcdSource *source = planner->source;
  const GstVideoRectangle *crop = &source->crop;
  const SlcdFilter *pair = view->fit == SLCD_FIT_NATIVE
      ? nearest
      : slcd_quality_filters (planner->stream->panel, view->quality);
  gboolean turned = place->transposed;
  gint most = 0;

  for (gint i = 0; i < source->n_components; i++) {
    const SlcdComponent *component = &source->components[i];
    SlcdSampler *x = &planner->along_x[i], *y = &planner->along_y[i];

    x->filter = pair[turned];
    y->filter = pair[!turned];
    x->sharpness = y->sharpness = pair == nearest ? 0 : view->sharpness;
    lay_samples (x, component->x_pitch, component->x_cosited, crop->x, crop->w);
    lay_samples (y, component->y_pitch, component->y_cosited, crop->y, crop->h);
    if (rows != SLCD_ROWS_ALL)
      keep_field (y, rows == SLCD_ROWS_BOTTOM_FIELD,
          (source->height + component->y_pitch - 1) / component->y_pitch);
    slcd_sampler_scale (
        x, crop->w / (turned ? place->down : place->across).length);
    slcd_sampler_scale (
        y, crop->h / (turned ? place->across : place->down).length);
    most = MAX (most, slcd_sampler_max_taps (x));
    most = MAX (most, slcd_sampler_max_taps (y));
  }
  planner->sums =
      slcd_block_reserve (&planner->plan->sum_block, most * sizeof (gfloat));
}

static gboolean
is_needed (const Planner *planner, gint component)
{
  for (gint colour = 0; colour < SLCD_N_COLOURS; colour++) {
    if (slcd_planner_uses (planner, colour, component))
      return TRUE;
  }
  return FALSE;
}

/* Widens a range of bytes to all of a strand's that the dots draw on. */
static void
include_bytes (
    const Planner *planner, const Strand *strand, gint *from, gint *to)
{
  for (gint f = 0; f < planner->plan->n_families; f++) {
    const Run *dots = &planner->dots[f];

    for (gint end = 0; end < 2; end++) {
      gint first, last;

      slcd_sampler_reach (strand->sampler,
          dots->position + end * (dots->count - 1) * dots->pitch, &first,
          &last);
      *from = MIN (*from, strand->offset + first * strand->step);
      *to = MAX (*to, strand->offset + last * strand->step + 1);
    }
  }
}

/* It holds the components of plane `index`, or on its side that one component.
 * Gives the room that it takes, which is 0 if no dot needs it. */
static gint
plan_segment (Planner *planner, gint index, gint line_offset)
{
  SlcdPlan *plan = planner->plan;
  gint from = G_MAXINT, to = 0, plane = 0;

  for (gint i = 0; i < planner->source->n_components; i++) {
    const SlcdComponent *component = &planner->source->components[i];
    gint segment = is_needed (planner, i) ? plan->n_segments : -1;

    if ((planner->transposed ? i : component->plane) != index)
      continue;
    plane = component->plane;
    planner->strands[i] = planner->transposed
        ? (Strand){ &planner->along_y[i], segment, 0, 1 }
        : (Strand){ &planner->along_x[i], segment, component->offset,
            component->step };
    if (segment >= 0)
      include_bytes (planner, &planner->strands[i], &from, &to);
  }
  if (to == 0)
    return 0;
  if (!planner->transposed)
    from = GST_ROUND_DOWN_N (from, SLCD_CACHE_LINE);
  plan->segments[plan->n_segments++] = (SlcdSegment){ .plane = plane,
    .first_byte = from,
    .n_bytes = to - from,
    .line_offset = line_offset };
  return GST_ROUND_UP_N (to - from, SLCD_CACHE_LINE);
}

static void
plan_segments (Planner *planner, gint lanes)
{
  SlcdPlan *plan = planner->plan;
  gint length = 0;

  plan->n_segments = 0;
  for (gint i = 0; i < SLCD_MAX_PLANES; i++)
    length += plan_segment (planner, i, length);
  /* An odd number of cache lines, so that the lanes fall in different sets. */
  plan->line_stride = length | SLCD_CACHE_LINE;

  gsize lane_bytes = planner->transposed ? planner->source->unpacked_row_bytes
                                         : plan->n_families * length;

  while (lanes > SLCD_MIN_LANES && lanes * lane_bytes > MAX_STRIP_BYTES)
    lanes /= 2;
  plan->lanes = lanes;
}

static void
log_layout (const Planner *planner, const SlcdPlacement *place, SlcdRows rows)
{
  static const gchar *const parts[SLCD_N_ROW_SETS] = { [SLCD_ROWS_ALL] =
                                                           "frame",
    [SLCD_ROWS_TOP_FIELD] = "top field",
    [SLCD_ROWS_BOTTOM_FIELD] = "bottom field" };
  const GstVideoRectangle *crop = &planner->source->crop;

  GST_INFO ("plan for a %s: %d x %d pixels at %d,%d go to %.1f x %.1f dots at "
            "%.1f,%.1f%s%s%s; %s",
      parts[rows], crop->w, crop->h, crop->x, crop->y, place->across.length,
      place->down.length, place->across.start, place->down.start,
      place->transposed ? ", transposed" : "",
      place->across.reversed ? ", reversed across" : "",
      place->down.reversed ? ", reversed down" : "",
      planner->source->unpacked_row_bytes > 0 ? "rows are unpacked first"
                                              : "rows are read in place");
  if (planner->is_matched)
    GST_INFO ("colours are converted to other primaries");
}

static void
log_plan (const Planner *planner)
{
  const SlcdPlan *plan = planner->plan;

  for (gint i = 0; i < plan->n_segments; i++) {
    const SlcdSegment *segment = &plan->segments[i];

    if (planner->transposed)
      GST_DEBUG ("plane %d: one component's columns, of %d rows from %d",
          segment->plane, segment->n_bytes, segment->first_byte);
    else
      GST_DEBUG ("plane %d: %d bytes from %d, up to %d rows in a blend",
          segment->plane, segment->n_bytes, segment->first_byte,
          segment->max_rows);
  }
  for (gint i = 0; i < plan->n_families; i++) {
    const SlcdFamily *family = &plan->families[i];

    GST_DEBUG ("family %d: %d lines of %d dots, in %d tiles of %d lanes", i,
        family->n_lines, family->n_dots, family->n_tiles, plan->lanes);
  }
}

gboolean
slcd_planner_lay_out (Planner *planner, SlcdRows rows, const SlcdView *view)
{
  const SlcdStream *stream = planner->stream;
  SlcdPlacement place =
      slcd_view_place (view, planner->source, stream->panel, stream->mode);

  planner->transposed = place.transposed;
  plan_families (planner, &place, view->fit == SLCD_FIT_NATIVE);
  if (planner->plan->n_families == 0) {
    GST_INFO ("no plan: the picture lies wholly off the glass");
    return FALSE;
  }
  plan_colours (planner);
  planner->is_matched =
      slcd_matcher_applies (planner->source, view, stream, &planner->to_target);
  plan_samplers (planner, &place, view, rows);
  log_layout (planner, &place, rows);
  return TRUE;
}

void
slcd_plan_build (SlcdPlan *plan, const SlcdSource *source, SlcdRows rows,
    const SlcdStream *stream, const SlcdView *view, gint lanes)
{
  Planner planner = { .plan = plan, .source = source, .stream = stream };

  if (!slcd_planner_lay_out (&planner, rows, view))
    return;
  plan_segments (&planner, lanes);
  slcd_planner_weigh (&planner);
  log_plan (&planner);
}

static void
clear_run (SlcdTapRun *run)
{
  slcd_block_clear (&run->tap_block);
  slcd_block_clear (&run->weight_block);
}

static void
clear_family (SlcdFamily *family)
{
  for (gint s = 0; s < SLCD_MAX_PLANES; s++)
    clear_run (&family->blends[s]);
  for (gint p = 0; p < SLCD_N_COLOURS; p++) {
    for (gint t = 0; t < SLCD_MAX_TERMS; t++) {
      clear_run (&family->phases[p].runs[t]);
      slcd_block_clear (&family->phases[p].first_blocks[t]);
      slcd_block_clear (&family->phases[p].coarse_blocks[t]);
    }
  }
  slcd_block_clear (&family->tile_block);
}

void
slcd_plan_clear (SlcdPlan *plan)
{
  for (gint f = 0; f < SLCD_MAX_FAMILIES; f++)
    clear_family (&plan->families[f]);
  for (gint i = 0; i < SLCD_MAX_PLANES; i++)
    clear_family (&plan->sweeps[i].columns);
  slcd_block_clear (&plan->sum_block);
}
