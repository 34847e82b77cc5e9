#!/usr/bin/python3
# SPDX-License-Identifier: LGPL-2.1-or-later
"""Fits the weights of quality=best, and prints them as C.

    tools/filter/design.py >gst-libs/sonylcd/resample/stencil-weights.c

It takes under a minute, and the packages of the group "filter" in tools/packages.txt.
Another processor or BLAS rounds differently, and so gives other weights.
"""

import sys

import numpy as np

from fit import fit
from lattice import Array
from model import TAPS, plain_weights, totals

ONE = 1 << 13  # as SLCD_STENCIL_SHIFT
MOST_MAGNITUDE = 65535  # of a stencil's weights, which keeps its sum in 32 bits

HEADING = """\
/* SPDX-License-Identifier: LGPL-2.1-or-later */
/* Written by tools/filter/design.py. */
#include "stencils.h"

/* clang-format off */\
"""


def whole_weights(weights: Array) -> Array:
    """Rounds one colour's so that their totals are kept, and flat colours stay exact."""
    whole = np.rint(weights * ONE)
    wanted = np.rint(totals() @ plain_weights() * ONE)
    wanted[0] += ONE - wanted.sum()
    for counts, total in zip(totals(), wanted):
        # A tap in the dot's own row counts once, and so can mend any excess.
        whole[np.argmax(counts == 1)] -= counts @ whole - total
    if np.abs(whole).sum() > MOST_MAGNITUDE or np.abs(whole).max() >= 1 << 15:
        sys.exit("The weights are too large. Raise WEIGHT_COST.")
    return np.asarray(whole, int)


def as_c(weights: Array) -> str:
    lines = [HEADING, "const SlcdDraftPair slcd_draft_pairs[SLCD_N_DRAFT_PAIRS] = {"]
    whole = [whole_weights(each) for each in weights]
    for i in range(0, len(TAPS), 2):
        tap = TAPS[i]
        pairs = ", ".join(f"{{ {each[i]}, {each[i + 1]} }}" for each in whole)
        lines.append(f"  {{ SLCD_LINE_{tap.plane.upper()}_{tap.rows}, {tap.half_dots},")
        lines.append(f"      {{ {pairs} }} }},")
    return "\n".join([*lines, "};"])


if __name__ == "__main__":
    if len(sys.argv) > 1:
        sys.exit(__doc__)
    print(as_c(fit()))
