"""Is the entrance sensor of `quicksand`: each press of Enter is a visitor."""

import argparse
import sys

import temblor

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("server", nargs="?", help="HOST:PORT or an invitation")
arguments = parser.parse_args()

with temblor.Client(arguments.server) as server:
    print("Press Enter for a visitor, and Ctrl-D to stop.")
    for _ in sys.stdin:
        print(server.publish_event("entrance", 87))
