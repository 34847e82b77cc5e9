/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Keys go by the screen, and `corners` by the glass. The video-direction that
 * makes a panel's picture upright leads from the one to the other. */
#include "projector-lineup.h"

#include <gst/video/video.h>

#define ALL_COLOURS ((1u << N_PANELS) - 1)
#define ALL_CORNERS ((1u << N_CORNERS) - 1)
#define STEP_RATIO 8.0
#define ESCAPE '\033'

typedef struct
{
  gdouble at[N_CORNERS][2];
} Corners;

static const gchar *const corner_names[N_CORNERS] = { "top left", "top right",
  "bottom right", "bottom left" };

static gchar *
preset_name (const gchar *presets, const Panel *panel)
{
  return g_strconcat (presets, "-", panel->colour, NULL);
}

gboolean
lineup_load_preset (const gchar *presets, const Panel *panel)
{
  g_autofree gchar *name = preset_name (presets, panel);

  if (!gst_preset_load_preset (GST_PRESET (panel->convert), name))
    return FALSE;
  g_print ("Loaded the preset %s.\n", name);
  return TRUE;
}

static void
save_presets (Lineup *self)
{
  for (gint i = 0; i < N_PANELS; i++) {
    g_autofree gchar *name = preset_name (self->presets, &self->panels[i]);

    if (!gst_preset_save_preset (GST_PRESET (self->panels[i].convert), name)) {
      g_printerr (
          "The preset %s was not saved. See that "
          "%s/gstreamer-1.0/presets can be written, and press s again.\n",
          name, g_get_user_data_dir ());
      return;
    }
    g_print ("Saved the preset %s.\n", name);
  }
  self->unsaved = FALSE;
}

/* From the glass to the screen, or back. */
static Corners
turn (const Panel *panel, Corners from)
{
  GstVideoOrientationMethod way;
  Corners to;

  g_object_get (panel->convert, "video-direction", &way, NULL);

  gboolean both = way == GST_VIDEO_ORIENTATION_180;
  gboolean across = both || way == GST_VIDEO_ORIENTATION_HORIZ;
  gboolean down = both || way == GST_VIDEO_ORIENTATION_VERT;
  for (gint i = 0; i < N_CORNERS; i++) {
    gint beside = across ? i ^ 1 : i;
    gdouble *at = to.at[down ? N_CORNERS - 1 - beside : beside];

    /* Unlike a minus sign, this never makes -0. */
    at[0] = across ? 0 - from.at[i][0] : from.at[i][0];
    at[1] = down ? 0 - from.at[i][1] : from.at[i][1];
  }
  return to;
}

static Corners
get_corners (const Panel *panel)
{
  g_autofree gchar *text = NULL;
  Corners corners = { 0 };

  g_object_get (panel->convert, "corners", &text, NULL);

  g_auto (GStrv) numbers = g_strsplit_set (text, ",;", 2 * N_CORNERS);
  for (gint i = 0; numbers[i] != NULL; i++)
    corners.at[i / 2][i % 2] = g_ascii_strtod (numbers[i], NULL);
  return turn (panel, corners);
}

/* deltaconvert keeps its corners if the new ones are crossed or absurd, and
 * posts a warning that says why. */
static gboolean
set_corners (const Panel *panel, Corners wanted)
{
  const Corners on_glass = turn (panel, wanted);
  g_autoptr (GString) text = g_string_new (NULL);
  gchar number[G_ASCII_DTOSTR_BUF_SIZE];

  for (gint i = 0; i < 2 * N_CORNERS; i++) {
    if (i > 0)
      g_string_append_c (text, i % 2 != 0 ? ',' : ';');
    g_string_append (text,
        g_ascii_formatd (
            number, sizeof number, "%.4f", on_glass.at[i / 2][i % 2]));
  }
  g_object_set (panel->convert, "corners", text->str, NULL);

  const Corners taken = get_corners (panel);
  for (gint i = 0; i < 2 * N_CORNERS; i++) {
    if (ABS (taken.at[i / 2][i % 2] - wanted.at[i / 2][i % 2]) > 0.001)
      return FALSE;
  }
  return TRUE;
}

/* With no steps it puts the chosen corners back. Colours move together or not
 * at all, so that they stay converged. */
static void
move (Lineup *self, gint right, gint down)
{
  gboolean back = right == 0 && down == 0;
  Corners before[N_PANELS];

  for (gint i = 0; i < N_PANELS; i++) {
    Corners after = before[i] = get_corners (&self->panels[i]);

    for (gint k = 0; k < N_CORNERS; k++) {
      if ((self->colours >> i) & (self->corners >> k) & 1) {
        after.at[k][0] = back ? 0 : after.at[k][0] + right * self->step;
        after.at[k][1] = back ? 0 : after.at[k][1] + down * self->step;
      }
    }
    if (!set_corners (&self->panels[i], after)) {
      while (i-- > 0)
        set_corners (&self->panels[i], before[i]);
      return;
    }
  }
  self->unsaved = TRUE;
}

static void
print_status (const Lineup *self)
{
  gint corner = g_bit_nth_lsf (self->corners, -1);

  g_print ("%s, in steps of %g:",
      self->corners == ALL_CORNERS ? "all corners" : corner_names[corner],
      self->step);
  for (gint i = 0; i < N_PANELS; i++) {
    const Corners now = get_corners (&self->panels[i]);

    if ((self->colours >> i) & 1)
      g_print ("  %s %g right %g down", self->panels[i].colour,
          now.at[corner][0], now.at[corner][1]);
  }
  g_print ("\n");
}

/* A meter must see each panel's own colour, on all of its glass. */
static void
set_corners_and_gamut_aside (Lineup *self, gboolean aside)
{
  for (gint i = 0; i < N_PANELS; i++) {
    GObject *convert = G_OBJECT (self->panels[i].convert);

    if (aside && self->kept_corners[i] == NULL) {
      g_object_get (convert, "corners", &self->kept_corners[i], "gamut",
          &self->kept_gamut[i], NULL);
      g_object_set (convert, "corners", "", NULL);
      gst_util_set_object_arg (convert, "gamut", "native");
    } else if (!aside && self->kept_corners[i] != NULL) {
      g_object_set (convert, "corners", self->kept_corners[i], "gamut",
          self->kept_gamut[i], NULL);
      g_clear_pointer (&self->kept_corners[i], g_free);
    }
  }
}

/* One colour's cells are for measuring its shading, so they go out as volts,
 * which no gains touch. White's show what the gains have made of it. */
static void
show_picture (Lineup *self)
{
  gboolean cells = self->picture == PICTURE_CELLS;
  g_autoptr (GstPad) pad = gst_element_get_static_pad (
      self->selector, self->picture == PICTURE_VIDEO ? "sink_0" : "sink_1");

  set_corners_and_gamut_aside (self, cells);
  for (gint i = 0; i < N_PANELS; i++)
    gst_util_set_object_arg (G_OBJECT (self->panels[i].sink), "transfer",
        cells && self->colours != ALL_COLOURS ? "voltage" : "gamma");
  if (cells)
    charts_draw_cells (&self->charts, self->colours);
  else
    charts_draw_grid (&self->charts, self->colours, self->corners);
  g_object_set (self->selector, "active-pad", pad, NULL);
}

void
lineup_start (Lineup *self, GstElement *source)
{
  charts_attach (&self->charts, source);
  self->colours = ALL_COLOURS;
  self->corners = 1;
  self->step = 1;
  show_picture (self);
}

static gboolean
choose (Lineup *self, gchar key)
{
  static const gchar colours[] = "rgb";
  static const Picture next[] = { [PICTURE_VIDEO] = PICTURE_GRID,
    [PICTURE_GRID] = PICTURE_CELLS,
    [PICTURE_CELLS] = PICTURE_VIDEO };

  if (key == 'r' || key == 'g' || key == 'b')
    self->colours = 1u << (strchr (colours, key) - colours);
  else if (key == 'w')
    self->colours = ALL_COLOURS;
  else if (key >= '1' && key < '1' + N_CORNERS)
    self->corners = 1u << (key - '1');
  else if (key == '0')
    self->corners = ALL_CORNERS;
  else if (key == 'p')
    self->picture = next[self->picture];
  else
    return FALSE;
  show_picture (self);
  return TRUE;
}

/* An arrow is Escape, then [ or O and perhaps some numbers, then a capital.
 * Returns the key that stands for it, or 0 for a byte that means nothing. */
static gchar
read_arrows (Lineup *self, gchar key)
{
  if (key == ESCAPE)
    self->in_escape = TRUE;
  else if (!self->in_escape)
    return g_ascii_tolower (key);
  else if (key == '~' || (g_ascii_isalpha (key) && key != 'O'))
    self->in_escape = FALSE;
  if (key >= 'A' && key <= 'D')
    return "kjlh"[key - 'A'];
  /* Escape alone starts no sequence. */
  if (g_ascii_islower (key))
    return key;
  return 0;
}

gboolean
lineup_press (Lineup *self, gchar byte)
{
  gchar key = read_arrows (self, byte);

  if (key == 'q' || key == 0)
    return key != 'q';
  if (strchr ("hjklxs", key) != NULL && self->picture == PICTURE_CELLS) {
    g_printerr ("The cells are shown with no corners. Press p first.\n");
    return TRUE;
  }
  if (key == 's') {
    save_presets (self);
    return TRUE;
  }
  if (strchr ("hjklx", key) != NULL)
    move (self, (key == 'l') - (key == 'h'), (key == 'j') - (key == 'k'));
  else if (key == 'f')
    self->step = MAX (self->step / STEP_RATIO, 1 / STEP_RATIO);
  else if (key == 'c')
    self->step = MIN (self->step * STEP_RATIO, STEP_RATIO);
  else if (!choose (self, key))
    return TRUE;
  if (self->picture != PICTURE_CELLS)
    print_status (self);
  return TRUE;
}

void
lineup_finish (Lineup *self)
{
  charts_clear (&self->charts);
  set_corners_and_gamut_aside (self, FALSE);
  for (gint i = 0; self->unsaved && i < N_PANELS; i++) {
    g_autofree gchar *text = NULL;

    g_object_get (self->panels[i].convert, "corners", &text, NULL);
    g_printerr (
        "Not saved: %s had corners=\"%s\"\n", self->panels[i].colour, text);
  }
}
