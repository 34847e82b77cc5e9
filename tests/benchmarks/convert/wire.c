/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The whole line, from a frame to the packets that a board would get. */
#include "contenders.h"

#include <gst/check/gstharness.h>
#include <sonylcd/load/load.h>

/* An odd number, so that each falls on even and odd fields by turns. As in real
 * motion, a dot's differences then cancel. */
#define N_PAN_FRAMES 7
#define PAN_STEP 3 /* 640ths of the width */

typedef struct
{
  GstHarness *harness;
  GstBuffer *inputs[N_FRAMES];
  gint n_inputs, next;
} Wire;

/* Shaded tiles, of which some are burnt out. `x` and `y` are in 640 by 480. */
static guint8
scene (guint x, guint y, gboolean is_chroma, guint grain)
{
  guint tile = (x / 50 * 5 + y / 40 * 3) % 8;

  if (tile == 7)
    return is_chroma ? 128 : 255;
  return is_chroma ? 104 + 7 * tile : 20 + 24 * tile + x % 50 + grain % 8;
}

static GstBuffer *
draw_pan (const Case *on, gint index)
{
  guint8 *data = g_aligned_alloc0 (1, on->in.size, 64);
  const guint8 *grain = on->frames[index].map[0].data;

  for (guint c = 0; c < GST_VIDEO_INFO_N_COMPONENTS (&on->in); c++) {
    gsize width = GST_VIDEO_INFO_COMP_WIDTH (&on->in, c);
    gsize height = GST_VIDEO_INFO_COMP_HEIGHT (&on->in, c);
    gboolean is_chroma = GST_VIDEO_INFO_IS_YUV (&on->in) && c > 0;

    for (gsize y = 0; y < height; y++) {
      gsize at = GST_VIDEO_INFO_COMP_OFFSET (&on->in, c) +
          y * GST_VIDEO_INFO_COMP_STRIDE (&on->in, c);

      for (gsize x = 0; x < width; x++) {
        data[at] = scene ((guint) (x * 640 / width) + PAN_STEP * index,
            (guint) (y * 480 / height), is_chroma, grain[at]);
        at += GST_VIDEO_INFO_COMP_PSTRIDE (&on->in, c);
      }
    }
  }
  return gst_buffer_new_wrapped_full (
      0, data, on->in.size, 0, on->in.size, data, g_aligned_free);
}

static void
run_wire (Case *on, gpointer state, gint frame)
{
  Wire *wire = state;

  if (gst_pad_push (wire->harness->srcpad,
          gst_buffer_ref (wire->inputs[wire->next])) != GST_FLOW_OK)
    g_error ("The sink refused a frame.");
  wire->next = (wire->next + 1) % wire->n_inputs;
}

static void
free_wire (gpointer state)
{
  Wire *wire = state;

  gst_harness_teardown (wire->harness);
  for (gint i = 0; i < wire->n_inputs; i++)
    gst_buffer_unref (wire->inputs[i]);
  g_free (wire);
}

Contender
wire_new (Case *on, Pictures pictures)
{
  Wire *wire = g_new0 (Wire, 1);
  g_autoptr (SlcdPanel) panel = slcd_panel_load (on->panel, NULL);
  g_autofree gchar *line =
      g_strdup_printf ("deltaconvert panel=%s fit=stretch ! "
                       "sonylcdsink device=file:/dev/null async=false",
          on->panel);
  GstVideoInfo info = on->in;

  wire->n_inputs = pictures == PICTURES_PAN ? N_PAN_FRAMES : N_FRAMES;
  for (gint i = 0; i < wire->n_inputs; i++)
    wire->inputs[i] = pictures == PICTURES_PAN
        ? draw_pan (on, i)
        : gst_buffer_ref (on->buffers[i]);
  info.fps_n = panel->modes[0].field_hz;
  info.fps_d = 1;
  wire->harness = gst_harness_new_parse (line);
  gst_harness_set_src_caps (wire->harness, gst_video_info_to_caps (&info));
  run_wire (on, wire, 0);
  return (Contender){ run_wire, free_wire, wire };
}
