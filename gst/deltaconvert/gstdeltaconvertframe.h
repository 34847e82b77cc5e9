/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* deltaconvert's state, and the making of one output from it. */
#pragma once

#include "gstdeltaconvert.h"
#include "gstdeltaconvertpainter.h"
#include "gstdeltaconvertplain.h"
#include "gstdeltaconvertprops.h"
#include "gstdeltaconvertqos.h"
#include "gstdeltaconvertstill.h"
#include "gstdeltaconverttags.h"

#include <sonylcd/element/badframes.h>

GST_DEBUG_CATEGORY_EXTERN (delta_convert_debug);

struct _GstDeltaConvert
{
  GstBaseTransform parent;

  /* The object lock guards these. */
  GstDeltaSettings settings;
  GstDeltaSettings settled; /* as they stood after a whole g_object_set() */
  SlcdPanel *panel; /* the last to be loaded */
  gchar *panel_name; /* what it was loaded by */
  gboolean stream_changed;
  GstDeltaQos qos;

  /* These belong to the streaming thread. */
  GstVideoInfo info;
  SlcdSource source;
  GstDeltaPlain plain;
  GstDeltaPainter painter;
  gsize dots_size;
  GstDeltaTags tags;
  SlcdView view; /* of the last frame */
  SlcdBadFrames bad;
  GstVideoRectangle window; /* as upstream was last told it, or empty */
  GstBuffer *held; /* an input with fields still to come */
  GstDeltaCadence cadence;
  gint index; /* of the output that is being made of it */
  GstDeltaStill still;
  gboolean is_frozen; /* the last output was of the still */
};

/* The properties at one moment. The orientation tag turns the picture but not
 * its overlays, whose text was set upright without regard to it. */
typedef struct
{
  SlcdView picture, overlays;
  SlcdAidSettings aids;
  gint n_threads;
  gboolean freezes; /* and there is a frame to keep */
  gboolean ignores_alpha;
} GstDeltaViews;

GstDeltaViews gst_delta_convert_views (GstDeltaConvert *self);

GstFlowReturn gst_delta_convert_transform (
    GstBaseTransform *base, GstBuffer *inbuf, GstBuffer *outbuf);
