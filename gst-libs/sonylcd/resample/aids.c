/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A colour dot holds one colour only. So it is compared with dots of its own
 * colour, and judged with its two neighbours, which hold the other two. */
#include "aids.h"

#include <math.h>
#include <string.h>

/* The detail that peaking marks, in levels, at the two ends of its range. */
#define MOST_THRESHOLD 240.0
#define LEAST_THRESHOLD 15.0

/* A stripe and its gap, in dots. It is a whole number of triads, and each flank
 * is a ramp of light one triad wide, so that each colour loses the same. */
#define ZEBRA_PERIOD 12
#define ZEBRA_FLANK 3.0
#define ZEBRA_DEPTH 0.96
#define GAMMA 2.2

/* Shares of luma and the zebra's gains are counted in these. */
#define UNIT 256

/* Rows of one parity. The tables have an entry for each dot. */
typedef struct
{
  guint8 *colours;
  guint16 *shares;
  gint beside[2]; /* to the two dots of its colour in the next row */
} RowKind;

struct SlcdAids
{
  const SlcdStream *stream;
  gint width, stride;
  gboolean is_colour;
  gint pitch; /* between a row's dots of one colour */
  RowKind kinds[2];
  guint16 *gains[2]; /* the zebra's, from a whole dot and from half a dot */
  guint16 *weighed; /* one row, with a dot to spare at each end */
  guint8 *values, *bright; /* one row each */
  guint8 *sharp; /* a buffer of dots */
};

static void
init_row_kind (SlcdAids *aids, gint row)
{
  const SlcdPanel *panel = aids->stream->panel;
  const SlcdMode *mode = aids->stream->mode;
  RowKind *kind = &aids->kinds[row];

  kind->colours = g_malloc0 (aids->width);
  kind->shares = g_new0 (guint16, aids->width);
  if (!aids->is_colour)
    return;

  guint16 shares[SLCD_N_COLOURS];

  shares[SLCD_RED] = (guint16) lround (UNIT * slcd_luma_shares[SLCD_RED]);
  shares[SLCD_BLUE] = (guint16) lround (UNIT * slcd_luma_shares[SLCD_BLUE]);
  shares[SLCD_GREEN] = UNIT - shares[SLCD_RED] - shares[SLCD_BLUE];
  for (gint x = 0; x < aids->width; x++) {
    kind->colours[x] = slcd_dot_colour (panel, mode, x, row);
    kind->shares[x] = shares[kind->colours[x]];
  }
  for (gint step = -1; step <= 1; step++) {
    if (slcd_dot_colour (panel, mode, 1 + step, 1 - row) ==
        slcd_dot_colour (panel, mode, 1, row)) {
      kind->beside[0] = step;
      kind->beside[1] = -2 * step;
    }
  }
}

static guint16 *
make_gains (gint n, gdouble first)
{
  guint16 *gains = g_new (guint16, n);

  for (gint x = 0; x < n; x++) {
    gdouble from_middle =
        fabs (fmod (first + x, ZEBRA_PERIOD) - ZEBRA_PERIOD / 2.0);
    gdouble dark = 0.5 + (ZEBRA_PERIOD / 4.0 - from_middle) / ZEBRA_FLANK;

    gains[x] = (guint16) lround (
        UNIT * pow (1 - ZEBRA_DEPTH * CLAMP (dark, 0, 1), 1 / GAMMA));
  }
  return gains;
}

SlcdAids *
slcd_aids_new (const SlcdStream *stream)
{
  SlcdAids *aids = g_new0 (SlcdAids, 1);

  aids->stream = stream;
  aids->width = stream->mode->width;
  aids->stride = (gint) slcd_stream_dots_stride (stream);
  aids->is_colour = stream->panel->layout == SLCD_LAYOUT_DELTA;
  aids->pitch = aids->is_colour ? SLCD_N_COLOURS : 1;
  for (gint i = 0; i < 2; i++) {
    init_row_kind (aids, i);
    aids->gains[i] = make_gains (aids->width + ZEBRA_PERIOD, i / 2.0);
  }
  aids->weighed = g_new0 (guint16, aids->width + 2);
  aids->values = g_malloc0 (aids->width);
  aids->bright = g_malloc0 (aids->width);
  aids->sharp = g_malloc0 (slcd_stream_dots_size (stream));
  return aids;
}

void
slcd_aids_free (SlcdAids *aids)
{
  for (gint i = 0; i < 2; i++) {
    g_free (aids->kinds[i].colours);
    g_free (aids->kinds[i].shares);
    g_free (aids->gains[i]);
  }
  g_free (aids->weighed);
  g_free (aids->values);
  g_free (aids->bright);
  g_free (aids->sharp);
  g_free (aids);
}

/* Marks the dots from `left` to before `right` at which the luma of `values`
 * reaches a level. */
static void
mark_level (const SlcdAids *aids, gint row, const guint8 *restrict values,
    gint left, gint right, guint8 level, guint8 *restrict marks)
{
  const guint16 *restrict shares = aids->kinds[row % 2].shares;
  guint16 *restrict weighed = aids->weighed + 1;

  if (!aids->is_colour || right - left < SLCD_N_COLOURS) {
    for (gint x = left; x < right; x++)
      marks[x] = values[x] >= level;
    return;
  }
  for (gint x = left; x < right; x++)
    weighed[x] = values[x] * shares[x];
  /* A dot at an end takes the missing colour from its other side. */
  weighed[left - 1] = weighed[left + 2];
  weighed[right] = weighed[right - 3];

  guint16 least = level * UNIT - UNIT / 2;

  for (gint x = left; x < right; x++)
    marks[x] =
        (guint16) (weighed[x - 1] + weighed[x] + weighed[x + 1]) >= least;
}

/* Detail is how far the picture bends at a dot. A blurred edge may be steep,
 * but it hardly bends. */
static void
measure_detail (const SlcdAids *aids, gint row, const guint8 *restrict dots,
    gint left, gint right, guint8 *restrict detail)
{
  const gint *beside = aids->kinds[row % 2].beside;
  const gint pitch = aids->pitch, a = beside[0], b = beside[1];
  const guint8 *up = dots - aids->stride, *down = dots + aids->stride;

  for (gint x = left; x < right; x++) {
    gint16 across = (gint16) (2 * dots[x] - dots[x - pitch] - dots[x + pitch]);
    gint16 around = (gint16) (4 * dots[x] - up[x + a] - up[x + b] -
        down[x + a] - down[x + b]);
    gint16 most = (gint16) MAX (ABS (across), ABS (around) >> 1);

    detail[x] = (guint8) MIN (most, 255);
  }
}

static void
find_sharp (
    SlcdAids *aids, gdouble peaking, const SlcdBox *box, const guint8 *dots)
{
  guint8 threshold = (guint8) lround (
      MOST_THRESHOLD * pow (LEAST_THRESHOLD / MOST_THRESHOLD, peaking));

  for (gint row = box->top; row < box->bottom; row++) {
    gssize at = (gssize) row * aids->stride;

    measure_detail (aids, row, dots + at, box->left, box->right, aids->values);
    mark_level (aids, row, aids->values, box->left, box->right, threshold,
        aids->sharp + at);
  }
}

/* What each colour of dot shows of the marks' colour. */
static void
mix_ink (const SlcdAids *aids, guint32 rgb, guint8 ink[SLCD_N_COLOURS])
{
  gdouble luma = 0;

  ink[SLCD_RED] = (guint8) (rgb >> 16);
  ink[SLCD_GREEN] = (guint8) (rgb >> 8);
  ink[SLCD_BLUE] = (guint8) rgb;
  if (aids->is_colour)
    return;
  for (gint colour = 0; colour < SLCD_N_COLOURS; colour++)
    luma += slcd_luma_shares[colour] * ink[colour];
  memset (ink,
      aids->stream->channel == SLCD_CHANNEL_LUMA
          ? (guint8) lround (luma)
          : ink[slcd_channel_colour (aids->stream->channel)],
      SLCD_N_COLOURS);
}

static void
draw_sharp (SlcdAids *aids, guint32 rgb, const SlcdBox *box, guint8 *dots)
{
  const gint left = box->left, right = box->right;
  guint8 *restrict inks = aids->values;
  guint8 ink[SLCD_N_COLOURS];

  mix_ink (aids, rgb, ink);
  for (gint first = box->top; first < box->top + 2; first++) {
    for (gint x = left; x < right; x++)
      inks[x] = ink[aids->kinds[first % 2].colours[x]];
    for (gint row = first; row < box->bottom; row += 2) {
      const guint8 *restrict sharp = aids->sharp + (gssize) row * aids->stride;
      guint8 *restrict out = dots + (gssize) row * aids->stride;

      for (gint x = left; x < right; x++)
        out[x] ^= (out[x] ^ inks[x]) & -sharp[x];
    }
  }
}

/* The stripes stand still, as moving ones would cost a link every row. They
 * lean by about 45 degrees, along a line of the dots. */
static void
draw_zebra (SlcdAids *aids, gdouble zebra, const SlcdBox *box, guint8 *dots)
{
  const gint left = box->left, right = box->right;
  guint8 level = (guint8) MAX (lround (255 * zebra), 1);

  for (gint row = box->top; row < box->bottom; row++) {
    gint half_dots = row * (aids->is_colour ? 3 : 2) +
        (slcd_row_shift (aids->stream->panel, row) > 0);
    const guint16 *restrict gains =
        aids->gains[half_dots % 2] + half_dots / 2 % ZEBRA_PERIOD;
    guint8 *restrict out = dots + (gssize) row * aids->stride;

    mark_level (aids, row, out, left, right, level, aids->bright);

    const guint8 *restrict bright = aids->bright;

    for (gint x = left; x < right; x++) {
      guint16 gain = UNIT - (UNIT - gains[x]) * bright[x];

      out[x] = (guint16) (out[x] * gain) / UNIT;
    }
  }
}

/* Detail is found first, or the stripes would count as detail. */
void
slcd_aids_draw (SlcdAids *aids, const SlcdAidSettings *settings,
    const SlcdPlacement *place, guint8 *dots)
{
  SlcdBox whole = slcd_placement_box (place, aids->stream->mode, 0, 0);
  SlcdBox inner =
      slcd_placement_box (place, aids->stream->mode, aids->pitch + 1, 1);

  if (settings->peaking > 0)
    find_sharp (aids, settings->peaking, &inner, dots);
  if (settings->zebra > 0)
    draw_zebra (aids, settings->zebra, &whole, dots);
  if (settings->peaking > 0)
    draw_sharp (aids, settings->peaking_rgb, &inner, dots);
}
