/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "gamut.h"

#include <math.h>

gboolean
slcd_gamut_has_colours (const SlcdStream *stream)
{
  return stream->panel->layout == SLCD_LAYOUT_DELTA ||
      stream->channel != SLCD_CHANNEL_LUMA;
}

gboolean
slcd_gamut_is_wide (GstVideoColorPrimaries primaries)
{
  return primaries == GST_VIDEO_COLOR_PRIMARIES_BT2020 ||
      primaries == GST_VIDEO_COLOR_PRIMARIES_SMPTERP431 ||
      primaries == GST_VIDEO_COLOR_PRIMARIES_SMPTEEG432;
}

SlcdPrimaries
slcd_gamut_target (
    SlcdGamut gamut, GstVideoColorPrimaries source, const SlcdStream *stream)
{
  if (gamut == SLCD_GAMUT_MATCH && slcd_gamut_has_colours (stream) &&
      stream->panel->has_primaries)
    return slcd_primaries_of_panel (stream->panel);
  return slcd_primaries_of_video (
      slcd_gamut_is_wide (source) ? GST_VIDEO_COLOR_PRIMARIES_BT709 : source);
}

void
slcd_gamut_map (const SlcdMatrix *matrix, const gdouble in[3], gdouble out[3])
{
  gdouble anchor = SLCD_ANCHOR_SHARE *
      (in[SLCD_RED] + 2 * in[SLCD_GREEN] + in[SLCD_BLUE]) / 4;

  slcd_matrix_apply (matrix, in, out);
  gdouble least = fmin (out[0], fmin (out[1], out[2]));
  gdouble most = fmax (out[0], fmax (out[1], out[2]));
  /* The parts of anchor that one part of the colour needs. */
  gdouble parts = fmax ((most - 1) / (1 - anchor), 0);

  if (anchor > 0)
    parts = fmax (
        parts, (SLCD_KNEE_SHARE - least / anchor) * (1 - SLCD_KNEE_SLACK));
  for (gint i = 0; i < SLCD_N_COLOURS; i++)
    out[i] = CLAMP ((out[i] + parts * anchor) / (1 + parts), 0, 1);
}
