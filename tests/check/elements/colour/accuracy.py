# SPDX-License-Identifier: LGPL-2.1-or-later
"""Holds converted colours to the CIE's measures, and prints the figures of docs/guide/colour.md."""

import colorsys
import itertools
import subprocess
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np

import tap
from cie import BRADFORD, XYZ_SCALING, Array, delta_e, hue_shift, lab, oklab, to_xyz

BT709 = (0.64, 0.33, 0.3, 0.6, 0.15, 0.06, 0.3127, 0.329)
BT2020 = (0.708, 0.292, 0.17, 0.797, 0.131, 0.046, 0.3127, 0.329)
P3 = (0.68, 0.32, 0.265, 0.69, 0.15, 0.06, 0.3127, 0.329)
ACX306BKU = (0.645, 0.34, 0.3, 0.525, 0.15, 0.13, 0.291, 0.308)
LCX005BKB = (0.63, 0.345, 0.31, 0.595, 0.148, 0.088, 0.3127, 0.329)
PROJECTOR = (0.655, 0.335, 0.335, 0.64, 0.14, 0.075, 0.3, 0.335)
PROJECTOR_FILE = Path(__file__).with_name("projector.panel")
COLORIMETRIES = {BT709: "sRGB", BT2020: "1:1:7:7", P3: "1:1:7:11"}
SIZES = {"acx306bku": (490, 240), "lcx005bkb": (521, 218), "projector": (804, 604)}
NAVY = np.array([[20.0, 30, 90]])


@dataclass(frozen=True)
class Case:
    name: str
    source: tuple[float, ...]
    target: tuple[float, ...]
    panel: str
    gamut: str


CASES = (
    Case("BT.709 on the ACX306BKU", BT709, ACX306BKU, "acx306bku", "match"),
    Case("BT.709 on the LCX005BKB", BT709, LCX005BKB, "lcx005bkb", "match"),
    Case("BT.709 on a projector", BT709, PROJECTOR, "projector", "match"),
    Case("BT.2020 on the ACX306BKU", BT2020, ACX306BKU, "acx306bku", "match"),
    Case("BT.2020 to BT.709", BT2020, BT709, "acx306bku", "native"),
    Case("P3 to BT.709", P3, BT709, "acx306bku", "native"),
)


def light(values: Array) -> Array:
    return (values / 255) ** 2.2


def launch(case: Case, values: Array, rest: str) -> Array:
    """Each colour is three pixels of a frame of the panel's size. Gives the rows of what comes out."""
    width, height = SIZES[case.panel]
    triads = np.zeros((height * (width // 3), 4), np.uint8)
    triads[:len(values), :3] = values
    frame = np.zeros((height, width, 4), np.uint8)
    frame[:, :width // 3 * 3] = triads.reshape(height, -1, 4).repeat(3, 1)
    frame.tofile("in")
    panel = PROJECTOR_FILE if case.panel == "projector" else case.panel
    caps = f"video/x-raw,format=RGBx,width={width},height={height},framerate=30/1"
    subprocess.run(["gst-launch-1.0", "-q", "filesrc", "location=in", f"blocksize={frame.size}", "!",
                    f"{caps},colorimetry={COLORIMETRIES[case.source]}", "!", "deltaconvert", "fit=native",
                    f"panel={panel}", f"gamut={case.gamut}", *rest.split(), "!", "filesink", "location=out"],
                   check=True)
    return np.fromfile("out", np.uint8).astype(float)


def convert(case: Case, values: Array) -> Array:
    width, height = SIZES[case.panel]

    def triads(rest: str) -> Array:
        return launch(case, values, rest).reshape(height, -1)[:, :width // 3 * 3].reshape(height, -1, 3)

    if case.panel == "projector":
        dots = np.dstack([triads(f"channel={channel}")[..., 0] for channel in ("red", "green", "blue")])
    else:
        # Even rows start blue, red, green, and odd ones red, green, blue.
        dots = triads("")
        dots[::2] = np.roll(dots[::2], -1, 2)
    return dots.reshape(-1, 3)[:len(values)]


def ramps() -> Array:
    """From white and from black to each of 36 hues at full strength, in 16 steps."""
    hues = np.array([colorsys.hsv_to_rgb(step / 36, 1, 255) for step in range(36)])
    return np.concatenate([np.linspace(np.full_like(hues, grey), hues, 17, axis=1) for grey in (255, 0)]).round()


LEVELS = (*range(0, 12, 2), *range(12, 256, 11), 255)
CUBE = np.array(list(itertools.product(LEVELS, repeat=3)), float)
GREYS = np.arange(256.0).repeat(3).reshape(-1, 3)
SETS = {"cube": CUBE, "greys": GREYS, "navy": NAVY, "ramps": ramps().reshape(-1, 3)}


@cache
def converted(case: Case) -> dict[str, Array]:
    ends = np.cumsum([len(each) for each in SETS.values()])
    return dict(zip(SETS, np.split(convert(case, np.concatenate(list(SETS.values()))), ends)))


def can_show(case: Case, values: Array, cones: Array = BRADFORD) -> Array:
    wanted = light(values) @ np.linalg.solve(to_xyz(case.target, cones), to_xyz(case.source, cones)).T
    return ((wanted >= 0) & (wanted <= 1 + 1e-9)).all(1)


def errors(case: Case, dots: Array, cones: Array) -> Array:
    wanted, shown = light(CUBE) @ to_xyz(case.source).T, light(dots) @ to_xyz(case.target, cones).T
    return delta_e(lab(shown), lab(wanted))[can_show(case, CUBE, cones)]


def test_the_measure_gives_the_published_figures() -> None:
    """Three of Sharma, Wu and Dalal's pairs."""
    first = np.array([[50, 2.6772, -79.7751], [50, 2.5, 0], [60.2574, -34.0099, 36.2677]])
    second = np.array([[50, 0, -82.7485], [73, 25, -18], [60.4626, -34.1751, 39.4387]])
    assert np.allclose(delta_e(first, second), [2.0425, 27.1492, 1.2644], atol=1e-4)


def test_colours_that_the_panel_can_show_are_true() -> None:
    for case in CASES:
        dots = converted(case)["cube"]
        found = {"unconverted": errors(case, CUBE, BRADFORD), "converted": errors(case, dots, BRADFORD),
                 "by XYZ scaling": errors(case, dots, XYZ_SCALING)}
        print(f"# {case.name}:", *(f"{name} {each.mean():.2f}, {each.max():.2f};" for name, each in found.items()))
        assert found["converted"].mean() < 0.5 and found["converted"].max() < 2, case.name


def test_greys_are_unchanged() -> None:
    for case in CASES:
        assert (converted(case)["greys"] == GREYS).all(), case.name


def hue_shifts(case: Case, values: Array, dots: Array) -> list[Array]:
    wanted, shown = light(values) @ to_xyz(case.source).T, light(dots) @ to_xyz(case.target).T
    return [hue_shift(space(shown), space(wanted)) for space in (lab, oklab)]


def test_other_colours_keep_their_hue() -> None:
    """CIELAB and Oklab disagree about blues and reds, so the worst of them can be near in only one."""
    for case in CASES:
        chroma = np.hypot(*lab(light(CUBE) @ to_xyz(case.source).T).T[1:])
        outside = ~can_show(case, CUBE) & (chroma > 20)
        in_lab, in_oklab = hue_shifts(case, CUBE[outside], converted(case)["cube"][outside])
        print(f"# {case.name}: CIELAB {abs(in_lab).mean():.1f}, {abs(in_lab).max():.1f};"
              f" Oklab {abs(in_oklab).mean():.1f}, {abs(in_oklab).max():.1f}")
        assert max(abs(in_lab).mean(), abs(in_oklab).mean()) < 5, case.name
        assert np.minimum(abs(in_lab), abs(in_oklab)).max() < 12, case.name


def test_a_navy_sky_is_neither_teal_nor_purple() -> None:
    before, after = (np.ravel(hue_shifts(CASES[0], NAVY, dots)) for dots in (NAVY, converted(CASES[0])["navy"]))
    print(f"# in CIELAB and Oklab: unconverted {before.round()}, converted {after.round()}")
    assert before.max() < -20 and abs(after).max() < 8


def test_ramps_go_on_changing_outside_the_gamut() -> None:
    """A ramp from white ends with a step that has almost no light in the source either."""
    for case in CASES:
        steps = abs(np.diff(converted(case)["ramps"].reshape(2, 36, 17, 3), axis=2)).max(3)
        print(f"# {case.name}: least steps {steps.min(1).astype(int).tolist()}")
        assert steps[0, :, :-1].min() >= 1 and steps[1].min() >= 4, case.name


def preview(case: Case, values: Array, rest: str) -> Array:
    """The mean light of the picture, whose top half has this one colour."""
    width, height = SIZES[case.panel]
    pixels = launch(case, values.repeat(width // 3 * height // 2, 0),
                    f"{rest} ! video/x-raw,format=RGBx,width={2 * width},height={height}")
    return light(pixels.reshape(height, -1, 4)[10:70, 60:300, :3]).mean((0, 1))


def test_the_preview_shows_what_the_glass_would() -> None:
    """Through its primaries, a matched colour looks as the source's does when they are left out."""
    sand = np.array([[200.0, 150, 90]])
    plain = Case("", BT709, ACX306BKU, "acx306bku", "native")
    wanted = preview(plain, sand, "! lcdpreview")
    assert np.allclose(preview(CASES[0], sand, "! lcdpreview primaries=panel"), wanted, atol=0.006)
    assert not np.allclose(preview(plain, sand, "! lcdpreview primaries=panel"), wanted, atol=0.03)


def test_the_preview_draws_each_dot_and_each_channel_in_its_primary() -> None:
    """What sRGB can't show of a primary is clipped."""
    white = np.array([[180.0, 180, 180]])
    for case, rest, weights in ((CASES[0], "! lcdpreview view=dots", [1, 1, 1]),
                                (CASES[2], "channel=green ! lcdpreview", [0, 1, 0])):
        to_screen = np.linalg.solve(to_xyz(BT709), to_xyz(case.target)).clip(0)
        wanted = to_screen @ weights * preview(case, white, rest)[1]
        assert np.allclose(preview(case, white, f"{rest} primaries=panel"), wanted, atol=0.004), case.name


tap.run(globals())
