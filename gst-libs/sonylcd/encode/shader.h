/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Values to levels for a panel that has shading gains. It takes the place of
 * the encoder's one table, since each dot has a gain of its own. */
#pragma once

#include "encoder.h"

typedef struct SlcdShader SlcdShader;

/* It borrows the stream. NULL if the panel has no gains. */
SlcdShader *slcd_shader_new (const SlcdStream *stream, const SlcdTone *tone);
void slcd_shader_free (SlcdShader *shader);

void slcd_shader_set_tone (SlcdShader *shader, const SlcdTone *tone);

/* Whole lines. Slots are in scan order in both; within one, values go by
 * electrode and levels by video pin. */
void slcd_shader_look_up (const SlcdShader *shader, guint16 *levels,
    const guint8 *values, gint first_line, gint n_lines);
