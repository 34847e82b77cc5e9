/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "dcguard.h"

#include <sonylcd/kernels/kernels.h>
#include <sonylcd/log.h>
#include <string.h>

#define GST_CAT_DEFAULT slcd_log (SLCD_LOG_SCANOUT)

#define MV_A_FIELD 40
#define MOST_ROOM_MV 12000
#define TEN_SECOND_LIMIT_MV 100
/* Sums count in 1/4096 of the black amplitude, whatever the depth. */
#define SUM_BITS 13

struct SlcdDcGuard
{
  gsize n;
  gint shift; /* from magnitudes to sums */
  guint64 step, most_room; /* as sums */
  guint64 granted; /* steps so far: first as room, and the rest drained */
  gint16 *sums;
  SlcdKernels kernels;
};

/* Ten seconds may hold a swing through all the room, their own 40 mV a field,
 * and half a pair. Below about 48 fields a second, 12 V would be too much. The
 * limit for a minute gives the same figure. */
static gint
most_room_mv (const SlcdStream *stream)
{
  gint spare =
      (TEN_SECOND_LIMIT_MV - MV_A_FIELD) * 10 * stream->mode->field_hz -
      stream->panel->black_mv;

  return CLAMP (spare / 2, 0, MOST_ROOM_MV);
}

SlcdDcGuard *
slcd_dc_guard_new (const SlcdStream *stream)
{
  SlcdDcGuard *guard = g_new0 (SlcdDcGuard, 1);

  guard->n = slcd_stream_samples_per_field (stream);
  guard->shift = SUM_BITS - stream->depth;
  guard->sums = g_new0 (gint16, guard->n);
  guard->kernels = slcd_kernels_choose ();

  gdouble per_mv = (gdouble) (((1 << stream->depth) - 1) << guard->shift) /
      (2 * stream->panel->black_mv);
  guard->step = (guint64) (MV_A_FIELD * per_mv);
  guard->most_room =
      (guint64) MIN (most_room_mv (stream) * per_mv, SLCD_MOST_ROOM);
  GST_DEBUG ("a dot's room grows by %.1f mV a field, up to %.0f mV",
      (gdouble) guard->step / per_mv, (gdouble) guard->most_room / per_mv);
  return guard;
}

void
slcd_dc_guard_free (SlcdDcGuard *guard)
{
  g_free (guard->sums);
  g_free (guard);
}

gboolean
slcd_dc_guard_pass (
    SlcdDcGuard *guard, guint64 field, const guint16 *wanted, guint16 *shown)
{
  if (field % 2 == 0) {
    memcpy (shown, wanted, guard->n * sizeof *shown);
    return TRUE;
  }

  guint64 granted = field * guard->step;
  guint64 room = MIN (granted, guard->most_room);
  guint64 drain = granted - MAX (guard->granted, room);

  guard->granted = granted;
  return guard->kernels.guard (shown, guard->sums, wanted,
      &(SlcdGuardRoom){
          (gint16) room, (gint16) MIN (drain, room), guard->shift },
      (int) guard->n);
}
