/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* A program under qemu marks what blocks.c is to count by closing these
 * descriptors, which no file has. */
#pragma once

#define MARK_START (-0x5eb0)
#define MARK_STOP (-0x5eb1)
