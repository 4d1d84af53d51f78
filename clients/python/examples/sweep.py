"""Raises the pitch of `quicksand` by an octave, and puts it back."""

import argparse
import time

import temblor

STEPS = 24

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("server", nargs="?", help="HOST:PORT or an invitation")
parser.add_argument("--seconds", type=float, default=6)
arguments = parser.parse_args()

with temblor.Client(arguments.server) as server:
    start = server.status().instruments["sand"].parameters["f_offset"]
    try:
        for step in range(1, STEPS + 1):
            hertz = start * 2 ** (step / STEPS)
            receipt = server.set("sand.f_offset", hertz)
            print(f"{hertz:.0f} Hz at tick {receipt.tick}")
            time.sleep(arguments.seconds / STEPS)
    finally:
        server.set("sand.f_offset", start)
