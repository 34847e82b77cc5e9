/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "gstdeltaconverttags.h"

GstEvent *
gst_delta_tags_take (GstDeltaTags *tags, GstEvent *event)
{
  GstVideoOrientationMethod direction;
  GstTagList *list;

  gst_event_parse_tag (event, &list);
  if (!gst_video_orientation_from_tag (list, &direction))
    return event;

  gboolean is_streams_own =
      gst_tag_list_get_scope (list) == GST_TAG_SCOPE_STREAM;
  if (is_streams_own || !tags->is_streams_own)
    *tags = (GstDeltaTags){ direction, is_streams_own };

  list = gst_tag_list_copy (list);
  gst_tag_list_add (
      list, GST_TAG_MERGE_REPLACE, GST_TAG_IMAGE_ORIENTATION, "rotate-0", NULL);
  GstEvent *upright = gst_event_new_tag (list);

  gst_event_set_seqnum (upright, gst_event_get_seqnum (event));
  gst_event_unref (event);
  return upright;
}

gboolean
gst_delta_tags_apply (
    GstDeltaTagUse use, GstVideoOrientationMethod video_direction)
{
  return use == GST_DELTA_TAG_ALWAYS ||
      (use == GST_DELTA_TAG_AUTO &&
          video_direction == GST_VIDEO_ORIENTATION_AUTO);
}
