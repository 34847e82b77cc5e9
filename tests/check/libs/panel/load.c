/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Files that load. */
#include "files.h"

#include <locale.h>
#include <sonylcd/load/builtin.h>
#include <sonylcd/panel/schema.h>
#include <sonylcd/panel/text.h>

#define MADE_UP "tests/check/libs/panel/madeup.panel"

static void
assert_same (const SlcdPanel *a, const SlcdPanel *b)
{
  g_autofree gchar *text_a = slcd_panel_to_data (a);
  g_autofree gchar *text_b = slcd_panel_to_data (b);

  fail_unless_equals_string (text_a, text_b);
  g_assert_cmpmem (a, sizeof *a, b, sizeof *b);
}

static void
assert_reads_as (const gchar *clean, const gchar *data, gssize size)
{
  write_text ("clean.panel", clean);
  write_bytes ("saved.panel", data, size);
  g_autoptr (SlcdPanel) expected = must_load ("clean.panel");
  g_autoptr (SlcdPanel) panel = must_load ("saved.panel");
  assert_same (panel, expected);
}

GST_START_TEST (built_in_panels_hold_the_datasheets_figures)
{
  g_autoptr (SlcdPanel) finder = must_load ("LCX005bkb");
  g_autoptr (SlcdPanel) screen = must_load ("acx306bku");
  g_autoptr (SlcdPanel) valve = must_load ("lcx026blt");

  fail_unless_equals_int (finder->modes[1].width, 521);
  fail_unless_equals_int (finder->modes[1].field_hz, 50);
  fail_unless_equals_int (finder->com_mv.typ, -400);
  fail_unless_equals_int (finder->limits[SLCD_LIMIT_CLR_WIDTH].ns.max, 3600);
  fail_unless_equals_int (finder->edges[SLCD_PIN_HCK2].max_ns, 30);
  fail_unless_equals_int (finder->edges[SLCD_PIN_VCK2].max_ns, 100);
  fail_unless_equals_int (screen->edges[SLCD_PIN_VCK2].max_ns, 0);
  fail_unless_equals_int (screen->backlight_max_ma, 30);
  fail_unless_equals_int (valve->channels, 6);
  fail_unless_equals_int (valve->limits[SLCD_LIMIT_VCK_TO_EN].ns.max, G_MAXINT);
  fail_unless_equals_int (valve->modes[4].height, 404);
  fail_unless_equals_int (valve->vt_mv[SLCD_RED][1], 1700);
  fail_unless_equals_string (valve->logic_pin[SLCD_PIN_EN], "ENB");
  /* The safety rule finds a built-in panel's adapter by its name. */
  fail_unless_equals_string (finder->adapter, "lcx005bkb");
  fail_unless_equals_string (screen->adapter, "acx306bku");
  fail_unless_equals_string (valve->adapter, "lcx026blt");
}
GST_END_TEST

GST_START_TEST (written_data_reads_back_as_the_same_panel)
{
  const gchar *names[] = { "acx306bku", "lcx005bkb", "lcx026blt", "my.panel" };
  g_autofree gchar *made_up = source_text (MADE_UP);

  write_text ("madeup.panel", made_up);
  write_child ("madeup.panel",
      "description=\"Board #2\" <b> & \\n; \xc3\xa9\n[scan]\n"
      "clock-tolerance-percent=2.123456789012345678\n"
      "[shading]\ngrid=2;2\ngains-percent=100;87.5 33.3;10");
  for (gsize i = 0; i < G_N_ELEMENTS (names); i++) {
    g_autoptr (GError) error = NULL;
    g_autoptr (SlcdPanel) panel = must_load (names[i]);
    g_autofree gchar *data = slcd_panel_to_data (panel);
    g_autoptr (SlcdPanel) again = slcd_panel_from_data (data, &error);

    g_assert_no_error (error);
    assert_same (panel, again);
  }
}
GST_END_TEST

GST_START_TEST (a_child_changes_one_key_and_keeps_the_rest)
{
  g_autoptr (SlcdPanel) parent = must_load ("acx306bku");
  g_autoptr (SlcdPanel) expected = slcd_panel_copy (parent);

  write_child ("ACX306BKU", "[scan]\nh-start-slots=2;3\nv-start-lines=4");
  for (SlcdMode *mode = expected->modes; mode < expected->modes + 2; mode++) {
    mode->h_start_slots[SLCD_H_SCAN_RIGHT] = 2;
    mode->h_start_slots[SLCD_H_SCAN_LEFT] = 3;
    mode->v_start_lines[0] = mode->v_start_lines[1] = 4;
  }
  g_autoptr (SlcdPanel) panel = must_load ("my.panel");
  assert_same (panel, expected);
}
GST_END_TEST

GST_START_TEST (the_nearest_file_gives_a_mode_its_start_delays)
{
  write_text ("top.panel",
      "[panel]\ninherit=lcx026blt\n[scan]\nh-start-slots=2\n[mode vga]\n"
      "h-start-slots=3;4\nv-start-lines=5\nvst-hold-lines=1");
  write_child ("top.panel", "[scan]\nv-start-lines=6");
  g_autoptr (SlcdPanel) panel = must_load ("my.panel");
  g_autofree gchar *data = slcd_panel_to_data (panel);
  g_autoptr (SlcdPanel) again = slcd_panel_from_data (data, NULL);
  const SlcdMode *vga = slcd_panel_find_mode (again, "vga", NULL);

  fail_unless_equals_int (again->modes[0].h_start_slots[SLCD_H_SCAN_LEFT], 2);
  fail_unless_equals_int (again->modes[0].vst_hold_lines, 0);
  fail_unless_equals_int (vga->h_start_slots[SLCD_H_SCAN_LEFT], 4);
  fail_unless_equals_int (vga->v_start_lines[SLCD_V_SCAN_DOWN], 6);
  fail_unless_equals_int (vga->vst_hold_lines, 1);
}
GST_END_TEST

#define NO_COLOUR \
  "[colour]\nred-xy=none\ngreen-xy=none\nblue-xy=none\nwhite-xy=none"

GST_START_TEST (primaries_are_the_datasheets_or_are_not_given)
{
  g_autoptr (SlcdPanel) screen = must_load ("acx306bku");
  g_autoptr (SlcdPanel) valve = must_load ("lcx026blt");
  const gdouble typical[][2] = { { 0.645, 0.340 }, { 0.300, 0.525 },
    { 0.150, 0.130 } };

  fail_unless (screen->has_primaries && !valve->has_primaries);
  g_assert_cmpmem (
      screen->primary_xy, sizeof screen->primary_xy, typical, sizeof typical);
  fail_unless_equals_float (screen->white_xy[0], 0.291);
  fail_unless_equals_float (screen->white_xy[1], 0.308);

  write_child ("lcx005bkb", "[colour]\nwhite-xy=0,3 0,32");
  g_autoptr (SlcdPanel) relit = must_load ("my.panel");
  fail_unless_equals_float (relit->white_xy[1], 0.32);
  fail_unless_equals_float (relit->primary_xy[SLCD_BLUE][1], 0.088);

  write_child ("lcx005bkb", NO_COLOUR);
  g_autoptr (SlcdPanel) bare = must_load ("my.panel");
  fail_if (bare->has_primaries);
}
GST_END_TEST

/* A reader of format 1 refuses a key that it does not know. */
GST_START_TEST (data_is_written_in_the_oldest_format_that_holds_it)
{
  static const struct
  {
    const gchar *parent, *lines;
    gboolean is_format_1;
  } cases[] = {
    { "lcx026blt", "[scan]\nh-start-slots=2\nhst-hold-slots=1", TRUE },
    { "lcx005bkb", "[scan]\nvst-hold-lines=0\n" NO_COLOUR, TRUE },
    { "lcx005bkb", "[scan]\nvst-hold-lines=0", FALSE },
    { "lcx005bkb", "", FALSE },
    { "lcx026blt", "[shading]\ngrid=1;1\ngains-percent=90", FALSE },
    { "lcx026blt", "[mode pal]\nv-start-lines=1", FALSE },
    { "lcx026blt", "[mode svga]\nvst-hold-lines=1", FALSE },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    write_child (cases[i].parent, cases[i].lines);
    g_autoptr (SlcdPanel) panel = must_load ("my.panel");
    g_autofree gchar *data = slcd_panel_to_data (panel);
    gboolean has_new_keys = strstr (data, "vst-hold-lines") != NULL ||
        strstr (data, "[colour]") != NULL ||
        strstr (data, "[shading]") != NULL ||
        strstr (strstr (data, "[mode "), "-start-") != NULL;

    fail_unless (g_str_has_prefix (data,
        cases[i].is_format_1 ? "[panel]\nformat=1\n" : "[panel]\nformat=2\n"));
    fail_unless_equals_int (has_new_keys, !cases[i].is_format_1);
  }
}
GST_END_TEST

GST_START_TEST (a_parent_is_found_beside_its_child_and_the_nearest_wins)
{
  write_text ("a/b/top.panel",
      "[panel]\ninherit=lcx005bkb\nname=top\nadapter=top\n"
      "[geometry]\nwidth=300\nheight=100");
  write_text (
      "a/middle.panel", "[panel]\ninherit=b/top.panel\n[geometry]\nwidth=200");
  write_child ("a/middle.panel", "modes=pal");
  g_autoptr (SlcdPanel) panel = must_load ("my.panel");

  fail_unless_equals_string (panel->name, "top");
  fail_unless_equals_int (panel->n_modes, 1);
  fail_unless_equals_int (panel->modes[0].field_hz, 50);
  fail_unless_equals_int (panel->modes[0].width, 200);
  fail_unless_equals_int (panel->modes[0].height, 100);
}
GST_END_TEST

GST_START_TEST (none_takes_away_an_inherited_pin_and_its_limits)
{
  write_child ("acx306bku",
      "name=x\nadapter=x\n[pins]\nwide=None\n[scan]\nwide-side=none\n[limits]\n"
      "wide-offset-ns=none\nwide-width-ns=none\n[edges]\nwide-ns=none");
  g_autoptr (SlcdPanel) panel = must_load ("my.panel");

  fail_if (slcd_panel_has_pin (panel, SLCD_PIN_WIDE));
  fail_if (panel->limits[SLCD_LIMIT_WIDE_WIDTH].given);
}
GST_END_TEST

GST_START_TEST (a_name_is_found_in_the_users_folder_before_the_systems)
{
  write_text ("home/sonylcd/panels/Mine.PANEL",
      "[panel]\ninherit=shared\ndescription=user");
  write_text ("system/sonylcd/panels/mine.panel", "not read");
  write_text ("system/sonylcd/panels/shared.panel",
      "[panel]\ninherit=lcx026blt\nname=shared");
  g_autoptr (SlcdPanel) panel = must_load ("mINE");

  fail_unless_equals_string (panel->description, "user");
  fail_unless_equals_string (panel->name, "shared");
  assert_refused ("other", SLCD_ERROR_NOT_FOUND, "lcx026blt, mine or shared");
}
GST_END_TEST

GST_START_TEST (an_installed_file_stands_in_for_the_built_in_panel_of_its_name)
{
  write_text ("home/sonylcd/panels/lcx005bkb.panel",
      "[panel]\ninherit=lcx005bkb\n[scan]\nh-start-slots=3");
  g_autoptr (SlcdPanel) own = must_load ("LCX005BKB");
  g_autoptr (SlcdPanel) of_caps = slcd_panel_load_builtin ("lcx005bkb", NULL);

  fail_unless_equals_int (own->modes[0].h_start_slots[0], 3);
  fail_unless_equals_int (of_caps->modes[0].h_start_slots[0], 1);
}
GST_END_TEST

GST_START_TEST (a_built_in_panel_may_be_tightened_and_trimmed)
{
  write_child ("acx306bku",
      "[voltages]\ncom-mv=-550;-450;-400\nblack-mv=3800\n[backlight]\n"
      "max-ma=25\n[limits]\nen-width-ns=2950;3000;3050\n[scan]\nline-hz=15625");
  g_autoptr (SlcdPanel) panel = must_load ("my.panel");

  fail_unless_equals_int (panel->com_mv.typ, -450);
}
GST_END_TEST

GST_START_TEST (files_as_people_type_them_read_as_clean_ones)
{
  const gchar *changes[][2] = { { "\n", "\r\n" }, { "\n", "\r" },
    { "\n", " \t\n\n  " }, { "\n", " # a note\n" }, { "=", " = " },
    { "=", ": " }, { "=", "\xc2\xa0=" }, { ";", ", " }, { ";", "," },
    { ";", " " }, { ";", "\t" }, { ";", " ; " }, { ".5", ",5" },
    { "=-", "=\xe2\x88\x92" }, { "# A", "\xef\xbb\xbf# A" },
    { "# A",
        "# 25 \xb0"
        "C, A" },
    { "# A", "Title: a" }, { "# A", "; A" }, { "[panel]", "[ Panel ]" },
    { "[mode video]", "[MODE  Video]" }, { "hck-hz", "HCK_Hz" },
    { "stripe", "Stripe" }, { "=madeup", "=MadeUp" }, { "=3800", "=3800,0" },
    { "=3800", "=\"+3800\"" }, { "8;5", "8:5" }, { "8;5", "8;5;" },
    { "=madeup", "=\"madeup\"" } };
  g_autofree gchar *clean = source_text (MADE_UP);

  setlocale (LC_ALL, "");
  for (gsize i = 0; i < G_N_ELEMENTS (changes); i++) {
    g_autofree gchar *saved = replaced (clean, changes[i][0], changes[i][1]);

    assert_reads_as (clean, saved, -1);
  }
}
GST_END_TEST

GST_START_TEST (utf16_reads_the_same_in_both_byte_orders)
{
  g_autofree gchar *made_up = source_text (MADE_UP);
  g_autofree gchar *clean =
      replaced (made_up, "A made-up", "\xc2\xb5 \xf0\x9f\x93\xb7");
  g_autofree gchar *marked = g_strconcat ("\xef\xbb\xbf", clean, NULL);
  glong n;
  g_autofree gunichar2 *units = g_utf8_to_utf16 (marked, -1, NULL, &n, NULL);

  for (gint order = 0; order < 2; order++) {
    assert_reads_as (clean, (gchar *) units, 2 * n);
    assert_reads_as (clean, (gchar *) (units + 1), 2 * (n - 1));
    for (glong i = 0; i < n; i++)
      units[i] = GUINT16_SWAP_LE_BE (units[i]);
  }
}
GST_END_TEST

GST_START_TEST (half_a_surrogate_pair_costs_one_character)
{
  static const gchar data[] = "\xff\xfe"
                              "a\0"
                              "\x3d\xd8"
                              "b\0"
                              "\xf7\xdc"
                              "\xf7\xdc"
                              "c\0"
                              "\x3d\xd8";
  g_autofree gchar *text = slcd_text_decode (data, sizeof data - 1, "", NULL);

  assert_equals_string (text, "a\ufffdb\ufffd\ufffdc\ufffd");
  fail_unless (slcd_text_decode ("a\0\0\0b\0", 6, "", NULL) == NULL);
}
GST_END_TEST

GST_START_TEST (the_docs_name_every_key_and_every_assumed_one)
{
  g_autofree gchar *reference = source_text ("docs/reference/panel-files.md");
  g_autofree gchar *assumed = source_text ("docs/reference/assumed-values.md");
  gsize n_keys;
  const SlcdKey *keys = slcd_schema_keys (&n_keys);

  for (gsize i = 0; i < n_keys; i++) {
    g_autofree gchar *quoted = g_strdup_printf ("`%s`", keys[i].name);

    fail_unless (strstr (reference, quoted) != NULL, "no %s", quoted);
  }
  for (const SlcdBuiltin *b = slcd_builtins; b->name != NULL; b++) {
    g_auto (GStrv) notes = g_strsplit (b->text, "\n# Assumed", -1);

    for (gint i = 1; notes[i] != NULL; i++) {
      const gchar *line = strchr (notes[i], '\n') + 1;
      g_autofree gchar *quoted =
          g_strdup_printf ("`%.*s`", (gint) strcspn (line, "="), line);

      fail_unless (strstr (assumed, quoted) != NULL, "no %s", quoted);
    }
  }
}
GST_END_TEST

static Suite *
panel_load_suite (void)
{
  TCase *tc;
  Suite *suite = files_suite ("panel-load", &tc);

  tcase_add_test (tc, built_in_panels_hold_the_datasheets_figures);
  tcase_add_test (tc, written_data_reads_back_as_the_same_panel);
  tcase_add_test (tc, a_child_changes_one_key_and_keeps_the_rest);
  tcase_add_test (tc, a_parent_is_found_beside_its_child_and_the_nearest_wins);
  tcase_add_test (tc, none_takes_away_an_inherited_pin_and_its_limits);
  tcase_add_test (tc, a_name_is_found_in_the_users_folder_before_the_systems);
  tcase_add_test (
      tc, an_installed_file_stands_in_for_the_built_in_panel_of_its_name);
  tcase_add_test (tc, a_built_in_panel_may_be_tightened_and_trimmed);
  tcase_add_test (tc, files_as_people_type_them_read_as_clean_ones);
  tcase_add_test (tc, utf16_reads_the_same_in_both_byte_orders);
  tcase_add_test (tc, half_a_surrogate_pair_costs_one_character);
  tcase_add_test (tc, the_docs_name_every_key_and_every_assumed_one);
  tcase_add_test (tc, the_nearest_file_gives_a_mode_its_start_delays);
  tcase_add_test (tc, primaries_are_the_datasheets_or_are_not_given);
  tcase_add_test (tc, data_is_written_in_the_oldest_format_that_holds_it);
  return suite;
}

GST_CHECK_MAIN (panel_load);
