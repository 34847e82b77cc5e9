/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* One round of the refresh thread, which sends at most one field. Only
 * refresh.c shares this. */
#pragma once

#include "refresh.h"

#include <sonylcd/scanout/genlock.h>
#include <sonylcd/scanout/pacer.h>

struct LcdRefresh
{
  GstElement *element;

  /* While the device is open, only for the thread that has set `is_in_use`. */
  SlcdReport report;
  SlcdScanout *scanout;
  SlcdPacer pacer;
  GstClockTimeDiff clock_lead; /* the pipeline's clock less the system's */
  gboolean field_is_planned; /* by the pacer, and not yet sent */
  gint field_hz; /* of the last frame that was taken */
  SlcdChannel channel; /* likewise */

  /* Guards the rest. It is never held during a call to the scan-out, a wait for
   * the clock or the posting of a message. */
  GMutex lock;
  GCond changed;
  GThread *thread;
  GQueue jobs;
  GstClockID alarm; /* on the system clock; NULL until a stream's first frame */
  GstClock *pipeline_clock;
  SlcdSettings settings;
  LcdQueue queue;
  SlcdGenlock genlock;
  gboolean is_prompt; /* the last frame that was handed over */
  LcdStatus status; /* but for `frames`, which the queue has */
  guint64 handed_over, on_glass; /* each frame or setting is a ticket */
  guint64 rounds; /* of the thread, each with at most one field */
  guint64 fields_owed; /* to a recording */
  /* While the thread posts messages, whose handlers may wait for anything,
   * another thread may borrow the device for a snapshot. */
  gboolean is_posting, is_lent;
  gboolean is_open, is_in_use, is_unlocked, has_failed;
};

/* Under the lock: whether a field is to be sent. If so, play must follow. */
gboolean lcd_round_claim (LcdRefresh *refresh);

/* Waits for a field's time, and sends it. A job may cut the wait short. */
void lcd_round_play (LcdRefresh *refresh);

/* Passes on what a call to the scan-out left, and takes its error. */
void lcd_round_publish (LcdRefresh *refresh, GError *error);
