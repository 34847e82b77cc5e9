/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* How a picture is laid on the glass, and where the dots are. */
#pragma once

#include <sonylcd/colour/gamut.h>
#include <sonylcd/video/source.h>

/* Programs may set the property by these numbers. */
typedef enum
{
  SLCD_QUALITY_FAST = 0,
  SLCD_QUALITY_BALANCED = 1,
  SLCD_QUALITY_BEST = 2,
} SlcdQuality;

/* Programs may set the property by these numbers. */
typedef enum
{
  SLCD_FIT_CONTAIN = 0,
  SLCD_FIT_COVER = 1,
  SLCD_FIT_STRETCH = 2,
  SLCD_FIT_NATIVE = 3,
} SlcdFit;

#define SLCD_MIN_ZOOM 0.1
#define SLCD_MAX_ZOOM 64.0

/* The picture's extent along one side of the mode's area, in dots. */
typedef struct
{
  gdouble start, length;
  gboolean reversed; /* the source's pixels count the other way */
} SlcdExtent;

typedef struct
{
  SlcdExtent across, down;
  gboolean transposed; /* the source's rows run down the glass */
} SlcdPlacement;

typedef struct
{
  SlcdQuality quality;
  SlcdFit fit;
  SlcdGamut gamut;
  GstVideoOrientationMethod direction; /* one of the eight fixed ones */
  gdouble zoom;
  gdouble focus_x, focus_y; /* what it enlarges, in shares of the source */
  gdouble x_offset, y_offset; /* dots to the right and down */
  gdouble sharpness; /* -1 to 1 */
  /* If so, `place` stands for direction, zoom, focus, the offsets and fit's
   * size. */
  gboolean is_placed;
  SlcdPlacement place;
} SlcdView;

#define SLCD_VIEW_DEFAULT \
  { \
    .quality = SLCD_QUALITY_BALANCED, .fit = SLCD_FIT_CONTAIN, .zoom = 1, \
    .focus_x = 0.5, .focus_y = 0.5 \
  }

typedef struct
{
  gint left, right, top, bottom; /* right and bottom are outside it */
} SlcdBox;

/* The dots that lie wholly in the picture, less a margin. */
SlcdBox slcd_placement_box (
    const SlcdPlacement *place, const SlcdMode *mode, gint across, gint down);

gboolean slcd_placement_equal (const SlcdPlacement *a, const SlcdPlacement *b);
gboolean slcd_view_equal (const SlcdView *a, const SlcdView *b);

/* The one direction that does as these two do, one after the other. All three
 * are of the eight fixed ones. */
GstVideoOrientationMethod slcd_direction_then (
    GstVideoOrientationMethod first, GstVideoOrientationMethod second);

SlcdPlacement slcd_view_place (const SlcdView *view, const SlcdSource *source,
    const SlcdPanel *panel, const SlcdMode *mode);

/* Where the frame lies for its overlays. They go with the picture, but stay
 * whole and on the glass while it is enlarged, cut off or panned. */
SlcdPlacement slcd_view_place_overlays (const SlcdView *view,
    const SlcdSource *source, const SlcdPanel *panel, const SlcdMode *mode);

/* Dot x of this row has its centre at x + 0.5 + this. */
gdouble slcd_row_shift (const SlcdPanel *panel, gint row);

/* On a delta panel. */
SlcdColour slcd_dot_colour (
    const SlcdPanel *panel, const SlcdMode *mode, gint x, gint row);
