/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "projector-screen.h"

#include <math.h>

#define GAMMA 2.2
#define N_LIGHTS 16384
#define WHITE 3

/* Bradford's cone responses: from XYZ, and from shares of white's to sRGB. */
static const gdouble to_cones[3][3] = { { 0.8951, 0.2664, -0.1614 },
  { -0.7502, 1.7135, 0.0367 }, { 0.0389, -0.0685, 1.0296 } };
static const gdouble to_srgb[3][3] = { { 2.3896, -1.3458, -0.0439 },
  { -0.1374, 1.1618, -0.0243 }, { -0.0398, -0.0745, 1.1143 } };

static gboolean
read_primaries (GstElement *convert, gdouble xy[4][2])
{
  static const gchar *const keys[] = { "red-xy", "green-xy", "blue-xy",
    "white-xy" };
  g_autoptr (GstPad) pad = gst_element_get_static_pad (convert, "src");
  g_autoptr (GstCaps) caps = gst_pad_get_current_caps (pad);
  g_autoptr (GKeyFile) file = g_key_file_new ();

  if (caps == NULL ||
      !g_key_file_load_from_data (file,
          gst_structure_get_string (
              gst_caps_get_structure (caps, 0), "panel-data"),
          -1, G_KEY_FILE_NONE, NULL))
    return FALSE;
  for (gint i = 0; i <= WHITE; i++) {
    gsize n = 0;
    g_autofree gdouble *pair =
        g_key_file_get_double_list (file, "colour", keys[i], &n, NULL);

    if (n != 2)
      return FALSE;
    xy[i][0] = pair[0];
    xy[i][1] = pair[1];
  }
  return TRUE;
}

/* A primary's share of white goes by the triangle of white and the other two.
 */
static gdouble
cone_response (gdouble xy[4][2], gint cone, gint colour)
{
  const gdouble *own = xy[colour], *white = xy[WHITE];
  const gdouble *a = xy[(colour + 1) % 3], *b = xy[(colour + 2) % 3];
  gdouble share = (a[0] - white[0]) * (b[1] - white[1]) -
      (b[0] - white[0]) * (a[1] - white[1]);

  return share *
      (to_cones[cone][0] * own[0] + to_cones[cone][1] * own[1] +
          to_cones[cone][2] * (1 - own[0] - own[1]));
}

static void
find_matrix (gdouble xy[4][2], gdouble matrix[3][3])
{
  for (gint cone = 0; cone < 3; cone++) {
    gdouble white = cone_response (xy, cone, 0) + cone_response (xy, cone, 1) +
        cone_response (xy, cone, 2);

    for (gint i = 0; i < 3; i++) {
      for (gint j = 0; j < 3; j++)
        matrix[i][j] += to_srgb[i][cone] * cone_response (xy, cone, j) / white;
    }
  }
}

void
screen_draw_through_primaries (GstVideoFrame *picture, GstElement *convert)
{
  gdouble xy[4][2], matrix[3][3] = { 0 }, lights[256];
  guint8 values[N_LIGHTS];

  if (!read_primaries (convert, xy))
    return;
  find_matrix (xy, matrix);
  for (gint i = 0; i < 256; i++)
    lights[i] = (N_LIGHTS - 1) * pow (i / 255.0, GAMMA);
  for (gint i = 0; i < N_LIGHTS; i++)
    values[i] = (guint8) lround (255 * pow (i / (N_LIGHTS - 1.0), 1 / GAMMA));

  guint8 *pixel = picture->data[0];
  for (guint8 *end = pixel + picture->info.size; pixel < end; pixel += 4) {
    gdouble r = lights[pixel[0]], g = lights[pixel[1]], b = lights[pixel[2]];

    for (gint i = 0; i < 3; i++) {
      gint light =
          (gint) (matrix[i][0] * r + matrix[i][1] * g + matrix[i][2] * b + 0.5);

      pixel[i] = values[CLAMP (light, 0, N_LIGHTS - 1)];
    }
  }
}
