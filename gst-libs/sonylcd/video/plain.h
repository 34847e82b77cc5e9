/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Makes a plain picture, which is opaque and of SDR bytes, of one that is not.
 * All that follows treats it as any other. Its chroma stays subsampled. */
#pragma once

#include "tonemap.h"

/* It starts zeroed, and keeps its memory from frame to frame. */
typedef struct
{
  SlcdPicture picture; /* the result */

  const SlcdKernels *kernels;
  SlcdStrips strips;
  gboolean blends, maps, rounds;
  SlcdToneMap *map; /* the last to be needed */
  SlcdBlock blocks[SLCD_MAX_PLANES];
} SlcdPlain;

typedef struct
{
  gboolean has_fields;
  gboolean blends; /* over black; the format has alpha */
  SlcdPrimaries target; /* for HDR */
} SlcdPlainRecipe;

/* Whether the picture is not plain by this recipe, whatever its target. */
gboolean slcd_plain_is_needed (
    const SlcdPicture *input, const SlcdPlainRecipe *recipe);

void slcd_plain_clear (SlcdPlain *plain);

/* Describes the result. The input and the kernels must last until every band
 * has been filled. */
void slcd_plain_begin (SlcdPlain *plain, const SlcdPicture *input,
    const SlcdPlainRecipe *recipe, const SlcdKernels *kernels);
/* Several threads may call it at once, each with a scratch of its own. */
void slcd_plain_fill (
    const SlcdPlain *plain, SlcdBlock *scratch, gint band, gint n_bands);
