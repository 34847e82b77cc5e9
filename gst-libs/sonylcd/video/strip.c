/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "strip.h"

#include "wordloops.h"

#include <string.h>

#define NEUTRAL 0x8000

SlcdStrips
slcd_strips_of (const SlcdPicture *picture, gboolean has_fields)
{
  const SlcdPlanes *planes = &picture->planes;
  gboolean grey = picture->source.n_components == 1;
  const SlcdComponent *chroma = &picture->source.components[1];
  SlcdStrips strips = { .picture = picture,
    .x_pitch = grey ? 2 : MIN (chroma->x_pitch, 2),
    .y_pitch = grey ? 1 : MIN (chroma->y_pitch, 2) };

  strips.interlaced = has_fields && !picture->field_alone;
  strips.chroma_width = (planes->width - 1) / strips.x_pitch + 1;
  strips.chroma_height = (planes->height - 1) / strips.y_pitch + 1;
  strips.count = strips.chroma_height +
      (strips.interlaced && strips.y_pitch == 2 && planes->height % 4 == 2);
  return strips;
}

SlcdStrip
slcd_strip_new (const SlcdStrips *strips, SlcdBlock *memory)
{
  const SlcdPlanes *planes = &strips->picture->planes;
  SlcdStrip strip = { 0 };
  guint16 **rows[] = { &strip.luma[0], &strip.luma[1], &strip.chroma[0],
    &strip.chroma[1], &strip.alpha[0], &strip.alpha[1], &strip.spare };
  gsize length = GST_ROUND_UP_32 (planes->width) + SLCD_STRIP_MARGIN;
  guint16 *words = slcd_block_reserve (memory,
      ((G_N_ELEMENTS (rows) + 1) * length + slcd_unpack_words_room (planes)) *
          sizeof *words);

  for (gsize i = 0; i < G_N_ELEMENTS (rows); i++, words += length)
    *rows[i] = words;
  strip.unwanted = (guint8 *) words;
  strip.work = words + length;
  return strip;
}

/* In a plane that has one row for every `ratio`, the row that covers this one.
 * Between fields it is one of the same field, if the plane has any. */
static gint
covering_row (const SlcdStrips *strips, gint row, gint ratio, gint n_rows)
{
  if (!strips->interlaced)
    return row / ratio;
  row = row / 2 / ratio * 2 + row % 2;
  return row < n_rows ? row : MAX (row - 2, 0);
}

static gboolean
is_shown (const SlcdPicture *picture, gint row)
{
  const GstVideoRectangle *crop = &picture->source.crop;

  return picture->field_alone || (row >= crop->y && row < crop->y + crop->h);
}

/* What lies outside the picture may be anything, and must not colour it. */
static void
extend (const SlcdStrip *strip, const SlcdStrips *strips, guint16 *const two[2])
{
  const SlcdPicture *picture = strips->picture;
  gint first = picture->source.crop.x, end = first + picture->source.crop.w;

  for (gint i = 0; i < strip->n_rows; i++) {
    two[i][GST_ROUND_DOWN_2 (first)] = two[i][first];
    two[i][end] = two[i][end - 1];
  }
  if (strip->n_rows == 2 &&
      is_shown (picture, strip->rows[0]) !=
          is_shown (picture, strip->rows[1])) {
    gint shown = is_shown (picture, strip->rows[1]);

    memcpy (two[1 - shown], two[shown], (end + 1) * sizeof (guint16));
  }
}

/* Each of the plane's components that has a place in `out` goes there. */
static void
read_plane (const SlcdStrip *strip, const SlcdPicture *picture, gint plane,
    gint row, guint16 *const out[SLCD_MAX_COMPONENTS])
{
  gboolean unpacked = FALSE;

  for (gint i = 0; i < SLCD_MAX_COMPONENTS; i++) {
    const SlcdComponent *component = &picture->source.components[i];

    if (i >= picture->source.n_components || component->plane != plane ||
        out[i] == NULL)
      continue;
    if (component->step == 1) {
      slcd_unpack_words (&picture->planes, plane, row, out[i]);
      return;
    }
    if (!unpacked)
      slcd_unpack_words (&picture->planes, plane, row, strip->work);
    unpacked = TRUE;
    slcd_pick_words (out[i], strip->work + component->offset,
        (picture->planes.width - 1) / component->x_pitch + 1, component->step);
  }
}

static void
read_chroma (const SlcdStrip *strip, const SlcdStrips *strips)
{
  const SlcdPicture *picture = strips->picture;
  const SlcdComponent *components = picture->source.components;
  guint16 *const out[] = { NULL, strip->chroma[0], strip->chroma[1] };
  gint pitch = components[1].y_pitch;
  gint row = covering_row (
      strips, strip->rows[0], pitch, (picture->planes.height - 1) / pitch + 1);

  for (gint plane = 0; plane < SLCD_MAX_PLANES; plane++) {
    if (plane != components[0].plane)
      read_plane (strip, picture, plane, row, out);
  }
  if (components[1].x_pitch == strips->x_pitch)
    return;
  for (gint c = 0; c < 2; c++) {
    for (gint x = strips->chroma_width - 1; x > 0; x--)
      strip->chroma[c][x] = strip->chroma[c][x * 2 / components[1].x_pitch];
  }
}

void
slcd_strip_read (SlcdStrip *strip, const SlcdStrips *strips, gint index)
{
  const SlcdPicture *picture = strips->picture;

  strip->rows[0] = strips->interlaced
      ? index / 2 * 2 * strips->y_pitch + index % 2
      : index * strips->y_pitch;
  strip->rows[1] = strip->rows[0] + (strips->interlaced ? 2 : 1);
  strip->n_rows = strip->rows[1] < picture->planes.height ? strips->y_pitch : 1;
  strip->owns_chroma = index < strips->chroma_height;

  for (gint i = 0; i < strip->n_rows; i++) {
    guint16 *const out[] = { strip->luma[i], strip->chroma[0],
      strip->chroma[1] };

    read_plane (strip, picture, picture->source.components[0].plane,
        strip->rows[i], out);
  }
  extend (strip, strips, strip->luma);
  if (picture->source.n_components > 1) {
    read_chroma (strip, strips);
    return;
  }
  for (gint x = 0; x < strips->chroma_width; x++)
    strip->chroma[0][x] = strip->chroma[1][x] = NEUTRAL;
}

void
slcd_strip_read_alpha (SlcdStrip *strip, const SlcdStrips *strips)
{
  const SlcdPlanes *planes = &strips->picture->planes;

  for (gint i = 0; i < strip->n_rows; i++) {
    slcd_unpack_pixels (planes, strip->rows[i], strip->work);
    slcd_pick_words (strip->alpha[i], strip->work, planes->width, 4);
    slcd_scale_alpha (strip->alpha[i], planes->width,
        (gint) planes->format->depth[GST_VIDEO_COMP_A]);
  }
  extend (strip, strips, strip->alpha);
}
