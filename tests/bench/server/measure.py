"""The server's measurements in docs/reference/capacity.md. `run` starts this."""

import argparse
import contextlib
import io
import json
import re
import resource
import subprocess
import tempfile
import time
from pathlib import Path

from rig import rpc, scene_files, scenes
from rig.crashes import kill_while_steering
from rig.processes import BUILD, Rig
from rig.server import Server


def serve(rig, options):
    return Server(rig, options.scene, *(["--lead-ms", options.lead] if options.lead else []))


def usage(server):
    """Seconds of processor time, and megabytes of memory."""
    text = server.get("/metrics").decode()
    values = dict(re.findall(r"^process_(\w+) (\S+)$", text, re.MULTILINE))
    return float(values["cpu_seconds_total"]), float(values["resident_memory_bytes"]) / 1e6


def subscribers(rig, options):
    most_files = resource.getrlimit(resource.RLIMIT_NOFILE)[1]
    resource.setrlimit(resource.RLIMIT_NOFILE, (most_files, most_files))
    server = serve(rig, options)
    command = [BUILD / "bin" / "crowd", server.address, str(options.count)]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen(command, **pipes) as crowd:

        def tally():
            print(file=crowd.stdin, flush=True)
            return json.loads(crowd.stdout.readline())

        tally()
        time.sleep(8)  # The stalled one has by now been sent all that it will get.
        cpu_before, memory_before = usage(server)
        tally()
        time.sleep(options.seconds)
        fared = tally()
        cpu, memory = usage(server)
    print(f"{options.count} subscribers, one stalled, for {options.seconds} s")
    print(f"server: {(cpu - cpu_before) / options.seconds:.2f} of a core")
    print(f"memory: {memory_before:.1f} MB before, {memory:.1f} MB after")
    print("the others:", fared)


def files(rig, options):
    """Each figure is from a new server."""
    for seconds, protocol in (scene_files.SHORT_SECONDS, 0), (1800, 2):
        scene = scene_files.write_scene(rig, seconds)
        print(f"{scene_files.stored_bytes(seconds) / 1e6:.0f} MB of sound, protocol {protocol}")
        for count in 1, options.count:
            server = Server(rig, scene, db=f"{protocol}-{count}.db")
            mutes = []
            while not mutes or not scene_files.is_stored(server):
                began = time.monotonic()
                mute = {"parameter": "main.mute", "number": len(mutes) % 2}
                server.call("Control/Set", assignments=[mute])
                mutes.append(time.monotonic() - began)
            before = scene_files.memory_mb(server)
            with scene_files.slow_nodes(server, count, protocol):
                during = scene_files.memory_mb(server)
            server.stop()
            print(f"  {before:.1f} MB alone, and {during:.1f} MB with {count} that read nothing")
            print(f"    the longest of {len(mutes)} mutes until it was stored: {max(mutes):.2f} s")


def sensors(rig, options):
    """Each sensor is routed to a particle of its own, and one gateway sends them all at 30 Hz."""
    rig.write("sensors.toml", scenes.routed_sensors(options.count))
    server = Server(rig, "sensors.toml")
    request, reply = rpc.message("SensorReadings"), rpc.message("PublishReadingsReply")
    with rpc.connect(server) as channel:
        route = "/temblor.v1.Sensors/PublishReadings"
        publish = channel.unary_unary(route, request.SerializeToString, reply.FromString)
        cpu_before, began = usage(server)[0], time.monotonic()
        for turn in range(30 * options.seconds):
            time.sleep(max(0, began + turn / 30 - time.monotonic()))
            values = ((f"s{i + 1}", 200 + (turn + i) % 7) for i in range(options.count))
            publish(request(readings=[{"sensor": name, "value": cm} for name, cm in values]))
        load = (usage(server)[0] - cpu_before) / (time.monotonic() - began)
    server.stop()
    sent = 30 * options.seconds * options.count
    ((logged,),) = server.query("SELECT count(*) FROM inputs WHERE kind = 'reading'")
    print(f"{options.count} routed sensors at 30 Hz: {logged} of {sent} readings logged")
    print(f"server: {load:.2f} of a core; log: {server.db.stat().st_size / sent:.0f} bytes each")
    assert logged == sent


def combinations(rig, options):
    """The server's processor time for a Set, with one combination and with 100,000."""
    for values in 1, 10:
        rig.write("many.toml", scenes.chain_with_combinations(values))
        server = Server(rig, "many.toml", db=f"{values}.db")
        before = usage(server)[0]
        for turn in range(options.count):
            step = {"parameter": "sand.dt", "number": 0.1 + turn % 2 / 100}
            server.call("Control/Set", assignments=[step])
        each_ms = (usage(server)[0] - before) / options.count * 1000
        print(f"{values**5} combinations: {each_ms:.1f} ms for each Set, with its playing")
        server.stop()


def loopback_bytes():
    """Of every packet in either direction, with its Ethernet, IP and TCP headers."""
    return int(re.search(r"lo:\s*(\d+)", Path("/proc/net/dev").read_text())[1])


def bandwidth(rig, options):
    server = serve(rig, options)
    rig.start("node", "--server", server.address, "--name", "node", "--record", "node.wav")
    server.wait_for_node("node")
    time.sleep(15)  # A node that joins probes the clock some hundred times.
    before = loopback_bytes()
    time.sleep(options.seconds)
    rate = (loopback_bytes() - before) * 8 / options.seconds / 1000
    print(f"{options.scene}: {rate:.0f} kbit/s, both directions together")


def kills(rig, options):
    server = serve(rig, options)
    acknowledged, lost = kill_while_steering(server, options.count, seed=time.time_ns())
    ((integrity,),) = server.query("PRAGMA integrity_check")
    ((sessions,),) = server.query("SELECT count(*) FROM sessions")
    print(f"{options.count} kills: {acknowledged} inputs acknowledged, {len(lost)} of them lost")
    print(f"integrity check: {integrity}; sessions: {sessions}")
    assert not lost and integrity == "ok"


def main():
    everything = subscribers, files, sensors, combinations, bandwidth, kills
    measurements = {each.__name__: each for each in everything}
    parser = argparse.ArgumentParser(prog="run")
    parser.add_argument("what", choices=measurements)
    parser.add_argument("count", type=int, nargs="?", default=100, help="of nodes, sensors...")
    parser.add_argument("--scene", default="quicksand")
    parser.add_argument("--seconds", type=int, default=30)
    parser.add_argument("--lead", type=int, metavar="MS", help="in place of the scene's lead_ms")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder, contextlib.ExitStack() as stack:
        measurements[options.what](stack.enter_context(Rig(folder)), options)
        with contextlib.redirect_stdout(io.StringIO()):  # The logs matter only after a failure.
            stack.close()


if __name__ == "__main__":
    main()
