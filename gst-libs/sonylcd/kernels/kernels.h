/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The inner loops of the resampler and the encoder. Those in c.c are the
 * specification, and every other set gives the same bytes. Nothing here needs
 * GLib, so that a kernel can be built and tuned with a bare compiler.
 *
 * Source rows are blended into a line of bytes for each row of dots. Some lines
 * are then turned into a tile, in which each line is one lane. Every lane needs
 * the same weights for a given dot, so the filter along the line is plain
 * vector arithmetic, whatever the dot's phase or the source's packing. */
#pragma once

#include "gamut.h"
#include "light.h"
#include "motion.h"
#include "refine.h"
#include "scale.h"
#include "tone.h"
#include "warp.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#define SLCD_CACHE_LINE 64
#define SLCD_LANE_GROUP 16 /* lanes come in multiples of this */
#define SLCD_MIN_LANES 32
#define SLCD_MAX_LANES 128
#define SLCD_TURN_GROUP 16
#define SLCD_MAX_COARSE_TAPS 64
#define SLCD_FINE_SHIFT 14
#define SLCD_GATHER_SHIFT 19
/* With this bias, a lone term of gain 1 is only rounded. */
#define SLCD_PLAIN_BIAS (257 << (SLCD_GATHER_SHIFT - 1))
#define SLCD_MAX_TERMS 3
#define SLCD_LOOK_UP_MARGIN 2
/* So that the way from one end of the room to the other fits 16 bits. */
#define SLCD_MOST_ROOM 16383

/* Coarse weights keep a sum within 16 bits. They add up to 64 or 128, and their
 * magnitudes to at most 255. Each fits a signed byte, and no pair of them,
 * counted from the first, adds up to more than 128 either way.
 *
 * Fine weights add up to 1 << SLCD_FINE_SHIFT, and there may be any number. */

typedef struct
{
  const uint8_t *first;
  ptrdiff_t stride;
  int n_rows;
  const int16_t *weights; /* they add up to 1 << shift */
  int shift;
  /* A hint of what is wanted soon. At byte i of the rows, and for each k below
   * n_ahead, it is ahead[k x ahead_stride + i x ahead_pace]. */
  const uint8_t *ahead;
  ptrdiff_t ahead_stride;
  int ahead_pace, n_ahead;
} SlcdBlend;

/* One component's share of some dots. Dot i has the coarse weights from
 * weights[i x pitch] on, for the tile's rows firsts[i], firsts[i] + step and so
 * on. An odd number of taps is followed by one more of weight 0. */
typedef struct
{
  const int32_t *firsts;
  const int8_t *weights;
  int pitch, step, n_taps;
  int total; /* of each dot's weights */
  int gain; /* it fits 16 bits */
  int has_lobes; /* weights may be negative */
} SlcdTerm;

/* Dots of one colour. */
typedef struct
{
  int n_terms;
  SlcdTerm terms[SLCD_MAX_TERMS];
  int32_t bias;
  /* A hint, for a plain gather: with each dot, so many more cache lines from
   * here on are wanted soon. */
  const uint8_t *ahead;
  int n_ahead;
} SlcdGather;

/* Whether it is one term of gain 1, whose sum is only to be rounded. */
bool slcd_gather_is_plain (const SlcdGather *gather);

typedef union
{
  uint16_t levels[4];
  uint64_t all;
} SlcdSpreadLevel;

/* The encoder's table, in the forms that the sets want. Values come in threes,
 * and so do levels: one for each of three pins. */
typedef struct
{
  int places[3]; /* of each pin's value */
  /* By place: the level on its pin, and zeros on the others. */
  SlcdSpreadLevel spread[3][256];
  /* By pin: the levels' low bytes, then their high ones. Within each half of
   * the values, an entry is XORed with the one 16 before it. */
  uint8_t changes[3][2][256];
} SlcdLevelTable;

/* The table starts zeroed, and a pin keeps its place. */
void slcd_level_table_set (
    SlcdLevelTable *table, int pin, int place, const uint16_t levels[256]);

/* What the DC guard allows an odd field: see scanout/dcguard.h. */
typedef struct
{
  int16_t room; /* of a sum either way, up to SLCD_MOST_ROOM */
  int16_t drain; /* by which each sum first moves toward 0; at most the room */
  int shift; /* from magnitudes to sums */
} SlcdGuardRoom;

typedef struct
{
  const char *name;
  int lanes; /* the number that suits this set */

  /* out[i] = the sum of weights[k] x row k's byte i, shifted down, rounded and
   * held to a byte. */
  void (*blend) (uint8_t *out, const SlcdBlend *blend, int n);
  void (*blend_fine) (uint8_t *out, const SlcdBlend *blend, int n);
  /* Two coarse blends of one stride and shift, which share some rows: the
   * second starts at the first's row `skip`. */
  void (*blend_two) (
      uint8_t *const outs[2], const SlcdBlend blends[2], int skip, int n);

  /* out[x][y] = in[y][x]. It may read each row of `in` up to the next multiple
   * of SLCD_TURN_GROUP. */
  void (*turn) (uint8_t *out, ptrdiff_t out_stride, const uint8_t *in,
      ptrdiff_t in_stride, int width, int height);

  /* out[i][lane] = the bias plus each term's gain x its sum of weight x
   * (tile[row][lane] - 128), shifted down by SLCD_GATHER_SHIFT and held to a
   * byte. No sum leaves 32 bits. The tile lies at an even address. */
  void (*gather) (uint8_t *out, ptrdiff_t out_stride, const uint8_t *tile,
      int lanes, const SlcdGather *gather, int first_dot, int n);

  /* Three levels for each three values. It may read SLCD_LOOK_UP_MARGIN bytes
   * on either side of the values, and leaves 0 in one word after the levels. */
  void (*look_up) (uint16_t *levels, const uint8_t *values,
      const SlcdLevelTable *table, int n_threes);

  /* codes[i] = (levels[i] + dither[i]) >> shift ^ mask, where no sum leaves 16
   * bits. For bytes the shift is 8. */
  void (*quantise_words) (uint16_t *codes, const uint16_t *levels,
      const uint16_t *dither, int shift, int mask, int n);
  void (*quantise_bytes) (uint8_t *codes, const uint16_t *levels,
      const uint16_t *dither, int mask, int n);

  /* Moves shown[i] as near to wanted[i] as the room allows, and adds its fall
   * to sums[i], which starts within the room. 1 if all got there, else 0. */
  int (*guard) (uint16_t *shown, int16_t *sums, const uint16_t *wanted,
      const SlcdGuardRoom *limits, int n);

  /* bytes[i] = words[i], which is below 256. 1 if that changed any, else 0. */
  int (*narrow) (uint8_t *bytes, const uint16_t *words, int n);

  /* From values to light, and back: see light.h. Light beyond black or white
   * gives 0 or 255. */
  void (*to_light) (int16_t *light, const uint8_t *values, int n);
  void (*from_light) (uint8_t *values, const int16_t *light, int n);

  /* Luma at full range, U and V become red, green and blue in their places.
   * n is a multiple of 32. */
  void (*add_chroma) (uint8_t *const planes[3], const SlcdChroma *gains, int n);
  /* out[i][lane] = one colour, in other primaries, of the three values at
   * rgb[][i x lanes + lane]: see gamut.h. A grey keeps its value. */
  void (*match) (uint8_t *out, ptrdiff_t out_stride,
      const uint8_t *const rgb[3], int lanes, const SlcdMatch *match, int n);

  /* The warp's, on light from black to about white: see warp.h. */

  /* out[i] lies between in[i + 1] and in[i + 2]. */
  void (*slide_across) (
      int16_t *out, const int16_t *in, SlcdSlide slide, int n);
  /* The same for rows, of at least SLCD_STRIP_LANES dots. */
  void (*slide_down) (
      int16_t *out, const int16_t *in, SlcdSlide slide, int width, int n_rows);
  /* A black row, and then all the patches' rows but the last. */
  void (*warp_strip) (int16_t *out, const SlcdWarpStrip *strip);

  /* For interlaced video: see motion.h. */

  /* out[i] = the larger of the two fields' changes */
  void (*motion) (uint8_t *out, const SlcdHistory *history, int n);
  /* out[i] = the largest of in[i - 1], in[i] and in[i + 1] */
  void (*spread) (uint8_t *out, const uint8_t *in, int n);
  /* Adds the change in the fields' mean, which is rounded up, and holds the sum
   * to a byte. */
  void (*drift) (uint8_t *weave, const SlcdHistory *history, int n);
  /* out[i] = the value nearest to field[i] that is within the leeway */
  void (*follow) (
      uint8_t *out, const uint8_t *field, const SlcdLeeway *leeway, int n);

  /* Scaling in light: see scale.h. Sums are shifted down, rounded and held to
   * 16 bits. */

  /* out[k x stride + i] = the light of pixel i's colour k, held to a byte */
  void (*linearise) (int16_t *out, ptrdiff_t stride, const SlcdMix *mix, int n);
  /* out[i] = the sum of weights[k] x rows[k][i], for an even number of rows */
  void (*weigh) (int16_t *out, const int16_t *const *rows,
      const int16_t *weights, int n_rows, int n);
  /* out[x][y] = in[y][x] */
  void (*transpose) (int16_t *out, ptrdiff_t out_stride, const int16_t *in,
      ptrdiff_t in_stride, int width, int height);
  /* out[i][lane] = the sum of result i's weights x tile[row][lane]. Any n. */
  void (*gather_light) (
      int16_t *out, const int16_t *tile, const SlcdLightTaps *taps, int n);
  /* out[i] = in[2][i], plus `gain` 32768ths of its lead over each of in[1][i]
   * and in[3][i], as far as they can spare it: see scale.h. */
  void (*sharpen) (int16_t *out, const int16_t *const in[SLCD_SHARPEN_TAPS],
      int gain, int n);

  /* The refiner's: see refine.h. */

  /* out[(3 x c + k) x n + i] = rgb[c][3 x i + k], for c and k below 3. A fourth
   * c has their luminance. */
  void (*split) (int16_t *out, const int16_t *const rgb[3], int n);
  /* dots[3 x i + k] = in[k x n + i] */
  void (*merge) (uint8_t *dots, const uint8_t *in, int n);
  /* From the darkest and the lightest light about each dot. Its shade is its
   * luma, less what it has beyond four times that darkest, and less a quarter
   * of what it lacks of that lightest. Its ceiling is at most twice its own. */
  void (*survey) (const SlcdSurvey *out, const SlcdSurround *around, int n);
  /* out[i] = a[i] + b[i] */
  void (*fold) (int16_t *out, const int16_t *a, const int16_t *b, int n);
  /* out[i] = the sum of each weight x its tap, shifted down and rounded */
  void (*stencil) (int16_t *out, const int16_t *const *lines,
      const SlcdStencil *stencil, int n);
  /* Moves each dot's debt, shifted down, as far as the other dot has room. */
  void (*offer) (const SlcdDraft *from, const SlcdDraft *to, int shift, int n);
  /* Each dot takes on its share of above[i] and above[i + 1], and then its own
   * debt goes to debts[i]. */
  void (*carry) (
      int16_t *debts, const SlcdDraft *dots, const int16_t *above, int n);

  /* Tone mapping's: see tone.h. */

  /* out[i] = the mean of a[2i], a[2i + 1], b[2i] and b[2i + 1] */
  void (*halve) (uint16_t *out, const uint16_t *a, const uint16_t *b, int n);
  /* n codes of R', then n of G' and n of B' */
  void (*decode) (uint16_t *codes, const uint16_t *luma, const uint16_t *cb,
      const uint16_t *cr, const SlcdChromaGains *gains, int n);
  /* From the logs of those to n of each of a tint's shares, interpolated in the
   * grid, and then n indices of the log of its grey. */
  void (*find_tints) (
      int16_t *out, const int16_t *logs, const SlcdTint *grid, int n);
  /* codes[i] = that of luma[i] + to[i / pitch] - from[i / pitch], for i below
   * n x pitch. The pitch is 1 or 2. */
  void (*lift) (uint16_t *codes, const uint16_t *luma, const uint16_t *from,
      const uint16_t *to, int pitch, int n);
  /* out[i] = zero + shares[i / pitch] of values[i], held to a byte, likewise.
   * No value is negative. */
  void (*take_shares) (uint8_t *out, const int16_t *values,
      const int16_t *shares, int zero, int pitch, int n);
} SlcdKernels;

#define SLCD_MAX_KERNEL_SETS 3

/* The sets that this processor can run: C first, and the fastest last. */
int slcd_kernels_list (SlcdKernels sets[SLCD_MAX_KERNEL_SETS]);

/* The fastest set, unless the variable SONYLCD_KERNELS names another. */
SlcdKernels slcd_kernels_choose (void);

/* C fills every member. The others replace those that they have. */
void slcd_kernels_fill_c (SlcdKernels *kernels);
void slcd_kernels_fill_orc (SlcdKernels *kernels);
void slcd_kernels_fill_avx2 (SlcdKernels *kernels);
void slcd_kernels_fill_neon (SlcdKernels *kernels);
/* They call these for the members that work in light, and the refiner's. */
void slcd_kernels_fill_gamut_c (SlcdKernels *kernels);
void slcd_kernels_fill_gamut_avx2 (SlcdKernels *kernels);
void slcd_kernels_fill_gamut_neon (SlcdKernels *kernels);
void slcd_kernels_fill_light_c (SlcdKernels *kernels);
void slcd_kernels_fill_light_avx2 (SlcdKernels *kernels);
void slcd_kernels_fill_light_neon (SlcdKernels *kernels);
void slcd_kernels_fill_scale_c (SlcdKernels *kernels);
void slcd_kernels_fill_scale_avx2 (SlcdKernels *kernels);
void slcd_kernels_fill_scale_neon (SlcdKernels *kernels);
void slcd_kernels_fill_warp_c (SlcdKernels *kernels);
void slcd_kernels_fill_warp_avx2 (SlcdKernels *kernels);
void slcd_kernels_fill_warp_neon (SlcdKernels *kernels);
void slcd_kernels_fill_motion_c (SlcdKernels *kernels);
void slcd_kernels_fill_motion_avx2 (SlcdKernels *kernels);
void slcd_kernels_fill_motion_neon (SlcdKernels *kernels);
void slcd_kernels_fill_refine_c (SlcdKernels *kernels);
void slcd_kernels_fill_refine_avx2 (SlcdKernels *kernels);
void slcd_kernels_fill_refine_neon (SlcdKernels *kernels);
/* And these for the members from dots to the wire. */
void slcd_kernels_fill_encode_c (SlcdKernels *kernels);
void slcd_kernels_fill_encode_avx2 (SlcdKernels *kernels);
void slcd_kernels_fill_encode_neon (SlcdKernels *kernels);
void slcd_kernels_fill_guard_c (SlcdKernels *kernels);
void slcd_kernels_fill_guard_avx2 (SlcdKernels *kernels);
void slcd_kernels_fill_guard_neon (SlcdKernels *kernels);
/* And these for tone mapping's. */
void slcd_kernels_fill_tone_c (SlcdKernels *kernels);
void slcd_kernels_fill_tone_avx2 (SlcdKernels *kernels);
void slcd_kernels_fill_tone_neon (SlcdKernels *kernels);

/* For what is smaller than a vector. */
void slcd_blend_c (uint8_t *out, const SlcdBlend *blend, int n);
void slcd_turn_c (uint8_t *out, ptrdiff_t out_stride, const uint8_t *in,
    ptrdiff_t in_stride, int width, int height);
void slcd_look_up_c (uint16_t *levels, const uint8_t *values,
    const SlcdLevelTable *table, int n_threes);
void slcd_quantise_words_c (uint16_t *codes, const uint16_t *levels,
    const uint16_t *dither, int shift, int mask, int n);
void slcd_quantise_bytes_c (uint8_t *codes, const uint16_t *levels,
    const uint16_t *dither, int mask, int n);
int slcd_guard_c (uint16_t *shown, int16_t *sums, const uint16_t *wanted,
    const SlcdGuardRoom *limits, int n);
int slcd_narrow_c (uint8_t *bytes, const uint16_t *words, int n);
