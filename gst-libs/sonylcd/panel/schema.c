/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "schema.h"

#include <string.h>

/* No time in a datasheet comes near a field's length. */
#define MOST_NS 10000000
/* Pins carry their volts as gint16. */
#define MOST_MV 30000

static const SlcdChoice layouts[] = { { "delta", SLCD_LAYOUT_DELTA },
  { "stripe", SLCD_LAYOUT_STRIPE }, { NULL, 0 } };
static const SlcdChoice colours[] = { { "red", SLCD_RED },
  { "green", SLCD_GREEN }, { "blue", SLCD_BLUE }, { NULL, 0 } };
static const SlcdChoice shifts[] = { { "left", -1 }, { "right", 1 },
  { NULL, 0 } };
static const SlcdChoice polarities[] = { { "same", FALSE },
  { "opposite", TRUE }, { NULL, 0 } };
static const SlcdChoice sides[] = { { "after", FALSE }, { "before", TRUE },
  { NULL, 0 } };
static const SlcdChoice levels[] = { { "low", FALSE }, { "high", TRUE },
  { NULL, 0 } };
static const SlcdChoice active_levels[] = { { "high", FALSE }, { "low", TRUE },
  { NULL, 0 } };
static const SlcdChoice edges[] = { { "rising", FALSE }, { "falling", TRUE },
  { NULL, 0 } };
static const SlcdChoice truths[] = { { "true", TRUE }, { "false", FALSE },
  { "yes", TRUE }, { "no", FALSE }, { "1", TRUE }, { "0", FALSE },
  { NULL, 0 } };

G_STATIC_ASSERT (sizeof (SlcdLayout) == sizeof (gint));
G_STATIC_ASSERT (sizeof (SlcdColour) == sizeof (gint));

#define AT(member) .offset = offsetof (SlcdPanel, member)
#define IN_MODE(member) .offset = offsetof (SlcdMode, member)
#define INT(low, high) .type = SLCD_KEY_INT, .least = (low), .most = (high)
#define DOUBLE(low, high) \
  .type = SLCD_KEY_DOUBLE, .least = (low), .most = (high)
#define RANGE(low, high) .type = SLCD_KEY_RANGE, .least = (low), .most = (high)
#define CHOICE(words) .type = SLCD_KEY_CHOICE, .choices = (words)
#define ITEMS(n) .items = (n), .stride = sizeof (gint)
#define LIST(n, size, count) \
  .items = (n), .stride = (size), .count_offset = offsetof (SlcdPanel, count)
#define BY_SCAN ITEMS (2), .by_scan = TRUE
#define OPTIONAL .optional = TRUE
#define OF_MODES .of_modes = TRUE
#define FORMAT_2 .format_2 = TRUE, OPTIONAL
#define H_START "h-start-slots", INT (0, 64), IN_MODE (h_start_slots), BY_SCAN
#define V_START "v-start-lines", INT (0, 64), IN_MODE (v_start_lines), BY_SCAN
#define HST_HOLD_SLOTS "hst-hold-slots", INT (0, 16), IN_MODE (hst_hold_slots)
#define VST_HOLD_LINES "vst-hold-lines", INT (0, 3), IN_MODE (vst_hold_lines)
#define GUARD(kind) .guard = SLCD_GUARD_##kind
#define PIN(pin) SLCD_BIT (SLCD_PIN_##pin)
#define LOGIC(name, pin) \
  "pins", name, SLCD_KEY_PIN, AT (logic_pin[SLCD_PIN_##pin])
#define LIMIT(name, id, pins) \
  "limits", name, SLCD_KEY_LIMIT, AT (limits[SLCD_LIMIT_##id]), \
      .least = -MOST_NS, .most = MOST_NS, .needs = (pins)
#define EDGE(name, pin) \
  "edges", name, SLCD_KEY_EDGE, AT (edges[SLCD_PIN_##pin]), \
      .least = 1, .most = MOST_NS, .needs = PIN (pin), OPTIONAL
#define VT(name, colour) \
  "vt", name, INT (1, MOST_MV), AT (vt_mv[colour]), \
      LIST (SLCD_MAX_VT_LEVELS, sizeof (gint), vt_levels)
#define HOT(name, colour) \
  "vt", name, INT (-2000, 2000), AT (vt_hot_shift_mv[colour]), ITEMS (3), \
      OPTIONAL
/* The checks have the true range, and better words for a slip. */
#define XY(name, member) \
  "colour", name, DOUBLE (-100000, 100000), AT (member), \
      .items = 2, .stride = sizeof (gdouble), FORMAT_2

static const SlcdKey keys[] = {
  { "panel", "format", .type = SLCD_KEY_LOADER },
  { "panel", "inherit", .type = SLCD_KEY_LOADER, OPTIONAL },
  { "panel", "name", SLCD_KEY_TITLE, AT (name), .most = SLCD_NAME_SIZE },
  { "panel", "description", SLCD_KEY_TEXT, AT (description),
      .most = SLCD_TEXT_SIZE, OPTIONAL },
  { "panel", "adapter", SLCD_KEY_ID, AT (adapter) },
  { "panel", "modes", SLCD_KEY_ID, AT (modes[0].name),
      LIST (SLCD_MAX_MODES, sizeof (SlcdMode), n_modes) },

  { "geometry", "layout", CHOICE (layouts), AT (layout), GUARD (FIXED) },
  { "geometry", "width", INT (8, SLCD_MAX_DOTS), AT (width), GUARD (FIXED) },
  { "geometry", "height", INT (8, SLCD_MAX_DOTS), AT (height), GUARD (FIXED) },
  { "geometry", "aspect", INT (1, 100000), AT (aspect), ITEMS (2) },
  { "geometry", "colour-order", CHOICE (colours), AT (colour_order), ITEMS (3),
      .needs = SLCD_HAS_DELTA },
  { "geometry", "odd-row-shift", CHOICE (shifts), AT (odd_row_shift),
      .needs = SLCD_HAS_DELTA },
  { "geometry", "first-electrode", .type = SLCD_KEY_LOADER, OPTIONAL },
  { "geometry", "dummy-dots", INT (0, 64), AT (dummy_dots), OPTIONAL },
  { "geometry", "dummy-rows", INT (0, 64), AT (dummy_rows), OPTIONAL },

  { "pins", "video", SLCD_KEY_PIN, AT (video_pin),
      LIST (SLCD_MAX_CHANNELS, SLCD_NAME_SIZE, channels) },
  { "pins", "com", SLCD_KEY_PIN, AT (com_pin) },
  { "pins", "psig", SLCD_KEY_PIN, AT (psig_pin), OPTIONAL },
  { "pins", "ref", SLCD_KEY_PIN, AT (ref_pin), OPTIONAL },
  { "pins", "backlight", SLCD_KEY_PIN, AT (backlight_pin), OPTIONAL },
  { LOGIC ("hst", HST) },
  { LOGIC ("hck1", HCK1) },
  { LOGIC ("hck2", HCK2), OPTIONAL },
  { LOGIC ("vst", VST) },
  { LOGIC ("vck1", VCK1) },
  { LOGIC ("vck2", VCK2), OPTIONAL },
  { LOGIC ("en", EN), OPTIONAL },
  { LOGIC ("clr", CLR), OPTIONAL },
  { LOGIC ("wide", WIDE), OPTIONAL },
  { LOGIC ("pcg", PCG), OPTIONAL },
  { LOGIC ("blk", BLK), OPTIONAL },
  { LOGIC ("rgt", RGT), OPTIONAL },
  { LOGIC ("dwn", DWN), OPTIONAL },
  { LOGIC ("mode1", MODE1), OPTIONAL },
  { LOGIC ("mode2", MODE2), OPTIONAL },
  { LOGIC ("mode3", MODE3), OPTIONAL },

  { "voltages", "supply-mv", RANGE (1000, MOST_MV), AT (supply_mv) },
  { "voltages", "logic-low-mv", RANGE (-1000, MOST_MV), AT (logic_low_mv) },
  { "voltages", "logic-high-mv", RANGE (1, MOST_MV), AT (logic_high_mv) },
  { "voltages", "vvc-mv", RANGE (1, MOST_MV), AT (vvc_mv) },
  { "voltages", "com-mv", RANGE (-2000, 2000), AT (com_mv) },
  { "voltages", "white-mv", INT (0, MOST_MV), AT (white_mv) },
  { "voltages", "black-mv", INT (100, MOST_MV), AT (black_mv) },
  { "voltages", "video-max-mv", INT (100, MOST_MV), AT (video_max_mv),
      GUARD (CEILING) },
  { "voltages", "psig-mv", RANGE (1, MOST_MV), AT (psig_mv),
      .needs = SLCD_HAS_PSIG },
  { "voltages", "psig-polarity", CHOICE (polarities), AT (psig_opposite),
      .needs = SLCD_HAS_PSIG, OPTIONAL },
  { "voltages", "ref-mv", RANGE (-MOST_MV, MOST_MV), AT (ref_mv),
      .needs = SLCD_HAS_REF },

  { "backlight", "standard-ma", INT (1, 1000), AT (backlight_standard_ma),
      .needs = SLCD_HAS_BACKLIGHT },
  { "backlight", "high-ma", INT (1, 1000), AT (backlight_high_ma),
      .needs = SLCD_HAS_BACKLIGHT },
  { "backlight", "max-ma", INT (1, 1000), AT (backlight_max_ma),
      GUARD (CEILING), .needs = SLCD_HAS_BACKLIGHT },

  { "scan", "hck-hz", INT (10000, 100000000), AT (hck_hz), GUARD (CLOCK) },
  { "scan", "line-hz", INT (1000, 500000), AT (line_hz), GUARD (CLOCK) },
  { "scan", "clock-tolerance-percent", DOUBLE (0, 25),
      AT (clock_tolerance_percent) },
  { "scan", H_START, OF_MODES },
  { "scan", V_START, OF_MODES },
  { "scan", HST_HOLD_SLOTS, OF_MODES },
  { "scan", VST_HOLD_LINES, OF_MODES, FORMAT_2 },
  { "scan", "video-lead-percent", INT (1, 99), AT (video_lead_percent) },
  { "scan", "clr-lead-ns", INT (-MOST_NS, MOST_NS), AT (clr_lead_ns),
      .needs = PIN (CLR) },
  { "scan", "wide-side", CHOICE (sides), AT (wide_before), .needs = PIN (WIDE),
      OPTIONAL },
  { "scan", "blk-width-ns", INT (1, MOST_NS), AT (blk_width_ns),
      .needs = PIN (BLK) },
  { "scan", "white-fields", INT (2, 60), AT (white_fields) },

  { LIMIT ("hst-setup-ns", HST_SETUP, 0) },
  { LIMIT ("hst-hold-ns", HST_HOLD, 0) },
  { LIMIT ("hck1-fall-to-hck2-ns", HCK1_FALL_TO_HCK2, PIN (HCK2)) },
  { LIMIT ("hck1-rise-to-hck2-ns", HCK1_RISE_TO_HCK2, PIN (HCK2)) },
  { LIMIT ("vst-setup-ns", VST_SETUP, 0) },
  { LIMIT ("vst-hold-ns", VST_HOLD, 0) },
  { LIMIT ("vck1-fall-to-vck2-ns", VCK1_FALL_TO_VCK2, PIN (VCK2)) },
  { LIMIT ("vck1-rise-to-vck2-ns", VCK1_RISE_TO_VCK2, PIN (VCK2)) },
  { LIMIT ("clr-width-ns", CLR_WIDTH, PIN (CLR)) },
  { LIMIT ("clr-to-hst-ns", CLR_TO_HST, PIN (CLR)) },
  { LIMIT ("skip-en-fall-ns", SKIP_EN_FALL, PIN (EN)), OPTIONAL },
  { LIMIT ("skip-en-rise-ns", SKIP_EN_RISE, PIN (EN)), OPTIONAL },
  { LIMIT ("en-to-vck-ns", EN_TO_VCK, PIN (EN)), OPTIONAL },
  { LIMIT ("en-width-ns", EN_WIDTH, PIN (EN)), OPTIONAL },
  { LIMIT ("vck-to-en-ns", VCK_TO_EN, PIN (EN)), OPTIONAL },
  { LIMIT ("video-to-en-ns", VIDEO_TO_EN, PIN (EN)), OPTIONAL },
  { LIMIT ("en-to-pcg-ns", EN_TO_PCG, PIN (EN) | PIN (PCG)), OPTIONAL },
  { LIMIT ("pcg-to-vck-ns", PCG_TO_VCK, PIN (PCG)) },
  { LIMIT ("pcg-width-ns", PCG_WIDTH, PIN (PCG)) },
  { LIMIT ("pcg-to-psig-ns", PCG_TO_PSIG, PIN (PCG) | SLCD_HAS_PSIG),
      OPTIONAL },
  { LIMIT ("wide-offset-ns", WIDE_OFFSET, PIN (WIDE)) },
  { LIMIT ("wide-width-ns", WIDE_WIDTH, PIN (WIDE)) },
  { LIMIT ("blk-to-vst-ns", BLK_TO_VST, PIN (BLK)) },

  { EDGE ("hst-ns", HST) },
  { EDGE ("hck-ns", HCK1) },
  { EDGE ("vst-ns", VST) },
  { EDGE ("vck-ns", VCK1) },
  { EDGE ("en-ns", EN) },
  { EDGE ("clr-ns", CLR) },
  { EDGE ("wide-ns", WIDE) },
  { EDGE ("pcg-ns", PCG) },
  { EDGE ("blk-ns", BLK) },

  { "vt", "celsius", INT (-60, 150), AT (vt_celsius) },
  { "vt", "levels-percent", DOUBLE (0, 100), AT (vt_level_percent),
      LIST (SLCD_MAX_VT_LEVELS, sizeof (gdouble), vt_levels) },
  { VT ("red-mv", SLCD_RED) },
  { VT ("green-mv", SLCD_GREEN) },
  { VT ("blue-mv", SLCD_BLUE) },
  { "vt", "hot-celsius", INT (-60, 150), AT (vt_hot_celsius), OPTIONAL },
  { HOT ("red-hot-shift-mv", SLCD_RED) },
  { HOT ("green-hot-shift-mv", SLCD_GREEN) },
  { HOT ("blue-hot-shift-mv", SLCD_BLUE) },

  { "optics", "contrast", INT (2, 100000), AT (contrast) },
  { "optics", "operating-celsius", INT (-60, 150), AT (operating_celsius),
      ITEMS (2) },
  { "optics", "on-ms", INT (1, 10000), AT (on_ms), ITEMS (2) },
  { "optics", "off-ms", INT (1, 10000), AT (off_ms), ITEMS (2) },

  { XY ("red-xy", primary_xy[SLCD_RED]) },
  { XY ("green-xy", primary_xy[SLCD_GREEN]) },
  { XY ("blue-xy", primary_xy[SLCD_BLUE]) },
  { XY ("white-xy", white_xy) },

  { "shading", "grid", INT (1, SLCD_MAX_SHADING_SIDE), AT (shading_grid),
      ITEMS (2), FORMAT_2 },
  { "shading", "gains-percent", DOUBLE (SLCD_LEAST_GAIN_PERCENT, 100),
      AT (shading_percent), LIST (SLCD_MAX_GAINS, sizeof (gdouble), n_gains),
      FORMAT_2 },

  { "mode", "field-hz", INT (20, 240), IN_MODE (field_hz) },
  { "mode", "width", INT (8, SLCD_MAX_DOTS), IN_MODE (width), OPTIONAL },
  { "mode", "height", INT (8, SLCD_MAX_DOTS), IN_MODE (height), OPTIONAL },
  { "mode", "first-electrode", INT (0, SLCD_MAX_CHANNELS - 1),
      IN_MODE (first_electrode), OPTIONAL },
  { "mode", "mode-pins", CHOICE (levels), IN_MODE (mode_pins), ITEMS (3),
      OPTIONAL },
  { "mode", "black-frame", CHOICE (truths), IN_MODE (black_frame), OPTIONAL },
  { "mode", "skip-every-rows", INT (0, SLCD_MAX_DOTS),
      IN_MODE (skip_every_rows), OPTIONAL },
  { "mode", "hst-active", CHOICE (active_levels), IN_MODE (hst_active_low),
      BY_SCAN, OPTIONAL },
  { "mode", "hck-edge", CHOICE (edges), IN_MODE (hck_falling), BY_SCAN,
      OPTIONAL },
  { "mode", "vst-active", CHOICE (active_levels), IN_MODE (vst_active_low),
      BY_SCAN, OPTIONAL },
  { "mode", "vck-edge", CHOICE (edges), IN_MODE (vck_falling), BY_SCAN,
      OPTIONAL },
  { "mode", H_START, FORMAT_2 },
  { "mode", V_START, FORMAT_2 },
  { "mode", HST_HOLD_SLOTS, FORMAT_2 },
  { "mode", VST_HOLD_LINES, FORMAT_2 },
};

const SlcdKey *
slcd_schema_keys (gsize *n_keys)
{
  *n_keys = G_N_ELEMENTS (keys);
  return keys;
}

const SlcdKey *
slcd_schema_find (const gchar *section, const gchar *name)
{
  if (g_str_has_prefix (section, SLCD_MODE_SECTION " "))
    section = SLCD_MODE_SECTION;
  for (gsize i = 0; i < G_N_ELEMENTS (keys); i++) {
    if (strcmp (keys[i].name, name) == 0 &&
        strcmp (keys[i].section, section) == 0)
      return &keys[i];
  }
  return NULL;
}

guint
slcd_key_lacks (const SlcdKey *key, const SlcdPanel *panel)
{
  guint has = (panel->layout == SLCD_LAYOUT_DELTA ? SLCD_HAS_DELTA : 0) |
      (panel->psig_pin[0] != '\0' ? SLCD_HAS_PSIG : 0) |
      (panel->ref_pin[0] != '\0' ? SLCD_HAS_REF : 0) |
      (panel->backlight_pin[0] != '\0' ? SLCD_HAS_BACKLIGHT : 0);

  for (SlcdPin pin = 0; pin < SLCD_N_PINS; pin++)
    has |= slcd_panel_has_pin (panel, pin) ? SLCD_BIT (pin) : 0;
  return key->needs & ~has;
}

const gchar *
slcd_pin_key (SlcdPin pin)
{
  const gsize offset =
      offsetof (SlcdPanel, logic_pin) + (gsize) pin * SLCD_NAME_SIZE;

  for (gsize i = 0; i < G_N_ELEMENTS (keys); i++) {
    if (keys[i].type == SLCD_KEY_PIN && keys[i].offset == offset)
      return keys[i].name;
  }
  g_return_val_if_reached (NULL);
}

gchar *
slcd_needs_describe (guint needs)
{
  if (needs & SLCD_HAS_DELTA)
    return g_strdup ("[geometry] layout=delta");
  if (needs & SLCD_HAS_PSIG)
    return g_strdup ("[pins] psig");
  if (needs & SLCD_HAS_REF)
    return g_strdup ("[pins] ref");
  if (needs & SLCD_HAS_BACKLIGHT)
    return g_strdup ("[pins] backlight");
  return g_strconcat (
      "[pins] ", slcd_pin_key (g_bit_nth_lsf (needs, -1)), NULL);
}
