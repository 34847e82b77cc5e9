/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* device=vcd, read back from the file. A run has two white fields at each end.
 */
#include <common/deadline.h>
#include <common/sinkbench.h>
#include <common/vcdreader.h>
#include <glib/gstdio.h>
#include <sonylcd/device/vcdtext.h>

#define FIELD (GST_SECOND / 60)

static gchar *path;

static void
set_up (void)
{
  g_close (g_file_open_tmp ("sonylcd-XXXXXX.vcd", &path, NULL), NULL);
}

static void
tear_down (void)
{
  g_unlink (path);
  g_free (path);
}

static SinkBench
start_recording (SlcdStream stream, const gchar *properties)
{
  g_autofree gchar *all =
      g_strdup_printf ("device=\"vcd:%s\" %s", path, properties);

  return sink_bench_new (stream, all);
}

static void
assert_field_has_amplitude (const VcdFile *file, guint field, gint mv)
{
  assert_equals_int (vcd_field (file, field)->mv->len, 218 * 174);
  for (guint i = 0; i < 218 * 174; i++) {
    gint sign = (i / 174 + field) % 2 ? -1 : 1;

    if (ABS (vcd_sample (file, field, i) - sign * mv) > 30)
      ck_abort_msg ("field %u, sample %u is %d mV, not %d", field, i,
          vcd_sample (file, field, i), sign * mv);
  }
}

GST_START_TEST (grey_186_is_v50_on_the_pins_between_white_fields)
{
  static const gchar *const pins[] = { "RED", "GREEN", "BLUE" };
  static const gint v50_mv[] = { 1900, 2000, 2100 };
  SinkBench bench = start_recording (make_stream ("lcx005bkb", NULL, 10), "");

  sink_push_flat (&bench, 186, 0, 2 * FIELD);
  sink_bench_free (&bench);

  g_auto (VcdFile) file = vcd_read (path, pins[__i__], 6000);
  assert_equals_int (file.fields->len, 6);
  fail_unless (file.starts_at_rest && file.ends_at_rest);
  for (guint field = 0; field < 6; field++) {
    assert_field_has_amplitude (
        &file, field, field / 2 == 1 ? v50_mv[__i__] : 500);
    assert_equals_int (vcd_field (&file, field)->com_mv, -400);
  }
}
GST_END_TEST

GST_START_TEST (any_two_fields_of_a_still_cancel_across_gaps_and_flushes)
{
  SinkBench bench = start_recording (make_stream ("lcx005bkb", NULL, 10), "");
  GstBuffer *still = make_flat_dots (&bench.stream, 0);

  for (gsize i = 0; i < gst_buffer_get_size (still); i += 7)
    gst_buffer_memset (still, i, i / 7, 7);
  GST_BUFFER_PTS (still) = 0;
  GST_BUFFER_DURATION (still) = FIELD;
  gst_harness_push (bench.harness, gst_buffer_ref (still));
  gst_harness_push_event (bench.harness, gst_event_new_gap (FIELD, 2 * FIELD));
  sink_flush (&bench);
  gst_harness_push (bench.harness, still);
  sink_bench_free (&bench);

  g_auto (VcdFile) file = vcd_read (path, "GREEN", 6000);
  assert_equals_int (file.fields->len, 2 + 4 + 2);
  for (guint field = 2; field < 5; field++) {
    for (guint i = 0; i < 218 * 174; i++) {
      if (vcd_sample (&file, field, i) + vcd_sample (&file, field + 1, i) != 0)
        ck_abort_msg ("field %u, sample %u", field, i);
    }
  }
}
GST_END_TEST

GST_START_TEST (each_row_keeps_alternating_when_the_scan_turns_over)
{
  SinkBench bench = start_recording (make_stream ("acx306bku", NULL, 10), "");

  sink_push_flat (&bench, 0, 0, 2 * FIELD);
  g_object_set (bench.sink, "v-scan", SLCD_V_SCAN_UP, NULL);
  sink_push_flat (&bench, 0, 2 * FIELD, 2 * FIELD);
  sink_bench_free (&bench);

  g_auto (VcdFile) file = vcd_read (path, "RED", 6000);
  assert_equals_int (file.fields->len, 12);
  for (guint field = 0; field < 12; field++) {
    gint top_row_mv = vcd_sample (&file, field, field < 6 ? 0 : 239 * 164);

    assert_equals_int (top_row_mv > 0, field % 2 == 0);
  }
}
GST_END_TEST

GST_START_TEST (fields_follow_stream_time_whatever_the_frame_rate)
{
  static const struct
  {
    const gchar *mode;
    gint fps, fields;
    gboolean timed;
  } cases[] = { { "ntsc", 10, 12, TRUE }, { "ntsc", 120, 12, TRUE },
    { "pal", 25, 10, TRUE }, { "ntsc", 25, 12, FALSE } };
  gint fps = cases[__i__].fps;
  SlcdStream stream = make_stream ("lcx005bkb", cases[__i__].mode, 10);

  stream.fps_n = fps;
  SinkBench bench = sink_bench_new (stream, "device=vcd:/dev/null");
  /* A fifth of a second, which starts an hour in. */
  for (gint i = 0; i < fps / 5; i++)
    sink_push_flat (&bench, 100,
        cases[__i__].timed ? (GstClockTime) (3600 * fps + i) * GST_SECOND / fps
                           : GST_CLOCK_TIME_NONE,
        GST_CLOCK_TIME_NONE);
  assert_equals_uint64 (sink_stat (&bench, "fields"), 2 + cases[__i__].fields);
  sink_bench_free (&bench);
}
GST_END_TEST

GST_START_TEST (the_backlight_is_off_at_both_ends_and_com_stays_in_range)
{
  SinkBench bench = start_recording (make_stream ("acx306bku", NULL, 10), "");
  static const gint backlight_ma[] = { 0, 0, 20, 25, 0, 20, 0, 0 };
  static const gint com_mv[] = { -500, -500, -500, -450, -400, -600 };

  sink_push_flat (&bench, 100, 0, FIELD);
  gst_util_set_object_arg (G_OBJECT (bench.sink), "backlight", "25");
  g_object_set (bench.sink, "vcom", 0.05, NULL);
  sink_push_flat (&bench, 100, FIELD, FIELD);
  gst_util_set_object_arg (G_OBJECT (bench.sink), "backlight", "off");
  g_object_set (bench.sink, "vcom", 1.0, NULL);
  sink_push_flat (&bench, 100, 2 * FIELD, FIELD);
  gst_util_set_object_arg (G_OBJECT (bench.sink), "backlight", "standard");
  g_object_set (bench.sink, "vcom", -1.0, NULL);
  sink_push_flat (&bench, 100, 3 * FIELD, FIELD);
  sink_bench_free (&bench);

  g_auto (VcdFile) file = vcd_read (path, "RED", 6000);
  assert_equals_int (file.fields->len, 8);
  for (guint i = 0; i < 8; i++) {
    assert_equals_int (vcd_field (&file, i)->backlight_ma, backlight_ma[i]);
    assert_equals_int (vcd_field (&file, i)->com_mv, com_mv[MIN (i, 5)]);
  }
}
GST_END_TEST

GST_START_TEST (samples_with_no_inversion_reach_the_pins_inverted)
{
  SlcdStream stream = make_stream ("lcx005bkb", NULL, 10);

  stream.is_samples = TRUE;
  SinkBench bench = start_recording (stream, "");
  GstBuffer *buffer = gst_harness_create_buffer (
      bench.harness, slcd_stream_samples_size (&stream));
  gst_buffer_memset (buffer, 0, 0xff, gst_buffer_get_size (buffer));
  gst_harness_push (bench.harness, buffer);
  assert_message (bench.bus, GST_MESSAGE_WARNING, "wrong polarity");
  sink_bench_free (&bench);

  g_auto (VcdFile) file = vcd_read (path, "RED", 6000);
  assert_field_has_amplitude (&file, 2, 4500);
  assert_field_has_amplitude (&file, 3, 4500);
}
GST_END_TEST

GST_START_TEST (the_file_has_every_pin_that_carries_a_signal)
{
  static const gchar *const cases[][2] = {
    { "lcx005bkb",
        " HST HCK1 HCK2 VST VCK1 VCK2 EN CLR RGT RED GREEN BLUE COM " },
    { "acx306bku",
        " HST HCK1 HCK2 VST VCK EN WIDE RGT DWN RED GREEN BLUE PSIG COM REF "
        "BL2_mA " },
    { "lcx026blt",
        " HST HCK1 HCK2 VST VCK ENB PCG BLK RGT DWN MODE1 MODE2 MODE3 SIG1 "
        "SIG2 SIG3 SIG4 SIG5 SIG6 PSIG COM " },
  };
  SinkBench bench =
      start_recording (make_stream (cases[__i__][0], NULL, 8), "");

  sink_push_flat (&bench, 100, 0, FIELD);
  g_auto (VcdFile) file = vcd_read (path, "COM", 0);
  assert_equals_string (file.names->str, cases[__i__][1]);
  sink_bench_free (&bench);
}
GST_END_TEST

GST_START_TEST (a_name_from_a_panel_file_stays_one_word)
{
  g_auto (SlcdStream) stream = make_stream ("lcx005bkb", NULL, 10);
  g_autoptr (SlcdPanel) panel = slcd_panel_copy (stream.panel);
  const SlcdDrive drive = { 0 };

  g_strlcpy (panel->com_pin, "x $end\n#9[1]", sizeof panel->com_pin);
  g_autoptr (SlcdVcd) vcd = slcd_vcd_new (panel, &drive);
  fail_unless (strstr (slcd_vcd_header (vcd), " x__end__9_1_ $end\n") != NULL);
}
GST_END_TEST

GST_START_TEST (another_panel_in_the_same_file_is_an_error)
{
  SinkBench bench = sink_bench_new (
      make_stream ("lcx005bkb", NULL, 10), "device=vcd:/dev/null");

  sink_push_flat (&bench, 100, 0, FIELD);
  slcd_stream_clear (&bench.stream);
  bench.stream = make_stream ("acx306bku", NULL, 10);
  gst_harness_set_src_caps (bench.harness, make_caps (&bench.stream));
  assert_equals_int (sink_push_flat (&bench, 9, FIELD, FIELD), GST_FLOW_ERROR);
  assert_message (bench.bus, GST_MESSAGE_ERROR, "its own file");
  sink_bench_free (&bench);
}
GST_END_TEST

GST_START_TEST (dim_and_sleep_reach_the_pins_and_each_shown_frame_is_announced)
{
  SinkBench bench = start_recording (
      make_stream ("acx306bku", NULL, 10), "dim=0.5 post-shown=true");
  static const gint backlight_ma[] = { 0, 0, 10, 10, 0, 0, 0, 0, 5, 5, 0, 0 };
  static const guint64 shown[][2] = { { 0, 2 }, { 5, 8 } };

  for (gint i = 0; i < 6; i++) {
    g_object_set (bench.sink, "sleep", i > 0 && i < 5, NULL);
    sink_push_flat (&bench, 100, i * GST_SECOND / 30, 2 * FIELD);
    g_object_set (bench.sink, "dim", 0.2, "backlight", 25, NULL);
  }
  assert_equals_uint64 (sink_stat (&bench, "rendered"), 2);
  assert_equals_uint64 (sink_stat (&bench, "dropped"), 4);
  for (gsize i = 0; i < G_N_ELEMENTS (shown); i++) {
    g_autoptr (GstMessage) message = gst_bus_pop_filtered (
        bench.bus, GST_MESSAGE_ELEMENT | GST_MESSAGE_WARNING);
    g_autoptr (GstStructure) expected = gst_structure_new ("sonylcd-shown",
        "running-time", G_TYPE_UINT64, shown[i][0] * GST_SECOND / 30, "field",
        G_TYPE_UINT64, shown[i][1], "time", G_TYPE_UINT64, GST_CLOCK_TIME_NONE,
        "exact", G_TYPE_BOOLEAN, TRUE, NULL);

    fail_unless (
        gst_structure_is_equal (gst_message_get_structure (message), expected));
  }
  fail_if (gst_bus_pop_filtered (
      bench.bus, GST_MESSAGE_ELEMENT | GST_MESSAGE_WARNING));
  sink_bench_free (&bench);

  g_auto (VcdFile) file = vcd_read (path, "RED", 6000);
  assert_equals_int (file.fields->len, G_N_ELEMENTS (backlight_ma));
  for (guint i = 0; i < file.fields->len; i++)
    assert_equals_int (vcd_field (&file, i)->backlight_ma, backlight_ma[i]);
}
GST_END_TEST

static gint snapshots, snapshots_may_stop;

static gpointer
keep_taking_snapshots (gpointer sink)
{
  while (!g_atomic_int_get (&snapshots_may_stop)) {
    g_autoptr (GstSample) sample = NULL;

    g_signal_emit_by_name (sink, "snapshot", &sample);
    g_atomic_int_inc (&snapshots);
  }
  return NULL;
}

static GstBusSyncReply
take_snapshot_when_shown (GstBus *bus, GstMessage *message, gpointer count)
{
  g_autoptr (GstSample) sample = NULL;

  if (gst_message_has_name (message, "sonylcd-shown")) {
    g_signal_emit_by_name (GST_MESSAGE_SRC (message), "snapshot", &sample);
    g_atomic_int_inc ((gint *) count);
  }
  return GST_BUS_PASS;
}

/* The streaming thread sends the fields, and shares the device with them all.
 */
GST_START_TEST (snapshots_from_any_thread_and_a_recording_do_not_block)
{
  SinkBench bench = sink_bench_new (make_stream ("lcx005bkb", NULL, 10),
      "device=file:/dev/null post-shown=true");
  GThread *threads[2];
  gint handled = 0;

  gst_bus_set_sync_handler (
      bench.bus, take_snapshot_when_shown, &handled, NULL);
  for (gsize i = 0; i < G_N_ELEMENTS (threads); i++)
    threads[i] = g_thread_new (NULL, keep_taking_snapshots, bench.sink);
  for (gint i = 0; i < 10; i++) {
    gint before = g_atomic_int_get (&snapshots);

    assert_equals_int (
        sink_push_flat (&bench, 20 * i, i * GST_SECOND / 10, 6 * FIELD),
        GST_FLOW_OK);
    wait_until (g_atomic_int_get (&snapshots) > before);
  }
  g_atomic_int_set (&snapshots_may_stop, TRUE);
  for (gsize i = 0; i < G_N_ELEMENTS (threads); i++)
    g_thread_join (threads[i]);
  assert_equals_int (handled, 10);
  assert_equals_uint64 (sink_stat (&bench, "fields"), 2 + 10 * 6);
  sink_bench_free (&bench);
}
GST_END_TEST

static Suite *
record_suite (void)
{
  Suite *suite = suite_create ("record");
  TCase *tests = tcase_create ("record");

  suite_add_tcase (suite, tests);
  tcase_add_checked_fixture (tests, set_up, tear_down);
  tcase_add_loop_test (
      tests, grey_186_is_v50_on_the_pins_between_white_fields, 0, 3);
  tcase_add_test (
      tests, any_two_fields_of_a_still_cancel_across_gaps_and_flushes);
  tcase_add_test (tests, each_row_keeps_alternating_when_the_scan_turns_over);
  tcase_add_loop_test (
      tests, fields_follow_stream_time_whatever_the_frame_rate, 0, 4);
  tcase_add_test (
      tests, the_backlight_is_off_at_both_ends_and_com_stays_in_range);
  tcase_add_test (tests, samples_with_no_inversion_reach_the_pins_inverted);
  tcase_add_loop_test (
      tests, the_file_has_every_pin_that_carries_a_signal, 0, 3);
  tcase_add_test (tests, a_name_from_a_panel_file_stays_one_word);
  tcase_add_test (tests, another_panel_in_the_same_file_is_an_error);
  tcase_add_test (
      tests, dim_and_sleep_reach_the_pins_and_each_shown_frame_is_announced);
  tcase_add_test (
      tests, snapshots_from_any_thread_and_a_recording_do_not_block);
  return suite;
}

GST_CHECK_MAIN (record);
