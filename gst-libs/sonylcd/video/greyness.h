/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Finds whether a frame has any colour at all. */
#pragma once

#include "block.h"
#include "source.h"

/* It starts zeroed. */
typedef struct
{
  gint row; /* where colour was last found, and so where the search starts */
  SlcdBlock unpacked[SLCD_MAX_PLANES];
} SlcdColourSearch;

void slcd_colour_search_clear (SlcdColourSearch *search);

/* Looks at one row only. For a colour camera that settles it at once. */
gboolean slcd_frame_may_be_grey (
    SlcdColourSearch *search, const SlcdSource *source, const SlcdFrame *frame);

/* Whether every pixel of the picture is exactly grey. */
gboolean slcd_frame_is_grey (
    SlcdColourSearch *search, const SlcdSource *source, const SlcdFrame *frame);
