/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "primaries.h"

#include <math.h>

/* Violet light, the lowest of all, has a y of 0.0048. */
#define LEAST_Y 0.004
/* Red light lies on x + y = 1, and a meter may read a little past that. */
#define MOST_SUM 1.02
/* A twentieth of sRGB's triangle. */
#define LEAST_AREA 0.005
/* On an edge, white would need none of the third colour. */
#define LEAST_SHARE 0.01

const gchar *
slcd_primaries_name (gint colour)
{
  static const gchar *const names[] = { [SLCD_RED] = "red",
    [SLCD_GREEN] = "green",
    [SLCD_BLUE] = "blue",
    [SLCD_WHITE] = "white" };

  return names[colour];
}

gchar *
slcd_primaries_find_point_fault (const gdouble xy[2])
{
  if (xy[0] > 1 || xy[1] > 1)
    return g_strdup ("x and y are never over 1. If these are percentages, "
                     "divide them by 100.");
  if (xy[1] < LEAST_Y)
    return g_strdup ("its y is 0 or nearly, and no light has that. Give CIE "
                     "1931 x and y, as a colorimeter reads them.");
  if (xy[0] <= 0 || xy[0] + xy[1] > MOST_SUM)
    return g_strdup ("no light has this colour: x is always over 0, and x + y "
                     "at most 1. Give CIE 1931 x and y.");
  return NULL;
}

/* Positive if the corners run anticlockwise, as red, green and blue do. */
static gdouble
area (const gdouble a[2], const gdouble b[2], const gdouble c[2])
{
  return ((b[0] - a[0]) * (c[1] - a[1]) - (c[0] - a[0]) * (b[1] - a[1])) / 2;
}

gchar *
slcd_primaries_find_fault (const SlcdPanel *panel, gint *culprit)
{
  const gdouble *red = panel->primary_xy[SLCD_RED];
  const gdouble *green = panel->primary_xy[SLCD_GREEN];
  const gdouble *blue = panel->primary_xy[SLCD_BLUE];
  const gdouble *white = panel->white_xy;

  for (*culprit = 0; *culprit <= SLCD_WHITE; ++*culprit) {
    gchar *fault = slcd_primaries_find_point_fault (
        *culprit == SLCD_WHITE ? white : panel->primary_xy[*culprit]);

    if (fault != NULL)
      return fault;
  }

  gdouble whole = area (red, green, blue);
  *culprit = -1;
  if (fabs (whole) < LEAST_AREA)
    return g_strdup ("red, green and blue lie on one line, or nearly, so they "
                     "can't mix other colours. Measure each with the other two "
                     "dark.");
  if (whole < 0 || red[0] <= green[0] || red[0] <= blue[0] ||
      green[1] <= blue[1])
    return g_strdup ("red, green and blue are mixed up, or x and y are. Red "
                     "has the largest x, and green a larger y than blue.");

  gdouble least = MIN (area (white, green, blue),
      MIN (area (red, white, blue), area (red, green, white)));
  *culprit = SLCD_WHITE;
  if (least < LEAST_SHARE * whole)
    return g_strdup ("white is not inside the triangle of red, green and blue, "
                     "so they can't mix it. Measure all four under one lamp, "
                     "and give x before y.");
  return NULL;
}
