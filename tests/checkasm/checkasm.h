/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A trial draws a kernel's arguments and calls it. The same seed gives the same
 * arguments, so each trial runs on the C set and on another, and the outputs
 * are compared. */
#pragma once

#include <sonylcd/kernels/kernels.h>
#include <stdbool.h>

typedef struct
{
  const char *name;
  size_t member; /* its offset in SlcdKernels */
  void (*trial) (const SlcdKernels *kernels);
} Kernel;

extern const Kernel all_kernels[];
extern const int n_kernels;

/* The trials on fields of magnitudes. */
void try_guard (const SlcdKernels *kernels);
void try_narrow (const SlcdKernels *kernels);

/* Tone mapping's trials. */
void try_halve (const SlcdKernels *kernels);
void try_decode (const SlcdKernels *kernels);
void try_find_tints (const SlcdKernels *kernels);
void try_lift (const SlcdKernels *kernels);
void try_take_shares (const SlcdKernels *kernels);

/* The trials in light. */
void try_add_chroma (const SlcdKernels *kernels);
void try_match (const SlcdKernels *kernels);
void try_to_light (const SlcdKernels *kernels);
void try_from_light (const SlcdKernels *kernels);
void try_linearise (const SlcdKernels *kernels);
void try_weigh (const SlcdKernels *kernels);
void try_transpose (const SlcdKernels *kernels);
void try_gather_light (const SlcdKernels *kernels);
void try_sharpen (const SlcdKernels *kernels);

/* The warp's trials. */
void try_slide_across (const SlcdKernels *kernels);
void try_slide_down (const SlcdKernels *kernels);
void try_warp_strip (const SlcdKernels *kernels);

/* The trials of interlaced video. */
void try_motion (const SlcdKernels *kernels);
void try_spread (const SlcdKernels *kernels);
void try_drift (const SlcdKernels *kernels);
void try_follow (const SlcdKernels *kernels);

/* The refiner's trials. */
void try_split (const SlcdKernels *kernels);
void try_merge (const SlcdKernels *kernels);
void try_survey (const SlcdKernels *kernels);
void try_fold (const SlcdKernels *kernels);
void try_stencil (const SlcdKernels *kernels);
void try_offer (const SlcdKernels *kernels);
void try_carry (const SlcdKernels *kernels);

/* From `least` to `most`, with the ends and small values likelier. While timing
 * it gives `typical`. */
int draw_size (int least, int most, int typical);
/* Evenly from `least` to `most`. */
int draw (int least, int most);

/* Random bytes. A buffer touches an unreadable page with its end, or with its
 * start, or lies at any multiple of `align`. */
void *new_input (size_t size, size_t align);
/* The same, and the trial's result. That includes the bytes round it. */
void *new_output (size_t size, size_t align);

/* Wraps the call of the kernel, which is repeated while timing. */
#define CALL(call) \
  for (begin_calls (); next_call ();) \
  call
void begin_calls (void);
bool next_call (void);

/* NULL if the sets agree, and else what went wrong. */
const char *compare_trial (const Kernel *kernel, const SlcdKernels *model,
    const SlcdKernels *kernels, uint32_t seed);
/* Nanoseconds of the thread's time for one call. */
double time_trial (const Kernel *kernel, const SlcdKernels *kernels);

/* Whether compare_trial catches each kind of deliberate fault. */
bool catches_faults (const SlcdKernels *model);
