/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The things that the conversion benchmark times. */
#pragma once

#include <gst/video/video.h>

#define N_FRAMES 8
/* A keystone with a slight tilt, which moves every dot both ways. */
#define OTHER_CORNERS "-40,4;-3,-2;2,5"
#define KEYSTONE "corners=\"40,10;" OTHER_CORNERS "\""
#define SHADING "[shading]\ngrid=3;2\ngains-percent=100;61;97 98;58;95\n"

/* A source and a panel, with frames to use in rotation. */
typedef struct
{
  GstVideoFormat format;
  gint width, height;
  const gchar *panel;
  gint panel_width, panel_height;

  GstVideoInfo in, out; /* a peer's output is BGRx at the panel's size */
  GstBuffer *buffers[N_FRAMES], *out_buffer;
  GstVideoFrame frames[N_FRAMES], out_frame;
} Case;

typedef struct
{
  void (*run) (Case *on, gpointer state, gint frame);
  GDestroyNotify free;
  gpointer state;
} Contender;

/* Reads a case such as "YUY2:640x480:lcx005bkb", or says why it can't. */
gboolean case_parse (Case *on, const gchar *text);
void case_open (Case *on);
void case_close (Case *on);

/* `rest` follows deltaconvert in a launch line, and `kernels` a set's name or
 * NULL. */
Contender elements_new (Case *on, const gchar *rest, const gchar *kernels);
/* The same for frames that are said to be PQ. It has no `run` for a format of
 * only eight bits. */
Contender pq_new (Case *on, const gchar *rest);
/* deltaconvert, which takes each frame as two fields. */
Contender interlaced_new (Case *on);
/* lcdencode alone, on the case's dots. The keys are added to its panel file. */
Contender encode_new (Case *on, const gchar *keys);
/* deltaconvert with another zoom for each frame. */
Contender ramp_new (Case *on);
/* The same with another keystone. */
Contender moving_corner_new (Case *on);

typedef enum
{
  PICTURES_NOISE, /* the case's frames, which the DC guard limits */
  PICTURES_PAN, /* shading, edges and grain that move */
} Pictures;

/* deltaconvert and sonylcdsink to a recording that is thrown away. Each frame
 * lasts one field. */
Contender wire_new (Case *on, Pictures pictures);

/* A peer that was not built in has no `run`. */
Contender read_once_new (Case *on);
Contender video_converter_new (Case *on, GstVideoResamplerMethod method);
/* There are two ways to do each job with libyuv. */
Contender libyuv_new (Case *on, gboolean planar);
Contender swscale_new (Case *on);

/* Runs some frames between the instruction counter's marks, and says how many.
 */
gint mark_frames (Case *on, const Contender *contender);
/* Prints the base, the end and the path of each loaded file's code. */
void print_code_addresses (void);
