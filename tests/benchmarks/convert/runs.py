# SPDX-License-Identifier: LGPL-2.1-or-later
"""Runs a cross-built bench-convert under qemu, and reads which code each contender ran."""

import ast
import bisect
import collections
import configparser
import functools
import os
import re
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

PROGRAM = "tests/benchmarks/convert/bench-convert"


@dataclass
class Block:
    """Instructions that run one after the other, up to a branch."""

    function: str
    address: int  # in its file
    runs: float  # for one frame
    length: int
    code: bytes


@dataclass
class Run:
    case: str
    name: str
    blocks: list[Block]
    traces: list[list[Block]]  # samples of the order in which they ran

    def instructions(self) -> float:
        return sum(block.runs * block.length for block in self.blocks)

    def profile(self) -> dict[str, float]:
        """Instructions a frame by function, the most first."""
        sums: dict[str, float] = collections.defaultdict(float)
        for block in self.blocks:
            sums[block.function] += block.runs * block.length
        return dict(sorted(sums.items(), key=lambda item: -item[1]))


class Build:
    """A folder that build_counter of tools/lib/cross.sh has made."""

    def __init__(self, folder: Path) -> None:
        cross = configparser.ConfigParser(interpolation=None)
        cross.read(folder / "cross.ini")
        self.folder = folder.resolve()
        self.qemu: list[str] = ast.literal_eval(cross["binaries"]["exe_wrapper"])
        self.sysroot: str = ast.literal_eval(cross["properties"]["sys_root"])
        self.nm: str = ast.literal_eval(cross["binaries"]["c"]).replace("-gcc", "-nm")


@functools.cache
def symbols(nm: str, path: Path) -> list[tuple[int, int, str]]:
    """Each function's start, end and name. A stripped library names only those that it exports."""
    found = set()
    for table in "--no-sort", "--dynamic":
        listing = subprocess.run([nm, "--defined-only", "--print-size", table, path], capture_output=True, text=True)
        for fields in map(str.split, listing.stdout.splitlines()):
            if len(fields) == 4 and fields[2] in "tTW":
                start = int(fields[0], 16) & ~1  # Thumb code has an odd address.
                found.add((start, start + int(fields[1], 16), re.split("[@.]", fields[3])[0]))
    return sorted(found)


def code_files(build: Build, output: list[str]) -> list[tuple[range, Path]]:
    files = []
    for line in output:
        if line.startswith("# code: "):
            base, end, name = line.removeprefix("# code: ").split(" ", 2)
            foreign = Path(build.sysroot + name)
            path = build.folder / PROGRAM if not name else foreign if foreign.exists() else Path(name)
            files.append((range(int(base), int(end)), path))
    return files


def locate(build: Build, files: list[tuple[range, Path]], address: int) -> tuple[str, int]:
    for span, path in files:
        if address in span:
            address -= span.start
            table = symbols(build.nm, path)
            index = bisect.bisect(table, address, key=lambda symbol: symbol[0]) - 1
            named = index >= 0 and address < table[index][1]
            return table[index][2] if named else f"({path.name.partition('.')[0]})", address
    return "(code made by ORC)", address


def read_runs(build: Build, output: list[str], spans: list[str]) -> list[Run]:
    files = code_files(build, output)
    figures = [line.split("\t") for line in output if not line.startswith("#")]
    runs = []
    for (case, name, frames), span in zip(figures, spans, strict=True):
        lines = [line.split() for line in span.splitlines()]
        blocks = {
            number: Block(*locate(build, files, int(address)), int(times) / float(frames), int(length),
                          bytes.fromhex(code))
            for _, number, address, times, length, code in (line for line in lines if line[0] == "block")
        }
        # A trace may have begun in the span before.
        traces = [[blocks[number] for number in line[1:] if number in blocks] for line in lines if line[0] == "trace"]
        runs.append(Run(case, name, list(blocks.values()), traces))
    return runs


def run(build: Build, options: list[str]) -> list[Run]:
    with tempfile.TemporaryDirectory() as folder:
        counts = Path(folder, "blocks")
        environment = os.environ | {
            "GST_PLUGIN_PATH": f"{build.folder}/gst:{build.folder}/ext",
            "GST_PLUGIN_SYSTEM_PATH": "",
            "GST_REGISTRY": f"{folder}/registry.bin",
            "GST_REGISTRY_FORK": "no",
        }
        command = [*build.qemu, "-plugin", f"{build.folder}/blocks.so,out={counts}", f"{build.folder}/{PROGRAM}"]
        done = subprocess.run([*command, "--counted", *options], env=environment, stdout=subprocess.PIPE, text=True)
        if done.returncode != 0:
            sys.exit("The benchmark failed under qemu.")
        return read_runs(build, done.stdout.splitlines(), counts.read_text("ascii").split("end\n")[:-1])
