/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* What the kernels ask of the compiler. */
#pragma once

#define INLINE static inline __attribute__ ((always_inline))
#define UNROLL _Pragma ("GCC unroll 10")
/* The compiler forgets where this pointer came from, and so can't split it into
 * parts that each need a register. */
#define OPAQUE(pointer) __asm__("" : "+r"(pointer))
