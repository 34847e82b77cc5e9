/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What HDR video's caps say of its light, and the curves of BT.2100, BT.2390
 * and BT.2408 that bring that light to a panel's range. */
#pragma once

#include <gst/video/video.h>

typedef enum
{
  SLCD_HDR_NONE,
  SLCD_HDR_PQ,
  SLCD_HDR_HLG,
} SlcdHdrKind;

/* All zero for SDR. */
typedef struct
{
  SlcdHdrKind kind;
  gdouble peak_nits; /* what becomes the panel's white */
  GstVideoColorPrimaries primaries;
  GstVideoColorMatrix matrix; /* RGB, or one that has a Kr and a Kb */
  /* Of samples at the top of a 16-bit word. */
  gint zero, span, chroma_span;
} SlcdHdr;

SlcdHdr slcd_hdr_from_caps (const GstCaps *caps, const GstVideoInfo *info);
gboolean slcd_hdr_equal (const SlcdHdr *a, const SlcdHdr *b);

/* Between one primary's signal and its light, where 1 gives 1. That is light on
 * the display for PQ, and light in the scene for HLG. */
gdouble slcd_hdr_to_light (const SlcdHdr *hdr, gdouble signal);
gdouble slcd_hdr_to_signal (const SlcdHdr *hdr, gdouble light);

/* A display raises the luminance of such light to this power. */
gdouble slcd_hdr_system_gamma (const SlcdHdr *hdr);

/* The panel's light, from 0 to 1, for a grey of this signal. */
gdouble slcd_hdr_map_grey (const SlcdHdr *hdr, gdouble signal);
