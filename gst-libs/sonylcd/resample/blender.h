/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Blends an upright picture's rows into lines, a strip at a time. */
#pragma once

#include <sonylcd/resample/job.h>

/* Unpacked rows wait here for the next blends, row r in slot r % n_slots. The
 * first slots have copies after the last, so that no blend wraps round. */
typedef struct
{
  guint8 *slots;
  gint *rows, n_slots;
} SlcdRing;

typedef struct
{
  const SlcdJob *job;
  guint8 *lines; /* by family, then by lane */
  /* By segment: the rows that are shown, which may be those of one field. */
  const guint8 *top[SLCD_MAX_PLANES];
  gssize stride[SLCD_MAX_PLANES];
  gint fetched[SLCD_MAX_PLANES]; /* the rows before it are on their way */
  SlcdRing rings[SLCD_MAX_PLANES];
  gint n_columns;
} SlcdBlender;

/* Its memory is the scratch's, so it needs no clearing. */
void slcd_blender_init (
    SlcdBlender *blender, const SlcdJob *job, SlcdScratch *scratch);

/* Makes each family's lines from `first` to before `end`, one for each lane. */
void slcd_blender_run (SlcdBlender *blender, gint first, gint end);
