/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Interlaced video to dots, field by field.
 *
 * A field alone never combs, but the two fields of a still picture differ
 * wherever it has fine vertical detail. That difference bounces, and it comes
 * at the rate at which polarity alternates, so it would stay on the glass as
 * DC. Each dot therefore comes from both fields woven together, and moves
 * towards its own field only as far as the picture has changed there since the
 * frame before. The comparison is made on dots, so it is cheap and holds on to
 * no input buffer.
 *
 * The weave thus counts only where the picture is as it was a frame ago, so it
 * is made only for every other frame. In between it drifts with the mean of the
 * fields, which keeps changes too small to count as motion smooth. */
#pragma once

#include "resampler.h"

#include <sonylcd/video/reader.h>

typedef struct SlcdFields SlcdFields;

/* The resampler is for the same stream, and outlives it. */
SlcdFields *slcd_fields_new (
    const SlcdStream *stream, SlcdResampler *resampler);
void slcd_fields_free (SlcdFields *fields);

/* What comes next has nothing to do with what came before. */
void slcd_fields_forget (SlcdFields *fields);

/* A frame whose two fields are of one moment. */
void slcd_fields_take_progressive (
    SlcdFields *fields, SlcdPicture *picture, const SlcdView *view);
/* A frame of two fields, of which `first` is shown first. */
void slcd_fields_take_both (SlcdFields *fields, const SlcdPicture *picture,
    const SlcdView *view, SlcdRows first);
/* A field alone, or a frame of which only that field counts. */
void slcd_fields_take_one (SlcdFields *fields, const SlcdPicture *picture,
    const SlcdView *view, SlcdRows field);

/* Fills a buffer of dots with a field of what was taken last. Until there is a
 * frame to compare with, motion can't be told from detail, and the first field
 * stands for both: that neither combs nor bounces. */
void slcd_fields_write (const SlcdFields *fields, SlcdRows field, guint8 *dots);
