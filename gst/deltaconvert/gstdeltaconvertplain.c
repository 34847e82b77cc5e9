/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "gstdeltaconvertplain.h"

void
gst_delta_plain_clear (GstDeltaPlain *self)
{
  slcd_plain_clear (&self->plain);
  for (gint i = 0; i < SLCD_MAX_THREADS; i++)
    slcd_block_clear (&self->scratch[i]);
}

static void
fill_band (gpointer data, gint band, gint n_bands)
{
  GstDeltaPlain *self = data;

  slcd_plain_fill (&self->plain, &self->scratch[band], band, n_bands);
}

SlcdPicture
gst_delta_plain_make (GstDeltaPlain *self, const SlcdPicture *input,
    const GstDeltaPlainOptions *options, const SlcdStream *stream,
    SlcdResampler *resampler)
{
  SlcdPlainRecipe recipe = { .has_fields = options->has_fields,
    .blends = !options->ignores_alpha &&
        GST_VIDEO_FORMAT_INFO_HAS_ALPHA (input->planes.format) };
  const SlcdHdr *hdr = &input->source.hdr;

  if (!slcd_plain_is_needed (input, &recipe))
    return *input;
  recipe.target = slcd_gamut_target (options->gamut, hdr->primaries, stream);
  slcd_plain_begin (
      &self->plain, input, &recipe, slcd_resampler_kernel_set (resampler));
  slcd_workers_run (slcd_resampler_workers (resampler), fill_band, self);
  return self->plain.picture;
}
