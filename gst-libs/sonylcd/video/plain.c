/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "plain.h"

#include "loops.h"
#include "wordloops.h"

#include <sonylcd/colour/gamut.h>

/* Cutting off the low bits leans towards green, and the way from wide primaries
 * magnifies that. At full range it is cutting that takes white to 255. */
static gboolean
needs_rounding (const SlcdPicture *input)
{
  return input->planes.format->depth[0] > 8 && input->source.black[0] > 0 &&
      slcd_gamut_is_wide (input->source.primaries);
}

gboolean
slcd_plain_is_needed (const SlcdPicture *input, const SlcdPlainRecipe *recipe)
{
  return recipe->blends || input->source.hdr.kind != SLCD_HDR_NONE ||
      needs_rounding (input);
}

void
slcd_plain_clear (SlcdPlain *plain)
{
  for (gint plane = 0; plane < SLCD_MAX_PLANES; plane++)
    slcd_block_clear (&plain->blocks[plane]);
  g_clear_pointer (&plain->map, slcd_tone_map_free);
}

static GstVideoFormat
choose_format (const SlcdStrips *strips)
{
  if (strips->x_pitch == 1)
    return GST_VIDEO_FORMAT_Y444;
  return strips->y_pitch == 1 ? GST_VIDEO_FORMAT_Y42B : GST_VIDEO_FORMAT_I420;
}

/* The format tells only where the samples lie, so Y444 serves for RGB too. */
static void
lay_out (SlcdPlain *plain)
{
  const SlcdStrips *strips = &plain->strips;
  SlcdSource *source = &plain->picture.source;
  SlcdPlanes *planes = &plain->picture.planes;

  planes->format = gst_video_format_get_info (choose_format (strips));
  source->n_components =
      slcd_unpack_describe (planes->format, source->components);
  for (gint i = 0; i < SLCD_MAX_PLANES; i++) {
    planes->stride[i] = SLCD_STRIP_MARGIN +
        GST_ROUND_UP_64 (i > 0 ? strips->chroma_width : planes->width);
    planes->data[i] = slcd_block_reserve (&plain->blocks[i],
        (gsize) planes->stride[i] *
            (i > 0 ? strips->chroma_height : planes->height));
  }
}

void
slcd_plain_begin (SlcdPlain *plain, const SlcdPicture *input,
    const SlcdPlainRecipe *recipe, const SlcdKernels *kernels)
{
  plain->picture = *input;
  plain->kernels = kernels;
  plain->strips = slcd_strips_of (input, recipe->has_fields);
  plain->blends = recipe->blends;
  plain->maps = input->source.hdr.kind != SLCD_HDR_NONE;
  plain->rounds = needs_rounding (input);
  lay_out (plain);
  if (!plain->maps)
    return;
  if (plain->map == NULL ||
      !slcd_tone_map_is_for (plain->map, &input->source.hdr, &recipe->target)) {
    g_clear_pointer (&plain->map, slcd_tone_map_free);
    plain->map = slcd_tone_map_new (&input->source.hdr, &recipe->target);
  }
  slcd_tone_map_describe (&plain->picture.source);
}

static void
narrow (const SlcdPlain *plain, guint8 *out, const guint16 *words, gint n)
{
  if (plain->rounds)
    slcd_round_words (out, words, n);
  else
    slcd_narrow_words (
        out, (const guint8 *) words, n, 8, G_BYTE_ORDER == G_LITTLE_ENDIAN);
}

static void
narrow_strip (
    const SlcdPlain *plain, const SlcdStrip *strip, const SlcdStripBytes *out)
{
  for (gint i = 0; i < strip->n_rows; i++)
    narrow (plain, out->luma[i], strip->luma[i], plain->picture.planes.width);
  for (gint c = 0; c < 2; c++)
    narrow (
        plain, out->chroma[c], strip->chroma[c], plain->strips.chroma_width);
}

/* Chroma fades by the mean alpha of its pixels. */
static void
blend (const SlcdPlain *plain, SlcdStrip *strip, const SlcdStripBytes *out)
{
  const SlcdStrips *strips = &plain->strips;
  const guint8 *black = plain->picture.source.black;
  const guint16 *shared = strip->alpha[0];

  slcd_strip_read_alpha (strip, strips);
  for (gint i = 0; i < strip->n_rows; i++)
    slcd_fade (
        out->luma[i], strip->alpha[i], plain->picture.planes.width, black[0]);
  if (strips->x_pitch == 2) {
    plain->kernels->halve (strip->spare, strip->alpha[0],
        strip->alpha[strip->n_rows - 1],
        GST_ROUND_UP_N (strips->chroma_width, SLCD_TONE_GROUP));
    shared = strip->spare;
  }
  for (gint c = 0; c < 2; c++)
    slcd_fade (out->chroma[c], shared, strips->chroma_width, black[1 + c]);
}

static guint8 *
find_row (const SlcdPlain *plain, gint plane, gssize row)
{
  const SlcdPlanes *planes = &plain->picture.planes;

  return (guint8 *) planes->data[plane] + row * planes->stride[plane];
}

/* RGBA and its kin, which most video with alpha is, need only one pass. */
static gboolean
has_four_byte_pixels (const GstVideoFormatInfo *format)
{
  return slcd_unpack_is_direct (format) &&
      format->pixel_stride[GST_VIDEO_COMP_A] == 4;
}

static void
blend_pixels (const SlcdPlain *plain, gssize row)
{
  const SlcdPicture *input = plain->strips.picture;
  gboolean alpha_leads = input->planes.format->poffset[GST_VIDEO_COMP_A] == 0;
  guint8 *out[SLCD_MAX_COMPONENTS], black[SLCD_MAX_COMPONENTS];

  for (gint i = 0; i < SLCD_MAX_COMPONENTS; i++) {
    gint place = input->source.components[i].offset - alpha_leads;

    out[place] = find_row (plain, i, row);
    black[place] = input->source.black[i];
  }
  slcd_fade_pixels (out,
      (guint8 *) input->planes.data[0] + row * input->planes.stride[0],
      input->planes.width, black, alpha_leads);
}

static void
fill_strip (const SlcdPlain *plain, SlcdStrip *strip, gint index)
{
  const SlcdStrips *strips = &plain->strips;
  SlcdStripBytes out = { 0 };

  slcd_strip_read (strip, strips, index);
  for (gint i = 0; i < strip->n_rows; i++)
    out.luma[i] = find_row (plain, 0, strip->rows[i]);
  for (gint c = 0; c < 2; c++)
    out.chroma[c] =
        strip->owns_chroma ? find_row (plain, 1 + c, index) : strip->unwanted;

  if (plain->maps)
    slcd_tone_map_run (plain->map, plain->kernels, strips, strip, &out);
  else
    narrow_strip (plain, strip, &out);
  if (plain->blends)
    blend (plain, strip, &out);
}

void
slcd_plain_fill (
    const SlcdPlain *plain, SlcdBlock *scratch, gint band, gint n_bands)
{
  const SlcdStrips *strips = &plain->strips;
  SlcdStrip strip = slcd_strip_new (strips, scratch);
  gint end = strips->count * (band + 1) / n_bands;
  gboolean in_one_pass =
      !plain->maps && has_four_byte_pixels (strips->picture->planes.format);

  for (gint index = strips->count * band / n_bands; index < end; index++) {
    if (in_one_pass)
      blend_pixels (plain, index);
    else
      fill_strip (plain, &strip, index);
  }
}
