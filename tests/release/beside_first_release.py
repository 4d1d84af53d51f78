"""This version beside the real program of 0.1.0, which TEMBLOR_FIRST_RELEASE names.

test_first_release.py builds that program, and runs these tests.
"""

import os
import shutil
import signal

import pytest

from rig import sound
from rig.nodes import render_session, start_node
from rig.processes import ROOT, Rig, wait_for
from rig.server import Server

FIXTURES = ROOT / "tests/releases/0.1.0"
EVERY_KIND = {"set", "set_list", "cycle", "next", "action", "reading", "trigger"}
ROUTE = '\n[[route]]\nfrom = "entrance"\nto = "sand.f_offset"\nout = [200, 400]\n'


@pytest.fixture
def new(tmp_path):
    """Its folder has a scene with all five models, a file, a sensor and routes."""
    shutil.copy(FIXTURES / "fifths.scl", tmp_path)
    (tmp_path / "scene.toml").write_text((FIXTURES / "scene.toml").read_text() + ROUTE)
    with Rig(tmp_path) as rig:
        yield rig


@pytest.fixture
def old(new):
    with Rig(new.folder, os.environ["TEMBLOR_FIRST_RELEASE"]) as rig:
        yield rig


def steer(server):
    server.run("set", "sand.h=3", "web.mass[2]=3", "hall.speaker_gain_db=[0, -2]")
    server.call("Sensors/PublishReadings", readings=[{"sensor": "entrance", "value": 120}])
    server.call("Sensors/PublishEvent", sensor="entrance", value=87)
    server.run("act", "web.kick")
    server.run("next", "sand")
    server.run("set", "sand.h=cycle", "pendulum.k=0.5")


def recorded(rig, node, name):
    assert node.popen.wait(60) == 0, node.output()
    return sound.read(rig.folder / name)


def test_its_log_opens_replays_and_resumes(old, new):
    server = Server(old, "scene.toml")
    steer(server)
    server.run("set", "hall.volume_db=-3")
    server.run("preset", "save", "then")
    wait_for(lambda: server.query("SELECT count(*) > 1 FROM states") == [(1,)], "a second state")
    server.process.popen.send_signal(signal.SIGUSR1)
    server.process.popen.wait(60)
    assert {kind for (kind,) in server.query("SELECT kind FROM inputs")} == EVERY_KIND
    then = render_session(old, server)

    assert sound.difference_db(render_session(new, server), then, skip=0) < -120
    replay = Server(new, 1, command="replay")
    node = start_node(new, replay.address, "replayed", "--record", "replayed.wav")
    assert sound.difference_db(recorded(new, node, "replayed.wav"), then, skip=0) < -120
    assert "does not play as" not in replay.process.output()

    server = Server(new, "scene.toml")
    assert "resuming session 1" in server.process.output()
    server.run("set", "pendulum.k=0.1", "hall.mute=default")
    server.run("preset", "recall", "then")
    assert server.run("get", "pendulum.k").stdout == "0.5\n"
    server.stop()
    rendered = new.run("render", "--session", 1, "--db", server.db, "-o", "all.wav", "--json")
    assert rendered.stderr == ""
    whole = sound.read(new.folder / "all.wav")
    assert whole.end > then.end and sound.difference_db(whole, then, skip=0) < -120

    server.start()
    server.play_for(0.1)
    assert server.parameter("hall.volume_db") == -3
    assert "from a newer Temblor" in old.run("sessions", "list", "--db", server.db, status=1).stderr


def test_its_session_of_a_built_in_scene_plays_on_with_its_node_until_a_reload(old, new):
    Server(old, "gallery", "--leave-playing").stop()
    server = Server(new, "gallery", "--leave-playing")
    assert "resuming session 1" in server.process.output()
    node = start_node(old, server.address, "old", "--record", "old.wav", "--seconds", 6)
    recording = recorded(new, node, "old.wav")
    server.stop()
    assert sound.difference_db(recording, render_session(new, server), skip=4) < -120

    server.start()
    assert "a reload plays this version's" in server.process.output()
    server.run("reload")
    start_node(old, server.address, "old", "--record", "no.wav").wait_for_output("update the node")


# The built-in scene has format 2, but no subwoofer and no reverb, and stays below the ceiling.
@pytest.mark.parametrize("scene", ["scene.toml", "scratch-plain"])
def test_its_node_records_the_right_samples_from_this_server(old, new, scene):
    server = Server(new, scene)
    node = start_node(old, server.address, "old", "--record", "old.wav")
    server.wait_for_node("old")
    server.play_for(2)
    if scene == "scene.toml":
        server.run("preset", "save", "start")
        steer(server)
        server.run("preset", "recall", "start")
        server.run("set", "hall.speaker_gain_db[2]=default", "hall.speaker_gain_db=default")
    server.play_for(2)
    assert server.wait_for_node("old")["report"]["stateMismatches"] == "0"
    server.stop()
    recording = recorded(new, node, "old.wav")
    assert sound.difference_db(recording, render_session(new, server), skip=2) < -120


def test_its_node_follows_inputs_that_it_does_not_know(old, new):
    # In format 1, since this node has no crossover.
    text = (ROOT / "scenes/quicksand.toml").read_text()
    (new.folder / "sand.toml").write_text(text.replace("format = 2", "format = 1"))
    server = Server(new, "sand.toml")
    node = start_node(old, server.address, "old", "--record", "old.wav")
    server.wait_for_node("old")
    server.run("set", "sand.eta=2", "hall.volume_db=-20")
    server.run("set", "sand.eta=default", "hall.volume_db=default", "sand.combination=40")
    changed = server.tick()
    server.play_for(3.5)
    assert server.wait_for_node("old")["report"]["stateMismatches"] == "0"
    server.stop()
    recording = recorded(new, node, "old.wav")
    skip = (changed + 1500) / 1000 - recording.first / sound.RATE
    assert sound.difference_db(recording, render_session(new, server), skip=skip) < -120
    assert "rejoined" not in node.output()


UNDAMPED = "model = 'frenkel-kontorova', g = 0, h = 0, rho_ms = 0, max_steps_per_tick = 1"
LOUD_CROWDS = {
    "unison": f"{UNDAMPED}, particles = 64, f_scale = 0, eta = 0",
    "evenly spaced": f"{UNDAMPED}, particles = 1024, f_offset = 2000, f_scale = 3.6",
    "below the high-pass": f"{UNDAMPED}, particles = 1024, f_offset = 10, f_scale = 0",
    "harmonics": "model = 'lattice', nx = 32, ny = 32, gain_db = 24",
}


@pytest.mark.parametrize("crowd", LOUD_CROWDS)
def test_its_loud_crowds_of_sines_round_as_they_did(old, new, crowd):
    new.write("crowd.toml", f"room.ring = 8\ninstrument = {{ {LOUD_CROWDS[crowd]} }}")
    old.run("render", "crowd.toml", "--seconds", 2, "-o", "then.wav")
    new.run("render", "crowd.toml", "--seconds", 2, "-o", "now.wav")
    now, then = sound.read(new.folder / "now.wav"), sound.read(new.folder / "then.wav")
    assert sound.peak_db(then.samples) > -1
    assert sound.difference_db(now, then, skip=0) < -120


def test_its_gateway_reads_this_servers_scene(old, new):
    server = Server(new, "quicksand")
    gateway = old.start("gateway", "--server", server.address, "--udp", "127.0.0.1:0")
    gateway.wait_for_output("whose scene has 1 sensor")


def test_this_node_records_the_right_samples_from_its_server(old, new):
    server = Server(old, "scene.toml")
    node = start_node(new, server.address, "new", "--record", "new.wav")
    server.wait_for_node("new")
    steer(server)
    server.play_for(3)
    assert server.wait_for_node("new")["report"]["stateMismatches"] == "0"
    server.stop()
    recording = recorded(new, node, "new.wav")
    assert sound.difference_db(recording, render_session(old, server), skip=2) < -120
