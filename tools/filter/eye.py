# SPDX-License-Identifier: LGPL-2.1-or-later
"""How far some dots look from their picture, and which way to move each one.

docs/reference/picture.md describes the measure. tests/check/elements/quality/eye.c is the same in C.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse, special  # type: ignore[import]

from lattice import LUMA, Array, dot_centres

GAMMA = 2.2
BLURS = (0.8, 2.0)  # of luminance and of colour, in dots
ROW_PITCH = 2  # in dots
MARGIN = 14  # dots, which hide where the lattice's rows run into each other
DARKEST = 1e-6
# From gamma-encoded red, green and blue to Rec. 709's Cr and Cb.
TO_CHROMA = np.array([(np.eye(3)[c] - LUMA) / (2 - 2 * LUMA[c]) for c in (0, 2)], np.float32)


def sight(centres: Array, size: float, places: Array, blur: float) -> Any:
    """The share of each patch's light that is seen at each place. Size 0 is a point."""
    away = (places[:, None] - centres) / blur
    half = max(size, 0.01) / 2 / blur
    shares = special.ndtr(away + half) - special.ndtr(away - half)
    shares /= shares.sum(axis=1, keepdims=True)
    return sparse.csr_matrix(np.where(shares > 2e-5, shares, 0).astype(np.float32))


@dataclass
class Blur:
    """Takes the dots' light to the places where the eye looks."""

    down: Any
    across: list[Any]  # for even and odd rows

    def apply(self, light: Array) -> Array:
        rows = np.empty((len(light), self.across[0].shape[0]), np.float32)
        for kind, across in enumerate(self.across):
            rows[kind::2] = (across @ light[kind::2].T).T
        return np.asarray(self.down @ rows)

    def trace_back(self, seen: Array) -> Array:
        rows = self.down.T @ seen
        light = np.empty((len(rows), self.across[0].shape[1]), np.float32)
        for kind, across in enumerate(self.across):
            light[kind::2] = (across.T @ rows[kind::2].T).T
        return light


class Eye:
    """Channel 0 is luminance, and 1 to 3 are red, green and blue."""

    def __init__(self, colours: Array, picture: Array) -> None:
        """The picture is stretched over rows of dots of these colours."""
        height, width = colours.shape
        depth = height * ROW_PITCH
        rows = (np.arange(height) + 0.5) * ROW_PITCH
        pixels_y = (np.arange(picture.shape[0]) + 0.5) * depth / picture.shape[0]
        pixels_x = (np.arange(picture.shape[1]) + 0.5) * width / picture.shape[1]
        light = (picture / np.float32(255)) ** GAMMA
        self.blurs, self.whites, self.shares, self.wanted = [], [], [], []

        for channel, mix in enumerate([LUMA, *np.eye(3, dtype=np.float32)]):
            blur, step = (BLURS[1], 2) if channel else (BLURS[0], 1)
            xs = np.arange(MARGIN, width - MARGIN, step) + 0.25
            ys = np.arange(MARGIN, depth - MARGIN, step) + 0.25
            across = [sight(dot_centres(kind, width), 1, xs, blur) for kind in (0, 1)]
            self.blurs.append(Blur(sight(rows, ROW_PITCH, ys, blur), across))
            self.shares.append(mix[colours])
            self.whites.append(self.blurs[-1].apply(self.shares[-1]))
            seen = sight(pixels_y, 0, ys, blur) @ (light @ mix) @ sight(pixels_x, 0, xs, blur).T
            self.wanted.append((seen + DARKEST) ** (1 / GAMMA))

    def error(self, dots: Array) -> tuple[float, Array]:
        """The mean squared error, and its gradient by the dots' values."""
        rise = (dots / 255) ** (GAMMA - 1)
        light = rise * dots / 255
        seen = [
            blur.apply(light * share) / white + DARKEST
            for blur, share, white in zip(self.blurs, self.shares, self.whites)
        ]
        encoded = [each ** (1 / GAMMA) for each in seen]
        luma, *colours = [each - wanted for each, wanted in zip(encoded, self.wanted)]
        chroma = np.tensordot(TO_CHROMA, colours, 1)
        pulls = [luma / luma.size, *np.tensordot(TO_CHROMA.T, chroma, 1) / chroma[0].size]

        gradient = np.zeros_like(dots)
        for i, pull in enumerate(pulls):
            by_light = pull * encoded[i] / (seen[i] * self.whites[i])
            gradient += self.blurs[i].trace_back(by_light) * self.shares[i]
        error = np.mean(luma**2, dtype=float) + 2 * np.mean(chroma**2, dtype=float)
        return float(error), gradient * rise * (2 / 255)
