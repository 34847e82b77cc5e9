/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "qosevent.h"

/* GStreamer has no setter. The field is the one that gst_event_parse_qos()
 * reads. */
GstEvent *
slcd_qos_event_with_lateness (GstEvent *event, GstClockTimeDiff late)
{
  event = gst_event_make_writable (event);
  gst_structure_set (
      gst_event_writable_structure (event), "diff", G_TYPE_INT64, late, NULL);
  return event;
}
