/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "primaries.h"

#include <string.h>

/* XYZ to the sharpened cone responses in which the eye adapts. */
static const SlcdMatrix bradford = { { { 0.8951, 0.2664, -0.1614 },
    { -0.7502, 1.7135, 0.0367 }, { 0.0389, -0.0685, 1.0296 } } };

gboolean
slcd_primaries_are_known (GstVideoColorPrimaries name)
{
  g_autoptr (GEnumClass) names =
      g_type_class_ref (GST_TYPE_VIDEO_COLOR_PRIMARIES);

  return name != GST_VIDEO_COLOR_PRIMARIES_UNKNOWN &&
      g_enum_get_value (names, (gint) name) != NULL;
}

SlcdPrimaries
slcd_primaries_of_video (GstVideoColorPrimaries name)
{
  const GstVideoColorPrimariesInfo *info = gst_video_color_primaries_get_info (
      slcd_primaries_are_known (name) ? name : GST_VIDEO_COLOR_PRIMARIES_BT709);

  return (SlcdPrimaries){ { { info->Rx, info->Ry }, { info->Gx, info->Gy },
                              { info->Bx, info->By } },
    { info->Wx, info->Wy } };
}

SlcdPrimaries
slcd_primaries_of_panel (const SlcdPanel *panel)
{
  SlcdPrimaries primaries;

  if (!panel->has_primaries)
    return slcd_primaries_of_video (GST_VIDEO_COLOR_PRIMARIES_BT709);
  memcpy (primaries.xy, panel->primary_xy, sizeof primaries.xy);
  memcpy (primaries.white_xy, panel->white_xy, sizeof primaries.white_xy);
  return primaries;
}

/* Standards give their figures to three or four places. */
static gboolean
same_point (const gdouble a[2], const gdouble b[2])
{
  return G_APPROX_VALUE (a[0], b[0], 5e-5) && G_APPROX_VALUE (a[1], b[1], 5e-5);
}

gboolean
slcd_primaries_equal (const SlcdPrimaries *a, const SlcdPrimaries *b)
{
  for (gint colour = 0; colour < SLCD_N_COLOURS; colour++) {
    if (!same_point (a->xy[colour], b->xy[colour]))
      return FALSE;
  }
  return same_point (a->white_xy, b->white_xy);
}

void
slcd_matrix_apply (
    const SlcdMatrix *matrix, const gdouble in[3], gdouble out[3])
{
  gdouble a = in[0], b = in[1], c = in[2];

  for (gint i = 0; i < 3; i++)
    out[i] = matrix->at[i][0] * a + matrix->at[i][1] * b + matrix->at[i][2] * c;
}

static SlcdMatrix
multiply (SlcdMatrix a, SlcdMatrix b)
{
  SlcdMatrix product = { 0 };

  for (gint i = 0; i < 3; i++) {
    for (gint j = 0; j < 3; j++) {
      for (gint k = 0; k < 3; k++)
        product.at[i][j] += a.at[i][k] * b.at[k][j];
    }
  }
  return product;
}

static gdouble
cofactor (const SlcdMatrix *m, gint i, gint j)
{
  const gdouble *next = m->at[(i + 1) % 3], *last = m->at[(i + 2) % 3];

  return next[(j + 1) % 3] * last[(j + 2) % 3] -
      next[(j + 2) % 3] * last[(j + 1) % 3];
}

static SlcdMatrix
invert (SlcdMatrix m)
{
  gdouble determinant = 0;
  SlcdMatrix inverse;

  for (gint j = 0; j < 3; j++)
    determinant += m.at[0][j] * cofactor (&m, 0, j);
  for (gint i = 0; i < 3; i++) {
    for (gint j = 0; j < 3; j++)
      inverse.at[j][i] = cofactor (&m, i, j) / determinant;
  }
  return inverse;
}

SlcdMatrix
slcd_primaries_to_xyz (const SlcdPrimaries *primaries)
{
  gdouble x = primaries->white_xy[0], y = primaries->white_xy[1];
  gdouble shares[3] = { x / y, 1, (1 - x - y) / y };
  SlcdMatrix matrix;

  for (gint j = 0; j < SLCD_N_COLOURS; j++) {
    matrix.at[0][j] = primaries->xy[j][0];
    matrix.at[1][j] = primaries->xy[j][1];
    matrix.at[2][j] = 1 - primaries->xy[j][0] - primaries->xy[j][1];
  }
  SlcdMatrix inverse = invert (matrix);

  slcd_matrix_apply (&inverse, shares, shares);
  for (gint i = 0; i < 3; i++) {
    for (gint j = 0; j < SLCD_N_COLOURS; j++)
      matrix.at[i][j] *= shares[j];
  }
  return matrix;
}

/* Light to each cone's response, as a share of its response to white. */
static SlcdMatrix
to_adapted_cones (const SlcdPrimaries *primaries)
{
  SlcdMatrix cones = multiply (bradford, slcd_primaries_to_xyz (primaries));

  for (gint i = 0; i < 3; i++) {
    gdouble white = cones.at[i][0] + cones.at[i][1] + cones.at[i][2];

    for (gint j = 0; j < SLCD_N_COLOURS; j++)
      cones.at[i][j] /= white;
  }
  return cones;
}

SlcdMatrix
slcd_primaries_convert (const SlcdPrimaries *from, const SlcdPrimaries *to)
{
  return multiply (invert (to_adapted_cones (to)), to_adapted_cones (from));
}
