"""A server and two nodes, each in a network namespace, with delay, loss and a partition."""

import argparse
import os
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np

import stage
from rig.jack import Jack
from rig.ports import free_port
from rig.processes import TEMBLOR, wait_for

SERVER = "10.77.0.1"
# Seconds after joining: the recording begins, the link is cut and mended, and the recording ends.
RECORD, CUT, MEND, END = 10, 30, 50, 70


def shell(script, *prefix):
    subprocess.run([*prefix, "sh", "-ec", script], check=True)


def add_host(rig, number, delay):
    """Joins a new namespace to the bridge through a slow wire. Gives the way into it."""
    holder = rig.spawn("unshare", "--net", "sleep", 3600).popen.pid
    ours = os.readlink("/proc/self/ns/net")
    wait_for(lambda: os.readlink(f"/proc/{holder}/ns/net") != ours, "a namespace")
    inside = ["nsenter", "--target", str(holder), "--net"]
    # With ARP on, the near side would answer for the server, and let packets bypass the wire.
    shell(f"""
        ip link add host{number} type veth peer name eth0 netns {holder}
        ip link add side{number} type bridge
        ip tuntap add a{number} mode tap
        ip tuntap add b{number} mode tap
        ip link set host{number} master side{number} up
        ip link set a{number} master side{number} up
        ip link set b{number} master network up
        ip link set side{number} arp off up""")
    shell(f"ip address add 10.77.0.{number}/24 dev eth0; ip link set eth0 up", *inside)
    hub = rig.folder / f"hub{number}"
    # Each ends with its standard input, so that is a pipe which stays open.
    os.mkfifo(f"{hub}.in")
    # They stand for hardware, which does not slow down when this computer is busy.
    promptly = ["chrt", "--fifo", 5, "sh", "-c"]
    rig.spawn(*promptly, f"exec vde_switch --hub --tap a{number} --sock {hub} <> {hub}.in")
    wait_for((hub / "ctl").exists, "the hub")
    rig.spawn(*promptly, f"exec wirefilter -v {hub}:tap://b{number} -d {delay} <> {hub}.in")
    return inside


def lose(percent, block_udp):
    rule = f"numgen random mod 100 lt {percent} drop" if percent < 100 else "drop"
    firewall = "meta l4proto udp drop;" if block_udp else ""
    shell(f"""nft -f - <<END
        flush ruleset
        table ip weather {{
          chain in {{ type filter hook input priority 0; {firewall} iifname network {rule}; }}
          chain out {{ type filter hook output priority 0; oifname network {rule}; }}
        }}\nEND""")


def print_offsets(pair):
    offsets = stage.offsets_us(pair)
    seconds = np.linspace(RECORD, END, len(offsets), endpoint=False)
    for name, begin, end in [
        ("before the cut", RECORD, CUT),
        ("through the cut", CUT, MEND),
        ("after the cut", MEND, END),
        ("through and after", CUT, END),
    ]:
        median = np.median(offsets[(begin <= seconds) & (seconds < end)])
        print(f"{name}, {begin} to {end} s from joining: {median:.0f} µs apart, at the median")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--delay", default="16+14", help="each way, as MS+JITTER")
    parser.add_argument("--loss", type=int, default=2, help="each way, in percent")
    parser.add_argument("--block-udp", action="store_true", help="so that probes go over TCP")
    options = parser.parse_args()
    links = subprocess.check_output(["ip", "-oneline", "link", "show", "up"]).splitlines()
    assert len(links) == 1, "start this through `run`, which gives it a network of its own"

    with stage.quiet_rig() as rig, ThreadPoolExecutor() as pool:
        shell("ip link add network up type bridge")
        shell(f"ip address add {SERVER}/24 dev network")
        hosts = {"left": add_host(rig, 2, options.delay), "right": add_host(rig, 3, options.delay)}
        lose(options.loss, options.block_udp)
        jack = Jack(rig)
        address = f"{SERVER}:{free_port()}"
        scene = rig.write("noise.toml", stage.NOISE)
        rig.start("serve", scene, "--listen", address, "--no-http", "--insecure")
        node = [TEMBLOR, "node", "--server", address, "--device", "system", "--name"]
        players = [rig.spawn(*inside, *node, name) for name, inside in hosts.items()]
        for player in players:
            player.wait_for_output("joined")
        joined = time.monotonic()

        def sleep_until(seconds):
            time.sleep(joined + seconds - time.monotonic())

        ports = jack.ports("left") + jack.ports("right")
        sleep_until(RECORD)
        capture = pool.submit(jack.capture, ports, END - RECORD)
        sleep_until(CUT)
        lose(100, options.block_udp)
        sleep_until(MEND)
        lose(options.loss, options.block_udp)
        print(f"both rejoined {stage.await_rejoining(players):.1f} s after the cut")
        pair = capture.result()
        print_offsets(pair)
        stalls = jack.process.output().count("JackTimedDriver::Process XRun")
        print(f"JACK itself stalled {stalls} times, each of which is an underrun for both")
        for entry in rig.json("status", "--server", address)["nodes"]:
            silence = stage.longest_silence_ms(pair[:, list(hosts).index(entry["name"])])
            report = entry["report"]
            print(f"{entry['name']}: {report['state']}, {report['underruns']} underruns,", end=" ")
            route = "UDP" if report.get("datagramProbes") else "TCP"
            print(f"longest silence {silence:.2f} ms, probing by {route}")


if __name__ == "__main__":
    main()
