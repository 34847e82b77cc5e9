/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Light readings across the picture, from a CSV as people save it. */
#pragma once

#include "sheet.h"

#include <sonylcd/panel/panel.h>

typedef struct
{
  gint columns, rows;
  gdouble light[SLCD_MAX_SHADING_SIDE][SLCD_MAX_SHADING_SIDE]; /* all over 0 */
} SlcdLightGrid;

/* Whether the table seems meant as such readings, even if it has faults. */
gboolean slcd_light_grid_recognises (const SlcdSheet *sheet);

/* A matrix, with or without labels, or a list headed column, row and light. */
gboolean slcd_light_grid_read (SlcdLightGrid *grid, SlcdSheet *sheet);
