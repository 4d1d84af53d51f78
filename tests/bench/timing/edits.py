"""The time from saving a watched scene to its sound leaving the device, on JACK's frame clock."""

import random
import sys
import time

import numpy as np

import stage
from rig import nodes
from rig.jack import Jack
from rig.server import Server

TRIALS = 30
SCENE = """
format = 2
room = {{ name = "hall", ring = 1 }}

[[instrument]]
model = "equations"
equations = '''
x' = 10*(y - x)
y' = x*(28 - z) - y
z' = x*y - 8/3*z
'''
start = {{ x = 1 }}
voice = {{ kind = "sine", hz = "2000 + 20*z", level = {level} }}
"""


def measure(lead_ms, period):
    with stage.quiet_rig() as rig:
        jack = Jack(rig, period=period)
        scene = rig.write("storm.toml", SCENE.format(level=0))
        server = Server(rig, scene, "--watch", "--set", f"lead_ms={lead_ms}")
        nodes.start_node(rig, server.address, "hall", "--device", "system")
        server.wait_for_node("hall")

        saved = []
        with stage.Ear(jack, jack.ports("hall")[0]) as ear:
            for _ in range(TRIALS):
                saved.append(ear.now())
                scene.write_text(SCENE.format(level=0.5))
                time.sleep(0.5)
                scene.write_text(SCENE.format(level=0))
                time.sleep(0.7 + 0.05 * random.random())

        delays = ear.delays_ms(saved, 0.25)
        underruns = server.wait_for_node("hall")["report"]["underruns"]
        print(f"lead_ms = {lead_ms}, period {period}: median {np.median(delays):.0f} ms,", end=" ")
        print(f"at worst {delays.max():.0f} ms of {TRIALS}; {underruns} underruns")


if __name__ == "__main__":
    sys.setswitchinterval(1e-4)  # The callback must not wait long for the interpreter.
    measure(100, 512)
    measure(30, 256)
