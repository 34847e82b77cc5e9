/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A trial for each kernel, over all that kernels.h allows. */
#include "checkasm.h"

#include <stdlib.h>
#include <string.h>

#define MAX_FINE_ROWS 150
#define TILE_ROWS 600

/* Rows at a stride of either sign. Returns the first. */
static uint8_t *
new_rows (void *(*new_buffer) (size_t, size_t), int width, int height,
    ptrdiff_t *stride)
{
  ptrdiff_t pitch = width + draw_size (0, 70, 0);
  uint8_t *rows = new_buffer (pitch * (height - 1) + width, 1);

  *stride = draw_size (0, 1, 0) ? -pitch : pitch;
  return *stride < 0 ? rows + pitch * (height - 1) : rows;
}

static bool
is_coarse (const int16_t *weights, int n)
{
  int magnitude = 0;

  for (int k = 0; k < n; k++) {
    magnitude += abs (weights[k]);
    if (abs (weights[k]) > 127 ||
        (k % 2 != 0 && abs (weights[k] + weights[k - 1]) > 128))
      return false;
  }
  return magnitude <= 255;
}

/* Starts even, and moves weight from tap to tap as far as the limits allow. */
static void
draw_weights (int16_t *weights, int n, int shift, bool has_lobes)
{
  int total = 1 << shift;

  for (int k = 0; k < n; k++)
    weights[k] = (int16_t) ((total + k) / n);
  for (int move = 0; move < 24; move++) {
    int from = draw (0, n - 1), to = draw (0, n - 1);
    int amount = draw (0, total / 2);

    weights[from] = (int16_t) (weights[from] - amount);
    weights[to] = (int16_t) (weights[to] + amount);
    if ((has_lobes || weights[from] >= 0) &&
        (shift == SLCD_FINE_SHIFT
                ? abs (weights[from]) < 24000 && abs (weights[to]) < 24000
                : is_coarse (weights, n)))
      continue;
    weights[from] = (int16_t) (weights[from] + amount);
    weights[to] = (int16_t) (weights[to] - amount);
  }
}

static int
draw_coarse_shift (int n_taps)
{
  return n_taps > 1 ? draw (6, 7) : 6;
}

static void
try_rows (
    void (*kernel) (uint8_t *, const SlcdBlend *, int), int n_rows, int shift)
{
  int n = draw_size (1, 2300, 1920);
  int16_t *weights = new_input (n_rows * sizeof *weights, sizeof *weights);
  SlcdBlend blend = { .n_rows = n_rows, .weights = weights, .shift = shift };
  uint8_t *out = new_output (n, 1);

  draw_weights (weights, n_rows, shift, draw_size (0, 1, 1));
  blend.ahead = blend.first = new_rows (new_input, n, n_rows, &blend.stride);
  blend.ahead_stride = blend.stride;
  blend.ahead_pace = 1;
  blend.n_ahead = draw_size (0, n_rows, 0);
  CALL (kernel (out, &blend, n));
}

static void
try_blend (const SlcdKernels *kernels)
{
  int n_rows = draw_size (1, draw (0, 1) ? 12 : SLCD_MAX_COARSE_TAPS, 8);

  try_rows (kernels->blend, n_rows, draw_coarse_shift (n_rows));
}

static void
try_blend_fine (const SlcdKernels *kernels)
{
  try_rows (
      kernels->blend_fine, draw_size (1, MAX_FINE_ROWS, 64), SLCD_FINE_SHIFT);
}

static void
try_blend_two (const SlcdKernels *kernels)
{
  int n = draw_size (1, 2300, 1920), shift = draw (6, 7);
  SlcdBlend blends[2];
  uint8_t *outs[2];

  for (int i = 0; i < 2; i++) {
    int n_rows =
        draw_size (shift - 5, draw (0, 1) ? 12 : SLCD_MAX_COARSE_TAPS, 8);
    int16_t *weights = new_input (n_rows * sizeof *weights, sizeof *weights);

    draw_weights (weights, n_rows, shift, draw_size (0, 1, 1));
    blends[i] =
        (SlcdBlend){ .n_rows = n_rows, .weights = weights, .shift = shift };
    outs[i] = new_output (n, 1);
  }
  /* Its middle pair is too large to be paired with the other's rows. */
  static const int16_t sharp[] = { -20, 84, 84, -20 };

  if (shift == 7 && draw_size (0, 1, 0)) {
    blends[1].weights = sharp;
    blends[1].n_rows = 4;
  }
  int skip = draw_size (0, blends[0].n_rows - 1, 2);
  int end = skip + blends[1].n_rows;

  blends[0].first = new_rows (new_input, n,
      end > blends[0].n_rows ? end : blends[0].n_rows, &blends[0].stride);
  blends[1].stride = blends[0].stride;
  blends[1].first = blends[0].first + skip * blends[0].stride;
  CALL (kernels->blend_two (outs, blends, skip, n));
}

static void
try_turn (const SlcdKernels *kernels)
{
  int width = draw_size (1, 530, 512), height = draw_size (1, 300, 32);
  int readable =
      (width + SLCD_TURN_GROUP - 1) / SLCD_TURN_GROUP * SLCD_TURN_GROUP;
  ptrdiff_t in_stride, out_stride;
  const uint8_t *in = new_rows (new_input, readable, height, &in_stride);
  uint8_t *out = new_rows (new_output, height, width, &out_stride);

  CALL (kernels->turn (out, out_stride, in, in_stride, width, height));
}

static SlcdTerm
draw_term (int n_dots, bool has_lobes)
{
  int n_taps = draw_size (1, draw (0, 1) ? 12 : SLCD_MAX_COARSE_TAPS, 8);
  int even = n_taps + n_taps % 2, shift = draw_coarse_shift (n_taps);
  int pitch = even + draw_size (0, 3, 0), step = draw_size (1, 8, 2);
  int32_t *firsts = new_input (n_dots * sizeof *firsts, sizeof *firsts);
  int8_t *weights = new_input ((n_dots - 1) * pitch + even, 1);

  for (int i = 0; i < n_dots; i++) {
    int16_t drawn[SLCD_MAX_COARSE_TAPS] = { 0 };

    firsts[i] = draw_size (0, TILE_ROWS - 1 - (even - 1) * step, 2 * i);
    draw_weights (drawn, n_taps, shift, has_lobes);
    for (int k = 0; k < even; k++)
      weights[i * pitch + k] = (int8_t) drawn[k];
  }
  /* Most gains keep the dots inside a byte, where an error would show. */
  int most = draw (0, 3) == 0 ? 20000 : 2000;
  return (SlcdTerm){ firsts, weights, pitch, step, n_taps, 1 << shift,
    draw (-most, most), has_lobes };
}

static void
try_gather (const SlcdKernels *kernels)
{
  int lanes = draw_size (SLCD_MIN_LANES, SLCD_MAX_LANES, SLCD_MIN_LANES) /
      SLCD_LANE_GROUP * SLCD_LANE_GROUP;
  int first_dot = draw_size (0, 3, 0), n = draw_size (1, 24, 24);
  const uint8_t *tile = new_input ((size_t) TILE_ROWS * lanes, 2);
  SlcdGather gather = { .n_terms = draw_size (1, SLCD_MAX_TERMS, 2),
    .bias = draw (0, 255 << SLCD_GATHER_SHIFT) };
  ptrdiff_t stride;
  uint8_t *out = new_rows (new_output, lanes, n, &stride);

  for (int t = 0; t < gather.n_terms; t++)
    gather.terms[t] = draw_term (first_dot + n, draw_size (0, 1, 1));
  if (gather.n_terms == 1 && draw (0, 1)) {
    gather.terms[0].gain = (1 << SLCD_GATHER_SHIFT) / gather.terms[0].total;
    gather.bias = SLCD_PLAIN_BIAS;
    gather.ahead = tile;
    gather.n_ahead = draw_size (0, 3, 0);
  }
  CALL (kernels->gather (out, stride, tile, lanes, &gather, first_dot, n));
}

static void
try_look_up (const SlcdKernels *kernels)
{
  int n = draw_size (1, 1500, 8 * 174);
  int first_place = draw (0, 2), order = draw (1, 2);
  SlcdLevelTable *table = new_input (sizeof *table, sizeof (uint64_t));
  const uint8_t *values = new_input (3 * n + 2 * SLCD_LOOK_UP_MARGIN, 1);
  uint16_t *levels = new_output ((3 * n + 1) * sizeof *levels, sizeof *levels);

  values += SLCD_LOOK_UP_MARGIN;
  memset (table, 0, sizeof *table);
  for (int pin = 0; pin < 3; pin++) {
    uint16_t drawn[256];

    for (int i = 0; i < 256; i++)
      drawn[i] = (uint16_t) draw (0, UINT16_MAX);
    slcd_level_table_set (table, pin, (first_place + order * pin) % 3, drawn);
  }
  CALL (kernels->look_up (levels, values, table, n));
}

static void
try_quantise (const SlcdKernels *kernels, int depth)
{
  int n = draw_size (1, 2100, 522), shift = 16 - depth;
  int mask = draw (0, 1) * ((1 << depth) - 1);
  uint16_t *levels = new_input (n * sizeof *levels, sizeof *levels);
  uint16_t *dither = new_input (n * sizeof *dither, sizeof *dither);
  size_t code_size = depth > 8 ? 2 : 1;
  void *codes = new_output (n * code_size, code_size);

  for (int i = 0; i < n; i++) {
    dither[i] >>= depth;
    if (levels[i] > UINT16_MAX - dither[i])
      levels[i] = UINT16_MAX - dither[i];
  }
  if (depth > 8) {
    CALL (kernels->quantise_words (codes, levels, dither, shift, mask, n));
  } else {
    CALL (kernels->quantise_bytes (codes, levels, dither, mask, n));
  }
}

static void
try_quantise_words (const SlcdKernels *kernels)
{
  try_quantise (kernels, draw (9, 12));
}

static void
try_quantise_bytes (const SlcdKernels *kernels)
{
  try_quantise (kernels, 8);
}

#define KERNEL(name) #name, offsetof(SlcdKernels, name), try_##name

const Kernel all_kernels[] = {
  { KERNEL (blend) },
  { KERNEL (blend_fine) },
  { KERNEL (blend_two) },
  { KERNEL (turn) },
  { KERNEL (gather) },
  { KERNEL (look_up) },
  { KERNEL (quantise_words) },
  { KERNEL (quantise_bytes) },
  { KERNEL (guard) },
  { KERNEL (narrow) },
  { KERNEL (halve) },
  { KERNEL (decode) },
  { KERNEL (find_tints) },
  { KERNEL (lift) },
  { KERNEL (take_shares) },
  { KERNEL (to_light) },
  { KERNEL (from_light) },
  { KERNEL (add_chroma) },
  { KERNEL (match) },
  { KERNEL (slide_across) },
  { KERNEL (slide_down) },
  { KERNEL (warp_strip) },
  { KERNEL (motion) },
  { KERNEL (spread) },
  { KERNEL (drift) },
  { KERNEL (follow) },
  { KERNEL (linearise) },
  { KERNEL (weigh) },
  { KERNEL (transpose) },
  { KERNEL (gather_light) },
  { KERNEL (sharpen) },
  { KERNEL (split) },
  { KERNEL (merge) },
  { KERNEL (fold) },
  { KERNEL (survey) },
  { KERNEL (stencil) },
  { KERNEL (offer) },
  { KERNEL (carry) },
};
const int n_kernels = sizeof all_kernels / sizeof *all_kernels;

_Static_assert(sizeof (SlcdKernels) - offsetof (SlcdKernels, blend) ==
        sizeof all_kernels / sizeof *all_kernels * sizeof (void (*) (void)),
    "Every kernel needs a trial.");
