/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "readings.h"

#include <math.h>
#include <sonylcd/panel/text.h>
#include <string.h>

#define NO_COLUMN G_MAXUINT
#define MOST_VOLTS 30
/* So that a very wide and long table is still read quickly. */
#define MOST_COLUMNS_TRIED 32

typedef enum
{
  COLUMN_RED = SLCD_RED,
  COLUMN_GREEN = SLCD_GREEN,
  COLUMN_BLUE = SLCD_BLUE,
  COLUMN_VOLTS,
  COLUMN_LIGHT,
  N_COLUMNS
} Column;

/* A heading has the first meaning of which it holds a word. */
static const gchar *const headings[N_COLUMNS] = {
  [COLUMN_RED] = " red r ",
  [COLUMN_GREEN] = " green g ",
  [COLUMN_BLUE] = " blue b ",
  [COLUMN_LIGHT] = (SLCD_LIGHT_WORDS),
  [COLUMN_VOLTS] = " v mv volt volts voltage millivolt millivolts amplitude ",
};

typedef struct
{
  SlcdSheet *sheet;
  guint first; /* of the rows of numbers */
  guint width;
  guint columns[N_COLUMNS];
  const SlcdRow *header; /* NULL if the columns are assumed */
  guint colour_column; /* the one that names each row's colour, if any */
} Layout;

static const SlcdRow *
row_at (const Layout *layout, guint i)
{
  return slcd_sheet_row (layout->sheet, i);
}

static Column
meaning_of (const gchar *heading)
{
  /* A photodiode's column may be in volts too. */
  static const Column order[] = { COLUMN_RED, COLUMN_GREEN, COLUMN_BLUE,
    COLUMN_LIGHT, COLUMN_VOLTS };

  for (gsize i = 0; i < G_N_ELEMENTS (order); i++) {
    if (slcd_cell_has_word (heading, headings[order[i]]))
      return order[i];
  }
  return N_COLUMNS;
}

static gboolean
is_colour (Column meaning)
{
  return meaning == COLUMN_RED || meaning == COLUMN_GREEN ||
      meaning == COLUMN_BLUE;
}

/* Whether the cell is one of the words, and says nothing else. */
static gboolean
is_one_of (const gchar *cell, const gchar *words)
{
  g_autofree gchar *lower =
      g_strdelimit (g_ascii_strdown (cell, -1), "#:", ' ');
  g_autofree gchar *word = g_strconcat (" ", g_strstrip (lower), " ", NULL);

  return strstr (words, word) != NULL;
}

static gboolean
is_only_a_colour (const gchar *cell)
{
  return (is_one_of (cell, headings[COLUMN_RED]) ||
             is_one_of (cell, headings[COLUMN_GREEN]) ||
             is_one_of (cell, headings[COLUMN_BLUE])) &&
      is_colour (meaning_of (cell));
}

static gboolean
has_colours (const guint *columns)
{
  return columns[COLUMN_RED] != NO_COLUMN ||
      columns[COLUMN_GREEN] != NO_COLUMN || columns[COLUMN_BLUE] != NO_COLUMN;
}

/* Returns how many columns it names, or 0 if they lack volts or light. It also
 * finds any heading that repeats a meaning. */
static gint
read_header (const SlcdRow *row, guint *columns, const gchar **repeated)
{
  gint named = 0;

  for (Column c = 0; c < N_COLUMNS; c++)
    columns[c] = NO_COLUMN;
  *repeated = NULL;
  for (guint i = 0; i < row->n_cells; i++) {
    Column meaning = meaning_of (row->cells[i]);

    if (meaning == N_COLUMNS)
      continue;
    if (columns[meaning] != NO_COLUMN) {
      *repeated = row->cells[i];
    } else {
      columns[meaning] = i;
      named++;
    }
  }
  return columns[COLUMN_VOLTS] != NO_COLUMN && named >= 2 ? named : 0;
}

/* With no header that we know: volts, then light or red, green and blue. */
static gboolean
assume_columns (Layout *layout)
{
  const SlcdRow *row = row_at (layout, layout->first);
  const SlcdRow *above =
      layout->first > 0 ? row_at (layout, layout->first - 1) : NULL;
  guint start = 0;

  while (row->cells[start][0] == '\0')
    start++;
  guint n = row->n_cells - start;
  gboolean is_headed = above != NULL && above->n_cells == row->n_cells;
  if (n != 2 && (n != 4 || is_headed))
    return slcd_sheet_fail (layout->sheet, row,
        "it is not clear what the %u columns are. Head them volts and light, "
        "or volts, red, green and blue. With decimal commas, put ; between "
        "columns.",
        n);

  Column left = is_headed ? meaning_of (above->cells[start]) : COLUMN_VOLTS;
  gboolean swapped = left == COLUMN_LIGHT ||
      (left != COLUMN_VOLTS &&
          meaning_of (above->cells[start + 1]) == COLUMN_VOLTS);
  layout->columns[COLUMN_RED] = n == 4 ? start + 1 : NO_COLUMN;
  layout->columns[COLUMN_GREEN] = n == 4 ? start + 2 : NO_COLUMN;
  layout->columns[COLUMN_BLUE] = n == 4 ? start + 3 : NO_COLUMN;
  layout->columns[COLUMN_VOLTS] = start + swapped;
  layout->columns[COLUMN_LIGHT] = start + !swapped;
  layout->width = row->n_cells;
  return TRUE;
}

static gboolean
find_columns (Layout *layout)
{
  const gchar *repeated;

  /* A title or a row of units may name volts and light too, so the header is
   * the one that names most, or of those the last before the numbers. */
  gint most = 1;
  const SlcdRow *header = NULL;
  for (guint i = 0; i < layout->sheet->rows->len; i++) {
    const SlcdRow *row = row_at (layout, i);

    if (row->n_numbers >= 2 && header != NULL)
      break;
    gint named =
        row->n_numbers == 0 ? read_header (row, layout->columns, &repeated) : 0;
    if (named >= most) {
      most = named;
      header = row;
      layout->first = i + 1;
    }
  }
  if (header != NULL) {
    read_header (header, layout->columns, &repeated);
    layout->header = header;
    layout->width = header->n_cells;
    g_autofree gchar *shown = slcd_text_excerpt (repeated ? repeated : "");
    return repeated == NULL ||
        slcd_sheet_fail (layout->sheet, header,
            "column \"%s\" means the same as an earlier one. Keep one of them.",
            shown);
  }

  while (layout->first < layout->sheet->rows->len &&
      row_at (layout, layout->first)->n_numbers < 2)
    layout->first++;
  if (layout->first == layout->sheet->rows->len)
    return slcd_sheet_fail (layout->sheet, NULL,
        "no row has two numbers. Give volts and light on each row, with no "
        "units.");
  return assume_columns (layout);
}

/* A column of notes may mention a colour, so the heading or all the cells must
 * agree, or else two bare names must differ. */
static gboolean
names_colours (const Layout *layout, guint column)
{
  const gchar *first = NULL;
  guint named = 0, bare = 0; /* a bit for each colour */
  gboolean all_named = TRUE, varies = FALSE;

  for (guint i = layout->first; i < layout->sheet->rows->len; i++) {
    const gchar *cell = slcd_row_cell (row_at (layout, i), column);

    if (row_at (layout, i)->n_numbers == 0)
      continue;
    Column meaning = cell[0] != '\0' ? meaning_of (cell) : N_COLUMNS;
    if (first == NULL)
      first = cell;
    varies |= !g_str_equal (cell, first);
    all_named &= is_colour (meaning);
    if (is_colour (meaning)) {
      named |= 1u << meaning;
      bare |= is_only_a_colour (cell) ? 1u << meaning : 0;
    }
  }
  if (is_one_of (layout->header->cells[column], " colour color channel "))
    return named != 0 || varies;
  return __builtin_popcount (all_named ? named : bare) >= 2;
}

static guint
find_colour_column (const Layout *layout)
{
  if (layout->header == NULL || has_colours (layout->columns))
    return NO_COLUMN;
  for (guint column = 0; column < MIN (layout->width, MOST_COLUMNS_TRIED);
       column++) {
    if (column != layout->columns[COLUMN_VOLTS] &&
        column != layout->columns[COLUMN_LIGHT] &&
        names_colours (layout, column))
      return column;
  }
  return NO_COLUMN;
}

/* Tables one under another, each with its colour as a title or in its header,
 * would be read as one curve. */
static gboolean
check_one_table (const Layout *layout)
{
  const SlcdRow *title = NULL;
  gboolean has_numbers = FALSE;

  for (guint i = layout->first; i < layout->sheet->rows->len; i++) {
    const SlcdRow *row = row_at (layout, i);

    if (row->n_numbers > 0 && title != NULL)
      return slcd_sheet_fail (layout->sheet, title,
          "this row starts a table for another colour. Give one table, headed "
          "colour, volts and light, or volts, red, green and blue.");
    has_numbers |= row->n_numbers > 0;
    for (guint j = 0; has_numbers && row->n_numbers == 0 && j < row->n_cells;
         j++) {
      if (title == NULL && is_only_a_colour (row->cells[j]) &&
          layout->columns[meaning_of (row->cells[j])] != j)
        title = row;
    }
  }
  return TRUE;
}

static gboolean
read_row (const Layout *layout, const SlcdRow *row, SlcdReadings *readings)
{
  gboolean by_colour = has_colours (layout->columns);
  SlcdReading reading;

  if (row->n_cells > layout->width)
    return slcd_sheet_fail (layout->sheet, row,
        "this row has %u columns and the table has %u. With decimal commas, "
        "put ; between columns.",
        row->n_cells, layout->width);
  if (!slcd_sheet_read (
          layout->sheet, row, layout->columns[COLUMN_VOLTS], &reading.mv))
    return FALSE;
  /* Both polarities give the same light. */
  reading.mv = fabs (reading.mv);

  const gchar *label = slcd_row_cell (row, layout->colour_column);
  Column only = meaning_of (label);
  if (layout->colour_column != NO_COLUMN && !is_colour (only)) {
    g_autofree gchar *shown = slcd_text_excerpt (label);

    return slcd_sheet_fail (layout->sheet, row,
        "\"%s\" in column %u is not a colour. Write red, green or blue on each "
        "row.",
        shown, layout->colour_column + 1);
  }

  for (SlcdColour c = 0; c < SLCD_N_COLOURS; c++) {
    guint column = layout->columns[by_colour ? (Column) c : COLUMN_LIGHT];

    if (slcd_row_cell (row, column)[0] == '\0' ||
        (is_colour (only) && only != (Column) c))
      continue;
    if (!slcd_sheet_read (layout->sheet, row, column, &reading.light))
      return FALSE;
    g_array_append_val (readings->colours[c], reading);
  }
  return TRUE;
}

/* No panel takes 30 V, and none is black at 30 mV. */
static void
convert_to_mv (GArray *readings)
{
  guint n_large = 0;

  for (guint i = 0; i < readings->len; i++)
    n_large += g_array_index (readings, SlcdReading, i).mv > MOST_VOLTS;
  for (guint i = 0; n_large <= readings->len / 2 && i < readings->len; i++)
    g_array_index (readings, SlcdReading, i).mv *= 1000;
}

gboolean
slcd_readings_name_volts (const SlcdSheet *sheet)
{
  guint columns[N_COLUMNS];
  const gchar *repeated;

  for (guint i = 0; i < sheet->rows->len; i++) {
    const SlcdRow *row = slcd_sheet_row (sheet, i);

    if (row->n_numbers == 0 && read_header (row, columns, &repeated) > 0)
      return TRUE;
  }
  return FALSE;
}

SlcdReadings *
slcd_readings_read (SlcdSheet *sheet)
{
  g_autoptr (SlcdReadings) readings = g_new (SlcdReadings, 1);

  readings->origin = g_strdup (sheet->origin);
  for (SlcdColour c = 0; c < SLCD_N_COLOURS; c++)
    readings->colours[c] = g_array_new (FALSE, FALSE, sizeof (SlcdReading));

  Layout layout = { .sheet = sheet };
  if (!find_columns (&layout))
    return NULL;
  layout.colour_column = find_colour_column (&layout);
  if (layout.colour_column == NO_COLUMN && !check_one_table (&layout))
    return NULL;
  for (Column c = 0; c < N_COLUMNS; c++) {
    if (layout.columns[c] != NO_COLUMN)
      slcd_sheet_find_decimal_mark (sheet, layout.first, layout.columns[c], 1);
  }
  for (guint i = layout.first; i < sheet->rows->len; i++) {
    const SlcdRow *row = row_at (&layout, i);

    /* A row with no number is a note, units or the header again. */
    if (row->n_numbers > 0 && !read_row (&layout, row, readings))
      return NULL;
  }
  for (SlcdColour c = 0; c < SLCD_N_COLOURS; c++)
    convert_to_mv (readings->colours[c]);
  return g_steal_pointer (&readings);
}

void
slcd_readings_free (SlcdReadings *readings)
{
  for (SlcdColour c = 0; c < SLCD_N_COLOURS; c++)
    g_array_unref (readings->colours[c]);
  g_free (readings->origin);
  g_free (readings);
}
