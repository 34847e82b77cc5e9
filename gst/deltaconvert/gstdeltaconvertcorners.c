/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "gstdeltaconvertcorners.h"

#include <sonylcd/log.h>

#define GST_CAT_DEFAULT slcd_log (SLCD_LOG_RESAMPLE)

void
gst_delta_corners_set (GstDeltaCorners *corners, const gchar *text)
{
  g_free (corners->unjudged);
  corners->unjudged = g_strdup (text != NULL ? text : SLCD_CORNERS_NONE);
}

/* Text that parses reads back in its plain form, so that a preset's backslashes
 * do not pile up from one saving to the next. */
gchar *
gst_delta_corners_get (const GstDeltaCorners *corners)
{
  SlcdCorners latest = corners->good;

  if (corners->unjudged != NULL &&
      !slcd_corners_parse (&latest, corners->unjudged, NULL))
    return g_strdup (corners->unjudged);
  return slcd_corners_format (&latest);
}

static gboolean
accept_locked (GstDeltaCorners *corners, const SlcdMode *mode, GError **error)
{
  SlcdCorners latest;

  if (corners->unjudged == NULL)
    return TRUE;
  if (!slcd_corners_parse (&latest, corners->unjudged, error) ||
      !slcd_corners_check (&latest, mode, error))
    return FALSE;
  corners->good = latest;
  g_clear_pointer (&corners->unjudged, g_free);
  return TRUE;
}

gboolean
gst_delta_corners_hold_frame (const GstDeltaCorners *corners)
{
  return !corners->is_showing && corners->unjudged != NULL;
}

SlcdCorners
gst_delta_corners_show (GstDeltaCorners *corners, GstElement *element)
{
  GST_OBJECT_LOCK (element);
  SlcdCorners good = corners->good;

  corners->is_showing = !gst_delta_corners_hold_frame (corners);
  GST_OBJECT_UNLOCK (element);
  return good;
}

gboolean
gst_delta_corners_settle (GstDeltaCorners *corners, GstElement *element,
    const SlcdMode *mode, GError **error)
{
  GST_OBJECT_LOCK (element);
  /* During a show, bad text is for its setter's thread to refuse. */
  gboolean settled =
      accept_locked (corners, mode, corners->is_showing ? NULL : error) ||
      corners->is_showing;

  settled = settled && slcd_corners_check (&corners->good, mode, error);
  GST_OBJECT_UNLOCK (element);
  return settled;
}

void
gst_delta_corners_judge (
    GstDeltaCorners *corners, GstElement *element, const SlcdMode *mode)
{
  g_autoptr (GError) error = NULL;

  GST_OBJECT_LOCK (element);
  gboolean accepted = accept_locked (corners, mode, &error);
  g_clear_pointer (&corners->unjudged, g_free);
  SlcdCorners good = corners->good;
  GST_OBJECT_UNLOCK (element);
  if (accepted)
    return;

  g_autofree gchar *kept = slcd_corners_format (&good);
  GST_ELEMENT_WARNING_WITH_DETAILS (element, RESOURCE, SETTINGS,
      ("%s They stay at \"%s\".", error->message, kept), (NULL),
      ("property", G_TYPE_STRING, "corners", NULL));
}
