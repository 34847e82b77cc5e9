# SPDX-License-Identifier: LGPL-2.1-or-later
"""The filter of quality=best in floating point, with its gradient by the weights.

gst-libs/sonylcd/resample/refiner.h describes the filter. White is 1.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse  # type: ignore[import]

from lattice import HALF_DOTS_A_ROW, LUMA, WIDTH, Array, Lattice, dot_centres
from lattice import neighbour, neighbour_colour

GAMMA = 2.2
# As in kernels/refine.h and the kernel `survey`.
UNDERSHOOT, OVERSHOOT = 0.11, 0.25
WIDE_SHARE, WIDE_UNDERSHOOT, LEAST_SHARE = 0.8, 0.04, 0.2
DEBT_SHARE = 31 / 64
# A dot takes a share of the debt of the dot below that is so many half dots to the right.
OFFERS = ((3, 0.25), (-3, 0.5))
# Within a colour's row of a plane: to the first of the two like dots below.
ROW_STEP = (HALF_DOTS_A_ROW - 3) // 6

# By map and by rows away: where its pairs of taps start, in half dots. The second is 6 further.
EVEN, ODD = (-4, -2, 0), (-5, -3, -1)
PAIRS = {"colour": [EVEN], "luma": [EVEN, ODD], "shade": [EVEN, ODD, EVEN]}


@dataclass(frozen=True)
class Tap:
    plane: str
    rows: int  # it reads that far above and below
    half_dots: int


TAPS = [
    Tap(plane, rows, start + further)
    for plane, by_rows in PAIRS.items()
    for rows, starts in enumerate(by_rows)
    for start in starts
    for further in (0, 6)
]


def totals() -> Array:
    """From weights to their totals, for each map and each colour of neighbour."""
    matrix = np.zeros((3 * len(PAIRS), len(TAPS)))
    for i, tap in enumerate(TAPS):
        row = 3 * list(PAIRS).index(tap.plane) + neighbour_colour(0, tap.half_dots, tap.rows)
        matrix[row, i] = 2 if tap.rows else 1
    return matrix


def plain_weights() -> Array:
    """The mean of three dots in a row. All weights must have the totals that these have."""
    return np.array([(tap.plane == "colour" and abs(tap.half_dots) <= 2) / 3 for tap in TAPS])


def area_weights(centres: Array, length: int, pixels: int) -> Any:
    """SLCD_SHAPE_AREA, from a line of pixels to some of `length` dots, which are no more."""
    scale = pixels / length
    away = np.arange(pixels) + 0.5 - centres[:, None] * scale
    ends = [((away + side) / scale).clip(-1, 1) for side in (-0.5, 0.5)]
    before, after = (x - x * abs(x) / 2 for x in ends)
    weights = after - before
    return sparse.csr_matrix(weights / weights.sum(axis=1, keepdims=True), dtype=np.float32)


def first_pass(lattice: Lattice, picture: Array) -> list[Array]:
    """A plane for each colour. It leaves out the sharpening of a coarse picture's pixels."""
    height, width = picture.shape[:2]
    light = (picture.astype(np.float32) / 255) ** np.float32(GAMMA)
    down = area_weights(np.arange(lattice.height) + 0.5, lattice.height, height)
    across = [area_weights(dot_centres(kind), WIDTH, width) for kind in (0, 1)]
    planes = []
    for colour in range(3):
        lines, rows = down @ light[..., colour], np.empty((lattice.height, WIDTH), np.float32)
        for kind in (0, 1):
            rows[kind::2] = (across[kind] @ lines[kind::2].T).T
        planes.append(lattice.pack(rows))
    return planes


def own_colour(rgb: list[Array], half_dots: int, rows: int) -> Array:
    """A neighbour's light in each dot's own colour."""
    return np.stack([neighbour(rgb[c], half_dots, rows)[c] for c in range(3)])


class Survey:
    """All that the weights do not change: each dot's bounds, and what each of its taps reads."""

    def __init__(self, rgb: list[Array]) -> None:
        luma = np.tensordot(LUMA, rgb, 1)
        own = np.stack([rgb[c][c] for c in range(3)])
        beside = [own_colour(rgb, h, 0) for h in (-2, 2)]
        slanting = [own_colour(rgb, h, r) for h in (-1, 1) for r in (-1, 1)]
        lows = np.min(beside, 0), np.min(slanting, 0)
        highs = np.max(beside, 0), np.max(slanting, 0)
        darkest = np.min([*lows, 2 * own - np.maximum(*lows)], 0).clip(0)
        lightest = np.max([*highs, 2 * own - np.minimum(*highs)], 0)
        span = lightest - darkest
        shade = luma - (own - 4 * darkest).clip(0) - (lightest - own) / 4
        planes = {"luma": luma, "shade": shade}
        wide = WIDE_SHARE * darkest - WIDE_UNDERSHOOT * span

        def read(tap: Tap) -> Array:
            if tap.plane == "colour":
                return own_colour(rgb, tap.half_dots, 0)
            reads = [neighbour(planes[tap.plane], tap.half_dots, r) for r in {tap.rows, -tap.rows}]
            return np.asarray(np.sum(reads, 0))

        self.luma = luma
        self.floor = np.max([darkest - UNDERSHOOT * span, wide, LEAST_SHARE * darkest], 0)
        self.ceiling = np.minimum(lightest + OVERSHOOT * span, 2 * own).clip(max=1)
        self.reads = np.stack([read(tap) for tap in TAPS], 1)


class Run:
    """The refiner at work, with weights by the dot's colour and the tap."""

    def __init__(self, survey: Survey, weights: Array) -> None:
        self.survey = survey
        self.offers: list[tuple[Array, Array]] = []
        light = np.stack([w @ reads for w, reads in zip(weights.astype("f"), survey.reads)])
        for half_dots, share in OFFERS:
            held = light.clip(survey.floor, survey.ceiling)
            offered = neighbour(light - held, half_dots, 1) * share
            taken = offered.clip(survey.floor - held, survey.ceiling - held)
            self.offers.append((held == light, taken == offered))
            light = light + taken - neighbour(taken, -half_dots, -1)

        debts = np.zeros((3, light.shape[1] + ROW_STEP + 1), np.float32)
        for start, end in self.rows():
            owed = debts[:, start:end] + debts[:, start + 1:end + 1]
            wanted = light[:, start:end] + DEBT_SHARE * owed
            raised = np.maximum(wanted, survey.floor[:, start:end])
            light[:, start:end] = np.minimum(raised, survey.ceiling[:, start:end])
            debts[:, start + ROW_STEP + 1:end + ROW_STEP + 1] = wanted - light[:, start:end]
        self.owes = debts[:, ROW_STEP + 1:] != 0
        self.light = light

    def rows(self) -> list[tuple[int, int]]:
        count = self.survey.floor.shape[1]
        return [(start, min(start + ROW_STEP, count)) for start in range(0, count, ROW_STEP)]

    def trace_back(self, by_light: Array) -> Array:
        """From a gradient by the dots' light to one by the weights."""
        by = np.pad(by_light, ((0, 0), (0, ROW_STEP + 1)))
        for start, end in reversed(self.rows()):
            below = by[:, start + ROW_STEP:end + ROW_STEP + 1]
            by_debt = DEBT_SHARE * (below[:, :-1] + below[:, 1:])
            by[:, start:end] = np.where(self.owes[:, start:end], by_debt, by[:, start:end])
        by = by[:, :-ROW_STEP - 1]

        for (half_dots, share), (inside, whole) in reversed(list(zip(OFFERS, self.offers))):
            by_taken = by - neighbour(by, half_dots, 1)
            by_debt = neighbour(by_taken * whole, -half_dots, -1) * share
            by = by + np.where(inside, -by_taken * ~whole, by_debt)
        return np.stack([reads @ pull for reads, pull in zip(self.survey.reads, by)])
