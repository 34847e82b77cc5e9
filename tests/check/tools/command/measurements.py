# SPDX-License-Identifier: LGPL-2.1-or-later
"""From a meter's readings to a panel's colours and an even picture."""

import subprocess
from pathlib import Path

import tap
from eyes import LIGHT, Picture
from sonylcd import PROGRAM, attempt, shown_key, sonylcd, write_panel

WIDTH, HEIGHT = 804, 604

# sRGB's colours, whose X, Y and Z follow from its matrix.
XYY = [("red", 0.64, 0.33, 21.26), ("green", 0.3, 0.6, 71.52), ("blue", 0.15, 0.06, 7.22),
       ("white", 0.3127, 0.329, 100.0)]
XYZ = [(name, x * light / y, light, (1 - x - y) * light / y) for name, x, y, light in XYY]
COLOURS = "colour,x,y,Y\n" + "".join(f"{name},{x},{y},{light}\n" for name, x, y, light in XYY)
SRGB = ["red-xy=0.64;0.33", "green-xy=0.3;0.6", "blue-xy=0.15;0.06", "white-xy=0.3127;0.329"]

GRID = [[612.5, 803.1, 845.2, 790.4], [705.3, 951.8, 1010.6, 930.2], [598.7, 790.9, 838.4, 771.5]]
LINES = [",".join(map(str, row)) + "\n" for row in GRID]
MATRIX = "".join(LINES)
PLACES = [f"{x},{y},{light}\n" for y, row in enumerate(GRID) for x, light in enumerate(row)]


def fit(text: str, *options: str) -> str:
    Path("meter.csv").write_text(text)
    return sonylcd("fit", "meter.csv", *options)


def keys(text: str, *options: str) -> list[str]:
    return [line for line in fit(text, *options).splitlines() if "=" in line]


def gains(text: str, *options: str) -> list[list[float]]:
    return [[float(gain) for gain in row.split(";")] for row in keys(text, *options)[1].split("=")[1].split()]


def check_refusals(causes: dict[str, str]) -> None:
    for text, cause in causes.items():
        Path("meter.csv").write_text(text)
        status, output, errors = attempt("fit", "meter.csv")
        assert (status, output) == (1, "") and cause in errors, (cause, errors)


def test_colours_read_alike_however_a_meter_lists_them() -> None:
    drives = ["100 0 0", "0 100 0", "0 0 100", "100 100 100"]
    for saved in (
        COLOURS,
        "Lamp at 300 hours\r\n\r\n" + COLOURS.replace(",", ";").replace(".", ",").replace("\n", "\r\n").upper(),
        "Patch,CIE x,CIE y\n" + "".join(f"100% {name},{x},{y}\ncyan,0.2,0.3\n" for name, x, y, _ in reversed(XYY)),
        "Y\tx\ty\tname\n" + "".join(f"{light}\t{x}\t{y}\t{name[0]}\n" for name, x, y, light in XYY),
        "name,X,Y,Z\n" + "".join(f"{name},{x:.4f},{y},{z:.4f}\n" for name, x, y, z in XYZ),
        "".join(",".join(map(str, row)) + "\n" for row in zip(("Measure", "x", "y", "Y"), *XYY)),
        "ID RGB_R RGB_G RGB_B XYZ_X XYZ_Y XYZ_Z\n0 50 0 0 1 1 1\n"
        + "".join(f"1 {drive} {x:.4f} {y} {z:.4f}\n" for drive, (_, x, y, z) in zip(drives, XYZ)),
        COLOURS.replace("red,0.64,", "red,0.636,0.33,21\nred,0.644,"),
        COLOURS[:COLOURS.index("white")],
    ):
        assert keys(saved) == SRGB, saved


def test_three_panels_share_the_colours_of_one_parent() -> None:
    with open(write_panel("projector.panel", "lcx026blt", {}), "a") as file:
        file.write(fit(COLOURS))
    write_panel("red.panel", "projector.panel", {"scan/h-start-slots": "2"})
    assert shown_key("red.panel", "green-xy") == "0.3;0.6"


def test_a_fit_that_is_added_to_a_panel_file_never_spoils_it() -> None:
    def add(text: str) -> str:
        Path("meter.csv").write_text(text)
        with open("mine.panel", "a") as file:
            done = subprocess.run([PROGRAM, "fit", "meter.csv"], stdout=file, stderr=subprocess.PIPE, text=True)
        return f"{done.returncode}: {done.stderr}"

    path = Path(write_panel("mine.panel", "lcx026blt", {}))
    bare = path.read_text()
    assert add(COLOURS) == "0: " and add(MATRIX).startswith("0: The dimmest reading was 59%")
    fitted = path.read_text()
    assert add(MATRIX).startswith("1: Nothing was added, as the panel file has such keys")
    assert path.read_text() == fitted
    path.write_text(bare, "utf-16")
    assert "Save it as UTF-8" in add(COLOURS) and path.read_text("utf-16") == bare


def test_bad_colours_are_refused_with_their_line_and_cause() -> None:
    check_refusals({
        COLOURS.replace("0.64,0.33", "64,33"): "meter.csv:2: red: x and y are never over 1",
        COLOURS.replace("0.06", "0"): "meter.csv:4: blue: its y is 0",
        COLOURS.replace("0.3,0.6", "0.395,0.195"): "on one line",
        COLOURS.replace("0.3127,0.329", "0.2,0.5"): "meter.csv:5: white is not inside",
        COLOURS.replace("0.6,", "n/a,"): 'meter.csv:3: "n/a" in column 3',
        COLOURS.replace("0.3127,0.329,100.0", "0.3127*,0.329*,"): 'meter.csv:5: "0.3127*" in column 2',
        COLOURS.replace("blue", "violet"): "no reading of blue",
        COLOURS + "red,0.5,0.33,30\n": "meter.csv:6: this red differs from the one on line 2",
        COLOURS.replace(".", ","): "put ; between columns",
        COLOURS.split("\n", 1)[1]: "which columns are x and y",
        "x,y\n0.64,0.33\n0.3,0.6\n0.15,0.06\n": "no names",
        "colour,x,y\nred,0.64,0.33\ngreen,0.3,0.6\nblue,0.15,0.06\n": "no reading of white",
    })


def test_a_grid_reads_alike_however_a_spreadsheet_saves_it() -> None:
    clean = keys(MATRIX)
    assert clean[0] == "grid=4;3"
    for saved in (
        "Red panel, 300 hours\r\n\r\n" + MATRIX.replace(",", ";").replace(".", ",").replace("\n", ";;\r\n"),
        MATRIX.replace(",", "   "),
        "lux,A,B,C,D,mean\n" + "".join(f"row {i},{line[:-1]},800\n" for i, line in enumerate(LINES)) + "mean,1,2,3,4,5",
        ",0,1,2,3\n" + "".join(f"{i},{line}" for i, line in enumerate(LINES)),
        "1,2,3,4\n" + MATRIX,
        "mm,250,750,1250,1750\n" + "".join(f"{250 + 500 * i},{line}" for i, line in enumerate(LINES)),
        "column,row,lux\n" + "".join(reversed(PLACES)),
    ):
        assert keys(saved) == clean, saved


def test_gains_undo_the_readings_as_far_as_is_asked() -> None:
    whole = gains(MATRIX)
    evened = [gain * light for gain_row, row in zip(whole, GRID) for gain, light in zip(gain_row, row)]
    assert min(evened) > 0.997 * max(evened)
    assert gains(MATRIX, "--video-direction=horiz") == [row[::-1] for row in whole]
    assert gains(MATRIX, "--video-direction=vert") == whole[::-1]
    assert min(map(min, gains(MATRIX, "--keep=70"))) == 70
    assert gains("5,5\n5,5\n", "--kind=shading") == [[100, 100], [100, 100]]


def test_a_bad_grid_is_refused_with_its_line_and_cause() -> None:
    check_refusals({
        MATRIX.replace("612.5", ""): 'meter.csv:1: "" in column 1',
        ",800,900\n700,950,930\n750,790,770\n": 'meter.csv:1: "" in column 1',
        MATRIX.replace(",771.5", ""): 'meter.csv:3: "" in column 4',
        MATRIX.replace("951.8", "0"): "meter.csv:2: the light in column 2 is not over 0",
        MATRIX.replace("951.8", "9518"): "not that uneven",
        MATRIX.replace(".", ","): "put ; between columns",
        "900;950;910\n940;1,020;930\n": "thousands or a fraction",
        f"{MATRIX}Green\n{MATRIX}": "meter.csv:4: this row breaks the grid",
        f"{MATRIX}n/a,n/a,n/a,n/a\n": 'meter.csv:4: "n/a" in column 1',
        MATRIX * 6: "4 columns and 18 rows. Give 2 to 17",
        "column,row,lux\n" + "".join(PLACES[:-1]): "no reading at column 3 of row 2",
        "column,row,lux\n" + "".join(PLACES + PLACES[:1]): "meter.csv:14: this place has a reading already",
    })


def lamp(u: float, v: float) -> float:
    """The fourth power of the cosine about an axis that is off centre, and a slope from side to side."""
    return (1 + 0.9 * ((u - 0.44) ** 2 + (0.75 * (v - 0.55)) ** 2)) ** -2 * (1 - 0.1 * u)


def glass(route: str) -> bytes:
    """The virtual panel's green, one pixel a dot, for a flat grey."""
    line = ("videotestsrc num-buffers=1 pattern=solid-color foreground-color=0xffc8c8c8 ! video/x-raw,format=RGB ! "
            f"deltaconvert panel=./lit.panel fit=stretch video-direction=horiz ! {route} scale=1 ! "
            "videoconvert ! video/x-raw,format=RGBx ! filesink location=glass.rgb")
    subprocess.run(["gst-launch-1.0", "-q", *line.split()], check=True)
    return Path("glass.rgb").read_bytes()[1::4]


def evenness(dots: bytes) -> float:
    """On the wall, which sees the glass in a mirror: the dimmest patch of 8 x 8 dots over the brightest."""
    patches = [
        lamp(1 - (x + 4) / WIDTH, (y + 4) / HEIGHT)
        * sum(LIGHT[value] for row in range(y, y + 8) for value in dots[row * WIDTH + x:row * WIDTH + x + 8])
        for x in [*range(0, WIDTH - 8, 24), WIDTH - 8] for y in [*range(0, HEIGHT - 8, 24), HEIGHT - 8]
    ]
    return min(patches) / max(patches)


def test_readings_of_an_uneven_lamp_give_an_even_wall() -> None:
    write_panel("lit.panel", "lcx026blt", {})
    before = evenness(glass("lcdpreview"))
    centres = [0.1, 0.3, 0.5, 0.7, 0.9]
    readings = "".join(",".join(f"{900 * lamp(u, v):.0f}" for u in centres) + "\n" for v in centres)
    with open("lit.panel", "a") as file:
        file.write(fit(readings, "--video-direction=horiz"))
    dots = glass("lcdpreview")
    print(f"# evenness: {before:.3f} before, {evenness(dots):.3f} after")
    assert before < 0.5 and evenness(dots) > 0.96
    assert glass("lcdencode ! lcdpreview") == dots


def test_the_sink_shades_dots_once_and_samples_no_more() -> None:
    write_panel("lit.panel", "lcx005bkb", {"shading/grid": "2;1", "shading/gains-percent": "50;90"})
    for name, route in {"plain": "", "dots": "panel=./lit.panel", "samples": "panel=./lit.panel ! lcdencode"}.items():
        line = f"videotestsrc num-buffers=1 ! deltaconvert {route} ! sonylcdsink sync=false device=vcd:{name}.vcd"
        subprocess.run(["gst-launch-1.0", "-q", *line.split()], check=True)
    assert Path("plain.vcd").read_bytes() != Path("dots.vcd").read_bytes() == Path("samples.vcd").read_bytes()


def test_the_convergence_grid_lies_on_its_mirror_images() -> None:
    sonylcd("pattern", "convergence", "--panel=lcx026blt", "--png=grid.png")
    picture = Picture("grid.png", HEIGHT)
    rows = [picture.lit(row) for row in range(HEIGHT)]
    assert rows == [row[::-1] for row in reversed(rows)]
    assert rows[0] == rows[HEIGHT // 2] == "#" * WIDTH and rows[10].split() == ["##"] * 9


def test_the_shading_pattern_has_five_cells_each_way_and_no_gains() -> None:
    write_panel("lit.panel", "lcx026blt", {"shading/grid": "1;1", "shading/gains-percent": "10"})
    sonylcd("pattern", "shading", "--panel=lit.panel", "--png=cells.png")
    picture = Picture("cells.png", HEIGHT)
    assert [len(cell) // 10 for cell in picture.lit(10).split()] == [15] * 5
    assert len("".join(picture.lit(row)[10] for row in range(HEIGHT)).split()) == 5


if __name__ == "__main__":
    tap.run(globals())
