# SPDX-License-Identifier: LGPL-2.1-or-later
"""Holds the product's sources to the layout of docs/development/architecture.md. Prints TAP."""

import collections
import graphlib
import json
import os
import re
from pathlib import Path

import tap

ROOT = Path(os.environ["SOURCE_ROOT"]).resolve()
BUILD = Path(os.environ["BUILD_ROOT"])
LIBRARY = Path("gst-libs/sonylcd")
PLUGINS = ("gst", "ext")
PRODUCT = (*PLUGINS, "gst-libs", "tools")


def sources(*tops: str | Path) -> list[Path]:
    found = [path.relative_to(ROOT) for top in tops for path in sorted((ROOT / top).rglob("*"))
             if path.suffix in (".c", ".h", ".cpp")]
    assert found
    return found


def code(source: Path) -> str:
    return re.sub(r"/\*.*?\*/", "", (ROOT / source).read_text(), flags=re.S)


def includes(source: Path) -> list[Path]:
    """The project's own files that a source includes."""
    found = []
    for name in re.findall(r'^\s*#\s*include\s*["<](.+)[">]', code(source), re.M):
        places = [(ROOT / folder / name).resolve() for folder in (source.parent, "gst-libs", ".", *PLUGINS)]
        found += [place.relative_to(ROOT) for place in places if place.is_file() and place.is_relative_to(ROOT)][:1]
    return found


def folders_used() -> dict[Path, set[Path]]:
    used = collections.defaultdict(set)
    for source in sources(*PRODUCT):
        used[source.parent] |= {header.parent for header in includes(source)} - {source.parent}
    return used


def test_nothing_includes_from_a_plugin() -> None:
    wrong = [f"{source} includes {header}" for source in sources(*PRODUCT, "tests") for header in includes(source)
             if header.parts[0] in PLUGINS and header.parts[0] != source.parts[0]]
    assert not wrong, wrong


def test_the_library_includes_only_itself() -> None:
    wrong = [f"{source} includes {header}" for source in sources(LIBRARY) for header in includes(source)
             if not header.is_relative_to(LIBRARY)]
    assert not wrong, wrong


def test_no_folders_include_each_other() -> None:
    """Nor by way of others. The error names the ring."""
    graphlib.TopologicalSorter(folders_used()).prepare()


def test_no_source_is_compiled_twice() -> None:
    commands = json.loads((BUILD / "compile_commands.json").read_text())
    counts = collections.Counter(Path(command["directory"], command["file"]).resolve() for command in commands)
    assert counts[ROOT / "gst/plugin.c"] == 1
    wrong = [source for source in sources(*PRODUCT) if source.suffix == ".c" and counts[ROOT / source] > 1]
    wrong += [header for source in sources(*PRODUCT, "tests") for header in includes(source)
              if header.suffix == ".c"]
    assert not wrong, wrong


def test_no_header_defines_a_function() -> None:
    wrong = [source for source in sources(*PRODUCT)
             if source.suffix == ".h" and re.search(r"\)\s*\{\s*$", code(source), re.M)
             and not source.name.endswith("-dist.h")]
    assert not wrong, wrong


def test_the_virtual_panel_shares_only_the_panels_data_with_what_it_checks() -> None:
    used = folders_used()
    assert used[LIBRARY / "glass"] == {LIBRARY, LIBRARY / "panel"}, used[LIBRARY / "glass"]
    assert used[LIBRARY / "panel"] <= {LIBRARY}, used[LIBRARY / "panel"]
    assert {LIBRARY / name for name in ("glass", "encode", "timing")} <= used[LIBRARY / "rig"]


def test_the_kernels_need_no_glib() -> None:
    """The ARM stage gives them to clang-tidy with no libraries. ORC's are left out."""
    wrong = [source for source in sources(LIBRARY / "kernels")
             if "orc" not in source.name and re.search(r"#\s*include\s*<(glib|gst|sonylcd)", code(source))]
    assert not wrong, wrong


tap.run(globals())
