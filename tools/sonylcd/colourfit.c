/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A patch is one measured colour, and a field is one of its figures. Patches
 * are rows and fields columns, or the other way round. */
#include "colourfit.h"

#include "readings.h"

#include <math.h>
#include <sonylcd/panel/primaries.h>
#include <string.h>

#define NONE G_MAXUINT
#define N_PATCHES (SLCD_WHITE + 1)
/* So that a very wide and long table is still read quickly. */
#define MOST_FIELDS 64
/* Readings of one colour that are further apart in x or y are of two. */
#define MOST_SPREAD 0.02

static const gchar *const patch_words[N_PATCHES] = {
  [SLCD_RED] = " red r ",
  [SLCD_GREEN] = " green g ",
  [SLCD_BLUE] = " blue b ",
  [SLCD_WHITE] = " white w ",
};

typedef struct
{
  SlcdSheet *sheet;
  gboolean sideways; /* patches are columns */
  guint header; /* the patch that holds the headings */
  guint x, y, z, luminance; /* fields; with z they are X, Y and Z */
  guint name; /* the field that names each patch */
  guint drive[SLCD_N_COLOURS]; /* or else those of the values that were shown */
  gdouble full_drive;
} Layout;

typedef struct
{
  gdouble xy[2], luminance; /* means */
  gint n;
  const SlcdRow *row;
} Patch;

static guint
count (const Layout *layout, gboolean of_patches)
{
  guint n = layout->sheet->rows->len;

  if (of_patches == layout->sideways)
    return MOST_FIELDS;
  return of_patches ? n : MIN (n, MOST_FIELDS);
}

static const SlcdRow *
row_of (const Layout *layout, guint patch, guint field)
{
  return slcd_sheet_row (layout->sheet, layout->sideways ? field : patch);
}

static const gchar *
cell_at (const Layout *layout, guint patch, guint field)
{
  return slcd_row_cell (
      row_of (layout, patch, field), layout->sideways ? patch : field);
}

static gboolean
read_number (const Layout *layout, guint patch, guint field, gdouble *number)
{
  return slcd_sheet_read (layout->sheet, row_of (layout, patch, field),
      layout->sideways ? patch : field, number);
}

/* The one letter x, y or z that stands alone, in its own case, or else 0. */
static gchar
axis_of (const gchar *heading)
{
  gchar axis = 0;

  for (const gchar *p = heading; *p != '\0'; p++) {
    if (strchr ("xyzXYZ", *p) == NULL || g_ascii_isalpha (p[1]) ||
        (p > heading && g_ascii_isalpha (p[-1])))
      continue;
    if (axis != 0)
      return 0;
    axis = *p;
  }
  return axis;
}

/* The first with this axis from a field on, going round to the start. */
static guint
find_axis (const gchar axes[MOST_FIELDS], gchar axis, guint from)
{
  for (guint i = 0; i < MOST_FIELDS; i++) {
    if (axes[(from + i) % MOST_FIELDS] == axis)
      return (from + i) % MOST_FIELDS;
  }
  return NONE;
}

/* Case tells y from Y. Where it is lost, y is the one after x. */
static gboolean
read_header (Layout *layout)
{
  gchar axes[MOST_FIELDS] = { 0 };

  layout->luminance = NONE;
  for (guint field = 0; field < count (layout, FALSE); field++) {
    const gchar *heading = cell_at (layout, layout->header, field);

    axes[field] = axis_of (heading);
    if (axes[field] == 0 &&
        slcd_cell_has_word (heading, SLCD_LIGHT_WORDS "lv cd nits fl "))
      layout->luminance = field;
  }
  for (const gchar *xyz = "XYZxyzxy XY "; *xyz != '\0'; xyz += 3) {
    layout->x = find_axis (axes, xyz[0], 0);
    layout->y = layout->x != NONE ? find_axis (axes, xyz[1], layout->x) : NONE;
    layout->z = find_axis (axes, xyz[2], 0);
    if (layout->y == NONE || (xyz[2] != ' ' && layout->z == NONE))
      continue;

    axes[layout->y] = 0;
    for (guint field = 0; field < MOST_FIELDS; field++) {
      if (g_ascii_tolower (axes[field]) == 'y')
        layout->luminance = field;
    }
    /* Small x, y and z are shares, which add up to 1. */
    if (xyz[2] == 'Z')
      layout->luminance = layout->y;
    return TRUE;
  }
  return FALSE;
}

static gboolean
find_header (Layout *layout)
{
  for (gint sideways = 0; sideways < 2; sideways++) {
    layout->sideways = sideways;
    for (layout->header = 0; layout->header < MIN (count (layout, TRUE), 256);
         layout->header++) {
      if (read_header (layout))
        return TRUE;
    }
  }
  layout->sideways = FALSE;
  layout->header = NONE;
  return FALSE;
}

/* A colour or SLCD_WHITE, or -1 if the cell names none or several. */
static gint
named_by (const gchar *cell)
{
  gint found = -1;

  for (gint i = 0; i < N_PATCHES; i++) {
    if (!slcd_cell_has_word (cell, patch_words[i]))
      continue;
    if (found >= 0)
      return -1;
    found = i;
  }
  return found;
}

/* Finds the field that names the most colours, and returns how many. */
static gint
find_names (Layout *layout)
{
  gint most = 0;

  layout->name = NONE;
  for (guint field = 0; field < count (layout, FALSE); field++) {
    guint named = 0;

    for (guint i = layout->header + 1; i < count (layout, TRUE); i++) {
      gint colour = named_by (cell_at (layout, i, field));

      named |= colour >= 0 ? 1u << colour : 0;
    }
    if (__builtin_popcount (named) > most) {
      most = __builtin_popcount (named);
      layout->name = field;
    }
  }
  return most;
}

/* Profiling programs list each patch's R, G and B in place of a name. */
static gboolean
find_drives (Layout *layout)
{
  gdouble value;

  for (SlcdColour c = 0; c < SLCD_N_COLOURS; c++) {
    guint *field = &layout->drive[c];

    *field = 0;
    while (named_by (cell_at (layout, layout->header, *field)) != (gint) c) {
      if (++*field == count (layout, FALSE))
        return FALSE;
    }
    for (guint i = layout->header + 1; i < count (layout, TRUE); i++) {
      if (slcd_cell_to_number (cell_at (layout, i, *field), &value))
        layout->full_drive = MAX (layout->full_drive, value);
    }
  }
  return layout->full_drive > 0;
}

static gint
colour_of (const Layout *layout, guint patch)
{
  guint lit = 0;
  gdouble value;

  if (layout->name != NONE)
    return named_by (cell_at (layout, patch, layout->name));
  for (SlcdColour c = 0; c < SLCD_N_COLOURS; c++) {
    if (!slcd_cell_to_number (
            cell_at (layout, patch, layout->drive[c]), &value) ||
        (value != 0 && value != layout->full_drive))
      return -1;
    lit |= value != 0 ? 1u << c : 0;
  }
  if (__builtin_popcount (lit) == SLCD_N_COLOURS)
    return SLCD_WHITE;
  return __builtin_popcount (lit) == 1 ? g_bit_nth_lsf (lit, -1) : -1;
}

static gboolean
find_layout (Layout *layout)
{
  SlcdSheet *sheet = layout->sheet;

  if (!find_header (layout))
    return slcd_sheet_fail (sheet, NULL,
        "it is not clear which columns are x and y. Head them colour, x, y and "
        "Y, or colour, X, Y and Z.");
  if (find_names (layout) == 0 && !find_drives (layout))
    return slcd_sheet_fail (sheet, row_of (layout, layout->header, layout->x),
        "the readings have no names. Add a column that says red, green, blue "
        "or white.");
  if (layout->sideways)
    slcd_sheet_find_decimal_mark (sheet, layout->x, 0, MOST_FIELDS);
  for (guint i = 0; !layout->sideways && i < 2; i++)
    slcd_sheet_find_decimal_mark (
        sheet, layout->header + 1, i == 0 ? layout->x : layout->y, 1);
  return TRUE;
}

static gboolean
read_reading (const Layout *layout, guint patch, Patch *reading)
{
  const SlcdSheet *sheet = layout->sheet;
  const SlcdRow *row = reading->row = row_of (layout, patch, layout->x);
  gdouble *xy = reading->xy, z = 0;

  if (!layout->sideways &&
      row->n_numbers > slcd_sheet_row (sheet, layout->header)->n_cells)
    return slcd_sheet_fail (sheet, row,
        "this row has more numbers than the table has columns. With decimal "
        "commas, put ; between columns.");
  if (!read_number (layout, patch, layout->x, &xy[0]) ||
      !read_number (layout, patch, layout->y, &xy[1]) ||
      (layout->z != NONE && !read_number (layout, patch, layout->z, &z)))
    return FALSE;
  /* It is needed only if white is missing, and is then asked for. */
  if (layout->luminance == NONE ||
      !slcd_cell_to_number (
          cell_at (layout, patch, layout->luminance), &reading->luminance))
    reading->luminance = NAN;

  gdouble sum = xy[0] + xy[1] + z;
  if (layout->z != NONE && sum > 0) {
    xy[0] /= sum;
    xy[1] /= sum;
  }
  return TRUE;
}

static gboolean
add_reading (const Layout *layout, guint index, gint colour, Patch *patch)
{
  const gchar *name = slcd_primaries_name (colour);
  Patch reading = { 0 };

  if (!read_reading (layout, index, &reading))
    return FALSE;

  g_autofree gchar *fault = slcd_primaries_find_point_fault (reading.xy);
  if (fault != NULL)
    return slcd_sheet_fail (layout->sheet, reading.row, "%s: %s", name, fault);
  if (patch->n > 0 &&
      MAX (fabs (reading.xy[0] - patch->xy[0]),
          fabs (reading.xy[1] - patch->xy[1])) > MOST_SPREAD)
    return slcd_sheet_fail (layout->sheet, reading.row,
        "this %s differs from the one on line %d. Keep the one that was "
        "measured in full, with the other colours dark.",
        name, patch->row->line);

  patch->n++;
  patch->row = reading.row;
  for (gint i = 0; i < 2; i++)
    patch->xy[i] += (reading.xy[i] - patch->xy[i]) / patch->n;
  patch->luminance += (reading.luminance - patch->luminance) / patch->n;
  return TRUE;
}

/* A title or a note may name a colour too. */
static gboolean
has_figures (const Layout *layout, guint patch)
{
  const gchar *x = cell_at (layout, patch, layout->x);

  if (layout->sideways)
    return x[0] != '\0';
  return g_ascii_isdigit (x[0]) || row_of (layout, patch, 0)->n_numbers > 0;
}

static gboolean
read_patches (const Layout *layout, Patch patches[N_PATCHES])
{
  for (guint i = layout->header + 1; i < count (layout, TRUE); i++) {
    gint colour = has_figures (layout, i) ? colour_of (layout, i) : -1;

    if (colour >= 0 && !add_reading (layout, i, colour, &patches[colour]))
      return FALSE;
  }
  for (SlcdColour c = 0; c < SLCD_N_COLOURS; c++) {
    if (patches[c].n == 0)
      return slcd_sheet_fail (layout->sheet,
          row_of (layout, layout->header, layout->x),
          "there is no reading of %s. Give red, green, blue and white, each "
          "with its name and its numbers.",
          slcd_primaries_name (c));
  }
  return TRUE;
}

/* A light's share of a mixture's x and y goes by its X + Y + Z. */
static gboolean
add_up_white (const Layout *layout, Patch patches[N_PATCHES])
{
  Patch *white = &patches[SLCD_WHITE];
  gdouble total = 0;

  for (const Patch *patch = patches; patch < white; patch++) {
    gdouble sum = patch->luminance / patch->xy[1];

    if (!isfinite (sum) || sum <= 0)
      return slcd_sheet_fail (layout->sheet, patch->row,
          "there is no reading of white. Add one, or give each colour's "
          "luminance in a column Y.");
    total += sum;
    for (gint i = 0; i < 2; i++)
      white->xy[i] += (patch->xy[i] - white->xy[i]) * sum / total;
    white->row = patch->row;
  }
  return TRUE;
}

gboolean
slcd_colour_fit_recognises (const SlcdSheet *sheet)
{
  SlcdSheet copy = *sheet;
  Layout layout = { .sheet = &copy };

  if (!find_header (&layout))
    return find_names (&layout) >= SLCD_N_COLOURS &&
        !slcd_readings_name_volts (sheet);
  return layout.z != NONE || find_names (&layout) > 0 ||
      find_drives (&layout) ||
      count (&layout, TRUE) - layout.header <= N_PATCHES + 1;
}

SlcdPanel *
slcd_colour_fit (
    const SlcdPanel *panel, SlcdSheet *sheet, gboolean *added_white)
{
  Layout layout = { .sheet = sheet };
  Patch patches[N_PATCHES] = { 0 };
  gint culprit;

  if (!find_layout (&layout) || !read_patches (&layout, patches))
    return NULL;
  *added_white = patches[SLCD_WHITE].n == 0;
  if (*added_white && !add_up_white (&layout, patches))
    return NULL;

  g_autoptr (SlcdPanel) fitted = slcd_panel_copy (panel);
  fitted->has_primaries = TRUE;
  for (gint c = 0; c < N_PATCHES; c++) {
    gdouble *xy = c == SLCD_WHITE ? fitted->white_xy : fitted->primary_xy[c];

    /* No meter is good for more digits. */
    for (gint i = 0; i < 2; i++)
      xy[i] = round (patches[c].xy[i] * 10000) / 10000;
  }

  g_autofree gchar *fault = slcd_primaries_find_fault (fitted, &culprit);
  if (fault == NULL)
    return g_steal_pointer (&fitted);
  slcd_sheet_fail (sheet, patches[MAX (culprit, 0)].row, "%s", fault);
  return NULL;
}
