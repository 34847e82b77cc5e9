/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "job.h"

static gboolean
skips_rows (const SlcdFrame *frame)
{
  return frame->rows != SLCD_ROWS_ALL && !frame->field_alone;
}

/* A plane of one row has to serve both fields. */
static gint
top_row (const SlcdJob *job, gint plane)
{
  if (!skips_rows (job->frame) || job->frame->rows != SLCD_ROWS_BOTTOM_FIELD)
    return 0;
  for (gint i = 0; i < job->source->n_components; i++) {
    if (job->source->components[i].plane == plane)
      return job->source->height > job->source->components[i].y_pitch;
  }
  return 0;
}

const guint8 *
slcd_job_rows (const SlcdJob *job, gint plane, gssize *stride)
{
  gssize stored = job->frame->stride[plane];

  *stride = skips_rows (job->frame) ? 2 * stored : stored;
  return job->frame->data[plane] + top_row (job, plane) * stored;
}

void
slcd_job_unpack (const SlcdJob *job, gint plane, gint row, guint8 *out)
{
  const SlcdFrame *frame = job->frame;

  frame->unpack (frame->user_data, plane,
      top_row (job, plane) + (skips_rows (frame) ? 2 * row : row), out);
}

void
slcd_scratch_clear (SlcdScratch *scratch)
{
  slcd_block_clear (&scratch->lines);
  slcd_block_clear (&scratch->tile);
  slcd_block_clear (&scratch->dots);
  for (gint s = 0; s < SLCD_MAX_PLANES; s++) {
    slcd_block_clear (&scratch->slots[s]);
    slcd_block_clear (&scratch->slot_rows[s]);
  }
}
