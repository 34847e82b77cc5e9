/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* For 64-bit and 32-bit ARM alike. A strip's row is two vectors. */
#include "hints.h"
#include "kernels.h"

#include <arm_neon.h>
#include <stdbool.h>

#define LANES SLCD_STRIP_LANES
#define ALL(word) vdupq_n_s16 ((int16_t) (word))

/* Some dots on their way through the sharpening. */
typedef struct
{
  int16x8_t light, spare, drawn;
} Dots;

static const int16_t lane_numbers[LANES] = { 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10,
  11, 12, 13, 14, 15 };

/* a - b, or 0. Neither is negative. */
INLINE int16x8_t
excess (int16x8_t a, int16x8_t b)
{
  return vreinterpretq_s16_u16 (
      vqsubq_u16 (vreinterpretq_u16_s16 (a), vreinterpretq_u16_s16 (b)));
}

INLINE int16x8_t
spare_of (int16x8_t light)
{
  return vminq_s16 (vshrq_n_s16 (light, SLCD_SPARE_SHIFT),
      vshrq_n_s16 (excess (ALL (SLCD_LIGHT_WHITE), light), 1));
}

INLINE int16x8_t
flux (const Dots *before, const Dots *after, int16x8_t gain)
{
  int16x8_t limit = vminq_s16 (before->spare, after->spare);
  int16x8_t wanted =
      vqrdmulhq_s16 (vsubq_s16 (after->light, before->light), gain);

  return vmaxq_s16 (vminq_s16 (wanted, limit), vnegq_s16 (limit));
}

/* Takes the next row, and gives the one before it, which is then complete. */
INLINE int16x8_t
sharpen (Dots *dots, int16x8_t light, int16x8_t gain)
{
  Dots before = *dots;

  dots->light = light;
  dots->spare = spare_of (light);
  dots->drawn = flux (&before, dots, gain);
  return vsubq_s16 (vaddq_s16 (before.light, before.drawn), dots->drawn);
}

/* The same, where each lane follows the one before it. */
INLINE int16x8_t
sharpen_across (Dots *dots, int16x8_t light, int16x8_t gain)
{
  Dots earlier = *dots;

  dots->light = light;
  dots->spare = spare_of (light);
  Dots before = { .light = vextq_s16 (earlier.light, light, 7),
    .spare = vextq_s16 (earlier.spare, dots->spare, 7) };

  dots->drawn = flux (&before, dots, gain);
  return vsubq_s16 (
      vaddq_s16 (before.light, vextq_s16 (earlier.drawn, dots->drawn, 7)),
      dots->drawn);
}

INLINE int16x8_t
mix (int16x8_t before, int16x8_t after, int16x8_t weight)
{
  return vaddq_s16 (before, vqrdmulhq_s16 (vsubq_s16 (after, before), weight));
}

static void
slide_across (int16_t *out, const int16_t *in, SlcdSlide slide, int n)
{
  const int16x8_t weight = ALL (slide.weight), gain = ALL (slide.gain);
  Dots dots = { 0 };

  for (int k = 0; k < 2; k++)
    sharpen (&dots, mix (ALL (in[k]), ALL (in[k + 1]), weight), gain);
  for (; n >= 16; n -= 16, in += 16, out += 16) {
    UNROLL
    for (int i = 0; i < 16; i += 8)
      vst1q_s16 (out + i,
          sharpen_across (&dots,
              mix (vld1q_s16 (in + i + 2), vld1q_s16 (in + i + 3), weight),
              gain));
  }
  slcd_slide_across_c (out, in, slide, n);
}

/* Moves on to the next source row. */
INLINE int16x8_t
slide_row (Dots *dots, int16x8_t *above, const int16_t *row, SlcdSlide slide)
{
  int16x8_t below = vld1q_s16 (row);
  int16x8_t light = mix (*above, below, ALL (slide.weight));

  *above = below;
  return sharpen (dots, light, ALL (slide.gain));
}

static void
slide_down (
    int16_t *out, const int16_t *in, SlcdSlide slide, int width, int n_rows)
{
  for (ptrdiff_t next = 0; next < width; next += 8) {
    ptrdiff_t x = next < width - 8 ? next : width - 8;
    int16x8_t above = vld1q_s16 (in + x);
    Dots dots = { 0 };

    UNROLL
    for (ptrdiff_t row = 1; row < 3; row++)
      slide_row (&dots, &above, in + row * width + x, slide);
#pragma GCC unroll 4
    for (ptrdiff_t row = 0; row < n_rows; row++)
      vst1q_s16 (out + row * width + x,
          slide_row (&dots, &above, in + (row + 3) * width + x, slide));
  }
}

/* An aperture with no ramp is a plain box, which takes half the work. */
INLINE int16x8_t
beyond (int16x8_t depth, const SlcdPatch *patch, bool is_box)
{
  const int16x8_t whole = ALL (SLCD_APERTURE);

  if (is_box)
    return vqshlq_n_s16 (vminq_s16 (vsubq_s16 (depth, whole), ALL (0)), 5);
  int16x8_t entered = vmaxq_s16 (depth, ALL (0));
  int16x8_t rising = vminq_s16 (entered, ALL (patch->ramp));
  int16x8_t falling = vminq_s16 (excess (entered, whole), ALL (patch->ramp));
  int16x8_t gap = vsubq_s16 (rising, falling);
  int16x8_t curve = vqrdmulhq_s16 (
      vmulq_s16 (gap, ALL (patch->bend)), vaddq_s16 (rising, falling));

  return vshlq_n_s16 (
      vsubq_s16 (curve, vaddq_s16 (excess (whole, entered), gap)), 5);
}

INLINE const int16_t *
strip_row (const SlcdWarpStrip *strip, int row)
{
  row = row < strip->last ? row : strip->last;
  return strip->rows + (row > 0 ? row : 0) * strip->stride;
}

INLINE void
take_means (int16x8_t means[2], const SlcdWarpStrip *strip,
    const SlcdPatch *patch, const SlcdPatchRow *row, bool is_box)
{
  int16x8_t before[2], depth[2];

  UNROLL
  for (ptrdiff_t h = 0; h < 2; h++) {
    means[h] = before[h] = vld1q_s16 (strip_row (strip, row->first) + 8 * h);
    depth[h] = vsubq_s16 (ALL (row->depth),
        vqrdmulhq_s16 (vshlq_n_s16 (vld1q_s16 (lane_numbers + 8 * h), 11),
            ALL (row->spread)));
  }
  for (int edge = 1; edge <= patch->n_edges; edge++) {
    const int16_t *next = strip_row (strip, row->first + edge);

    UNROLL
    for (ptrdiff_t h = 0; h < 2; h++) {
      int16x8_t after = vld1q_s16 (next + 8 * h);

      means[h] = vaddq_s16 (means[h],
          vqrdmulhq_s16 (
              vsubq_s16 (before[h], after), beyond (depth[h], patch, is_box)));
      depth[h] = vaddq_s16 (depth[h], ALL (patch->step));
      before[h] = after;
    }
  }
}

/* first + step x the lane's number, of which the low 16 bits are kept */
INLINE uint16x8_t
series (int32_t first, int32_t step, ptrdiff_t half)
{
  return vmlaq_n_u16 (vdupq_n_u16 ((uint16_t) first),
      vreinterpretq_u16_s16 (vld1q_s16 (lane_numbers + 8 * half)),
      (uint16_t) step);
}

INLINE int16x8_t
gain_at (const SlcdPatch *patch, uint16x8_t edges)
{
  int16x8_t phase = vreinterpretq_s16_u16 (vshrq_n_u16 (edges, 1));

  return vaddq_s16 (ALL (patch->gain),
      vqrdmulhq_s16 (vsubq_s16 (phase, vqrdmulhq_s16 (phase, phase)),
          ALL (patch->phase_gain)));
}

INLINE void
warp_patch (int16_t *out, Dots dots[2], const SlcdWarpStrip *strip,
    const SlcdPatch *patch, const SlcdPatchRow *rows, bool is_box)
{
  uint16x8_t edges[2], pitches[2];

  UNROLL
  for (int h = 0; h < 2; h++) {
    edges[h] = series (patch->start + patch->lead, patch->slant, h);
    pitches[h] = series (patch->pitch, patch->twist, h);
  }
  for (int row = 0; row < SLCD_PATCH_ROWS; row++, out += LANES) {
    int16x8_t means[2];

    take_means (means, strip, patch, &rows[row], is_box);
    UNROLL
    for (ptrdiff_t h = 0; h < 2; h++) {
      vst1q_s16 (out + 8 * h,
          sharpen (&dots[h], vmaxq_s16 (means[h], ALL (0)),
              gain_at (patch, edges[h])));
      edges[h] = vaddq_u16 (edges[h], pitches[h]);
    }
  }
}

/* The copies are ones that no store can change, so they stay in registers. */
static void
warp_strip (int16_t *out, const SlcdWarpStrip *given)
{
  const SlcdWarpStrip strip = *given;
  Dots dots[2] = { 0 };

  for (ptrdiff_t p = 0; p < strip.n_patches; p++) {
    int16_t *to = out + p * SLCD_PATCH_ROWS * LANES;
    SlcdPatchRow rows[SLCD_PATCH_ROWS];

    slcd_patch_rows (rows, &strip.patches[p]);
    const SlcdPatch patch = strip.patches[p];

    if (patch.ramp == 0)
      warp_patch (to, dots, &strip, &patch, rows, true);
    else
      warp_patch (to, dots, &strip, &patch, rows, false);
  }
}

void
slcd_kernels_fill_warp_neon (SlcdKernels *kernels)
{
  kernels->slide_across = slide_across;
  kernels->slide_down = slide_down;
  kernels->warp_strip = warp_strip;
}
