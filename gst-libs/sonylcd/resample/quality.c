/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "quality.h"

/* By layout and quality: across the glass, then down it. Like colours lie 1.5
 * dots apart on a delta panel, which sets the width across. The stripe
 * filters all pass a picture of the panel's own size unchanged, for which
 * lightplan.c takes the best quality's out of the way. */
static const SlcdFilter filters[2][3][2] = {
  [SLCD_LAYOUT_DELTA] = {
    [SLCD_QUALITY_FAST] = { { SLCD_SHAPE_TENT, 1, 0 }, { SLCD_SHAPE_TENT, 0.75, 0 } },
    [SLCD_QUALITY_BALANCED] = { { SLCD_SHAPE_CUBIC, 1.6, 0.6 }, { SLCD_SHAPE_CUBIC, 1, 0.9 } },
    [SLCD_QUALITY_BEST] = { { SLCD_SHAPE_AREA, 1, 0 }, { SLCD_SHAPE_AREA, 1, 0 } },
  },
  [SLCD_LAYOUT_STRIPE] = {
    [SLCD_QUALITY_FAST] = { { SLCD_SHAPE_TENT, 1, 0 }, { SLCD_SHAPE_TENT, 1, 0 } },
    [SLCD_QUALITY_BALANCED] = { { SLCD_SHAPE_CUBIC, 1, 0.5 }, { SLCD_SHAPE_CUBIC, 1, 0.5 } },
    [SLCD_QUALITY_BEST] = { { SLCD_SHAPE_AREA, 1, 0 }, { SLCD_SHAPE_AREA, 1, 0 } },
  },
};

const SlcdFilter *
slcd_quality_filters (const SlcdPanel *panel, SlcdQuality quality)
{
  return filters[panel->layout][quality];
}
