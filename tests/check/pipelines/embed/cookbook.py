# SPDX-License-Identifier: LGPL-2.1-or-later
"""Runs each command of docs/guide/cookbook.md, as the shell reads it from the page.

Only paths and the TCP port are changed, and libcamerasrc is a stand-in. The
machine's own boards are hidden, and simulated ones are attached where a recipe
names them.
"""

import contextlib
import functools
import os
import re
import signal
import socket
import subprocess
import tempfile
import threading
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

import tap

PAGE = Path(os.environ["SOURCE_ROOT"], "docs/guide/cookbook.md")
BUILD = Path(os.environ["BUILD_ROOT"])
PRELOADS = [
    BUILD / "tests/standins/libstandin-camera.preload",
    BUILD / "tests/check/pipelines/embed/libstandin-boards.preload",
]
LIBCAMERA = BUILD / "tests/standins/libstandin_libcamera.preload"
HANG_SECONDS = 100

SMALL = "videotestsrc num-buffers={} ! video/x-raw,width=160,height=120,framerate=30/1"
MEDIA = {
    "film.webm": SMALL.format(12) + " ! vp8enc ! webmmux",
    "trailer.webm": "videotestsrc num-buffers=3 ! video/x-raw,width=64,height=36,framerate=25/1"
    " ! vp8enc ! webmmux",
    "lines.png": "videotestsrc num-buffers=1 pattern=ball background-color=0 ! "
    "video/x-raw,format=RGBA,width=640,height=480 ! pngenc",
    "photo.jpg": SMALL.format(1)
    + " ! taginject tags=image-orientation=rotate-90 ! jpegenc ! jifmux",
    "camera.jpg": "videotestsrc num-buffers=1 ! video/x-raw,width=640,height=480 ! jpegenc",
    "grating.png": "videotestsrc num-buffers=1 pattern=checkers-4 ! "
    "video/x-raw,format=GRAY8,width=804,height=604 ! pngenc",
    "tape.y4m": "videotestsrc num-buffers=3 ! video/x-raw,format=I420,width=720,height=576,"
    "framerate=25/1,pixel-aspect-ratio=16/15,interlace-mode=interleaved ! y4menc",
}
# It outlasts the boards' start, however slow the machine.
LONG_FILM = (
    f"videotestsrc num-buffers={4 * HANG_SECONDS} ! "
    "video/x-raw,width=32,height=24,framerate=4/1 ! vp8enc deadline=1 ! webmmux"
)
# The type of a much shorter file is not found.
SUBTITLES = "".join(f"{n + 1}\n00:00:0{n},000 --> 00:00:0{n},900\nHello\n\n" for n in range(5))

# Not gst-launch's -v, which loses caps when two threads set them at once.
LOGGING = {"GST_DEBUG": "basesink:5,GST_EVENT:5,*scanout:4,*board:4", "GST_DEBUG_NO_COLOR": "1"}
NOISE = re.compile(r" (basesink|GST_EVENT) (?!.*(rendering|have event type (caps|tag)|A picture))")
RENDERED = re.compile(r"<(\S+)> rendering object")
COMPLAINT = re.compile(r"^(WARNING|ERROR)|CRITICAL|WARNING \*\*")
EXPECTED_COMPLAINT = re.compile("No board was found|buffers are being dropped")


@dataclass
class Recipe:
    """What a section's commands must do, besides ending well."""

    says: list[str]  # patterns in their output, which has every pad's caps
    never: str | None = None  # a pattern that must not be there
    interrupted: bool = False  # by Ctrl+C, once it shows a picture
    media: dict[str, str] = field(default_factory=dict)  # in place of those in MEDIA
    writes: dict[str, bytes] = field(default_factory=dict)  # a file, and bytes in it
    boards: dict[str, str] = field(default_factory=dict)  # a device, and its panel
    environment: dict[str, str] = field(default_factory=dict)


def gets(pad: str, caps: str) -> str:
    return f"<{pad}> have event type caps .*{caps}"


def sink_gets(caps: str) -> str:
    return gets(r"sonylcdsink\d:sink", f"video/x-lcd-dots.*{caps}")


def converts(caps: str) -> str:
    return gets(r"deltaconvert\d:sink", f"video/x-raw.*{caps}")


SMALL_AND_QUICK = r"width=\(int\)640.*framerate=\(fraction\)60/1"
RECIPES = {
    "A camera on a panel": Recipe(
        [converts(r"width=\(int\)640"), sink_gets("lcx005bkb")], interrupted=True
    ),
    "A Raspberry Pi's camera": Recipe([converts(SMALL_AND_QUICK)], interrupted=True),
    "A camera that sends MJPEG": Recipe(
        [converts("I420")], interrupted=True, environment={"STANDIN_CAMERA_JPEG": "camera.jpg"}
    ),
    "The virtual panel in a window": Recipe(
        ["ximage> rendering"],
        interrupted=True,
        environment={"GST_PLUGIN_FEATURE_RANK": "ximagesink:MAX"},
    ),
    "The virtual panel as a picture": Recipe([], writes={"panel.png": b"IEND"}),
    "A viewfinder behind a mirror, with a clock": Recipe(
        [converts("meta:GstVideoOverlayComposition")], interrupted=True
    ),
    "Frame lines": Recipe([gets(r"gdkpixbufoverlay0:sink", "640")], interrupted=True),
    "Magnify to focus": Recipe([converts(r"width=\(int\)1280")], interrupted=True),
    "A desktop or a game, row for row": Recipe(
        [converts(r"height=\(int\)240"), sink_gets(r"framerate=\(fraction\)60/1")],
        never="add queues",
        interrupted=True,
    ),
    "Two panels on one camera": Recipe(
        [], interrupted=True, boards={"usb:FINDER": "lcx005bkb", "usb:SCREEN": "acx306bku"}
    ),
    "A board on SPI": Recipe([], interrupted=True, boards={"spi:/dev/spidev0.0": "lcx005bkb"}),
    "A film with subtitles": Recipe(
        [sink_gets("acx306bku"), gets(r"\w+:text_sink", "text/x-raw")]
    ),
    "A playlist": Recipe(
        [
            converts(r"width=\(int\)160") + r"[\s\S]*" + converts(r"width=\(int\)64\b"),
            "starting a run",
        ],
        never="(?s)starting a run.*starting a run",
    ),
    "Interlaced PAL video": Recipe(
        [converts("top-field-first"), sink_gets(r"framerate=\(fraction\)50/1")]
    ),
    "A photograph": Recipe(
        [r"<deltaconvert0:sink> have event type tag .*rotate-90", sink_gets("lcx005bkb")],
        interrupted=True,
    ),
    "A three-panel projector on the ceiling": Recipe(
        [sink_gets(rf"channel=\(string\){colour}") for colour in ("red", "green", "blue")]
        + [rf"starting \S*{board}\S*, with sync {role}" for board, role in (("RED", 2), ("GREEN", 1), ("BLUE", 2))],
        interrupted=True,
        media={"film.webm": LONG_FILM},
        boards={f"usb:{colour}": "lcx026blt" for colour in ("RED", "GREEN", "BLUE")},
    ),
    "A light modulator": Recipe([converts("GRAY8"), sink_gets("lcx026blt")], interrupted=True),
    "Patterns from Python, one at a time": Recipe([r"step 3 is on the glass since field \d+"]),
    "A panel on another machine": Recipe([sink_gets("acx306bku")], interrupted=True),
    "Convert once, play many times": Recipe(
        [sink_gets("lcx005bkb"), "sonylcdsink0> rendering"], writes={"film.gdp": b"panel-data"}
    ),
    "The panel's pins in a waveform viewer": Recipe([], writes={"pins.vcd": b" HCK1 $end"}),
    "Record what a board would get": Recipe([r"[1-9]\d* fields, 0 torn, 0 violations"]),
}


def read_page() -> dict[str, list[str]]:
    """Each section's commands, by its heading."""
    _, *parts = re.split(r"^## (.*)$", PAGE.read_text("utf-8"), flags=re.MULTILINE)
    blocks = re.compile(r"^```sh\n(.*?)^```$", re.MULTILINE | re.DOTALL)
    return {title: blocks.findall(text) for title, text in zip(parts[::2], parts[1::2])}


def make_media(media: dict[str, str], named_in: str) -> None:
    Path("film.srt").write_text(SUBTITLES)
    for name, line in media.items():
        if name in named_in:
            launch = f"gst-launch-1.0 -q {line} ! filesink location={name}"
            subprocess.run(launch.split(), check=True)


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as server:
        return int(server.getsockname()[1])


@contextlib.contextmanager
def display() -> Iterator[str]:
    tap.needs("xvfb", "Xvfb", "-help")
    command = "Xvfb", "-displayfd", "1", "-nolisten", "tcp"
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as server:
        assert server.stdout
        try:
            yield f":{int(server.stdout.readline())}"
        finally:
            server.terminate()


class Command:
    """A running command. GStreamer's log tells which caps and frames arrive."""

    def __init__(self, text: str, environment: dict[str, str]) -> None:
        preload = ":".join(map(str, PRELOADS))
        # In one pipe with this, the log's long lines would be cut up.
        self.printed = tempfile.TemporaryFile("w+", errors="replace")
        self.process = subprocess.Popen(
            ["bash", "-c", f'LD_PRELOAD="{preload}" exec {text}'],
            env=os.environ | environment | LOGGING,
            stdout=self.printed,
            stderr=subprocess.PIPE,
            text=True,
            errors="replace",
        )
        self.watchdog = threading.Timer(HANG_SECONDS, self.process.kill)
        self.watchdog.start()
        self.lines: list[str] = []
        self.frames: Counter[str] = Counter()
        self.showing = threading.Event()
        self.reader = threading.Thread(target=self.read, args=[environment["STANDIN_BOARDS"]])
        self.reader.start()

    def read(self, boards: str) -> None:
        assert self.process.stderr
        dark_boards = len(boards.split())
        for line in self.process.stderr:
            if not NOISE.search(line):
                self.lines.append(line.replace("\\", ""))
            self.frames.update(RENDERED.findall(line))
            dark_boards -= "A picture is on the board" in line
            if self.frames and min(self.frames.values()) >= 2 and dark_boards == 0:
                self.showing.set()
        self.showing.set()

    def finish(self) -> str:
        status = self.process.wait()
        self.watchdog.cancel()
        self.reader.join()
        with self.printed:
            self.printed.seek(0)
            self.lines += self.printed
        output = "".join(self.lines)
        assert status == 0, f"Exit status {status}:\n{output}"
        for line in self.lines:
            assert not COMPLAINT.search(line) or EXPECTED_COMPLAINT.search(line), output
        return output


def run(texts: list[str], recipe: Recipe, environment: dict[str, str]) -> str:
    if not recipe.interrupted:
        return "".join(Command(text, environment).finish() for text in texts)

    commands = []
    for text in texts:
        commands.append(Command(text, environment))
        commands[-1].showing.wait()
    output = ""
    for command in reversed(commands):
        command.process.send_signal(signal.SIGINT)
        output += command.finish()
        assert command.frames, output
    return output


def cook(title: str, texts: list[str]) -> None:
    tap.needs_bad_plugins()
    recipe = RECIPES[title]
    port = free_port()
    texts = [
        text.replace("/dev/video0", "/dev/video-standin").replace("port=5000", f"port={port}")
        for text in texts
    ]
    texts[0] = texts[0].replace(" libcamerasrc", f" --gst-plugin-load='{LIBCAMERA}' libcamerasrc")
    if texts[0].startswith("tests/examples/"):
        tap.needs_bindings()
        texts[0] = f"'{os.environ['SOURCE_ROOT']}'/{texts[0]}"
    make_media(MEDIA | recipe.media, " ".join([*texts, *recipe.environment.values()]))
    environment = recipe.environment | {
        "PATH": f"{BUILD}/tools/sonylcd:{os.environ['PATH']}",
        "STANDIN_BOARDS": " ".join(f"{name}={panel}" for name, panel in recipe.boards.items()),
    }
    with contextlib.ExitStack() as stack:
        if re.search("autovideosink|ximagesrc", texts[0]):
            environment["DISPLAY"] = stack.enter_context(display())
        output = run(texts, recipe, environment)

    for pattern in recipe.says + [f"on the board at {name}" for name in recipe.boards]:
        assert re.search(pattern, output), f"No {pattern} in:\n{output}"
    assert not (recipe.never and re.search(recipe.never, output)), output
    for name, content in recipe.writes.items():
        assert content in Path(name).read_bytes(), name


def test_every_command_on_the_page_has_a_recipe_here() -> None:
    sections = read_page()
    assert list(sections) == list(RECIPES)
    assert sum(map(len, sections.values())) * 2 == PAGE.read_text("utf-8").count("```")


if __name__ == "__main__":
    tap.run(
        globals()
        | {
            "test_" + re.sub(r"\W+", "_", title.lower()): functools.partial(cook, title, texts)
            for title, texts in read_page().items()
        }
    )
