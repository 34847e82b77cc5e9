/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A plugin for qemu-user that counts how often each block of code runs, on all
 * threads, between the marks of marks.h. Its one argument is out=FILE. For each
 * marked span it writes:
 *
 *   block ID ADDRESS RUNS INSTRUCTIONS BYTES   for each block that ran
 *   trace ID...                                short samples of their order
 *   end
 */
#include "marks.h"

#include <inttypes.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A trace is so many instructions of each period, which is a prime so that it
 * falls in step with no loop. */
#define TRACE_LENGTH 400
#define TRACE_PERIOD 9973

/* Version 1 of qemu's interface, for which Debian has no header. */
typedef uint64_t Plugin;
typedef struct Translation Translation;
typedef struct Instruction Instruction;
typedef void OnSyscall (Plugin, unsigned cpu, int64_t number, uint64_t,
    uint64_t, uint64_t, uint64_t, uint64_t, uint64_t, uint64_t, uint64_t);

void qemu_plugin_register_vcpu_syscall_cb (Plugin, OnSyscall *);
void qemu_plugin_register_vcpu_tb_trans_cb (
    Plugin, void (*) (Plugin, Translation *));
void qemu_plugin_register_vcpu_tb_exec_cb (Translation *,
    void (*) (unsigned cpu, void *), int registers_used, void *data);
uint64_t qemu_plugin_tb_vaddr (const Translation *);
size_t qemu_plugin_tb_n_insns (const Translation *);
Instruction *qemu_plugin_tb_get_insn (const Translation *, size_t index);
size_t qemu_plugin_insn_size (const Instruction *);
const void *qemu_plugin_insn_data (const Instruction *);

int qemu_plugin_install (Plugin, const void *info, int argc, char **argv);
int qemu_plugin_version = 1;

typedef struct Block
{
  struct Block *next;
  size_t id, n_instructions, n_bytes;
  uint64_t address;
  atomic_uint_fast64_t runs;
  uint8_t bytes[];
} Block;

static FILE *out;
static atomic_bool counting;
/* It guards the list and the file. */
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static Block *blocks;

static void
write_trace (const size_t *ids, size_t n)
{
  pthread_mutex_lock (&lock);
  fputs ("trace", out);
  for (size_t i = 0; i < n; i++)
    fprintf (out, " %zu", ids[i]);
  fputs ("\n", out);
  pthread_mutex_unlock (&lock);
}

static void
on_run (unsigned cpu, void *data)
{
  static _Thread_local size_t phase, ids[TRACE_LENGTH], n_ids;
  Block *block = data;

  if (!counting)
    return;
  block->runs++;
  if (phase < TRACE_LENGTH) {
    ids[n_ids++] = block->id;
  } else if (n_ids > 0) {
    write_trace (ids, n_ids);
    n_ids = 0;
  }
  phase = (phase + block->n_instructions) % TRACE_PERIOD;
}

static void
on_translation (Plugin plugin, Translation *translation)
{
  size_t n = qemu_plugin_tb_n_insns (translation);
  size_t n_bytes = 0;

  /* In Thumb code, qemu may give an instruction more than four bytes. */
  for (size_t i = 0; i < n; i++)
    n_bytes += qemu_plugin_insn_size (qemu_plugin_tb_get_insn (translation, i));
  Block *block = calloc (1, sizeof (Block) + n_bytes);

  block->address = qemu_plugin_tb_vaddr (translation);
  block->n_instructions = n;
  for (size_t i = 0; i < n; i++) {
    const Instruction *instruction = qemu_plugin_tb_get_insn (translation, i);
    size_t size = qemu_plugin_insn_size (instruction);

    memcpy (block->bytes + block->n_bytes, qemu_plugin_insn_data (instruction),
        size);
    block->n_bytes += size;
  }
  pthread_mutex_lock (&lock);
  block->id = blocks != NULL ? blocks->id + 1 : 0;
  block->next = blocks;
  blocks = block;
  pthread_mutex_unlock (&lock);
  qemu_plugin_register_vcpu_tb_exec_cb (translation, on_run, 0, block);
}

static void
write_blocks (void)
{
  pthread_mutex_lock (&lock);
  for (Block *block = blocks; block != NULL; block = block->next) {
    uint64_t runs = atomic_exchange (&block->runs, 0);

    if (runs == 0)
      continue;
    fprintf (out, "block %zu %" PRIu64 " %" PRIu64 " %zu ", block->id,
        block->address, runs, block->n_instructions);
    for (size_t i = 0; i < block->n_bytes; i++)
      fprintf (out, "%02x", block->bytes[i]);
    fputs ("\n", out);
  }
  fputs ("end\n", out);
  fflush (out);
  pthread_mutex_unlock (&lock);
}

static void
on_syscall (Plugin plugin, unsigned cpu, int64_t number, uint64_t first,
    uint64_t a2, uint64_t a3, uint64_t a4, uint64_t a5, uint64_t a6,
    uint64_t a7, uint64_t a8)
{
  if ((int32_t) first == MARK_START) {
    counting = true;
  } else if ((int32_t) first == MARK_STOP) {
    counting = false;
    write_blocks ();
  }
}

int
qemu_plugin_install (Plugin plugin, const void *info, int argc, char **argv)
{
  if (argc == 1 && strncmp (argv[0], "out=", 4) == 0)
    out = fopen (argv[0] + 4, "w");
  if (out == NULL) {
    fputs ("The plugin needs out=FILE, a file that it can write.\n", stderr);
    return 1;
  }
  qemu_plugin_register_vcpu_tb_trans_cb (plugin, on_translation);
  qemu_plugin_register_vcpu_syscall_cb (plugin, on_syscall);
  return 0;
}
