/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* deltaconvert's pixel work for one panel, mode and channel. It paints straight
 * on the glass, or on the warp's canvases if the picture is to be moved in
 * light. Only the streaming thread uses it. */
#pragma once

#include "gstdeltaconvertcanvas.h"

#include <sonylcd/warp/warp.h>

typedef struct
{
  SlcdStream stream;
  GstDeltaCanvas glass;
  SlcdAidSettings aid_settings; /* the element sets them */
  gboolean lacks_primaries; /* for gamut=match, and the user has been told */
  SlcdMove move;
  gboolean warps_overlays; /* or else they go straight on the glass */
  /* These are made when first needed. */
  SlcdWarp *warp;
  GstDeltaCanvas canvases[SLCD_MAX_CANVASES];
} GstDeltaPainter;

/* The painter is zeroed or in use. It keeps all that it has if the glass is
 * the same, so that a change of input does not interrupt the fields. */
void gst_delta_painter_retarget (
    GstDeltaPainter *painter, const SlcdStream *stream);
void gst_delta_painter_clear (GstDeltaPainter *painter);
/* After a seek, or at a new stream. */
void gst_delta_painter_forget (GstDeltaPainter *painter);

/* Before each input. The views that follow have this one's offsets. */
void gst_delta_painter_prepare (GstDeltaPainter *painter, const SlcdView *view,
    const SlcdCorners *corners, gint n_threads);

/* `frame` is the whole frame of the caps, in which overlays are placed. */
void gst_delta_painter_take_overlays (GstDeltaPainter *painter,
    GstBuffer *buffer, const SlcdSource *frame, const SlcdView *view);
/* The size at which to draw them: the frame's shape, with a pixel for each dot.
 */
GstVideoRectangle gst_delta_painter_window (const GstDeltaPainter *painter,
    const SlcdSource *frame, const SlcdView *view);

/* Paints an input's first output, and keeps what the others need. */
void gst_delta_painter_paint_first (GstDeltaPainter *painter,
    SlcdPicture *picture, const SlcdView *view, const GstDeltaCadence *cadence,
    guint8 *dots);
/* The same for a frozen picture, which all outputs show alike. Of two fields it
 * shows one, as they would comb where it moved. */
void gst_delta_painter_paint_still (GstDeltaPainter *painter,
    SlcdPicture *picture, const SlcdView *view, SlcdRows rows, guint8 *dots);
void gst_delta_painter_paint_field (
    GstDeltaPainter *painter, SlcdRows field, guint8 *dots);
