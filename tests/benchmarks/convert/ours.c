/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Our elements, fed through their pads as a pipeline would. */
#include "contenders.h"

#include <gst/check/gstharness.h>
#include <sonylcd/load/load.h>

typedef struct
{
  GstHarness *harness;
  GstElement *changed; /* before each frame, by `change` */
  void (*change) (GstElement *element, gint frame);
  GstBuffer *inputs[N_FRAMES];
} Elements;

gboolean
case_parse (Case *on, const gchar *text)
{
  g_auto (GStrv) parts = g_regex_split_simple (
      "^(\\w+):([1-9]\\d{0,3})x([1-9]\\d{0,3}):(.+)$", text, 0, 0);
  g_autoptr (GError) error = NULL;

  if (g_strv_length (parts) < 5 ||
      gst_video_format_from_string (parts[1]) == GST_VIDEO_FORMAT_UNKNOWN) {
    g_printerr (
        "\"%s\" is no case. Give one like YUY2:640x480:lcx005bkb.\n", text);
    return FALSE;
  }
  g_autoptr (SlcdPanel) panel = slcd_panel_load (parts[4], &error);
  if (panel == NULL) {
    g_printerr ("%s\n", error->message);
    return FALSE;
  }
  *on = (Case){
    .format = gst_video_format_from_string (parts[1]),
    .width = (gint) g_ascii_strtoll (parts[2], NULL, 10),
    .height = (gint) g_ascii_strtoll (parts[3], NULL, 10),
    .panel = g_intern_string (parts[4]),
    .panel_width = panel->modes[0].width,
    .panel_height = panel->modes[0].height,
  };
  return TRUE;
}

void
case_open (Case *on)
{
  guint32 seed = 1;

  gst_video_info_set_format (&on->in, on->format, on->width, on->height);
  gst_video_info_set_format (
      &on->out, GST_VIDEO_FORMAT_BGRx, on->panel_width, on->panel_height);
  for (gint i = 0; i < N_FRAMES; i++) {
    guint32 *noise = g_aligned_alloc (1, on->in.size, 64);

    /* Marsaglia's xorshift. GRand would take seconds under qemu. */
    for (gsize k = 0; k < on->in.size / 4; k++) {
      seed ^= seed << 13;
      seed ^= seed >> 17;
      noise[k] = seed ^= seed << 5;
    }
    on->buffers[i] = gst_buffer_new_wrapped_full (
        0, noise, on->in.size, 0, on->in.size, noise, g_aligned_free);
    if (!gst_video_frame_map (
            &on->frames[i], &on->in, on->buffers[i], GST_MAP_READ))
      g_error ("A frame can't be mapped.");
  }
  on->out_buffer = gst_buffer_new_allocate (NULL, on->out.size + 64, NULL);
  if (!gst_video_frame_map (
          &on->out_frame, &on->out, on->out_buffer, GST_MAP_WRITE))
    g_error ("The output can't be mapped.");
}

void
case_close (Case *on)
{
  for (gint i = 0; i < N_FRAMES; i++) {
    gst_video_frame_unmap (&on->frames[i]);
    gst_buffer_unref (on->buffers[i]);
  }
  gst_video_frame_unmap (&on->out_frame);
  gst_buffer_unref (on->out_buffer);
}

static void
run_elements (Case *on, gpointer state, gint frame)
{
  Elements *elements = state;

  if (elements->changed != NULL)
    elements->change (elements->changed, frame);
  if (gst_pad_push (elements->harness->srcpad,
          gst_buffer_ref (elements->inputs[frame])) != GST_FLOW_OK)
    g_error ("The elements refused a frame.");
}

static void
free_elements (gpointer state)
{
  Elements *elements = state;

  for (gint i = 0; i < N_FRAMES; i++)
    gst_buffer_unref (elements->inputs[i]);
  gst_clear_object (&elements->changed);
  gst_harness_teardown (elements->harness);
  g_free (elements);
}

static GstHarness *
open_converter (Case *on, const gchar *rest)
{
  g_autofree gchar *line =
      g_strdup_printf ("deltaconvert panel=%s fit=stretch %s", on->panel, rest);
  GstHarness *harness = gst_harness_new_parse (line);

  gst_harness_set_src_caps (harness, gst_video_info_to_caps (&on->in));
  return harness;
}

Contender
elements_new (Case *on, const gchar *rest, const gchar *kernels)
{
  Elements *elements = g_new0 (Elements, 1);
  g_autofree gchar *before = g_strdup (g_getenv ("SONYLCD_KERNELS"));

  if (kernels != NULL)
    g_setenv ("SONYLCD_KERNELS", kernels, TRUE);
  elements->harness = open_converter (on, rest);
  gst_harness_set_drop_buffers (elements->harness, TRUE);
  for (gint i = 0; i < N_FRAMES; i++)
    elements->inputs[i] = gst_buffer_ref (on->buffers[i]);
  run_elements (on, elements, 0);
  g_setenv ("SONYLCD_KERNELS", before != NULL ? before : "", TRUE);
  return (Contender){ run_elements, free_elements, elements };
}

Contender
pq_new (Case *on, const gchar *rest)
{
  Case pq = *on;

  if (GST_VIDEO_INFO_COMP_DEPTH (&on->in, 0) <= 8)
    return (Contender){ 0 };
  gst_video_colorimetry_from_string (
      &pq.in.colorimetry, GST_VIDEO_COLORIMETRY_BT2100_PQ);
  return elements_new (&pq, rest, NULL);
}

Contender
interlaced_new (Case *on)
{
  Case fields = *on;

  fields.in.interlace_mode = GST_VIDEO_INTERLACE_MODE_INTERLEAVED;
  return elements_new (&fields, "", NULL);
}

static Contender
changing_new (Case *on, void (*change) (GstElement *element, gint frame))
{
  Contender contender = elements_new (on, "", NULL);
  Elements *elements = contender.state;

  elements->changed =
      gst_harness_find_element (elements->harness, "deltaconvert");
  elements->change = change;
  return contender;
}

static void
change_zoom (GstElement *element, gint frame)
{
  g_object_set (element, "zoom", 1 + 0.001 * frame, NULL);
}

Contender
ramp_new (Case *on)
{
  return changing_new (on, change_zoom);
}

static void
change_corner (GstElement *element, gint frame)
{
  g_autofree gchar *corners =
      g_strdup_printf ("40.%d,10;" OTHER_CORNERS, frame);

  g_object_set (element, "corners", corners, NULL);
}

Contender
moving_corner_new (Case *on)
{
  return changing_new (on, change_corner);
}

Contender
encode_new (Case *on, const gchar *keys)
{
  Elements *elements = g_new0 (Elements, 1);
  GstHarness *converter = open_converter (on, "");

  for (gint i = 0; i < N_FRAMES; i++) {
    g_autoptr (GstBuffer) dots =
        gst_harness_push_and_pull (converter, gst_buffer_ref (on->buffers[i]));

    elements->inputs[i] = gst_buffer_copy_deep (dots);
  }

  GstCaps *caps =
      gst_caps_make_writable (gst_pad_get_current_caps (converter->sinkpad));
  g_autofree gchar *data = g_strconcat (
      gst_structure_get_string (gst_caps_get_structure (caps, 0), "panel-data"),
      keys, NULL);

  gst_caps_set_simple (caps, "panel-data", G_TYPE_STRING, data, NULL);
  elements->harness = gst_harness_new ("lcdencode");
  gst_harness_set_src_caps (elements->harness, caps);
  gst_harness_set_drop_buffers (elements->harness, TRUE);
  gst_harness_teardown (converter);
  return (Contender){ run_elements, free_elements, elements };
}
