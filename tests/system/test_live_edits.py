"""Edits of a playing scene, with real nodes."""

import os
import re
import signal
from pathlib import Path

import numpy as np

from rig import nodes, sound
from rig.jack import Jack
from rig.processes import wait_for
from rig.server import Server

STORM = """
format = 2
room = [{ name = "hall", ring = 2 }, { name = "court", ring = 1 }]

[[instrument]]
name = "storm"
model = "equations"
rooms = "hall"
reverb_mix = 0.2
reverb_tail = 0
start = { x = 1 }
equations = '''
x' = 10*(y - x)
y' = x*(28 - z) - y
z' = x*y - 8/3*z
'''
voice = { kind = "sine", hz = "200 + 4*z", angle = "4*x", level = 0.2 }
"""
SENSOR = '\n[[sensor]]\nname = "door"\n'
CHIME = """
[[instrument]]
name = "chime"
model = "equations"
rooms = "court"
voice = { kind = "sample", file = "built-in:glass" }
"""
TONE = 'format = 2\nreload = "carry-on"\n' + nodes.TONE


def edit(server, text):
    server.rig.write("piece.toml", text)
    reply = server.call("Control/Reload")
    assert reply["carriedOn"]
    return int(reply["tick"]) * sound.RATE // 1000


def record(rig, server, *groups):
    started = [
        nodes.start_node(rig, server.address, group, "--group", group, "--record", f"{group}.wav")
        for group in groups
    ]
    for group in groups:
        server.wait_for_node(group)
    return started


def loudest_click_db(samples):
    """The peak above 4 kHz, of which low sines have none."""
    from_4_khz = np.sinc(np.arange(-128, 129) / 6) * np.kaiser(257, 14) / -6
    from_4_khz[128] += 1
    return sound.peak_db(np.convolve(samples, from_4_khz, "valid"))


def test_recordings_run_on_through_a_comment_a_sensor_and_an_instrument(rig):
    server = Server(rig, rig.write("piece.toml", STORM))
    recorders = record(rig, server, "hall", "court")
    versions = [STORM, STORM + "# Soon.\n", STORM + SENSOR, STORM + SENSOR + CHIME]
    server.play_for(1)
    for text in versions[1:]:
        added = edit(server, text)
        server.play_for(0.3)
    server.play_for(1)
    assert [node["report"]["stateMismatches"] for node in server.status()["nodes"]] == ["0", "0"]
    server.stop()
    for recorder in recorders:
        recorder.wait()

    hall, court = (sound.read(rig.folder / f"{name}.wav") for name in ("hall", "court"))
    assert hall.end == court.end > added + sound.RATE
    offline = nodes.render_session(rig, server)
    assert sound.difference_db(hall, offline, slice(0, 2), at_least=2) < -120
    assert sound.difference_db(court, offline, slice(2, 3), at_least=2) < -120
    assert not court.span(court.first, added).any()

    rig.write("untouched.toml", STORM)
    seconds = offline.end / sound.RATE
    rig.run("render", "untouched.toml", "--group", "hall", "--seconds", seconds, "-o", "whole.wav")
    assert np.array_equal(sound.read(rig.folder / "whole.wav").samples, offline.samples[:, :2])

    show = ["sessions", "show", 1, "--db", server.db]
    assert [each["version"] for each in rig.json(*show)["versions"]] == [1, 2, 3, 4]
    assert rig.run(*show, "--scene").stdout == versions[-1]
    assert rig.run(*show, "--scene", "--version", 2).stdout == versions[1]
    assert rig.run(*show, "--scene", "--at", added / sound.RATE - 0.001).stdout == versions[2]

    # A replay takes a node through the same edits.
    replay = Server(rig, 1, "--from", added / sound.RATE - 1.2, command="replay")
    nodes.start_node(rig, replay.address, "all", "--record", "again.wav").wait()
    assert sound.difference_db(sound.read(rig.folder / "again.wav"), offline, at_least=1) < -120


def test_a_changed_constant_keeps_the_state_and_makes_no_click(rig):
    server = Server(rig, rig.write("piece.toml", STORM))
    server.play_for(1.5)
    changed = edit(server, STORM.replace("28 - z", "45 - z"))
    server.play_for(1)
    tick = changed * 1000 // sound.RATE
    span = {"session": 1, "fromTick": tick - 5, "toTick": tick + 5, "framesPerSecond": 200}
    server.stop()
    server.start()
    frames = list(server.stream("Viewer/Watch", span, trails=["storm.z"], outputs=["storm.t"]))
    assert [frame["edited"] for frame in frames].count(True) == 1
    z = np.concatenate([frame["trails"][0]["values"] for frame in frames])
    assert len(z) == 10 and z.min() > 5 and np.abs(np.diff(z)).max() < 0.5
    assert abs(frames[-1]["outputs"][0]["values"][0] - (tick + 5) / 1000) < 1e-5

    rig.run("render", "--session", 1, "--db", server.db, "-o", "edited.wav")
    rig.run("render", rig.write("old.toml", STORM), "--seconds", 4, "-o", "old.wav")
    around = changed - sound.RATE // 4, changed + sound.RATE // 2
    edited, old = (sound.read(rig.folder / f"{n}.wav").span(*around) for n in ("edited", "old"))
    assert sound.peak_db(edited - old) > -30
    assert loudest_click_db(edited[:, 0]) < -85


def test_a_wrong_scene_changes_nothing_and_each_format_has_its_way(rig):
    server = Server(rig, rig.write("piece.toml", nodes.TONE))
    server.run("set", "tone.gain_db=-9")
    rig.write("piece.toml", nodes.TONE + "k = 1\n")
    assert "piece.toml:11" in server.run("reload", "--carry-on", status=2).stderr
    assert server.query("SELECT count(*) FROM scenes") == [(1,)]

    rig.write("piece.toml", nodes.TONE + "# New.\n")
    assert "Session 1 carries on" in server.run("reload", "--carry-on").stdout
    assert server.parameter("tone.gain_db") == -9 and "reload_failed" not in server.alarms()
    rig.write("piece.toml", nodes.TONE)
    assert "as session 2" in server.run("reload").stdout
    assert server.parameter("tone.gain_db") == 0
    assert "not changed" in server.run("reload").stdout
    assert "as session 3" in server.run("reload", "--restart").stdout
    rig.write("piece.toml", "format = 2\nlead_ms = 300\n" + nodes.TONE)
    server.process.popen.send_signal(signal.SIGHUP)
    wait_for(lambda: server.call("Control/Describe")["leadMs"] == 300, "the edit")
    assert server.status()["session"]["id"] == "3"


def test_a_watched_file_is_reloaded_once_however_it_is_saved(rig):
    scene = rig.write("piece.toml", TONE)
    server = Server(rig, scene, "--watch")

    def await_pitch(hz):
        wait_for(lambda: server.parameter("tone.frequency_hz") == hz, f"{hz} Hz")

    rig.write(".new", TONE.replace("220", "330")).rename(scene)
    await_pitch(330)
    with scene.open("w") as file:
        print(TONE.replace("220", "44").rstrip(), end="", file=file, flush=True)
        server.play_for(0.5)
        print("0", file=file)
    await_pitch(440)
    server.play_for(0.5)
    assert server.query("SELECT version FROM scenes") == [(1,), (2,), (3,)]
    assert "is built in" in rig.run("serve", "quicksand", "--watch", status=2).stderr


def test_a_kill_in_a_fade_and_during_an_edit_ends_in_the_samples_of_the_log(rig):
    server = Server(rig, rig.write("piece.toml", STORM))
    (node,) = record(rig, server, "hall")
    reply = server.run("set", "--fade", "1m", "storm.gain_db=-30", "hall.volume_db=-6", "--json")
    began = int(re.search(r'"tick": ?"(\d+)"', reply.stdout)[1])
    wait_for(lambda: int(server.wait_for_node("hall")["report"]["receivedTick"]) > began, "a block")
    server.kill()
    server.start()
    server.play_for(1.5)
    assert server.wait_for_node("hall")["report"]["stateMismatches"] == "0"

    rig.write("piece.toml", STORM.replace("200 + 4*z", "500 - 3*z"))
    server.process.popen.send_signal(signal.SIGHUP)
    killed = server.tick() * sound.RATE // 1000
    server.kill()
    server.start()
    server.wait_for_node("hall")
    server.play_for(3)
    assert "500 - 3*z" in server.query("SELECT text FROM scenes ORDER BY version DESC")[0][0]
    assert abs(server.parameter("storm.gain_db") + (server.tick() - began) / 2000) < 1
    server.stop()
    node.wait()

    assert server.query("SELECT count(*) FROM sessions") == [(1,)]
    recorded, offline = sound.read(rig.folder / "hall.wav"), nodes.render_session(rig, server)
    before = sound.Recording(recorded.span(recorded.first, killed), recorded.first)
    assert sound.difference_db(before, offline, slice(0, 2)) < -120
    skip = len(recorded.samples) / sound.RATE - 0.7
    assert sound.difference_db(recorded, offline, slice(0, 2), skip) < -120
    assert loudest_click_db(recorded.samples[sound.RATE :, 0]) < -75


def test_a_node_on_a_device_plays_through_an_edit_and_takes_up_a_new_speaker(rig):
    jack = Jack(rig)
    server = Server(rig, rig.write("piece.toml", TONE))
    node = nodes.start_node(rig, server.address, "hall", "--device", "system")

    def hear(hz, speakers):
        ports = jack.ports("hall", speakers)
        wait_for(lambda: nodes.pitch(jack.capture(ports, 1)[:, 0]) == hz, f"{hz} Hz")

    hear(220, 1)
    edit(server, TONE.replace("220", "330"))
    hear(330, 1)
    assert node.output().count("playing 1 channel") == 1
    edit(server, TONE.replace("ring = 1", "ring = 2"))
    node.wait_for_output("playing 2 channels")
    hear(220, 2)
    assert server.wait_for_node("hall")["report"]["stateMismatches"] == "0"


def test_a_hundred_edits_leave_memory_flat(rig):
    # Each version has more than a megabyte to leak, as text and as compiled equations.
    heavy = STORM.replace("start =", "copies = 500\nrate_hz = 10\nstart =").replace(
        '{ kind = "sine", hz = "200 + 4*z", angle = "4*x", level = 0.2 }', "[]"
    ) + ("# " + "padding " * 12 + "\n") * 5000
    server = Server(rig, rig.write("piece.toml", heavy), "--lead-ms", 30)
    (node,) = record(rig, server, "court")

    def megabytes():
        server.play_for(3.5)  # The server's history of blocks holds their scenes.
        statuses = (Path(f"/proc/{p.popen.pid}/statm").read_text() for p in (server.process, node))
        pages = np.array([int(each.split()[1]) for each in statuses])
        return pages * os.sysconf("SC_PAGESIZE") / 1e6

    # Freed memory stays with a process. So the edits come in rounds, or the most scenes that it
    # held at once would depend on how fast they came.
    sizes = []
    for number in range(120):
        edit(server, f"{heavy}# {number}\n")
        if number % 20 == 19:
            sizes.append(megabytes())
    assert (sizes[-1] - sizes[0]).max() < 25
    assert server.query("SELECT max(version) FROM scenes") == [(121,)]
