/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Runs a plan on one band of a frame's lines. */
#pragma once

#include <sonylcd/resample/job.h>

void slcd_band_run (
    const SlcdJob *job, SlcdScratch *scratch, gint index, gint n_bands);
