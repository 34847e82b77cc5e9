/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Shows the projector's own colours on an sRGB screen. */
#pragma once

#include <gst/video/video.h>

/* Converts an RGBx picture from the primaries that a deltaconvert's caps give,
 * if they give any. `lcdpreview primaries=panel` can't do it before the prism:
 * it would clip each colour to sRGB alone, and their sum would be wrong. */
void screen_draw_through_primaries (
    GstVideoFrame *picture, GstElement *convert);
