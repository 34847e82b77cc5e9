/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Runs a contender for the instruction counter, blocks.c. */
#include "contenders.h"
#include "marks.h"

#include <link.h>
#include <stdio.h>
#include <unistd.h>

/* Both are even, since the sink does more for an odd field. */
#define N_WARMING 4
#define N_COUNTED 2

gint
mark_frames (Case *on, const Contender *contender)
{
  for (gint i = 0; i < N_WARMING; i++)
    contender->run (on, contender->state, i);
  close (MARK_START);
  for (gint i = N_WARMING; i < N_WARMING + N_COUNTED; i++)
    contender->run (on, contender->state, i);
  close (MARK_STOP);
  return N_COUNTED;
}

static int
print_object (struct dl_phdr_info *object, size_t size, void *data)
{
  for (gint i = 0; i < object->dlpi_phnum; i++) {
    const ElfW (Phdr) *segment = &object->dlpi_phdr[i];

    if (segment->p_type == PT_LOAD && (segment->p_flags & PF_X))
      printf ("# code: %zu %zu %s\n", (gsize) object->dlpi_addr,
          (gsize) (object->dlpi_addr + segment->p_vaddr + segment->p_memsz),
          object->dlpi_name);
  }
  return 0;
}

void
print_code_addresses (void)
{
  dl_iterate_phdr (print_object, NULL);
}
