# SPDX-License-Identifier: LGPL-2.1-or-later
"""Counts the ARM instructions that a frame takes, on all threads, with the real plugins under qemu."""

import argparse
import signal
import sys
from pathlib import Path

import cycles
import runs

LEAST_SHARE = 0.005


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="tools/count [aarch64|armhf]", description=__doc__)
    parser.add_argument("build", type=Path, help=argparse.SUPPRESS)
    parser.add_argument("--source", action="append", metavar="FORMAT:WxH:PANEL",
                        help="may be repeated; the default is YUY2:640x480:lcx005bkb")
    parser.add_argument("--only", default="^(libyuv .*|fast|balanced|wire pan)$", metavar="REGEX",
                        help="the benchmark's contenders to count; the default is %(default)s")
    parser.add_argument("--convert", action="append", default=[], metavar="TEXT",
                        help='also count deltaconvert with this after it, as in "quality=best ! lcdencode"')
    parser.add_argument("--profile", action="store_true", help="list the functions")
    parser.add_argument("--cycles", action="store_true", help="add llvm-mca's estimates (aarch64)")
    parser.add_argument("--blocks", metavar="FUNCTION", help="list the hot code of this function (aarch64)")
    return parser.parse_args()


def print_blocks(run: runs.Run, function: str) -> None:
    blocks = [block for block in run.blocks if block.function == function]
    for block in sorted(blocks, key=lambda block: block.address):
        if block.runs * block.length >= LEAST_SHARE * run.profile()[function]:
            print(f"    {block.address:#x}: {block.length} instructions, {block.runs:.0f} times")
            print(*(f"\t{line}" for line in cycles.disassemble(block.code)), sep="\n")


def print_run(run: runs.Run, yardstick: float | None, options: argparse.Namespace) -> None:
    count = run.instructions()
    hot = cycles.by_function(run) if options.cycles else {}
    share = f"{count / yardstick:.2f}" if yardstick else ""
    print(f"{run.name:40}{count / 1e6:9.3f}{share:>10}",
          *(f"{cycles.total(run, hot[core]) / 1e6:8.3f}" for core in hot))
    for function, part in run.profile().items() if options.profile else []:
        if part >= LEAST_SHARE * count:
            print(f"  {function:38.38}{part / 1e6:9.3f}{part / count:10.0%}",
                  *(f"{hot[core][function] / 1e6:8.3f}" for core in hot if function in hot[core]))
    if options.blocks:
        print_blocks(run, options.blocks)


def main() -> None:
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    options = parse_options()
    build = runs.Build(options.build)
    if (options.cycles or options.blocks) and "aarch64" not in build.nm:
        sys.exit("--cycles and --blocks are for aarch64 only.")
    for source in options.source or ["YUY2:640x480:lcx005bkb"]:
        found = runs.run(build, [f"--source={source}", f"--only={options.only}",
                                 *(f"--convert={text}" for text in options.convert)])
        if not found:
            sys.exit(f'No contender matches "{options.only}". tests/benchmarks/convert/main.c names them.')
        yardstick = min((run.instructions() for run in found if run.name.startswith("libyuv")), default=None)
        print(f"{found[0].case + ', millions':37}instructions of libyuv",
              *(f"{core:>8}" for core in cycles.CORES if options.cycles))
        for run in found:
            print_run(run, yardstick, options)


if __name__ == "__main__":
    main()
