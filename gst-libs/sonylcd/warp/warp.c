/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "warp.h"

#include "keystone.h"
#include "slider.h"

#include <math.h>
#include <sonylcd/resample/refiner.h>
#include <sonylcd/resample/tint.h>

/* Like colours lie so many dots apart across a delta panel. */
#define DELTA_GRAIN 1.5

struct SlcdWarp
{
  SlcdStream glass;
  SlcdKernels kernels;
  gint margin, n_canvases;
  SlcdStream canvases[SLCD_MAX_CANVASES];
  guint8 *canvas_dots[SLCD_MAX_CANVASES];
  SlcdKeystone *keystone;
  SlcdSlider *slider;
  guint8 *plane, *drawn; /* one colour of a delta panel, before and after */
  SlcdMaps maps;
  SlcdRefiner *refiner;
};

/* A delta panel's dots of one colour lie too far apart to be moved. `fast` is
 * for when time is short, and `native` filters nothing. */
SlcdPoint
slcd_warp_fraction (const SlcdView *view, const SlcdPanel *panel)
{
  if (panel->layout != SLCD_LAYOUT_STRIPE ||
      view->quality == SLCD_QUALITY_FAST || view->fit == SLCD_FIT_NATIVE)
    return (SlcdPoint){ 0, 0 };
  return (SlcdPoint){ view->x_offset - floor (view->x_offset + 0.5),
    view->y_offset - floor (view->y_offset + 0.5) };
}

gboolean
slcd_move_is_none (const SlcdMove *move)
{
  return move->fraction.x == 0 && move->fraction.y == 0 &&
      slcd_corners_are_zero (&move->corners);
}

static guint8 *
new_dots (const SlcdStream *stream)
{
  return g_malloc0 (slcd_stream_dots_size (stream) + SLCD_TURN_GROUP);
}

static void
make_canvas (SlcdWarp *warp, gint index)
{
  const SlcdStream *glass = &warp->glass;
  g_autoptr (SlcdPanel) panel = slcd_panel_copy (glass->panel);
  SlcdMode *mode = &panel->modes[glass->mode - glass->panel->modes];

  mode->width = MAX (mode->width + 2 * warp->margin, SLCD_STRIP_LANES);
  mode->height += 2 * warp->margin;
  mode->first_electrode += index;
  panel->odd_row_shift = 0;
  slcd_stream_init (&warp->canvases[index], panel, mode);
  warp->canvases[index].channel = glass->channel;
  warp->canvas_dots[index] = new_dots (&warp->canvases[index]);
}

SlcdWarp *
slcd_warp_new (const SlcdStream *glass)
{
  SlcdWarp *warp = g_new0 (SlcdWarp, 1);
  gboolean is_delta = glass->panel->layout == SLCD_LAYOUT_DELTA;

  slcd_stream_copy (&warp->glass, glass);
  warp->kernels = slcd_kernels_choose ();
  warp->margin = is_delta ? 0 : SLCD_SLIDER_MARGIN;
  warp->n_canvases = is_delta ? SLCD_N_COLOURS : 1;
  for (gint i = 0; i < warp->n_canvases; i++)
    make_canvas (warp, i);
  warp->keystone = slcd_keystone_new (&warp->kernels, glass->mode->width,
      glass->mode->height, (gssize) slcd_stream_dots_stride (glass));
  if (is_delta) {
    warp->plane = new_dots (&warp->canvases[0]);
    warp->drawn = new_dots (glass);
    warp->refiner = slcd_refiner_new (&warp->glass, &warp->kernels);
  } else {
    warp->slider =
        slcd_slider_new (&warp->kernels, &warp->canvases[0], &warp->glass);
  }
  return warp;
}

void
slcd_warp_free (SlcdWarp *warp)
{
  g_clear_pointer (&warp->refiner, slcd_refiner_free);
  slcd_maps_clear (&warp->maps);
  g_free (warp->plane);
  g_free (warp->drawn);
  g_clear_pointer (&warp->slider, slcd_slider_free);
  slcd_keystone_free (warp->keystone);
  for (gint i = 0; i < warp->n_canvases; i++) {
    g_free (warp->canvas_dots[i]);
    slcd_stream_clear (&warp->canvases[i]);
  }
  slcd_stream_clear (&warp->glass);
  g_free (warp);
}

gint
slcd_warp_n_canvases (const SlcdWarp *warp)
{
  return warp->n_canvases;
}

const SlcdStream *
slcd_warp_canvas (const SlcdWarp *warp, gint index)
{
  return &warp->canvases[index];
}

guint8 *
slcd_warp_canvas_dots (SlcdWarp *warp, gint index)
{
  return warp->canvas_dots[index];
}

SlcdPlacement
slcd_warp_place (const SlcdWarp *warp, SlcdPlacement place)
{
  place.across.start += warp->margin;
  place.down.start += warp->margin;
  return place;
}

/* The part of a canvas that the fraction brings into the mode's area. */
static SlcdGrid
lay_grid (const SlcdWarp *warp, const guint8 *canvas, const SlcdMove *move)
{
  const SlcdMode *mode = warp->glass.mode;
  gssize stride = (gssize) slcd_stream_dots_stride (&warp->canvases[0]);
  SlcdPoint start = { warp->margin - move->fraction.x,
    warp->margin - move->fraction.y };
  gint left = (gint) start.x, top = (gint) start.y;
  SlcdPoint inset = { start.x - left, start.y - top };
  SlcdGrid grid = { .values = canvas + top * stride + left,
    .stride = stride,
    .width = mode->width + (inset.x > 0 ? 1 : 0),
    .height = mode->height + (inset.y > 0 ? 1 : 0),
    .top_left = inset,
    .bottom_right = { inset.x + mode->width, inset.y + mode->height },
    .perspective = slcd_corners_perspective (&move->corners, mode),
    .grain = 1 };

  for (gint i = 0; i < 3; i++) {
    gdouble *row = grid.perspective.m[i];

    row[2] -= row[0] * inset.x + row[1] * inset.y;
  }
  return grid;
}

/* Copies the dots of one colour, in every `step`th row from `row` on. `stream`
 * says which those are. */
static void
copy_colour (const SlcdStream *stream, SlcdColour colour, gint row, gint step,
    const guint8 *from, guint8 *to)
{
  gsize stride = slcd_stream_dots_stride (stream);
  gint width = stream->mode->width, first = 0;

  while (slcd_dot_colour (stream->panel, stream->mode, first, row) != colour)
    first++;
  for (; row < stream->mode->height; row += step) {
    for (gint x = first; x < width; x += SLCD_N_COLOURS)
      to[row * stride + x] = from[row * stride + x];
  }
}

static void
fill_map (SlcdWarp *warp, SlcdColour colour, gint row)
{
  const SlcdMode *mode = warp->glass.mode;
  gsize stride = slcd_stream_dots_stride (&warp->glass);

  for (; row < mode->height; row += 2)
    warp->kernels.to_light (warp->maps.planes[colour] + row * warp->maps.stride,
        warp->drawn + row * stride, mode->width);
}

/* Each colour is drawn once for each kind of row, with that row's shift. It
 * goes to its own dots, or with no `dots` to its map. */
static void
draw_colour (SlcdWarp *warp, SlcdColour colour, const SlcdMove *move,
    SlcdWorkers *workers, guint8 *dots)
{
  for (gint i = 0; i < warp->n_canvases; i++)
    copy_colour (
        &warp->canvases[i], colour, 0, 1, warp->canvas_dots[i], warp->plane);
  for (gint row = 0; row < 2; row++) {
    gdouble shift = slcd_row_shift (warp->glass.panel, row);
    SlcdGrid grid = lay_grid (warp, warp->plane, move);

    for (gint i = 0; i < 3; i++)
      grid.perspective.m[0][i] -= shift * grid.perspective.m[2][i];
    /* The dots that jut out of the area are part of it. */
    grid.top_left.x -= fabs (shift);
    grid.bottom_right.x += fabs (shift);
    grid.grain = DELTA_GRAIN;
    slcd_keystone_draw (warp->keystone, &grid, workers, warp->drawn);
    if (dots != NULL)
      copy_colour (&warp->glass, colour, row, 2, warp->drawn, dots);
    else
      fill_map (warp, colour, row);
  }
}

static gboolean
is_grey (const SlcdWarp *warp)
{
  for (gint i = 1; i < warp->n_canvases; i++) {
    if (memcmp (warp->canvas_dots[0], warp->canvas_dots[i],
            slcd_stream_dots_size (&warp->canvases[0])) != 0)
      return FALSE;
  }
  return TRUE;
}

static void
draw_delta (
    SlcdWarp *warp, const SlcdMove *move, SlcdWorkers *workers, guint8 *dots)
{
  const SlcdMode *mode = warp->glass.mode;
  SlcdBox glass = { .right = mode->width, .bottom = mode->height };
  gboolean refines = move->is_best && mode->height > 1;

  if (refines) {
    slcd_maps_reserve (&warp->maps, mode, SLCD_N_COLOURS);
    warp->maps.area = (SlcdArea){ .right = { mode->width, mode->width },
      .bottom = mode->height };
  }
  memset (dots, 0, slcd_stream_dots_size (&warp->glass));
  for (SlcdColour colour = 0; colour < SLCD_N_COLOURS; colour++)
    draw_colour (warp, colour, move, workers, refines ? NULL : dots);
  if (refines)
    slcd_refiner_run (warp->refiner, &warp->maps, dots);
  if (is_grey (warp))
    slcd_tint_remove_from_grey (&warp->kernels, &warp->glass, &glass, dots);
}

void
slcd_warp_run (
    SlcdWarp *warp, const SlcdMove *move, SlcdWorkers *workers, guint8 *dots)
{
  if (warp->glass.panel->layout == SLCD_LAYOUT_DELTA) {
    draw_delta (warp, move, workers, dots);
  } else if (slcd_corners_are_zero (&move->corners)) {
    slcd_slider_draw (
        warp->slider, warp->canvas_dots[0], move->fraction, workers, dots);
  } else {
    SlcdGrid grid = lay_grid (warp, warp->canvas_dots[0], move);

    slcd_keystone_draw (warp->keystone, &grid, workers, dots);
  }
}
