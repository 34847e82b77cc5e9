/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Changes a QoS event in place. There is one for each frame, so a new one would
 * be an allocation for each frame. */
#pragma once

#include <gst/gst.h>

/* Takes the event, and returns it or, if it is shared, a copy. */
GstEvent *slcd_qos_event_with_lateness (GstEvent *event, GstClockTimeDiff late);
