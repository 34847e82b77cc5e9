/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A colorimeter's readings to the primaries and white of a panel file. */
#pragma once

#include "sheet.h"

#include <sonylcd/panel/panel.h>

/* Whether the table seems meant as such readings, even if it has faults. */
gboolean slcd_colour_fit_recognises (const SlcdSheet *sheet);

/* A copy of the panel with the measured colours. With no reading of white, that
 * is the sum of the other three, and *added_white says so. */
SlcdPanel *slcd_colour_fit (
    const SlcdPanel *panel, SlcdSheet *sheet, gboolean *added_white);
