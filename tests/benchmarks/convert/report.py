# SPDX-License-Identifier: LGPL-2.1-or-later
"""Turns a run of bench-convert into the tables and the chart of a page.

Usage: report.py FIGURES PAGE CHART. Each table replaces what stands between
"<!-- NAME -->" and "<!-- end -->" in the page.
"""

import html
import os
import platform
import re
import sys
from collections.abc import Callable
from pathlib import Path

# By case, then by name: microseconds, or KiB.
Case = dict[str, float]
Figures = dict[str, Case]

N_MAIN_CASES = 5
QUALITIES = ("fast", "balanced", "best")
OURS = {
    "fast": "`fast`",
    "balanced": "`balanced`",
    "best": "`best`",
    "mirrored": "`balanced`, mirrored",
    "turned": "`balanced`, turned on its side",
    "orc": "`balanced` with `SONYLCD_KERNELS=orc`",
    "interlaced": "`balanced`, both fields of an interlaced frame",
    "zoom ramp": "`balanced`, a new zoom on each frame",
    "offset": "`balanced`, moved by a fraction of a dot both ways",
    "keystone": "`balanced`, keystoned",
    "moving corner": "the same with a corner that moves on each frame",
    "lcdencode": "`lcdencode` alone",
    "shaded": "the same with shading gains",
    "encoded": "`balanced` and `lcdencode`",
    "encoded orc": "the same with `SONYLCD_KERNELS=orc`",
    "encoded orc backup": "that with `ORC_CODE=backup` too",
    "encoded c": "the same with `SONYLCD_KERNELS=c`",
    "wire pan": "`balanced` through the sink to `file:`, a pan",
    "wire noise": "the same on noise",
}
PEERS = {
    "read once": "read the frame once",
    "libyuv": "libyuv box",
    "gst linear": "GstVideoConverter linear",
    "gst lanczos": "GstVideoConverter Lanczos",
    "swscale": "swscale bicubic",
}


def read_figures(text: str) -> Figures:
    figures: Figures = {}
    for line in text.splitlines():
        if not line.startswith("#"):
            title, name, value = line.split("\t")
            title = re.sub(r"(\d)x(\d)", r"\1 × \2", title).replace(" to ", " → ")
            figures.setdefault(title, {})[name] = float(value)
    for case in figures.values():
        if ways := [time for name, time in case.items() if "libyuv" in name]:
            case["libyuv"] = min(ways)
    return figures


def table(cases: Figures, corner: str, rows: dict[str, Callable[[str], str]]) -> str:
    lines = [[corner, *cases], ["---", *("---:" for _ in cases)]]
    lines += [[label, *map(cell, cases)] for label, cell in rows.items()]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def times_table(cases: Figures) -> str:
    def cell(name: str) -> Callable[[str], str]:
        return lambda title: f"{cases[title][name]:.0f}"

    labels = OURS | PEERS
    return table(cases, "µs a frame", {labels[name]: cell(name) for name in labels})


def ratios_table(cases: Figures) -> str:
    def speed(ours: str, peer: str) -> Callable[[str], str]:
        return lambda title: f"{cases[title][peer] / cases[title][ours]:.2f}"

    rows = {
        "`fast`, against libyuv": speed("fast", "libyuv"),
        "`balanced`, against libyuv": speed("balanced", "libyuv"),
        "`balanced` on its side, against libyuv": speed("turned", "libyuv"),
        "`balanced` on ORC, against libyuv": speed("orc", "libyuv"),
        "`balanced`, against Lanczos": speed("balanced", "gst lanczos"),
        "`best`, against libyuv": speed("best", "libyuv"),
        "`best`, against Lanczos": speed("best", "gst lanczos"),
        "keystoned, against linear": speed("keystone", "gst linear"),
        "a moving corner, against linear": speed("moving corner", "gst linear"),
        "`lcdencode`, against libyuv": speed("lcdencode", "libyuv"),
        "`lcdencode` with shading, against without": speed("shaded", "lcdencode"),
        "to `file:`, a pan, against libyuv": speed("wire pan", "libyuv"),
        "to `file:`, noise, against libyuv": speed("wire noise", "libyuv"),
        "a progressive frame, against both fields": speed("balanced", "interlaced"),
        "both elements, against linear": speed("encoded", "gst linear"),
        "both on ORC, against linear": speed("encoded orc", "gst linear"),
    }
    return table(cases, "times as fast", rows)


def gamut_table(cases: Figures) -> str:
    def cost(quality: str) -> Callable[[str], str]:
        match, native = (f"quality={quality} gamut={gamut}" for gamut in ("match", "native"))
        return lambda title: f"{cases[title][match] / cases[title][native]:.2f}"

    return table(cases, "times the cost of `native`", {f"`{quality}`": cost(quality) for quality in QUALITIES})


def hdr_table(figures: Figures) -> str:
    cases = {title: case for title, case in figures.items() if "pq" in case}

    def cost(name: str) -> Callable[[str], str]:
        return lambda title: f"{cases[title][name] / cases[title]['gst lanczos']:.2f}"

    rows = {"as SDR": cost("balanced"), "as PQ": cost("pq"), "as PQ, with `gamut=match`": cost("pq match")}
    return table(cases, "times the cost of Lanczos", rows)


def large_table(figures: Figures) -> str:
    cases = {title: case for title, case in figures.items() if "3840" in title}

    def time(name: str) -> Callable[[str], str]:
        return lambda title: f"{cases[title][name]:.0f}"

    def growth(name: str) -> Callable[[str], str]:
        def cell(title: str) -> str:
            tenth = figures[title.replace("3840 × 2160", "1216 × 682")]
            ratio = cases[title][name] / tenth[name]
            return f"{ratio:.1f}"

        return cell

    def threads(title: str) -> str:
        ratio = cases[title]["one thread"] / cases[title]["two threads"]
        return f"{ratio:.2f}"

    def memory(title: str) -> str:
        mib = max(kib for name, kib in cases[title].items() if "KiB" in name) / 1024
        return f"{mib:.1f}"

    rows = {f"`{name}`, µs": time(name) for name in QUALITIES}
    rows |= {
        f"`{name}`, over its time for a tenth of the pixels": growth(name)
        for name in QUALITIES
    }
    rows["for comparison, reading the frame once"] = growth("read once")
    rows["`n-threads=2`, times as fast as one thread"] = threads
    rows["most working memory, MiB"] = memory
    return table(cases, "figure", rows)


def packed_table(figures: Figures) -> str:
    cases = {title: case for title, case in figures.items() if "cached balanced" in case}

    def time(name: str) -> Callable[[str], str]:
        return lambda title: f"{cases[title][name]:.0f}"

    def reads(where: str) -> Callable[[str], str]:
        def cell(title: str) -> str:
            ratio = cases[title][f"{where}balanced"] / cases[title][f"{where}read once"]
            return f"{ratio:.2f}"

        return cell

    rows = {
        "eight frames in turn: one read, µs": time("read once"),
        "`balanced`, in reads": reads(""),
        "one frame over and over: one read, µs": time("cached read once"),
        "`balanced` on that, in reads": reads("cached "),
    }
    return table(cases, "figure", rows)


def chart(cases: Figures) -> str:
    names = ["read once", *QUALITIES, "libyuv", "gst linear", "gst lanczos"]
    left, length, pitch = 190, 470, 17
    parts, y = [], 0
    for title, case in cases.items():
        y += 26
        parts.append(
            f'<text x="10" y="{y}" font-weight="bold">{html.escape(title)}</text>'
        )
        for name in names:
            y += pitch
            width = length * case[name] / max(case[other] for other in names)
            label = PEERS.get(name, f"deltaconvert {name}")
            fill = "#1b6ec2" if name in QUALITIES else "#a6adb5"
            parts += [
                f'<text x="{left - 8}" y="{y}" text-anchor="end">{label}</text>',
                f'<rect x="{left}" y="{y - 11}" width="{width:.1f}" height="13" '
                f'fill="{fill}"/>',
                f'<text x="{left + width + 5:.1f}" y="{y}">{case[name]:.0f} µs</text>',
            ]
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" width="740" height="{y + 14}" '
            'font-family="sans-serif" font-size="12">',
            '<rect width="100%" height="100%" fill="white"/>',
            *parts,
            "</svg>\n",
        ]
    )


def machine(text: str) -> str:
    info = Path("/proc/cpuinfo").read_text("utf-8")
    # A Raspberry Pi names its board last.
    models = re.findall(r"^(?:model name|Model)\s*: (.*)", info, re.MULTILINE)
    kernels = text.partition("# kernels: ")[2].partition("\n")[0]
    return (
        f"Measured on {models[-1] if models else platform.machine()} with "
        f"{os.cpu_count()} processors, where the default kernels are `{kernels}`."
    )


def fill_page(page_path: Path, blocks: dict[str, str]) -> None:
    page = page_path.read_text("utf-8")
    for name, block in blocks.items():
        before, mark, rest = page.partition(f"<!-- {name} -->")
        _, end, after = rest.partition("<!-- end -->")
        if not end:
            sys.exit(f'{page_path} has no "<!-- {name} -->" with an end. Restore it.')
        page = f"{before}{mark}\n\n{block}\n\n{end}{after}"
        print(block, end="\n\n")
    page_path.write_text(page, "utf-8")


def main(figures_path: Path, page_path: Path, chart_path: Path) -> None:
    text = figures_path.read_text("utf-8")
    figures = read_figures(text)
    cases = dict(list(figures.items())[:N_MAIN_CASES])
    try:
        blocks = {
            "machine": machine(text),
            "times": times_table(cases),
            "ratios": ratios_table(cases),
            "gamut": gamut_table(cases),
            "hdr": hdr_table(figures),
            "large": large_table(figures),
            "packed": packed_table(figures),
        }
    except (KeyError, IndexError) as missing:
        sys.exit(f"{figures_path} lacks {missing}. Run all cases, with every peer.")

    fill_page(page_path, blocks)
    chart_path.write_text(chart(cases), "utf-8")


if __name__ == "__main__":
    if len(sys.argv) != 4:
        sys.exit(__doc__)
    main(*map(Path, sys.argv[1:]))
