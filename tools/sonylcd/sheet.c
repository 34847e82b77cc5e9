/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "sheet.h"

#include <math.h>
#include <sonylcd/panel/text.h>
#include <string.h>

#define MOST_READING 1e15
#define LONGEST_WORD 30

const SlcdRow *
slcd_sheet_row (const SlcdSheet *sheet, guint i)
{
  return &g_array_index (sheet->rows, SlcdRow, i);
}

gboolean
slcd_sheet_fail (
    const SlcdSheet *sheet, const SlcdRow *row, const gchar *format, ...)
{
  va_list args;

  va_start (args, format);
  g_autofree gchar *why = g_strdup_vprintf (format, args);
  va_end (args);
  g_set_error (sheet->error, SLCD_ERROR, SLCD_ERROR_INVALID, "%s:%d: %s",
      sheet->origin, row != NULL ? row->line : 1, why);
  return FALSE;
}

void
slcd_sheet_find_decimal_mark (
    SlcdSheet *sheet, guint first_row, guint first_column, guint n_columns)
{
  for (gint m = 0; m < 2; m++) {
    gboolean all = TRUE;

    for (guint i = first_row; i < sheet->rows->len; i++) {
      for (guint j = first_column; j < first_column + n_columns; j++) {
        const gchar *cell = slcd_row_cell (slcd_sheet_row (sheet, i), j);
        gboolean marked = strchr (cell, ".,"[m]) != NULL;
        gdouble number;

        if (!slcd_cell_to_number (cell, &number))
          continue;
        all = all && marked;
        sheet->shows_decimal[m] |= marked && !slcd_text_groups_thousands (cell);
      }
    }
    sheet->shows_decimal[m] |= all;
  }
}

gboolean
slcd_sheet_read (
    const SlcdSheet *sheet, const SlcdRow *row, guint column, gdouble *number)
{
  const gchar *cell = slcd_row_cell (row, column);
  const gchar *why = NULL;

  if (!slcd_cell_to_number (cell, number) || fabs (*number) > MOST_READING)
    why = "is not a reading. Write digits only, with no unit or grouping";
  else if (slcd_text_groups_thousands (cell) &&
      !sheet->shows_decimal[strchr (cell, ',') != NULL])
    why = "could be thousands or a fraction. Save it with no thousands "
          "separator";
  if (why == NULL)
    return TRUE;

  g_autofree gchar *shown = slcd_text_excerpt (cell);
  return slcd_sheet_fail (
      sheet, row, "\"%s\" in column %u %s.", shown, column + 1, why);
}

gboolean
slcd_cell_has_word (const gchar *cell, const gchar *words)
{
  while (*cell != '\0') {
    gchar word[LONGEST_WORD + sizeof "  "] = " ";
    gsize n = 0;

    for (; g_ascii_isalpha (*cell); cell++) {
      if (n < LONGEST_WORD)
        word[++n] = g_ascii_tolower (*cell);
    }
    word[n + 1] = ' ';
    if (n == 0)
      cell++;
    else if (strstr (words, word) != NULL)
      return TRUE;
  }
  return FALSE;
}
