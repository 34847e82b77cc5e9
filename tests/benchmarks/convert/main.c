/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Times deltaconvert beside general scalers, in one run. It prints one figure a
 * line, as case, name and value with tabs between. report.py turns
 * the figures into the tables of docs/reference/performance.md. */
#include "contenders.h"

#include <malloc.h>
#include <sonylcd/kernels/kernels.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#define MAX_ENTRIES 48
#define N_MAIN_CASES 5

typedef struct
{
  const gchar *name;
  Contender contender;
  GArray *times;
} Entry;

typedef struct
{
  Case *on;
  gboolean one_frame; /* over and over, so that it can stay in the cache */
  gint n;
  Entry entries[MAX_ENTRIES];
} Race;

#define CASE(name, w, h, ...) \
  { \
    .format = GST_VIDEO_FORMAT_##name, .width = (w), .height = (h), \
    __VA_ARGS__ \
  }
#define VIEWFINDER .panel = "lcx005bkb", .panel_width = 521, .panel_height = 218
#define PROJECTOR .panel = "lcx026blt", .panel_width = 804, .panel_height = 604

static Case cases[] = {
  CASE (YUY2, 640, 480, VIEWFINDER),
  CASE (YUY2, 1280, 720, VIEWFINDER),
  CASE (NV12, 1920, 1080, VIEWFINDER),
  CASE (BGRx, 1920, 1080, VIEWFINDER),
  CASE (NV12, 1920, 1080, PROJECTOR),
  CASE (NV12, 3840, 2160, VIEWFINDER),
  CASE (BGRx, 3840, 2160, VIEWFINDER),
  /* A tenth of 4K's pixels. */
  CASE (NV12, 1216, 682, VIEWFINDER),
  CASE (BGRx, 1216, 682, VIEWFINDER),
  CASE (P010_10LE, 1920, 1080, VIEWFINDER),
  CASE (RGB, 1920, 1080, VIEWFINDER),
};

static gint rounds = 13, only_case = -1;
static gchar *only_names;
static GStrv given_cases, given_lines;
static gboolean least, counted;

static void
record (const Case *on, const gchar *name, gdouble value)
{
  printf ("%s %dx%d to %dx%d\t%s\t%.1f\n",
      gst_video_format_to_string (on->format), on->width, on->height,
      on->panel_width, on->panel_height, name, value);
  fflush (stdout);
}

static gboolean
is_wanted (const gchar *name)
{
  return only_names == NULL || g_regex_match_simple (only_names, name, 0, 0);
}

static void
add_entry (Race *race, const gchar *name, Contender contender)
{
  if (contender.run == NULL)
    return;
  if (counted) {
    record (race->on, name, mark_frames (race->on, &contender));
    contender.free (contender.state);
    return;
  }
  g_assert (race->n < MAX_ENTRIES);
  race->entries[race->n++] =
      (Entry){ name, contender, g_array_new (FALSE, FALSE, sizeof (gdouble)) };
}

/* A macro, so that only the wanted contenders are made. */
#define enter(race, name, contender) \
  (is_wanted (name) ? add_entry (race, name, contender) : (void) 0)

static gdouble
now_us (clockid_t clock)
{
  struct timespec time;

  clock_gettime (clock, &time);
  return (gdouble) time.tv_sec * 1e6 + (gdouble) time.tv_nsec / 1e3;
}

static gint
compare (gconstpointer a, gconstpointer b)
{
  gdouble x = *(const gdouble *) a, y = *(const gdouble *) b;

  return (x > y) - (x < y);
}

/* The contenders take turns, so that a busy spell slows them all alike. A turn
 * is each frame twice. Only the second pass is timed, so that the caches do not
 * depend on whose turn came before. Frames are timed in twos, since the sink
 * does more for an odd field than for an even one. */
static void
run_race (Race *race, clockid_t clock)
{
  gint n_frames = race->one_frame ? 1 : N_FRAMES;

  for (gint turn = 0; turn < rounds * race->n; turn++) {
    Entry *entry = &race->entries[turn % race->n];
    Contender *contender = &entry->contender;

    for (gint i = 0; i < N_FRAMES; i++)
      contender->run (race->on, contender->state, i % n_frames);
    for (gint i = 0; i < N_FRAMES; i += 2) {
      gdouble start = now_us (clock);

      contender->run (race->on, contender->state, i % n_frames);
      contender->run (race->on, contender->state, (i + 1) % n_frames);
      gdouble time = (now_us (clock) - start) / 2;
      g_array_append_val (entry->times, time);
    }
  }
  for (Entry *entry = race->entries; entry < race->entries + race->n; entry++) {
    g_array_sort (entry->times, compare);
    record (race->on, entry->name,
        g_array_index (
            entry->times, gdouble, least ? 0 : entry->times->len / 2));
    g_array_unref (entry->times);
    entry->contender.free (entry->contender.state);
  }
}

static void
race_peers (Case *on)
{
  Race race = { .on = on };

  enter (&race, "read once", read_once_new (on));
  enter (&race, "libyuv packed", libyuv_new (on, FALSE));
  enter (&race, "libyuv planar", libyuv_new (on, TRUE));
  enter (&race, "fast", elements_new (on, "quality=fast", NULL));
  enter (&race, "balanced", elements_new (on, "quality=balanced", NULL));
  enter (&race, "best", elements_new (on, "quality=best", NULL));
  enter (&race, "mirrored", elements_new (on, "video-direction=horiz", NULL));
  enter (&race, "turned", elements_new (on, "video-direction=90r", NULL));
  enter (&race, "pq", pq_new (on, ""));
  enter (&race, "orc", elements_new (on, "quality=balanced", "orc"));
  enter (&race, "interlaced", interlaced_new (on));
  enter (&race, "zoom ramp", ramp_new (on));
  enter (
      &race, "offset", elements_new (on, "x-offset=0.5 y-offset=0.25", NULL));
  enter (&race, "keystone", elements_new (on, KEYSTONE, NULL));
  enter (&race, "moving corner", moving_corner_new (on));
  enter (&race, "lcdencode", encode_new (on, ""));
  enter (&race, "shaded", encode_new (on, SHADING));
  enter (&race, "encoded", elements_new (on, "! lcdencode", NULL));
  enter (&race, "encoded orc", elements_new (on, "! lcdencode", "orc"));
  enter (&race, "encoded c", elements_new (on, "! lcdencode", "c"));
  enter (&race, "wire noise", wire_new (on, PICTURES_NOISE));
  enter (&race, "wire pan", wire_new (on, PICTURES_PAN));
  enter (&race, "gst linear",
      video_converter_new (on, GST_VIDEO_RESAMPLER_METHOD_LINEAR));
  enter (&race, "gst lanczos",
      video_converter_new (on, GST_VIDEO_RESAMPLER_METHOD_LANCZOS));
  enter (&race, "swscale", swscale_new (on));
  for (GStrv line = given_lines; line != NULL && *line != NULL; line++)
    add_entry (&race, *line, elements_new (on, *line, NULL));
  run_race (&race, CLOCK_PROCESS_CPUTIME_ID);
}

/* The projector shows red here, since luma has nothing to match. */
static void
race_gamuts (Case *on)
{
  static const gchar *const settings[] = { "quality=fast gamut=native",
    "quality=fast gamut=match", "quality=balanced gamut=native",
    "quality=balanced gamut=match", "quality=best gamut=native",
    "quality=best gamut=match" };
  Race race = { .on = on };

  for (gsize i = 0; i < G_N_ELEMENTS (settings); i++) {
    g_autofree gchar *rest = g_strconcat (settings[i],
        g_str_equal (on->panel, "lcx026blt")
            ? " channel=red panel=\"" MEASURED_PROJECTOR "\""
            : "",
        NULL);

    enter (&race, settings[i], elements_new (on, rest, NULL));
  }
  run_race (&race, CLOCK_THREAD_CPUTIME_ID);
}

/* ORC reads ORC_CODE once, so its backup code needs a process of its own. */
static void
race_backup (gint index)
{
  g_autofree gchar *which = g_strdup_printf ("--case=%d", index);
  g_autofree gchar *turns = g_strdup_printf ("--rounds=%d", MIN (rounds, 3));
  gchar *argv[] = { "/proc/self/exe", which, turns, "--only=^encoded orc$",
    NULL };
  g_auto (GStrv) env =
      g_environ_setenv (g_get_environ (), "ORC_CODE", "backup", TRUE);
  g_autofree gchar *output = NULL;

  if (!g_spawn_sync (
          NULL, argv, env, 0, NULL, NULL, &output, NULL, NULL, NULL) ||
      strchr (output, '\t') == NULL)
    g_error ("The run with ORC_CODE=backup failed.");
  record (&cases[index], "encoded orc backup",
      g_ascii_strtod (strrchr (output, '\t'), NULL));
}

static gsize
heap_bytes (void)
{
  struct mallinfo2 heap = mallinfo2 ();

  return heap.uordblks + heap.hblkhd;
}

/* All that the element holds while it runs, its output buffer included. */
static void
weigh (
    Case *on, const gchar *name, const gchar *properties, const gchar *kernels)
{
  if (!is_wanted (name))
    return;
  gsize before = heap_bytes ();
  Contender contender = elements_new (on, properties, kernels);

  record (on, name, (gdouble) (heap_bytes () - before) / 1024);
  contender.free (contender.state);
}

static void
race_large (Case *on)
{
  Race alone = { .on = on }, threads = { .on = on };

  enter (&alone, "read once", read_once_new (on));
  enter (&alone, "fast", elements_new (on, "quality=fast", NULL));
  enter (&alone, "balanced", elements_new (on, "quality=balanced", NULL));
  enter (&alone, "best", elements_new (on, "quality=best", NULL));
  run_race (&alone, CLOCK_THREAD_CPUTIME_ID);
  enter (&threads, "one thread", elements_new (on, "n-threads=1", NULL));
  enter (&threads, "two threads", elements_new (on, "n-threads=2", NULL));
  run_race (&threads, CLOCK_MONOTONIC);
  weigh (on, "KiB balanced", "", NULL);
  weigh (on, "KiB best two threads", "quality=best n-threads=2", NULL);
  weigh (on, "KiB orc", "", "orc");
}

static void
race_hdr (Case *on)
{
  Race race = { .on = on };

  enter (&race, "balanced", elements_new (on, "", NULL));
  enter (&race, "pq", pq_new (on, ""));
  enter (&race, "pq match", pq_new (on, "gamut=match"));
  enter (&race, "gst lanczos",
      video_converter_new (on, GST_VIDEO_RESAMPLER_METHOD_LANCZOS));
  run_race (&race, CLOCK_THREAD_CPUTIME_ID);
}

static void
race_cached (Case *on)
{
  Race race = { .on = on, .one_frame = TRUE };

  enter (&race, "cached read once", read_once_new (on));
  enter (&race, "cached balanced", elements_new (on, "quality=balanced", NULL));
  run_race (&race, CLOCK_THREAD_CPUTIME_ID);
}

int
main (int argc, char **argv)
{
  const GOptionEntry options[] = {
    { "rounds", 0, 0, G_OPTION_ARG_INT, &rounds, "Turns of eight frames", "N" },
    { "case", 0, 0, G_OPTION_ARG_INT, &only_case, "One case, from 0", "N" },
    { "source", 0, 0, G_OPTION_ARG_STRING_ARRAY, &given_cases,
        "A case in place of the usual ones; may be repeated",
        "YUY2:640x480:lcx005bkb" },
    { "convert", 0, 0, G_OPTION_ARG_STRING_ARRAY, &given_lines,
        "Also run deltaconvert with this after it; may be repeated", "TEXT" },
    { "counted", 0, 0, G_OPTION_ARG_NONE, &counted,
        "Time nothing, and mark frames for tools/count", NULL },
    { "only", 0, 0, G_OPTION_ARG_STRING, &only_names, "Names to time",
        "REGEX" },
    { "least", 0, 0, G_OPTION_ARG_NONE, &least,
        "Give the least time, not the median, to tune on a busy machine",
        NULL },
    { 0 },
  };
  g_autoptr (GOptionContext) context = g_option_context_new (NULL);
  g_autoptr (GError) error = NULL;

  g_option_context_add_main_entries (context, options, NULL);
  if (!g_option_context_parse (context, &argc, &argv, &error) || rounds < 1) {
    g_printerr (
        "%s\n", error != NULL ? error->message : "Use --rounds=1 or more.");
    return EXIT_FAILURE;
  }
  gst_init (NULL, NULL);
  printf ("# kernels: %s\n", slcd_kernels_choose ().name);

  for (GStrv text = given_cases; text != NULL && *text != NULL; text++) {
    Case given;

    if (!case_parse (&given, *text))
      return EXIT_FAILURE;
    case_open (&given);
    race_peers (&given);
    case_close (&given);
  }
  for (gint i = 0; given_cases == NULL && i < (gint) G_N_ELEMENTS (cases);
       i++) {
    if (only_case >= 0 && i != only_case)
      continue;
    case_open (&cases[i]);
    if (i < N_MAIN_CASES)
      race_peers (&cases[i]);
    else if (cases[i].format == GST_VIDEO_FORMAT_P010_10LE)
      race_hdr (&cases[i]);
    else
      race_large (&cases[i]);
    if (GST_VIDEO_INFO_IS_RGB (&cases[i].in) && cases[i].height == 1080)
      race_cached (&cases[i]);
    if (i < N_MAIN_CASES)
      race_gamuts (&cases[i]);
    if (i < N_MAIN_CASES && is_wanted ("encoded orc backup"))
      race_backup (i);
    case_close (&cases[i]);
  }
  if (counted)
    print_code_addresses ();
  return EXIT_SUCCESS;
}
