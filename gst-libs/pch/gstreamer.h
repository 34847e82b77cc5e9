/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Compiled once for each large target, as reading these headers is much of the
 * build's time. Each source still includes what it uses. */
#include <gst/video/video.h>
