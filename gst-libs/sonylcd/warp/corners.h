/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The moves of a picture area's four corners: their text, their limits, and the
 * perspective that they stand for. */
#pragma once

#include <sonylcd/panel/panel.h>

#define SLCD_N_CORNERS 4
#define SLCD_CORNERS_NONE "0,0;0,0;0,0;0,0"

/* No part of the picture may change its size by more than these factors. */
#define SLCD_MAX_SHRINK 8
#define SLCD_MAX_STRETCH 4

typedef struct
{
  gdouble x, y;
} SlcdPoint;

/* Dots to the right and rows down, clockwise from the top left. */
typedef struct
{
  SlcdPoint moves[SLCD_N_CORNERS];
} SlcdCorners;

/* (x, y) goes to (u / w, v / w), where (u, v, w) is the matrix times (x, y, 1).
 * Within the area, w is positive. */
typedef struct
{
  gdouble m[3][3];
} SlcdPerspective;

/* NULL and blank text move nothing. A failure leaves `corners` as it was. */
gboolean slcd_corners_parse (
    SlcdCorners *corners, const gchar *text, GError **error);
gchar *slcd_corners_format (const SlcdCorners *corners);

gboolean slcd_corners_are_zero (const SlcdCorners *corners);

/* Whether the mode's area can be drawn so. */
gboolean slcd_corners_check (
    const SlcdCorners *corners, const SlcdMode *mode, GError **error);

/* From the area to the glass, for corners that pass the check. */
SlcdPerspective slcd_corners_perspective (
    const SlcdCorners *corners, const SlcdMode *mode);
