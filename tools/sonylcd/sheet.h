/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A table of measurements while it is read: its numbers, the words of its
 * headings, and errors that give the line. */
#pragma once

#include "table.h"

#define SLCD_LIGHT_WORDS \
  " light lux lx luminance transmittance transmission intensity brightness " \
  "photodiode sensor "

/* It borrows all that it points to. */
typedef struct
{
  const gchar *origin; /* valid UTF-8 */
  GArray *rows; /* from slcd_table_parse() */
  GError **error;
  gboolean shows_decimal[2]; /* a point; a comma */
} SlcdSheet;

const SlcdRow *slcd_sheet_row (const SlcdSheet *sheet, guint i);

/* Sets "FILE:LINE: message", and returns FALSE. A NULL row is line 1. */
gboolean slcd_sheet_fail (const SlcdSheet *sheet, const SlcdRow *row,
    const gchar *format, ...) G_GNUC_PRINTF (3, 4);

/* "1.234" is a fraction if some other number shows that mark to be decimal, or
 * if all the numbers in some columns are written so. This looks at such
 * columns, from a row on. */
void slcd_sheet_find_decimal_mark (
    SlcdSheet *sheet, guint first_row, guint first_column, guint n_columns);

gboolean slcd_sheet_read (
    const SlcdSheet *sheet, const SlcdRow *row, guint column, gdouble *number);

/* The words are in lower case, each between spaces: " red r ". */
gboolean slcd_cell_has_word (const gchar *cell, const gchar *words);
