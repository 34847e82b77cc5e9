/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* quality=best, which works in light. A first pass takes the frame to maps. The
 * refiner takes those to a delta panel's dots, and on any other panel they are
 * sharpened in a way that keeps their light. */
#pragma once

#include "job.h"
#include "workers.h"

typedef struct SlcdBest SlcdBest;

gboolean slcd_best_applies (const SlcdView *view);

/* Both arguments must outlive it. */
SlcdBest *slcd_best_new (const SlcdStream *stream, const SlcdKernels *kernels);
void slcd_best_free (SlcdBest *best);

/* Plans for frames of these rows. Of what it gives, only the families' places
 * and has_border count. */
const SlcdPlan *slcd_best_plan (SlcdBest *best, const SlcdSource *source,
    const SlcdView *view, SlcdRows rows);

/* Writes the dots that the plan for the job's rows covers, and no others. */
void slcd_best_run (SlcdBest *best, const SlcdJob *job, SlcdWorkers *workers);
