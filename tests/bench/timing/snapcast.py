"""How far apart two nodes play on one JACK server, and how far two Snapcast clients do."""

import argparse
import time

import numpy as np

import stage
from rig import sound
from rig.jack import Jack
from rig.ports import free_port
from rig.server import Server

ALSA_DEVICE = """
pcm.{name} {{
  type plug
  slave.pcm {{
    type jack
    name {name}
    playback_ports {{ 0 system:playback_1 1 system:playback_2 }}
  }}
  hint.description {name}
}}
"""


def start_snapcast(rig, jack, scene):
    """Streams the same sound, with Snapcast's own defaults. Gives the clients' ports."""
    rig.run("render", scene, "--seconds", 60, "-o", "noise.wav")
    noise = sound.read(rig.folder / "noise.wav").samples
    pcm = rig.write("noise.pcm", (noise.repeat(2, axis=1) * 32767).astype("<i2").tobytes())
    port = free_port()
    settings = f"""
[server]
datadir = {rig.folder}
[http]
enabled = false
[tcp]
enabled = false
[stream]
bind_to_address = 127.0.0.1
port = {port}
source = file://{pcm}?name=noise
"""
    names = ["snap1", "snap2"]
    devices = rig.write("alsa.conf", "".join(ALSA_DEVICE.format(name=name) for name in names))
    # With no system bus, the server cannot announce itself through Avahi.
    env = {"ALSA_CONFIG_PATH": str(devices), "DBUS_SYSTEM_BUS_ADDRESS": f"unix:path={rig.folder}/-"}
    rig.spawn("snapserver", "-c", rig.write("snapserver.conf", settings), env=env)
    for name in names:
        options = ["--host", "127.0.0.1", "--port", port, "--hostID", name, "--soundcard", name]
        rig.spawn("snapclient", *options, env=env)
    return [jack.ports(name)[0] for name in names]


def measure(settle, seconds):
    with stage.quiet_rig() as rig:
        jack = Jack(rig, period=512)
        scene = rig.write("noise.toml", stage.NOISE)
        ports = start_snapcast(rig, jack, scene) + stage.start_pair(rig, jack, Server(rig, scene))
        time.sleep(settle)
        captured = jack.capture(ports, seconds)
        return [np.median(stage.offsets_us(pair)) for pair in (captured[:, 2:], captured[:, :2])]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=7)
    parser.add_argument("--settle", type=float, default=20, help="seconds before recording")
    parser.add_argument("--seconds", type=int, default=5, help="seconds recorded")
    options = parser.parse_args()
    print("run     Temblor   Snapcast  (median offset, µs)")
    runs = []
    for run in range(options.runs):
        runs.append(measure(options.settle, options.seconds))
        print(f"{run + 1:<6} {runs[-1][0]:8.1f} {runs[-1][1]:10.1f}", flush=True)
    ours, theirs = np.median(runs, axis=0)
    print(f"median {ours:8.1f} {theirs:10.1f}")


if __name__ == "__main__":
    main()
