/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "qos.h"

#include <sonylcd/element/qosevent.h>

#define FRAMES_AVERAGED 16
/* One frame that a hiccup cost is no reason to ask for fewer. */
#define LEAST_SHARE (1.5 / FRAMES_AVERAGED)
#define MOST_SHARE 0.99
/* The sink asks for no processing deadline, so a live frame is always late by
 * the work done on it. A decoder that is told so skips the next one. */
#define LIVE_ALLOWANCE (20 * (GstClockTimeDiff) GST_MSECOND)

static gdouble
proportion (const LcdQos *qos)
{
  return 1 / (1 - MIN (qos->dropped_share, MOST_SHARE));
}

static GstPadProbeReturn
correct_event (GstPad *pad, GstPadProbeInfo *info, gpointer user_data)
{
  const LcdQos *qos = user_data;
  GstEvent *event = GST_PAD_PROBE_INFO_EVENT (info);
  GstClockTimeDiff jitter;
  GstClockTime time;
  GstQOSType type;
  gdouble theirs;

  if (GST_EVENT_TYPE (event) != GST_EVENT_QOS)
    return GST_PAD_PROBE_OK;
  if (qos->is_silent)
    return GST_PAD_PROBE_DROP;

  gst_event_parse_qos (event, &type, &theirs, &jitter, &time);
  gboolean is_allowed =
      qos->is_live && jitter > 0 && type != GST_QOS_TYPE_THROTTLE;
  gboolean is_worse =
      qos->dropped_share >= LEAST_SHARE && theirs < proportion (qos);
  if (!is_allowed && !is_worse)
    return GST_PAD_PROBE_OK;
  if (is_allowed)
    jitter = MAX (jitter - LIVE_ALLOWANCE, 0);
  if (is_worse) {
    gst_event_unref (event);
    event = gst_event_new_qos (
        GST_QOS_TYPE_OVERFLOW, proportion (qos), jitter, time);
  } else {
    event = slcd_qos_event_with_lateness (event, jitter);
  }
  GST_PAD_PROBE_INFO_DATA (info) = event;
  return GST_PAD_PROBE_OK;
}

void
lcd_qos_attach (LcdQos *qos, GstBaseSink *sink)
{
  gst_pad_add_probe (GST_BASE_SINK_PAD (sink),
      GST_PAD_PROBE_TYPE_EVENT_UPSTREAM, correct_event, qos, NULL);
}

void
lcd_qos_reset (LcdQos *qos, gboolean is_silent, const LcdFates *frames)
{
  *qos = (LcdQos){ .is_silent = is_silent, .replaced = frames->replaced };
}

static void
post_drop (const LcdQos *qos, GstBaseSink *sink, const LcdFates *frames)
{
  const GstSegment *segment = &sink->segment;
  GstClockTime running = GST_CLOCK_TIME_NONE, stream = GST_CLOCK_TIME_NONE;

  if (segment->format == GST_FORMAT_TIME) {
    running =
        gst_segment_to_running_time (segment, segment->format, frames->pts);
    stream = gst_segment_to_stream_time (segment, segment->format, frames->pts);
  }
  GstMessage *message = gst_message_new_qos (
      GST_OBJECT (sink), FALSE, running, stream, frames->pts, frames->duration);
  gst_message_set_qos_values (message, 0, proportion (qos), 1000000);
  gst_message_set_qos_stats (
      message, GST_FORMAT_BUFFERS, frames->shown, frames->replaced);
  gst_element_post_message (GST_ELEMENT (sink), message);
}

void
lcd_qos_note_frame (LcdQos *qos, GstBaseSink *sink, const LcdFates *frames)
{
  gdouble fresh = (gdouble) (frames->replaced - qos->replaced);

  qos->replaced = frames->replaced;
  qos->dropped_share += (fresh - qos->dropped_share) / FRAMES_AVERAGED;
  if (fresh > 0 && gst_base_sink_is_qos_enabled (sink) &&
      gst_base_sink_get_sync (sink))
    post_drop (qos, sink, frames);
}
