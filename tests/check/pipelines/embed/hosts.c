/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* projector-server and three projector-host processes, on loopback.
 *
 * The server's clock starts at zero, so a host can know it only from the
 * network. All four share this machine's monotonic time, by which the test
 * judges them. step.c has the exact fields, on a test clock. */
#include <common/pipeline.h>
#include <gio/gio.h>
#include <math.h>
#include <sys/prctl.h>

#define N_HOSTS 3
#define DELAY ((gint64) (200 * GST_MSECOND)) /* projector-host's default */
#define FRAMES_WATCHED 6

typedef struct
{
  GSubprocess *process;
  GDataInputStream *output;
} Program;

static void
end_with_the_test (gpointer data)
{
  prctl (PR_SET_PDEATHSIG, SIGKILL);
}

G_GNUC_PRINTF (1, 2)
static Program
start (const gchar *format, ...)
{
  g_autoptr (GSubprocessLauncher) launcher =
      g_subprocess_launcher_new (G_SUBPROCESS_FLAGS_STDOUT_PIPE);
  va_list args;

  va_start (args, format);
  g_autofree gchar *command = g_strdup_vprintf (format, args);
  va_end (args);
  g_autofree gchar *line =
      g_strconcat ("exec \"$BUILD_ROOT\"/tests/examples/", command, NULL);

  g_subprocess_launcher_set_child_setup (
      launcher, end_with_the_test, NULL, NULL);
  GSubprocess *process =
      g_subprocess_launcher_spawn (launcher, NULL, "sh", "-c", line, NULL);
  fail_if (process == NULL);
  return (Program){ .process = process,
    .output =
        g_data_input_stream_new (g_subprocess_get_stdout_pipe (process)) };
}

static void
finish (Program *program)
{
  fail_unless (g_subprocess_wait_check (program->process, NULL, NULL));
  g_object_unref (program->output);
  g_object_unref (program->process);
}

static gchar *
read_line (Program *program)
{
  gchar *line =
      g_data_input_stream_read_line (program->output, NULL, NULL, NULL);

  fail_if (line == NULL, "A program ended early.");
  return line;
}

static gint64
number_after (const gchar *line, const gchar *label)
{
  fail_unless_contains (line, label);
  return g_ascii_strtoll (strstr (line, label) + strlen (label), NULL, 10);
}

/* Load can only make a frame late. A host that does not know the server's clock
 * takes each one as it arrives, which is the whole delay too soon. */
static void
check_it_waits_for_each_frame (Program *host, gint64 zero)
{
  for (gint frame = 0; frame < FRAMES_WATCHED; frame++) {
    g_autofree gchar *line = read_line (host);
    gint64 early =
        number_after (line, "due=") - (number_after (line, "taken=") - zero);

    fail_unless (early < DELAY * 2 / 3, "Frame %d was taken %.0f ms early.",
        frame, early / 1e6);
  }
}

static void
check_colour (gint colour, gint level)
{
  g_autofree gchar *path = g_strdup_printf ("%d.png", colour);
  g_autoptr (GstSample) glass = picture_load_png (path);
  gdouble light[3];

  picture_light (glass, 0.4, 0.4, 0.2, 0.2, light);
  for (gint c = 0; c < 3; c++)
    fail_unless (
        fabs (light[c] - (c == colour ? pow (level / 255.0, 2.2) : 0)) < 0.03,
        "Host %d shows %.3f of %c.", colour, light[c], "RGB"[c]);
}

GST_START_TEST (three_hosts_get_their_colours_and_the_clock)
{
  static const gint levels[N_HOSTS] = { 0xe0, 0x60, 0xa0 };
  Program server =
      start ("projector-server --port=0 --trace --source='videotestsrc "
             "pattern=solid-color foreground-color=0xff%02x%02x%02x ! "
             "video/x-raw,format=BGRx,width=80,height=60,framerate=15/1'",
          levels[0], levels[1], levels[2]);
  gchar *commands[N_HOSTS];
  Program hosts[N_HOSTS];

  for (gint i = 0; i < N_HOSTS; i++)
    commands[i] = read_line (&server);
  g_autofree gchar *zero = read_line (&server);

  for (gint i = 0; i < N_HOSTS; i++) {
    fail_unless_contains (commands[i], "projector-host --server=127.0.0.1 ");
    fail_unless_contains (
        commands[i], i == 1 ? "--sync-pin=lead" : "--sync-pin=follow");
    hosts[i] = start ("%s --device=virtual --trace --png=%d.png",
        strstr (commands[i], "projector-host"), i);
    g_free (commands[i]);
  }
  for (gint i = 0; i < N_HOSTS; i++)
    check_it_waits_for_each_frame (&hosts[i], number_after (zero, "zero="));

  /* A host ends with its stream. */
  g_subprocess_send_signal (server.process, SIGINT);
  finish (&server);
  for (gint i = 0; i < N_HOSTS; i++) {
    finish (&hosts[i]);
    check_colour (i, levels[i]);
  }
}
GST_END_TEST

static Suite *
hosts_suite (void)
{
  Suite *suite = suite_create ("hosts");
  TCase *cases = tcase_create ("general");

  skip_without ("gdppay", "gstreamer1.0-plugins-bad");
  suite_add_tcase (suite, cases);
  tcase_add_checked_fixture (cases, enter_scratch_folder, leave_scratch_folder);
  tcase_add_test (cases, three_hosts_get_their_colours_and_the_clock);
  return suite;
}

GST_CHECK_MAIN (hosts)
