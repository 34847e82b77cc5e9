/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The kinds of input that the resampler takes besides a plain frame. */
#include <common/fixture.h>
#include <math.h>
#include <sonylcd/load/load.h>
#include <sonylcd/resample/resampler.h>

typedef struct
{
  GstVideoInfo info;
  GstVideoFrame mapped;
  SlcdSource source;
  SlcdFrame frame;
  SlcdView view;
  gint unpacked_rows;
} Input;

static void
input_open (Input *input, GstVideoFormat format, gint width, gint height,
    Paint paint, gconstpointer data)
{
  *input = (Input){ .info = video_info (format, width, height),
    .view = SLCD_VIEW_DEFAULT };
  g_autoptr (GstBuffer) buffer = paint_frame (&input->info, paint, data);

  input->view.fit = SLCD_FIT_STRETCH;
  fail_unless (slcd_source_init (&input->source, &input->info, NULL));
  fail_unless (
      gst_video_frame_map (&input->mapped, &input->info, buffer, GST_MAP_READ));
  for (gint i = 0; i < SLCD_MAX_PLANES; i++) {
    input->frame.data[i] = input->mapped.data[i];
    input->frame.stride[i] = input->info.stride[i];
  }
}

static void
input_close (Input *input)
{
  gst_video_frame_unmap (&input->mapped);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Input, input_close)

static SlcdResampler *
open_resampler (void)
{
  g_autoptr (SlcdPanel) panel = slcd_panel_load_builtin ("lcx005bkb", NULL);
  g_auto (SlcdStream) stream;

  slcd_stream_init (&stream, panel, &panel->modes[0]);
  return slcd_resampler_new (&stream);
}

static Dots *
resample (SlcdResampler *resampler, const Input *input)
{
  Dots *dots = g_malloc (sizeof *dots + 524 * 218);

  *dots = (Dots){ 521, 218, 524 };
  slcd_resampler_process (
      resampler, &input->source, &input->view, &input->frame, dots->values);
  return dots;
}

static gdouble
paint_moved (gint component, gdouble x, gdouble y, gconstpointer data)
{
  return paint_noise (component, x + 22, y + 10, NULL);
}

GST_START_TEST (a_crop_equals_a_frame_of_just_that_part)
{
  g_autoptr (SlcdResampler) resampler = open_resampler ();
  g_auto (Input) whole, part;

  input_open (&whole, GST_VIDEO_FORMAT_I420, 400, 300, paint_noise, NULL);
  input_open (&part, GST_VIDEO_FORMAT_I420, 301, 200, paint_moved, NULL);
  whole.source.crop = (GstVideoRectangle){ 22, 10, 301, 200 };
  g_autoptr (Dots) a = resample (resampler, &whole);
  g_autoptr (Dots) b = resample (resampler, &part);

  fail_unless (largest_difference (a, b) <= 1);
}
GST_END_TEST

/* A ramp of 4 levels a row on one field, and white on the other. */
static gdouble
paint_field (gint component, gdouble x, gdouble y, gconstpointer parity)
{
  return (gint) y % 2 == *(const gint *) parity ? 4 * y : 255;
}

GST_START_TEST (each_field_is_shown_at_its_true_height)
{
  g_autoptr (SlcdResampler) resampler = open_resampler ();
  gint parity = __i__ % 2;
  g_auto (Input) input;

  input_open (&input, GST_VIDEO_FORMAT_GRAY8, 8, 60, paint_field, &parity);
  input.frame.rows = parity ? SLCD_ROWS_BOTTOM_FIELD : SLCD_ROWS_TOP_FIELD;
  if (__i__ >= 2) {
    input.frame.field_alone = TRUE;
    input.frame.data[0] += parity * input.frame.stride[0];
    input.frame.stride[0] *= 2;
  }
  g_autoptr (Dots) dots = resample (resampler, &input);

  for (gint y = 20; y < 198; y++)
    fail_unless (fabs (DOT (dots, 99, y) - 4 * (y + 0.5) * 60 / 218) < 1.3,
        "row %d is %d", y, DOT (dots, 99, y));
}
GST_END_TEST

static void
unpack_row (gpointer data, gint plane, gint row, guint8 *out)
{
  Input *input = data;

  input->unpacked_rows++;
  memcpy (out,
      (guint8 *) input->mapped.data[plane] + row * input->info.stride[plane],
      input->info.stride[plane]);
}

GST_START_TEST (unpacked_rows_give_the_same_dots_and_are_unpacked_once)
{
  g_autoptr (SlcdResampler) resampler = open_resampler ();
  g_auto (Input) input;

  input_open (&input,
      __i__ % 8 < 4 ? GST_VIDEO_FORMAT_ARGB : GST_VIDEO_FORMAT_I420, 100, 700,
      paint_noise, NULL);
  input.view.direction = __i__ % 4;
  input.view.quality = __i__ < 8 ? SLCD_QUALITY_BALANCED : SLCD_QUALITY_BEST;
  g_autoptr (Dots) direct = resample (resampler, &input);

  input.source.unpacked_row_bytes = 400;
  input.frame = (SlcdFrame){ .unpack = unpack_row, .user_data = &input };
  g_autoptr (Dots) unpacked = resample (resampler, &input);

  fail_unless_equals_int (largest_difference (direct, unpacked), 0);
  /* The search for colour looks at one row more, of one or two components. */
  fail_unless_equals_int (input.unpacked_rows, __i__ % 8 < 4 ? 702 : 1401);
}
GST_END_TEST

static void
choose_view (SlcdView *view, GRand *rand)
{
  view->quality = g_rand_int_range (rand, 0, 3);
  view->fit = g_rand_int_range (rand, 0, 4);
  view->direction = g_rand_int_range (rand, 0, 8);
  view->zoom =
      SLCD_MIN_ZOOM * pow (SLCD_MAX_ZOOM / SLCD_MIN_ZOOM, g_rand_double (rand));
  view->x_offset = g_rand_double_range (rand, -300, 300);
  view->y_offset = g_rand_double_range (rand, -120, 120);
  view->sharpness = g_rand_int_range (rand, -1, 2);
}

/* Under the address sanitizer, this also shows that no plan reads astray. */
GST_START_TEST (any_view_of_a_flat_frame_has_only_that_colour_and_black)
{
  const GstVideoFormat formats[] = { GST_VIDEO_FORMAT_YUY2,
    GST_VIDEO_FORMAT_NV12, GST_VIDEO_FORMAT_I420 };
  const gint yuv[] = { 120, 90, 180 }, rgb[] = { 204, 94, 44 };
  g_autoptr (SlcdResampler) resampler = open_resampler ();
  g_autoptr (GRand) rand = g_rand_new_with_seed (3);
  gint lit = 0;

  for (gint round = 0; round < 120; round++) {
    gint width = (gint) pow (900, g_rand_double (rand));
    gint height = (gint) pow (576, g_rand_double (rand));
    g_auto (Input) input;
    GstVideoRectangle *crop = &input.source.crop;

    input_open (&input, formats[round % 3], width, height, paint_flat, yuv);
    crop->x = g_rand_int_range (rand, 0, width);
    crop->y = g_rand_int_range (rand, 0, height);
    crop->w = g_rand_int_range (rand, 1, width - crop->x + 1);
    crop->h = g_rand_int_range (rand, 1, height - crop->y + 1);
    input.frame.rows = g_rand_int_range (rand, 0, SLCD_N_ROW_SETS);
    choose_view (&input.view, rand);
    g_autoptr (Dots) dots = resample (resampler, &input);

    for (gint i = 0; i < 524 * 218; i++) {
      gint x = i % 524, y = i / 524, value = dots->values[i];

      lit += value != 0;
      if (value != 0 && (x >= 521 || value != rgb[DELTA_COLOUR (x, y)]))
        ck_abort_msg ("round %d: dot %d, %d is %d", round, x, y, value);
    }
  }
  fail_unless (lit > 20 * 521 * 218);
}
GST_END_TEST

/* So gentle that values and light filter alike, with a slope of its own in each
 * component. */
static gdouble
paint_slopes (gint component, gdouble x, gdouble y, gconstpointer data)
{
  static const gdouble slopes[][2] = { { 1, 0.5 }, { -0.6, 0.9 }, { 0.8, -1 } };
  const gdouble *size = data;

  return 128 +
      24 *
      sin (8 *
          (slopes[component][0] * x / size[0] +
              slopes[component][1] * y / size[1]));
}

/* `best` reads the source by a way of its own. */
GST_START_TEST (best_finds_each_component_where_balanced_does)
{
  const GstVideoFormat formats[] = { GST_VIDEO_FORMAT_UYVY,
    GST_VIDEO_FORMAT_NV21, GST_VIDEO_FORMAT_YUV9, GST_VIDEO_FORMAT_AYUV,
    GST_VIDEO_FORMAT_BGR };
  g_autoptr (SlcdResampler) resampler = open_resampler ();
  g_autoptr (GRand) rand = g_rand_new_with_seed (5);

  for (gint round = 0; round < 40; round++) {
    gint width = g_rand_int_range (rand, 130, 300);
    gint height = g_rand_int_range (rand, 240, 300);
    const gdouble size[] = { width, height };
    g_auto (Input) input;

    input_open (&input, formats[round % 5], width, height, paint_slopes, size);
    input.source.crop =
        (GstVideoRectangle){ round, round / 2, width - 50, height - 30 };
    input.frame.rows = round % SLCD_N_ROW_SETS;
    input.view.direction = round % 8;
    input.view.zoom = g_rand_double_range (rand, 0.25, round < 20 ? 0.4 : 3);
    g_autoptr (Dots) balanced = resample (resampler, &input);

    input.view.quality = SLCD_QUALITY_BEST;
    g_autoptr (Dots) best = resample (resampler, &input);
    gint sum = 0, lit = 0;

    for (gint i = 0; i < 524 * 218; i++) {
      sum += ABS (balanced->values[i] - best->values[i]);
      lit += balanced->values[i] != 0;
    }
    fail_unless (
        sum < lit, "round %d is off by %.2f", round, (gdouble) sum / lit);
  }
}
GST_END_TEST

static gdouble
paint_transposed (gint component, gdouble x, gdouble y, gconstpointer data)
{
  return paint_noise (component, y, x, NULL);
}

GST_START_TEST (a_picture_on_its_side_equals_a_source_stored_that_way)
{
  const GstVideoFormat formats[] = { GST_VIDEO_FORMAT_RGB,
    GST_VIDEO_FORMAT_AYUV, GST_VIDEO_FORMAT_Y444 };
  g_autoptr (SlcdResampler) resampler = open_resampler ();
  g_autoptr (GRand) rand = g_rand_new_with_seed (5);

  for (gint round = 0; round < 36; round++) {
    gint width = (gint) g_rand_int_range (rand, 1, 577);
    gint height = (gint) pow (576, sqrt (g_rand_double (rand)));
    g_auto (Input) turned, upright;

    input_open (&turned, formats[round % 3], width, height, paint_noise, NULL);
    input_open (
        &upright, formats[round % 3], height, width, paint_transposed, NULL);
    upright.view.quality = round % 2;
    upright.view.zoom = pow (2, g_rand_double_range (rand, -3, 2));
    upright.view.y_offset = g_rand_double_range (rand, -60, 60);
    turned.view = upright.view;
    turned.view.direction = GST_VIDEO_ORIENTATION_UL_LR;
    slcd_resampler_set_threads (resampler, 1 + round / 12);
    g_autoptr (Dots) a = resample (resampler, &turned);
    g_autoptr (Dots) b = resample (resampler, &upright);

    /* The even or the odd rows may need weights of 6 bits, and on its side they
     * all get them. Else the dots are the same. */
    fail_unless (largest_difference (a, b) <= 10, "round %d differs", round);
  }
}
GST_END_TEST

static Suite *
resampler_suite (void)
{
  Suite *suite = suite_create ("convert-resampler");
  TCase *all = tcase_create ("all");

  suite_add_tcase (suite, all);
  tcase_add_test (all, best_finds_each_component_where_balanced_does);
  tcase_add_test (all, a_crop_equals_a_frame_of_just_that_part);
  tcase_add_loop_test (all, each_field_is_shown_at_its_true_height, 0, 4);
  tcase_add_loop_test (
      all, unpacked_rows_give_the_same_dots_and_are_unpacked_once, 0, 16);
  tcase_add_test (all, any_view_of_a_flat_frame_has_only_that_colour_and_black);
  tcase_add_test (all, a_picture_on_its_side_equals_a_source_stored_that_way);
  return suite;
}

GST_CHECK_MAIN (resampler)
