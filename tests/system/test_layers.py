"""Folders of source code depend on one another one way."""

import graphlib
import re

import pytest

from rig.processes import ROOT

PROGRAM = "engine", "base", "proto", "http", "server", "audio-node", "sensor-gateway", "clients"


def includes():
    """By folder, the other folders from which its files include a header."""
    graph = {}
    for top in PROGRAM:
        for file in (ROOT / top).rglob("*"):
            if file.suffix not in (".h", ".cc") or "node_modules" in file.parts:
                continue
            headers = (ROOT / name for name in re.findall(r'#include "(.+)"', file.read_text()))
            used = {header.parent for header in headers if header.exists()} - {file.parent}
            graph.setdefault(file.parent, set()).update(used)
    return graph


def test_no_folders_include_one_another_in_a_circle():
    graph = includes()
    assert ROOT / "engine/scene" in graph[ROOT / "engine/timeline"]
    graphlib.TopologicalSorter(graph).prepare()


@pytest.mark.parametrize(
    "top, below",
    [
        ("engine", []),
        ("base", ["engine"]),
        ("proto", ["engine", "base"]),
        *((top, ["engine", "base", "proto"]) for top in ("http", "audio-node")),
        *((top, ["engine", "base", "proto", "http"]) for top in ("server", "sensor-gateway")),
    ],
)
def test_a_part_includes_only_those_below_it(top, below):
    def top_of(folder):
        return folder.relative_to(ROOT).parts[0]

    graph = includes()
    used = {top_of(other) for folder in graph if top_of(folder) == top for other in graph[folder]}
    assert used - {top} <= set(below)
