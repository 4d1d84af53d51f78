"""MIDI in and out, on a real JACK server."""

import json
from contextlib import suppress
from pathlib import Path

import pytest
from mido import Message

from rig import nodes, sound
from rig.gateway import Gateway
from rig.jack import Jack
from rig.midi import MidiDevice
from rig.processes import wait_for
from rig.server import Server

DESK = """
format = 2
sensor = [
  { name = "fader", kind = "midi-control", channel = 1, control = 7, stale_ms = 500 },
  { name = "keys", kind = "midi-note" },
]
route = [{ from = "fader", to = "tone.frequency_hz", out = [100, 1370] }]

[[instrument]]
name = "tone"
model = "standard-map"
frequency_hz = 600

[[instrument]]
name = "piano"
model = "equations"
voice = [{ kind = "bell", strike = "keys.event", hz = "midi(keys.pitch)", level = "0.2*keys" }]
"""

# A quarter of a semitone above A, five times a second, and a bell that rings on.
CHIMES = """
format = 2

[[instrument]]
name = "chimes"
model = "equations"
voice = [
  { kind = "bell", strike = "mod(t, 0.2) < 0.1", hz = "midi(69.25)", level = 0.2, decay_s = 0.1 },
  { kind = "bell", strike = "mod(t, 0.2) > 0.1", hz = "midi(48)", level = 0.05, decay_s = 30 },
]
"""


def fader(value):
    return Message("control_change", control=7, value=value)


def plug_in(rig, gateway, times=1):
    desk = MidiDevice(rig, "desk")
    gateway.wait_for_line('listening to the MIDI port "desk:out"', times)
    return desk


def wait_for_problem(gateway, text):
    gateway.wait_until(lambda report: any(text in line for line in report["problems"]), text)


def test_a_fader_and_a_chord_play_and_the_session_replays_exactly(rig):
    Jack(rig, synchronous=True)
    scene = rig.write("desk.toml", DESK)
    server = Server(rig, scene)
    node = nodes.start_node(rig, server.address, "ear", "--record", "live.wav")
    gateway = Gateway(rig, server.address)
    desk = plug_in(rig, gateway)
    server.wait_for_node("ear")
    sender = rig.start("midi", "--server", server.address, "--port", "DESK")
    sender.wait_for_output('sending to "desk:in"')

    desk.send(fader(10))
    wait_for(lambda: server.query("SELECT 1 FROM inputs WHERE target = 'fader'"), "the reading")
    assert server.parameter("tone.frequency_hz") == 600
    gateway.wait_until(lambda report: "control = 7" in report["suggestion"], "lines to paste")
    desk.send(fader(100))
    wait_for(lambda: server.parameter("tone.frequency_hz") == pytest.approx(1100), "the pickup")
    server.run("preset", "save", "high")
    desk.send(fader(0))
    wait_for(lambda: server.parameter("tone.frequency_hz") == 100, "the fader")
    server.run("preset", "recall", "high")
    assert server.parameter("tone.frequency_hz") == pytest.approx(1100)

    chord = {48: 127, 60: 100, 64: 80, 67: 60, 72: 40, 76: 20}
    desk.send(
        *(Message("note_on", note=note, velocity=velocity) for note, velocity in chord.items()),
        *(Message("note_off", note=note) for note in chord),
    )
    wait_for(lambda: len(desk.heard("note_on")) >= len(chord), "the chord to come back as bells")
    assert [(m.note, m.velocity) for m in desk.heard("note_on")] == [
        (note, round(127 * (velocity / 127) ** 0.5)) for note, velocity in chord.items()
    ]

    server.play_for(1.2)
    assert server.alarms() == {}
    node.stop()
    server.stop()
    wait_for(lambda: not desk.sounding(), "the notes to end with the server")
    keys = server.query("SELECT numbers FROM inputs WHERE target = 'keys' ORDER BY tick, position")
    assert json.loads(keys[-1][0]) == [0]
    live = sound.read(rig.folder / "live.wav")
    assert sound.difference_db(live, nodes.render_session(rig, server)) < -120
    rig.run("render", scene, "--seconds", live.end / sound.RATE, "-o", "untouched.wav")
    assert sound.difference_db(sound.read(rig.folder / "untouched.wav"), live) > -40


def test_a_controller_and_jack_may_come_and_go(rig):
    jack = Jack(rig, start=False, synchronous=True)
    server = Server(rig, rig.write("desk.toml", DESK))
    gateway = Gateway(rig, server.address)
    wait_for_problem(gateway, "JACK is not running")
    jack.start()
    desk = plug_in(rig, gateway)
    desk.send(Message("note_on", note=60, velocity=127))
    gateway.wait_for_sensor("keys", value=1)

    desk.process.stop()
    wait_for_problem(gateway, 'the port "desk:out" has gone')
    gateway.wait_for_sensor("keys", value=0)
    jack.kill()
    wait_for_problem(gateway, "JACK is not running")
    jack.start()
    desk = plug_in(rig, gateway, times=2)
    desk.send(fader(127))
    gateway.wait_for_sensor("fader", value=1)
    gateway.wait_until(lambda report: not report["problems"], "the alarm to end")
    desk.send(Message("note_on", note=60, velocity=127))
    gateway.wait_for_sensor("keys", value=1)
    gateway.process.stop()
    assert "ALSA lib" not in gateway.process.output()
    last = "SELECT numbers FROM inputs WHERE target = 'keys' ORDER BY tick DESC, position DESC"
    wait_for(lambda: server.query(last)[0] == ("[0]",), "the key to be let go with its gateway")


def test_bells_go_out_in_tune_and_none_hangs(rig):
    Jack(rig, synchronous=True)
    server = Server(rig, rig.write("chimes.toml", CHIMES))
    refused = server.run("midi", "--pulse", "chimes.t", status=2)
    assert "chimes.t gives a level, and is not a pulse" in refused.stderr

    sender = rig.start("midi", "--server", server.address, "--port", "synth", "--bend", 2)
    sender.wait_for_output('waiting for the port "synth"')
    synth = MidiDevice(rig, "synth")
    assert {"name": "synth:in", "system": "JACK", "direction": "out"} in rig.json("midi", "--list")
    wait_for(lambda: {m.note for m in synth.heard("note_on")} == {48, 69}, "both bells")
    bends = {m.channel: m.pitch for m in synth.heard("pitchwheel")}
    assert {m.note: bends[m.channel] for m in synth.heard("note_on")} == {69: 1024, 48: 0}

    sender.kill()
    wait_for(lambda: synth.heard()[-1].type == "pitchwheel" and not synth.sounding(), "silence")


def test_a_gateway_without_midi_leaves_alsa_and_jack_alone(rig):
    server = Server(rig, "quicksand")
    gateway = rig.start("gateway", "--server", server.address, "--udp", "127.0.0.1:0")
    gateway.wait_for_output("connected to")
    server.play_for(0.3)
    children = []
    for thread in Path(f"/proc/{gateway.popen.pid}/task").iterdir():
        with suppress(OSError):  # A thread may end meanwhile.
            children.append((thread / "children").read_text())
    assert children and not any(children)
