/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* One frame on its way through a plan, and the memory that it works in. */
#pragma once

#include <sonylcd/resample/plan.h>

/* A band's working memory. It starts zeroed. */
typedef struct
{
  SlcdBlock lines, tile, dots;
  SlcdBlock slots[SLCD_MAX_PLANES], slot_rows[SLCD_MAX_PLANES];
} SlcdScratch;

typedef struct
{
  const SlcdKernels *kernels;
  const SlcdPlan *plan;
  const SlcdSource *source;
  const SlcdFrame *frame;
  guint8 *out;
  guint8 *swept; /* all the lines of a picture on its side */
} SlcdJob;

/* These count only the rows that are shown, which may be those of one field.
 * The first is for a source that is read in place, and gives its top row. */
const guint8 *slcd_job_rows (const SlcdJob *job, gint plane, gssize *stride);
void slcd_job_unpack (const SlcdJob *job, gint plane, gint row, guint8 *out);

void slcd_scratch_clear (SlcdScratch *scratch);
