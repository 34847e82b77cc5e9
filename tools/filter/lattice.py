# SPDX-License-Identifier: LGPL-2.1-or-later
"""A delta panel's dots, stored so that each neighbour is a slice of an array.

The rows are laid end to end, and every other one is a dot longer. A neighbour
is then the same distance away for every dot, and red, green and blue take turns
all along. A plane keeps each colour in a row of its own.
"""

from typing import Any

import numpy as np

Array = np.ndarray[Any, np.dtype[Any]]

# About the LCX005BKB's. The colours only keep their turns if WIDTH % 3 is 1.
WIDTH = 520
HALF_DOTS_A_ROW = 2 * WIDTH + 1
LUMA = np.array([0.2126, 0.7152, 0.0722], np.float32)


def dot_centres(row: int, width: int = WIDTH) -> Array:
    return np.arange(width) + (0.25 if row % 2 else 0.75)


def neighbour_colour(colour: int, half_dots: int, rows: int) -> int:
    return (colour + (half_dots + rows * HALF_DOTS_A_ROW) // 2) % 3


class Lattice:
    def __init__(self, height: int) -> None:
        row = np.arange(height)[:, None]
        place = np.arange(WIDTH) + row * HALF_DOTS_A_ROW // 2
        self.height = height
        self.count = int(place.max()) // 3 + 1
        self.colours = place % 3
        self.index = self.colours * self.count + place // 3

    def pack(self, rows: Array) -> Array:
        plane = np.zeros((3, self.count), np.float32)
        plane.ravel()[self.index] = rows
        return plane

    def unpack(self, plane: Array) -> Array:
        return plane.ravel().take(self.index)


def neighbour(plane: Array, half_dots: int, rows: int) -> Array:
    """What each dot finds that far to the right and down. The plane's ends wrap round."""
    steps = [divmod(c + (half_dots + rows * HALF_DOTS_A_ROW) // 2, 3) for c in range(3)]
    return np.stack([np.roll(plane[colour], -ahead) for ahead, colour in steps])
