# SPDX-License-Identifier: LGPL-2.1-or-later
"""Colour science that shares nothing with the product. Colours are the rows of an array."""

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

BRADFORD = np.array([[0.8951, 0.2664, -0.1614], [-0.7502, 1.7135, 0.0367], [0.0389, -0.0685, 1.0296]])
XYZ_SCALING = np.eye(3)
D65 = np.array([0.3127, 0.329, 0.3583]) / 0.329


def to_xyz(xy: tuple[float, ...], cones: Array = BRADFORD) -> Array:
    """The matrix of red, green, blue and white at these x and y, adapted to D65 in those cones."""
    x, y = np.reshape(xy, (4, 2)).T
    points = np.stack([x, y, 1 - x - y]) / y
    own = points[:, :3] * np.linalg.solve(points[:, :3], points[:, 3])
    return np.linalg.inv(cones) @ np.diag(cones @ D65 / (cones @ points[:, 3])) @ cones @ own


def lab(xyz: Array) -> Array:
    shares = xyz / D65
    x, y, z = np.where(shares > (6 / 29) ** 3, np.cbrt(shares), shares * 841 / 108 + 4 / 29).T
    return np.stack([116 * y - 16, 500 * (x - y), 200 * (y - z)], 1)


def oklab(xyz: Array) -> Array:
    cones = [[0.81893301, 0.36186674, -0.12885971], [0.03298454, 0.92931187, 0.03614564],
             [0.04820030, 0.26436627, 0.63385171]]
    opponents = [[0.21045426, 0.79361779, -0.00407205], [1.97799850, -2.42859221, 0.45059371],
                 [0.02590404, 0.78277177, -0.80867577]]
    return np.cbrt(xyz @ np.transpose(cones)) @ np.transpose(opponents)


def hue_shift(shown: Array, wanted: Array) -> Array:
    """In degrees, for colours in either of those spaces."""
    return np.angle((shown[:, 1] + 1j * shown[:, 2]) * (wanted[:, 1] - 1j * wanted[:, 2]), deg=True)


def delta_e(first: Array, second: Array) -> Array:
    """CIEDE2000, of colours in CIELAB."""
    def strength(chroma: Array) -> Array:
        return np.sqrt(chroma**7 / (chroma**7 + 25.0**7))

    stretch = 1.5 - strength((np.hypot(*first.T[1:]) + np.hypot(*second.T[1:])) / 2) / 2
    one, two = (each[:, 1] * stretch + 1j * each[:, 2] for each in (first, second))
    turn = np.angle(two * one.conj())
    hue = np.degrees(np.angle(one) + turn / 2) % 360
    chroma, off_middle = (abs(one) + abs(two)) / 2, ((first[:, 0] + second[:, 0]) / 2 - 50) ** 2
    ripple = 1 + sum(size * np.cos(np.radians(times * hue + phase))
                     for size, times, phase in ((-0.17, 1, -30), (0.24, 2, 0), (0.32, 3, 6), (-0.2, 4, -63)))
    in_lightness = (second[:, 0] - first[:, 0]) / (1 + 0.015 * off_middle / np.sqrt(20 + off_middle))
    in_chroma = (abs(two) - abs(one)) / (1 + 0.045 * chroma)
    in_hue = 2 * np.sqrt(abs(one * two)) * np.sin(turn / 2) / (1 + 0.015 * chroma * ripple)
    rotation = -2 * strength(chroma) * np.sin(np.radians(60 * np.exp(-((hue - 275) / 25) ** 2)))
    return np.sqrt(in_lightness**2 + in_chroma**2 + in_hue**2 + rotation * in_chroma * in_hue)
