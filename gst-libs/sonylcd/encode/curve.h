/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The volts that make a dot show a value. */
#pragma once

#include "encoder.h"

#define SLCD_N_VALUES 256

/* Each amplitude lies between the panel's white and black ones. */
void slcd_curve_fill (const SlcdPanel *panel, SlcdColour colour,
    const SlcdTone *tone, gdouble amplitude_mv[SLCD_N_VALUES]);

/* A value after contrast, brightness and the colour's gain, from 0 to 1. */
gdouble slcd_curve_adjust (const SlcdTone *tone, SlcdColour colour, gint value);

/* The amplitude that passes this share of white's light. */
gdouble slcd_curve_mv (const SlcdVtPoints *points, gdouble light);

/* A level is a positive DAC code in the top bits of a word, with its fraction
 * below. */
guint16 slcd_curve_level (const SlcdStream *stream, gdouble amplitude_mv);
