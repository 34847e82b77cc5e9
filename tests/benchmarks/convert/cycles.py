# SPDX-License-Identifier: LGPL-2.1-or-later
"""Estimates the cycles of an aarch64 run, with llvm-mca.

Each hot function's instructions go through a model of the core in the order in which they really ran, so nested
loops and their set-up weigh what they should. That gives its cycles for one instruction, and the count does the rest.
"""

import collections
import re
import subprocess

from runs import Run

# LLVM gives the A72 and the A76 its model of the A57. That suits the A72, which is a revised A57. The A76 has
# full-width vector pipes, so it gets the model of the Neoverse N1, which is its server version.
CORES = {"A53": "cortex-a53", "A72": "cortex-a72", "A76": "neoverse-n1"}
HOT_SHARE = 0.005
SAMPLE_BYTES = 4 * 4000

# Cycles a frame, by core and then by function.
Estimate = dict[str, dict[str, float]]


def llvm(tool: str, options: list[str], text: str) -> str:
    command = [f"llvm-{tool}-19", *options]
    return subprocess.run(command, input=text, stdout=subprocess.PIPE, text=True, check=True).stdout


def disassemble(code: bytes) -> list[str]:
    text = llvm("mc", ["--disassemble", "-triple=aarch64", "-mcpu=cortex-a53"], " ".join(map(hex, code)))
    return [line.partition("//")[0].strip() for line in text.splitlines() if line.strip() != ".text"]


def samples(run: Run) -> dict[str, bytes]:
    """Each hot function's code as it ran, from all over the frame."""
    pieces = collections.defaultdict(list)
    for trace in run.traces:
        for function in {block.function for block in trace}:
            pieces[function].append(b"".join(block.code for block in trace if block.function == function))
    least = HOT_SHARE * run.instructions()
    return {
        function: b"".join(pieces[function][::1 + sum(map(len, pieces[function])) // SAMPLE_BYTES])
        for function, count in run.profile().items()
        if count >= least and function in pieces
    }


def by_function(run: Run) -> Estimate:
    codes, counts = samples(run), run.profile()
    lines = iter(disassemble(b"".join(codes.values())))
    source = ""
    for code in codes.values():
        body = "\n".join(next(lines) for _ in range(len(code) // 4))
        # Calls and returns become plain jumps. llvm-mca would charge 100 cycles for the unknown code behind a call.
        body = re.sub(r"^(blr?|ret)\b.*", "b #0", body, flags=re.M)
        source += f"# LLVM-MCA-BEGIN\n{body}\n# LLVM-MCA-END\n"
    cycles = {}
    for core, model in CORES.items():
        options = ["-mtriple=aarch64", f"-mcpu={model}", "-iterations=1", "-all-views=0", "-summary-view"]
        totals = re.findall(r"^Total Cycles: *(\d+)", llvm("mca", options, source), re.M)
        cycles[core] = {
            function: counts[function] * int(total) / (len(code) // 4)
            for (function, code), total in zip(codes.items(), totals, strict=True)
        }
    return cycles


def total(run: Run, hot: dict[str, float]) -> float:
    """The other functions are taken to run at the hot ones' mean rate."""
    counts = run.profile()
    return sum(hot.values()) * run.instructions() / sum(counts[function] for function in hot)
