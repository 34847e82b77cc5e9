/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* deltaconvert's properties. */
#pragma once

#include "gstdeltaconvertcorners.h"
#include "gstdeltaconverttags.h"

#include <sonylcd/resample/aids.h>
#include <sonylcd/resample/resampler.h>

typedef struct
{
  gchar *panel, *mode;
  SlcdChannel channel;
  SlcdView view; /* its direction may be auto */
  GstDeltaTagUse tag_use;
  gboolean ignore_alpha;
  SlcdAidSettings aids;
  GstDeltaCorners corners;
  gboolean freeze;
  guint n_threads;
} GstDeltaSettings;

void gst_delta_settings_install (GObjectClass *object_class);
void gst_delta_settings_init (GstDeltaSettings *settings);
void gst_delta_settings_clear (GstDeltaSettings *settings);
void gst_delta_settings_assign (
    GstDeltaSettings *target, const GstDeltaSettings *source);

/* Both return FALSE for an unknown id. */
gboolean gst_delta_settings_set (
    GstDeltaSettings *settings, guint id, const GValue *value);
gboolean gst_delta_settings_get (
    const GstDeltaSettings *settings, guint id, GValue *value);

/* Whether the property shows in the output's caps. */
gboolean gst_delta_settings_is_in_caps (const GParamSpec *pspec);
