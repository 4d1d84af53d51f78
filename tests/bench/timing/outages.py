"""What is heard and recorded when the server, the link or JACK goes away."""

import argparse
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np

import stage
from rig import nodes, sound
from rig.jack import Jack
from rig.relay import Relay
from rig.server import Server


def kill_server(rig, server, link, players, change):
    server.kill()
    time.sleep(10)
    server.start()
    change()
    return f"rejoined {stage.await_rejoining(players):.1f} s after the restart"


def cut_link(rig, server, link, players, change):
    link.cut()
    began = time.monotonic()
    change()
    players[0].wait_for_output("Playing on meanwhile")
    noticed = time.monotonic() - began
    time.sleep(30 - noticed)
    link.mend()
    return f"noticed in {noticed:.1f} s, rejoined {stage.await_rejoining(players):.1f} s after"


def play_through(outage, seconds, with_input):
    with stage.quiet_rig() as rig:
        jack = Jack(rig)
        server = Server(rig, rig.write("tone.toml", nodes.TONE) if with_input else "quicksand")

        def change():
            if with_input:
                server.run("set", "tone.frequency_hz=330")

        with Relay(server.address) as link, ThreadPoolExecutor() as pool:
            address = link.address if outage is cut_link else server.address
            players = [
                nodes.start_node(rig, address, "device", "--device", "system", "--fit"),
                nodes.start_node(rig, address, "file", "--record", "file.wav"),
            ]
            server.wait_for_node("device")
            capture = pool.submit(jack.capture, jack.ports("device")[:1], seconds + 9)
            time.sleep(3)
            story = outage(rig, server, link, players, change)
            heard = capture.result()[:, 0]
            report = server.wait_for_node("device")["report"]
            server.stop()
            players[1].wait()

        print(f"{outage.__name__}, {'with an' if with_input else 'no'} input: {story}")
        print(f"  device: longest silence {stage.longest_silence_ms(heard):.2f} ms,", end=" ")
        print(f"{report['underruns']} underruns, {report['stateMismatches']} state mismatches")
        recording = sound.read(rig.folder / "file.wav")
        if with_input:
            for name, samples in ("device", heard), ("file", recording.samples[sound.RATE :, 0]):
                corner = 20 * np.log10(nodes.sharpest_corner(samples))
                pitch = nodes.pitch(samples[-sound.RATE :])
                print(f"  {name}: sharpest corner {corner:.0f} dB, ends at {pitch:.0f} Hz")
        else:
            difference = sound.difference_db(recording, nodes.render_session(rig, server))
            print(f"  file: at most {difference:.0f} dBFS from the offline render")


def kill_jack():
    with stage.quiet_rig() as rig:
        jack = Jack(rig, period=512)
        server = Server(rig, rig.write("noise.toml", stage.NOISE))
        stage.start_pair(rig, jack, server)
        for pause in 0, 2, 5:
            time.sleep(4)
            jack.kill()
            time.sleep(pause)
            began = time.monotonic()
            jack.start()
            ports = jack.ports("left") + jack.ports("right")
            waited = time.monotonic() - began
            pair = jack.capture(ports, 5)
            waited += pair.all(axis=1).argmax() / jack.rate
            offset = np.median(stage.offsets_us(pair[2 * jack.rate :]))
            print(f"JACK away for {pause} s: both nodes sound {waited:.1f} s after its", end=" ")
            print(f"restart, {offset:.0f} µs apart")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=["server", "link", "jack"])
    only = parser.parse_args().only
    for name, outage, seconds in ("server", kill_server, 10), ("link", cut_link, 30):
        for with_input in [False, True] if only in (None, name) else []:
            play_through(outage, seconds, with_input)
    if only in (None, "jack"):
        kill_jack()


if __name__ == "__main__":
    main()
