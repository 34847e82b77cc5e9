/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the files of the NEON set share. */
#pragma once

#include "hints.h"
#include "kernels.h"

#include <arm_neon.h>

/* A widening multiply of two whole vectors' low or high halves. On aarch64 the
 * high ones have instructions of their own, which GCC does not find alone. */
#define MUL_LOW(type, a, b) \
  vmull_##type (vget_low_##type (a), vget_low_##type (b))
#define ACC_LOW(op, type, sums, a, b) \
  op##_##type (sums, vget_low_##type (a), vget_low_##type (b))
#ifdef __aarch64__
#define MUL_HIGH(type, a, b) vmull_high_##type (a, b)
#define ACC_HIGH(op, type, sums, a, b) op##_high_##type (sums, a, b)
#else
#define MUL_HIGH(type, a, b) \
  vmull_##type (vget_high_##type (a), vget_high_##type (b))
#define ACC_HIGH(op, type, sums, a, b) \
  op##_##type (sums, vget_high_##type (a), vget_high_##type (b))
#endif
