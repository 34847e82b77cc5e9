/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A conversion between primaries, as the kernel `match` takes it. */
#pragma once

#include "primaries.h"

#include <sonylcd/kernels/gamut.h>

/* The numbers that make one colour of the target. The matrix is
 * slcd_primaries_convert()'s. */
SlcdMatch slcd_match_plan (const SlcdMatrix *matrix, SlcdColour colour);
