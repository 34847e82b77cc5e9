/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "tint.h"

#include <math.h>
#include <sonylcd/log.h>
#include <string.h>

#define GST_CAT_DEFAULT slcd_log (SLCD_LOG_RESAMPLE)

#define GAMMA 2.2
/* Levels between the brightest colour's mean and the dimmest's. With rounding,
 * and the error of rough_light(), it stays within three. */
#define HIDDEN_TINT 1.5
/* A dot that gives this share to each neighbour keeps a third of its light, and
 * then all colours have the same. */
#define FULL_SHARE (1 / 3.0)

/* A cubic near to level ^ GAMMA, in 16-bit arithmetic that vectorises. Four of
 * them fit 16 bits too. */
static inline guint16
rough_light (guint8 level)
{
  guint16 square = level * level, slope = 11900 + 18 * level;

  return (guint32) square * slope >> 16;
}

/* Down each column, for every other row. */
static void
add_light (guint32 *restrict sums, const guint8 *restrict row, gssize stride,
    gint width, gint n_rows)
{
  for (; n_rows >= 4; n_rows -= 4, row += 4 * stride) {
    for (gssize x = 0; x < width; x++) {
      guint16 four = 0;

#pragma GCC unroll 4
      for (gssize k = 0; k < 4; k++)
        four += rough_light (row[k * stride + x]);
      sums[x] += four;
    }
  }
  for (; n_rows > 0; n_rows--, row += stride) {
    for (gssize x = 0; x < width; x++)
      sums[x] += rough_light (row[x]);
  }
}

static gdouble
measure_tint (const SlcdStream *stream, const SlcdBox *box, const guint8 *dots)
{
  gssize stride = (gssize) slcd_stream_dots_stride (stream);
  gint width = box->right - box->left;
  gdouble totals[3] = { 0 }, counts[3] = { 0 }, least = 255, most = 0;

  if (width < 3 || box->bottom - box->top < 2)
    return 0;
  for (gint y = box->top; y < box->top + 2; y++) {
    gint n_rows = (box->bottom - y + 1) / 2;
    guint32 sums[SLCD_MAX_DOTS];

    memset (sums, 0, width * sizeof *sums);
    add_light (sums, dots + y * stride + box->left, 2 * stride, width, n_rows);
    for (gint first = 0; first < 3; first++) {
      SlcdColour colour =
          slcd_dot_colour (stream->panel, stream->mode, box->left + first, y);

      for (gint x = first; x < width; x += 3) {
        totals[colour] += sums[x];
        counts[colour] += n_rows;
      }
    }
  }
  for (gint colour = 0; colour < 3; colour++) {
    gdouble level = 255 *
        pow (totals[colour] / counts[colour] / rough_light (255), 1 / GAMMA);

    least = MIN (least, level);
    most = MAX (most, level);
  }
  return most - least;
}

static void
share_light (const SlcdKernels *kernels, const SlcdStream *stream,
    const SlcdBox *box, gdouble tint, guint8 *dots)
{
  gssize stride = (gssize) slcd_stream_dots_stride (stream);
  gint width = box->right - box->left;
  gint16 share = (gint16) (32768 * FULL_SHARE * (1 - HIDDEN_TINT / tint));
  gint16 light[SLCD_MAX_DOTS + 2], shared[SLCD_MAX_DOTS];

  for (gint y = box->top; y < box->bottom; y++) {
    guint8 *row = dots + y * stride + box->left;

    kernels->to_light (light + 1, row, width);
    light[0] = light[1];
    light[width + 1] = light[width];
    for (gint x = 0; x < width; x++) {
      gint16 lack = (gint16) (light[x] + light[x + 2] - 2 * light[x + 1]);

      shared[x] = (gint16) (light[x + 1] + SLCD_TIMES (lack, share));
    }
    kernels->from_light (row, shared, width);
  }
}

static void
hide_tint (const SlcdKernels *kernels, const SlcdStream *stream,
    const SlcdBox *box, gdouble tint, guint8 *dots)
{
  GST_LOG ("a grey frame came out tinted by %.1f levels: sharing light", tint);
  share_light (kernels, stream, box, tint, dots);
  /* A row's first and last dots have one neighbour, which leaves some of it. */
  tint = measure_tint (stream, box, dots);
  if (tint > HIDDEN_TINT)
    share_light (kernels, stream, box, tint, dots);
}

void
slcd_tint_remove (const SlcdKernels *kernels, SlcdColourSearch *search,
    const SlcdStream *stream, const SlcdSource *source, const SlcdView *view,
    const SlcdFrame *frame, guint8 *dots)
{
  /* An overlay's colour and alpha, which are placed, must be filtered alike.
   * So must the warp's canvases. */
  if (stream->panel->layout != SLCD_LAYOUT_DELTA ||
      view->fit == SLCD_FIT_NATIVE || view->is_placed ||
      !slcd_frame_may_be_grey (search, source, frame))
    return;

  SlcdPlacement place =
      slcd_view_place (view, source, stream->panel, stream->mode);
  SlcdBox box = slcd_placement_box (&place, stream->mode, 0, 0);
  gdouble tint = measure_tint (stream, &box, dots);

  if (tint > HIDDEN_TINT && slcd_frame_is_grey (search, source, frame))
    hide_tint (kernels, stream, &box, tint, dots);
}

void
slcd_tint_remove_from_grey (const SlcdKernels *kernels,
    const SlcdStream *stream, const SlcdBox *box, guint8 *dots)
{
  gdouble tint = measure_tint (stream, box, dots);

  if (tint > HIDDEN_TINT)
    hide_tint (kernels, stream, box, tint, dots);
}
