/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Frames to dots: each dot is filtered at its true place on the glass. One
 * thread at a time may use a resampler. */
#pragma once

#include <sonylcd/kernels/kernels.h>
#include <sonylcd/resample/view.h>
#include <sonylcd/resample/workers.h>
#include <sonylcd/stream/stream.h>

typedef struct SlcdResampler SlcdResampler;

/* For the stream's panel, mode and channel, with one thread. */
SlcdResampler *slcd_resampler_new (const SlcdStream *stream);
void slcd_resampler_free (SlcdResampler *resampler);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SlcdResampler, slcd_resampler_free)

/* Up to SLCD_MAX_THREADS, or 0 for one a processor. The dots are the same. */
void slcd_resampler_set_threads (SlcdResampler *resampler, gint n_threads);

/* Fills one buffer of video/x-lcd-dots, black outside the picture. It plans
 * when the source or the view differs from the last call's, and otherwise
 * allocates nothing. Whole frames and each field have plans of their own, so
 * going from one to another costs nothing. */
void slcd_resampler_process (SlcdResampler *resampler, const SlcdSource *source,
    const SlcdView *view, const SlcdFrame *frame, guint8 *dots);

/* For other work on the same frames. The workers last until the number of
 * threads changes. */
SlcdWorkers *slcd_resampler_workers (const SlcdResampler *resampler);
const SlcdKernels *slcd_resampler_kernel_set (const SlcdResampler *resampler);

/* The kernels in use: "c", "orc", "avx2" or "neon". */
const gchar *slcd_resampler_kernels (const SlcdResampler *resampler);
