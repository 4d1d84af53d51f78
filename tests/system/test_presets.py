"""Presets, exports and unsetting, from the command line."""

import pytest

from rig import sound
from rig.nodes import render_session
from rig.server import Server

HENON = '[[instrument]]\nmodel = "fracwave"\nmap = "henon"\n'
TWO = """
[[instrument]]
name = "nail"
model = "scratch"
[[instrument]]
name = "web"
model = "lattice"
mass = 60
"mass[3]" = 2
"""


@pytest.mark.parametrize("scene", ["scratch", "fracwave", "gallery", "henon.toml"])
def test_a_preset_that_is_recalled_at_once_changes_no_sample(rig, scene):
    rig.write("henon.toml", HENON)
    server = Server(rig, scene)
    server.run("preset", "save", "p")
    server.run("preset", "recall", "p")
    server.play_for(0.5)
    server.stop()
    steered = render_session(rig, server)
    rig.run("render", scene, "--seconds", steered.end / sound.RATE, "-o", "plain.wav")
    assert (steered.samples == sound.read(rig.folder / "plain.wav").samples).all()


def test_anything_set_can_be_unset_and_get_says_who_chose_it(rig):
    server = Server(rig, "quicksand", "--set", "sand.eta=0.3")

    def sources(*parameters):
        values = rig.json("get", *parameters, "--server", server.address)["values"]
        return [(value["text"], value["source"], value["pinned"]) for value in values]

    asked = "sand.eta", "sand.b", "hall.speaker_gain_db[2]"
    before = sources(*asked)
    assert before[0] == ("0.3", "scene", False) and before[2] == ("0", "default", False)
    server.run("set", *(f"{name}=1" for name in (*asked, "sand.h")))
    assert sources(*asked, "sand.h") == [("1", "hand", False)] * 3 + [("1", "hand", True)]
    assert server.run("get", "sand.eta").stdout == "1\n"
    assert "sand.h=1 " in server.run("get", "sand").stdout
    server.run("set", *(f"{name}=default" for name in (*asked, "sand.h")))
    assert sources(*asked) == before
    assert sources("sand.h")[0][1:] == ("combination", False)
    assert '"eta"' in server.run("get", "sand.etta", status=2).stderr


def test_a_preset_can_hold_the_combination(rig):
    server = Server(rig, "quicksand", "--set", "sand.theta_high=1")
    server.run("set", "sand.combination=17")
    server.run("preset", "save", "with", "--combination")
    server.run("preset", "save", "without")
    server.run("next")
    server.run("preset", "recall", "without")
    assert server.run("get", "sand.combination").stdout == "18\n"
    server.run("preset", "recall", "with")
    assert server.run("get", "sand.combination").stdout == "17\n"


def test_an_export_plays_what_is_playing(rig):
    server = Server(rig, "quicksand", "--set", "seed=7", "--set", "hall.ring=4")
    rig.write("exported.toml", server.run("preset", "export").stdout)
    rig.run("render", "exported.toml", "--seconds", 1, "-o", "exported.wav")
    server.play_for(1)
    server.stop()
    exported = sound.read(rig.folder / "exported.wav")
    assert (exported.samples == render_session(rig, server).span(0, sound.RATE)).all()


def test_an_export_over_single_items_passes_check(rig):
    rig.write("two.toml", TWO)
    server = Server(rig, "two.toml")
    server.run("set", "web.mass=5")
    rig.write("exported.toml", server.run("preset", "export").stdout)
    rig.run("check", "exported.toml")
    again = Server(rig, "exported.toml", db="again.db")

    def values(of):
        parts = of.status()["instruments"]
        return [(one["value"], one["items"]) for part in parts for one in part["parameters"]]

    assert values(again) == values(server)


def test_a_preset_outlives_the_renaming_of_an_instrument(rig):
    rig.write("two.toml", TWO)
    server = Server(rig, "two.toml")
    server.run("set", "nail.dx=0.5", "web.nx=7")
    server.run("preset", "save", "p")
    rig.write("two.toml", TWO.replace("nail", "claw"))
    server.run("reload")
    assert '"claw"' in server.run("preset", "recall", "p").stderr
    assert (server.parameter("claw.dx"), server.parameter("web.nx")) == (0.5, 7)


def test_an_item_past_the_last_is_said_to_have_no_effect(rig):
    server = Server(rig, "gallery")
    assert "web has 15 particles" in server.run("set", "web.mass[99]=3").stderr
    assert "web has 15 particles" in server.run("act", "web.grab[16]").stderr
    assert server.run("set", "web.mass[15]=3").stderr == ""
