"""Text from scenes, nodes, gateways and logs cannot steer a terminal or forge a line."""

import os
import pty
import re
import subprocess

from rig import nodes
from rig.gateway import Gateway
from rig.processes import TEMBLOR
from rig.server import Server

CSI = "\x9b"  # The same as ESC [ to many terminals, and allowed in a name.
TITLE = f"Red \x1b[31m\x07{CSI}2J\nAll is forged.\u202e é"
SCENE = rf"""
title = "Red \u001b[31m\u0007{CSI}2J\nAll is forged.\u202e é"
room = [{{ name = "hall{CSI}2J", ring = 1 }}]
sensor = [{{ name = "door{CSI}2J" }}]
preset = [{{ name = "calm{CSI}2J", set = {{ "tone{CSI}2J.x0" = 0.2 }} }}]

[[instrument]]
name = "tone{CSI}2J"
model = "standard-map"
combinations = [{{ parameter = "k", values = [0, 0.1] }}]
"""


def assert_is_text(output):
    assert not re.search("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202e]|^All is forged", output, re.M), output


def test_what_is_printed_stays_text(rig):
    scene = rig.write("scene.toml", SCENE)
    server = Server(rig, scene)
    node = nodes.start_node(rig, server.address, f"pi{CSI}2J", "--record", "hall.wav")
    server.wait_for_node(f"pi{CSI}2J")
    gateway = Gateway(rig, server.address)
    gateway.send(f"{CSI}2J".encode())
    gateway.process.wait_for_output("ignored")

    steering = [["status"], ["next"], ["preset", "list"], ["status", "--json"]]
    browsing = [["list"], ["show", "last"], ["events", "last"]]
    outputs = [server.run(*words).stdout for words in steering]
    outputs.append(server.run("set", "tnoe.k=1", status=2).stderr)
    outputs.append(rig.run("check", scene).stdout)
    server.stop()
    outputs += [rig.run("sessions", *words, "--db", server.db).stdout for words in browsing]
    for output in outputs:
        assert "2J" in output
        assert_is_text(output)
    for process in (server.process, node, gateway.process):
        assert_is_text(process.output())


def test_programs_get_the_text_as_it_was_written(rig):
    server = Server(rig, rig.write("scene.toml", SCENE))
    assert rig.json("status", "--server", server.address)["title"] == TITLE
    server.stop()
    show = ["sessions", "show", "last", "--scene", "--db", server.db]
    assert rig.run(*show).stdout == SCENE

    terminal, attached = pty.openpty()
    subprocess.run([TEMBLOR, *show], stdout=attached, check=True)
    os.close(attached)
    with open(terminal, encoding="utf-8") as screen:
        shown = screen.readline() + screen.readline()
    assert r"\u009b2J" in shown
    assert_is_text(shown)
