# SPDX-License-Identifier: LGPL-2.1-or-later
"""Makes the tables for ARM, from counts under qemu or from times on a board.

Usage: arm_report.py counts AARCH64_BUILD ARMHF_BUILD PAGE, which rewrites the page's tables,
or arm_report.py times PROGRAM [OPTION...], which only prints.
"""

import os
import subprocess
import sys
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import cycles
import report
import runs

SOURCES = [
    f"{layout}:{size}:{panel}"
    for panel in ("lcx005bkb", "acx306bku")
    for layout in ("YUY2", "NV12")
    for size in ("640x480", "1280x720", "1920x1080")
]
# These also get the slow contenders, and the estimates of cycles. The first gets a profile.
STUDIED = ["YUY2:640x480:lcx005bkb", "NV12:1920x1080:lcx005bkb"]
SHARES = {
    "fast": "`fast`",
    "balanced": "`balanced`",
    "wire pan": "to `file:`",
    "best": "`best`",
    "gst lanczos": "GStreamer's Lanczos",
}
SLOW = ("best", "gst lanczos")
ESTIMATED = ("fast", "balanced", "wire pan", "best")
LEAST_SHARE = 0.03


def options_for(source: str) -> list[str]:
    names = ["libyuv .*", "interlaced", *(name for name in SHARES if source in STUDIED or name not in SLOW)]
    return [f"--source={source}", f"--only=^({'|'.join(names)})$"]


def label(source: str) -> str:
    layout, size, panel = source.split(":")
    return f"{layout} {size.replace('x', ' × ')} → {panel.upper()}"


def table(heads: list[str], rows: Iterable[list[str]]) -> str:
    lines = [heads, ["---", *("---:" for _ in heads[1:])], *rows]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def libyuv(costs: report.Case) -> float:
    return min(cost for name, cost in costs.items() if name.startswith("libyuv"))


def shares_table(figures: report.Figures, corner: str, unit: str, size: float) -> str:
    def row(source: str, costs: report.Case) -> list[str]:
        shares = [f"{costs[name] / libyuv(costs):.2f}" if name in costs else "" for name in SHARES]
        return [label(source), f"{libyuv(costs) / size:.2f}", *shares, f"{costs['interlaced'] / costs['balanced']:.2f}"]

    heads = [corner, f"libyuv, {unit}", *SHARES.values(), "two fields, over `balanced`"]
    return table(heads, (row(*item) for item in figures.items()))


def estimate(found: list[runs.Run]) -> dict[str, cycles.Estimate]:
    return {run.name: cycles.by_function(run) for run in found if run.name.startswith(("libyuv", *ESTIMATED))}


def cycles_table(found: dict[str, list[runs.Run]], hot: dict[str, dict[str, cycles.Estimate]]) -> str:
    def row(source: str, core: str) -> list[str]:
        costs = {run.name: cycles.total(run, hot[source][run.name][core])
                 for run in found[source] if run.name in hot[source]}
        return [f"{label(source)}, {core}", f"{libyuv(costs) / 1e6:.2f}",
                *(f"{costs[name] / libyuv(costs):.2f}" for name in ESTIMATED)]

    heads = ["estimated cycles", "libyuv, millions", *(SHARES[name] for name in ESTIMATED)]
    return table(heads, (row(source, core) for source in STUDIED for core in cycles.CORES))


def loops_table(found: list[runs.Run], hot: dict[str, cycles.Estimate]) -> str:
    ours = next(run for run in found if run.name == "wire pan")
    peer = min((run for run in found if run.name.startswith("libyuv")), key=runs.Run.instructions)
    rows = (
        [f"{owner}`{function}`", f"{count / 1e6:.2f}",
         *(f"{hot[run.name][core][function] / 1e6:.2f}" for core in cycles.CORES)]
        for owner, run in (("", ours), ("libyuv's ", peer))
        for function, count in run.profile().items()
        if count >= LEAST_SHARE * run.instructions()
    )
    return table(["millions a frame", "instructions", *(f"{core} cycles" for core in cycles.CORES)], rows)


def count(folders: dict[str, Path], page: Path) -> None:
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        jobs = {
            arch: {source: pool.submit(runs.run, runs.Build(folder), options_for(source)) for source in SOURCES}
            for arch, folder in folders.items()
        }
        found = {arch: {source: job.result() for source, job in jobs[arch].items()} for arch in jobs}
        studied = found["aarch64"]
        hot = dict(zip(STUDIED, pool.map(estimate, (studied[source] for source in STUDIED))))
    blocks = {
        arch: shares_table({source: {run.name: run.instructions() for run in case} for source, case in cases.items()},
                           "instructions", "millions", 1e6)
        for arch, cases in found.items()
    }
    blocks["cycles"] = cycles_table(studied, hot)
    blocks["loops"] = loops_table(studied[STUDIED[0]], hot[STUDIED[0]])
    report.fill_page(page, blocks)


def time(command: list[str]) -> None:
    figures, text = {}, ""
    for source in SOURCES:
        print(f"Timing {label(source)}", file=sys.stderr)
        text = subprocess.run([*command, *options_for(source)], stdout=subprocess.PIPE, text=True, check=True).stdout
        figures[source], = report.read_figures(text).values()
        if "libyuv" not in figures[source]:
            sys.exit("The benchmark was built without libyuv. Install it, and delete build-test/benchmark.")
    print(report.machine(text), "The columns after libyuv's are shares of its time.", end="\n\n")
    print(shares_table(figures, "time", "ms", 1e3))


if __name__ == "__main__":
    match sys.argv[1:]:
        case ["counts", aarch64, armhf, page]:
            count({"aarch64": Path(aarch64), "armhf": Path(armhf)}, Path(page))
        case ["times", *command] if command:
            time(command)
        case _:
            sys.exit(__doc__)
