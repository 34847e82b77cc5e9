/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The light of each colour at every dot: see kernels/light.h. */
#pragma once

#include <sonylcd/stream/stream.h>
#include <sonylcd/video/block.h>

/* So many dots to each side of a map, and rows below it, can be written. */
#define SLCD_MAP_MARGIN SLCD_LIGHT_GROUP
#define SLCD_MAP_SPARE_ROWS SLCD_LIGHT_LANES

/* The dots that are in the picture. Ends are exclusive. */
typedef struct
{
  gint left[2], right[2]; /* by the row's parity */
  gint top, bottom;
} SlcdArea;

/* It starts zeroed. */
typedef struct
{
  gint16 *planes[SLCD_N_COLOURS];
  gssize stride;
  SlcdArea area;
  SlcdBlock block;
} SlcdMaps;

void slcd_maps_reserve (SlcdMaps *maps, const SlcdMode *mode, gint n_planes);
void slcd_maps_clear (SlcdMaps *maps);

/* Repeats the first and the last of `width` values `count` times outwards. */
void slcd_light_extend (gint16 *light, gint width, gint count);
