/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Light is spread across each row and then blended between rows, both in linear
 * light. The two views differ only in their weights. */
#include "painter.h"

#include "model.h"

#include <math.h>
#include <string.h>

#define AUTO_WIDTH 720
#define MAX_SIDE 16384
#define ROW_TAPS 3
#define WEIGHT_BITS 8
#define WEIGHT_ONE (1 << WEIGHT_BITS)
/* Light is rounded to 14 bits for encoding, so the table stays in the cache. */
#define ENCODE_SHIFT 2
#define ENCODE_SIZE ((FULL_LIGHT >> ENCODE_SHIFT) + 1)

#define MIX_BITS 12

/* Two dots of a row, and their weights. */
typedef struct
{
  guint16 dot[2], weight[2];
} Across;

typedef struct
{
  gint row[ROW_TAPS];
  guint16 weight[ROW_TAPS];
} Down;

struct SlcdPainter
{
  gint width, height, planes;
  Across *across; /* by row parity, plane and pixel */
  Down *down;
  guint16 *spread[ROW_TAPS]; /* rows by their number modulo ROW_TAPS */
  gint spread_row[ROW_TAPS];
  guint16 *blend;
  gboolean is_mixed;
  gint32 mix[SLCD_N_COLOURS][SLCD_N_COLOURS]; /* the matrix to the screen */
  gdouble backlight; /* that encode was made for */
  guint8 encode[ENCODE_SIZE];
};

void
slcd_painter_size (const SlcdPanel *panel, gint scale, gboolean border,
    gint *width, gint *height)
{
  gint dots = panel->width + (border ? 2 * panel->dummy_dots : 0);
  gint rows = panel->height + (border ? 2 * panel->dummy_rows : 0);
  gdouble row_in_dots = (gdouble) panel->width * panel->aspect[1] /
      panel->aspect[0] / panel->height;

  if (scale <= 0)
    scale = MIN ((AUTO_WIDTH - 1) / panel->width + 1, SLCD_MAX_SCALE);

  gdouble wide = dots * scale, high = rows * row_in_dots * scale;
  gdouble shrink = MIN (MAX_SIDE / MAX (wide, high), 1);
  *width = (gint) MAX (lround (wide * shrink), 1);
  *height = (gint) MAX (lround (high * shrink), 1);
}

/* A pixel's centre, in dots or rows from the glass's edge. */
static gdouble
place_of (gint pixel, gint pixels, gint dots, gint border)
{
  return (pixel + 0.5) * (dots + 2 * border) / pixels - border;
}

/* The plane's dots are first, first + step, and so on. Dot n spans n to n + 1.
 */
static Across
plan_across (SlcdLook view, gdouble place, gint first, gint step, gint dots)
{
  if (view == SLCD_LOOK_DOTS) {
    gint dot = (gint) floor (place + 1e-6);
    gboolean lit = dot >= 0 && dot < dots && dot % step == first;

    return (Across){ { lit ? dot : 0, 0 }, { lit ? WEIGHT_ONE : 0, 0 } };
  }
  if (first >= dots)
    return (Across){ 0 };

  gint last = (dots - 1 - first) / step;
  gdouble index = CLAMP ((place - 0.5 - first) / step, 0, last);
  gint left = (gint) index, right = MIN (left + 1, last);
  gint weight = (gint) lround ((index - left) * WEIGHT_ONE);
  return (Across){ { first + left * step, first + right * step },
    { WEIGHT_ONE - weight, weight } };
}

static void
plan_columns (SlcdPainter *painter, const SlcdGlass *glass, SlcdLook view,
    gint border, gint parity)
{
  const SlcdPanel *panel = glass->panel;
  const gint left = (panel->width - glass->mode.width) / 2;
  const gint row = parity - (panel->height - glass->mode.height) / 2;
  /* The two kinds of row lie half a dot apart, about the glass's centre. */
  const gdouble shift = slcd_row_side (glass, row) / 4.0;

  for (gint first = 0; first < painter->planes; first++) {
    gint plane = painter->planes == 1
        ? 0
        : (gint) slcd_glass_dot_colour (glass, first - left, row);
    Across *across = painter->across +
        (gsize) (parity * painter->planes + plane) * painter->width;

    for (gint x = 0; x < painter->width; x++) {
      gdouble place = place_of (x, painter->width, panel->width, border);

      if (place >= 0 && place < panel->width) {
        across[x] = plan_across (
            view, place - shift, first, painter->planes, panel->width);
      }
    }
  }
}

/* A delta panel's colours are whole only over two rows, so the eye's view of it
 * takes a wider kernel, the quadratic B-spline. */
static Down
plan_down (SlcdLook view, gboolean delta, gdouble place, gint rows)
{
  gint row = (gint) floor (place);
  gdouble t = place - row, above = 0, below = 0;
  Down down = { 0 };

  if (row < 0 || row >= rows)
    return down;
  if (view == SLCD_LOOK_EYE) {
    above = delta ? (1 - t) * (1 - t) / 2 : MAX (0.5 - t, 0);
    below = delta ? t * t / 2 : MAX (t - 0.5, 0);
  }
  for (gint i = 0; i < ROW_TAPS; i++)
    down.row[i] = CLAMP (row - 1 + i, 0, rows - 1);
  down.weight[0] = (guint16) lround (above * WEIGHT_ONE);
  down.weight[2] = (guint16) lround (below * WEIGHT_ONE);
  down.weight[1] = WEIGHT_ONE - down.weight[0] - down.weight[2];
  return down;
}

SlcdPainter *
slcd_painter_new (const SlcdGlass *glass, SlcdLook view, gboolean border,
    gint width, gint height)
{
  const SlcdPanel *panel = glass->panel;
  const gboolean delta = panel->layout == SLCD_LAYOUT_DELTA;
  SlcdPainter *painter = g_new0 (SlcdPainter, 1);

  painter->width = width;
  painter->height = height;
  painter->planes = delta ? SLCD_N_COLOURS : 1;
  painter->backlight = -1;

  gsize line = (gsize) painter->planes * width;
  painter->across = g_new0 (Across, 2 * line);
  painter->down = g_new (Down, height);
  painter->blend = g_new (guint16, line);
  for (gint i = 0; i < ROW_TAPS; i++)
    painter->spread[i] = g_new0 (guint16, line);

  for (gint parity = 0; parity < 2; parity++)
    plan_columns (painter, glass, view, border ? panel->dummy_dots : 0, parity);
  for (gint y = 0; y < height; y++) {
    painter->down[y] = plan_down (view, delta,
        place_of (y, height, panel->height, border ? panel->dummy_rows : 0),
        panel->height);
  }
  return painter;
}

void
slcd_painter_free (SlcdPainter *painter)
{
  if (painter == NULL)
    return;
  for (gint i = 0; i < ROW_TAPS; i++)
    g_free (painter->spread[i]);
  g_free (painter->blend);
  g_free (painter->down);
  g_free (painter->across);
  g_free (painter);
}

void
slcd_painter_set_primaries (SlcdPainter *painter, const gdouble to_screen[3][3])
{
  painter->is_mixed = TRUE;
  for (gint i = 0; i < SLCD_N_COLOURS; i++) {
    /* Each row adds up to 1, so that greys stay grey. */
    painter->mix[i][i] = 1 << MIX_BITS;
    for (gint k = 1; k < SLCD_N_COLOURS; k++) {
      gint j = (i + k) % SLCD_N_COLOURS;

      painter->mix[i][j] = (gint32) lround (to_screen[i][j] * (1 << MIX_BITS));
      painter->mix[i][i] -= painter->mix[i][j];
    }
  }
}

static void
set_backlight (SlcdPainter *painter, gdouble backlight)
{
  if (backlight == painter->backlight)
    return;
  painter->backlight = backlight;
  for (gint i = 0; i < ENCODE_SIZE; i++) {
    gdouble light = MIN (backlight * i / (ENCODE_SIZE - 1), 1);

    painter->encode[i] = (guint8) lround (255 * pow (light, 1 / DISPLAY_GAMMA));
  }
}

static const guint16 *
spread_row (SlcdPainter *painter, const SlcdGlass *glass, gint row)
{
  const gsize line = (gsize) painter->planes * painter->width;
  const Across *across = painter->across + (row % 2) * line;
  guint16 *spread = painter->spread[row % ROW_TAPS];
  guint16 light[SLCD_MAX_DOTS];

  if (painter->spread_row[row % ROW_TAPS] == row)
    return spread;
  painter->spread_row[row % ROW_TAPS] = row;
  slcd_optics_glass_row (glass, row, light);
  for (gsize i = 0; i < line; i++) {
    spread[i] = (light[across[i].dot[0]] * across[i].weight[0] +
                    light[across[i].dot[1]] * across[i].weight[1]) >>
        WEIGHT_BITS;
  }
  return spread;
}

static void
blend_rows (SlcdPainter *painter, const SlcdGlass *glass, const Down *down)
{
  const gsize line = (gsize) painter->planes * painter->width;
  const guint16 *a = spread_row (painter, glass, down->row[0]);
  const guint16 *b = spread_row (painter, glass, down->row[1]);
  const guint16 *c = spread_row (painter, glass, down->row[2]);
  const guint16 wa = down->weight[0], wb = down->weight[1];
  const guint16 wc = down->weight[2];
  guint16 *restrict blend = painter->blend;

  for (gsize i = 0; i < line; i++) {
    blend[i] =
        (a[i] * wa + b[i] * wb + c[i] * wc) >> (WEIGHT_BITS + ENCODE_SHIFT);
  }
}

/* A monochrome panel has its one plane for each colour of its lamp. NULL is
 * dark. */
static const guint16 *
light_of (const SlcdPainter *painter, const SlcdGlass *glass, SlcdColour colour)
{
  if (painter->planes > 1)
    return painter->blend + (gsize) colour * painter->width;
  return glass->optics.tinted && colour != glass->optics.light ? NULL
                                                               : painter->blend;
}

static void
write_plain (
    const SlcdPainter *painter, const guint16 *light, guint8 *out, gsize step)
{
  const gsize width = painter->width;

  for (gsize x = 0; x < width; x++)
    out[x * step] = light != NULL ? painter->encode[light[x]] : 0;
}

/* What the screen can't show is clipped. */
static void
write_mixed (const SlcdPainter *painter, const guint16 *const lights[3],
    const gint32 mix[3], guint8 *out, gsize step)
{
  const gsize width = painter->width;

  for (gsize x = 0; x < width; x++) {
    gint64 sum = 1 << (MIX_BITS - 1);

    for (gint i = 0; i < SLCD_N_COLOURS; i++)
      sum += lights[i] != NULL ? (gint64) mix[i] * lights[i][x] : 0;
    out[x * step] =
        painter->encode[CLAMP (sum >> MIX_BITS, 0, ENCODE_SIZE - 1)];
  }
}

static void
write_line (const SlcdPainter *painter, const SlcdGlass *glass,
    GstVideoFrame *frame, gint y)
{
  const gsize step = GST_VIDEO_FRAME_COMP_PSTRIDE (frame, 0);
  const guint16 *const lights[] = { light_of (painter, glass, SLCD_RED),
    light_of (painter, glass, SLCD_GREEN),
    light_of (painter, glass, SLCD_BLUE) };
  guint8 *line = (guint8 *) GST_VIDEO_FRAME_PLANE_DATA (frame, 0) +
      (gssize) y * GST_VIDEO_FRAME_PLANE_STRIDE (frame, 0);

  /* This leaves a fourth byte opaque. */
  memset (line, 0xff, step * painter->width);
  for (SlcdColour colour = 0; colour < SLCD_N_COLOURS; colour++) {
    guint8 *out = line + GST_VIDEO_FRAME_COMP_POFFSET (frame, colour);

    if (painter->is_mixed)
      write_mixed (painter, lights, painter->mix[colour], out, step);
    else
      write_plain (painter, lights[colour], out, step);
  }
}

void
slcd_painter_draw (
    SlcdPainter *painter, const SlcdGlass *glass, GstVideoFrame *frame)
{
  g_return_if_fail (GST_VIDEO_FRAME_WIDTH (frame) == painter->width);
  g_return_if_fail (GST_VIDEO_FRAME_HEIGHT (frame) == painter->height);

  set_backlight (painter, slcd_optics_backlight (glass));
  for (gint i = 0; i < ROW_TAPS; i++)
    painter->spread_row[i] = -1;
  for (gint y = 0; y < painter->height; y++) {
    blend_rows (painter, glass, &painter->down[y]);
    write_line (painter, glass, frame, y);
  }
}
