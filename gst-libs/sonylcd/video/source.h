/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the resampler reads: where a frame's samples lie and what they mean. */
#pragma once

#include "hdr.h"

#include <gst/video/video.h>
#include <sonylcd/panel/panel.h>

#define SLCD_MAX_SOURCE_SIDE 16384
#define SLCD_MAX_COMPONENTS 3
#define SLCD_MAX_PLANES 3

/* A grid of one-byte samples. Those that share a plane share its rows. */
typedef struct
{
  gint plane;
  gint offset, step; /* bytes to a row's first sample, and between samples */
  gint x_pitch, y_pitch; /* pixels between samples */
  gboolean x_cosited, y_cosited; /* on their first pixel, not amid them all */
} SlcdComponent;

typedef struct
{
  gint width, height; /* of the whole frame, with both its fields */
  GstVideoRectangle crop; /* the picture: inside the frame, and not empty */
  gint par_n, par_d;
  /* Above 0, SlcdFrame's unpack function writes each plane's rows into
   * buffers of this size. */
  gint unpacked_row_bytes;
  GstVideoColorPrimaries primaries;
  /* The samples are in slcd_gamut_target()'s primaries already. */
  gboolean is_in_target;
  gint n_components;
  SlcdComponent components[SLCD_MAX_COMPONENTS];
  /* colour = offset + the sum of gain x sample, from 0 to 255. No gain may be
   * beyond 2.5 either way. */
  gdouble gain[SLCD_N_COLOURS][SLCD_MAX_COMPONENTS];
  gdouble offset[SLCD_N_COLOURS];
  guint8 black[SLCD_MAX_COMPONENTS]; /* its samples */
  SlcdHdr hdr; /* only a plain picture can be resampled: see plain.h */
} SlcdSource;

/* Rec. 709's, whatever the source's matrix, so that one picture has one luma.
 */
extern const gdouble slcd_luma_shares[SLCD_N_COLOURS];

/* Which of each plane's rows to show. */
typedef enum
{
  SLCD_ROWS_ALL,
  SLCD_ROWS_TOP_FIELD, /* 0, 2, 4... */
  SLCD_ROWS_BOTTOM_FIELD,
  SLCD_N_ROW_SETS
} SlcdRows;

/* Several threads may call it at once. */
typedef void (*SlcdUnpackFunc) (
    gpointer user_data, gint plane, gint row, guint8 *out);

/* One frame's memory. Nothing is read past the last sample of a row. */
typedef struct
{
  const guint8 *data[SLCD_MAX_PLANES];
  gssize stride[SLCD_MAX_PLANES];
  SlcdRows rows;
  gboolean field_alone; /* the other field's rows are not stored in between */
  SlcdUnpackFunc unpack;
  gpointer user_data;
} SlcdFrame;

/* Describes the whole of a frame. For a format that is not read directly, it
 * describes the unpacked rows. */
gboolean slcd_source_init (
    SlcdSource *source, const GstVideoInfo *info, GError **error);

/* Replaces the gains, the offsets and black with those of `info`. */
void slcd_source_set_colours (SlcdSource *source, const GstVideoInfo *info);

/* Whether the first component is luma, as in YUV and grey, and not red. */
gboolean slcd_source_has_luma (const SlcdSource *source);

gboolean slcd_source_equal (const SlcdSource *a, const SlcdSource *b);

/* Fails past SLCD_MAX_SOURCE_SIDE. */
gboolean slcd_source_check_size (gint width, gint height, GError **error);
