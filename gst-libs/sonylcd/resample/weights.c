/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "planner.h"

#include <string.h>

/* A tile of this size stays in the nearest cache. */
#define TILE_BYTES (16 * 1024)
/* On its side a picture comes from a farther cache in both passes, and that is
 * read quicker in longer runs. */
#define SWEEP_TILE_BYTES (48 * 1024)
/* Tiles overlap by one filter's width, and are at least so many wide. */
#define TILE_FILTERS 8

/* Coarse weights serve while the largest is this or more, which keeps what
 * their rounding lets through near 1%. */
#define LEAST_PEAK 9

static gboolean
is_coarse (const SlcdTaps *taps)
{
  gint magnitude = 0;

  for (gint i = 0; i < taps->count; i++) {
    gint weight = taps->weights[i];

    magnitude += ABS (weight);
    if (ABS (weight) >= 128 ||
        (i % 2 != 0 && ABS (weight + taps->weights[i - 1]) > 128))
      return FALSE;
  }
  return magnitude <= 255 && taps->count <= SLCD_MAX_COARSE_TAPS;
}

/* Fails if the weights are to be coarse and don't suit. */
static gboolean
try_run (Planner *planner, SlcdTapRun *run, const SlcdSampler *sampler,
    const Run *places, gint shift)
{
  gsize room = slcd_sampler_max_taps (sampler);
  gint16 *weights = slcd_block_reserve (
      &run->weight_block, places->count * room * sizeof *weights);

  run->taps =
      slcd_block_reserve (&run->tap_block, places->count * sizeof *run->taps);
  run->shift = shift;
  run->max_count = 1;
  for (gint i = 0; i < places->count; i++, weights += room) {
    SlcdTaps taps = { .weights = weights };

    taps.count = slcd_sampler_weigh (sampler,
        places->position + i * places->pitch, &taps.first, planner->sums);
    slcd_round_weights (planner->sums, taps.count, 1 << shift, weights);
    while (weights[taps.count - 1] == 0)
      taps.count--;
    for (; taps.weights[0] == 0; taps.weights++) {
      taps.first++;
      taps.count--;
    }
    if (shift != SLCD_FINE_SHIFT && !is_coarse (&taps))
      return FALSE;
    run->taps[i] = taps;
    run->max_count = MAX (run->max_count, taps.count);
  }
  return TRUE;
}

static void
plan_run (Planner *planner, SlcdTapRun *run, const SlcdSampler *sampler,
    const Run *places)
{
  for (gint shift = 7; shift >= 6; shift--) {
    if ((1 << shift) / sampler->unit >= LEAST_PEAK &&
        try_run (planner, run, sampler, places, shift))
      return;
  }
  try_run (planner, run, sampler, places, SLCD_FINE_SHIFT);
}

static void
plan_blends (Planner *planner, gint component)
{
  SlcdPlan *plan = planner->plan;
  const SlcdSampler *sampler = &planner->along_y[component];
  gint index = planner->strands[component].segment;
  SlcdSegment *segment = &plan->segments[index];

  for (gint f = 0; f < plan->n_families; f++) {
    const Run *lines = &planner->lines[f];
    SlcdTapRun *run = &plan->families[f].blends[index];

    plan_run (planner, run, sampler, lines);
    const SlcdTaps *last = &run->taps[lines->count - 1];

    segment->max_rows = MAX (segment->max_rows, run->max_count);
    segment->end_row = MAX (segment->end_row, last->first + last->count);
    segment->advance =
        (gint) ceil (lines->pitch / ABS (lines->step) / sampler->pitch);
  }
}

static SlcdColour
colour_of (const Planner *planner, gint family, gint dot)
{
  const SlcdStream *stream = planner->stream;

  if (stream->panel->layout != SLCD_LAYOUT_DELTA)
    return SLCD_GREEN;
  return slcd_dot_colour (stream->panel, stream->mode,
      planner->dots[family].first + dot, planner->lines[family].first);
}

static void
pack_term (SlcdPhase *phase, gint index, gint step, gdouble gain)
{
  static const gint8 pick[2] = { 64, 0 };
  const SlcdTapRun *run = &phase->runs[index];
  SlcdTerm *term = &phase->gather.terms[index];

  *term = (SlcdTerm){ .weights = pick, .step = step, .n_taps = 1, .total = 64 };
  if (run->shift != SLCD_FINE_SHIFT) {
    gsize pitch = GST_ROUND_UP_2 (run->max_count);
    gint8 *weights = slcd_block_reserve (
        &phase->coarse_blocks[index], phase->n_dots * pitch);

    term->weights = memset (weights, 0, phase->n_dots * pitch);
    term->pitch = (gint) pitch;
    term->n_taps = run->max_count;
    term->total = 1 << run->shift;
    for (gint i = 0; i < phase->n_dots; i++, weights += pitch) {
      for (gint k = 0; k < run->taps[i].count; k++) {
        weights[k] = (gint8) run->taps[i].weights[k];
        term->has_lobes |= weights[k] < 0;
      }
    }
  }
  term->gain = (gint) lrint (gain * (1 << SLCD_GATHER_SHIFT) / term->total);
  term->firsts = slcd_block_reserve (
      &phase->first_blocks[index], phase->n_dots * sizeof (gint32));
}

/* Its taps start at bytes of their segment, until plan_tile moves them. */
static void
add_term (Planner *planner, SlcdPhase *phase, const Strand *strand,
    const Run *dots, gdouble gain)
{
  gint t = phase->gather.n_terms++;
  SlcdTapRun *run = &phase->runs[t];

  phase->segments[t] = strand->segment;
  plan_run (planner, run, strand->sampler, dots);
  for (gint i = 0; i < dots->count; i++)
    run->taps[i].first = strand->offset + run->taps[i].first * strand->step;
  pack_term (phase, t, strand->step, gain);
}

static void
plan_phase (Planner *planner, gint f, gint index)
{
  SlcdFamily *family = &planner->plan->families[f];
  SlcdPhase *phase = &family->phases[index];
  SlcdColour colour = colour_of (planner, f, index);
  Run dots = planner->dots[f];
  gdouble bias = planner->offset[colour] + 0.5;

  dots.count = (dots.count - index + family->n_phases - 1) / family->n_phases;
  dots.position += index * dots.pitch;
  dots.pitch *= family->n_phases;
  phase->n_dots = dots.count;
  phase->gather.n_terms = 0;
  for (gint i = 0; i < planner->source->n_components; i++) {
    Strand strand = planner->strands[i];

    bias += 128 * planner->gain[colour][i];
    if (!slcd_planner_uses (planner, colour, i))
      continue;
    strand.offset -= planner->plan->segments[strand.segment].first_byte;
    add_term (planner, phase, &strand, &dots, planner->gain[colour][i]);
  }
  phase->gather.bias = (gint32) lrint (bias * (1 << SLCD_GATHER_SHIFT));
  phase->matcher.n_matches = 0;
  if (planner->is_matched)
    slcd_matcher_plan (&phase->matcher, &phase->gather, planner->source,
        planner->stream, &planner->to_target, colour);
}

static SlcdTile
measure_tile (const SlcdFamily *family, gint first)
{
  SlcdTile tile = { .from = { G_MAXINT, G_MAXINT, G_MAXINT } };
  gint to[SLCD_MAX_PLANES] = { 0 };

  for (gint p = 0; p < family->n_phases; p++) {
    const SlcdPhase *phase = &family->phases[p];
    gint end = MIN (first + family->tile_dots, phase->n_dots);

    for (gint t = 0; t < phase->gather.n_terms; t++) {
      const SlcdTaps *taps = phase->runs[t].taps;
      gint s = phase->segments[t];
      gint step = phase->gather.terms[t].step;

      for (gint i = first; i < end; i++) {
        tile.from[s] = MIN (tile.from[s], taps[i].first);
        to[s] = MAX (to[s], taps[i].first + (taps[i].count - 1) * step + 1);
      }
    }
  }
  for (gint s = 0; s < SLCD_MAX_PLANES; s++) {
    tile.from[s] =
        GST_ROUND_DOWN_N (MIN (tile.from[s], to[s]), SLCD_TURN_GROUP);
    tile.width[s] = GST_ROUND_UP_N (to[s] - tile.from[s], SLCD_TURN_GROUP);
  }
  return tile;
}

static SlcdTile
plan_tile (Planner *planner, SlcdFamily *family, gint first)
{
  SlcdPlan *plan = planner->plan;
  SlcdTile tile = measure_tile (family, first);
  gint moves[SLCD_MAX_PLANES], used = 0;

  for (gint s = 0; s < SLCD_MAX_PLANES; s++) {
    moves[s] = used - tile.from[s];
    used += tile.width[s];
  }
  for (gint p = 0; p < family->n_phases; p++) {
    SlcdPhase *phase = &family->phases[p];
    gint end = MIN (first + family->tile_dots, phase->n_dots), spare = used;

    for (gint t = 0; t < phase->gather.n_terms; t++) {
      const SlcdTerm *term = &phase->gather.terms[t];
      SlcdTapRun *run = &phase->runs[t];
      gint32 *firsts = phase->first_blocks[t].data;

      for (gint i = first; i < end; i++) {
        run->taps[i].first += moves[phase->segments[t]];
        firsts[i] =
            run->shift == SLCD_FINE_SHIFT ? spare++ : run->taps[i].first;
      }
      /* Taps of weight 0 may lie beyond the rows that are filled. */
      plan->tile_rows =
          MAX (plan->tile_rows, spare + term->n_taps * term->step);
    }
  }
  return tile;
}

static void
plan_tiles (Planner *planner, SlcdFamily *family, gint64 line_bytes,
    gint n_segments, gint tile_bytes)
{
  const SlcdPlan *plan = planner->plan;
  gint64 n_dots = family->phases[0].n_dots, filter_bytes = 0;

  for (gint t = 0; t < family->phases[0].gather.n_terms; t++)
    filter_bytes = MAX (filter_bytes,
        family->phases[0].runs[t].max_count *
            family->phases[0].gather.terms[t].step);
  gint64 bytes =
      MAX (tile_bytes / plan->lanes, TILE_FILTERS * filter_bytes * n_segments);
  gint64 wanted = 1 + MAX (line_bytes - 1, 0) / MAX (bytes, 1);

  family->tile_dots = (gint) ((n_dots + wanted - 1) / wanted);
  family->n_tiles = (gint) (n_dots + family->tile_dots - 1) / family->tile_dots;
  SlcdTile *tiles =
      slcd_block_reserve (&family->tile_block, family->n_tiles * sizeof *tiles);

  for (gint i = 0; i < family->n_tiles; i++)
    tiles[i] = plan_tile (planner, family, i * family->tile_dots);
  family->tiles = tiles;
}

static void
plan_sweep (Planner *planner, gint plane)
{
  SlcdPlan *plan = planner->plan;
  SlcdSweep *sweep = &plan->sweeps[plan->n_sweeps];
  SlcdFamily *columns = &sweep->columns;
  gint n_lines = planner->all_lines.count, first_byte = G_MAXINT;

  columns->n_phases = sweep->end_byte = 0;
  for (gint i = 0; i < planner->source->n_components; i++) {
    const SlcdComponent *component = &planner->source->components[i];
    Strand strand = { &planner->along_x[i], 0, component->offset,
      component->step };

    if (component->plane != plane || planner->strands[i].segment < 0)
      continue;
    SlcdPhase *phase = &columns->phases[columns->n_phases];

    sweep->segments[columns->n_phases++] = planner->strands[i].segment;
    phase->n_dots = n_lines;
    phase->gather.n_terms = 0;
    phase->gather.bias = SLCD_PLAIN_BIAS;
    add_term (planner, phase, &strand, &planner->all_lines, 1);
    for (gint line = 0; line < n_lines; line++) {
      const SlcdTaps *taps = &phase->runs[0].taps[line];

      first_byte = MIN (first_byte, taps->first);
      sweep->end_byte = MAX (
          sweep->end_byte, taps->first + (taps->count - 1) * strand.step + 1);
    }
  }
  if (columns->n_phases == 0)
    return;
  plan_tiles (
      planner, columns, sweep->end_byte - first_byte, 1, SWEEP_TILE_BYTES);
  plan->n_sweeps++;
}

static void
plan_lines (Planner *planner)
{
  SlcdPlan *plan = planner->plan;

  plan->n_sweeps = 0;
  if (planner->transposed) {
    for (gint plane = 0; plane < SLCD_MAX_PLANES; plane++)
      plan_sweep (planner, plane);
    return;
  }
  for (gint i = 0; i < planner->source->n_components; i++) {
    gint segment = planner->strands[i].segment;

    if (segment >= 0 && plan->segments[segment].max_rows == 0)
      plan_blends (planner, i);
  }
}

void
slcd_planner_weigh (Planner *planner)
{
  SlcdPlan *plan = planner->plan;
  gboolean colours_cycle = planner->stream->panel->layout == SLCD_LAYOUT_DELTA;
  gint line_bytes = 0;

  plan->tile_rows = 0;
  plan_lines (planner);
  for (gint s = 0; s < plan->n_segments; s++)
    line_bytes += plan->segments[s].n_bytes;
  for (gint f = 0; f < plan->n_families; f++) {
    SlcdFamily *family = &plan->families[f];

    family->n_phases = colours_cycle ? MIN (family->n_dots, SLCD_N_COLOURS) : 1;
    for (gint p = 0; p < family->n_phases; p++)
      plan_phase (planner, f, p);
    plan_tiles (planner, family, line_bytes, plan->n_segments,
        planner->transposed ? SWEEP_TILE_BYTES : TILE_BYTES);
  }
}

/* A colour that is constant uses the first component, as a dot needs a term. */
gboolean
slcd_planner_uses (const Planner *planner, SlcdColour colour, gint component)
{
  gint counting = 0;

  for (gint i = 0; i < planner->source->n_components; i++)
    counting |= (fabs (planner->gain[colour][i]) > 1e-4) << i;
  return planner->is_matched || (MAX (counting, 1) >> component & 1);
}
