/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The vector kernels give C's bytes through the real elements. checkasm draws a
 * kernel's arguments itself, and here they come from real plans. */
#include <common/pipeline.h>
#include <gst/check/gstharness.h>
#include <sonylcd/kernels/kernels.h>

#define RECORDING "out.lcd"
#define SINK "sonylcdsink async=false device=file:" RECORDING

static const struct
{
  const gchar *caps, *line;
  gint n_frames;
} cases[] = {
  { "format=YUY2,width=640,height=480", "! " SINK, 2 },
  { "format=NV12,width=1283,height=721",
      "panel=acx306bku quality=fast ! lcdencode h-scan=left", 1 },
  { "format=I420,width=322,height=242",
      "quality=best ! lcdencode ! capsfilter caps=video/x-lcd-samples,depth=8",
      1 },
  { "format=BGRx,width=200,height=2400", "video-direction=90r", 1 },
  { "format=RGB,width=4400,height=90", "sharpness=0.5", 1 },
  { "format=UYVY,width=180,height=288,interlace-mode=interleaved", "", 2 },
  { "format=NV12,width=160,height=120,colorimetry=bt2020", "", 1 },
  { "format=P010_10LE,width=160,height=120,colorimetry=bt2100-pq", "", 1 },
  { "format=BGRA,width=160,height=120",
      "panel=lcx026blt ignore-alpha=false x-offset=0.3 y-offset=0.6", 1 },
  { "format=GRAY8,width=160,height=120",
      "corners=\"9,4;-3,2;0,-5;2,0\" ! lcdpreview view=dots scale=2", 1 },
};

/* Of all that comes out, or of the recording. */
static gchar *
checksum_on (const gchar *set, gint index)
{
  g_autofree gchar *line =
      g_strconcat ("deltaconvert fit=stretch ", cases[index].line, NULL);
  g_autofree gchar *text =
      g_strconcat ("video/x-raw,framerate=60/1,", cases[index].caps, NULL);
  g_autoptr (GstCaps) caps = gst_caps_from_string (text);
  g_autoptr (GChecksum) sum = g_checksum_new (G_CHECKSUM_MD5);
  g_autofree gchar *recording = NULL;
  gsize size, total = 0;
  guint32 seed = 1;
  GstVideoInfo info;

  g_setenv ("SONYLCD_KERNELS", set, TRUE);
  fail_unless (gst_video_info_from_caps (&info, caps));
  GstHarness *harness = gst_harness_new_parse (line);

  gst_harness_set_src_caps (harness, gst_video_info_to_caps (&info));
  for (gint frame = 0; frame < cases[index].n_frames; frame++) {
    guint8 *noise = g_malloc (info.size);

    for (gsize i = 0; i < info.size; i++)
      noise[i] = (seed = seed * 1664525 + 1013904223) >> 24;
    fail_unless_equals_int (
        gst_harness_push (harness, gst_buffer_new_wrapped (noise, info.size)),
        GST_FLOW_OK);
  }
  while (gst_harness_buffers_in_queue (harness) > 0) {
    g_autoptr (GstBuffer) buffer = gst_harness_pull (harness);
    g_autofree gpointer bytes = NULL;

    gst_buffer_extract_dup (buffer, 0, G_MAXSIZE, &bytes, &size);
    g_checksum_update (sum, bytes, (gssize) size);
    total += size;
  }
  gst_harness_teardown (harness);
  if (g_file_get_contents (RECORDING, &recording, &size, NULL)) {
    g_checksum_update (sum, (guchar *) recording, (gssize) size);
    total += size;
  }
  fail_unless (total > 100000, "Not even one picture came out.");
  return g_strdup (g_checksum_get_string (sum));
}

GST_START_TEST (the_fastest_set_gives_the_bytes_of_c)
{
  SlcdKernels sets[SLCD_MAX_KERNEL_SETS];
  const gchar *fastest = sets[slcd_kernels_list (sets) - 1].name;
  g_autofree gchar *model = checksum_on ("c", __i__);
  g_autofree gchar *sum = checksum_on (fastest, __i__);

  fail_unless (g_str_equal (sum, model), "%s differs from C for %s %s", fastest,
      cases[__i__].caps, cases[__i__].line);
}
GST_END_TEST

static Suite *
same_bytes_suite (void)
{
  Suite *suite = suite_create ("same-bytes");
  TCase *all = tcase_create ("all");

  suite_add_tcase (suite, all);
  tcase_add_checked_fixture (all, enter_scratch_folder, leave_scratch_folder);
  tcase_add_loop_test (
      all, the_fastest_set_gives_the_bytes_of_c, 0, G_N_ELEMENTS (cases));
  return suite;
}

GST_CHECK_MAIN (same_bytes)
