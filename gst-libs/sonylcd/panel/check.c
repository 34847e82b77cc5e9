/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "check.h"

#include "primaries.h"
#include "schema.h"

#include <string.h>

/* No panel's picture or dot is longer than this, for its breadth. */
#define MOST_ASPECT 8.0
#define LEAST_LEVEL_STEP_PERCENT 0.0001

typedef struct
{
  const SlcdPanel *panel;
  const SlcdDocument *document;
  GError **error;
} Check;

/* Each is TRUE if the condition holds, and else sets the error. */
#define REQUIRE_AS(code, check, condition, ids, ...) \
  ((condition) || \
      slcd_document_fail ( \
          (check)->document, ids, (check)->error, code, __VA_ARGS__))
#define REQUIRE(...) REQUIRE_AS (SLCD_ERROR_INVALID, __VA_ARGS__)
#define REQUIRE_SAFE(...) REQUIRE_AS (SLCD_ERROR_UNSAFE, __VA_ARGS__)

static gboolean
is_shapely (gdouble aspect)
{
  return aspect <= MOST_ASPECT && aspect >= 1 / MOST_ASPECT;
}

static gboolean
check_geometry (const Check *c)
{
  const SlcdPanel *p = c->panel;
  const SlcdColour *order = p->colour_order;
  gboolean stripe = p->layout == SLCD_LAYOUT_STRIPE;
  gdouble aspect = (gdouble) p->aspect[0] / p->aspect[1];

  return REQUIRE (c,
             is_shapely (aspect) && is_shapely (aspect * p->height / p->width),
             "geometry/aspect|geometry/width|geometry/height",
             "the picture or its dots would be over 8 times as long as broad. "
             "Give aspect as the glass's width;height.") &&
      REQUIRE (c, stripe || p->channels == SLCD_N_COLOURS,
          "pins/video|geometry/layout",
          "a delta panel has 3 video pins, not %d. List red, green and blue.",
          p->channels) &&
      REQUIRE (c,
          stripe ||
              (order[0] != order[1] && order[1] != order[2] &&
                  order[0] != order[2]),
          "geometry/colour-order",
          "a colour is repeated. List red, green and blue once each.");
}

static gboolean
check_pin_names (const Check *c)
{
  const gchar *names[SLCD_MAX_CHANNELS + SLCD_N_PINS + 4];
  const SlcdKey *owners[G_N_ELEMENTS (names)];
  gsize n = 0, n_keys;
  const SlcdKey *keys = slcd_schema_keys (&n_keys);

  for (const SlcdKey *key = keys; key < keys + n_keys; key++) {
    for (gint i = 0; key->type == SLCD_KEY_PIN && i < MAX (key->items, 1);
         i++) {
      const gchar *name =
          (const gchar *) c->panel + key->offset + i * key->stride;

      if (name[0] == '\0')
        continue;
      names[n] = name;
      owners[n++] = key;
    }
  }
  for (gsize i = 0; i < n; i++) {
    for (gsize j = 0; j < i; j++) {
      if (g_ascii_strcasecmp (names[i], names[j]) != 0)
        continue;

      g_autofree gchar *ids =
          g_strdup_printf ("pins/%s|pins/%s", owners[i]->name, owners[j]->name);
      return REQUIRE (c, FALSE, ids,
          "%s and %s both have a pin named %s. Give each pin its own name.",
          owners[j]->name, owners[i]->name, names[i]);
    }
  }
  return TRUE;
}

static gboolean
check_swing (const Check *c, const gchar *ids, gint below_mv, gint above_mv)
{
  const SlcdPanel *p = c->panel;
  g_autofree gchar *all =
      g_strconcat (ids, "|voltages/vvc-mv|voltages/supply-mv", NULL);
  gint lowest = p->vvc_mv.min + below_mv, highest = p->vvc_mv.max + above_mv;

  return REQUIRE_SAFE (c, lowest >= 0 && highest <= p->supply_mv.min, all,
      "unsafe voltage: with vvc-mv, %s spans %d to %d mV. Keep it between 0 "
      "and the least supply, %d mV.",
      strchr (ids, '/') + 1, lowest, highest, p->supply_mv.min);
}

static gboolean
check_video_volts (const Check *c)
{
  const SlcdPanel *p = c->panel;

  return REQUIRE_SAFE (c, p->black_mv <= p->video_max_mv,
             "voltages/black-mv|voltages/video-max-mv",
             "unsafe voltage: black-mv (%d) is over video-max-mv (%d). Lower "
             "it.",
             p->black_mv, p->video_max_mv) &&
      REQUIRE (c, p->white_mv < p->black_mv,
          "voltages/white-mv|voltages/black-mv",
          "white-mv (%d) is not under black-mv (%d). The panel must be "
          "normally white.",
          p->white_mv, p->black_mv) &&
      check_swing (
          c, "voltages/video-max-mv", -p->video_max_mv, p->video_max_mv) &&
      check_swing (c, "voltages/com-mv", p->com_mv.min, p->com_mv.max) &&
      check_swing (c, "voltages/psig-mv", -p->psig_mv.max, p->psig_mv.max);
}

static gboolean
check_logic_volts (const Check *c)
{
  const SlcdPanel *p = c->panel;
  const SlcdRange *low = &p->logic_low_mv, *high = &p->logic_high_mv;

  return REQUIRE_SAFE (c, high->max <= p->supply_mv.min,
             "voltages/logic-high-mv|voltages/supply-mv",
             "unsafe voltage: logic high reaches %d mV. Keep it within the "
             "least supply, %d mV.",
             high->max, p->supply_mv.min) &&
      REQUIRE_SAFE (c, low->typ >= 0, "voltages/logic-low-mv",
          "unsafe voltage: the typical low is under 0. Raise it.") &&
      REQUIRE (c, low->max < high->min,
          "voltages/logic-low-mv|voltages/logic-high-mv",
          "logic low reaches %d mV and logic high starts at %d. Keep low under "
          "high.",
          low->max, high->min) &&
      REQUIRE_SAFE (c,
          high->min / 2 + p->ref_mv.min >= 0 &&
              high->max / 2 + p->ref_mv.max <= p->supply_mv.min,
          "voltages/ref-mv|voltages/logic-high-mv",
          "unsafe voltage: REF counts from half of logic high. Keep it between "
          "0 and the supply.");
}

static gboolean
check_backlight (const Check *c)
{
  const SlcdPanel *p = c->panel;

  return REQUIRE_SAFE (c, p->backlight_high_ma <= p->backlight_max_ma,
             "backlight/high-ma|backlight/max-ma",
             "unsafe current: high-ma (%d) is over max-ma (%d). Lower it.",
             p->backlight_high_ma, p->backlight_max_ma) &&
      REQUIRE_SAFE (c, p->backlight_standard_ma <= p->backlight_high_ma,
          "backlight/standard-ma|backlight/high-ma",
          "standard-ma (%d) is over high-ma (%d). Lower it.",
          p->backlight_standard_ma, p->backlight_high_ma);
}

/* EN has one of three jobs, each with its own limits. */
static gboolean
check_enable (const Check *c)
{
  const guint skips =
      1u << SLCD_LIMIT_SKIP_EN_FALL | 1u << SLCD_LIMIT_SKIP_EN_RISE;
  const guint by_width = 1u << SLCD_LIMIT_EN_TO_VCK | 1u << SLCD_LIMIT_EN_WIDTH;
  const guint round_pcg = 1u << SLCD_LIMIT_VCK_TO_EN |
      1u << SLCD_LIMIT_VIDEO_TO_EN | 1u << SLCD_LIMIT_EN_TO_PCG;
  g_autoptr (GString) ids = g_string_new (NULL);
  guint given = 0;

  for (SlcdLimitId id = 0; id < SLCD_N_LIMITS; id++) {
    if ((skips | by_width | round_pcg) & 1u << id) {
      given |= c->panel->limits[id].given ? 1u << id : 0;
      g_string_append_printf (ids, "limits/%s|", slcd_limit_key (id));
    }
  }
  g_string_append (ids, "pins/en");
  return REQUIRE (c,
      !slcd_panel_has_pin (c->panel, SLCD_PIN_EN) || given == skips ||
          given == by_width || given == round_pcg,
      ids->str,
      "the en pin needs exactly one set of limits. Give skip-en-fall-ns and "
      "skip-en-rise-ns; or en-to-vck-ns and en-width-ns; or vck-to-en-ns, "
      "video-to-en-ns and en-to-pcg-ns.");
}

static gboolean
check_pulses (const Check *c)
{
  static const SlcdLimitId widths[] = { SLCD_LIMIT_CLR_WIDTH,
    SLCD_LIMIT_EN_WIDTH, SLCD_LIMIT_PCG_WIDTH, SLCD_LIMIT_WIDE_WIDTH };

  for (gsize i = 0; i < G_N_ELEMENTS (widths); i++) {
    const SlcdLimit *limit = &c->panel->limits[widths[i]];
    g_autofree gchar *id =
        g_strconcat ("limits/", slcd_limit_key (widths[i]), NULL);

    if (!REQUIRE (c, !limit->given || limit->ns.typ > 0, id,
            "a pulse can't last %d ns. Give a typical width over 0.",
            limit->ns.typ))
      return FALSE;
  }
  return REQUIRE (c, c->panel->white_fields % 2 == 0, "scan/white-fields",
      "an odd number of fields would leave DC on the glass. Give an even one.");
}

static gboolean
check_curve (const Check *c, SlcdColour colour, const gchar *key)
{
  const SlcdPanel *p = c->panel;
  const gint *mv = p->vt_mv[colour], *shift = p->vt_hot_shift_mv[colour];
  g_autofree gchar *id = g_strdup_printf ("vt/%s-mv", key);
  g_autofree gchar *ends =
      g_strconcat (id, "|voltages/white-mv|voltages/black-mv", NULL);
  g_autofree gchar *heat =
      g_strdup_printf ("vt/hot-celsius|vt/celsius|vt/%s-hot-shift-mv", key);

  for (gint i = 1; i < p->vt_levels; i++) {
    if (!REQUIRE (c, mv[i] > mv[i - 1], id,
            "%d follows %d, but less light takes more volts. List them rising.",
            mv[i], mv[i - 1]))
      return FALSE;
  }
  return REQUIRE (c, mv[0] > p->white_mv && mv[p->vt_levels - 1] < p->black_mv,
             ends,
             "%s-mv spans %d to %d. Keep it between white-mv (%d) and black-mv "
             "(%d).",
             key, mv[0], mv[p->vt_levels - 1], p->white_mv, p->black_mv) &&
      REQUIRE (c,
          p->vt_hot_celsius != p->vt_celsius ||
              (shift[0] == 0 && shift[1] == 0 && shift[2] == 0),
          heat,
          "%s-hot-shift-mv needs a hot-celsius that differs from celsius. Give "
          "one.",
          key);
}

static gboolean
check_optics (const Check *c)
{
  const SlcdPanel *p = c->panel;
  gdouble above = 100;

  for (gint i = 0; i <= p->vt_levels; i++) {
    gdouble level = i < p->vt_levels ? p->vt_level_percent[i] : 0;

    if (!REQUIRE (c, above - level >= LEAST_LEVEL_STEP_PERCENT,
            "vt/levels-percent",
            "list the levels falling, and leave out 100 and 0: those are "
            "white-mv and black-mv."))
      return FALSE;
    above = level;
  }
  return check_curve (c, SLCD_RED, "red") &&
      check_curve (c, SLCD_GREEN, "green") &&
      check_curve (c, SLCD_BLUE, "blue") &&
      REQUIRE (c,
          p->operating_celsius[0] <= p->vt_celsius &&
              p->vt_celsius <= p->operating_celsius[1],
          "optics/operating-celsius|vt/celsius",
          "[vt] celsius (%d) is not within operating-celsius (%d;%d). Give "
          "that as coldest;hottest.",
          p->vt_celsius, p->operating_celsius[0], p->operating_celsius[1]);
}

static gboolean
check_primaries (const Check *c)
{
  gint culprit = -1;
  g_autofree gchar *fault = c->panel->has_primaries
      ? slcd_primaries_find_fault (c->panel, &culprit)
      : NULL;

  if (fault == NULL)
    return TRUE;

  /* A file that moves a primary can leave its parent's white outside. */
  const gchar *three = "colour/red-xy|colour/green-xy|colour/blue-xy";
  g_autofree gchar *ids = culprit < 0
      ? g_strdup (three)
      : g_strdup_printf ("colour/%s-xy%s%s", slcd_primaries_name (culprit),
            culprit == SLCD_WHITE ? "|" : "",
            culprit == SLCD_WHITE ? three : "");
  return REQUIRE (c, FALSE, ids, "%s", fault);
}

static gboolean
check_shading (const Check *c)
{
  const gint *grid = c->panel->shading_grid;

  return REQUIRE (c, c->panel->n_gains == grid[0] * grid[1],
      "shading/gains-percent|shading/grid",
      "a grid of %d columns and %d rows takes %d gains, not %d. List them row "
      "by row, from the top left.",
      grid[0], grid[1], grid[0] * grid[1], c->panel->n_gains);
}

static gboolean
refuse_mode (
    const Check *c, const SlcdMode *mode, const gchar *key, const gchar *why)
{
  g_autofree gchar *ids =
      g_strdup_printf ("mode %s/%s|geometry/%s", mode->name, key, key);

  return REQUIRE (c, FALSE, ids, "mode %s %s", mode->name, why);
}

static gboolean
check_mode (const Check *c, const SlcdMode *mode)
{
  const SlcdPanel *p = c->panel;

  if (slcd_panel_find_mode (p, mode->name, NULL) != mode)
    return REQUIRE (c, FALSE, "panel/modes",
        "%s is listed twice. List each mode once.", mode->name);
  if (mode->width > p->width || mode->height > p->height)
    return refuse_mode (c, mode, mode->width > p->width ? "width" : "height",
        "is larger than the glass. Keep it within [geometry] width and "
        "height.");
  if (mode->first_electrode >= p->channels)
    return refuse_mode (c, mode, "first-electrode",
        "starts past its first slot. Keep first-electrode under the number of "
        "video pins.");
  if (mode->black_frame && !slcd_panel_has_pin (p, SLCD_PIN_BLK))
    return refuse_mode (c, mode, "black-frame",
        "needs [pins] blk for a black frame. Add it, or set "
        "black-frame=false.");
  if (mode->skip_every_rows % 2 != 0)
    return refuse_mode (c, mode, "skip-every-rows",
        "must skip after an even number of rows. Give an even number, or 0.");
  if (mode->skip_every_rows > 0 && !slcd_panel_has_pin (p, SLCD_PIN_EN))
    return refuse_mode (c, mode, "skip-every-rows",
        "needs [pins] en to skip lines. Add it, or set skip-every-rows=0.");
  for (gint i = 0; i < SLCD_N_MODE_PINS; i++) {
    if (mode->mode_pins[i] && !slcd_panel_has_pin (p, slcd_mode_pins[i]))
      return refuse_mode (c, mode, "mode-pins",
          "raises a mode pin that [pins] lacks. Add the pin, or give it low.");
  }
  return TRUE;
}

gboolean
slcd_check_consistent (
    const SlcdPanel *panel, const SlcdDocument *document, GError **error)
{
  const Check c = { panel, document, error };
  gboolean ok = check_geometry (&c) && check_pin_names (&c) &&
      check_video_volts (&c) && check_logic_volts (&c) &&
      check_backlight (&c) && check_enable (&c) && check_pulses (&c) &&
      check_optics (&c) && check_primaries (&c) && check_shading (&c);

  for (gint i = 0; ok && i < panel->n_modes; i++)
    ok = check_mode (&c, &panel->modes[i]);
  return ok;
}
