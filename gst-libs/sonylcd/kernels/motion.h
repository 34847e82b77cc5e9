/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The arguments of the kernels that tell an interlaced picture's motion from
 * its detail. They work on whole buffers of dots. */
#pragma once

#include <stddef.h>
#include <stdint.h>

/* The dots of both fields, now and a frame ago. */
typedef struct
{
  const uint8_t *now[2], *before[2];
} SlcdHistory;

/* How far dots may lie from the weave's. Each may go twice what its motion has
 * above the noise. That is the largest of `spread` at the dot, and a stride
 * before and after it. */
typedef struct
{
  const uint8_t *weave, *spread;
  ptrdiff_t stride;
  uint8_t noise;
} SlcdLeeway;

/* These do the dots from `first` up to n. */
void slcd_motion_c (
    uint8_t *out, const SlcdHistory *history, ptrdiff_t first, int n);
void slcd_spread_c (uint8_t *out, const uint8_t *in, ptrdiff_t first, int n);
void slcd_drift_c (
    uint8_t *weave, const SlcdHistory *history, ptrdiff_t first, int n);
void slcd_follow_c (uint8_t *out, const uint8_t *field,
    const SlcdLeeway *leeway, ptrdiff_t first, int n);
