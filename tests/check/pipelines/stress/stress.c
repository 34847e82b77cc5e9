/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Random state changes, seeks, caps changes and property changes, from several
 * threads at once, on a pipeline of all four elements.
 *
 * Each round has its own process and its number as seed. STRESS_OPERATIONS sets
 * their sum, and STRESS_FIRST_ROUND where they start. A seed fixes what each
 * thread does, but not how the threads interleave. GST_DEBUG=check:4 logs the
 * operations. */
#include "operations.h"
#include "source.h"

#include <common/environment.h>
#include <gst/check/gstcheck.h>

#define N_THREADS 4
#define OPERATIONS_A_THREAD 25
#define OPERATIONS_A_ROUND (N_THREADS * OPERATIONS_A_THREAD)
#define DEFAULT_OPERATIONS 300
#define LONGEST_REST_US 30000
#define HANG (100 * GST_SECOND)

#define QUEUE "queue max-size-buffers=2 max-size-bytes=0 max-size-time=0"
#define PIPELINE \
  "stresssrc name=source ! deltaconvert name=convert ! tee name=dots " \
  "dots. ! " QUEUE " ! sonylcdsink name=dots-sink device=virtual " \
  "dots. ! " QUEUE " ! lcdencode name=encode ! tee name=samples " \
  "samples. ! " QUEUE " ! sonylcdsink name=samples-sink " \
  "samples. ! " QUEUE " ! lcdpreview name=preview scale=1 ! " \
  "fakesink name=preview-sink sync=true"

static Subject subject;
static gint errors_are_allowed, frames_converted; /* atomic */

static GstElement *
element (const gchar *name)
{
  g_autoptr (GstElement) found =
      gst_bin_get_by_name (GST_BIN (subject.pipeline), name);

  return found;
}

/* The base classes warn of lateness on a loaded machine, and when a flush cuts
 * a negotiation short, which they then repeat. Elements warn of properties that
 * can have no effect on their stream or device, and of frames that a recording
 * drops. */
static gboolean
is_harmless (GstMessage *message, const GError *error)
{
  return GST_MESSAGE_TYPE (message) == GST_MESSAGE_WARNING &&
      (g_error_matches (error, GST_CORE_ERROR, GST_CORE_ERROR_CLOCK) ||
          g_str_has_prefix (error->message, "Overdrive is off") ||
          g_str_has_prefix (error->message, "The light can't be dimmed") ||
          g_str_has_prefix (error->message, "Colours are not matched") ||
          g_str_has_prefix (error->message, "The glass is drawn in sRGB") ||
          g_str_has_prefix (error->message, "The sink is fed samples") ||
          g_str_has_prefix (error->message, "The recording drops frames") ||
          g_str_equal (error->message, "not negotiated"));
}

/* It runs in the thread that posts, as an app's handler may, and calls back
 * into the element: that would hang if a lock were held. */
static GstBusSyncReply
judge_message (GstBus *bus, GstMessage *message, gpointer data)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (GstStructure) stats = NULL;
  g_autofree gchar *debug = NULL;

  if (GST_MESSAGE_TYPE (message) == GST_MESSAGE_ERROR)
    gst_message_parse_error (message, &error, &debug);
  else if (GST_MESSAGE_TYPE (message) == GST_MESSAGE_WARNING)
    gst_message_parse_warning (message, &error, &debug);
  else if (GST_MESSAGE_TYPE (message) == GST_MESSAGE_EOS)
    return GST_BUS_PASS;

  if (error != NULL && !is_harmless (message, error)) {
    g_object_get (subject.dots_sink, "stats", &stats, NULL);
    fail_unless (g_atomic_int_get (&errors_are_allowed) &&
            strstr (error->message, "limits") == NULL,
        "%s: %s (%s)", GST_MESSAGE_SRC_NAME (message), error->message, debug);
  }
  gst_message_unref (message);
  return GST_BUS_DROP;
}

static GstPadProbeReturn
count_frame (GstPad *pad, GstPadProbeInfo *info, gpointer counter)
{
  g_atomic_int_inc ((gint *) counter);
  return GST_PAD_PROBE_OK;
}

static void
count_frames (GstElement *at, const gchar *pad_name, gint *counter)
{
  g_autoptr (GstPad) pad = gst_element_get_static_pad (at, pad_name);

  gst_pad_add_probe (
      pad, GST_PAD_PROBE_TYPE_BUFFER, count_frame, counter, NULL);
}

static GstPadProbeReturn
answer_allocation (GstPad *pad, GstPadProbeInfo *info, gpointer data)
{
  return GST_QUERY_TYPE (info->data) == GST_QUERY_ALLOCATION
      ? GST_PAD_PROBE_HANDLED
      : GST_PAD_PROBE_OK;
}

/* After new caps, the query would wait in the queue of a branch that has
 * paused, and keep from the others the frame that they need to pause on. */
static void
stop_allocation_queries_at (GstElement *tee)
{
  g_autoptr (GstPad) pad = gst_element_get_static_pad (tee, "sink");

  gst_pad_add_probe (
      pad, GST_PAD_PROBE_TYPE_QUERY_DOWNSTREAM, answer_allocation, NULL, NULL);
}

static void
set_up (gint round)
{
  g_autoptr (GError) error = NULL;

  gst_element_register (
      NULL, "stresssrc", GST_RANK_NONE, stress_source_get_type ());
  subject.pipeline = gst_parse_launch (PIPELINE, &error);
  g_assert_no_error (error);
  subject.source = element ("source");
  subject.convert = element ("convert");
  subject.encode = element ("encode");
  subject.preview = element ("preview");
  subject.dots_sink = element ("dots-sink");
  subject.samples_sink = element ("samples-sink");
  subject.preview_sink = element ("preview-sink");
  subject.any_scan = round % 3 == 1;
  subject.rough = round % 3 == 2;
  /* Under a sanitizer, such a round costs as much as ten others. */
  subject.full_size = round % 25 == 24;

  g_object_set (subject.samples_sink, "device",
      round % 2 == 0 ? "virtual" : "file:/dev/null", NULL);
  set_panel (&subject, subject.any_scan ? "acx306bku" : "lcx005bkb", NULL);
  g_atomic_int_set (&errors_are_allowed, subject.rough);
  gst_bus_set_sync_handler (
      GST_ELEMENT_BUS (subject.pipeline), judge_message, NULL, NULL);
  stop_allocation_queries_at (element ("dots"));
  stop_allocation_queries_at (element ("samples"));
  count_frames (subject.convert, "src", &frames_converted);
}

/* The rests let frames through, so that operations meet them at every stage. */
static gpointer
operate (gpointer seed)
{
  g_autoptr (GRand) rand = g_rand_new_with_seed (GPOINTER_TO_UINT (seed));

  for (gint i = 0; i < OPERATIONS_A_THREAD; i++) {
    do_random_operation (&subject, rand);
    if (g_rand_boolean (rand))
      g_usleep (g_rand_int_range (rand, 0, LONGEST_REST_US));
  }
  return NULL;
}

static void
reach_state (GstState state)
{
  gst_element_set_state (subject.pipeline, state);
  fail_unless (gst_element_get_state (subject.pipeline, NULL, NULL, HANG) ==
          GST_STATE_CHANGE_SUCCESS,
      "The pipeline does not reach %s.", gst_element_state_get_name (state));
}

static void
limit_queues (guint frames)
{
  for (GList *child = GST_BIN_CHILDREN (subject.pipeline); child != NULL;
       child = child->next) {
    if (g_str_has_prefix (GST_OBJECT_NAME (child->data), "queue"))
      g_object_set (child->data, "max-size-buffers", frames, NULL);
  }
}

/* If one branch is dropping late frames, the other's queue must take as many
 * before both sinks have one to pause on.
 *
 * It asks the sinks, not the pipeline. After state changes that raced with
 * seeks, GstBin may stay pending until the next seek, with stock elements too.
 */
static void
pause_sinks (GstElement *const *sinks, gsize n_sinks)
{
  limit_queues (2000);
  gst_element_set_state (subject.pipeline, GST_STATE_PAUSED);
  for (gsize i = 0; i < n_sinks; i++)
    fail_unless (gst_element_get_state (sinks[i], NULL, NULL, HANG) ==
            GST_STATE_CHANGE_SUCCESS,
        "%s does not pause.", GST_OBJECT_NAME (sinks[i]));
  limit_queues (2);
}

/* From wherever it was left, a stretch must play to its end on every sink. */
static void
check_it_still_plays (void)
{
  static gint frames[3]; /* atomic */
  GstElement *sinks[] = { subject.dots_sink, subject.samples_sink,
    subject.preview_sink };
  GstBus *bus = GST_ELEMENT_BUS (subject.pipeline);

  if (subject.rough) {
    reach_state (GST_STATE_NULL);
    restore_usable_settings (&subject);
    g_atomic_int_set (&errors_are_allowed, FALSE);
  }
  /* A sink that is asleep from its start sends no field. */
  g_object_set (subject.dots_sink, "sleep", FALSE, NULL);
  g_object_set (subject.samples_sink, "sleep", FALSE, NULL);
  pause_sinks (sinks, G_N_ELEMENTS (sinks));
  for (gsize i = 0; i < G_N_ELEMENTS (sinks); i++)
    count_frames (sinks[i], "sink", &frames[i]);
  gst_bus_set_flushing (bus, TRUE);
  fail_unless (gst_element_seek (subject.pipeline, 1, GST_FORMAT_TIME,
      GST_SEEK_FLAG_FLUSH, GST_SEEK_TYPE_SET, 0, GST_SEEK_TYPE_SET,
      GST_SECOND / 20));
  reach_state (GST_STATE_PAUSED);
  gst_bus_set_flushing (bus, FALSE);
  reach_state (GST_STATE_PLAYING);

  g_autoptr (GstMessage) end = gst_bus_timed_pop (bus, HANG);
  fail_if (end == NULL, "The stream does not end.");
  for (gsize i = 0; i < G_N_ELEMENTS (sinks); i++)
    fail_unless (g_atomic_int_get (&frames[i]) > 0, "%s got no frame.",
        GST_OBJECT_NAME (sinks[i]));
}

static void
check_no_violation (GstElement *glass)
{
  g_autoptr (GstStructure) stats = NULL;
  guint64 fields, violations;

  g_object_get (glass, "stats", &stats, NULL);
  fail_unless (gst_structure_get (stats, "fields", G_TYPE_UINT64, &fields,
      "violations", G_TYPE_UINT64, &violations, NULL));
  fail_unless (fields > 0, "%s showed nothing.", GST_OBJECT_NAME (glass));
  fail_unless_equals_uint64 (violations, 0);
}

GST_START_TEST (random_operations_leave_the_pipeline_working)
{
  GThread *threads[N_THREADS];

  set_up (__i__);
  reach_state (GST_STATE_PLAYING);
  for (gint i = 0; i < N_THREADS; i++)
    threads[i] = g_thread_new (
        "operate", operate, GINT_TO_POINTER (__i__ * N_THREADS + i));
  for (gint i = 0; i < N_THREADS; i++)
    g_thread_join (threads[i]);

  check_it_still_plays ();
  reach_state (GST_STATE_NULL);
  check_no_violation (subject.dots_sink);
  check_no_violation (subject.samples_sink);
  check_no_violation (subject.preview);
  g_print ("Round %d: %d operations over %d frames\n", __i__,
      OPERATIONS_A_ROUND, g_atomic_int_get (&frames_converted));
  gst_check_object_destroyed_on_unref (subject.pipeline);
}
GST_END_TEST

static Suite *
stress_suite (void)
{
  Suite *suite = suite_create ("stress");
  TCase *cases = tcase_create ("general");
  gint first = env_number ("STRESS_FIRST_ROUND", 0);
  gint operations = env_number ("STRESS_OPERATIONS", DEFAULT_OPERATIONS);

  suite_add_tcase (suite, cases);
  tcase_add_loop_test (cases, random_operations_leave_the_pipeline_working,
      first, first + MAX (operations / OPERATIONS_A_ROUND, 1));
  return suite;
}

GST_CHECK_MAIN (stress)
