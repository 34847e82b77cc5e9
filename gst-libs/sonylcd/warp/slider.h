/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Moves all of a stripe panel's dots by one fraction of a dot, in light. It is
 * the keystone's filter, at a fraction of the cost. */
#pragma once

#include "corners.h"

#include <sonylcd/kernels/kernels.h>
#include <sonylcd/resample/workers.h>
#include <sonylcd/stream/stream.h>

/* The dots that it reads beyond each side of the glass. */
#define SLCD_SLIDER_MARGIN 2

typedef struct SlcdSlider SlcdSlider;

/* All three outlive it. The canvas is the glass with that margin or more, and
 * at least SLCD_STRIP_LANES wide. */
SlcdSlider *slcd_slider_new (const SlcdKernels *kernels,
    const SlcdStream *canvas, const SlcdStream *glass);
void slcd_slider_free (SlcdSlider *slider);

/* The move is less than a dot each way. */
void slcd_slider_draw (SlcdSlider *slider, const guint8 *canvas, SlcdPoint move,
    SlcdWorkers *workers, guint8 *dots);
