/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the files of the AVX2 set share. */
#pragma once

#include "hints.h"
#include "kernels.h"

#include <immintrin.h>

#define LOAD(from) _mm256_loadu_si256 ((const void *) (from))
#define STORE(to, value) _mm256_storeu_si256 ((void *) (to), value)
