/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "lightgrid.h"

#include "readings.h"

#include <math.h>

#define NONE G_MAXUINT
#define SUMMARY_WORDS " total sum mean average avg min max minimum maximum "

/* The rows and columns from the first up to the end hold the readings. */
typedef struct
{
  guint first_row, end_row, first_column, end_column;
} Block;

/* A list's columns. */
typedef struct
{
  guint place[2]; /* across and down */
  guint light;
} List;

static gboolean
check_size (
    const SlcdSheet *sheet, const SlcdRow *row, guint columns, guint rows)
{
  return (MIN (columns, rows) >= 2 &&
             MAX (columns, rows) <= SLCD_MAX_SHADING_SIDE) ||
      slcd_sheet_fail (sheet, row,
          "these readings have %u columns and %u rows. Give 2 to %d of each.",
          columns, rows, SLCD_MAX_SHADING_SIDE);
}

static gboolean
read_light (
    const SlcdSheet *sheet, const SlcdRow *row, guint column, gdouble *light)
{
  return slcd_sheet_read (sheet, row, column, light) &&
      (*light > 0 ||
          slcd_sheet_fail (sheet, row,
              "the light in column %u is not over 0. Measure white, in a "
              "linear unit such as lux.",
              column + 1));
}

static gboolean
is_number (const SlcdRow *row, guint column)
{
  gdouble number;

  return slcd_cell_to_number (slcd_row_cell (row, column), &number);
}

static gboolean
is_summary (const SlcdRow *row)
{
  for (guint i = 0; i < row->n_cells && !is_number (row, i); i++) {
    if (slcd_cell_has_word (row->cells[i], SUMMARY_WORDS))
      return TRUE;
  }
  return FALSE;
}

/* What people write where they took no reading. */
static gboolean
is_gap (const gchar *cell)
{
  return g_regex_match_simple (
      "^(#?n/?a|nan|-|\\?)$", cell, G_REGEX_CASELESS, 0);
}

/* A title or a note may hold a number. A row of readings with a slip in it is
 * still as long as the fullest one. */
static gboolean
is_readings (const SlcdRow *row, const SlcdRow *fullest)
{
  guint n_words = 0, n_gaps = 0;

  for (guint i = 0; i < row->n_cells; i++) {
    n_words += row->cells[i][0] != '\0' && !is_number (row, i);
    n_gaps += is_gap (row->cells[i]);
  }
  if (n_gaps > 0 && n_gaps >= fullest->n_numbers)
    return TRUE;
  return row->n_numbers > 0 && !is_summary (row) &&
      (row->n_numbers > n_words || row->n_cells == fullest->n_cells);
}

static gboolean
find_rows (const SlcdSheet *sheet, Block *block)
{
  const SlcdRow *fullest = NULL;

  for (guint i = 0; i < sheet->rows->len; i++) {
    const SlcdRow *row = slcd_sheet_row (sheet, i);

    if (fullest == NULL || row->n_numbers >= fullest->n_numbers)
      fullest = row;
  }
  block->first_row = NONE;
  for (guint i = 0; fullest != NULL && i < sheet->rows->len; i++) {
    if (!is_readings (slcd_sheet_row (sheet, i), fullest))
      continue;
    if (block->first_row != NONE && i != block->end_row)
      return slcd_sheet_fail (sheet, slcd_sheet_row (sheet, block->end_row),
          "this row breaks the grid of readings. Give one grid in each file, "
          "with no notes inside it.");
    block->first_row = MIN (block->first_row, i);
    block->end_row = i + 1;
  }
  return block->first_row != NONE ||
      slcd_sheet_fail (sheet, NULL,
          "it has no readings. Give a row of numbers for each row of the grid, "
          "with no units.");
}

static void
find_columns (const SlcdSheet *sheet, Block *block)
{
  block->first_column = NONE;
  for (guint i = block->first_row; i < block->end_row; i++) {
    const SlcdRow *row = slcd_sheet_row (sheet, i);

    for (guint j = 0; j < row->n_cells; j++) {
      if (is_number (row, j)) {
        block->first_column = MIN (block->first_column, j);
        block->end_column = MAX (block->end_column, j + 1);
      }
    }
  }
  while (block->first_row > 0 && block->end_column > block->first_column + 1 &&
      slcd_cell_has_word (
          slcd_row_cell (slcd_sheet_row (sheet, block->first_row - 1),
              block->end_column - 1),
          SUMMARY_WORDS))
    block->end_column--;
}

/* Whether the block's top or left side, past `skip` cells, rises in even steps.
 * With no corner left out, or too few steps to tell, it must count from 0 or 1.
 */
static gboolean
is_scale (const SlcdSheet *sheet, const Block *block, gboolean top, guint skip)
{
  guint n = top ? block->end_column - block->first_column
                : block->end_row - block->first_row;
  gboolean counts = skip == 0 || n - skip < 3;
  gdouble before = 0, step = 1, here;

  for (guint i = skip; i < n; i++) {
    const SlcdRow *row =
        slcd_sheet_row (sheet, block->first_row + (top ? 0 : i));

    if (!slcd_cell_to_number (
            slcd_row_cell (row, block->first_column + (top ? i : 0)), &here))
      return FALSE;
    if (!counts && i == skip + 1)
      step = here - before;
    if (i > skip ? step <= 0 || fabs (here - before - step) > step / 20
                 : counts && here != 0 && here != 1)
      return FALSE;
    before = here;
  }
  return TRUE;
}

/* Spreadsheets number their rows and columns, or give their places. */
static void
drop_scales (const SlcdSheet *sheet, Block *block)
{
  gboolean both = !is_number (slcd_sheet_row (sheet, block->first_row),
                      block->first_column) &&
      is_scale (sheet, block, TRUE, 1) && is_scale (sheet, block, FALSE, 1);

  if (both || is_scale (sheet, block, TRUE, 0))
    block->first_row++;
  if (both || is_scale (sheet, block, FALSE, 0))
    block->first_column++;
}

static gboolean
read_matrix (SlcdLightGrid *grid, SlcdSheet *sheet)
{
  Block block = { 0 };

  if (!find_rows (sheet, &block))
    return FALSE;

  const SlcdRow *top = slcd_sheet_row (sheet, block.first_row);
  find_columns (sheet, &block);
  drop_scales (sheet, &block);
  if (!check_size (sheet, top, block.end_column - block.first_column,
          block.end_row - block.first_row))
    return FALSE;
  grid->columns = (gint) (block.end_column - block.first_column);
  grid->rows = (gint) (block.end_row - block.first_row);
  slcd_sheet_find_decimal_mark (
      sheet, block.first_row, block.first_column, grid->columns);
  for (gint i = 0; i < grid->rows; i++) {
    for (gint j = 0; j < grid->columns; j++) {
      if (!read_light (sheet, slcd_sheet_row (sheet, block.first_row + i),
              block.first_column + j, &grid->light[i][j]))
        return FALSE;
    }
  }
  return TRUE;
}

/* With no heading for light, it is the only other column. */
static gboolean
read_list_header (const SlcdRow *row, List *list)
{
  guint other = NONE, n_others = 0;

  *list = (List){ { NONE, NONE }, NONE };
  for (guint i = 0; row->n_numbers == 0 && i < row->n_cells; i++) {
    const gchar *heading = row->cells[i];

    if (slcd_cell_has_word (heading, SLCD_LIGHT_WORDS)) {
      list->light = i;
    } else if (slcd_cell_has_word (heading, " column col x ")) {
      if (list->place[0] != NONE)
        return FALSE;
      list->place[0] = i;
    } else if (slcd_cell_has_word (heading, " row y ")) {
      list->place[1] = i;
    } else if (heading[0] != '\0') {
      other = i;
      n_others++;
    }
  }
  if (list->light == NONE && n_others == 1)
    list->light = other;
  return list->place[0] != NONE && list->place[1] != NONE &&
      list->light != NONE;
}

static gint
compare_numbers (gconstpointer a, gconstpointer b)
{
  return (*(const gdouble *) a > *(const gdouble *) b) -
      (*(const gdouble *) a < *(const gdouble *) b);
}

/* The different numbers in a column, rising. NULL after an error. */
static GArray *
list_places (SlcdSheet *sheet, guint first_row, guint column)
{
  g_autoptr (GArray) places = g_array_new (FALSE, FALSE, sizeof (gdouble));
  gdouble place;

  slcd_sheet_find_decimal_mark (sheet, first_row, column, 1);
  for (guint i = first_row;
       i < sheet->rows->len && places->len <= SLCD_MAX_GAINS; i++) {
    const SlcdRow *row = slcd_sheet_row (sheet, i);

    if (row->n_numbers == 0 || is_summary (row))
      continue;
    if (!slcd_sheet_read (sheet, row, column, &place))
      return NULL;
    if (!g_array_binary_search (places, &place, compare_numbers, NULL))
      g_array_sort (g_array_append_val (places, place), compare_numbers);
  }
  return g_steal_pointer (&places);
}

static gboolean
read_list_row (SlcdLightGrid *grid, const SlcdSheet *sheet, const SlcdRow *row,
    const List *list, GArray *const places[2])
{
  guint at[2] = { 0, 0 };
  gdouble place;

  for (gint i = 0; i < 2; i++) {
    if (!slcd_sheet_read (sheet, row, list->place[i], &place))
      return FALSE;
    g_array_binary_search (places[i], &place, compare_numbers, &at[i]);
  }
  if (grid->light[at[1]][at[0]] != 0)
    return slcd_sheet_fail (
        sheet, row, "this place has a reading already. Keep one of them.");
  return read_light (sheet, row, list->light, &grid->light[at[1]][at[0]]);
}

static gboolean
read_list (
    SlcdLightGrid *grid, SlcdSheet *sheet, guint header, const List *list)
{
  const SlcdRow *top = slcd_sheet_row (sheet, header);
  g_autoptr (GArray) across = list_places (sheet, header + 1, list->place[0]);
  g_autoptr (GArray) down =
      across != NULL ? list_places (sheet, header + 1, list->place[1]) : NULL;

  if (down == NULL || !check_size (sheet, top, across->len, down->len))
    return FALSE;
  grid->columns = (gint) across->len;
  grid->rows = (gint) down->len;
  slcd_sheet_find_decimal_mark (sheet, header + 1, list->light, 1);
  for (guint i = header + 1; i < sheet->rows->len; i++) {
    const SlcdRow *row = slcd_sheet_row (sheet, i);

    if (row->n_numbers == 0 || is_summary (row))
      continue;
    if (row->n_numbers > top->n_cells)
      return slcd_sheet_fail (sheet, row,
          "this row has more numbers than the table has columns. With decimal "
          "commas, put ; between columns.");
    if (!read_list_row (grid, sheet, row, list, (GArray *[]){ across, down }))
      return FALSE;
  }
  for (gint i = 0; i < grid->rows * grid->columns; i++) {
    if (grid->light[i / grid->columns][i % grid->columns] == 0)
      return slcd_sheet_fail (sheet, top,
          "there is no reading at column %g of row %g. Give one for every "
          "place in the grid.",
          g_array_index (across, gdouble, i % grid->columns),
          g_array_index (down, gdouble, i / grid->columns));
  }
  return TRUE;
}

gboolean
slcd_light_grid_recognises (const SlcdSheet *sheet)
{
  guint n_wide = 0;

  for (guint i = 0; i < sheet->rows->len; i++)
    n_wide += slcd_sheet_row (sheet, i)->n_numbers >= 3;
  return n_wide >= 2 && !slcd_readings_name_volts (sheet);
}

gboolean
slcd_light_grid_read (SlcdLightGrid *grid, SlcdSheet *sheet)
{
  List list;

  *grid = (SlcdLightGrid){ 0 };
  for (guint i = 0; i < sheet->rows->len; i++) {
    if (read_list_header (slcd_sheet_row (sheet, i), &list))
      return read_list (grid, sheet, i, &list);
  }
  return read_matrix (grid, sheet);
}
