"""What the command line says of itself, and of a server."""

import re

import pytest

from rig.nodes import start_node
from rig.server import Server


@pytest.mark.parametrize(
    "asked, same",
    [
        ("help", "--help"),
        ("help serve", "serve --help"),
        ("help preset save", "preset save --help"),
        ("preset help", "preset --help"),
    ],
)
def test_help_is_a_command(rig, asked, same):
    assert rig.run(*asked.split()).stdout == rig.run(*same.split()).stdout


def test_help_is_only_a_command_where_one_is_expected(rig):
    assert 'did you mean "serve"' in rig.run("help", "sevre", status=2).stderr
    assert '"help"' in rig.run("scenes", "help", status=2).stderr


def test_no_internal_option_is_shown_or_suggested(rig):
    for command in re.findall(r"(?m)^  ([a-z]+)  ", rig.run("--help").stdout):
        shown = rig.run(command, "--help").stdout + rig.run(command, "--drove", status=2).stderr
        assert not re.search("own use|--drive|--capture-for", shown), command


@pytest.mark.parametrize(
    "command",
    ["analyze --steps 1000", "score -o out.mid --seconds 5", "trace --steps 9", "check"],
)
def test_the_default_scene_is_the_one_in_the_help(rig, command):
    name, *options = command.split()
    scene = re.search(r"SCENE .*\(default: (\S+)\)", rig.run(name, "--help").stdout)[1]
    assert rig.run(name, *options).stdout == rig.run(name, scene, *options).stdout


def test_status_names_choices_and_shows_each_nodes_outputs(rig):
    scene = """
    room = { name = "hall", ring = 6, groups = { odd = [1, 3, 4, 5], even = [2, 6] } }
    [[instrument]]
    model = "lattice"
    combinations = [
      { parameter = "scale", values = ["major", "chromatic"] },
      { parameter = "paused", values = [false, true] },
    ]
    """
    server = Server(rig, rig.write("scales.toml", scene))
    start_node(rig, server.address, "a", "--group", "odd", "--record", "a.wav")
    start_node(rig, server.address, "b", "--group", "even", "--record", "b.wav", "--fold", 1)
    server.wait_for_node("a")
    server.wait_for_node("b")
    rows = [line.split() for line in server.run("status").stdout.splitlines()]
    assert {"scale=major", "paused=false"} <= {word for row in rows for word in row}
    assert ["a", "hall", "1,3-5", "1-4", "file"] in rows
    assert ["b", "hall", "2,6", "mixed", "to", "1", "file"] in rows


def test_run_without_a_device_points_to_listen(rig):
    server = Server(rig, "--udp", "127.0.0.1:0", "--midi", "none", command="run")
    server.process.wait_for_output(f"open {server.url} and press Listen")


def test_no_built_in_scene_gets_a_warning(rig):
    names = [scene["name"] for scene in rig.json("scenes")]
    assert "fracwave" in names
    assert [rig.run("check", it).stderr for it in names] == [""] * len(names)
