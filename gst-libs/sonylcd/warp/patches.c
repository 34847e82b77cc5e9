/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "patches.h"

#include "corners.h"

#include <math.h>

#define ONE 65536
#define LAST_LANE (SLCD_STRIP_LANES - 1)

/* Up to the first change of size, a dot's own box is its aperture, so a dot
 * that lands on a dot is unchanged. By the second it is wholly blurred. */
#define PLAIN_SCALE 1.1f
#define BLURRED_SCALE 1.35f
/* The blur where the picture shrinks, in dots. Its first zero lies where the
 * box alone would let most through as moire. */
#define SHRINK_BLUR 1.2f
#define MOST_GAIN 0.35f

/* Beside the picture a perspective runs off to its horizon. All is black there,
 * and these only keep the numbers within their types. */
#define FARTHEST (2.0 * SLCD_MAX_DOTS)
#define LEAST_PITCH (0.5f / SLCD_MAX_STRETCH)
#define MOST_PITCH (2.0f * SLCD_MAX_SHRINK)

static gdouble
held_ratio (gdouble above, gdouble below)
{
  gdouble ratio = above / MAX (below, 1e-9);

  return CLAMP (ratio, -FARTHEST, FARTHEST);
}

/* A pass in one lane. */
typedef struct
{
  gdouble a, b, c, d;
} Lane;

static Lane
lane_at (const SlcdPass *pass, gdouble l)
{
  return (Lane){ pass->a[0] + l * pass->a[1], pass->b[0] + l * pass->b[1],
    pass->c, pass->d[0] + l * pass->d[1] };
}

void
slcd_pass_ends (const SlcdPass *pass, gdouble l, gdouble *begin, gdouble *end)
{
  Lane lane = lane_at (pass, l);

  *begin =
      held_ratio (lane.d * pass->from - lane.b, lane.a - lane.c * pass->from);
  *end = held_ratio (lane.d * pass->to - lane.b, lane.a - lane.c * pass->to);
}

/* It rounds to the nearest, with no call to a library. */
static gint32
source_place (const Lane *lane, gint t)
{
  gdouble place = held_ratio (lane->a * t + lane->b, lane->c * t + lane->d);

  return (gint32) ((place + FARTHEST) * ONE + 0.5) - (gint32) (FARTHEST * ONE);
}

/* Sets the patch's filter for so many source rows to a dot. Gives the length of
 * its aperture, in 65536ths of a row. */
static gint32
shape_aperture (SlcdPatch *patch, gfloat pitch, gfloat grain)
{
  gfloat scale = MAX (pitch, 1 / pitch);
  gfloat blurred =
      CLAMP ((scale - PLAIN_SCALE) / (BLURRED_SCALE - PLAIN_SCALE), 0, 1);
  gfloat box = pitch, blur = 0;

  if (blurred > 0) {
    /* Where it is stretched, a blur of one row joins the rows up. */
    box = pitch > 1 ? pitch * (1 + (grain - 1) * blurred) : pitch;
    blur = blurred * (pitch > 1 ? SHRINK_BLUR * box : 1);

    gfloat variance = (1 + box * box + blur * blur) / (12 * pitch * pitch);
    gfloat ramp = SLCD_APERTURE * MIN (box, blur) / MAX (box, blur);
    gint bend = (gint) (16384 / MAX (ramp, 1) + 0.5f);

    patch->bend = (gint16) bend;
    patch->ramp = (gint16) (16384 / bend);
    patch->gain = (gint16) (32768 * blurred *
        MIN ((gfloat) SLCD_SHARPENING * variance, MOST_GAIN));
  }
  patch->phase_gain = (gint16) (32768 * SLCD_SHARPENING * (1 - blurred));
  /* The boxes must tile for light to be kept, so the blur takes the rounding.
   */
  patch->step =
      (gint16) ((gfloat) (box < blur ? patch->ramp : SLCD_APERTURE) / box +
          0.5f);
  return (SLCD_APERTURE + patch->ramp) * ONE / patch->step;
}

/* The places are the patch's first and last edges, in its first and last lanes.
 */
static SlcdPatch
make_patch (const gint32 top[2], const gint32 bottom[2], gfloat grain)
{
  SlcdPatch patch = { .pitch = (bottom[0] - top[0]) / SLCD_PATCH_ROWS };
  gint32 mid_pitch =
      (bottom[0] - top[0] + bottom[1] - top[1]) / (2 * SLCD_PATCH_ROWS);

  patch.pitch = CLAMP (
      patch.pitch, (gint32) (LEAST_PITCH * ONE), (gint32) (MOST_PITCH * ONE));
  gfloat pitch = CLAMP ((gfloat) mid_pitch / ONE, LEAST_PITCH, MOST_PITCH);
  gint32 length = shape_aperture (&patch, pitch, grain);
  gint32 steepest = SLCD_MAX_SPREAD * (ONE / SLCD_STRIP_LANES) / patch.step;
  gint32 first = CLAMP ((top[1] - top[0]) / LAST_LANE, -steepest, steepest);
  gint32 last =
      CLAMP ((bottom[1] - bottom[0]) / LAST_LANE, -steepest, steepest);

  /* An aperture is centred on its dot, half a row on from the dot's edge. */
  patch.twist = (last - first) / SLCD_PATCH_ROWS;
  patch.slant = first + patch.twist / 2;
  patch.lead = (length - patch.pitch) / 2;
  patch.start = top[0] - patch.lead;
  patch.n_edges =
      (gint16) ((length + LAST_LANE * MAX (ABS (first), ABS (last)) + ONE - 1) /
          ONE);
  return patch;
}

void
slcd_pass_lay_patches (
    const SlcdPass *pass, gint lane, gint row, SlcdPatch *patches, gint n)
{
  const Lane lanes[2] = { lane_at (pass, lane + 0.5),
    lane_at (pass, lane + LAST_LANE + 0.5) };
  gint32 bottom[2] = { source_place (&lanes[0], row),
    source_place (&lanes[1], row) };

  for (gint i = 0; i < n; i++) {
    const gint32 top[2] = { bottom[0], bottom[1] };

    row += SLCD_PATCH_ROWS;
    bottom[0] = source_place (&lanes[0], row);
    bottom[1] = source_place (&lanes[1], row);
    patches[i] = make_patch (top, bottom, (gfloat) pass->grain);
  }
}
