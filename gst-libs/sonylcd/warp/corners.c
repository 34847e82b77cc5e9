/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "corners.h"

#include <math.h>
#include <string.h>

#define MAX_TEXT 512
/* A corner's sides are in line if they span less than this, in square dots. */
#define LEAST_SPAN 1e-3
/* It lets a size that is exactly at its limit pass. */
#define SLACK 1e-9

static const gchar *const corner_names[SLCD_N_CORNERS] = { "top left",
  "top right", "bottom right", "bottom left" };
/* Each runs from the corner of the same number to the next. */
static const gchar *const side_names[SLCD_N_CORNERS] = { "top", "right",
  "bottom", "left" };
static const SlcdPoint unit_square[SLCD_N_CORNERS] = { { 0, 0 }, { 1, 0 },
  { 1, 1 }, { 0, 1 } };

static gboolean refuse (GError **error, const gchar *format, ...)
    G_GNUC_PRINTF (2, 3);

static gboolean
refuse (GError **error, const gchar *format, ...)
{
  va_list args;

  va_start (args, format);
  g_propagate_error (
      error, g_error_new_valist (SLCD_ERROR, SLCD_ERROR_INVALID, format, args));
  va_end (args);
  return FALSE;
}

static gboolean
parse_number (gchar *text, gint corner, gdouble *number, GError **error)
{
  gchar *end;

  /* Adding 0 makes -0 plain. */
  *number = g_ascii_strtod (g_strstrip (text), &end) + 0.0;
  if (end == text || *end != '\0' || !isfinite (*number))
    return refuse (error,
        "In corners, \"%s\" for the %s corner is not a finite number. Give "
        "dots, such as 12 or -0.5.",
        text, corner_names[corner]);
  return TRUE;
}

static gboolean
parse_move (gchar *text, gint corner, SlcdPoint *move, GError **error)
{
  g_auto (GStrv) numbers = g_strsplit (g_strstrip (text), ",", -1);

  if (g_strv_length (numbers) != 2)
    return refuse (error,
        "In corners, \"%s\" for the %s corner is not a pair. Give X,Y with one "
        "comma, and write fractions with a point, as in 12,-0.5.",
        text, corner_names[corner]);
  return parse_number (numbers[0], corner, &move->x, error) &&
      parse_number (numbers[1], corner, &move->y, error);
}

gboolean
slcd_corners_parse (SlcdCorners *corners, const gchar *text, GError **error)
{
  SlcdCorners parsed = { 0 };

  if (text != NULL && strlen (text) > MAX_TEXT)
    return refuse (error,
        "The corners are longer than %d characters. Give four pairs, as in "
        "\"" SLCD_CORNERS_NONE "\".",
        MAX_TEXT);
  g_autofree gchar *plain = g_utf8_make_valid (text != NULL ? text : "", -1);

  /* GStreamer's presets come back with a backslash before each separator. */
  g_strstrip (g_strdelimit (plain, "\\", ' '));
  g_auto (GStrv) pairs = g_strsplit (plain, ";", -1);
  guint n_pairs = g_strv_length (pairs);

  /* A key file's lists end in a semicolon. */
  if (n_pairs > 1 && pairs[n_pairs - 1][0] == '\0')
    n_pairs--;
  if (n_pairs != 0 && n_pairs != SLCD_N_CORNERS)
    return refuse (error,
        "The corners \"%s\" are not four pairs. Give X,Y for each corner, "
        "clockwise from the top left, with semicolons between them, as in "
        "\"20,0;-20,0;0,0;0,0\". A shell needs the quotes.",
        plain);
  for (gint i = 0; i < (gint) n_pairs; i++) {
    if (!parse_move (pairs[i], i, &parsed.moves[i], error))
      return FALSE;
  }
  *corners = parsed;
  return TRUE;
}

gchar *
slcd_corners_format (const SlcdCorners *corners)
{
  GString *text = g_string_new (NULL);

  for (gint i = 0; i < SLCD_N_CORNERS; i++) {
    gchar x[G_ASCII_DTOSTR_BUF_SIZE], y[G_ASCII_DTOSTR_BUF_SIZE];

    g_string_append_printf (text, "%s%s,%s", i > 0 ? ";" : "",
        g_ascii_formatd (x, sizeof x, "%.15g", corners->moves[i].x),
        g_ascii_formatd (y, sizeof y, "%.15g", corners->moves[i].y));
  }
  return g_string_free (text, FALSE);
}

gboolean
slcd_corners_are_zero (const SlcdCorners *corners)
{
  for (gint i = 0; i < SLCD_N_CORNERS; i++) {
    if (corners->moves[i].x != 0 || corners->moves[i].y != 0)
      return FALSE;
  }
  return TRUE;
}

static SlcdPoint
place_of (const SlcdCorners *corners, const SlcdMode *mode, gint corner)
{
  gint i = corner % SLCD_N_CORNERS;

  return (SlcdPoint){ unit_square[i].x * mode->width + corners->moves[i].x,
    unit_square[i].y * mode->height + corners->moves[i].y };
}

static SlcdPoint
side_of (const SlcdCorners *corners, const SlcdMode *mode, gint side)
{
  SlcdPoint from = place_of (corners, mode, side);
  SlcdPoint to = place_of (corners, mode, side + 1);

  return (SlcdPoint){ to.x - from.x, to.y - from.y };
}

static gdouble
cross (SlcdPoint a, SlcdPoint b)
{
  return a.x * b.y - a.y * b.x;
}

SlcdPerspective
slcd_corners_perspective (const SlcdCorners *corners, const SlcdMode *mode)
{
  SlcdPoint origin = place_of (corners, mode, 0);
  SlcdPoint across = place_of (corners, mode, 1);
  SlcdPoint down = place_of (corners, mode, 3);
  SlcdPoint top = side_of (corners, mode, 0);
  SlcdPoint right = side_of (corners, mode, 1);
  SlcdPoint bottom = side_of (corners, mode, 2);
  /* It is zero for a parallelogram, which has no perspective. */
  SlcdPoint taper = { top.x + bottom.x, top.y + bottom.y };
  gdouble g = cross (taper, bottom) / cross (right, bottom);
  gdouble h = cross (taper, right) / cross (right, bottom);
  gdouble width = mode->width, height = mode->height;

  return (SlcdPerspective){ {
      { (across.x * (1 + g) - origin.x) / width,
          (down.x * (1 + h) - origin.x) / height, origin.x },
      { (across.y * (1 + g) - origin.y) / width,
          (down.y * (1 + h) - origin.y) / height, origin.y },
      { g / width, h / height, 1 },
  } };
}

static gboolean
check_reach (const SlcdCorners *corners, const SlcdMode *mode, GError **error)
{
  for (gint i = 0; i < SLCD_N_CORNERS; i++) {
    const SlcdPoint *move = &corners->moves[i];

    if (fabs (move->x) > mode->width || fabs (move->y) > mode->height)
      return refuse (error,
          "The corners move the %s one too far: by more than the picture's "
          "own %d x %d dots. Give how far each corner moves from its place.",
          corner_names[i], mode->width, mode->height);
  }
  return TRUE;
}

/* Going clockwise round a convex shape, every corner is a turn to the right. */
static gboolean
check_convex (const SlcdCorners *corners, const SlcdMode *mode, GError **error)
{
  gint n_wrong = 0, wrong = 0;

  for (gint i = 0; i < SLCD_N_CORNERS; i++) {
    gdouble turn = cross (side_of (corners, mode, i + SLCD_N_CORNERS - 1),
        side_of (corners, mode, i));

    if (fabs (turn) < LEAST_SPAN)
      return refuse (error,
          "The corners collapse the picture: the %s one is in line with its "
          "neighbours, or on one of them. Move it outwards.",
          corner_names[i]);
    if (turn < 0) {
      n_wrong++;
      wrong = i;
    }
  }
  if (n_wrong == 1)
    return refuse (error,
        "The corners make the picture concave: the %s one has crossed the line "
        "between its neighbours. Move it outwards.",
        corner_names[wrong]);
  if (n_wrong > 1)
    return refuse (error,
        "The corners are crossed, so the picture would fold over. Give how far "
        "each corner moves, clockwise from the top left. To mirror the "
        "picture, use video-direction.");
  return TRUE;
}

static gboolean
check_sides (const SlcdCorners *corners, const SlcdMode *mode, GError **error)
{
  for (gint i = 0; i < SLCD_N_CORNERS; i++) {
    const SlcdPoint *next = &unit_square[(i + 1) % SLCD_N_CORNERS];
    SlcdPoint was = { next->x - unit_square[i].x, next->y - unit_square[i].y };
    SlcdPoint is = side_of (corners, mode, i);

    if (fabs (cross (was, is)) > was.x * is.x + was.y * is.y)
      return refuse (error,
          "The corners tilt the picture's %s side too far. Keep it within 45 "
          "degrees, or one row for each dot. To turn the picture, use "
          "video-direction.",
          side_names[i]);
  }
  return TRUE;
}

/* A perspective's scale is at its extremes in the corners. */
static gboolean
check_scales (const SlcdCorners *corners, const SlcdMode *mode, GError **error)
{
  SlcdPerspective p = slcd_corners_perspective (corners, mode);

  for (gint i = 0; i < SLCD_N_CORNERS; i++) {
    SlcdPoint at = place_of (corners, mode, i);
    gdouble w = p.m[2][0] * unit_square[i].x * mode->width +
        p.m[2][1] * unit_square[i].y * mode->height + 1;
    /* What becomes of one dot across, and of one row down. */
    SlcdPoint dot = { (p.m[0][0] - at.x * p.m[2][0]) / w,
      (p.m[1][0] - at.y * p.m[2][0]) / w };
    SlcdPoint row = { (p.m[0][1] - at.x * p.m[2][1]) / w,
      (p.m[1][1] - at.y * p.m[2][1]) / w };
    gdouble across = dot.x, down = cross (dot, row) / dot.x;

    if (MIN (across, down) < 1.0 / SLCD_MAX_SHRINK - SLACK)
      return refuse (error,
          "The corners shrink the picture to less than 1/%d of its size at the "
          "%s. Move them less, or use zoom.",
          SLCD_MAX_SHRINK, corner_names[i]);
    if (MAX (across, down) > SLCD_MAX_STRETCH + SLACK)
      return refuse (error,
          "The corners stretch the picture to more than %d times its size at "
          "the %s. Move them less, or use zoom.",
          SLCD_MAX_STRETCH, corner_names[i]);
    if (fabs (row.x) > MAX (across, 1) + SLACK)
      return refuse (error,
          "The corners shear the picture too far at the %s: each of its rows "
          "would start more than a dot from the last. Move them less.",
          corner_names[i]);
  }
  return TRUE;
}

gboolean
slcd_corners_check (
    const SlcdCorners *corners, const SlcdMode *mode, GError **error)
{
  return check_reach (corners, mode, error) &&
      check_convex (corners, mode, error) &&
      check_sides (corners, mode, error) && check_scales (corners, mode, error);
}
