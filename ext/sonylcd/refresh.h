/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The refresh thread. From the first frame until it is stopped it sends a field
 * at the panel's rate, whatever the pipeline does. A recording has no
 * time to keep, so the thread that asks for its fields sends them itself.
 *
 * One thread at a time calls the scan-out and the device, so they need no lock.
 * Any thread may call the functions here. */
#pragma once

#include "queue.h"

#include <sonylcd/scanout/scanout.h>

typedef struct LcdRefresh LcdRefresh;

/* Since the device was opened. It outlasts the closing. */
typedef struct
{
  SlcdCounts counts;
  LcdFates frames;
  SlcdPace pace;
  gint depth; /* of the open device; 0 if it takes any */
  gboolean is_slow; /* it takes a picture only in every second field */
  GstClockTime delay; /* that the open device needs */
  gboolean is_locked; /* to the source, or to the leading board */
  gboolean is_settled; /* all that was handed over is on the glass */
} LcdStatus;

/* It borrows the element, on whose bus it posts what the device has to say. */
LcdRefresh *lcd_refresh_new (GstElement *element);
void lcd_refresh_free (LcdRefresh *refresh);

/* Takes a value of the `device` property. A failure is posted. */
gboolean lcd_refresh_open (LcdRefresh *refresh, const gchar *name);
void lcd_refresh_close (LcdRefresh *refresh);

LcdStatus lcd_refresh_status (LcdRefresh *refresh);
void lcd_refresh_set_settings (
    LcdRefresh *refresh, const SlcdSettings *settings);
/* The pipeline's clock while it plays, else NULL. */
void lcd_refresh_set_clock (LcdRefresh *refresh, GstClock *clock);
/* While it is set, lcd_refresh_record and lcd_refresh_drain do not wait. */
void lcd_refresh_set_unlocked (LcdRefresh *refresh, gboolean unlocked);

/* Takes a frame for its times, or for the next field if it has none. It does
 * not wait. FALSE if the device has failed. */
gboolean lcd_refresh_submit (
    LcdRefresh *refresh, SlcdStreamFrame *frame, LcdTimes times);

/* Sends a recording so many fields, and the white that starts a run on top.
 * With GST_FLOW_FLUSHING, `fields` is left with those still to come. */
GstFlowReturn lcd_refresh_record (LcdRefresh *refresh, guint64 *fields);

/* Waits until all that was handed over has reached the glass. It gives up after
 * a second's worth of fields, or if the clock that paces the fields brings none
 * for so long. It does nothing for a recording. */
void lcd_refresh_drain (LcdRefresh *refresh, gint64 patience_us);

/* Tells the device that the stream has ended. FALSE if it has failed. */
gboolean lcd_refresh_finish (LcdRefresh *refresh);

/* What the glass shows, or NULL. */
GstSample *lcd_refresh_snapshot (LcdRefresh *refresh);

/* Drops the frames that are waiting. The picture stays. */
void lcd_refresh_flush (LcdRefresh *refresh);

/* Takes the panel through white to rest, until the next frame. */
void lcd_refresh_stop (LcdRefresh *refresh);
