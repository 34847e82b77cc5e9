/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "stencils.h"

#include "view.h"

/* From the start of a neighbour's line to the neighbour of a slot's first dot,
 * in an even row. It is in the next row if `half_dots` is odd. */
static gint
neighbour_offset (gint slot, gint half_dots, gint slot_length)
{
  /* From two threes of dots earlier, to keep it positive. */
  gint column = (12 + 2 * slot + half_dots - (half_dots % 2 != 0 ? 3 : 0)) / 2;

  return column % 3 * slot_length + column / 3 - 2;
}

void
slcd_stencils_plan (SlcdStencils *stencils, const SlcdStream *stream,
    gint column, gint slot_length)
{
  const SlcdColour *order = stream->panel->colour_order;
  gboolean mirrored = order[1] != (order[0] + 1) % SLCD_N_COLOURS;

  for (gint slot = 0; slot < 3; slot++) {
    SlcdColour colour =
        slcd_dot_colour (stream->panel, stream->mode, column % 3 + 3 + slot, 0);
    gint own_line = (gint) colour * 3 * slot_length;

    for (gint i = 0; i < SLCD_N_DRAFT_PAIRS; i++) {
      const SlcdDraftPair *pair = &slcd_draft_pairs[i];
      const gint16 *weights = pair->weights[colour];
      gint offset = neighbour_offset (
          slot, mirrored ? -pair->half_dots - 6 : pair->half_dots, slot_length);

      if (pair->line == SLCD_LINE_COLOUR_0)
        offset += own_line;
      stencils->pairs[slot][i] = (SlcdStencilPair){ pair->line, offset,
        { weights[mirrored], weights[!mirrored] } };
    }
    for (gint i = 0; i <= 2 * SLCD_NEAR_HALF_DOTS; i++)
      stencils->near[slot][i] = own_line +
          neighbour_offset (slot, i - SLCD_NEAR_HALF_DOTS, slot_length);
    stencils->stencils[slot] =
        (SlcdStencil){ stencils->pairs[slot], SLCD_N_DRAFT_PAIRS };
  }
}
