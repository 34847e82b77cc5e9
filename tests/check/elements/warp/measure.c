/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "measure.h"

#include <math.h>

const Map maps[N_MAPS] = {
  { 0.9, -0.05, 0.05, 0, 0.9, 0, 0, -0.1 },
  { 0.95, -0.04, 0.05, 0.07, 0.95, -0.01, 0, 0 },
  { 1.004, 0, -0.002, 0, 0.997, 0.001, 0, 0 },
  { 0.43, 0, 0.3, 0, 0.47, 0.2, 0, 0 },
  { 1.4, 0.02, -0.2, -0.03, 1.2, -0.1, 0, 0 },
  { 1.3, 0.1, 0.02, 0.3, 1.1, 0.01, 0.6, 0.2 },
};

gdouble
map_place (const Map *map, gint width, gint height, gdouble *x, gdouble *y)
{
  gdouble u = *x / width, v = *y / height, w = map->g * u + map->h * v + 1;
  gdouble determinant = map->a * (map->e - map->f * map->h) -
      map->b * (map->d - map->f * map->g) +
      map->c * (map->d * map->h - map->e * map->g);

  *x = width * (map->a * u + map->b * v + map->c) / w;
  *y = height * (map->d * u + map->e * v + map->f) / w;
  return determinant / (w * w * w);
}

void
set_map (GstHarness *harness, const Map *map, gint width, gint height)
{
  const gint corners[4][2] = { { 0, 0 }, { width, 0 }, { width, height },
    { 0, height } };
  g_autoptr (GString) text = g_string_new (NULL);

  for (gint i = 0; i < 4; i++) {
    gdouble x = corners[i][0], y = corners[i][1];

    map_place (map, width, height, &x, &y);
    g_string_append_printf (text, "%lde-6,%lde-6;",
        lround (1e6 * (x - corners[i][0])), lround (1e6 * (y - corners[i][1])));
  }
  g_object_set (harness->element, "corners", text->str, NULL);

  g_autofree gchar *refusal =
      pop_message (harness->element, GST_MESSAGE_WARNING);
  fail_unless (refusal == NULL, "%s", refusal);
}

gdouble
light_of (gdouble value)
{
  return pow (value / 255, 2.2);
}

Spot
measure_spot (const Dots *dots, GstVideoRectangle box, gint background)
{
  Spot spot = { 0 };

  for (gint y = box.y; y < box.y + box.h; y++) {
    for (gint x = box.x; x < box.x + box.w; x++) {
      if (DOT (dots, x, y) == background)
        continue;
      gdouble light = light_of (DOT (dots, x, y)) - light_of (background);

      spot.light += light;
      spot.x += light * (x + 0.5);
      spot.y += light * (y + 0.5);
    }
  }
  spot.x /= spot.light;
  spot.y /= spot.light;
  return spot;
}

Dots *
show (GstHarness *harness, GstBuffer *buffer)
{
  return push_frame (harness, gst_buffer_ref (buffer));
}
