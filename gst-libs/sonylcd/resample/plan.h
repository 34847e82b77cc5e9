/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The tables that take one kind of frame to one panel's dots.
 *
 * A line gives a row of dots. It is a blend of source rows, or of source
 * columns if the picture is turned on its side. */
#pragma once

#include <sonylcd/kernels/kernels.h>
#include <sonylcd/resample/matcher.h>
#include <sonylcd/resample/view.h>
#include <sonylcd/stream/stream.h>
#include <sonylcd/video/block.h>

/* Even rows and odd ones. */
#define SLCD_MAX_FAMILIES 2

/* The part of a plane's rows that is read, and its place in a line. On its side
 * a segment is part of one component's column, with a byte for each row. */
typedef struct
{
  gint plane;
  gint first_byte, n_bytes;
  gint line_offset;
  gint max_rows; /* in one blend */
  gint advance; /* the most rows from one line on the glass to the next */
  gint end_row; /* after the last that is read */
} SlcdSegment;

/* The samples that count at one place. */
typedef struct
{
  gint first, count;
  const gint16 *weights;
} SlcdTaps;

/* A filter at evenly spaced places. */
typedef struct
{
  SlcdTaps *taps;
  gint shift; /* each place's weights add up to 1 << shift */
  gint max_count;
  SlcdBlock tap_block, weight_block;
} SlcdTapRun;

/* A line's dots of one colour. Each of its terms has a run, whose taps start at
 * a row of the dot's tile. A run with fine weights is blended into spare rows
 * of the tile first, and its term only picks those up. */
typedef struct
{
  gint n_dots;
  SlcdGather gather;
  SlcdMatcher matcher;
  SlcdTapRun runs[SLCD_MAX_TERMS];
  gint segments[SLCD_MAX_TERMS]; /* of the tile */
  SlcdBlock first_blocks[SLCD_MAX_TERMS], coarse_blocks[SLCD_MAX_TERMS];
} SlcdPhase;

/* The bytes of each segment that some neighbouring dots draw on. Turned, they
 * are the tile's rows, one segment after another. */
typedef struct
{
  gint from[SLCD_MAX_PLANES], width[SLCD_MAX_PLANES];
} SlcdTile;

/* Lines whose dots have the same places and colours, so that they can be the
 * lanes of one tile. */
typedef struct
{
  gint n_lines, n_dots;
  gssize origin, line_step; /* in the output */
  SlcdTapRun blends[SLCD_MAX_PLANES]; /* by segment */
  gint n_phases;
  SlcdPhase phases[SLCD_N_COLOURS]; /* dot i is in phase i % n_phases */
  gint n_tiles, tile_dots; /* so many of each phase */
  const SlcdTile *tiles;
  SlcdBlock tile_block;
} SlcdFamily;

/* Makes one plane's segments of all the lines of a picture on its side. It is
 * a gather whose lanes are source rows, whose dots are the lines, and whose
 * phases are the plane's components. */
typedef struct
{
  SlcdFamily columns;
  gint segments[SLCD_MAX_COMPONENTS]; /* by phase */
  gint end_byte; /* of a source row: after the last that is read */
} SlcdSweep;

typedef struct
{
  gint lanes;
  gint line_stride;
  gint tile_rows; /* the most that a kernel reads */
  gint n_segments;
  SlcdSegment segments[SLCD_MAX_PLANES];
  gint n_families;
  SlcdFamily families[SLCD_MAX_FAMILIES];
  gboolean has_border; /* some dots lie outside the picture */

  /* Only for a picture on its side, whose families have no blends. Its lines
   * are numbered together, in the order of the source's columns. */
  gint n_sweeps, n_swept_lines;
  SlcdSweep sweeps[SLCD_MAX_PLANES];
  gint first_lines[SLCD_MAX_FAMILIES], line_spacing;

  SlcdBlock sum_block;
} SlcdPlan;

/* The plan is zeroed or was built before. `lanes` is an upper limit. */
void slcd_plan_build (SlcdPlan *plan, const SlcdSource *source, SlcdRows rows,
    const SlcdStream *stream, const SlcdView *view, gint lanes);
void slcd_plan_clear (SlcdPlan *plan);
