"""Draws the loudness of `quicksand`, and says when its combination changes."""

import argparse

import temblor

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("server", nargs="?", help="HOST:PORT or an invitation")
parser.add_argument("--seconds", type=float, default=60)
arguments = parser.parse_args()

with temblor.Client(arguments.server) as server:
    end = server.status().tick + 1000 * arguments.seconds
    for frame in server.watch("sand.loudness", rate=10):
        (loudness,) = frame.outputs["sand.loudness"]
        print(f"{frame.tick / 1000:9.1f} s |{'#' * round(1500 * loudness)}")
        for event in frame.events:
            print(f"{event.kind} event: combination {event.combination}")
        if frame.tick >= end:
            break
