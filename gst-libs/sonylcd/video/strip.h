/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A picture of any format, read with all its bits. A strip is a row of chroma
 * and the one or two rows of luma that it colours. */
#pragma once

#include "reader.h"

/* Kernels may work this far past a row's end. */
#define SLCD_STRIP_MARGIN 64

/* How a picture falls into strips. Chroma coarser than two pixels is repeated.
 */
typedef struct
{
  const SlcdPicture *picture;
  gboolean interlaced; /* rows of chroma take turns between the fields */
  gint x_pitch, y_pitch; /* 1 or 2 pixels to a sample of chroma */
  gint chroma_width, chroma_height;
  gint count;
} SlcdStrips;

/* Samples lie at the top of their words. RGB has red for luma, and then green
 * and blue. Grey has neutral chroma. */
typedef struct
{
  gint n_rows, rows[2];
  /* The last rows of a bottom field may have to borrow their chroma. */
  gboolean owns_chroma;
  /* A pixel that shares its chroma with one outside the picture stands for
   * both. */
  guint16 *luma[2], *chroma[2];
  guint16 *alpha[2]; /* from 0 to 255 */
  guint16 *spare, *work;
  guint8 *unwanted; /* a place to write borrowed chroma */
} SlcdStrip;

/* Where a strip's results go. */
typedef struct
{
  guint8 *luma[2], *chroma[2];
} SlcdStripBytes;

SlcdStrips slcd_strips_of (const SlcdPicture *picture, gboolean has_fields);

/* Its rows lie in `memory`. */
SlcdStrip slcd_strip_new (const SlcdStrips *strips, SlcdBlock *memory);

/* Fills in all but the alpha. */
void slcd_strip_read (SlcdStrip *strip, const SlcdStrips *strips, gint index);
/* Of the strip that was read last. The format has alpha. */
void slcd_strip_read_alpha (SlcdStrip *strip, const SlcdStrips *strips);
