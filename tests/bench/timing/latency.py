"""The time from sending an input to its sound leaving the device, on JACK's own frame clock."""

import random
import sys
import time

import numpy as np

import stage
from rig import nodes
from rig.jack import Jack
from rig.server import Server

TRIALS = 40


def set_level(server, level):
    server.call("Control/Set", {"assignments": [{"parameter": "tone.level", "number": level}]})


def measure(lead_ms, period):
    with stage.quiet_rig() as rig:
        jack = Jack(rig, period=period)
        scene = rig.write("tone.toml", nodes.TONE.replace("220", "4000") + "level = 0\n")
        server = Server(rig, scene, "--set", f"lead_ms={lead_ms}")
        nodes.start_node(rig, server.address, "hall", "--device", "system")
        server.wait_for_node("hall")

        sent = []
        with stage.Ear(jack, jack.ports("hall")[0]) as ear:
            for _ in range(TRIALS):
                sent.append(ear.now())
                set_level(server, 1)
                time.sleep(0.05)
                set_level(server, 0)
                time.sleep(0.4 + 0.05 * random.random())

        delays = ear.delays_ms(sent, 1e-3)
        underruns = server.wait_for_node("hall")["report"]["underruns"]
        print(f"lead_ms = {lead_ms}, period {period}: median {np.median(delays):.1f} ms,", end=" ")
        print(f"at worst {delays.max():.1f} ms of {TRIALS}; {underruns} underruns")


if __name__ == "__main__":
    sys.setswitchinterval(1e-4)  # The callback must not wait long for the interpreter.
    measure(100, 512)
    measure(30, 256)
