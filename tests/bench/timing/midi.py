"""How far the notes of `temblor midi` are from a node's sound, on JACK's own frame clock."""

import sys
import time

import jack as jack_client
import numpy as np

import stage
from rig import nodes
from rig.jack import Jack
from rig.server import Server

SECONDS = 30

# The time between strikes is no whole number of periods.
BELL = """
format = 2
room = { name = "hall", ring = 1 }

[[instrument]]
model = "equations"

[[instrument.voice]]
kind = "bell"
strike = "mod(t, 0.211) < 0.1"
hz = 4000
attack_s = 0.001
decay_s = 0.05
"""


def onsets(frames, samples, rate):
    loud = frames[np.abs(samples) > 1e-3]
    return loud[1:][np.diff(loud) > rate // 20]


def measure(lead_ms, period):
    with stage.quiet_rig() as rig:
        jack = Jack(rig, period=period)
        server = Server(rig, rig.write("bell.toml", BELL), "--set", f"lead_ms={lead_ms}")
        nodes.start_node(rig, server.address, "hall", "--device", "system")
        server.wait_for_node("hall")
        rig.start("midi", "--server", server.address).wait_for_output("sending from")

        heard, notes = [], []
        with jack_client.Client("ear", no_start_server=True, servername=jack.name) as ear:
            ear.deactivate()
            audio, midi = ear.inports.register("audio"), ear.midi_inports.register("midi")

            @ear.set_process_callback
            def record(_):
                heard.append((ear.last_frame_time, bytes(audio.get_buffer())))
                for offset, data in midi.incoming_midi_events():
                    if bytes(data)[0] >> 4 == 9:
                        notes.append(ear.last_frame_time + offset)

            ear.activate()
            time.sleep(3)
            ear.connect(jack.ports("hall")[0], audio)
            ear.connect("temblor-midi:out", midi)
            time.sleep(SECONDS)

        frames = np.concatenate([first + np.arange(period) for first, _ in heard])
        samples = np.frombuffer(b"".join(buffer for _, buffer in heard), np.float32)
        bells = onsets(frames, samples, jack.rate)[1:-1]
        late = np.array([min(np.array(notes) - bell, key=abs) for bell in bells]) / jack.rate * 1000
        low, median, high = np.percentile(late, [5, 50, 95])
        underruns = server.wait_for_node("hall")["report"]["underruns"]
        print(f"lead_ms = {lead_ms}, period {period}: notes are {median:+.1f} ms late,", end=" ")
        print(f"90% within {low:+.1f} to {high:+.1f},", end=" ")
        print(f"at worst {max(late, key=abs):+.1f}, of {len(bells)}; {underruns} underruns")


if __name__ == "__main__":
    sys.setswitchinterval(1e-4)  # The callback must not wait long for the interpreter.
    for frames in 1024, 256:
        measure(100, frames)
