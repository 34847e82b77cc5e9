/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "blender.h"

#include <string.h>

#define PAGE_BYTES 4096
/* If the rows in hand are more than this, they are blended a column at a time,
 * so that they stay in the second cache. */
#define COLUMN_BYTES ((gsize) 192 * 1024)
/* Rows of this many bytes are long, and are fetched so far ahead of the blend.
 */
#define LONG_ROW_BYTES 3072
#define LEAD_BYTES 192
/* Two lines that share fewer are quicker apart. */
#define LEAST_SHARED_ROWS 4

/* A line of a family, and where it goes. */
typedef struct
{
  const SlcdFamily *family;
  gint index;
  guint8 *out;
} Line;

/* The part of a segment that is in hand. */
typedef struct
{
  gint s; /* its index */
  const SlcdSegment *segment;
  gint from, width;
} Part;

/* The rows that one or two lines read. */
typedef struct
{
  gint first, end, n_lines;
} Rows;

static void
find_planes (SlcdBlender *blender)
{
  const SlcdJob *job = blender->job;
  gsize in_hand = 0;

  for (gint s = 0; s < job->plan->n_segments; s++) {
    const SlcdSegment *segment = &job->plan->segments[s];

    blender->top[s] = slcd_job_rows (job, segment->plane, &blender->stride[s]);
    in_hand += (gsize) segment->n_bytes *
        MIN (segment->max_rows + segment->advance, SLCD_MAX_COARSE_TAPS);
  }
  blender->n_columns += (gint) (in_hand / COLUMN_BYTES);
}

static void
reserve_ring (SlcdBlender *blender, SlcdScratch *scratch, gint s)
{
  const SlcdSegment *segment = &blender->job->plan->segments[s];
  SlcdRing *ring = &blender->rings[s];

  /* The lines of different families come slightly out of order. */
  ring->n_slots = segment->max_rows + 3 * segment->advance;
  blender->stride[s] =
      GST_ROUND_UP_64 (blender->job->source->unpacked_row_bytes) |
      SLCD_CACHE_LINE;
  ring->slots = slcd_block_reserve (&scratch->slots[s],
      (ring->n_slots + segment->max_rows) * blender->stride[s]);
  ring->rows = slcd_block_reserve (
      &scratch->slot_rows[s], ring->n_slots * sizeof (gint));
  for (gint i = 0; i < ring->n_slots; i++)
    ring->rows[i] = -1;
}

void
slcd_blender_init (
    SlcdBlender *blender, const SlcdJob *job, SlcdScratch *scratch)
{
  const SlcdPlan *plan = job->plan;

  *blender = (SlcdBlender){ .job = job, .n_columns = 1 };
  blender->lines = slcd_block_reserve (&scratch->lines,
      (gsize) plan->n_families * plan->lanes * plan->line_stride);
  if (job->source->unpacked_row_bytes == 0) {
    find_planes (blender);
    return;
  }
  for (gint s = 0; s < plan->n_segments; s++)
    reserve_ring (blender, scratch, s);
}

static const guint8 *
unpack_rows (SlcdBlender *blender, gint s, const SlcdTaps *taps)
{
  const SlcdSegment *segment = &blender->job->plan->segments[s];
  const SlcdRing *ring = &blender->rings[s];
  gssize stride = blender->stride[s];

  for (gint index = taps->first; index < taps->first + taps->count; index++) {
    gint slot = index % ring->n_slots;
    guint8 *row = ring->slots + slot * stride;

    if (ring->rows[slot] == index)
      continue;
    slcd_job_unpack (blender->job, segment->plane, index, row);
    ring->rows[slot] = index;
    if (slot < segment->max_rows)
      memcpy (row + ring->n_slots * stride + segment->first_byte,
          row + segment->first_byte, segment->n_bytes);
  }
  return ring->slots + taps->first % ring->n_slots * stride;
}

static gboolean
has_short_filter (const SlcdSegment *segment)
{
  return segment->max_rows <= 2 * segment->advance;
}

/* Short rows are fetched one blend early. */
static void
look_down (SlcdBlender *blender, const Part *part, Rows rows, gint next_end,
    SlcdBlend *blend)
{
  const SlcdSegment *segment = part->segment;
  gint from = MAX (blender->fetched[part->s], rows.end);

  if (from >= next_end)
    return;
  blend->ahead = blend->first + (from - rows.first) * blend->stride;
  blend->n_ahead = next_end - from;
  blender->fetched[part->s] = next_end;
  /* A short filter on short rows waits only for memory, which is quicker with
   * each page read in order. */
  if (blend->stride > 0 && blend->stride < PAGE_BYTES &&
      blend->stride < segment->n_bytes + SLCD_CACHE_LINE &&
      has_short_filter (segment) && blender->n_columns == 1) {
    blend->ahead_stride = SLCD_CACHE_LINE;
    blend->ahead_pace = blend->n_ahead;
  }
}

/* Long rows under a long filter would leave the nearest cache again, so they
 * are fetched as they are read. Only their starts are asked for one blend
 * early. */
static void
look_along (SlcdBlender *blender, const Part *part, Rows rows, gint next_end,
    SlcdBlend *blend)
{
  gint from = CLAMP (blender->fetched[part->s], rows.first, rows.end);

  blend->ahead =
      blend->first + (from - rows.first) * blend->stride + LEAD_BYTES;
  blend->n_ahead = rows.end - from;
  blender->fetched[part->s] = rows.end;
  for (gint row = rows.end; row < next_end; row++) {
    for (gint i = 0; i < LEAD_BYTES; i += SLCD_CACHE_LINE)
      __builtin_prefetch (
          blend->first + (row - rows.first) * blend->stride + i);
  }
}

/* Points the blend at the frame, with a hint of what comes next. The
 * processor's own prefetcher loses track of so many rows at once. */
static void
find_rows (SlcdBlender *blender, const Part *part, Rows rows, SlcdBlend *blend)
{
  const SlcdSegment *segment = part->segment;
  gint next_end =
      MIN (rows.end + rows.n_lines * segment->advance, segment->end_row);

  blend->first = blender->top[part->s] + rows.first * blend->stride +
      segment->first_byte + part->from;
  blend->ahead_stride = blend->stride;
  blend->ahead_pace = 1;
  if (part->width >= LONG_ROW_BYTES && !has_short_filter (segment))
    look_along (blender, part, rows, next_end, blend);
  else
    look_down (blender, part, rows, next_end, blend);
}

static inline const SlcdTaps *
taps_of (const Line *line, const Part *part)
{
  return &line->family->blends[part->s].taps[line->index];
}

static inline guint8 *
out_of (const Line *line, const Part *part)
{
  return line->out + part->segment->line_offset + part->from;
}

static inline SlcdBlend
blend_of (const SlcdBlender *blender, const Line *line, const Part *part)
{
  return (SlcdBlend){ .stride = blender->stride[part->s],
    .n_rows = taps_of (line, part)->count,
    .weights = taps_of (line, part)->weights,
    .shift = line->family->blends[part->s].shift };
}

static void
blend_line (SlcdBlender *blender, const Part *part, const Line *line)
{
  const SlcdKernels *kernels = blender->job->kernels;
  const SlcdTaps *taps = taps_of (line, part);
  SlcdBlend blend = blend_of (blender, line, part);

  if (blender->rings[part->s].slots != NULL)
    blend.first =
        unpack_rows (blender, part->s, taps) + part->segment->first_byte;
  else
    find_rows (blender, part,
        (Rows){ taps->first, taps->first + taps->count, 1 }, &blend);
  if (blend.shift == SLCD_FINE_SHIFT)
    kernels->blend_fine (out_of (line, part), &blend, part->width);
  else
    kernels->blend (out_of (line, part), &blend, part->width);
}

/* Fails unless the lines can share their reading of enough rows. */
static gboolean
blend_together (SlcdBlender *blender, const Part *part, const Line lines[2])
{
  gint first = taps_of (&lines[0], part)->first;
  gint skip = taps_of (&lines[1], part)->first - first;
  SlcdBlend blends[2] = { blend_of (blender, &lines[0], part),
    blend_of (blender, &lines[1], part) };
  guint8 *outs[2] = { out_of (&lines[0], part), out_of (&lines[1], part) };

  if (blender->rings[part->s].slots != NULL ||
      has_short_filter (part->segment) || blends[0].shift == SLCD_FINE_SHIFT ||
      blends[0].shift != blends[1].shift || skip < 0 ||
      blends[0].n_rows - skip < LEAST_SHARED_ROWS)
    return FALSE;
  find_rows (blender, part, (Rows){ first, first + skip + blends[1].n_rows, 2 },
      &blends[0]);
  blends[1].first = blends[0].first + skip * blends[0].stride;
  blender->job->kernels->blend_two (outs, blends, skip, part->width);
  return TRUE;
}

static void
blend_lines (
    SlcdBlender *blender, const Part *parts, const Line *lines, gint n_lines)
{
  for (gint s = 0; s < blender->job->plan->n_segments; s++) {
    if (parts[s].width == 0 ||
        (n_lines == 2 && blend_together (blender, &parts[s], lines)))
      continue;
    for (gint i = 0; i < n_lines; i++)
      blend_line (blender, &parts[s], &lines[i]);
  }
}

/* The families' lines alternate on the glass. Blending them in that order reads
 * each source row while it is still in the cache. */
static void
blend_column (SlcdBlender *blender, const Part *parts, gint first, gint end)
{
  const SlcdPlan *plan = blender->job->plan;
  Line lines[2];
  gint n_lines = 0;

  memset (blender->fetched, 0, sizeof blender->fetched);
  for (gint line = first; line < end; line++) {
    for (gint i = 0; i < plan->n_families; i++) {
      gssize f = plan->first_lines[0] == 0 ? i : plan->n_families - 1 - i;

      if (line >= plan->families[f].n_lines)
        continue;
      lines[n_lines++] = (Line){ &plan->families[f], line,
        blender->lines + (f * plan->lanes + line - first) * plan->line_stride };
      if (n_lines == 2) {
        blend_lines (blender, parts, lines, n_lines);
        n_lines = 0;
      }
    }
  }
  blend_lines (blender, parts, lines, n_lines);
}

static gint
column_edge (
    const SlcdBlender *blender, const SlcdSegment *segment, gint column)
{
  return column == blender->n_columns
      ? segment->n_bytes
      : GST_ROUND_DOWN_64 (segment->n_bytes * column / blender->n_columns);
}

void
slcd_blender_run (SlcdBlender *blender, gint first, gint end)
{
  const SlcdPlan *plan = blender->job->plan;

  for (gint column = 0; column < blender->n_columns; column++) {
    Part parts[SLCD_MAX_PLANES] = { 0 };

    for (gint s = 0; s < plan->n_segments; s++) {
      const SlcdSegment *segment = &plan->segments[s];
      gint from = column_edge (blender, segment, column);

      parts[s] = (Part){ s, segment, from,
        column_edge (blender, segment, column + 1) - from };
    }
    blend_column (blender, parts, first, end);
  }
}
