# SPDX-License-Identifier: LGPL-2.1-or-later
"""What the filter is fitted to. All are RGB bytes, and as wide as the lattice."""

import string
from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw, ImageFont  # type: ignore[import]

from lattice import WIDTH, Array

SAMPLES = Path("/usr/lib/python3/dist-packages/skimage/data")
PHOTOGRAPHS = ("astronaut", "coffee", "motorcycle_left", "page")
FONT = "/usr/share/fonts/truetype/dejavu/DejaVuSansMono.ttf"


def photograph(name: str) -> Array:
    image = Image.open(SAMPLES / f"{name}.png").convert("RGB")
    return np.asarray(image.resize((640, 480), Image.LANCZOS))


def lettering(random: np.random.Generator, width: int, height: int) -> Array:
    """Blocks of letters: dark on light, light on dark and in colours."""
    image = Image.new("RGB", (width, height))
    for block in range(8):
        colours = [tuple(random.integers(0, 256, 3)) for _ in range(2)]
        paper, ink = (("white", "black"), ("black", "white"), colours, colours)[block % 4]
        tile = Image.new("RGB", (width // 8, height), paper)
        font = ImageFont.truetype(FONT, int(random.uniform(14, 30) * width / 640))
        lines = ["".join(random.choice(list(string.ascii_letters), 12)) for _ in range(40)]
        ImageDraw.Draw(tile).text((0, 0), "\n".join(lines), ink, font)
        image.paste(tile, (block * width // 8, 0))
    return np.asarray(image)


def fallen_leaves(random: np.random.Generator, width: int, height: int) -> Array:
    """Discs of every size that hide one another, as things in a scene do."""
    image = Image.new("RGB", (2 * width, 2 * height), "grey")
    draw = ImageDraw.Draw(image)
    for _ in range(12000):
        x, y = random.uniform(0, 2 * width), random.uniform(0, 2 * height)
        radius = min(width / 200 / random.uniform() ** 0.5, width / 8)
        colour = random.uniform(0, 255) + random.normal(0, random.choice([10, 30, 90]), 3)
        box = (x - radius, y - radius, x + radius, y + radius)
        draw.ellipse(box, tuple(colour.clip(0, 255).astype(int)))
    return np.asarray(image.reduce(2))


def zone_plate(width: int, height: int) -> Array:
    """Grey lines of every pitch and slope. Without it, the finest take on a tint."""
    y, x = np.mgrid[:height, :width]
    phase = np.pi * (0.9 * (x - width / 2) ** 2 / width + 0.5 * (y - height / 2) ** 2 / height)
    return np.dstack([128 + 90 * np.cos(phase)] * 3)


def wedge(width: int, height: int) -> Array:
    """Upright black and white lines, about as far apart as like colours are."""
    y, x = np.mgrid[:height, :width]
    cycles_a_dot = 0.28 + 0.06 * y / height
    light = 0.5 + 0.6 * np.cos(2 * np.pi * cycles_a_dot * (x % 160 - 80) * WIDTH / width + x // 160)
    return np.dstack([255 * light.clip(0, 1) ** (1 / 2.2)] * 3)


def rows(height: int) -> Array:
    """Black and white in turn, a pixel to each row of dots."""
    return np.broadcast_to((np.arange(height) % 2 * 255)[:, None, None], (height, WIDTH, 3))
