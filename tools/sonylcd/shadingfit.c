/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "shadingfit.h"

#include <math.h>
#include <sonylcd/panel/shading.h>
#include <string.h>

#define ROWS_SEARCHED 128

/* The dimmest point is mostly a corner, beyond the last reading. */
static gdouble
largest_gain (const SlcdPanel *panel)
{
  g_autofree gfloat *gains = g_new (gfloat, panel->width + 1);
  gdouble largest = 1;

  for (gint i = 0; i <= ROWS_SEARCHED; i++) {
    slcd_shading_fill_row (panel, 0,
        (gdouble) panel->height * i / ROWS_SEARCHED, panel->width + 1, gains);
    for (gint x = 0; x <= panel->width; x++)
      largest = MAX (largest, gains[x]);
  }
  return largest;
}

SlcdPanel *
slcd_shading_fit (const SlcdPanel *panel, SlcdSheet *sheet,
    const SlcdShadingWish *wish, SlcdEvenness *evenness)
{
  g_autoptr (SlcdPanel) fitted = slcd_panel_copy (panel);
  gdouble *gains =
      memset (fitted->shading_percent, 0, sizeof fitted->shading_percent);
  gdouble dimmest = G_MAXDOUBLE, brightest = 0;
  SlcdLightGrid grid;

  if (!slcd_light_grid_read (&grid, sheet))
    return NULL;
  fitted->has_shading = TRUE;
  fitted->shading_grid[0] = grid.columns;
  fitted->shading_grid[1] = grid.rows;
  fitted->n_gains = grid.columns * grid.rows;
  for (gint i = 0; i < fitted->n_gains; i++) {
    gint row = i / grid.columns, column = i % grid.columns;

    gains[i] =
        grid.light[wish->reversed_down ? grid.rows - 1 - row : row]
                  [wish->reversed_across ? grid.columns - 1 - column : column];
    dimmest = MIN (dimmest, gains[i]);
    brightest = MAX (brightest, gains[i]);
  }
  evenness->before = dimmest / brightest;
  if (100 * evenness->before < SLCD_LEAST_GAIN_PERCENT) {
    slcd_sheet_fail (sheet, NULL,
        "the readings run from %g to %g, and a lamp is not that uneven. Look "
        "for a slip or for labels among them. With decimal commas, put ; "
        "between columns.",
        dimmest, brightest);
    return NULL;
  }
  for (gint i = 0; i < fitted->n_gains; i++)
    gains[i] = 100 * dimmest / gains[i];

  /* A power of the gains is the same smooth surface, only shallower. */
  gdouble largest = largest_gain (fitted), least = evenness->before / largest;
  gdouble power = 100 * least < wish->keep_percent
      ? log (wish->keep_percent / 100) / log (least)
      : 1;
  for (gint i = 0; i < fitted->n_gains; i++)
    gains[i] = round (1000 * pow (gains[i] / 100 / largest, power)) / 10;
  evenness->after = pow (evenness->before, 1 - power);
  return g_steal_pointer (&fitted);
}
