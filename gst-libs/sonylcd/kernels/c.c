/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "kernels.h"

#define RUN 512

static inline uint8_t
to_byte (int32_t value)
{
  return value < 0 ? 0 : value > 255 ? 255 : value;
}

void
slcd_blend_c (uint8_t *out, const SlcdBlend *blend, int n)
{
  int shift = blend->shift;

  for (int start = 0; start < n; start += RUN) {
    int count = n - start < RUN ? n - start : RUN;
    int32_t sums[RUN];

    for (int i = 0; i < count; i++)
      sums[i] = 1 << (shift - 1);
    for (int k = 0; k < blend->n_rows; k++) {
      const uint8_t *row = blend->first + k * blend->stride + start;

      for (int i = 0; i < count; i++)
        sums[i] += blend->weights[k] * row[i];
    }
    for (int i = 0; i < count; i++)
      out[start + i] = to_byte (sums[i] >> shift);
  }
}

static void
blend_two (uint8_t *const outs[2], const SlcdBlend blends[2], int skip, int n)
{
  (void) skip;
  slcd_blend_c (outs[0], &blends[0], n);
  slcd_blend_c (outs[1], &blends[1], n);
}

void
slcd_turn_c (uint8_t *out, ptrdiff_t out_stride, const uint8_t *in,
    ptrdiff_t in_stride, int width, int height)
{
  for (ptrdiff_t x = 0; x < width; x++) {
    for (ptrdiff_t y = 0; y < height; y++)
      out[x * out_stride + y] = in[y * in_stride + x];
  }
}

bool
slcd_gather_is_plain (const SlcdGather *gather)
{
  return gather->n_terms == 1 && gather->bias == SLCD_PLAIN_BIAS &&
      gather->terms[0].gain * gather->terms[0].total == 1 << SLCD_GATHER_SHIFT;
}

static inline void
add_term (int32_t *values, const uint8_t *tile, ptrdiff_t lanes,
    const SlcdTerm *term, ptrdiff_t dot)
{
  const int8_t *weights = term->weights + dot * term->pitch;
  int16_t sums[SLCD_LANE_GROUP] = { 0 };

  for (int k = 0; k < term->n_taps; k++) {
    const uint8_t *row = tile + (term->firsts[dot] + k * term->step) * lanes;

    for (int i = 0; i < SLCD_LANE_GROUP; i++)
      sums[i] = (int16_t) (sums[i] + weights[k] * (row[i] - 128));
  }
  for (int i = 0; i < SLCD_LANE_GROUP; i++)
    values[i] += (int16_t) term->gain * sums[i];
}

static void
gather_dots (uint8_t *out, ptrdiff_t out_stride, const uint8_t *tile, int lanes,
    const SlcdGather *gather, int first_dot, int n)
{
  for (int dot = 0; dot < n; dot++, out += out_stride) {
    for (int lane = 0; lane < lanes; lane += SLCD_LANE_GROUP) {
      int32_t values[SLCD_LANE_GROUP];

      for (int i = 0; i < SLCD_LANE_GROUP; i++)
        values[i] = gather->bias;
      for (int t = 0; t < gather->n_terms; t++)
        add_term (
            values, tile + lane, lanes, &gather->terms[t], first_dot + dot);
      for (int i = 0; i < SLCD_LANE_GROUP; i++)
        out[lane + i] = to_byte (values[i] >> SLCD_GATHER_SHIFT);
    }
  }
}

void
slcd_kernels_fill_c (SlcdKernels *kernels)
{
  *kernels = (SlcdKernels){
    .name = "c",
    .lanes = SLCD_MIN_LANES,
    .blend = slcd_blend_c,
    .blend_fine = slcd_blend_c,
    .blend_two = blend_two,
    .turn = slcd_turn_c,
    .gather = gather_dots,
  };
  slcd_kernels_fill_encode_c (kernels);
  slcd_kernels_fill_gamut_c (kernels);
  slcd_kernels_fill_guard_c (kernels);
  slcd_kernels_fill_light_c (kernels);
  slcd_kernels_fill_tone_c (kernels);
  slcd_kernels_fill_warp_c (kernels);
  slcd_kernels_fill_motion_c (kernels);
  slcd_kernels_fill_refine_c (kernels);
  slcd_kernels_fill_scale_c (kernels);
}
