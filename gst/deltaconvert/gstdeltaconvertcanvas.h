/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* One buffer of dots in the making: the picture, its fields, the viewfinder's
 * aids and the overlays. It is the glass itself, or a canvas of the warp. */
#pragma once

#include "gstdeltaconvertcadence.h"

#include <sonylcd/resample/aids.h>
#include <sonylcd/resample/fields.h>
#include <sonylcd/resample/overlay.h>

typedef struct
{
  const SlcdStream *stream;
  SlcdResampler *resampler;
  SlcdPlacement place; /* of the last picture */
  gboolean has_fields; /* that picture went to `fields` */
  /* These are made when first needed. */
  SlcdFields *fields;
  SlcdAids *aids;
  SlcdOverlay *overlay;
} GstDeltaCanvas;

/* The stream outlives it. */
void gst_delta_canvas_init (GstDeltaCanvas *canvas, const SlcdStream *stream);
void gst_delta_canvas_clear (GstDeltaCanvas *canvas);
void gst_delta_canvas_forget (GstDeltaCanvas *canvas);

void gst_delta_canvas_take_overlays (GstDeltaCanvas *canvas, GstBuffer *buffer,
    const SlcdSource *frame, const SlcdPlacement *place, SlcdGamut gamut);

/* The view's `place` is filled in, whether or not it stands for the rest. A
 * whole frame goes straight to `dots`. */
void gst_delta_canvas_take_picture (GstDeltaCanvas *canvas,
    SlcdPicture *picture, const SlcdView *view, const GstDeltaCadence *cadence,
    guint8 *dots);
/* Fills the dots with a field, if the picture has them, and draws the aids. */
void gst_delta_canvas_finish (GstDeltaCanvas *canvas, SlcdRows field,
    const SlcdAidSettings *aids, guint8 *dots);
void gst_delta_canvas_lay_overlays (const GstDeltaCanvas *canvas, guint8 *dots);
