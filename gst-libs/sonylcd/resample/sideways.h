/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The first pass over a picture on its side. It filters along the source's rows
 * first, as the glass has fewer rows than places along them. That leaves one
 * line for each row of dots, as the blends of an upright picture do. */
#pragma once

#include <sonylcd/resample/job.h>

/* The bytes that a job's `swept` needs. */
gsize slcd_sideways_size (const SlcdPlan *plan);

/* Sweeps one band of the source's rows into every line. */
void slcd_sideways_run (
    const SlcdJob *job, SlcdScratch *scratch, gint index, gint n_bands);
