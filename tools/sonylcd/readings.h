/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A table of volts and measured light, from a CSV as people save it. */
#pragma once

#include "sheet.h"

#include <sonylcd/panel/panel.h>

typedef struct
{
  gdouble mv; /* amplitude, from VVC */
  gdouble light; /* in any linear unit */
} SlcdReading;

typedef struct
{
  gchar *origin;
  /* Of SlcdReading, in the file's order. Empty for a colour not measured. One
   * column of light that names no colour fills all three. */
  GArray *colours[SLCD_N_COLOURS];
} SlcdReadings;

/* Whether a row heads columns as volts and light. */
gboolean slcd_readings_name_volts (const SlcdSheet *sheet);

SlcdReadings *slcd_readings_read (SlcdSheet *sheet);
void slcd_readings_free (SlcdReadings *readings);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SlcdReadings, slcd_readings_free)
