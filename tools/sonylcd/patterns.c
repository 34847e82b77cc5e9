/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "patterns.h"

#include "target.h"

#include <sonylcd/encode/curve.h>
#include <sonylcd/panel/text.h>
#include <sonylcd/resample/view.h>

/* Rows go in pairs, so that stripes have both polarities and don't flicker. */
#define GAMMA_PERIOD 20
#define SHADING_CELLS 5

static const gchar *const colour_names[] = { "red", "green", "blue" };
static const gint gamma_percent[] = { 90, 50, 10 };

/* The amplitude that lets this much light through, by the panel file. */
static gdouble
amplitude_for (const Canvas *canvas, SlcdColour colour, gint percent)
{
  const SlcdPanel *panel = canvas->stream->panel;
  SlcdTone flat = SLCD_TONE_DEFAULT;
  gdouble amplitude_mv[SLCD_N_VALUES];

  flat.celsius = panel->vt_celsius;
  flat.gamma = 1;
  flat.contrast = 0;
  flat.brightness = percent / 100.0;
  slcd_curve_fill (panel, colour, &flat, amplitude_mv);
  return amplitude_mv[0];
}

/* The electrode that the driver gives a row's first dot to. */
static gint
first_electrode (const Canvas *canvas, gint row)
{
  return canvas->stream->mode->first_electrode +
      (slcd_row_shift (canvas->stream->panel, row) < 0);
}

/* Coarse, so that it shows whatever else is wrong. */
static void
draw_chessboard (Canvas *canvas, const Knobs *knobs)
{
  const gint columns = 8, rows = 6;
  const gint w = (canvas->width + columns - 1) / columns;
  const gint h = (canvas->height + rows - 1) / rows;

  for (gint i = 0; i < columns * rows; i++) {
    if ((i % columns + i / columns) % 2 != 0)
      canvas_box (canvas, i % columns * w, i / columns * h, w, h, INK_WHITE);
  }
}

static gchar *
explain_chessboard (const Canvas *canvas, const Knobs *knobs)
{
  return g_strdup ("If there is no chessboard, stop at once and run \"sonylcd "
                   "first-light\", which\nfinds the start pulses.");
}

/* One slot lights three dots side by side, in the glass's own order. */
static void
draw_colour_order (Canvas *canvas, const Knobs *knobs)
{
  const gint pitch = 24, bar = canvas->width / 5, half = canvas->height / 2;

  for (gint row = 0; row < half; row += 2) {
    for (gint electrode = pitch; electrode < canvas->width - pitch;
         electrode += pitch)
      canvas_box (canvas, electrode - first_electrode (canvas, row), row, 3, 1,
          INK_WHITE);
  }
  for (gint i = 0; i < SLCD_N_COLOURS; i++) {
    gint x = (i + 1) * bar, row = half + 2 * canvas->cell_h;

    canvas_box (canvas, x, row, bar, half / 2, INK_WHITE);
    canvas_keep_colour (
        canvas, x, row, bar, half / 2, canvas->stream->panel->colour_order[i]);
  }
}

static gchar *
explain_colour_order (const Canvas *canvas, const Knobs *knobs)
{
  const SlcdColour *order = canvas->stream->panel->colour_order;

  return g_strdup_printf (
      "Each thin line is three dots wide. Under a lens, read their colours "
      "from\nleft to right, and write them as colour-order in [geometry].\n"
      "The wide bars show the file's order: %s;%s;%s.",
      colour_names[order[0]], colour_names[order[1]], colour_names[order[2]]);
}

static void
draw_v_start (Canvas *canvas, const Knobs *knobs)
{
  const gint pitch = 9 * canvas->cell_w, last = canvas->height - 1;
  const gint inset = N_MARKS + 2;

  for (gint mark = 0; mark < N_MARKS; mark++) {
    gint x = (canvas->width - N_MARKS * pitch) / 2 + mark * pitch;

    canvas_box (canvas, x, mark, pitch - canvas->cell_w, 1, INK_WHITE);
    canvas_box (canvas, x, last - mark, pitch - canvas->cell_w, 1, INK_WHITE);
    canvas_number (canvas, x, inset, mark);
    canvas_number (canvas, x, last + 1 - inset - 5 * canvas->cell_h, mark);
  }
}

static gchar *
explain_v_start (const Canvas *canvas, const Knobs *knobs)
{
  gboolean up = canvas->stream->v_scan == SLCD_V_SCAN_UP;

  return g_strdup_printf (
      "Find the lowest number that has its bar, at the TOP and at the BOTTOM.\n"
      "Both should be 0. If not, in [scan]: v-start-lines = %d + %s - %s.",
      canvas->stream->mode->v_start_lines[up], up ? "BOTTOM" : "TOP",
      up ? "TOP" : "BOTTOM");
}

/* Each half is drawn for one shift, and not for the file's. */
static void
draw_row_shift (Canvas *canvas, const Knobs *knobs)
{
  const gint pitch = 18, half = canvas->width / 2;

  for (gint side = 0; side < 2; side++) {
    canvas_text (canvas, side * half + half / 2, 2 * canvas->cell_h,
        side == 0 ? "L" : "R");
    for (gint row = 9 * canvas->cell_h; row < canvas->height; row++) {
      gint lies_left = row % 2 != side;

      for (gint x = 2 * pitch; x < half - pitch; x += pitch)
        canvas_box (canvas,
            side * half + x + lies_left - first_electrode (canvas, row), row, 3,
            1, INK_WHITE);
    }
  }
}

static gchar *
explain_row_shift (const Canvas *canvas, const Knobs *knobs)
{
  return g_strdup_printf (
      "One half has straight lines, and the other ragged ones. In [geometry],\n"
      "write odd-row-shift=left if L is straight, or right if R is. It is now "
      "%s.",
      canvas->stream->panel->odd_row_shift < 0 ? "left" : "right");
}

static void
draw_h_start (Canvas *canvas, const Knobs *knobs)
{
  const gint pitch = 6 * canvas->cell_h, last = canvas->width - 1;
  const gint inset = N_MARKS + 4, tall = 5 * canvas->cell_h;

  for (gint mark = 0; mark < N_MARKS; mark++) {
    gint row = (canvas->height - N_MARKS * pitch) / 2 + mark * pitch;

    canvas_box (canvas, mark, row, 1, tall, INK_WHITE);
    canvas_box (canvas, last - mark, row, 1, tall, INK_WHITE);
    canvas_number (canvas, inset, row, mark);
    canvas_number (canvas,
        last + 1 - inset - (mark < 10 ? 3 : 7) * canvas->cell_w, row, mark);
  }
}

static gchar *
explain_h_start (const Canvas *canvas, const Knobs *knobs)
{
  const SlcdStream *stream = canvas->stream;
  const gint channels = stream->panel->channels;
  const gint slots = stream->mode->h_start_slots[stream->h_scan];
  const gchar *start = "Find the lowest number that has its line, at the LEFT "
                       "and at the RIGHT.\nBoth should be 0. If not,";

  if (stream->h_scan == SLCD_H_SCAN_LEFT)
    return g_strdup_printf (
        "%s in [scan]: h-start-slots = %d + (RIGHT - LEFT) / %d.", start, slots,
        channels);
  return g_strdup_printf (
      "%s divide %d + LEFT - RIGHT by %d. The quotient is\nh-start-slots in "
      "[scan], and the remainder first-electrode in [mode %s].",
      start, slots * channels + stream->mode->first_electrode, channels,
      stream->mode->name);
}

/* Every other row has one polarity, so their flicker does not cancel. */
static void
draw_flicker (Canvas *canvas, const Knobs *knobs)
{
  guint8 ink = canvas_ink (canvas, amplitude_for (canvas, knobs->colour, 50));

  for (gint row = 0; row < canvas->height; row += 2)
    canvas_box (canvas, 0, row, canvas->width, 1, ink);
}

static gchar *
explain_flicker (const Canvas *canvas, const Knobs *knobs)
{
  return g_strdup (
      "Type + or - and Enter to move COM by 10 mV for each sign, until the "
      "grey\nstops flickering. Then copy the last com-mv line to [voltages].");
}

static void
draw_gamma_band (
    Canvas *canvas, SlcdColour colour, gint percent, gint top, gint rows)
{
  const gint pitch = canvas->width / (2 * GAMMA_STEPS + 2);
  gdouble centre_mv = amplitude_for (canvas, colour, percent);

  for (gint row = 0; row < rows; row++) {
    gboolean in_few = row % (percent == 50 ? 4 : GAMMA_PERIOD) < 2;

    canvas_box (canvas, 0, top + row, canvas->width, 1,
        in_few == (percent <= 50) ? INK_WHITE : INK_BLACK);
  }
  for (gint step = -GAMMA_STEPS; step <= GAMMA_STEPS; step++)
    canvas_box (canvas, (step + GAMMA_STEPS + 1) * pitch - pitch / 4, top,
        pitch / 2, rows, canvas_ink (canvas, centre_mv + step * GAMMA_STEP_MV));
  canvas_keep_colour (canvas, 0, top, canvas->width, rows, colour);
}

static void
draw_gamma (Canvas *canvas, const Knobs *knobs)
{
  const gint pitch = canvas->width / (2 * GAMMA_STEPS + 2);
  const gint room = (canvas->height - 8 * canvas->cell_h) / 3;
  const gint rows = MAX (room / GAMMA_PERIOD, 1) * GAMMA_PERIOD;

  for (gint band = 0; band < 3; band++)
    draw_gamma_band (canvas, knobs->colour, gamma_percent[band],
        8 * canvas->cell_h + band * room, rows);
  for (gint step = -GAMMA_STEPS; step <= GAMMA_STEPS; step++) {
    g_autofree gchar *label = g_strdup_printf (step ? "%+d" : " 0", step);

    canvas_text (canvas, (step + GAMMA_STEPS + 1) * pitch - 5 * canvas->cell_w,
        canvas->cell_h, label);
  }
}

static gchar *
explain_gamma (const Canvas *canvas, const Knobs *knobs)
{
  return g_strdup_printf (
      "Blur your view. In each band, find the number N of the patch that melts "
      "into\nthe stripes. All three should be 0. If not, add N x %d to each "
      "value in [vt]:\nlevels-percent=90;50;10\n%s-mv=%.0f;%.0f;%.0f",
      GAMMA_STEP_MV, colour_names[knobs->colour],
      amplitude_for (canvas, knobs->colour, gamma_percent[0]),
      amplitude_for (canvas, knobs->colour, gamma_percent[1]),
      amplitude_for (canvas, knobs->colour, gamma_percent[2]));
}

static void
draw_flat (Canvas *canvas, const Knobs *knobs)
{
  canvas_box (canvas, 0, 0, canvas->width, canvas->height,
      canvas_ink (canvas, knobs->amplitude_mv));
  canvas_keep_colour (
      canvas, 0, 0, canvas->width, canvas->height, knobs->colour);
}

static gchar *
explain_flat (const Canvas *canvas, const Knobs *knobs)
{
  return g_strdup_printf (
      "Note the amplitude and the %s light, for \"sonylcd fit\". Type + or - "
      "and\nEnter to move the amplitude by 100 mV for each sign.",
      colour_names[knobs->colour]);
}

/* With its mirror images, so that a reflected panel's lies on the others'. */
static void
box_four_times (Canvas *canvas, gint x, gint row, gint w, gint h)
{
  for (gint i = 0; i < 4; i++)
    canvas_box (canvas, i % 2 != 0 ? canvas->width - x - w : x,
        i / 2 != 0 ? canvas->height - row - h : row, w, h, INK_WHITE);
}

/* Lines are two rows thick, so that they have both polarities. On a delta panel
 * it takes three dots to make white. */
static void
draw_convergence (Canvas *canvas, const Knobs *knobs)
{
  const gint columns = 8, rows = 6;
  const gint dot = canvas->stream->panel->layout == SLCD_LAYOUT_DELTA ? 3 : 1;
  const gint line = MAX (dot, 2);
  const gint across = canvas->width - line, down = canvas->height - 2;

  for (gint i = 0; i <= columns / 2; i++)
    box_four_times (canvas, across * i / columns, 0, line, canvas->height);
  for (gint i = 0; i <= rows / 2; i++)
    box_four_times (canvas, 0, down * i / rows, canvas->width, 2);
  for (gint i = 0; i < columns / 2 * rows / 2; i++) {
    gint x = across * (i % (columns / 2) * 2 + 1) / (2 * columns);
    gint row = down * (i / (columns / 2) * 2 + 1) / (2 * rows);

    box_four_times (canvas, x - 4 * dot, row, 9 * dot, 1);
    box_four_times (canvas, x, row - 4, dot, 9);
  }
}

static gchar *
explain_convergence (const Canvas *canvas, const Knobs *knobs)
{
  return g_strdup (
      "Show this on all three panels, and move red and blue in their mounts "
      "until\ntheir lines lie on green's: first the centre, then the corners. "
      "The small\ncrosses are one dot thick. Take out what is left with "
      "deltaconvert's corners.");
}

/* The cells divide the whole glass, in the middle of which the area lies. */
static void
draw_shading (Canvas *canvas, const Knobs *knobs)
{
  const SlcdPanel *panel = canvas->stream->panel;
  const gint left = (panel->width - canvas->width) / 2;
  const gint top = (panel->height - canvas->height) / 2;

  canvas_box (canvas, 0, 0, canvas->width, canvas->height, INK_WHITE);
  for (gint i = 1; i < SHADING_CELLS; i++) {
    canvas_box (canvas, panel->width * i / SHADING_CELLS - left - 1, 0, 3,
        canvas->height, INK_BLACK);
    canvas_box (canvas, 0, panel->height * i / SHADING_CELLS - top - 1,
        canvas->width, 2, INK_BLACK);
  }
}

static gchar *
explain_shading (const Canvas *canvas, const Knobs *knobs)
{
  return g_strdup (
      "Measure the light in the middle of each cell. Write the readings down "
      "as you\nsee them, one row to a line, for \"sonylcd fit\".");
}

static const Pattern patterns[] = {
  { "colour-order", draw_colour_order, explain_colour_order, TRUE, KNOB_NONE },
  { "v-start", draw_v_start, explain_v_start, FALSE, KNOB_NONE },
  { "row-shift", draw_row_shift, explain_row_shift, TRUE, KNOB_NONE },
  { "h-start", draw_h_start, explain_h_start, FALSE, KNOB_NONE },
  { "flicker", draw_flicker, explain_flicker, FALSE, KNOB_COM },
  { "gamma", draw_gamma, explain_gamma, FALSE, KNOB_NONE },
  { "flat", draw_flat, explain_flat, FALSE, KNOB_AMPLITUDE },
  { "chessboard", draw_chessboard, explain_chessboard, FALSE, KNOB_NONE },
  { "convergence", draw_convergence, explain_convergence, FALSE, KNOB_NONE },
  { "shading", draw_shading, explain_shading, FALSE, KNOB_NONE },
};

static const gchar **
list_names (void)
{
  const gchar **names = g_new0 (const gchar *, G_N_ELEMENTS (patterns) + 1);

  for (gsize i = 0; i < G_N_ELEMENTS (patterns); i++)
    names[i] = patterns[i].name;
  return names;
}

const Pattern *
pattern_find (const gchar *name, GError **error)
{
  g_autofree const gchar **names = list_names ();
  gint index = 0;

  return option_choose ("Pattern", name, names, &index, error)
      ? &patterns[index]
      : NULL;
}

gchar *
pattern_choices (void)
{
  g_autofree const gchar **names = list_names ();

  return slcd_text_choices (names);
}
