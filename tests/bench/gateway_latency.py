#!/usr/bin/python3
"""Times a datagram's way through a real gateway to a real server, on loopback.

A relay in front of the server notes when it has handed each event over, so its own delay counts.
"""

import argparse
import queue
import random
import statistics
import struct
import sys
import tempfile
import time
from contextlib import redirect_stdout
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "system"))

from rig.gateway import Gateway, Wiretap, scene_with  # noqa: E402
from rig.processes import Rig  # noqa: E402
from rig.server import Server  # noqa: E402

TARGET_MS = 5
# The end of a SensorEvent's value, and the tag of its id.
EVENT_MARK = struct.pack("<d", 87) + b"\x1a"


def measure(rig, events):
    arrivals = queue.SimpleQueue()

    def note(data):
        if EVENT_MARK in data:
            arrivals.put(time.perf_counter())

    server = Server(rig, scene_with(rig, 'name = "entrance"\nconfirm = 1\nrecover_ms = 0'))
    with Wiretap(server.address, note) as tap:
        gateway = Gateway(rig, tap.address)
        for _ in range(events):
            gateway.send("entrance 300")
            time.sleep(random.uniform(0.04, 0.08))
            sent = time.perf_counter()
            gateway.send("entrance 87")
            yield 1000 * (arrivals.get(timeout=10) - sent)
        server.play_for(0.5)
    assert server.query("SELECT count(*) FROM events") == [(events,)]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--events", type=int, default=1000)
    events = parser.parse_args().events
    with tempfile.TemporaryDirectory() as folder, redirect_stdout(None), Rig(folder) as rig:
        delays = list(measure(rig, events))
    p99 = statistics.quantiles(delays, n=100, method="inclusive")[98]
    print(f"{events} events: median {statistics.median(delays):.2f} ms,", end=" ")
    print(f"99th percentile {p99:.2f} ms (target {TARGET_MS}), longest {max(delays):.2f} ms")
    return 0 if p99 <= TARGET_MS else 1


if __name__ == "__main__":
    sys.exit(main())
