/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Whether four chromaticities can be a display's red, green, blue and white. */
#pragma once

#include <sonylcd/panel/panel.h>

/* The place of white in a list that starts with the three colours. */
#define SLCD_WHITE SLCD_N_COLOURS

/* "red", "green", "blue" or "white" */
const gchar *slcd_primaries_name (gint colour);

/* NULL for a point that some light has, or else the cause and the mend. */
gchar *slcd_primaries_find_point_fault (const gdouble xy[2]);

/* The same for the panel's four points together. The culprit is a colour or
 * SLCD_WHITE, or -1 if the three primaries are wrong as a set. */
gchar *slcd_primaries_find_fault (const SlcdPanel *panel, gint *culprit);
