/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "avx2.h"

#include <stdbool.h>

#define LANES SLCD_STRIP_LANES
#define ALL(word) _mm256_set1_epi16 ((short) (word))
#define LANE_NUMBERS \
  _mm256_setr_epi16 (0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15)

/* Some dots on their way through the sharpening. */
typedef struct
{
  __m256i light, spare, drawn;
} Dots;

INLINE __m256i
spare_of (__m256i light)
{
  return _mm256_min_epi16 (_mm256_srli_epi16 (light, SLCD_SPARE_SHIFT),
      _mm256_srli_epi16 (_mm256_subs_epu16 (ALL (SLCD_LIGHT_WHITE), light), 1));
}

INLINE __m256i
flux (const Dots *before, const Dots *after, __m256i gain)
{
  __m256i limit = _mm256_min_epi16 (before->spare, after->spare);
  __m256i wanted = _mm256_mulhrs_epi16 (
      _mm256_sub_epi16 (after->light, before->light), gain);

  return _mm256_max_epi16 (_mm256_min_epi16 (wanted, limit),
      _mm256_sub_epi16 (_mm256_setzero_si256 (), limit));
}

/* Takes the next row, and gives the one before it, which is then complete. */
INLINE __m256i
sharpen (Dots *dots, __m256i light, __m256i gain)
{
  Dots before = *dots;

  dots->light = light;
  dots->spare = spare_of (light);
  dots->drawn = flux (&before, dots, gain);
  return _mm256_sub_epi16 (
      _mm256_add_epi16 (before.light, before.drawn), dots->drawn);
}

INLINE __m256i
mix (__m256i before, __m256i after, __m256i weight)
{
  return _mm256_add_epi16 (
      before, _mm256_mulhrs_epi16 (_mm256_sub_epi16 (after, before), weight));
}

/* The last lane of `earlier`, and then all but the last of `later`. */
INLINE __m256i
one_back (__m256i earlier, __m256i later)
{
  return _mm256_alignr_epi8 (
      later, _mm256_permute2x128_si256 (earlier, later, 0x21), 14);
}

/* The same as sharpen(), where each lane follows the one before it. */
INLINE __m256i
sharpen_across (Dots *dots, __m256i light, __m256i gain)
{
  Dots earlier = *dots, before = { .light = one_back (earlier.light, light) };

  before.spare = spare_of (before.light);
  dots->light = light;
  dots->spare = spare_of (light);
  dots->drawn = flux (&before, dots, gain);
  return _mm256_sub_epi16 (
      _mm256_add_epi16 (before.light, one_back (earlier.drawn, dots->drawn)),
      dots->drawn);
}

static void
slide_across (int16_t *out, const int16_t *in, SlcdSlide slide, int n)
{
  const __m256i weight = ALL (slide.weight), gain = ALL (slide.gain);
  Dots dots = { 0 };
  int i = 0;

  for (int k = 0; k < 2; k++)
    sharpen (&dots, mix (ALL (in[k]), ALL (in[k + 1]), weight), gain);
  for (; i + LANES <= n; i += LANES)
    STORE (out + i,
        sharpen_across (
            &dots, mix (LOAD (in + i + 2), LOAD (in + i + 3), weight), gain));
  slcd_slide_across_c (out + i, in + i, slide, n - i);
}

static void
slide_down (
    int16_t *out, const int16_t *in, SlcdSlide slide, int width, int n_rows)
{
  const __m256i weight = ALL (slide.weight), gain = ALL (slide.gain);

  for (ptrdiff_t next = 0; next < width; next += LANES) {
    ptrdiff_t x = next < width - LANES ? next : width - LANES;
    __m256i above = LOAD (in + x);
    Dots dots = { 0 };

    for (ptrdiff_t row = -2; row < n_rows; row++) {
      __m256i below = LOAD (in + (row + 3) * width + x);
      __m256i done = sharpen (&dots, mix (above, below, weight), gain);

      if (row >= 0)
        STORE (out + row * width + x, done);
      above = below;
    }
  }
}

/* An aperture with no ramp is a plain box, which takes half the work. */
INLINE __m256i
beyond (__m256i depth, __m256i ramp, __m256i bend, bool is_box)
{
  const __m256i whole = ALL (SLCD_APERTURE);
  __m256i entered = _mm256_max_epi16 (depth, _mm256_setzero_si256 ());
  __m256i left = _mm256_subs_epu16 (whole, entered);

  if (!is_box) {
    __m256i rising = _mm256_min_epi16 (entered, ramp);
    __m256i falling =
        _mm256_min_epi16 (_mm256_subs_epu16 (entered, whole), ramp);
    __m256i gap = _mm256_sub_epi16 (rising, falling);

    left = _mm256_sub_epi16 (_mm256_add_epi16 (left, gap),
        _mm256_mulhrs_epi16 (_mm256_mullo_epi16 (gap, bend),
            _mm256_add_epi16 (rising, falling)));
  }
  return _mm256_mullo_epi16 (left, ALL (-32));
}

INLINE __m256i
load_row (const SlcdWarpStrip *strip, int row)
{
  row = row < strip->last ? row : strip->last;
  return LOAD (strip->rows + (row > 0 ? row : 0) * strip->stride);
}

INLINE __m256i
take_means (const SlcdWarpStrip *strip, const SlcdPatch *patch,
    const SlcdPatchRow *row, bool is_box)
{
  __m256i before = load_row (strip, row->first), means = before;
  __m256i depth = _mm256_sub_epi16 (ALL (row->depth),
      _mm256_mulhrs_epi16 (
          _mm256_slli_epi16 (LANE_NUMBERS, 11), ALL (row->spread)));

  for (int edge = 1; edge <= patch->n_edges; edge++) {
    __m256i after = load_row (strip, row->first + edge);

    means = _mm256_add_epi16 (means,
        _mm256_mulhrs_epi16 (_mm256_sub_epi16 (before, after),
            beyond (depth, ALL (patch->ramp), ALL (patch->bend), is_box)));
    depth = _mm256_add_epi16 (depth, ALL (patch->step));
    before = after;
  }
  return _mm256_max_epi16 (means, _mm256_setzero_si256 ());
}

/* first + step x the lane's number, of which the low 16 bits are kept */
INLINE __m256i
series (int32_t first, int32_t step)
{
  return _mm256_add_epi16 (
      ALL (first), _mm256_mullo_epi16 (LANE_NUMBERS, ALL (step)));
}

INLINE void
warp_patch (int16_t *out, Dots *dots, const SlcdWarpStrip *strip,
    const SlcdPatch *patch, const SlcdPatchRow *rows, bool is_box)
{
  __m256i edges = series (patch->start + patch->lead, patch->slant);
  const __m256i pitches = series (patch->pitch, patch->twist);

  for (ptrdiff_t row = 0; row < SLCD_PATCH_ROWS; row++) {
    __m256i phase = _mm256_srli_epi16 (edges, 1);
    __m256i gain = _mm256_add_epi16 (ALL (patch->gain),
        _mm256_mulhrs_epi16 (
            _mm256_sub_epi16 (phase, _mm256_mulhrs_epi16 (phase, phase)),
            ALL (patch->phase_gain)));

    STORE (out + row * LANES,
        sharpen (dots, take_means (strip, patch, &rows[row], is_box), gain));
    edges = _mm256_add_epi16 (edges, pitches);
  }
}

/* The copies are ones that no store can change, so they stay in registers. */
static void
warp_strip (int16_t *out, const SlcdWarpStrip *given)
{
  const SlcdWarpStrip strip = *given;
  Dots dots = { 0 };

  for (ptrdiff_t p = 0; p < strip.n_patches; p++) {
    int16_t *to = out + p * SLCD_PATCH_ROWS * LANES;
    SlcdPatchRow rows[SLCD_PATCH_ROWS];

    slcd_patch_rows (rows, &strip.patches[p]);
    const SlcdPatch patch = strip.patches[p];

    if (patch.ramp == 0)
      warp_patch (to, &dots, &strip, &patch, rows, true);
    else
      warp_patch (to, &dots, &strip, &patch, rows, false);
  }
}

void
slcd_kernels_fill_warp_avx2 (SlcdKernels *kernels)
{
  kernels->slide_across = slide_across;
  kernels->slide_down = slide_down;
  kernels->warp_strip = warp_strip;
}
