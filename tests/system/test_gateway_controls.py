"""A joystick and an audio input change the sound, and the session replays exactly."""

import struct

import pytest

from rig import sound
from rig.gateway import Gateway, scene_with
from rig.jack import Jack
from rig.processes import wait_for
from rig.server import Server

BUTTON, AXIS, INITIAL = 0x01, 0x02, 0x80

SHAKEN_LATTICE = """
format = 1

[[instrument]]
name = "web"
model = "lattice"
nx = 4
displace = 0
am = true

[[sensor]]
name = "level"
kind = "audio-level"

[[sensor]]
name = "bass"
kind = "audio-band"
low_hz = 100
high_hz = 500

[[sensor]]
name = "treble"
kind = "audio-band"
low_hz = 2000

[[route]]
from = "level"
to = "web.force[1]"
out = [0, 2]

[[route]]
from = "bass"
to = "web.force[4]"
out = [0, -2]
"""


def record(rig, server):
    node = rig.start("node", "--server", server.address, "--name", "ear", "--record", "live.wav")
    server.wait_for_node("ear")
    return node


def check_sound_changed_and_replays(rig, server, node, scene):
    server.play_for(1.6)
    node.stop()
    server.stop()
    live = sound.read(rig.folder / "live.wav")
    rig.run("render", "--session", "last", "--db", server.db, "-o", "again.wav")
    rig.run("render", scene, "--seconds", live.end / sound.RATE, "-o", "untouched.wav")
    assert sound.difference_db(live, sound.read(rig.folder / "again.wav")) < -120
    assert sound.difference_db(sound.read(rig.folder / "untouched.wav"), live) > -40


def test_a_joystick_plays_the_scratch(rig):
    events = [(0, 0, AXIS | INITIAL, axis) for axis in range(3)] + [(0, 1, BUTTON | INITIAL, 0)]
    for ms in range(1, 1001):
        far = round(32.767 * ms)
        events += [(ms, -far, AXIS, 0), (ms, -far, AXIS, 1), (ms, far, AXIS, 2)]
    # The kernel's time wraps half-way through.
    stream = b"".join(struct.pack("<IhBB", (ms - 500) % 2**32, *rest) for ms, *rest in events)
    server = Server(rig, "scratch")
    node = record(rig, server)
    gateway = Gateway(rig, server.address, "--joystick", rig.write("js0", stream))
    for name, end in ("lambda", 0.8), ("dx", 0.2), ("pitch_jitter", 1):
        wait_for(lambda: server.parameter(f"scratch.{name}") == pytest.approx(end, abs=1e-3), name)
    gateway.wait_for_sensor("trigger", value=1, events=0)  # It was down from the start.
    check_sound_changed_and_replays(rig, server, node, "scratch")

    ((readings, ticks),) = server.query(
        "SELECT count(*), max(tick) - min(tick) FROM inputs WHERE target = 'stick_x'"
    )
    assert 2 <= readings <= 10 + 30 * ticks / 1000


def test_a_joysticks_button_fires_once_however_it_bounces(rig):
    stream = b"".join(struct.pack("<IhBB", 0, down, BUTTON, 0) for down in (1, 0, 1, 0))
    keys = 'name = "fire"\nkind = "joystick-button"\nrecover_ms = 60000\nadvances = ["tone"]'
    server = Server(rig, scene_with(rig, keys))
    gateway = Gateway(rig, server.address, "--joystick", rig.write("js0", stream))
    gateway.wait_for_sensor("fire", readings=4, events=1)
    events = wait_for(lambda: server.query("SELECT kind, combination FROM events"), "the event")
    assert events == [("joystick-button", 1)]


def test_an_audio_input_shakes_the_lattice(rig):
    jack = Jack(rig)
    scene = rig.write("scene.toml", SHAKEN_LATTICE)
    server = Server(rig, scene)
    node = record(rig, server)
    gateway = Gateway(rig, server.address, "--audio-input", "simple")
    gateway.wait_until(lambda report: report["problems"], "the input to be missed")

    def hears_the_tone(report):
        levels = [sensor["value"] for sensor in report["sensors"]]
        return levels == pytest.approx([0.2, 0.2, 0], abs=0.01) and not report["problems"]

    rig.spawn("jack_simple_client")  # 240 Hz at an amplitude of 0.2.
    gateway.wait_until(hears_the_tone, "the tone")
    check_sound_changed_and_replays(rig, server, node, scene)

    server.start()
    jack.kill()
    gateway.wait_for_sensor("level", value=0)
    jack.start()
    rig.spawn("jack_simple_client")
    gateway.wait_until(hears_the_tone, "the tone again")
