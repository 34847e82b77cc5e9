/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A frame's rows in light, made as they are asked for. A row has the plan's
 * planes one after another. */
#pragma once

#include "job.h"
#include "lightplan.h"

/* Keeps row r in slot r % n_slots. */
typedef struct
{
  gint n_slots;
  gsize stride; /* in bytes */
  guint8 *slots;
  gint *rows;
  SlcdBlock slot_block, row_block;
} SlcdRowCache;

/* Where a component's rows are, if they are read in place. */
typedef struct
{
  const guint8 *top; /* sample 0 of row 0 */
  gssize stride;
  gssize last_safe; /* from `top`: a later row must not be read too far */
} SlcdSampleRows;

/* One thread's. It starts zeroed. */
typedef struct
{
  const SlcdJob *job;
  const SlcdLightPlan *plan;
  SlcdSampleRows stored[SLCD_MAX_COMPONENTS];
  SlcdMix mixes[SLCD_N_COLOURS];
  SlcdRowCache unpacked[SLCD_MAX_PLANES], plain, sharpened;
  gint16 *blunt; /* a row before it is sharpened along its length */
  guint8 *copies[SLCD_MAX_COMPONENTS];
  gint16 *blend;
  SlcdBlock block;
} SlcdLightRows;

/* For a new frame. A row lasts until one is asked for that is `reach` or more
 * from it. */
void slcd_light_rows_start (SlcdLightRows *rows, const SlcdJob *job,
    const SlcdLightPlan *plan, gint reach);
const gint16 *slcd_light_rows_get (SlcdLightRows *rows, gint row);
void slcd_light_rows_clear (SlcdLightRows *rows);
