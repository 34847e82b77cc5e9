/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "gstdeltaconvertqos.h"

#include <sonylcd/element/qosevent.h>

/* A decoder skips a frame for any lateness at all, and arrivals vary. */
#define SCATTER (20 * (GstClockTimeDiff) GST_MSECOND)

/* If so many frames in a row stay late, skipping does not help. */
#define MOST_TRIES 5

void
gst_delta_qos_note_latency (GstDeltaQos *qos, GstQuery *query)
{
  gst_query_parse_latency (query, &qos->is_live, NULL, NULL);
  qos->has_lag = FALSE;
  qos->n_late = 0;
}

static GstClockTimeDiff
beyond_lag (GstDeltaQos *qos, GstClockTimeDiff late)
{
  qos->least_late = qos->n_late > 0 ? MIN (qos->least_late, late) : late;
  if (!qos->has_lag || qos->n_late == MOST_TRIES) {
    qos->lag = qos->least_late;
    qos->has_lag = TRUE;
    qos->n_late = 0;
    qos->least_late = late;
  }
  qos->lag = MIN (qos->lag, late);
  if (qos->lag > 0)
    late = MAX (late - qos->lag - SCATTER, 0);
  qos->n_late = late > 0 ? qos->n_late + 1 : 0;
  return late;
}

gboolean
gst_delta_qos_discount (GstDeltaQos *qos, GstEvent **event)
{
  GstClockTimeDiff late;
  GstQOSType type;

  if (!qos->is_live || GST_EVENT_TYPE (*event) != GST_EVENT_QOS)
    return FALSE;
  gst_event_parse_qos (*event, &type, NULL, &late, NULL);
  if (type == GST_QOS_TYPE_THROTTLE)
    return FALSE;
  *event = slcd_qos_event_with_lateness (*event, beyond_lag (qos, late));
  return TRUE;
}
