/* SPDX-License-Identifier: LGPL-2.1-or-later */
#include "store.h"

#include <string.h>

void
slcd_board_store_reset (SlcdBoardStore *store, const SlcdRun *run)
{
  slcd_board_store_clear (store);
  store->per_row = (gsize) run->program.slots * run->program.channels;
  store->kernels = slcd_kernels_choose ();
  store->rows = run->program.rows;
  store->magnitudes = g_malloc (store->per_row * store->rows);
  store->changed = g_new (guint16, store->rows);
  memset (store->magnitudes, (int) run->white, store->per_row * store->rows);
}

void
slcd_board_store_clear (SlcdBoardStore *store)
{
  g_free (store->magnitudes);
  g_free (store->changed);
  *store = (SlcdBoardStore){ 0 };
}

void
slcd_board_store_update (SlcdBoardStore *store, const guint16 *field)
{
  const gsize n = store->per_row;

  store->n_changed = 0;
  for (guint row = 0; row < store->rows; row++) {
    if (store->kernels.narrow (
            store->magnitudes + row * n, field + row * n, (int) n))
      store->changed[store->n_changed++] = (guint16) row;
  }
}

SlcdLine
slcd_board_store_changed_line (const SlcdBoardStore *store, guint index)
{
  return (SlcdLine){ .row = store->changed[index],
    .samples = store->magnitudes + store->changed[index] * store->per_row,
    .n_samples = store->per_row };
}

guint16 *
slcd_board_store_to_field (const SlcdBoardStore *store)
{
  gsize n = store->per_row * store->rows;
  guint16 *field = g_new (guint16, n);

  for (gsize i = 0; i < n; i++)
    field[i] = store->magnitudes[i];
  return field;
}
