/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Keeps a changing picture from rectifying into DC. docs/hardware/safety.md
 * gives the limits, with a drawing.
 *
 * A pair of fields leaves a dot with the even field's amplitude less the odd
 * one's. The guard adds that up for each dot. An even field takes any picture,
 * and an odd one gets the nearest to it that keeps the sum within its room.
 * That rule is slcd_guard_c, in kernels/guard-c.c.
 *
 * Room starts at 0 and grows by 40 mV a field. Once it has reached 12 V, the
 * sums drain by that much instead. So a run of any length leaves at most 40 mV
 * a field, and the next run needs to know nothing of it. */
#pragma once

#include <sonylcd/stream/stream.h>

typedef struct SlcdDcGuard SlcdDcGuard;

/* For one run of a stream of samples. */
SlcdDcGuard *slcd_dc_guard_new (const SlcdStream *stream);
void slcd_dc_guard_free (SlcdDcGuard *guard);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SlcdDcGuard, slcd_dc_guard_free)

/* Turns `shown`, the magnitudes of the field before, into those of this field
 * of the run. TRUE if they are the wanted ones. A field that repeats the one
 * before needs no call. */
gboolean slcd_dc_guard_pass (
    SlcdDcGuard *guard, guint64 field, const guint16 *wanted, guint16 *shown);
