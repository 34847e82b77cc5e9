#!/usr/bin/python3
# SPDX-License-Identifier: LGPL-2.1-or-later
"""Rewrites the tables and the crops of docs/reference/picture.md.

Usage: tools/figures/picture.py BUILD

BUILD is a finished build with tests. It needs the packages of the group "filter" in
tools/packages.txt.
"""

import os
import re
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from PIL import Image, ImageDraw, ImageFont  # type: ignore[import]

ROOT = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT / "tools/filter"))

from eye import Eye
from lattice import Array
from pictures import SAMPLES

PANELS = {"lcx005bkb": (521, 218), "acx306bku": (490, 240)}
STRIPE_PANEL = "lcx026blt"
TV_LINES = {"lcx005bkb": "260", "acx306bku": "240"}
QUALITIES = ("fast", "balanced", "best")
SIZE = (640, 480)
FONTS = Path("/usr/share/fonts/truetype/dejavu")
# None of these is among those that the filters were fitted to.
PHOTOGRAPHS = ("camera.png", "chelsea.png", "rocket.jpg", "coins.png", "brick.png", "text.png")
WORDS = "Sphinx of black quartz, judge my vow. Pack my box with 60 dozen jugs: 12:45, f/2.8. "

CROP = (112, 72)  # in the source's pixels

Table = list[list[str]]


def photograph(name: str) -> Array:
    return np.asarray(Image.open(SAMPLES / name).convert("RGB").resize(SIZE, Image.LANCZOS))


def writing(font: str, size: int, ink: str, paper: str) -> Array:
    image = Image.new("RGB", SIZE, paper)
    lines = "\n".join((WORDS * 9)[13 * i :][:90] for i in range(30))
    ImageDraw.Draw(image).text((0, 0), lines, ink, ImageFont.truetype(str(FONTS / font), size))
    return np.asarray(image)


def zone_plate() -> Array:
    """From the crop's left edge to its right, it rises to 400 TV lines."""
    y, x = np.mgrid[: SIZE[1], : SIZE[0]]
    phase = np.pi * (400 / 2 / SIZE[1]) * ((x - 240) ** 2 + (y - 240) ** 2) / CROP[0]
    return np.dstack([np.uint8(128 + 100 * np.cos(phase))] * 3)


def launch(data: Array, pipeline: str) -> Array:
    with TemporaryDirectory() as folder:
        data.tofile(f"{folder}/in")
        source = ["filesrc", "location=in", f"blocksize={data.size}", "!"]
        command = ["gst-launch-1.0", "-q", *source, *pipeline.split(), "!", "filesink", "location=out"]
        subprocess.run(command, cwd=folder, check=True)
        return np.fromfile(f"{folder}/out", np.uint8)


def dot_colours(panel: str) -> Array:
    width, height = PANELS[panel]
    return np.asarray((np.arange(width) + np.arange(height)[:, None] % 2 + 2) % 3)


def dots_of(picture: Array, panel: str, quality: str | None) -> Array:
    """With no quality, it scales and picks."""
    width, height = PANELS[panel]
    if quality is None:
        scaled = np.asarray(Image.fromarray(picture).resize((width, height), Image.LANCZOS))
        return np.take_along_axis(scaled, dot_colours(panel)[..., None], 2)[..., 0]
    parse = f"rawvideoparse format=rgb width={SIZE[0]} height={SIZE[1]}"
    dots = launch(picture, f"{parse} ! deltaconvert panel={panel} fit=stretch quality={quality}")
    return dots.reshape(height, -1)[:, :width]


def gains(picture: Array, panel: str) -> Array:
    eye = Eye(dot_colours(panel), picture)
    usual, *ours = (eye.error(dots_of(picture, panel, q).astype("f"))[0] for q in (None, *QUALITIES))
    return np.asarray(10 * np.log10(usual / np.array(ours)))


def gain_table(pictures: dict[str, Array]) -> Table:
    rows = {name: np.hstack([gains(each, p) for p in PANELS]) for name, each in pictures.items()}
    rows["**mean**"] = np.mean(list(rows.values()), axis=0)
    heading = ["gain in dB", *(f"{p.upper()} `{q}`" for p in PANELS for q in QUALITIES)]
    return [heading, *([name, *(f"{x:+.1f}" for x in row)] for name, row in rows.items())]


def test_tables(build: Path) -> dict[str, Table]:
    """The quality tests print their figures as "NAME panel=PANEL PROPERTY=VALUE FIGURE"."""
    found = {}
    for test in ("steps", "wedge", "grey", "ramp"):
        program = build / f"tests/check/test-quality-{test}"
        text = subprocess.run(program, check=True, stdout=subprocess.PIPE, text=True).stdout
        for *key, figure in re.findall(r"^(\w+) panel=(\w+) \w+=(\w+) (\S+)$", text, re.M):
            found[tuple(key)] = figure

    def rows(name: str, panels: list[str], values: tuple[str, ...]) -> Table:
        return [[p.upper(), *(found[name, p, value] for value in values)] for p in panels]

    qualities, every = [f"`{q}`" for q in QUALITIES], [*PANELS, STRIPE_PANEL]
    resolved = [[*row, TV_LINES[row[0].lower()]] for row in rows("resolution", [*PANELS], QUALITIES)]
    return {
        "overshoot": [["worst overshoot, %", *qualities], *rows("overshoot", every, QUALITIES)],
        "resolution": [["TV lines", *qualities, "datasheet"], *resolved],
        "tint": [["worst tint, levels", *qualities], *rows("tint", [*PANELS], QUALITIES)],
        "bands": [
            ["worst error, levels", "with dither", "`dither=false`"],
            *rows("band", every, ("true", "false")),
        ],
    }


def preview(dots: Array) -> Image.Image:
    width, height = PANELS["lcx005bkb"]
    caps = f"video/x-lcd-dots,panel=lcx005bkb,mode=ntsc,width={width},height={height},framerate=30/1"
    size = (2 * SIZE[0], 2 * SIZE[1])
    drawn = f"video/x-raw,format=RGB,width={size[0]},height={size[1]}"
    pixels = launch(np.pad(dots, ((0, 0), (0, -width % 4))), f"{caps} ! lcdpreview ! {drawn}")
    return Image.frombytes("RGB", size, pixels.tobytes())


def draw_crops(crops: list[tuple[Array, int, int]], path: Path) -> None:
    titles = ("source", "scale and pick", *QUALITIES)
    wide, high, top = 2 * CROP[0] + 4, 2 * CROP[1] + 4, 24
    sheet = Image.new("RGB", (wide * len(titles) - 4, top + high * len(crops) - 4), "white")
    font = ImageFont.truetype(str(FONTS / "DejaVuSans.ttf"), 16)
    for row, (picture, x, y) in enumerate(crops):
        views = [Image.fromarray(picture).resize((2 * SIZE[0], 2 * SIZE[1]), Image.LANCZOS)]
        views += [preview(dots_of(picture, "lcx005bkb", q)) for q in (None, *QUALITIES)]
        for column, view in enumerate(views):
            box = (2 * x, 2 * y, 2 * (x + CROP[0]), 2 * (y + CROP[1]))
            sheet.paste(view.crop(box), (column * wide, top + row * high))
    for column, title in enumerate(titles):
        ImageDraw.Draw(sheet).text((column * wide + 2, 2), title, "black", font)
    sheet.save(path, quality=88, subsampling=0, optimize=True)


def write_tables(path: Path, tables: dict[str, Table]) -> None:
    page = path.read_text("utf-8")
    for name, (heading, *rows) in tables.items():
        before, mark, rest = page.partition(f"<!-- {name} -->")
        _, end, after = rest.partition("<!-- end -->")
        if not end:
            sys.exit(f'{path} has no "<!-- {name} -->" with an end. Restore it.')
        rule = ["---", *["---:"] * (len(heading) - 1)]
        block = "\n".join(f"| {' | '.join(row)} |" for row in (heading, rule, *rows))
        page = f"{before}{mark}\n\n{block}\n\n{end}{after}"
        print(block, end="\n\n")
    path.write_text(page, "utf-8")


def main(build: Path) -> None:
    os.environ.update(GST_PLUGIN_PATH=str(build / "gst"), CK_DEFAULT_TIMEOUT="120")
    pictures = {f"`{Path(name).stem}`": photograph(name) for name in PHOTOGRAPHS}
    pictures["black text on white"] = black = writing("DejaVuSerif.ttf", 18, "black", "white")
    pictures["yellow text on blue"] = yellow = writing("DejaVuSans-Bold.ttf", 22, "yellow", "navy")
    crops = [(black, 0, 0), (yellow, 0, 0), (zone_plate(), 240, 204)]
    draw_crops([*crops, (photograph("astronaut.png"), 226, 80)], ROOT / "docs/images/crops.jpg")
    write_tables(ROOT / "docs/reference/picture.md", {"gains": gain_table(pictures), **test_tables(build)})


if __name__ == "__main__":
    if len(sys.argv) != 2 or not Path(sys.argv[1], "gst").is_dir():
        sys.exit(__doc__)
    main(Path(sys.argv[1]).resolve())
