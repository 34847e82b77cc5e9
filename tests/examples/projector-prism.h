/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Plays the optics: it joins three previews into the picture on the screen. */
#pragma once

#include "projector.h"

typedef struct
{
  const Panel *panels;
  gboolean upside_down;
  GstSample *glass[N_PANELS]; /* those that wait for the others */
} Prism;

/* It never waits. NULL until each panel has shown another picture. */
GstSample *prism_take_picture (Prism *prism);

void prism_clear (Prism *prism);
