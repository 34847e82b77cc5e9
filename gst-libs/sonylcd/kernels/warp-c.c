/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "kernels.h"

#define LANES SLCD_STRIP_LANES

static inline int16_t
least (int16_t a, int16_t b)
{
  return (int16_t) (a < b ? a : b);
}

static inline int16_t
most (int16_t a, int16_t b)
{
  return (int16_t) (a > b ? a : b);
}

static inline int16_t
spare (int16_t light)
{
  return least ((int16_t) (light >> SLCD_SPARE_SHIFT),
      (int16_t) (most ((int16_t) (SLCD_LIGHT_WHITE - light), 0) >> 1));
}

/* What `after` draws from `before`. */
static inline int16_t
flux (int16_t before, int16_t after, int16_t gain)
{
  int16_t limit = least (spare (before), spare (after));

  return most (least (SLCD_TIMES ((int16_t) (after - before), gain), limit),
      (int16_t) -limit);
}

static inline int16_t
mix (int16_t before, int16_t after, int16_t weight)
{
  return (int16_t) (before + SLCD_TIMES ((int16_t) (after - before), weight));
}

static inline void
slide_line (int16_t *restrict out, const int16_t *in, ptrdiff_t step,
    SlcdSlide slide, int n)
{
  for (int i = 0; i < n; i++) {
    int16_t before = mix (in[i], in[i + step], slide.weight);
    int16_t here = mix (in[i + step], in[i + 2 * step], slide.weight);
    int16_t after = mix (in[i + 2 * step], in[i + 3 * step], slide.weight);

    out[i] = (int16_t) (here + flux (before, here, slide.gain) -
        flux (here, after, slide.gain));
  }
}

void
slcd_slide_across_c (int16_t *out, const int16_t *in, SlcdSlide slide, int n)
{
  slide_line (out, in, 1, slide, n);
}

static void
slide_down (
    int16_t *out, const int16_t *in, SlcdSlide slide, int width, int n_rows)
{
  slide_line (out, in, width, slide, width * n_rows);
}

void
slcd_patch_rows (SlcdPatchRow rows[SLCD_PATCH_ROWS], const SlcdPatch *patch)
{
  for (int i = 0; i < SLCD_PATCH_ROWS; i++) {
    int32_t start = patch->start + i * patch->pitch;
    int32_t slant = patch->slant + i * patch->twist;
    int32_t first = (start + (slant < 0 ? (LANES - 1) * slant : 0)) >> 16;
    int32_t depth = ((first + 1) * 65536 - start + 16) >> 5;

    rows[i] =
        (SlcdPatchRow){ first, (int16_t) ((depth * patch->step + 1024) >> 11),
          (int16_t) ((slant * patch->step + 2048) >> 12) };
  }
}

/* Minus the share of an aperture that lies deeper than this, in 32768ths. */
static inline int16_t
beyond (const SlcdPatch *patch, int16_t depth)
{
  int16_t within = least (most (depth, 0), SLCD_APERTURE);
  int16_t rising = least (within, patch->ramp);
  int16_t falling =
      least (most ((int16_t) (depth - SLCD_APERTURE), 0), patch->ramp);
  int16_t gap = (int16_t) (rising - falling);
  int16_t curve =
      SLCD_TIMES ((int16_t) (gap * patch->bend), (int16_t) (rising + falling));

  return (int16_t) ((within - gap + curve - SLCD_APERTURE) * 32);
}

static inline const int16_t *
strip_row (const SlcdWarpStrip *strip, int row)
{
  row = row < strip->last ? row : strip->last;
  return strip->rows + (row > 0 ? row : 0) * strip->stride;
}

/* It adds up steps and not weights, so a flat colour comes through exactly. */
static void
take_means (int16_t *restrict means, const SlcdWarpStrip *strip,
    const SlcdPatch *patch, const SlcdPatchRow *row)
{
  const int16_t *before = strip_row (strip, row->first);
  int16_t depths[LANES];

  for (int i = 0; i < LANES; i++) {
    means[i] = before[i];
    depths[i] = (int16_t) (row->depth -
        SLCD_TIMES ((int16_t) (i * (32768 / LANES)), row->spread));
  }
  for (int edge = 1; edge <= patch->n_edges; edge++) {
    const int16_t *after = strip_row (strip, row->first + edge);

    for (int i = 0; i < LANES; i++) {
      means[i] = (int16_t) (means[i] +
          SLCD_TIMES (
              (int16_t) (before[i] - after[i]), beyond (patch, depths[i])));
      depths[i] = (int16_t) (depths[i] + patch->step);
    }
    before = after;
  }
  for (int i = 0; i < LANES; i++)
    means[i] = most (means[i], 0);
}

static inline int16_t
gain_at (const SlcdPatch *patch, int row, int lane)
{
  int32_t edge = patch->start + patch->lead + row * patch->pitch +
      lane * (patch->slant + row * patch->twist);
  int16_t phase = (int16_t) ((uint16_t) edge >> 1);

  return (int16_t) (patch->gain +
      SLCD_TIMES (
          (int16_t) (phase - SLCD_TIMES (phase, phase)), patch->phase_gain));
}

static void
warp_strip (int16_t *restrict out, const SlcdWarpStrip *strip)
{
  /* Black has nothing to spare, so no light crosses the strip's start. */
  int16_t before[LANES] = { 0 }, drawn[LANES] = { 0 }, means[LANES];

  for (int p = 0; p < strip->n_patches; p++) {
    const SlcdPatch *patch = &strip->patches[p];
    SlcdPatchRow rows[SLCD_PATCH_ROWS];

    slcd_patch_rows (rows, patch);
    for (int row = 0; row < SLCD_PATCH_ROWS; row++, out += LANES) {
      take_means (means, strip, patch, &rows[row]);
      for (int i = 0; i < LANES; i++) {
        int16_t given = flux (before[i], means[i], gain_at (patch, row, i));

        out[i] = (int16_t) (before[i] + drawn[i] - given);
        before[i] = means[i];
        drawn[i] = given;
      }
    }
  }
}

void
slcd_kernels_fill_warp_c (SlcdKernels *kernels)
{
  kernels->slide_across = slcd_slide_across_c;
  kernels->slide_down = slide_down;
  kernels->warp_strip = warp_strip;
}
