/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "view.h"

#include <math.h>

/* A source this near to a stripe panel's area is shown dot for dot. */
#define SNAP_DOTS 4
#define SNAP_ASPECT_ERROR 0.02
/* Overlays follow the picture this far off the glass, so that they converge
 * with it in a projector. */
#define CONVERGENCE_DOTS 8

static const struct
{
  gboolean transposed, across_reversed, down_reversed;
} turns[] = {
  [GST_VIDEO_ORIENTATION_IDENTITY] = { FALSE, FALSE, FALSE },
  [GST_VIDEO_ORIENTATION_90R] = { TRUE, TRUE, FALSE },
  [GST_VIDEO_ORIENTATION_180] = { FALSE, TRUE, TRUE },
  [GST_VIDEO_ORIENTATION_90L] = { TRUE, FALSE, TRUE },
  [GST_VIDEO_ORIENTATION_HORIZ] = { FALSE, TRUE, FALSE },
  [GST_VIDEO_ORIENTATION_VERT] = { FALSE, FALSE, TRUE },
  [GST_VIDEO_ORIENTATION_UL_LR] = { TRUE, FALSE, FALSE },
  [GST_VIDEO_ORIENTATION_UR_LL] = { TRUE, TRUE, TRUE },
};

SlcdBox
slcd_placement_box (
    const SlcdPlacement *place, const SlcdMode *mode, gint across, gint down)
{
  const SlcdExtent *x = &place->across, *y = &place->down;

  return (SlcdBox){ (gint) CLAMP (ceil (x->start), 0, mode->width) + across,
    (gint) CLAMP (floor (x->start + x->length), 0, mode->width) - across,
    (gint) CLAMP (ceil (y->start), 0, mode->height) + down,
    (gint) CLAMP (floor (y->start + y->length), 0, mode->height) - down };
}

GstVideoOrientationMethod
slcd_direction_then (
    GstVideoOrientationMethod first, GstVideoOrientationMethod second)
{
  gboolean swaps = turns[second].transposed;
  gboolean across = turns[second].across_reversed !=
      (swaps ? turns[first].down_reversed : turns[first].across_reversed);
  gboolean down = turns[second].down_reversed !=
      (swaps ? turns[first].across_reversed : turns[first].down_reversed);

  for (gsize i = 0; i < G_N_ELEMENTS (turns); i++) {
    if (turns[i].transposed == (turns[first].transposed != swaps) &&
        turns[i].across_reversed == across && turns[i].down_reversed == down)
      return (GstVideoOrientationMethod) i;
  }
  g_assert_not_reached ();
}

static gboolean
extent_equal (const SlcdExtent *a, const SlcdExtent *b)
{
  return a->start == b->start && a->length == b->length &&
      a->reversed == b->reversed;
}

gboolean
slcd_placement_equal (const SlcdPlacement *a, const SlcdPlacement *b)
{
  return extent_equal (&a->across, &b->across) &&
      extent_equal (&a->down, &b->down) && a->transposed == b->transposed;
}

gboolean
slcd_view_equal (const SlcdView *a, const SlcdView *b)
{
  return a->quality == b->quality && a->fit == b->fit && a->gamut == b->gamut &&
      a->direction == b->direction && a->zoom == b->zoom &&
      a->focus_x == b->focus_x && a->focus_y == b->focus_y &&
      a->x_offset == b->x_offset && a->y_offset == b->y_offset &&
      a->sharpness == b->sharpness && a->is_placed == b->is_placed &&
      slcd_placement_equal (&a->place, &b->place);
}

/* A picture shown dot for dot starts on a whole dot, even if that puts it half
 * a dot off centre. */
static SlcdExtent
centre (gdouble length, gint area, gboolean dot_for_dot, gdouble zoom,
    gdouble offset)
{
  gdouble middle =
      dot_for_dot ? floor ((area - length) / 2) + length / 2 : area / 2.0;

  length = MAX (length * zoom, 1);
  return (SlcdExtent){ middle + offset - length / 2, length, FALSE };
}

/* Brings the focus as near to the middle as it can come with no border. A
 * picture that fit has cut off returns to the middle as the zoom returns to 1,
 * so that the magnifier never changes the framing. */
static void
move_to_focus (SlcdExtent *side, gdouble focus, gint area, gdouble zoom)
{
  gdouble wanted = (side->reversed ? focus - 0.5 : 0.5 - focus) * side->length;
  gdouble room = MIN ((side->length - area) / 2, side->length * (1 - 1 / zoom));

  if (room > 0)
    side->start += CLAMP (wanted, -room, room);
}

SlcdPlacement
slcd_view_place (const SlcdView *view, const SlcdSource *source,
    const SlcdPanel *panel, const SlcdMode *mode)
{
  if (view->is_placed)
    return view->place;

  gboolean transposed = turns[view->direction].transposed;
  gdouble width = transposed ? source->crop.h : source->crop.w;
  gdouble height = transposed ? source->crop.w : source->crop.h;
  gdouble par = (gdouble) source->par_n / source->par_d;
  gdouble dot_aspect = (gdouble) panel->aspect[0] * panel->height /
      ((gdouble) panel->aspect[1] * panel->width);
  /* Dots across a pixel that is one row high. */
  gdouble widening = (transposed ? 1 / par : par) / dot_aspect;
  gboolean snaps = view->fit == SLCD_FIT_CONTAIN &&
      panel->layout == SLCD_LAYOUT_STRIPE &&
      fabs (width - mode->width) <= SNAP_DOTS &&
      fabs (height - mode->height) <= SNAP_DOTS &&
      fabs (widening - 1) <= SNAP_ASPECT_ERROR;
  gboolean dot_for_dot = snaps || view->fit == SLCD_FIT_NATIVE;

  if (view->fit == SLCD_FIT_STRETCH) {
    width = mode->width;
    height = mode->height;
  } else if (!dot_for_dot) {
    gdouble to_sides = mode->width / (width * widening);
    gdouble to_top = mode->height / height;
    gdouble scale = view->fit == SLCD_FIT_COVER ? MAX (to_sides, to_top)
                                                : MIN (to_sides, to_top);

    width *= widening * scale;
    height *= scale;
  }

  SlcdPlacement placement = {
    centre (width, mode->width, dot_for_dot, view->zoom, view->x_offset),
    centre (height, mode->height, dot_for_dot, view->zoom, view->y_offset),
    transposed,
  };
  placement.across.reversed = turns[view->direction].across_reversed;
  placement.down.reversed = turns[view->direction].down_reversed;
  move_to_focus (&placement.across, transposed ? view->focus_y : view->focus_x,
      mode->width, view->zoom);
  move_to_focus (&placement.down, transposed ? view->focus_x : view->focus_y,
      mode->height, view->zoom);
  if (view->fit == SLCD_FIT_NATIVE) {
    placement.across.start = floor (placement.across.start + 0.5);
    placement.down.start = floor (placement.down.start + 0.5);
  }
  return placement;
}

/* Scales a side about its centre, and moves it only as far as it must to stay
 * within the picture. Staying on the glass comes before that. */
static void
keep_within (
    SlcdExtent *side, gdouble scale, const SlcdExtent *picture, gint area)
{
  side->start += side->length * (1 - scale) / 2;
  side->length *= scale;
  side->start =
      MIN (side->start, picture->start + picture->length - side->length);
  side->start = MAX (side->start, picture->start);
  side->start = CLAMP (
      side->start, -CONVERGENCE_DOTS, area - side->length + CONVERGENCE_DOTS);
}

SlcdPlacement
slcd_view_place_overlays (const SlcdView *view, const SlcdSource *source,
    const SlcdPanel *panel, const SlcdMode *mode)
{
  SlcdView whole = *view;

  whole.zoom = MIN (view->zoom, 1);
  whole.x_offset = whole.y_offset = 0;

  SlcdPlacement picture = slcd_view_place (view, source, panel, mode);
  SlcdPlacement place = slcd_view_place (&whole, source, panel, mode);
  gdouble scale = 1;

  if (place.across.length > mode->width + SNAP_DOTS ||
      place.down.length > mode->height + SNAP_DOTS)
    scale = MIN (
        mode->width / place.across.length, mode->height / place.down.length);
  keep_within (&place.across, scale, &picture.across, mode->width);
  keep_within (&place.down, scale, &picture.down, mode->height);
  return place;
}

gdouble
slcd_row_shift (const SlcdPanel *panel, gint row)
{
  return (row % 2 != 0 ? 0.25 : -0.25) * panel->odd_row_shift;
}

SlcdColour
slcd_dot_colour (const SlcdPanel *panel, const SlcdMode *mode, gint x, gint row)
{
  gint electrode =
      mode->first_electrode + x + (slcd_row_shift (panel, row) < 0 ? 1 : 0);

  return panel->colour_order[electrode % 3];
}
