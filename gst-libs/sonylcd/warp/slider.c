/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "slider.h"

#include "patches.h"

#include <math.h>
#include <sonylcd/video/block.h>

/* So many rows at a time stay in the cache. */
#define ROWS_IN_HAND 24
#define EXTRA_TAPS (SLCD_SLIDE_TAPS - 1)

/* The move along one side. With a weight of 0, there is nothing to filter. */
typedef struct
{
  SlcdSlide slide;
  gint first; /* of the canvas's dots that the glass's first dot reads */
} Side;

struct SlcdSlider
{
  const SlcdKernels *kernels;
  const SlcdStream *canvas, *glass;
  SlcdBlock light[SLCD_MAX_THREADS][2];

  /* The drawing in hand. */
  const guint8 *values;
  Side across, down;
  guint8 *dots;
};

SlcdSlider *
slcd_slider_new (const SlcdKernels *kernels, const SlcdStream *canvas,
    const SlcdStream *glass)
{
  SlcdSlider *slider = g_new0 (SlcdSlider, 1);

  slider->kernels = kernels;
  slider->canvas = canvas;
  slider->glass = glass;
  return slider;
}

void
slcd_slider_free (SlcdSlider *slider)
{
  for (gint i = 0; i < SLCD_MAX_THREADS; i++) {
    slcd_block_clear (&slider->light[i][0]);
    slcd_block_clear (&slider->light[i][1]);
  }
  g_free (slider);
}

static Side
plan_side (gdouble move)
{
  gint place = (gint) lround ((SLCD_SLIDER_MARGIN - move) * 32768);
  gint weight = place % 32768;
  gdouble variance = weight * (32768.0 - weight) / 32768;

  return (Side){ { (gint16) weight, (gint16) (SLCD_SHARPENING * variance) },
    place / 32768 - (weight != 0 ? 1 : 0) };
}

/* The rows are filtered across as one long line: the margins part them. */
static void
draw_rows (SlcdSlider *slider, gint band, gint top, gint n_rows)
{
  const SlcdKernels *kernels = slider->kernels;
  const Side *across = &slider->across, *down = &slider->down;
  gssize pitch = (gssize) slcd_stream_dots_stride (slider->canvas);
  gssize stride = (gssize) slcd_stream_dots_stride (slider->glass);
  gint width = slider->glass->mode->width;
  gsize room = (ROWS_IN_HAND + EXTRA_TAPS) * pitch + EXTRA_TAPS;
  gint16 *light[2];
  gint n_read =
      (gint) pitch * (n_rows + (down->slide.weight != 0 ? EXTRA_TAPS : 0));
  gint latest = 0;

  for (gint i = 0; i < 2; i++)
    light[i] =
        slcd_block_reserve (&slider->light[band][i], room * sizeof (gint16));
  kernels->to_light (
      light[0], slider->values + (top + down->first) * pitch, n_read);
  if (across->slide.weight != 0) {
    kernels->slide_across (light[1], light[0], across->slide, n_read);
    latest = 1;
  }
  if (down->slide.weight != 0) {
    kernels->slide_down (
        light[1 - latest], light[latest], down->slide, (gint) pitch, n_rows);
    latest = 1 - latest;
  }
  for (gint row = 0; row < n_rows; row++) {
    guint8 *dots = slider->dots + (top + row) * stride;

    kernels->from_light (
        dots, light[latest] + row * pitch + across->first, width);
    memset (dots + width, 0, stride - width);
  }
}

static void
draw_band (gpointer data, gint band, gint n_bands)
{
  SlcdSlider *slider = data;
  gint height = slider->glass->mode->height;
  gint end = height * (band + 1) / n_bands;

  for (gint top = height * band / n_bands; top < end; top += ROWS_IN_HAND)
    draw_rows (slider, band, top, MIN (end - top, ROWS_IN_HAND));
}

void
slcd_slider_draw (SlcdSlider *slider, const guint8 *canvas, SlcdPoint move,
    SlcdWorkers *workers, guint8 *dots)
{
  slider->values = canvas;
  slider->across = plan_side (move.x);
  slider->down = plan_side (move.y);
  slider->dots = dots;
  slcd_workers_run (workers, draw_band, slider);
}
