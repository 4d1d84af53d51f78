"""A MIDI controller and synthesizer on the test's JACK server.

It is a process of its own, so that it can be unplugged, and so that a JACK server's end cannot take
the test with it.
"""

import queue
import re
import signal
import socket
import sys

import mido


class MidiDevice:
    """Has the ports NAME:out and NAME:in."""

    def __init__(self, rig, name):
        self.process = rig.spawn(sys.executable, __file__, name)
        self.process.wait_for_output("ready")
        self.port = int(re.search(r"port (\d+) ready", self.process.output())[1])

    def send(self, *messages):
        """In one period."""
        with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as line:
            line.sendto(b"".join(m.bin() for m in messages), ("127.0.0.1", self.port))

    def heard(self, kind=None):
        lines = re.findall(r"heard (.*)\n", self.process.output())
        return [m for m in map(mido.Message.from_hex, lines) if kind in (None, m.type)]

    def sounding(self):
        notes = set()
        for message in self.heard():
            if message.type == "note_on":
                notes.add((message.channel, message.note))
            elif message.type == "note_off":
                notes.discard((message.channel, message.note))
        return notes


def run_device(name):
    import jack

    signal.signal(signal.SIGTERM, lambda *_: sys.exit())
    client = jack.Client(name, use_exact_name=True, no_start_server=True)
    source, sink = client.midi_outports.register("out"), client.midi_inports.register("in")
    waiting = queue.SimpleQueue()

    @client.set_process_callback
    def process(_):
        source.clear_buffer()
        for message in [] if waiting.empty() else mido.parse_all(waiting.get()):
            source.write_midi_event(0, message.bytes())
        for _, data in sink.incoming_midi_events():
            print("heard", bytes(data).hex(" "), flush=True)

    with client, socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as line:
        line.bind(("127.0.0.1", 0))
        print("port", line.getsockname()[1], "ready", flush=True)
        while True:
            waiting.put(line.recv(65536))


if __name__ == "__main__":
    del sys.path[0]  # The `jack` beside this file is the rig's.
    run_device(sys.argv[1])
