/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Runs quality=best's first pass on one band of a frame's lines. */
#pragma once

#include "lightrows.h"

/* A band's working memory. It starts zeroed. */
typedef struct
{
  SlcdLightRows rows;
  SlcdBlock lines, tile, dots, pointers, weights;
} SlcdLightScratch;

/* Of the job, only the kernels, the source and the frame count. */
void slcd_light_band_run (const SlcdJob *job, const SlcdLightPlan *plan,
    const SlcdMaps *maps, SlcdLightScratch *scratch, gint index, gint n_bands);
void slcd_light_scratch_clear (SlcdLightScratch *scratch);
