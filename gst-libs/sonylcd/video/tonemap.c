/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "tonemap.h"

#include "wordloops.h"

#include <math.h>
#include <sonylcd/colour/gamut.h>
#include <sonylcd/log.h>
#include <string.h>

#define GST_CAT_DEFAULT slcd_log (SLCD_LOG_RESAMPLE)

#define DISPLAY_GAMMA 2.2
#define CODE_STEP (65536.0 / SLCD_N_CODES)
#define WHOLE_SHARE 32767
/* The log of a light of 1. What lies 29 stops below it shows as black. */
#define TOP_LOG (29 * SLCD_LOG_STOP)
/* So dim a colour is too bright for no primary, and only its tint is mapped. */
#define DIM (1.0 / 256)
/* So many samples of chroma at a time keep the work in the first cache. */
#define RUN 192

struct SlcdToneMap
{
  SlcdHdr hdr;
  SlcdPrimaries target;
  SlcdChromaGains gains;
  guint16 logs[SLCD_N_CODES];
  SlcdTint grid[SLCD_TINT_NODES * SLCD_TINT_NODES];
  guint16 greys[SLCD_N_LOG_INDICES]; /* as samples */
  guint16 values[SLCD_N_CODES]; /* the tone curve */
};

static gint16
to_word (gdouble value)
{
  return (gint16) lround (CLAMP (value, -G_MAXINT16, G_MAXINT16));
}

/* RGB comes as G', and as half of B' - G' and of R' - G'. */
static SlcdChromaGains
find_gains (const SlcdHdr *hdr)
{
  gdouble unit = 32768.0 / 4, kr, kb;

  if (hdr->matrix == GST_VIDEO_COLOR_MATRIX_RGB)
    return (SlcdChromaGains){ .red_by_cr = to_word (2 * unit),
      .blue_by_cb = to_word (2 * unit) };
  gst_video_color_matrix_get_Kr_Kb (hdr->matrix, &kr, &kb);
  gdouble red = 2 * (1 - kr) * unit * hdr->span / hdr->chroma_span;
  gdouble blue = 2 * (1 - kb) * unit * hdr->span / hdr->chroma_span;
  gdouble kg = 1 - kr - kb;

  return (SlcdChromaGains){ to_word (red), to_word (-blue * kb / kg),
    to_word (-red * kr / kg), to_word (blue) };
}

static void
fill_curves (SlcdToneMap *map)
{
  const SlcdHdr *hdr = &map->hdr;

  for (gint code = 0; code < SLCD_N_CODES; code++) {
    gdouble signal = (code * CODE_STEP - hdr->zero) / hdr->span;
    gdouble light = slcd_hdr_to_light (hdr, signal);

    map->logs[code] = light > 0
        ? to_word (MAX (TOP_LOG + SLCD_LOG_STOP * log2 (light), 0))
        : 0;
    map->values[code] = to_word ((255 << SLCD_TONE_SHIFT) *
        pow (slcd_hdr_map_grey (hdr, signal), 1 / DISPLAY_GAMMA));
  }
  map->greys[0] = (guint16) hdr->zero;
  for (gint i = 1; i < SLCD_N_LOG_INDICES; i++) {
    gdouble middle = (i + 0.5) * (1 << SLCD_LOG_INDEX_SHIFT) - 0.5;
    gdouble signal =
        slcd_hdr_to_signal (hdr, exp2 ((middle - TOP_LOG) / SLCD_LOG_STOP));

    map->greys[i] =
        (guint16) lround (MIN (hdr->zero + signal * hdr->span, G_MAXUINT16));
  }
}

/* The grid's edge stands for all that is weaker still, so a primary fades to
 * nothing over the last stop before it. */
static gdouble
light_of_weak (gdouble log)
{
  gdouble light = exp2 (log / SLCD_LOG_STOP);
  gdouble least = exp2 ((gdouble) -SLCD_TINT_REACH / SLCD_LOG_STOP);

  return CLAMP (2 * (light - least), 0, light);
}

static SlcdTint
find_tint (const SlcdHdr *hdr, const SlcdMatrix *to_target,
    const gdouble luminances[3], gint red_log, gint blue_log)
{
  gint most = MAX (MAX (red_log, blue_log), 0);
  gdouble light[] = { DIM * light_of_weak (red_log - most),
    DIM * light_of_weak (-most), DIM * light_of_weak (blue_log - most) };
  gdouble gamma = slcd_hdr_system_gamma (hdr), luminance = 0, luma = 0;
  gdouble values[SLCD_N_COLOURS];

  for (gint c = 0; c < SLCD_N_COLOURS; c++)
    luminance += luminances[c] * light[c] / DIM;
  slcd_gamut_map (to_target, light, light);
  gdouble strongest = MAX (MAX (light[0], light[1]), MAX (light[2], DIM * DIM));

  for (gint c = 0; c < SLCD_N_COLOURS; c++) {
    values[c] = WHOLE_SHARE * pow (light[c] / strongest, 1 / DISPLAY_GAMMA);
    luma += slcd_luma_shares[c] * values[c];
  }
  gdouble stops =
      (log2 (strongest / DIM) + (gamma - 1) * log2 (MAX (luminance, DIM))) /
      gamma;

  return (SlcdTint){ { to_word (luma),
                         to_word ((values[SLCD_BLUE] - luma) / 2 /
                             (1 - slcd_luma_shares[SLCD_BLUE])),
                         to_word ((values[SLCD_RED] - luma) / 2 /
                             (1 - slcd_luma_shares[SLCD_RED])) },
    to_word (most + SLCD_LOG_STOP * stops) };
}

static void
fill_grid (SlcdToneMap *map)
{
  SlcdPrimaries source = slcd_primaries_of_video (map->hdr.primaries);
  SlcdMatrix to_target = slcd_primaries_convert (&source, &map->target);
  SlcdMatrix to_xyz = slcd_primaries_to_xyz (&source);

  for (gint y = 0; y < SLCD_TINT_NODES; y++) {
    for (gint x = 0; x < SLCD_TINT_NODES; x++)
      map->grid[y * SLCD_TINT_NODES + x] = find_tint (&map->hdr, &to_target,
          to_xyz.at[1], (x << SLCD_TINT_SHIFT) - SLCD_TINT_REACH,
          (y << SLCD_TINT_SHIFT) - SLCD_TINT_REACH);
  }
}

SlcdToneMap *
slcd_tone_map_new (const SlcdHdr *hdr, const SlcdPrimaries *target)
{
  SlcdToneMap *map = g_new (SlcdToneMap, 1);

  map->hdr = *hdr;
  map->target = *target;
  map->gains = find_gains (hdr);
  fill_curves (map);
  fill_grid (map);
  GST_INFO (
      "tone-mapping %s up to %g cd/m2, to primaries with red at %.3f,%.3f",
      hdr->kind == SLCD_HDR_PQ ? "PQ" : "HLG", hdr->peak_nits,
      target->xy[SLCD_RED][0], target->xy[SLCD_RED][1]);
  return map;
}

void
slcd_tone_map_free (SlcdToneMap *map)
{
  g_free (map);
}

gboolean
slcd_tone_map_is_for (
    const SlcdToneMap *map, const SlcdHdr *hdr, const SlcdPrimaries *target)
{
  return slcd_hdr_equal (&map->hdr, hdr) &&
      slcd_primaries_equal (&map->target, target);
}

void
slcd_tone_map_describe (SlcdSource *source)
{
  GstVideoInfo info;

  gst_video_info_set_format (&info, GST_VIDEO_FORMAT_Y444, 1, 1);
  info.colorimetry.range = GST_VIDEO_COLOR_RANGE_0_255;
  info.colorimetry.matrix = GST_VIDEO_COLOR_MATRIX_BT709;
  slcd_source_set_colours (source, &info);
  source->is_in_target = TRUE;
  source->hdr = (SlcdHdr){ 0 };
}

/* out[i] = table[in[i]], two at a time. That is quicker than AVX2's gather, and
 * NEON has nothing for so large a table. */
static void
look_up (guint16 *out, const guint16 *in, const guint16 *table, gsize n)
{
  for (const guint16 *end = in + n; in < end;
       in += SLCD_TONE_GROUP, out += SLCD_TONE_GROUP) {
#pragma GCC unroll 8
    for (gint i = 0; i < SLCD_TONE_GROUP; i += 2) {
      guint32 two;

      memcpy (&two, in + i, sizeof two);
      two = table[two & 0xffff] | (guint32) table[two >> 16] << 16;
      memcpy (out + i, &two, sizeof two);
    }
  }
}

/* The tints of some samples of chroma. */
typedef struct
{
  gint first, n;
  const gint16 *shares[3];
  guint16 greys[RUN];
  gint16 found[4 * RUN];
} Tints;

/* `mean` is that of their pixels' luma. */
static void
find_tints (const SlcdToneMap *map, const SlcdKernels *kernels,
    const SlcdStrip *strip, const guint16 *mean, Tints *tints)
{
  guint16 codes[3 * RUN], logs[3 * RUN];
  gssize n = tints->n;

  kernels->decode (codes, mean, strip->chroma[0] + tints->first,
      strip->chroma[1] + tints->first, &map->gains, tints->n);
  look_up (logs, codes, map->logs, 3 * n);
  kernels->find_tints (tints->found, (gint16 *) logs, map->grid, tints->n);
  for (gint i = 0; i < 3; i++)
    tints->shares[i] = tints->found + i * n;
  look_up (tints->greys, (guint16 *) tints->found + 3 * n, map->greys, n);
}

static void
map_subsampled (const SlcdToneMap *map, const SlcdKernels *kernels,
    const SlcdStrip *strip, Tints *tints, const SlcdStripBytes *out)
{
  guint16 mean[RUN], codes[2 * RUN], values[2][2 * RUN];
  gint x = 2 * tints->first, n = tints->n, last = strip->n_rows - 1;

  kernels->halve (mean, strip->luma[0] + x, strip->luma[last] + x, n);
  find_tints (map, kernels, strip, mean, tints);
  for (gint i = 0; i <= last; i++) {
    kernels->lift (codes, strip->luma[i] + x, mean, tints->greys, 2, n);
    look_up (values[i], codes, map->values, 2 * (gsize) n);
    kernels->take_shares (
        out->luma[i] + x, (gint16 *) values[i], tints->shares[0], 0, 2, n);
  }
  kernels->halve (mean, values[0], values[last], n);
  for (gint c = 0; c < 2; c++)
    kernels->take_shares (out->chroma[c] + tints->first, (gint16 *) mean,
        tints->shares[1 + c], 128, 1, n);
}

static void
map_whole (const SlcdToneMap *map, const SlcdKernels *kernels,
    const SlcdStrip *strip, Tints *tints, const SlcdStripBytes *out)
{
  guint8 *const rows[] = { out->luma[0], out->chroma[0], out->chroma[1] };
  const guint16 *luma = strip->luma[0] + tints->first;
  guint16 codes[RUN], values[RUN];

  find_tints (map, kernels, strip, luma, tints);
  kernels->lift (codes, luma, luma, tints->greys, 1, tints->n);
  look_up (values, codes, map->values, tints->n);
  for (gint i = 0; i < 3; i++)
    kernels->take_shares (rows[i] + tints->first, (gint16 *) values,
        tints->shares[i], i > 0 ? 128 : 0, 1, tints->n);
}

void
slcd_tone_map_run (const SlcdToneMap *map, const SlcdKernels *kernels,
    const SlcdStrips *strips, const SlcdStrip *strip, const SlcdStripBytes *out)
{
  gint end = GST_ROUND_UP_N (strips->chroma_width, SLCD_TONE_GROUP);
  Tints tints;

  if (map->hdr.matrix == GST_VIDEO_COLOR_MATRIX_RGB)
    slcd_subtract_green (
        strip->luma[0], strip->chroma[0], strip->chroma[1], end);
  for (tints.first = 0; tints.first < end; tints.first += RUN) {
    tints.n = MIN (RUN, end - tints.first);
    if (strips->x_pitch == 2)
      map_subsampled (map, kernels, strip, &tints, out);
    else
      map_whole (map, kernels, strip, &tints, out);
  }
}
