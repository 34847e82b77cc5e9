/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A trial for each of the kernels that move light. */
#include "checkasm.h"

#define MOST_PATCHES 6

/* From black to a little over white, as rounding can leave it. */
static int16_t *
new_light (int n)
{
  int16_t *light = new_input (n * sizeof *light, sizeof *light);
  int shift = draw_size (0, 12, 0);

  for (int i = 0; i < n; i++)
    light[i] = (int16_t) ((light[i] & 0x3fff) >> shift);
  return light;
}

static SlcdSlide
draw_slide (void)
{
  int16_t weight = (int16_t) draw_size (0, INT16_MAX, 9000);

  return (SlcdSlide){ weight, (int16_t) draw (0, 8192) };
}

void
try_slide_across (const SlcdKernels *kernels)
{
  int n = draw_size (1, 2000, 808);
  const int16_t *in = new_light (n + SLCD_SLIDE_TAPS - 1);
  int16_t *out = new_output (n * sizeof *out, sizeof *out);
  SlcdSlide slide = draw_slide ();

  CALL (kernels->slide_across (out, in, slide, n));
}

void
try_slide_down (const SlcdKernels *kernels)
{
  int width = draw_size (SLCD_STRIP_LANES, 200, 128);
  int n_rows = draw_size (1, 32, 32);
  const int16_t *in = new_light (width * (n_rows + SLCD_SLIDE_TAPS - 1));
  int16_t *out = new_output (sizeof *out * width * n_rows, sizeof *out);
  SlcdSlide slide = draw_slide ();

  CALL (kernels->slide_down (out, in, slide, width, n_rows));
}

static SlcdPatch
draw_patch (int n_rows)
{
  SlcdPatch patch = { .step = (int16_t) draw_size (40, 2048, 1000) };
  int steepest = SLCD_MAX_SPREAD * 4096 / patch.step;
  int reach = draw_size (0, steepest, 2000);

  patch.start = draw (-20 * 65536, (n_rows + 20) * 65536);
  patch.pitch = draw (16384, 8 * 65536);
  patch.slant = draw (-reach, reach);
  patch.twist = (draw (-reach, reach) - patch.slant) / SLCD_PATCH_ROWS;
  patch.lead = draw (0, 65536);
  patch.bend = (int16_t) draw_size (16, 16384, 16);
  patch.ramp = (int16_t) (draw_size (0, 1, 0) * (16384 / patch.bend));
  patch.n_edges = (int16_t) (1 + (SLCD_APERTURE + patch.ramp) / patch.step +
      (SLCD_STRIP_LANES - 1) * reach / 65536);
  patch.gain = (int16_t) draw (0, 12000);
  patch.phase_gain = (int16_t) draw (0, INT16_MAX);
  return patch;
}

void
try_warp_strip (const SlcdKernels *kernels)
{
  SlcdPatch patches[MOST_PATCHES];
  SlcdWarpStrip strip = { .patches = patches };

  strip.stride = SLCD_STRIP_LANES + draw_size (0, 40, 0);
  strip.last = draw_size (0, 100, 100);
  strip.n_patches = draw_size (1, MOST_PATCHES, MOST_PATCHES);
  strip.rows = new_light (strip.last * (int) strip.stride + SLCD_STRIP_LANES);
  for (int i = 0; i < strip.n_patches; i++)
    patches[i] = draw_patch (strip.last);
  int16_t *out = new_output (
      sizeof *out * strip.n_patches * SLCD_PATCH_ROWS * SLCD_STRIP_LANES,
      sizeof *out);

  CALL (kernels->warp_strip (out, &strip));
}
