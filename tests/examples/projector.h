/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the parts of the projector example share. */
#pragma once

#include <gst/gst.h>

#define N_PANELS 3
#define N_CORNERS 4

typedef struct
{
  const gchar *colour;
  gboolean reflected; /* by the prism */
  GstElement *convert, *sink, *preview; /* the pipeline owns them */
} Panel;
