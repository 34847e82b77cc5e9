/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The refiner's weights, and their places on one panel's rows.
 *
 * A line keeps a row as three slots of equal length, one after another, with
 * every third dot in each. An odd row's line starts 1.5 dots to the right of an
 * even one's, so that a slot has the same colour in every row. */
#pragma once

#include <sonylcd/kernels/kernels.h>
#include <sonylcd/stream/stream.h>

/* What the draft reads: see refiner.h. Away from the dot's own row, a line is
 * the sum of the row above and the one below. */
typedef enum
{
  SLCD_LINE_COLOUR_0, /* red's line, followed by green's and blue's */
  SLCD_LINE_LUMA_0,
  SLCD_LINE_LUMA_1,
  SLCD_LINE_SHADE_0,
  SLCD_LINE_SHADE_1,
  SLCD_LINE_SHADE_2,
  SLCD_N_LINES
} SlcdLine;

#define SLCD_N_DRAFT_PAIRS 18
#define SLCD_NEAR_HALF_DOTS 2

/* The weights of one neighbour, and of the one three dots further on. */
typedef struct
{
  SlcdLine line;
  gint half_dots; /* in the direction in which green follows red */
  gint16 weights[SLCD_N_COLOURS][2]; /* by the colour of the dot itself */
} SlcdDraftPair;

extern const SlcdDraftPair slcd_draft_pairs[SLCD_N_DRAFT_PAIRS];

/* By slot. They are for an even row: in an odd one, the lines of the next rows
 * are read from one value on. */
typedef struct
{
  /* From the start of red's line to the dot's own colour, at each place from
   * SLCD_NEAR_HALF_DOTS to its left to as many to its right. */
  gint near[3][2 * SLCD_NEAR_HALF_DOTS + 1];
  SlcdStencil stencils[3];
  SlcdStencilPair pairs[3][SLCD_N_DRAFT_PAIRS];
} SlcdStencils;

/* An even row's line starts at `column`, which may be negative. */
void slcd_stencils_plan (SlcdStencils *stencils, const SlcdStream *stream,
    gint column, gint slot_length);
