/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The three-panel example, judged by the picture that it projects. */
#include <common/pipeline.h>

#define PROJECTOR \
  "\"$BUILD_ROOT/tests/examples/projector\" --png screen.png --frames 4"

/* The LCX026BLT's dots, which the previews show one to a pixel. */
#define WIDTH 804
#define HEIGHT 604

static GstSample *
project (const gchar *arguments)
{
  g_autofree gchar *output = NULL;
  gint status = run_program (&output, PROJECTOR " %s", arguments);

  fail_unless (status == 0, "%s", output);
  return picture_load_png ("screen.png");
}

/* SMPTE's bars from the left, as the colours that are lit. */
static const gchar *const bars[] = { "RGB", "RG-", "-GB", "-G-", "R-B", "R--",
  "--B" };

/* `reversed` names the colours that should be the wrong way round. */
static void
check_bars (GstSample *screen, const gchar *reversed)
{
  for (gint bar = 0; bar < 7; bar++) {
    gdouble light[3];

    picture_light (screen, (bar + 0.3) / 7, 0.2, 0.4 / 7, 0.2, light);
    for (gint colour = 0; colour < 3; colour++) {
      gint from = strchr (reversed, "RGB"[colour]) ? 6 - bar : bar;

      fail_unless (bars[from][colour] == '-' ? light[colour] < 0.02
                                             : light[colour] > 0.7,
          "Bar %d has %.3f of %c.", bar, light[colour], "RGB"[colour]);
    }
  }
}

GST_START_TEST (three_panels_project_the_sources_colours)
{
  g_autoptr (GstSample) screen = project ("");

  check_bars (screen, "");
}
GST_END_TEST

GST_START_TEST (a_panel_whose_mirror_differs_from_the_prism_is_reversed)
{
  g_autoptr (GstSample) screen =
      project ("--prism=red,blue --mirror=red,green");

  check_bars (screen, "GB");
}
GST_END_TEST

/* Where a colour's light is centred, in dots from the middle of the screen. */
static gdouble
centre (GstSample *screen, gint colour, gboolean across)
{
  const gint reach = 40;
  gdouble black[3], light[3], sum = 0, moment = 0;

  picture_light (screen, 0.1, 0.1, 0.1, 0.1, black);
  for (gint i = -reach; i < reach; i++) {
    picture_light (screen, 0.5 + (across ? i : -reach) / (gdouble) WIDTH,
        0.5 + (across ? -reach : i) / (gdouble) HEIGHT,
        (across ? 1.0 : 2.0 * reach) / WIDTH,
        (across ? 2.0 * reach : 1.0) / HEIGHT, light);
    sum += light[colour] - black[colour];
    moment += (light[colour] - black[colour]) * (i + 0.5);
  }
  return moment / sum;
}

GST_START_TEST (a_shift_moves_one_colour_by_a_fraction_of_a_dot)
{
  const gdouble shifts[3][2] = { { 1.5, -0.25 }, { -0.5, 2.25 }, { 0, 0 } };
  /* A soft spot in the middle, as a sharp edge would be measured by its gamma.
   */
  g_autoptr (GstSample) screen =
      project ("--red-shift=1.5,-0.25 --green-shift=-0.5,2.25 "
               "--source='videotestsrc pattern=white ! "
               "video/x-raw,format=AYUV,width=2,height=2 ! "
               "videobox autocrop=true ! video/x-raw,width=80,height=60 ! "
               "videoscale ! video/x-raw,width=800,height=600'");

  for (gint colour = 0; colour < 3; colour++) {
    for (gint axis = 0; axis < 2; axis++) {
      gdouble found =
          centre (screen, colour, axis == 0) - centre (screen, 2, axis == 0);

      fail_unless (ABS (found - shifts[colour][axis]) < 0.06,
          "%c moved by %.2f in %c.", "RGB"[colour], found, "xy"[axis]);
    }
  }
}
GST_END_TEST

static const gchar *const refusals[][2] = {
  { "--mirror=cyan", "\"cyan\" is not a panel" },
  { "--red-shift=0,5,1", "\"0,5,1\" is not a shift" },
  { "--presets=a]b", "can't name presets" },
  { "--blue-device=printer", "\"printer\"" },
};

GST_START_TEST (a_bad_option_is_named)
{
  g_autofree gchar *output = NULL;

  fail_unless_equals_int (
      run_program (&output, PROJECTOR " %s", refusals[__i__][0]), 1);
  fail_unless_contains (output, refusals[__i__][1]);
}
GST_END_TEST

static Suite *
projector_suite (void)
{
  Suite *suite = suite_create ("projector");
  TCase *cases = tcase_create ("general");

  suite_add_tcase (suite, cases);
  tcase_add_checked_fixture (cases, enter_scratch_folder, leave_scratch_folder);
  tcase_add_test (cases, three_panels_project_the_sources_colours);
  tcase_add_test (
      cases, a_panel_whose_mirror_differs_from_the_prism_is_reversed);
  tcase_add_test (cases, a_shift_moves_one_colour_by_a_fraction_of_a_dot);
  tcase_add_loop_test (
      cases, a_bad_option_is_named, 0, G_N_ELEMENTS (refusals));
  return suite;
}

GST_CHECK_MAIN (projector)
