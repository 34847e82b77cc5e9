# SPDX-License-Identifier: LGPL-2.1-or-later
"""Keeps one compile command for each source file named on standard input.

Usage: tidy_commands.py BUILD OUT. Writes OUT/compile_commands.json, and prints
the files that have a command.
"""

import json
import re
import sys
from pathlib import Path

# With no precompiled header, a source that lacks an include fails here.
GCC_ONLY = re.compile(r" -f(vect-cost-model|excess-precision|no-tree-reassoc|pch-preprocess -include )\S*")


def main(build: Path, out: Path) -> None:
    wanted = {Path(name).resolve() for name in sys.stdin.read().splitlines()}
    commands = {}
    for entry in json.loads((build / "compile_commands.json").read_bytes()):
        path = Path(entry["directory"], entry["file"]).resolve()
        if path in wanted:
            entry["command"] = GCC_ONLY.sub("", entry["command"])
            commands[path] = entry
    (out / "compile_commands.json").write_text(json.dumps(list(commands.values())))
    for path in commands:
        print(path.relative_to(Path.cwd()))


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
