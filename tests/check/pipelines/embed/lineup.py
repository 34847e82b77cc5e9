# SPDX-License-Identifier: LGPL-2.1-or-later
"""Lines up the projector example with its keys, as an owner would."""

import configparser
import os
import pty
import signal
import subprocess
import termios
from pathlib import Path

import tap

PROJECTOR = str(Path(os.environ["BUILD_ROOT"], "tests/examples/projector"))
SOURCE = "--source=videotestsrc pattern=black ! video/x-raw,width=80,height=60,framerate=30/1"
WIDTH = 804
UP, DOWN, RIGHT, LEFT = "\033[A", "\033[B", "\033OC", "\033[1;2D"
COLOURS = ("red", "green", "blue")
# Three virtual panels would take most of the time.
NO_GLASS = [f"--{colour}-device=file:/dev/null" for colour in COLOURS]


def environment() -> dict[str, str]:
    return {**os.environ, "XDG_DATA_HOME": str(Path.cwd()), "GST_DEBUG": "0"}


def press(keys: str, *options: str) -> str:
    # From a file, so that they are all there when the example looks.
    Path("keys").write_text(keys)
    with open("keys") as typed:
        return subprocess.check_output([PROJECTOR, SOURCE, "--no-window", *NO_GLASS, *options], stdin=typed,
                                       stderr=subprocess.STDOUT, text=True, env=environment())


def saved(key: str, name: str = "lined-up") -> list[str]:
    presets = configparser.ConfigParser()
    presets.read("gstreamer-1.0/presets/GstDeltaConvert.prs")
    return [presets[f"{name}-{colour}"][key].replace("\\", "").strip('"') for colour in COLOURS]


def screen(keys: str, *options: str) -> list[bytes]:
    """Its red, green and blue, once the frames from before the keys have passed."""
    press(keys, "--png=screen.png", "--frames=14", *options)
    return last_screen()


def last_screen() -> list[bytes]:
    line = "filesrc location=screen.png ! pngdec ! videoconvert ! video/x-raw,format=RGB ! filesink location=screen.rgb"
    subprocess.run(["gst-launch-1.0", "-q", *line.split()], check=True)
    return [Path("screen.rgb").read_bytes()[colour::3] for colour in range(3)]


def measured_panels() -> list[str]:
    """Their green is a yellowish one."""
    Path("mine.panel").write_text("[panel]\nformat=2\ninherit=lcx026blt\n[colour]\n"
                                  "red-xy=0.69;0.3\ngreen-xy=0.36;0.63\nblue-xy=0.14;0.05\nwhite-xy=0.3;0.34\n")
    return [f"--{colour}-panel=mine.panel" for colour in COLOURS]


def test_keys_go_by_the_screen_and_the_next_start_carries_on() -> None:
    Path("mine.panel").write_text("[panel]\nformat=2\ninherit=lcx026blt\n")
    press(f"w1c{RIGHT}fr3{UP}f{LEFT}{LEFT}b0jsq", "--red-panel=mine.panel")
    # The prism reflects red and blue, so their left is the screen's right.
    assert saved("corners") == ["0,0;-8,0;0,0;0.25,-1", "8,0;0,0;0,0;0,0", "0,0.125;-8,0.125;0,0.125;0,0.125"]
    assert "Loaded the preset lined-up-blue." in press(f"g1{DOWN}b0xsq")
    assert saved("corners") == ["0,0;-8,0;0,0;0.25,-1", "8,1;0,0;0,0;0,0", "0,0;0,0;0,0;0,0"]
    assert saved("panel") == [str(Path("mine.panel").resolve()), "lcx026blt", "lcx026blt"]


def test_a_ceiling_turns_the_keys_and_the_cells_keep_the_corners() -> None:
    said = press("w1ljpplspsq", "--ceiling", "--presets=hall")
    assert said.count("Press p first") == 2 and said.count("Colours are not matched") == 1, said
    assert saved("corners", "hall") == ["0,0;0,0;0,0;1,-1", "0,0;0,0;-1,-1;0,0", "0,0;0,0;0,0;1,-1"]
    assert saved("video-direction", "hall") == ["vert", "180", "vert"]
    assert saved("gamut", "hall") == ["match"] * 3


def test_colours_stop_together_at_absurd_corners() -> None:
    said = press("cb1" + "l" * 10 + "w" + "l" * 100 + "sq")
    red, green, blue = (max(abs(float(at.split(",")[0])) for at in text.split(";")) for text in saved("corners"))
    assert 0 < red == green == blue - 80 < 700 and "orners" in said, said


def test_a_corner_moves_on_the_screen_while_it_plays() -> None:
    red, green, blue = screen("pr2c" + "h" * 5)

    def last_line(colour: bytes, row: int) -> int:
        return max(x for x in range(WIDTH) if colour[row * WIDTH + x] > 128)

    assert green == blue and last_line(green, 10) == WIDTH - 1
    assert abs(last_line(red, 10) - (WIDTH - 1 - 40)) <= 1 and abs(last_line(red, 595) - (WIDTH - 1)) <= 1


def test_the_cells_show_one_colour_in_full_on_all_the_glass() -> None:
    """A green that was matched to the video's would have blue in it."""
    red, green, blue = screen("w1cjjppg", *measured_panels())
    assert min(green[:100]) >= 240 and min(red[:100]) > 100 and max(blue) < 25


def test_a_film_shows_in_its_own_colours_and_ends_the_show() -> None:
    film = SOURCE.replace("black", "solid-color foreground-color=0xffc8965a num-buffers=3") + ",format=RGB"
    press("ppp", film, "--png=screen.png", "--frames=1000", *measured_panels())
    shown = [colour[300 * WIDTH + 400] for colour in last_screen()]
    assert all(abs(value - wanted) <= 2 for value, wanted in zip(shown, b"\xc8\x96\x5a")), shown


def test_an_interrupt_gives_the_terminal_back_and_prints_what_was_not_saved() -> None:
    keyboard, terminal = pty.openpty()
    before = termios.tcgetattr(terminal)
    with subprocess.Popen([PROJECTOR, SOURCE, "--no-window"], stdin=terminal, stdout=subprocess.PIPE,
                          stderr=subprocess.STDOUT, text=True, env=environment()) as example:
        assert example.stdout is not None
        try:
            assert example.stdout.readline().startswith("Keys:")
            os.write(keyboard, f"g{RIGHT}".encode())
            assert any("green 1 right 0 down" in line for line in example.stdout)
        finally:
            example.send_signal(signal.SIGINT)
        assert 'Not saved: green had corners="1,0;0,0;0,0;0,0"' in example.stdout.read()
    assert example.returncode == 0 and termios.tcgetattr(terminal) == before


def test_presets_that_cannot_be_written_are_reported() -> None:
    Path("gstreamer-1.0").write_text("in the way")
    said = press("lsq")
    assert "lined-up-red was not saved" in said and "Not saved: red" in said


if __name__ == "__main__":
    tap.run(globals())
