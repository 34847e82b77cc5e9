/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* deltaconvert's `corners` property. Whether corners are good depends on the
 * mode, so they are judged after a whole g_object_set(). Bad ones are an
 * error until the first frame. From then on they are refused with a warning,
 * and the last good ones stay, as one key too many must not end a show.
 *
 * The element's object lock guards a GstDeltaCorners. */
#pragma once

#include <gst/gst.h>
#include <sonylcd/warp/corners.h>

typedef struct
{
  SlcdCorners good;
  gchar *unjudged; /* the text that was set since, or NULL */
  gboolean is_showing; /* a frame has come since the element started */
} GstDeltaCorners;

/* The caller holds the lock. */
void gst_delta_corners_set (GstDeltaCorners *corners, const gchar *text);
gchar *gst_delta_corners_get (const GstDeltaCorners *corners);
/* Before each frame: whether gst_delta_corners_settle() must pass first. */
gboolean gst_delta_corners_hold_frame (const GstDeltaCorners *corners);

/* These take the lock. This one fails if the mode can't be shown. */
gboolean gst_delta_corners_settle (GstDeltaCorners *corners,
    GstElement *element, const SlcdMode *mode, GError **error);
/* The corners for a frame. */
SlcdCorners gst_delta_corners_show (
    GstDeltaCorners *corners, GstElement *element);
/* During a show: accepts new text, or drops it and posts the warning. */
void gst_delta_corners_judge (
    GstDeltaCorners *corners, GstElement *element, const SlcdMode *mode);
