/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "maps.h"

void
slcd_maps_reserve (SlcdMaps *maps, const SlcdMode *mode, gint n_planes)
{
  gssize stride =
      GST_ROUND_UP_N (mode->width, SLCD_LIGHT_GROUP) + 2 * SLCD_MAP_MARGIN;
  gssize size = stride * (mode->height + SLCD_MAP_SPARE_ROWS);
  gint16 *light =
      slcd_block_reserve (&maps->block, n_planes * size * sizeof *light);

  maps->stride = stride;
  for (gint i = 0; i < n_planes; i++)
    maps->planes[i] = light + i * size + SLCD_MAP_MARGIN;
}

void
slcd_maps_clear (SlcdMaps *maps)
{
  slcd_block_clear (&maps->block);
}

void
slcd_light_extend (gint16 *light, gint width, gint count)
{
  gint16 first = light[0], last = light[width - 1];

  for (gint i = 0; i < count; i++) {
    light[-1 - i] = first;
    light[width + i] = last;
  }
}
