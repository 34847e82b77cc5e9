/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Light readings across the picture to the gains of a panel file. */
#pragma once

#include "lightgrid.h"

typedef struct
{
  /* The readings' order is the reverse of the glass's. */
  gboolean reversed_across, reversed_down;
  /* No reading's light falls below this share. If it would have to, the
   * shading is evened out only in part. */
  gdouble keep_percent;
} SlcdShadingWish;

/* The dimmest reading over the brightest. */
typedef struct
{
  gdouble before, after;
} SlcdEvenness;

/* A copy of the panel with gains that bring all of the glass down to its
 * dimmest point. */
SlcdPanel *slcd_shading_fit (const SlcdPanel *panel, SlcdSheet *sheet,
    const SlcdShadingWish *wish, SlcdEvenness *evenness);
