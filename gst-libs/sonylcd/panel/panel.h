/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A panel's description: plain data that never changes once it is loaded.
 * docs/reference/panel-files.md describes the key behind each member. */
#pragma once

#include <sonylcd/error.h>

/* The newest. A description is written in the oldest format that can hold it.
 */
#define SLCD_PANEL_FORMAT 2
#define SLCD_MAX_CHANNELS 6
#define SLCD_MAX_MODES 16
#define SLCD_MAX_VT_LEVELS 32
#define SLCD_MAX_SHADING_SIDE 17
#define SLCD_MAX_GAINS (SLCD_MAX_SHADING_SIDE * SLCD_MAX_SHADING_SIDE)
#define SLCD_LEAST_GAIN_PERCENT 10
#define SLCD_MAX_DOTS 2048 /* on either side of the glass */
#define SLCD_NAME_SIZE 48
#define SLCD_TEXT_SIZE 160

/* Each number is the colour's video pin, and its place in a list of three. */
typedef enum
{
  SLCD_RED = 0,
  SLCD_GREEN = 1,
  SLCD_BLUE = 2,
  SLCD_N_COLOURS = 3
} SlcdColour;

typedef enum
{
  /* Three colours and three video pins, in the order red, green, blue. */
  SLCD_LAYOUT_DELTA,
  /* Monochrome. Video pin k feeds electrode k of each slot. */
  SLCD_LAYOUT_STRIPE,
} SlcdLayout;

/* A scan's number is its place in a panel file's pair of values, and its
 * property's value. */
typedef enum
{
  SLCD_H_SCAN_RIGHT = 0, /* RGT high */
  SLCD_H_SCAN_LEFT = 1,
} SlcdHScan;

/* Numbered likewise. */
typedef enum
{
  SLCD_V_SCAN_DOWN = 0, /* DWN high */
  SLCD_V_SCAN_UP = 1,
} SlcdVScan;

/* The jobs that a logic pin can have. Each is one bit of a pin word. */
typedef enum
{
  SLCD_PIN_HST,
  SLCD_PIN_HCK1,
  SLCD_PIN_HCK2,
  SLCD_PIN_VST,
  SLCD_PIN_VCK1,
  SLCD_PIN_VCK2,
  SLCD_PIN_EN,
  SLCD_PIN_CLR,
  SLCD_PIN_WIDE,
  SLCD_PIN_PCG,
  SLCD_PIN_BLK,
  SLCD_PIN_RGT,
  SLCD_PIN_DWN,
  SLCD_PIN_MODE1,
  SLCD_PIN_MODE2,
  SLCD_PIN_MODE3,
  SLCD_N_PINS
} SlcdPin;

#define SLCD_BIT(pin) (1u << (pin))

/* In the order of a mode's mode_pins. */
#define SLCD_N_MODE_PINS 3
extern const SlcdPin slcd_mode_pins[SLCD_N_MODE_PINS];

/* The times that a datasheet can limit. "A to B" is B's time less A's.
 *
 * A start pulse's reference edge is the HCK1 or VCK1 edge, of the mode's
 * direction, that is nearest to its leading edge plus the typical set-up. */
typedef enum
{
  SLCD_LIMIT_HST_SETUP, /* leading edge to the reference edge */
  SLCD_LIMIT_HST_HOLD, /* the edge hst_hold_slots later to the trailing edge */
  SLCD_LIMIT_HCK1_FALL_TO_HCK2,
  SLCD_LIMIT_HCK1_RISE_TO_HCK2,
  SLCD_LIMIT_VST_SETUP, /* leading edge to the reference edge */
  SLCD_LIMIT_VST_HOLD, /* the edge vst_hold_lines later to the trailing edge */
  SLCD_LIMIT_VCK1_FALL_TO_VCK2,
  SLCD_LIMIT_VCK1_RISE_TO_VCK2,
  SLCD_LIMIT_CLR_WIDTH,
  SLCD_LIMIT_CLR_TO_HST, /* CLR's fall to HST's leading edge */
  /* On a panel whose EN is low only for skipped lines: */
  SLCD_LIMIT_SKIP_EN_FALL, /* VCK2's rise to EN's fall */
  SLCD_LIMIT_SKIP_EN_RISE, /* the VCK1 rise that is held back to EN's rise */
  /* On a panel whose EN is low round every VCK edge. A skipped line adds one
   * line to the low time, which does not count. */
  SLCD_LIMIT_EN_TO_VCK, /* from EN's fall */
  SLCD_LIMIT_EN_WIDTH,
  SLCD_LIMIT_VCK_TO_EN, /* to EN's rise */
  SLCD_LIMIT_VIDEO_TO_EN, /* the edge that takes the last slot to EN's fall */
  SLCD_LIMIT_EN_TO_PCG, /* EN's fall to PCG's rise */
  SLCD_LIMIT_PCG_TO_VCK, /* from PCG's rise */
  SLCD_LIMIT_PCG_WIDTH,
  SLCD_LIMIT_PCG_TO_PSIG, /* PCG's rise to PSIG at its new level */
  SLCD_LIMIT_WIDE_OFFSET, /* VCK to WIDE's rise, or the reverse: wide_before */
  SLCD_LIMIT_WIDE_WIDTH,
  SLCD_LIMIT_BLK_TO_VST, /* BLK's fall to VST's leading edge */
  SLCD_N_LIMITS
} SlcdLimitId;

/* An open end is G_MININT or G_MAXINT. */
typedef struct
{
  gint min, typ, max;
} SlcdRange;

typedef struct
{
  gboolean given;
  SlcdRange ns;
  /* The datasheet's, with a minus first if that counts the other way. */
  gchar symbol[SLCD_NAME_SIZE];
} SlcdLimit;

/* The longest rise and fall of a pin; 0 for no limit. */
typedef struct
{
  gint max_ns;
  gchar symbol[SLCD_NAME_SIZE]; /* "Hst" stands for trHst and tfHst */
} SlcdEdgeLimit;

typedef struct
{
  gchar name[SLCD_NAME_SIZE];
  gint field_hz;
  gint width, height; /* the active area, centred on the glass */
  /* Electrodes count from the left end of the mode's leftmost slot. This one
   * feeds a row's first dot. On a delta panel that holds for the rows that lie
   * further right, and the others start one electrode later. */
  gint first_electrode;
  gboolean mode_pins[SLCD_N_MODE_PINS];
  gboolean black_frame; /* BLK pulses once a field */
  /* An idle line follows every so many rows, with EN low and VCK held: VCK
   * selects the next row as EN falls, and EN rises a line later. Even, or 0. */
  gint skip_every_rows;
  /* Indexed by SlcdHScan or SlcdVScan. */
  gboolean hst_active_low[2], hck_falling[2];
  gboolean vst_active_low[2], vck_falling[2];
  /* HCK edges from HST's reference edge to the one that takes the first slot,
   * by SlcdHScan; VCK edges from VST's to the first row's, by SlcdVScan. */
  gint h_start_slots[2], v_start_lines[2];
  /* Edges from a start pulse's reference edge to the one that its hold counts
   * from. Each makes the pulse half a clock period wider. */
  gint hst_hold_slots, vst_hold_lines;
} SlcdMode;

typedef struct
{
  gchar name[SLCD_NAME_SIZE];
  gchar description[SLCD_TEXT_SIZE];
  gchar adapter[SLCD_NAME_SIZE]; /* the identity of the adapter that fits */

  SlcdLayout layout;
  gint width, height; /* the whole glass, in dots */
  gint aspect[2]; /* of the whole glass */
  SlcdColour colour_order[3]; /* a delta slot's electrodes, left to right */
  gint odd_row_shift; /* half dots to the right: -1 or 1; 0 on a stripe */
  gint dummy_dots, dummy_rows; /* the dark border on each side */

  /* The datasheet's pin names. A pin that the panel lacks has an empty one. */
  gint channels;
  gchar video_pin[SLCD_MAX_CHANNELS][SLCD_NAME_SIZE];
  gchar logic_pin[SLCD_N_PINS][SLCD_NAME_SIZE];
  gchar com_pin[SLCD_NAME_SIZE], psig_pin[SLCD_NAME_SIZE];
  gchar ref_pin[SLCD_NAME_SIZE], backlight_pin[SLCD_NAME_SIZE];

  SlcdRange supply_mv, logic_low_mv, logic_high_mv, vvc_mv;
  SlcdRange com_mv, psig_mv; /* from VVC */
  SlcdRange ref_mv; /* from half of logic high */
  gint white_mv, black_mv, video_max_mv; /* amplitudes */
  gboolean psig_opposite; /* to the polarity of the video that follows */
  gint backlight_standard_ma, backlight_high_ma, backlight_max_ma;

  gint hck_hz, line_hz;
  gdouble clock_tolerance_percent;
  gint video_lead_percent; /* of a slot, from a video change to its edge */
  gint clr_lead_ns; /* CLR's rise to VCK, to within a slot */
  gboolean wide_before;
  gint blk_width_ns;
  gint white_fields; /* at start and stop; even */
  SlcdLimit limits[SLCD_N_LIMITS];
  SlcdEdgeLimit edges[SLCD_N_PINS];

  gint vt_celsius, vt_hot_celsius;
  gint vt_levels;
  gdouble vt_level_percent[SLCD_MAX_VT_LEVELS]; /* falling */
  gint vt_mv[SLCD_N_COLOURS][SLCD_MAX_VT_LEVELS];
  gint vt_hot_shift_mv[SLCD_N_COLOURS][3]; /* at 90, 50 and 10% */
  gint contrast;
  gint operating_celsius[2];
  gint on_ms[2], off_ms[2]; /* at 0 and 25 degrees */

  /* CIE 1931 x and y of each colour alone, and of all three in full. On a
   * monochrome panel they are those of the projector that it is part of. */
  gboolean has_primaries; /* without it, all of these are 0 */
  gdouble primary_xy[SLCD_N_COLOURS][2], white_xy[2];

  /* Gains in light at the centres of equal cells of the whole glass, in rows
   * from its top left. */
  gboolean has_shading; /* without it, all of these are 0 */
  gint shading_grid[2]; /* columns and rows */
  gint n_gains;
  gdouble shading_percent[SLCD_MAX_GAINS];

  gint n_modes;
  SlcdMode modes[SLCD_MAX_MODES];
} SlcdPanel;

/* The points of a V-T curve, from white (light 1) to black (light 0), with
 * volts rising strictly. Between them the curve is the monotone cubic whose
 * slope at each point is the weighted harmonic mean of the chords beside it
 * (Fritsch and Butland), and zero at both ends. */
typedef struct
{
  gint n;
  gdouble mv[SLCD_MAX_VT_LEVELS + 2];
  gdouble light[SLCD_MAX_VT_LEVELS + 2];
} SlcdVtPoints;

SlcdPanel *slcd_panel_ref (SlcdPanel *panel);
void slcd_panel_unref (SlcdPanel *panel);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (SlcdPanel, slcd_panel_unref)

/* A copy that its owner may change. It skips the loader's checks. */
SlcdPanel *slcd_panel_copy (const SlcdPanel *panel);

/* Any letter case. NULL or "" gives the first mode. */
const SlcdMode *slcd_panel_find_mode (
    const SlcdPanel *panel, const gchar *name, GError **error);

gboolean slcd_panel_check_scan (
    const SlcdPanel *panel, SlcdHScan h_scan, SlcdVScan v_scan, GError **error);

gboolean slcd_panel_has_pin (const SlcdPanel *panel, SlcdPin pin);

/* Slots in one line of the mode. */
gint slcd_panel_slots (const SlcdPanel *panel, const SlcdMode *mode);

/* The temperature is held to the panel's operating range. */
void slcd_panel_vt_points (const SlcdPanel *panel, SlcdColour colour,
    gdouble celsius, SlcdVtPoints *points);

/* A limit's key in a panel file, such as "hst-setup-ns". */
const gchar *slcd_limit_key (SlcdLimitId limit);
