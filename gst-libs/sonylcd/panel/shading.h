/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The smooth surface through a panel's grid of gains. */
#pragma once

#include <sonylcd/panel/panel.h>

/* The gains in light at x, x + 1 and so on, in dots from the top left corner of
 * the whole glass. Between and beyond the grid's points they can pass 1. */
void slcd_shading_fill_row (
    const SlcdPanel *panel, gdouble x, gdouble y, gint n, gfloat *gains);
