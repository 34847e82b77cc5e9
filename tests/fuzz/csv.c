/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* As each kind of measurement, a CSV is refused in valid text, or gives keys
 * that the loader accepts. */
#include "target.h"

#include <colourfit.h>
#include <curvefit.h>
#include <shadingfit.h>
#include <sonylcd/load/load.h>

/* It takes the panel, or else the error. */
static void
judge (SlcdPanel *taken, GError **error)
{
  g_autoptr (SlcdPanel) fitted = taken;

  if (fitted == NULL) {
    g_assert_true (
        *error != NULL && g_utf8_validate ((*error)->message, -1, NULL));
    g_clear_error (error);
    return;
  }

  g_autofree gchar *text = slcd_panel_to_data (fitted);
  g_autoptr (SlcdPanel) again = slcd_panel_from_data (text, error);
  g_assert_no_error (*error);
}

int
LLVMFuzzerTestOneInput (const uint8_t *data, size_t size)
{
  static SlcdPanel *panel;
  const SlcdShadingWish wish = { .keep_percent = SLCD_LEAST_GAIN_PERCENT };
  GError *error = NULL;
  SlcdEvenness evenness;
  gboolean added_white;

  if (panel == NULL)
    panel = slcd_panel_load_builtin ("lcx005bkb", NULL);

  g_autoptr (GArray) rows =
      slcd_table_parse ((const gchar *) data, size, "input", &error);
  if (rows == NULL) {
    judge (NULL, &error);
    return 0;
  }

  SlcdSheet sheet = { .origin = "input", .rows = rows, .error = &error };
  g_autoptr (SlcdReadings) readings = slcd_readings_read (&sheet);
  judge (readings != NULL ? slcd_panel_fit (panel, readings, &error) : NULL,
      &error);
  if (slcd_colour_fit_recognises (&sheet))
    judge (slcd_colour_fit (panel, &sheet, &added_white), &error);
  if (slcd_light_grid_recognises (&sheet))
    judge (slcd_shading_fit (panel, &sheet, &wish, &evenness), &error);
  return 0;
}
