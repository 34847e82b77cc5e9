# SPDX-License-Identifier: LGPL-2.1-or-later
"""Finds the weights that look best, among those that keep each colour's mean light."""

import sys

import numpy as np
from scipy import linalg, optimize  # type: ignore[import]

import pictures
from eye import Eye
from lattice import LUMA, Array, Lattice
from model import GAMMA, Run, Survey, first_pass, plain_weights, totals

WHITE = 255 << 6  # as SLCD_LIGHT_WHITE
TOE = 8 / WHITE  # below it, a value is its light
WEIGHT_COST = 0.002  # dB for each squared weight: large ones amplify rounding
STEPS = 60


class Lesson:
    def __init__(self, picture: Array, rows: int, share: float) -> None:
        self.lattice = Lattice(rows)
        self.survey = Survey(first_pass(self.lattice, picture))
        self.eye = Eye(self.lattice.colours, picture)
        self.share = share

    def cost(self, dots: Array) -> tuple[float, Array]:
        """With its gradient by the dots' values."""
        error, gradient = self.eye.error(self.lattice.unpack(dots))
        decibels = self.share * 10 / np.log(10)
        return decibels * np.log(error), self.lattice.pack(gradient * (decibels / error))


def make_lessons() -> list[Lesson]:
    random = np.random.default_rng(1)
    shares = zip(pictures.PHOTOGRAPHS, (0.36, 0.22, 0.18, 0.04))
    return [
        *(Lesson(pictures.photograph(name)[90:398], 140, share) for name, share in shares),
        Lesson(pictures.lettering(random, 640, 176), 80, 0.16),
        Lesson(pictures.fallen_leaves(random, 1440, 300), 60, 0.12),
        Lesson(pictures.zone_plate(640, 110), 50, 0.01),
        Lesson(pictures.wedge(1280, 110), 50, 0.03),
        Lesson(pictures.rows(24), 24, 0.016),
    ]


def values_of(light: Array) -> tuple[Array, Array]:
    """With their slope."""
    values = np.where(light > TOE, 255 * light ** np.float32(1 / GAMMA), light * WHITE)
    return values, np.where(light > TOE, values / (GAMMA * light.clip(TOE)), np.float32(WHITE))


def even_moves(lessons: list[Lesson], colour: int) -> Array:
    """Changes to one colour's weights that keep their totals, scaled so that each alters the
    picture about as much, and in a way of its own. Neighbours are so alike that descent would
    otherwise crawl."""
    moves = linalg.null_space(totals())
    spread = np.zeros((moves.shape[1],) * 2)
    for survey in (lesson.survey for lesson in lessons):
        changes = moves.T @ survey.reads[colour] / np.sqrt(survey.luma[colour] + 0.03)
        spread += changes @ changes.T / changes.shape[1] / len(lessons)
    sizes, directions = np.linalg.eigh(spread)
    return np.asarray(0.02 * moves @ directions / np.sqrt((sizes + 1e-5) * (LUMA[colour] + 0.1)))


def fit() -> Array:
    """By the dot's colour and the tap."""
    lessons = make_lessons()
    start = np.stack([plain_weights()] * 3)
    moves = linalg.block_diag(*(even_moves(lessons, colour) for colour in range(3)))

    def weights_at(x: Array) -> Array:
        return np.asarray(start + (moves @ x).reshape(start.shape))

    def cost(x: Array) -> tuple[float, Array]:
        weights = weights_at(x)
        total, gradient = WEIGHT_COST * np.sum(weights**2), 2 * WEIGHT_COST * weights
        for lesson in lessons:
            run = Run(lesson.survey, weights)
            values, slope = values_of(run.light)
            part, by_values = lesson.cost(values)
            total += part
            gradient += run.trace_back(by_values * slope)
        return total, moves.T @ gradient.ravel()

    options = {"maxfun": STEPS, "maxcor": 50, "ftol": 0}
    found = optimize.minimize(
        cost, np.zeros(moves.shape[1]), jac=True, method="L-BFGS-B", options=options
    )
    print(f"The cost is {found.fun:.3f} dB.", file=sys.stderr)
    return weights_at(found.x)
