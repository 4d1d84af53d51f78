"""Rooms in three dimensions, from a venue's file to the nodes' outputs."""

import numpy as np

from rig import nodes, sound
from rig.jack import Jack
from rig.processes import wait_for
from rig.server import Server

RINGS = [(8, 0, 5), (6, 35, 4.5), (1, 90, 4)]
DOME = "output,angle,elevation,distance\n" + "".join(
    f"{10 * ring + k + 1},{360 * k / count},{elevation},{distance}\n"
    for ring, (count, elevation, distance) in enumerate(RINGS)
    for k in range(count)
)
SWARM = """
format = 2

[[room]]
name = "dome"
layout = "dome.csv"
subwoofer_outputs = [24]
align = true
groups.floor = [1, 2, 3, 4, 5, 6, 7, 8]
groups.left = [14, 15, 16, 24]
groups.right = [11, 12, 13, 21]

[[instrument]]
name = "swarm"
model = "equations"
copies = 12
reverb_mix = 0.3
reverb_tail = 0

[[instrument.voice]]
kind = "sine"
hz = "60*i"
level = 0.02
angle = "30*i + 70*t"
elevation = "20 + 70*sin(t + i)"
spread = "10*i*(i > 8)"

[[instrument.voice]]
kind = "bell"
strike = "uniform() < 0.002"
hz = "900 + 100*i"
decay_s = 4
level = 0.02
angle = "360*uniform()"
elevation = "90*uniform()"
"""


def tone_in(room):
    return nodes.TONE.replace("ring = 1", room)


def test_a_dome_on_three_nodes_with_one_late_equals_the_render(rig):
    rig.write("dome.csv", DOME)
    server = Server(rig, rig.write("swarm.toml", SWARM))
    (rig.folder / "dome.csv").unlink()  # It travels with the scene.
    channels = {"floor": list(range(8)), "right": [8, 9, 10, 14], "left": [11, 12, 13, 15]}
    recorders = []
    for group in channels:
        if group == "left":
            server.run("set", "swarm.elevation=15", "swarm.spread=20")
            server.play_for(2)
        options = "--group", group, "--record", f"{group}.wav"
        recorders.append(nodes.start_node(rig, server.address, group, *options))
        server.wait_for_node(group)
    server.run("set", "swarm.elevation=-10", "dome.speaker_gain_db[16]=-6")
    server.play_for(3)
    for process in (*recorders, server):
        process.stop()

    offline = nodes.render_session(rig, server)
    assert offline.samples.shape[1] == 16
    played = {group: sound.read(rig.folder / f"{group}.wav") for group in channels}
    assert played["left"].first > played["floor"].first + sound.RATE
    for group, recording in played.items():
        assert sound.difference_db(recording, offline, channels[group], skip=1.6) < -120


def test_a_node_plays_a_room_on_the_venues_own_outputs(rig):
    jack = Jack(rig, outputs=6)
    room = "layout = [{ angle = 0, output = 5 }, { angle = 120, output = 2 }, { angle = 240 }]"
    server = Server(rig, rig.write("tone.toml", tone_in(room)))
    nodes.start_node(rig, server.address, "hall", "--device", "system")

    def sounding():
        samples = jack.capture(jack.ports("hall", 5), 0.5)
        return [int(output) + 1 for output in np.flatnonzero(np.abs(samples).max(axis=0) > 1e-3)]

    wait_for(lambda: sounding() == [5], "the front speaker")
    server.run("set", "tone.position=0.333333")
    wait_for(lambda: sounding() == [2], "the right speaker")
    (hall,) = server.call("Control/Describe")["rooms"]
    assert [(each["number"], each["angle"]) for each in hall["speakers"]] == [
        (2, 120),
        (3, 240),
        (5, 0),
    ]
    assert "has speakers 2 to 3, 5" in server.run("identify", "--speaker", 4, status=2).stderr


def test_a_direct_output_is_silent_until_it_is_named_a_subwoofer(rig):
    speaker = '<SPEAKER_{0} DIRECT_OUT_ONLY="{1}"><POSITION X="{2}" Y="1" Z="0"/></SPEAKER_{0}>'
    speakers = speaker.format(1, 0, -1) + speaker.format(2, 1, 0) + speaker.format(3, 0, 1)
    rig.write("venue.xml", f'<SPEAKER_SETUP VERSION="3.1.14">{speakers}</SPEAKER_SETUP>')
    scene = "standard-map", "--set", "main.layout=venue.xml"
    assert "1 silent direct output" in rig.run("check", *scene).stdout

    def levels(*options):
        rig.run("render", *scene, *options, "--seconds", 0.5, "-o", "a.wav")
        return [sound.peak_db(each) for each in sound.read(rig.folder / "a.wav").samples.T]

    assert [level > -90 for level in levels()] == [True, False, True]
    assert levels("--set", "main.subwoofer_outputs=[2]")[1] > -90
    assert "venue.xml" in rig.run("render", *scene, "-o", "venue.xml", status=2).stderr


def test_check_says_where_dbap_would_suit_better(rig):
    speakers = ", ".join(f"{{ x = {x}, y = 3, z = {z} }}" for x in (-2, 0, 2) for z in (0, 1))
    rig.write("wall.toml", tone_in(f"layout = [{speakers}]"))
    assert 'panning = "dbap"' in rig.run("check", "wall.toml").stdout
    (room,) = rig.json("check", "wall.toml", "--set", "hall.panning=dbap")["rooms"]
    assert room["panning"] == "dbap" and room["notes"] == []
    assert "no effect" in rig.run("check", "wall.toml", "--set", "hall.blur=1").stderr


def test_a_trim_is_kept_by_output_when_the_layout_gains_a_speaker(rig):
    pair = "{ angle = -30, output = 3 }, { angle = 30, output = 7 }"
    server = Server(rig, rig.write("tone.toml", tone_in(f"layout = [{pair}]")))
    server.run("set", "hall.speaker_gain_db[7]=-20")
    server.play_for(1)
    rig.write("tone.toml", tone_in(f"layout = [{{ angle = 180 }}, {pair}]"))
    server.run("reload")
    server.play_for(0.5)
    levels = next(frame for frame, _ in zip(server.stream("Viewer/Watch", levels=True), range(9))
                  if max(frame["levels"]) > 0)["levels"]
    assert levels[0] == 0 and abs(levels[2] / levels[1] - 0.1) < 0.01
    assert server.run("get", "hall.speaker_gain_db[7]").stdout == "-20\n"
    assert "speakers 1, 3, 7" in server.run("get", "hall.speaker_gain_db[4]", status=2).stderr
