/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Files that are refused, and what the message says. */
#include "files.h"

#include <sys/stat.h>
#include <unistd.h>

typedef struct
{
  const gchar *parent, *lines, *words;
} Case;

#define FINDER "lcx005bkb"
#define SCREEN "acx306bku"
#define VALVE "lcx026blt"
/* It takes lines 3 and 4, so a section's first key is on line 6. */
#define OWN "name=x\nadapter=x\n"

static void
assert_cases (const Case *cases, gint code)
{
  for (; cases->parent != NULL; cases++) {
    write_child (cases->parent, cases->lines);
    assert_refused ("my.panel", code, cases->words);
  }
}

GST_START_TEST (a_slip_is_named_with_its_line_and_its_mend)
{
  const Case cases[] = {
    { FINDER, "[geometry]\ncolor-order=red;green;blue",
        "my.panel:4: [geometry] color-order: ...Did you mean colour-order?" },
    { FINDER, "[voltages]\nblack=4000", "Did you mean black-mv?" },
    { FINDER, "[voltage]", "my.panel:3: ...Did you mean [voltages]?" },
    { FINDER, "[mode]", "Did you mean [mode NAME]?" },
    { FINDER, "[mode secam]", ":3: [mode secam]: ...modes=ntsc;pal" },
    { FINDER, "hck-hz=1840000", ":3: ...Move it to [scan]" },
    { FINDER, "[optics]\nzzzzzzz=1", "Choose contrast, " },
    { FINDER, "name=a\r\nNAME=b", ":4: ...already set on line 3" },
    { FINDER, "[scan", ":3: ...not a section" },
    { FINDER, "name mine", ":3: ...key=value" },
    { FINDER, "name=", ":3: ...no value" },
    { FINDER, "name=a\033b", "control character" },
    { FINDER, "adapter=a/b", "ASCII letters" },
    { FINDER, "format=0", "Write format=2" },
    { FINDER, "[voltages]\nblack-mv=4,500", ":4: ...thousands or a fraction" },
    { FINDER, "[voltages]\nblack-mv=4.000", "thousands or a fraction" },
    { FINDER, "[voltages]\nblack-mv=4.5", "not a whole number" },
    { FINDER, "[voltages]\nblack-mv=4500mV", "not a number" },
    { FINDER, "[voltages]\nblack-mv=4 500", "not one value" },
    { FINDER, "[voltages]\nblack-mv=99999999999", "Give 100 to 30000" },
    { FINDER, "[voltages]\nblack-mv=none", ":4: ...missing" },
    { FINDER, "[voltages]\nvvc-mv=6000", "takes 3 values, not 1" },
    { FINDER, "[voltages]\nvvc-mv=none;6000;6200", "not a number" },
    { FINDER, "[voltages]\ncom-mv=-250;-400;-550", "out of order" },
    { FINDER, "[geometry]\nodd-row-shift=up", "Choose left or right" },
    { NULL, NULL, NULL },
  };

  assert_cases (cases, SLCD_ERROR_INVALID);
  write_text ("my.panel", "inherit=lcx005bkb\n[panel]");
  assert_refused ("my.panel", SLCD_ERROR_INVALID, ":1: ...above the first");
}
GST_END_TEST

GST_START_TEST (keys_that_contradict_each_other_are_refused)
{
  const Case cases[] = {
    { FINDER, OWN "[pins]\nvideo=A;B", ":6: ...3 video pins" },
    { FINDER, OWN "[pins]\nvst=red", ":6: ...own name" },
    { FINDER, OWN "[pins]\nclr=none", "needs [pins] clr...none in my.panel" },
    { FINDER, OWN "[pins]\nwide=W", "wide-offset-ns...with [pins] wide" },
    { FINDER, OWN "[limits]\nskip-en-rise-ns=none", ":6: ...one set" },
    { FINDER, OWN "[limits]\nclr-width-ns=0;0;0", ":6: ...can't last" },
    { FINDER, OWN "[geometry]\nwidth=2049", ":6: ...8 to 2048" },
    { FINDER, "[geometry]\naspect=100;1", ":4: ...8 times" },
    { FINDER, "[geometry]\ncolour-order=red;red;blue", "once each" },
    { FINDER, "[geometry]\nfirst-electrode=3", ":4: ...video pins" },
    { FINDER, OWN "[mode pal]\nheight=219", ":6: ...larger than the glass" },
    { FINDER, "[mode pal]\nskip-every-rows=5", ":4: ...even" },
    { FINDER, OWN "[mode pal]\nblack-frame=true", "needs [pins] blk" },
    { FINDER, OWN "[mode pal]\nmode-pins=high;low;low", "mode pin" },
    { FINDER, "modes=pal;PAL", "listed twice" },
    { FINDER, "modes=secam", "[mode secam] field-hz: ...missing" },
    { FINDER, "[scan]\nwhite-fields=3", ":4: ...even" },
    { FINDER, "[voltages]\nwhite-mv=4500", "normally white" },
    { FINDER, "[voltages]\nwhite-mv=1500", ":4: ...between white-mv" },
    { FINDER, OWN "[voltages]\nlogic-low-mv=0;0;2800", "low under high" },
    { FINDER, "[vt]\nred-mv=1500;1500;2400", ":4: ...rising" },
    { FINDER, "[vt]\nlevels-percent=90;50", ":4: ...has 2 values" },
    { FINDER, "[vt]\nlevels-percent=100;50;10", "falling" },
    { FINDER, "[vt]\nlevels-percent=10;50;90", "falling" },
    { FINDER, "[vt]\nhot-celsius=25", "differs from celsius" },
    { FINDER, "[optics]\noperating-celsius=70;-10", "coldest;hottest" },
    { VALVE, "[geometry]\nodd-row-shift=left", "layout=delta" },
    { NULL, NULL, NULL },
  };

  assert_cases (cases, SLCD_ERROR_INVALID);
}
GST_END_TEST

GST_START_TEST (impossible_primaries_are_refused)
{
  const Case cases[] = {
    { FINDER, "[colour]\nred-xy=63;34.5", ":4: [colour] red-xy: ...by 100" },
    { FINDER, "[colour]\nblue-xy=0.15;0", ":4: [colour] blue-xy: ...y is 0" },
    { FINDER, "[colour]\nwhite-xy=0;0", ":4: [colour] white-xy: ...y is 0" },
    { FINDER, "[colour]\ngreen-xy=0.6;0.6", ":4: ...x + y at most 1" },
    { FINDER, "[colour]\ngreen-xy=-0.1;0.6", ":4: ...x is always over 0" },
    { FINDER, "[colour]\ngreen-xy=0.389;0.2165", ":4: ...on one line" },
    { FINDER, "[colour]\ngreen-xy=0.63;0.345", ":4: ...on one line" },
    { FINDER, "[colour]\nred-xy=0.345;0.63\ngreen-xy=0.595;0.31", "mixed up" },
    { FINDER, "[colour]\nwhite-xy=0.2;0.5", ":4: ...not inside the triangle" },
    { FINDER, "[colour]\nblue-xy=0.4;0.3", ":4: ...white is not inside" },
    { FINDER, "[colour]\nwhite-xy=6500", "takes 2 values, not 1" },
    { FINDER, "[colour]\nwhite-xy=none", ":4: ...white-xy is not" },
    { VALVE, "[colour]\nred-xy=0.64;0.33", ":4: ...green-xy is not" },
    { VALVE, "[color]", "Did you mean [colour]?" },
    { NULL, NULL, NULL },
  };

  assert_cases (cases, SLCD_ERROR_INVALID);
}
GST_END_TEST

GST_START_TEST (a_grid_of_gains_must_be_whole_and_only_darken)
{
  const Case cases[] = {
    { VALVE, "[shading]\ngrid=2;1\ngains-percent=90;101", ":5: ...10 to 100" },
    { VALVE, "[shading]\ngrid=2;1\ngains-percent=0.9;1", ":5: ...10 to 100" },
    { VALVE, "[shading]\ngrid=2;2\ngains-percent=90;80",
        ":5: ...4 gains, not 2" },
    { VALVE, "[shading]\ngrid=18;2", ":4: ...Give 1 to 17" },
    { VALVE, "[shading]\ngrid=2;2", ":4: ...gains-percent is not" },
    { VALVE, "[shading]\ngains-percent=90", ":4: ...grid is not" },
    { NULL, NULL, NULL },
  };

  assert_cases (cases, SLCD_ERROR_INVALID);
}
GST_END_TEST

GST_START_TEST (no_panel_may_take_a_pin_past_its_supply_or_its_maximum)
{
  const Case cases[] = {
    { FINDER, "[voltages]\nblack-mv=4501", ":4: ...over video-max-mv" },
    { FINDER, OWN "[voltages]\nvideo-max-mv=5801", ":6: ...spans -1 to" },
    { FINDER, OWN "[voltages]\nsupply-mv=10699;11000;12000", "to 10700 mV" },
    { SCREEN, OWN "[voltages]\npsig-mv=1;2;5201", ":6: ...psig-mv spans" },
    { SCREEN, OWN "[voltages]\nref-mv=-1301;0;0", ":6: ...REF" },
    { SCREEN, OWN "[voltages]\nlogic-high-mv=3000;3000;11401", "logic high" },
    { SCREEN, "[voltages]\nlogic-low-mv=-300;-1;300", "under 0" },
    { SCREEN, "[backlight]\nhigh-ma=31", ":4: ...over max-ma" },
    { SCREEN, "[backlight]\nstandard-ma=31", "over high-ma" },
    { NULL, NULL, NULL },
  };

  assert_cases (cases, SLCD_ERROR_UNSAFE);
}
GST_END_TEST

GST_START_TEST (a_built_in_name_or_adapter_keeps_its_datasheets_limits)
{
  const Case cases[] = {
    { FINDER, "[voltages]\nvideo-max-mv=4501", "4500 or less" },
    { FINDER, "[voltages]\ncom-mv=-551;-400;-250", "-550 or more" },
    { FINDER, "[voltages]\nsupply-mv=13000;13500;14001", "14000 or less" },
    { SCREEN, "[backlight]\nmax-ma=31", "30 or less" },
    { SCREEN, "[limits]\nen-width-ns=2900;3000;none", "3100 or less" },
    { VALVE, "[limits]\npcg-to-psig-ns=none", "must stay" },
    { VALVE, "[edges]\nhck-ns=31", "30 or less" },
    { VALVE, "[edges]\nhck-ns=none", "must be given" },
    { SCREEN, "[pins]\ndwn=none", "no pin may" },
    { FINDER, "[scan]\nhck-hz=2400000", "10% of 1840000" },
    { FINDER, "[scan]\nline-hz=14000", "10% of 15730" },
    { FINDER, "[scan]\nclock-tolerance-percent=11", "within 10%" },
    { FINDER, "[geometry]\nheight=200", "glass can't change" },
    { FINDER, "[mode pal]\nheight=200", "521 x 200" },
    { FINDER, "[mode pal]\nfield-hz=44", "from 45 to 66" },
    { VALVE, "[mode vga]\nfield-hz=67", "from 45 to 66" },
    { VALVE, "[mode vga]\nmode-pins=low;low;high", "of its mode" },
    { VALVE, "[mode vga]\nblack-frame=false", "of its mode" },
    { VALVE, "[mode svga]\nblack-frame=true", "of its mode svga" },
    { VALVE, "[voltages]\npsig-polarity=opposite", "can't change" },
  };
  const gchar *claims[] = { "name=x", "adapter=x" };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    g_autofree gchar *words = g_strconcat (
        "my.panel:5: ...its own name and adapter...", cases[i].words, NULL);
    g_autofree gchar *own = g_strconcat (OWN, cases[i].lines, NULL);

    for (gsize j = 0; j < G_N_ELEMENTS (claims); j++) {
      g_autofree gchar *lines =
          g_strconcat (claims[j], "\n", cases[i].lines, NULL);

      write_child (cases[i].parent, lines);
      assert_refused ("my.panel", SLCD_ERROR_UNSAFE, words);
    }
    write_child (cases[i].parent, own);
    slcd_panel_unref (must_load ("my.panel"));
  }
}
GST_END_TEST

GST_START_TEST (an_impossible_timing_names_the_line_that_made_it)
{
  const Case cases[] = {
    { FINDER, "[scan]\nv-start-lines=1\nh-start-slots=64",
        "my.panel:5: [scan] h-start-slots: ...impossible" },
    { SCREEN,
        OWN "[scan]\nwide-side=before\n[limits]\nwide-offset-ns=700;800;900",
        "impossible...before EN has closed" },
    { FINDER, OWN "[mode ntsc]\nfield-hz=60\n[mode pal]\nfield-hz=100",
        "my.panel:8: [mode pal] field-hz: ...impossible" },
    { VALVE, "[limits]\nhst-setup-ns=50;51;52", ":4: [limits] hst-setup-ns" },
    { NULL, NULL, NULL },
  };

  assert_cases (cases, SLCD_ERROR_TIMING);
}
GST_END_TEST

GST_START_TEST (a_newer_format_is_named_whatever_else_it_holds)
{
  write_text ("my.panel", "[lasers]\n???\n[panel]\nwarp=9\nformat=3\n");
  assert_refused ("my.panel", SLCD_ERROR_UNSUPPORTED, ":5: ...3 is newer");
}
GST_END_TEST

GST_START_TEST (inheritance_loops_and_lost_parents_are_refused)
{
  write_child ("./my.panel", "");
  assert_refused ("my.panel", SLCD_ERROR_INVALID, "my.panel:2: ...loop");
  write_child ("a/b.panel", "");
  write_text ("a/b.panel", "[panel]\n\ninherit=../link.panel");
  fail_unless (symlink ("my.panel", "link.panel") == 0);
  assert_refused ("my.panel", SLCD_ERROR_INVALID, "b.panel:3: ...loop");
  write_child ("lcx005", "");
  assert_refused ("my.panel", SLCD_ERROR_NOT_FOUND, "my.panel:2: ...not known");
}
GST_END_TEST

GST_START_TEST (what_is_no_panel_file_is_refused_without_a_hang)
{
  assert_refused ("lcx005", SLCD_ERROR_NOT_FOUND,
      "Panel \"lcx005\" is not known. Choose acx306bku, lcx005bkb or "
      "lcx026blt, or give the path of a panel file.");
  assert_refused (
      "gone.panel", SLCD_ERROR_NOT_FOUND, "gone.panel...No such file");
  assert_refused ("", SLCD_ERROR_NOT_FOUND, "is not known");
  assert_refused ("no/such.panel", SLCD_ERROR_NOT_FOUND, "no/such.panel: ");
  assert_refused ("./", SLCD_ERROR_INVALID, "directory");
  assert_refused ("/dev/zero", SLCD_ERROR_INVALID, "device");
  fail_unless (mkfifo ("pipe.panel", 0600) == 0);
  assert_refused ("pipe.panel", SLCD_ERROR_INVALID, "pipe or");
  write_text ("my.panel", "");
  assert_refused ("my.panel", SLCD_ERROR_INVALID, "no [panel]");
  write_bytes ("my.panel", "\x89PNG\0\0\0", 7);
  assert_refused ("my.panel", SLCD_ERROR_INVALID, "not a text file");
}
GST_END_TEST

GST_START_TEST (one_mebibyte_is_read_and_one_byte_more_is_not)
{
  g_autofree gchar *text = g_strnfill (1024 * 1024 + 1, '#');
  const gchar *head = "[panel]\ninherit=lcx005bkb\n";
  g_autoptr (GError) error = NULL;

  text[g_strlcpy (text, head, 64)] = '#';
  write_bytes ("my.panel", text, (gssize) strlen (text) - 1);
  slcd_panel_unref (must_load ("my.panel"));
  write_text ("my.panel", text);
  assert_refused ("my.panel", SLCD_ERROR_TOO_LARGE, "1 MiB");
  fail_if (slcd_panel_from_data (text, &error));
  assert_says (error, SLCD_ERROR_TOO_LARGE, "1 MiB");
}
GST_END_TEST

GST_START_TEST (data_from_caps_is_checked_and_opens_no_file)
{
  g_autofree gchar *clean = source_text ("presets/acx306bku.panel");
  g_autofree gchar *unsafe = replaced (clean, "max-ma=30", "max-ma=99");
  g_autofree gchar *lacking = replaced (clean, "line-hz=15730", "");
  g_autoptr (GError) error = NULL;

  write_text ("my.panel", clean);
  fail_if (slcd_panel_from_data ("[panel]\ninherit=./my.panel", &error));
  assert_says (error, SLCD_ERROR_INVALID, "panel-data:2: ...can't inherit");
  g_clear_error (&error);
  fail_if (slcd_panel_load_builtin ("./my.panel", &error));
  assert_says (error, SLCD_ERROR_NOT_FOUND, "is not known");
  g_clear_error (&error);
  fail_if (slcd_panel_from_data (unsafe, &error));
  assert_says (error, SLCD_ERROR_UNSAFE, "max-ma");
  g_clear_error (&error);
  fail_if (slcd_panel_from_data (lacking, &error));
  assert_says (error, SLCD_ERROR_INVALID, "[scan] line-hz: ...missing");
}
GST_END_TEST

static Suite *
panel_refuse_suite (void)
{
  TCase *tc;
  Suite *suite = files_suite ("panel-refuse", &tc);

  tcase_add_test (tc, a_slip_is_named_with_its_line_and_its_mend);
  tcase_add_test (tc, keys_that_contradict_each_other_are_refused);
  tcase_add_test (tc, impossible_primaries_are_refused);
  tcase_add_test (tc, a_grid_of_gains_must_be_whole_and_only_darken);
  tcase_add_test (tc, no_panel_may_take_a_pin_past_its_supply_or_its_maximum);
  tcase_add_test (tc, a_built_in_name_or_adapter_keeps_its_datasheets_limits);
  tcase_add_test (tc, an_impossible_timing_names_the_line_that_made_it);
  tcase_add_test (tc, a_newer_format_is_named_whatever_else_it_holds);
  tcase_add_test (tc, inheritance_loops_and_lost_parents_are_refused);
  tcase_add_test (tc, what_is_no_panel_file_is_refused_without_a_hang);
  tcase_add_test (tc, one_mebibyte_is_read_and_one_byte_more_is_not);
  tcase_add_test (tc, data_from_caps_is_checked_and_opens_no_file);
  return suite;
}

GST_CHECK_MAIN (panel_refuse);
