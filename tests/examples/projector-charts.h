/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The pictures by which a projector is lined up, with one pixel for each dot of
 * the LCX026BLT. Colours and corners are sets, with one bit for each. */
#pragma once

#include "projector.h"

/* White lines, with a mark in these colours near each of these corners. */
GstSample *chart_grid (guint colours, guint corners);

/* A field of these colours, in 5 x 5 cells, for a meter. */
GstSample *chart_cells (guint colours);
