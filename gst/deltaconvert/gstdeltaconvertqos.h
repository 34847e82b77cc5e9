/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* QoS behind a live source. Its timestamps may run behind for good, and to skip
 * frames would then lose them and make no other one earlier. */
#pragma once

#include <gst/gst.h>

/* It starts zeroed, and the element's object lock guards it. */
typedef struct
{
  gboolean is_live;
  gboolean has_lag;
  GstClockTimeDiff lag; /* the lateness that skipping can't make up */
  guint n_late; /* frames in a row that upstream was told were late */
  GstClockTimeDiff least_late; /* of those */
} GstDeltaQos;

/* Takes an answered latency query. */
void gst_delta_qos_note_latency (GstDeltaQos *qos, GstQuery *query);

/* If the event tells of a live source's lateness, this leaves only the part
 * that skipping could make up, and returns TRUE. */
gboolean gst_delta_qos_discount (GstDeltaQos *qos, GstEvent **event);
