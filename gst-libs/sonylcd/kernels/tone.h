/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The numbers that tone mapping's kernels use. video/tonemap.h tells how they
 * work together. Each n is a multiple of SLCD_TONE_GROUP.
 *
 * A sample lies at the top of a word, and a code is its top twelve bits. A
 * "share" has 15 bits of fraction, and its products are rounded. */
#pragma once

#include <stdint.h>

#define SLCD_TONE_GROUP 16
#define SLCD_N_CODES 4096

/* A log of light has so many steps to a stop. It lies from 0 to 32767. */
#define SLCD_LOG_STOP 1024
#define SLCD_LOG_INDEX_SHIFT 2
#define SLCD_N_LOG_INDICES (32768 >> SLCD_LOG_INDEX_SHIFT)

/* A tint is a colour without its brightness: the logs of red over green, and of
 * blue over green. Each is less than SLCD_TINT_REACH either way. */
#define SLCD_TINT_REACH (8 * SLCD_LOG_STOP)
#define SLCD_TINT_SHIFT 7 /* from a log to the nodes of their grid */
#define SLCD_TINT_NODES ((2 * SLCD_TINT_REACH >> SLCD_TINT_SHIFT) + 1)

/* Neighbours in the grid differ by no more than 32767. */
typedef struct
{
  int16_t shares[3]; /* of a grey's value: in luma, Cb and Cr */
  int16_t log; /* from the light of green to that of the grey */
} SlcdTint;

/* What chroma adds to R', G' and B', in quarters of its shares. None is -32768.
 */
typedef struct
{
  int16_t red_by_cr, green_by_cb, green_by_cr, blue_by_cb;
} SlcdChromaGains;

/* A value of 255 is 255 << SLCD_TONE_SHIFT. */
#define SLCD_TONE_SHIFT 7
