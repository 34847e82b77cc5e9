/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Interlaced video, field by field. */
#include "frames.h"

#include <math.h>

#define TFF GST_VIDEO_BUFFER_FLAG_TFF
#define RFF GST_VIDEO_BUFFER_FLAG_RFF
#define ONEFIELD GST_VIDEO_BUFFER_FLAG_ONEFIELD
#define INTERLACED GST_VIDEO_BUFFER_FLAG_INTERLACED
#define FIELD (20 * GST_MSECOND)

/* A picture that changes with time, which counts in fields. */
typedef gdouble (*Scene) (gint component, gdouble x, gdouble y, gint time);

typedef struct
{
  GstVideoInterlaceMode mode;
  gboolean top_first;
  gboolean order_in_caps; /* and not in each buffer's flags */
  gboolean one_field; /* in each buffer */
  GstVideoFormat format;
} Kind;

#define MODE(name) GST_VIDEO_INTERLACE_MODE_##name
static const Kind kinds[] = {
  { MODE (INTERLEAVED), TRUE, TRUE, FALSE, GST_VIDEO_FORMAT_YUY2 },
  { MODE (INTERLEAVED), FALSE, TRUE, FALSE, GST_VIDEO_FORMAT_I420_10LE },
  { MODE (INTERLEAVED), TRUE, FALSE, TRUE, GST_VIDEO_FORMAT_NV12_4L4 },
  { MODE (MIXED), TRUE, FALSE, FALSE, GST_VIDEO_FORMAT_I420 },
  { MODE (MIXED), FALSE, FALSE, FALSE, GST_VIDEO_FORMAT_v210 },
  { MODE (ALTERNATE), TRUE, FALSE, TRUE, GST_VIDEO_FORMAT_NV12 },
  { MODE (ALTERNATE), FALSE, TRUE, TRUE, GST_VIDEO_FORMAT_UYVY },
};

typedef struct
{
  const Kind *kind;
  GstVideoInfo info;
  GstHarness *harness;
  Scene scene;
  gint time; /* of the frame's first field */
  gint parity; /* of a field alone */
} Camera;

static void
camera_open (Camera *camera, const Kind *kind, const gchar *properties,
    gint width, gint height, Scene scene)
{
  *camera = (Camera){ .kind = kind, .scene = scene };
  gst_video_info_set_interlaced_format (
      &camera->info, kind->format, kind->mode, width, height);
  gst_video_colorimetry_from_string (&camera->info.colorimetry, "1:4:7:1");
  camera->info.fps_n = 25;
  if (kind->order_in_caps)
    GST_VIDEO_INFO_FIELD_ORDER (&camera->info) = kind->top_first
        ? GST_VIDEO_FIELD_ORDER_TOP_FIELD_FIRST
        : GST_VIDEO_FIELD_ORDER_BOTTOM_FIELD_FIRST;
  camera->harness = open_converter (properties, &camera->info);
}

static void
camera_close (Camera *camera)
{
  close_converter (camera->harness);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Camera, camera_close)

/* Each plane's rows take turns, those of subsampled chroma too. */
static gdouble
paint_fields (gint component, gdouble x, gdouble y, gconstpointer data)
{
  const Camera *camera = data;
  gint shift = (gint) camera->info.finfo->h_sub[component];
  gint row = (gint) y >> shift;

  if (camera->kind->mode == MODE (ALTERNATE))
    row = 2 * row + camera->parity;
  else if (camera->kind->one_field && row % 2 != camera->parity)
    return 77;
  return camera->scene (component, x, (row << shift) + 0.5,
      camera->time + (row % 2 == camera->kind->top_first));
}

/* Sends the two fields from that time on. */
static void
shoot (Camera *camera, gint time)
{
  const Kind *kind = camera->kind;
  GstVideoInfo stored = camera->info;

  stored.height = GST_VIDEO_INFO_FIELD_HEIGHT (&stored);
  camera->time = time;
  for (gint i = 0; i < (kind->one_field ? 2 : 1); i++) {
    camera->parity = i == kind->top_first;
    GstBuffer *buffer = pack_frame (&stored, paint_fields, camera);

    /* The stock interlace element gives lone fields their frame's times. */
    if (kind->mode == MODE (ALTERNATE) && kind->order_in_caps) {
      GST_BUFFER_PTS (buffer) = time * FIELD;
      GST_BUFFER_DURATION (buffer) = 2 * FIELD;
    } else {
      GST_BUFFER_PTS (buffer) = (time + i) * FIELD;
    }
    if (!kind->order_in_caps)
      GST_BUFFER_FLAG_SET (buffer,
          INTERLACED | (camera->parity == 0 ? TFF : 0) |
              (kind->one_field ? ONEFIELD : 0));
    fail_unless_equals_int (
        gst_harness_push (camera->harness, buffer), GST_FLOW_OK);
  }
  fail_unless_equals_int (gst_harness_buffers_in_queue (camera->harness), 2);
}

static void
skip_fields (GstHarness *harness)
{
  while (gst_harness_buffers_in_queue (harness) > 0)
    gst_buffer_unref (gst_harness_pull (harness));
}

static gdouble
still_noise (gint component, gdouble x, gdouble y, gint time)
{
  return paint_noise (component, x, y, NULL);
}

/* Noise has as much detail from row to row as a picture can have. */
GST_START_TEST (a_still_gives_the_dots_of_its_progressive_frame_in_both_fields)
{
  const gchar *properties =
      __i__ % 2 == 0 ? "" : "panel=lcx026blt mode=pc98 video-direction=90r";
  g_auto (Camera) camera;

  camera_open (&camera, &kinds[__i__], properties, 32, 240, still_noise);
  GstVideoInfo info = video_info (kinds[__i__].format, 32, 240);
  info.colorimetry = camera.info.colorimetry;
  g_autoptr (GstHarness) plain = open_converter (properties, &info);
  g_autoptr (Dots) expected =
      push_frame (plain, pack_frame (&info, paint_noise, NULL));

  for (gint time = 0; time < 6; time += 2) {
    shoot (&camera, time);
    g_autoptr (Dots) early = pull_dots (camera.harness, NULL);
    g_autoptr (Dots) late = pull_dots (camera.harness, NULL);

    /* Lone fields are woven from the second frame's second field on. */
    if (time != 2 || !kinds[__i__].one_field)
      fail_unless_equals_int (largest_difference (early, late), 0);
    if (time > 0)
      fail_unless_equals_int (largest_difference (late, expected), 0);
  }
}
GST_END_TEST

static gint stopping_time;

static gdouble
noise_that_stops (gint component, gdouble x, gdouble y, gint time)
{
  return paint_noise (component, x + MAX (stopping_time - time, 0), y, NULL);
}

/* It stops at each phase of the weave's renewal in turn. */
GST_START_TEST (a_picture_that_stops_is_exact_from_the_next_frame_on)
{
  GstVideoInfo info = video_info (kinds[__i__].format, 32, 48);

  gst_video_colorimetry_from_string (&info.colorimetry, "1:4:7:1");
  g_autoptr (GstHarness) plain = open_converter ("", &info);
  g_autoptr (Dots) expected =
      push_frame (plain, pack_frame (&info, paint_noise, NULL));

  for (stopping_time = 2; stopping_time < 8; stopping_time += 2) {
    g_auto (Camera) camera;

    camera_open (&camera, &kinds[__i__], "", 32, 48, noise_that_stops);
    for (gint time = 0; time < stopping_time + 6; time += 2) {
      shoot (&camera, time);
      for (gint field = time; field < time + 2; field++) {
        g_autoptr (Dots) dots = pull_dots (camera.harness, NULL);

        if (field >= stopping_time + 2 + kinds[__i__].one_field)
          fail_unless (largest_difference (dots, expected) == 0,
              "field %d, after a stop at %d", field, stopping_time);
      }
    }
  }
}
GST_END_TEST

/* By 4 levels a frame, which is too little to count as motion. */
static gdouble
fading_stripes (gint component, gdouble x, gdouble y, gint time)
{
  return component > 0 ? 128 : 50 + (gint) y % 2 * 100 + 2 * time;
}

GST_START_TEST (a_slow_fade_moves_on_in_every_frame)
{
  g_auto (Camera) camera;

  camera_open (&camera, &kinds[__i__], "fit=native", 64, 48, fading_stripes);
  for (gint time = 0; time < 16; time += 2) {
    shoot (&camera, time);
    g_autoptr (Dots) early = pull_dots (camera.harness, NULL);
    g_autoptr (Dots) late = pull_dots (camera.harness, NULL);
    /* Each of the two rows is from one of this frame's fields. */
    gint sum = DOT (late, 260, 101) + DOT (late, 260, 102);

    if (time > 0)
      fail_unless_equals_int (sum, 200 + 2 * time + 2 * (time + 1));
  }
}
GST_END_TEST

/* A white bar that moves by its own width in each field, above still stripes.
 */
static gdouble
moving_bar (gint component, gdouble x, gdouble y, gint time)
{
  if (component > 0)
    return 128;
  if (y > 32)
    return (gint) y % 2 * 100;
  return (gint) x / 8 == time ? 255 : 0;
}

static void
assert_bar (GstHarness *harness, gint time, gint shown_time)
{
  g_autoptr (GstBuffer) buffer = NULL;
  g_autoptr (Dots) dots = pull_dots (harness, &buffer);
  gint left = (521 - 64) / 2, top = (218 - 48) / 2;

  fail_unless_equals_uint64 (GST_BUFFER_PTS (buffer), time * FIELD);
  fail_unless_equals_uint64 (GST_BUFFER_DURATION (buffer), FIELD);
  fail_if (GST_BUFFER_FLAGS (buffer) & (TFF | RFF | ONEFIELD | INTERLACED));
  for (gint i = 0; i < 64 * 30; i++) {
    if (DOT (dots, left + i % 64, top + i / 64) !=
        (i % 64 / 8 == shown_time ? 255 : 0))
      ck_abort_msg ("field %d combs at %d, %d", time, i % 64, i / 64);
  }
  if (time > 2 && time < 6)
    fail_unless (
        DOT (dots, left, top + 40) == 0 && DOT (dots, left, top + 41) == 100);
}

GST_START_TEST (each_field_shows_its_own_moment_with_no_combing)
{
  g_auto (Camera) camera;

  camera_open (&camera, &kinds[__i__], "fit=native", 64, 48, moving_bar);
  for (gint time = 0; time < 8; time += 2) {
    shoot (&camera, time);
    assert_bar (camera.harness, time, time);
    /* The first frame has none before it to tell motion by. */
    assert_bar (camera.harness, time + 1, time > 0 ? time + 1 : 0);
  }
  g_autoptr (GstCaps) caps = gst_pad_get_current_caps (camera.harness->sinkpad);
  g_autoptr (GstCaps) rate =
      gst_caps_from_string ("video/x-lcd-dots,framerate=50/1");
  fail_unless (gst_caps_is_subset (caps, rate));
}
GST_END_TEST

GST_START_TEST (reverse_play_shows_the_later_field_first)
{
  g_auto (Camera) camera;
  GstSegment segment;

  camera_open (&camera, &kinds[__i__], "fit=native", 64, 48, moving_bar);
  gst_segment_init (&segment, GST_FORMAT_TIME);
  segment.rate = -1;
  segment.stop = 8 * FIELD;
  gst_harness_push_event (camera.harness, gst_event_new_segment (&segment));
  for (gint time = 6; time >= 0; time -= 2) {
    shoot (&camera, time);
    assert_bar (camera.harness, time + 1, time + 1);
    assert_bar (camera.harness, time, time < 6 ? time : 7);
  }
}
GST_END_TEST

/* A ramp of 4 levels a row, all of which jumps from frame to frame. */
static gdouble
jumping_ramp (gint component, gdouble x, gdouble y, gint time)
{
  return component > 0 ? 128 : 4 * y + time / 2 % 2 * 60;
}

/* A field at the other's height would be off by 4 levels. */
GST_START_TEST (a_moving_field_is_shown_at_its_true_height)
{
  g_auto (Camera) camera;

  camera_open (&camera, &kinds[__i__], "fit=stretch", 8, 48, jumping_ramp);
  shoot (&camera, 0);
  skip_fields (camera.harness);
  shoot (&camera, 2);
  for (gint field = 0; field < 2; field++) {
    g_autoptr (Dots) dots = pull_dots (camera.harness, NULL);

    for (gint y = 30; y < 188; y++) {
      if (fabs (DOT (dots, 99, y) - 60 - 4 * (y + 0.5) * 48 / 218) > 1.5)
        ck_abort_msg ("row %d is %d in field %d", y, DOT (dots, 99, y), field);
    }
  }
}
GST_END_TEST

static gdouble
noisy_stripes (gint component, gdouble x, gdouble y, gint time)
{
  return component > 0
      ? 128
      : 50 + (gint) y % 2 * 150 + paint_noise (time, x, y, NULL) / 40;
}

GST_START_TEST (a_little_noise_does_not_make_a_still_bounce)
{
  g_auto (Camera) camera;

  camera_open (&camera, &kinds[0], "fit=native", 64, 48, noisy_stripes);
  shoot (&camera, 0);
  skip_fields (camera.harness);
  shoot (&camera, 2);
  g_autoptr (Dots) early = pull_dots (camera.harness, NULL);
  g_autoptr (Dots) late = pull_dots (camera.harness, NULL);

  fail_unless_equals_int (largest_difference (early, late), 0);
}
GST_END_TEST

static gdouble
faint_bar (gint component, gdouble x, gdouble y, gint time)
{
  return component > 0 ? 128 : (gint) x / 8 == time ? 16 : 0;
}

/* The noise spans 21 levels, which is a standard deviation of 6. */
static gdouble
worn_tape (gint component, gdouble x, gdouble y, gint time)
{
  return component > 0
      ? 128
      : 50 + (gint) y % 2 * 150 + paint_noise (time, x, y, NULL) / 12;
}

GST_START_TEST (heavy_noise_is_learnt_within_a_second_and_dropped_at_once)
{
  g_auto (Camera) camera;
  gint time = 0;

  camera_open (&camera, &kinds[0], "fit=native", 256, 128, worn_tape);
  for (; time < 48; time += 2) {
    shoot (&camera, time);
    skip_fields (camera.harness);
  }
  shoot (&camera, time);
  g_autoptr (Dots) early = pull_dots (camera.harness, NULL);
  g_autoptr (Dots) late = pull_dots (camera.harness, NULL);

  fail_unless_equals_int (largest_difference (early, late), 0);

  camera.scene = faint_bar;
  for (time = 0; time < 4; time += 2) {
    skip_fields (camera.harness);
    shoot (&camera, time);
  }
  g_autoptr (Dots) dots = pull_dots (camera.harness, NULL);

  assert_area (dots, 0, 132 + 16, 45, 8, 128);
  fail_unless_equals_int (DOT (dots, 150, 100), DOT (dots, 150, 101));
}
GST_END_TEST

static void
push_flagged (Camera *camera, guint flags, GstClockTime pts,
    GstClockTime duration, guint n_fields)
{
  GstBuffer *buffer = pack_frame (&camera->info, paint_fields, camera);

  GST_BUFFER_FLAG_SET (buffer, flags);
  GST_BUFFER_PTS (buffer) = pts;
  GST_BUFFER_DURATION (buffer) = duration;
  gst_harness_push (camera->harness, buffer);
  fail_unless_equals_int (
      gst_harness_buffers_in_queue (camera->harness), n_fields);
}

/* Film at 3:2, as a DVD's decoder flags it, and then video again. */
GST_START_TEST (a_mixed_stream_goes_by_each_buffers_flags)
{
  static const guint frames[][2] = { { TFF | RFF, 3 }, { 0, 2 }, { RFF, 3 },
    { INTERLACED | TFF, 2 }, { INTERLACED | TFF | RFF, 3 },
    { INTERLACED | ONEFIELD, 1 }, { INTERLACED | TFF, 2 }, { 0, 2 } };
  g_autoptr (Dots) expected = NULL;
  g_auto (Camera) camera;
  gint time = 0;

  camera_open (&camera, &kinds[3], "", 32, 240, still_noise);
  for (gsize i = 0; i < G_N_ELEMENTS (frames); i++) {
    push_flagged (&camera, frames[i][0], time * FIELD,
        i % 2 == 0 ? frames[i][1] * FIELD : GST_CLOCK_TIME_NONE, frames[i][1]);
    for (guint k = 0; k < frames[i][1]; k++, time++) {
      g_autoptr (GstBuffer) buffer = NULL;
      g_autoptr (Dots) dots = pull_dots (camera.harness, &buffer);

      fail_unless_equals_uint64 (GST_BUFFER_PTS (buffer), time * FIELD);
      fail_unless_equals_uint64 (GST_BUFFER_DURATION (buffer), FIELD);
      if (expected == NULL)
        expected = g_steal_pointer (&dots);
      else
        fail_unless (
            largest_difference (expected, dots) == 0, "field %d", time);
    }
  }
}
GST_END_TEST

GST_START_TEST (motion_after_a_progressive_frame_does_not_comb)
{
  g_auto (Camera) camera;

  camera_open (&camera, &kinds[3], "fit=native", 64, 48, moving_bar);
  push_flagged (&camera, 0, 0, 2 * FIELD, 2);
  skip_fields (camera.harness);
  camera.time = 2;
  push_flagged (&camera, INTERLACED | TFF | RFF, 2 * FIELD, 3 * FIELD, 3);
  assert_bar (camera.harness, 2, 2);
  assert_bar (camera.harness, 3, 3);
  assert_bar (camera.harness, 4, 2);
}
GST_END_TEST

GST_START_TEST (a_seek_leaves_nothing_of_the_picture_before)
{
  g_auto (Camera) camera;
  GstSegment segment;

  camera_open (&camera, &kinds[5], "fit=native", 64, 48, moving_bar);
  for (gint time = 0; time < 4; time += 2) {
    shoot (&camera, time);
    skip_fields (camera.harness);
  }
  gst_segment_init (&segment, GST_FORMAT_TIME);
  gst_harness_push_event (camera.harness, gst_event_new_flush_start ());
  gst_harness_push_event (camera.harness, gst_event_new_flush_stop (TRUE));
  gst_harness_push_event (camera.harness, gst_event_new_segment (&segment));
  camera.scene = still_noise;
  shoot (&camera, 0);
  g_autoptr (Dots) early = pull_dots (camera.harness, NULL);
  g_autoptr (Dots) late = pull_dots (camera.harness, NULL);

  fail_unless_equals_int (largest_difference (early, late), 0);
}
GST_END_TEST

GST_START_TEST (fields_of_any_height_have_the_flat_colour)
{
  for (gint height = 1; height < 8; height++) {
    g_auto (Camera) camera;

    camera_open (&camera, &kinds[__i__], "fit=native", 3, height, jumping_ramp);
    shoot (&camera, 2);
    g_autoptr (Dots) dots = pull_dots (camera.harness, NULL);

    assert_area (dots, 59, 259, (218 - height) / 2, 3, height);
  }
}
GST_END_TEST

static gboolean
is_offered (GstHarness *harness, const gchar *text)
{
  g_autoptr (GstCaps) caps = gst_caps_from_string (text);
  g_autoptr (GstCaps) offer = gst_pad_peer_query_caps (harness->srcpad, caps);

  return !gst_caps_is_empty (offer);
}

GST_START_TEST (a_rate_downstream_is_the_field_rate_upstream)
{
  g_autoptr (GstHarness) harness = open_converter ("", NULL);

  gst_harness_set_sink_caps_str (
      harness, "video/x-lcd-dots,framerate=60000/1001");
  fail_unless (is_offered (
      harness, "video/x-raw,interlace-mode=mixed,framerate=30000/1001"));
  fail_unless (is_offered (
      harness, "video/x-raw(format:Interlaced),framerate=30000/1001"));
  fail_unless (is_offered (harness, "video/x-raw,framerate=60000/1001"));
  fail_if (is_offered (
      harness, "video/x-raw,interlace-mode=progressive,framerate=30000/1001"));
  fail_if (is_offered (
      harness, "video/x-raw,interlace-mode=interleaved,framerate=60000/1001"));
}
GST_END_TEST

/* shoot() has shown that no field waits for a later buffer. */
GST_START_TEST (fields_add_no_latency)
{
  g_auto (Camera) camera;

  camera_open (&camera, &kinds[0], "", 8, 8, still_noise);
  gst_harness_set_upstream_latency (camera.harness, 2 * FIELD);
  shoot (&camera, 0);
  fail_unless_equals_uint64 (
      gst_harness_query_latency (camera.harness), 2 * FIELD);
}
GST_END_TEST

static Suite *
fields_suite (void)
{
  Suite *suite = suite_create ("video-fields");
  TCase *all = tcase_create ("all");
  gint n = G_N_ELEMENTS (kinds);

  suite_add_tcase (suite, all);
  tcase_add_loop_test (all,
      a_still_gives_the_dots_of_its_progressive_frame_in_both_fields, 0, n);
  tcase_add_loop_test (
      all, a_picture_that_stops_is_exact_from_the_next_frame_on, 0, n);
  tcase_add_loop_test (all, a_slow_fade_moves_on_in_every_frame, 0, n);
  tcase_add_loop_test (
      all, each_field_shows_its_own_moment_with_no_combing, 0, n);
  tcase_add_loop_test (all, reverse_play_shows_the_later_field_first, 0, 2);
  tcase_add_loop_test (all, a_moving_field_is_shown_at_its_true_height, 0, n);
  tcase_add_test (all, a_little_noise_does_not_make_a_still_bounce);
  tcase_add_test (
      all, heavy_noise_is_learnt_within_a_second_and_dropped_at_once);
  tcase_add_test (all, a_mixed_stream_goes_by_each_buffers_flags);
  tcase_add_test (all, motion_after_a_progressive_frame_does_not_comb);
  tcase_add_test (all, a_seek_leaves_nothing_of_the_picture_before);
  tcase_add_loop_test (all, fields_of_any_height_have_the_flat_colour, 3, n);
  tcase_add_test (all, a_rate_downstream_is_the_field_rate_upstream);
  tcase_add_test (all, fields_add_no_latency);
  return suite;
}

GST_CHECK_MAIN (fields)
