/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Frames of any format, and what comes of them, for the tests of real video. */
#pragma once

#include <common/fixture.h>

/* The painter gives bytes, which the video library's packers store. Subsampled
 * chroma takes the value at its first pixel, and alpha is noise. The buffer is
 * exactly as long as the frame, so that the address sanitizer sees any read
 * past it. RGB8P takes only colours of its usual palette. */
GstBuffer *pack_frame (
    const GstVideoInfo *info, Paint paint, gconstpointer data);
/* The same from 16-bit words, with alpha as component 3. Each field of an
 * interleaved frame has its own chroma. */
GstBuffer *pack_words (
    const GstVideoInfo *info, Paint paint, gconstpointer data);

void set_info (GstHarness *harness, const GstVideoInfo *info);

/* Adds an overlay of one colour to the buffer, and returns the buffer. */
GstBuffer *attach_box (GstBuffer *buffer, guint32 argb, GstVideoRectangle box);

/* The next output, which there must be. `buffer` may be NULL. */
Dots *pull_dots (GstHarness *harness, GstBuffer **buffer);

/* Of the dots above `level`. Empty if there are none. */
GstVideoRectangle area_above (const Dots *dots, gint level);

#define assert_area(dots, level, left, top, width, height) \
  G_STMT_START \
  { \
    GstVideoRectangle lit = area_above (dots, level); \
    fail_unless (lit.x == (left) && lit.y == (top) && lit.w == (width) && \
            lit.h == (height), \
        "%d x %d dots are lit from %d, %d", lit.w, lit.h, lit.x, lit.y); \
  } \
  G_STMT_END
