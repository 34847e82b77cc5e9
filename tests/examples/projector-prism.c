/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "projector-prism.h"

#include "projector-screen.h"

#include <gst/app/app.h>
#include <gst/video/video.h>

/* Each panel supplies its own colour of every pixel. */
static void
shine (const Prism *prism, gint colour, GstVideoFrame *screen)
{
  const GstVideoInfo *info = &screen->info;
  gboolean reversed = prism->panels[colour].reflected != prism->upside_down;
  GstVideoFrame glass;

  if (!gst_video_frame_map (&glass, info,
          gst_sample_get_buffer (prism->glass[colour]), GST_MAP_READ))
    return;
  for (gint y = 0; y < info->height; y++) {
    gint row = prism->upside_down ? info->height - 1 - y : y;
    const guint8 *in = (guint8 *) glass.data[0] + row * glass.info.stride[0];
    guint8 *out = (guint8 *) screen->data[0] + y * info->stride[0];

    for (gint x = 0; x < info->width; x++)
      out[4 * x + colour] =
          in[4 * (reversed ? info->width - 1 - x : x) + colour];
  }
  gst_video_frame_unmap (&glass);
}

/* Whether each panel has a picture. Once one has ended, the others' are thrown
 * away, so that they can end too. */
static gboolean
collect (Prism *prism)
{
  gboolean whole = TRUE, ended = FALSE;

  for (gint i = 0; i < N_PANELS; i++) {
    GstAppSink *preview = GST_APP_SINK (prism->panels[i].preview);

    if (prism->glass[i] == NULL)
      prism->glass[i] = gst_app_sink_try_pull_sample (preview, 0);
    whole &= prism->glass[i] != NULL;
    ended |= prism->glass[i] == NULL && gst_app_sink_is_eos (preview);
  }
  if (ended)
    prism_clear (prism);
  return whole;
}

GstSample *
prism_take_picture (Prism *prism)
{
  GstVideoInfo info;
  GstVideoFrame screen;

  if (!collect (prism))
    return NULL;

  GstCaps *caps = gst_sample_get_caps (prism->glass[0]);
  gst_video_info_from_caps (&info, caps);

  g_autoptr (GstBuffer) buffer = gst_buffer_new_and_alloc (info.size);
  if (gst_video_frame_map (&screen, &info, buffer, GST_MAP_READWRITE)) {
    for (gint i = 0; i < N_PANELS; i++)
      shine (prism, i, &screen);
    screen_draw_through_primaries (&screen, prism->panels[0].convert);
    gst_video_frame_unmap (&screen);
  }

  GstSample *picture = gst_sample_new (buffer, caps, NULL, NULL);
  prism_clear (prism);
  return picture;
}

void
prism_clear (Prism *prism)
{
  for (gint i = 0; i < N_PANELS; i++)
    g_clear_pointer (&prism->glass[i], gst_sample_unref);
}
