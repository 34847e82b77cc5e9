/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Draws the virtual panel's glass. */
#pragma once

#include <gst/video/video.h>
#include <sonylcd/glass/glass.h>

#define SLCD_PAINTER_FORMATS "{ RGB, BGRx, RGBx, RGBA, BGRA }"
#define SLCD_MAX_SCALE 8

/* Programs may set the property by these numbers. */
typedef enum
{
  SLCD_LOOK_DOTS = 0, /* each dot in its own colour and place */
  SLCD_LOOK_EYE = 1, /* blurred, as from a distance */
} SlcdLook;

typedef struct SlcdPainter SlcdPainter;

/* The picture's size in square pixels, with so many across each dot. Scale 0
 * is the least that makes the glass 720 pixels wide. The border is the dark
 * dummy dots round the glass. */
void slcd_painter_size (const SlcdPanel *panel, gint scale, gboolean border,
    gint *width, gint *height);

/* For pictures of any size, of this glass or another of its panel and mode. */
SlcdPainter *slcd_painter_new (const SlcdGlass *glass, SlcdLook view,
    gboolean border, gint width, gint height);
void slcd_painter_free (SlcdPainter *painter);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SlcdPainter, slcd_painter_free)

/* Has it draw the glass's light in the screen's primaries by this matrix, whose
 * rows are the screen's. Until then the two sets are taken to be the same. */
void slcd_painter_set_primaries (
    SlcdPainter *painter, const gdouble to_screen[3][3]);

/* The frame has the painter's size, and one of its formats. */
void slcd_painter_draw (
    SlcdPainter *painter, const SlcdGlass *glass, GstVideoFrame *frame);
