/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The orientation tag on its way through deltaconvert. */
#pragma once

#include <gst/video/video.h>

/* Programs may set the property by these numbers. */
typedef enum
{
  GST_DELTA_TAG_AUTO = 0,
  GST_DELTA_TAG_ALWAYS = 1,
  GST_DELTA_TAG_NEVER = 2,
} GstDeltaTagUse;

/* All zero at the start of a stream. */
typedef struct
{
  GstVideoOrientationMethod direction;
  gboolean is_streams_own; /* which outranks one for the whole file */
} GstDeltaTags;

/* Takes a tag event, and gives the one to send on. Dots lie as they will on the
 * glass, so its orientation becomes "rotate-0", lest they be turned again. */
GstEvent *gst_delta_tags_take (GstDeltaTags *tags, GstEvent *event);

/* Whether the tag turns the picture, before `video-direction` does. */
gboolean gst_delta_tags_apply (
    GstDeltaTagUse use, GstVideoOrientationMethod video_direction);
