/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Keeps a grey picture grey on a delta panel.
 *
 * A pattern that is in step with the dots, such as a line on every third one,
 * lights one colour more than the others. No filter of values can prevent that:
 * some such patterns are six dots wide, and tint only through their light. So
 * the tint is measured afterwards. If it shows, each dot shares light with the
 * two beside it, which have the other two colours, just enough to hide it. That
 * softens upright edges, but keeps the light, the flat parts and level lines.
 *
 * In a picture with any colour, a false tint can't be told from a true one, so
 * it is left as it is. */
#pragma once

#include "view.h"

#include <sonylcd/kernels/kernels.h>
#include <sonylcd/stream/stream.h>
#include <sonylcd/video/greyness.h>

/* The dots are those that this view of the frame gave. */
void slcd_tint_remove (const SlcdKernels *kernels, SlcdColourSearch *search,
    const SlcdStream *stream, const SlcdSource *source, const SlcdView *view,
    const SlcdFrame *frame, guint8 *dots);

/* The same within a box, for dots that are known to come from a grey picture.
 */
void slcd_tint_remove_from_grey (const SlcdKernels *kernels,
    const SlcdStream *stream, const SlcdBox *box, guint8 *dots);
