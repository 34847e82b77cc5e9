/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* How a delta panel's picture looks, by the measure in
 * docs/reference/picture.md. Lengths are in dots, and a row is ROW_PITCH
 * high. */
#pragma once

#include "plane.h"

#include <common/fixture.h>

#define GAMMA 2.2
#define ROW_PITCH 2
#define LUMA_CHANNEL 3 /* after red, green and blue */

typedef struct
{
  const gchar *colours; /* of an even row's first three dots, such as "brg" */
  gdouble stagger; /* of odd rows from the grid: -0.25 or 0.25 */
} Lattice;

extern const Lattice sony_lattice;

gint lattice_colour (const Lattice *lattice, gint x, gint row);

/* A picture, and where it should be on the glass. */
typedef struct
{
  Plane *rgb[3]; /* 0 to 255 */
  Grid across, down;
} Target;

/* The blurred light of one channel, as a share of a white picture's. */
Plane *eye_see (const Lattice *lattice, const Plane *light, gint channel,
    Grid across, Grid down);

/* The usual way: Lanczos to one pixel a dot, and then one colour of each. */
Dots *scale_and_pick (
    const Lattice *lattice, const Target *target, gint width, gint height);

typedef struct Eye Eye;

Eye *eye_new (
    const Lattice *lattice, const Target *target, gint width, gint height);
void eye_free (Eye *eye);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (Eye, eye_free)

/* By how many dB these dots are nearer the target than scale_and_pick's. */
gdouble eye_gain (const Eye *eye, const Dots *dots);
