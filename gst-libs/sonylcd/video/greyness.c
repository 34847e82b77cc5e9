/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "greyness.h"

void
slcd_colour_search_clear (SlcdColourSearch *search)
{
  for (gint i = 0; i < SLCD_MAX_PLANES; i++)
    slcd_block_clear (&search->unpacked[i]);
}

/* A component's first sample in the row, of those shown, nearest to `y`. */
static const guint8 *
samples_at (SlcdColourSearch *search, const SlcdSource *source,
    const SlcdFrame *frame, const SlcdComponent *component, gint y)
{
  gint plane = component->plane, row = y / component->y_pitch;
  gint last = (source->height - 1) / component->y_pitch;

  if (frame->rows != SLCD_ROWS_ALL && last > 0) {
    row = row / 2 * 2 + (frame->rows == SLCD_ROWS_BOTTOM_FIELD);
    row = (row > last ? row - 2 : row) / (frame->field_alone ? 2 : 1);
  }
  if (source->unpacked_row_bytes == 0)
    return frame->data[plane] + row * frame->stride[plane] + component->offset;

  guint8 *bytes =
      slcd_block_reserve (&search->unpacked[plane], source->unpacked_row_bytes);

  frame->unpack (frame->user_data, plane, row, bytes);
  return bytes + component->offset;
}

/* The last two components are chroma, or else green and blue. */
static gboolean
row_is_grey (SlcdColourSearch *search, const SlcdSource *source,
    const SlcdFrame *frame, gint y)
{
  static const guint8 no_chroma = 128;
  const SlcdComponent *components = source->components;
  gboolean is_yuv = slcd_source_has_luma (source);
  const guint8 *wanted =
      is_yuv ? &no_chroma : samples_at (search, source, frame, components, y);
  gssize wanted_step = is_yuv ? 0 : components[0].step;

  for (gint i = 1; i < source->n_components; i++) {
    const guint8 *samples =
        samples_at (search, source, frame, &components[i], y);
    gssize pitch = components[i].x_pitch, step = components[i].step;
    gssize last = (source->crop.x + source->crop.w - 1) / pitch;

    for (gssize x = source->crop.x / pitch; x <= last; x++) {
      if (samples[x * step] != wanted[x * wanted_step])
        return FALSE;
    }
  }
  return TRUE;
}

static gboolean
rows_are_grey (SlcdColourSearch *search, const SlcdSource *source,
    const SlcdFrame *frame, gint n_rows)
{
  for (gint i = 0; i < n_rows && source->n_components > 1; i++) {
    gint row = (search->row + i) % source->crop.h;

    if (!row_is_grey (search, source, frame, source->crop.y + row)) {
      search->row = row;
      return FALSE;
    }
  }
  return TRUE;
}

gboolean
slcd_frame_may_be_grey (
    SlcdColourSearch *search, const SlcdSource *source, const SlcdFrame *frame)
{
  return rows_are_grey (search, source, frame, 1);
}

gboolean
slcd_frame_is_grey (
    SlcdColourSearch *search, const SlcdSource *source, const SlcdFrame *frame)
{
  return rows_are_grey (search, source, frame, source->crop.h);
}
