/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* sonylcd fit: measurements to a section of a panel file. Each section starts
 * with an empty line, which ends a file that was saved with no last line end.
 */
#include "target.h"

#include "colourfit.h"
#include "curvefit.h"
#include "files.h"
#include "shadingfit.h"

#include <fcntl.h>
#include <sonylcd/load/load.h>
#include <sonylcd/panel/document.h>
#include <sonylcd/panel/primaries.h>
#include <sonylcd/panel/text.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

typedef enum
{
  KIND_AUTO,
  KIND_CURVE,
  KIND_COLOUR,
  KIND_SHADING,
  N_KINDS
} Kind;

static void
write_curve (GString *out, const SlcdPanel *panel)
{
  static const gchar *const keys[] = {
    [SLCD_RED] = "red-mv", [SLCD_GREEN] = "green-mv", [SLCD_BLUE] = "blue-mv"
  };

  g_string_append (out, "\n[vt]\nlevels-percent");
  for (gint i = 0; i < panel->vt_levels; i++)
    g_string_append_printf (
        out, "%c%g", i == 0 ? '=' : ';', panel->vt_level_percent[i]);
  for (gint colour = 0; colour < SLCD_N_COLOURS; colour++) {
    g_string_append_printf (out, "\n%s", keys[colour]);
    for (gint i = 0; i < panel->vt_levels; i++)
      g_string_append_printf (
          out, "%c%d", i == 0 ? '=' : ';', panel->vt_mv[colour][i]);
  }
  g_string_append_c (out, '\n');
}

static gboolean
fit_curve (GString *out, const SlcdPanel *panel, SlcdSheet sheet)
{
  g_autoptr (SlcdReadings) readings = slcd_readings_read (&sheet);
  g_autoptr (SlcdPanel) fitted =
      readings != NULL ? slcd_panel_fit (panel, readings, sheet.error) : NULL;

  if (fitted != NULL)
    write_curve (out, fitted);
  return fitted != NULL;
}

static gboolean
fit_colour (GString *out, const SlcdPanel *panel, SlcdSheet sheet)
{
  gboolean added_white = FALSE;
  g_autoptr (SlcdPanel) fitted = slcd_colour_fit (panel, &sheet, &added_white);

  if (fitted == NULL)
    return FALSE;
  g_string_append (out, "\n[colour]\n");
  for (gint c = 0; c <= SLCD_WHITE; c++) {
    const gdouble *xy =
        c == SLCD_WHITE ? fitted->white_xy : fitted->primary_xy[c];

    if (c == SLCD_WHITE && added_white)
      g_string_append (out,
          "# White was not measured. This is the sum of the other three.\n");
    g_string_append_printf (
        out, "%s-xy=%g;%g\n", slcd_primaries_name (c), xy[0], xy[1]);
  }
  return TRUE;
}

static gboolean
fit_shading (GString *out, const SlcdPanel *panel, SlcdSheet sheet,
    const SlcdShadingWish *wish)
{
  SlcdEvenness evenness;
  g_autoptr (SlcdPanel) fitted =
      slcd_shading_fit (panel, &sheet, wish, &evenness);
  gdouble least = 100;

  if (fitted == NULL)
    return FALSE;
  for (gint i = 0; i < fitted->n_gains; i++)
    least = MIN (least, fitted->shading_percent[i]);
  g_string_append_printf (out,
      "\n[shading]\n"
      "# The dimmest reading was %.0f%% of the brightest, and will be %.0f%%.\n"
      "# The brightest keeps %.0f%% of its light.\n"
      "grid=%d;%d\ngains-percent=",
      100 * evenness.before, 100 * evenness.after, least,
      fitted->shading_grid[0], fitted->shading_grid[1]);
  for (gint i = 0; i < fitted->n_gains; i++) {
    if (i > 0)
      g_string_append_c (out, i % fitted->shading_grid[0] == 0 ? ' ' : ';');
    g_string_append_printf (out, "%g", fitted->shading_percent[i]);
  }
  g_string_append_c (out, '\n');
  return TRUE;
}

static gboolean
fit_kind (GString *out, const SlcdPanel *panel, SlcdSheet sheet, Kind kind,
    const SlcdShadingWish *wish)
{
  if (kind == KIND_COLOUR)
    return fit_colour (out, panel, sheet);
  return kind == KIND_SHADING ? fit_shading (out, panel, sheet, wish)
                              : fit_curve (out, panel, sheet);
}

/* A curve needs no headings, so only trying tells it from a grid. */
static gboolean
fit_any (GString *out, const SlcdPanel *panel, SlcdSheet sheet,
    const SlcdShadingWish *wish)
{
  SlcdSheet trial = sheet;

  trial.error = NULL;
  if (fit_curve (out, panel, trial))
    return TRUE;
  if (slcd_colour_fit_recognises (&sheet))
    return fit_colour (out, panel, sheet);
  if (!slcd_light_grid_recognises (&sheet))
    return fit_curve (out, panel, sheet);
  if (fit_shading (out, panel, sheet, wish))
    return TRUE;

  g_autofree gchar *cause = (*sheet.error)->message;
  (*sheet.error)->message = g_strconcat (cause,
      " If it is no grid of light readings, give --kind=curve or "
      "--kind=colour.",
      NULL);
  return FALSE;
}

static gboolean
fit_file (GString *out, const SlcdPanel *panel, const gchar *path, Kind kind,
    const SlcdShadingWish *wish, GError **error)
{
  g_autoptr (GBytes) bytes = slcd_text_read_file (path, error);
  if (bytes == NULL)
    return FALSE;

  g_autoptr (GArray) rows = slcd_table_parse (
      g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes), path, error);
  if (rows == NULL)
    return FALSE;

  g_autofree gchar *origin = g_utf8_make_valid (path, -1);
  const SlcdSheet sheet = { .origin = origin, .rows = rows, .error = error };
  return kind == KIND_AUTO ? fit_any (out, panel, sheet, wish)
                           : fit_kind (out, panel, sheet, kind, wish);
}

/* The keys are meant for the panel's file, so >> may add them to it. */
static SlcdPanel *
load_panel (const gchar *name, GError **error)
{
  return fcntl (STDOUT_FILENO, F_GETFL) & O_APPEND
      ? slcd_panel_load (name, error)
      : files_load_panel (name, error);
}

static gboolean
parses (const GString *text)
{
  g_autoptr (SlcdDocument) document =
      slcd_document_parse (text->str, text->len, "the output", NULL);

  return document != NULL;
}

/* The panel file that >> leads to, or NULL. */
static GString *
read_output (void)
{
  g_autoptr (GBytes) bytes = slcd_text_read_file ("/dev/stdout", NULL);
  if (bytes == NULL)
    return NULL;

  g_autoptr (GString) text = g_string_new_len (
      g_bytes_get_data (bytes, NULL), (gssize) g_bytes_get_size (bytes));
  return parses (text) ? g_steal_pointer (&text) : NULL;
}

/* A second fit must not spoil the file that holds the first. Comments that go
 * to a file are told as well, since they say what to check. */
static gboolean
print_section (const gchar *section, GError **error)
{
  g_autoptr (GString) file = read_output ();
  g_auto (GStrv) lines = g_strsplit (section, "\n", -1);

  if (file != NULL && !parses (g_string_append (file, section))) {
    g_set_error (error, SLCD_ERROR, SLCD_ERROR_INVALID,
        "Nothing was added, as the panel file %s, and run this again.",
        memchr (file->str, 0, file->len) != NULL
            ? "is in UTF-16. Save it as UTF-8"
            : "has such keys already. Take its old ones out");
    return FALSE;
  }
  fputs (section, stdout);
  for (GStrv line = lines; file != NULL && *line != NULL; line++) {
    if (g_str_has_prefix (*line, "# "))
      g_printerr ("%s\n", *line + 2);
  }
  return TRUE;
}

static gboolean
read_wish (const gchar *direction, const gchar *keep, SlcdShadingWish *wish,
    GError **error)
{
  enum
  {
    ACROSS = 1,
    DOWN = 2
  };
  static const gchar *const directions[] = {
    "identity", [ACROSS] = "horiz", [DOWN] = "vert", [ACROSS | DOWN] = "180",
    NULL
  };
  gint reversed = 0;

  wish->keep_percent = SLCD_LEAST_GAIN_PERCENT;
  if (!option_choose (
          "--video-direction", direction, directions, &reversed, error))
    return FALSE;
  wish->reversed_across = (reversed & ACROSS) != 0;
  wish->reversed_down = (reversed & DOWN) != 0;
  return option_number (
      "--keep", keep, SLCD_LEAST_GAIN_PERCENT, 100, &wish->keep_percent, error);
}

static gboolean
run_fit (const Command *command, GStrv *args, GError **error)
{
  static const gchar *const kinds[N_KINDS + 1] = { [KIND_AUTO] = "auto",
    [KIND_CURVE] = "curve",
    [KIND_COLOUR] = "colour",
    [KIND_SHADING] = "shading" };
  g_autofree gchar *name = NULL, *kind_name = NULL;
  g_autofree gchar *direction = NULL, *keep = NULL;
  const GOptionEntry options[] = {
    TEXT_OPTION (
        "panel", &name, "The measured panel (" DEFAULT_PANEL ")", "PANEL"),
    TEXT_OPTION ("kind", &kind_name,
        "What the file holds: curve, colour or shading (auto)", "KIND"),
    TEXT_OPTION ("video-direction", &direction,
        "For shading: what makes this panel's picture upright where it was "
        "measured: horiz, vert or 180 (identity)",
        "WAY"),
    TEXT_OPTION ("keep", &keep,
        "For shading: keep this much light, and even out less (10)", "PERCENT"),
    { NULL },
  };
  SlcdShadingWish wish;
  gint kind = KIND_AUTO;

  if (!command_parse (command, options, args, error) ||
      !option_choose ("--kind", kind_name, kinds, &kind, error) ||
      !read_wish (direction, keep, &wish, error) ||
      !files_add_input ((*args)[1], error))
    return FALSE;
  if (kind == KIND_AUTO && (direction != NULL || keep != NULL))
    kind = KIND_SHADING;

  g_autoptr (SlcdPanel) panel =
      load_panel (name != NULL ? name : DEFAULT_PANEL, error);
  g_autoptr (GString) section = g_string_new (NULL);

  return panel != NULL &&
      fit_file (section, panel, (*args)[1], kind, &wish, error) &&
      print_section (section->str, error);
}

const Command fit_command = { "fit", "CSV",
  "Turn measurements into a panel file's curve, colours or shading", run_fit };
