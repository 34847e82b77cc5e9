/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* The host's copy of the field that a board stores. */
#pragma once

#include <sonylcd/kernels/kernels.h>
#include <sonylcd/protocol/run.h>

typedef struct
{
  gsize per_row;
  guint rows;
  guint8 *magnitudes;
  /* The rows that the last update changed, in scan order. */
  guint16 *changed;
  guint n_changed;
  SlcdKernels kernels;
} SlcdBoardStore;

/* Fills it with white, as a run starts. It is zeroed or in use beforehand. */
void slcd_board_store_reset (SlcdBoardStore *store, const SlcdRun *run);
void slcd_board_store_clear (SlcdBoardStore *store);

/* Takes magnitudes at the board's depth. */
void slcd_board_store_update (SlcdBoardStore *store, const guint16 *field);

/* A changed row, with no sequence number or due field yet. */
SlcdLine slcd_board_store_changed_line (
    const SlcdBoardStore *store, guint index);

/* A copy of its magnitudes, as in encode/field.h. */
guint16 *slcd_board_store_to_field (const SlcdBoardStore *store);
