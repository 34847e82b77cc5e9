/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What plan.c, which lays the dots on the source, hands to weights.c and to
 * lightplan.c. */
#pragma once

#include "filter.h"
#include "plan.h"

#include <math.h>

/* Evenly spaced dots along one side of the glass, all inside the picture. */
typedef struct
{
  gint first, step, count;
  gdouble position, pitch; /* in the source's pixels */
} Run;

/* One component's samples among a run of bytes. */
typedef struct
{
  const SlcdSampler *sampler;
  gint segment; /* -1 if no dot needs them */
  gint offset, step; /* bytes to sample 0, and between samples */
} Strand;

typedef struct
{
  SlcdPlan *plan;
  const SlcdSource *source;
  const SlcdStream *stream;
  gboolean transposed;
  Run lines[SLCD_MAX_FAMILIES], dots[SLCD_MAX_FAMILIES];
  Run all_lines;
  gdouble gain[SLCD_N_COLOURS][SLCD_MAX_COMPONENTS], offset[SLCD_N_COLOURS];
  gboolean is_matched; /* the dots are in other primaries than the source */
  SlcdMatrix to_target;
  /* By component. */
  SlcdSampler along_x[SLCD_MAX_COMPONENTS], along_y[SLCD_MAX_COMPONENTS];
  Strand strands[SLCD_MAX_COMPONENTS]; /* in a line */
  gfloat *sums; /* room for one filter */
} Planner;

/* The same dots, from the other end. */
Run slcd_run_reversed (Run run);

/* From the planner's plan, source and stream, it fills in the families' places,
 * the colours and the samplers. Fails if no dot is in the picture. */
gboolean slcd_planner_lay_out (
    Planner *planner, SlcdRows rows, const SlcdView *view);

/* Whether dots of this colour draw on the component. */
gboolean slcd_planner_uses (
    const Planner *planner, SlcdColour colour, gint component);

/* Fills in the families' blends or the sweeps, and the phases and tiles. */
void slcd_planner_weigh (Planner *planner);
