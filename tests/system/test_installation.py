"""A whole installation as separate processes: what it plays is what its log renders."""

import re
import socket
import time

import pytest

from rig import sound
from rig.jack import Jack
from rig.processes import wait_for
from rig.server import Server

HALVES = "hall.groups={ front = [1, 2, 3, 4], back = [5, 6, 7, 8, 9] }"


def record(rig, server, name, *options):
    node = rig.start(
        "node", "--server", server.address, "--name", name, "--record", f"{name}.wav", *options
    )
    server.wait_for_node(name)
    return node


def walk_past(gateway, visitors):
    port = int(re.search(r"on UDP \S+:(\d+)", gateway.output())[1])
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as board:
        for centimetres in [300, 301, 300] + [88, 87, 86, 300, 301, 300, 299] * visitors:
            board.sendto(f"entrance {centimetres}".encode(), ("127.0.0.1", port))
            time.sleep(0.06)


def test_two_nodes_and_a_gateway_play_what_the_log_renders_and_replays(rig):
    server = Server(rig, "quicksand", "--set", HALVES)
    gateway = rig.start("gateway", "--server", server.address, "--udp", "127.0.0.1:0")
    front = record(rig, server, "front", "--group", "front")
    gateway.wait_for_output("connected to")
    server.play_for(2.5)
    back = record(rig, server, "back", "--group", "back")
    walk_past(gateway, visitors=2)
    visits = "SELECT instrument, source FROM events WHERE kind = 'distance'"
    wait_for(lambda: server.query(visits), "the visitor's event")
    server.play_for(1.5)
    for process in (front, back, gateway, server):
        process.stop()

    assert server.query(visits) == [("sand", "entrance")]
    events = rig.json("sessions", "events", "last", "--db", server.db)
    assert [event["combination"] for event in events] == list(range(1, len(events) + 1))
    (visit,) = (event for event in events if event["kind"] == "distance")

    rig.run("render", "--session", "last", "--db", server.db, "-o", "log.wav")
    logged = sound.read(rig.folder / "log.wav")
    early, late = (sound.read(rig.folder / f"{name}.wav") for name in ("front", "back"))
    assert early.first + sound.RATE <= late.first < visit["tick"] * 48 - sound.RATE
    assert sound.difference_db(early, logged, slice(0, 4)) < -120
    assert sound.difference_db(late, logged, slice(4, 9)) < -120

    rig.run("render", "quicksand", "--seconds", logged.end / sound.RATE, "-o", "unvisited.wav")
    assert sound.difference_db(sound.read(rig.folder / "unvisited.wav"), logged) > -60

    # The node is there first, so that it hears the replay from its start.
    replay = Server(rig, "last", command="replay", start=False)
    replay.address = server.address
    again = rig.start("node", "--server", server.address, "--record", "again.wav")
    replay.start()
    again.wait()
    assert sound.difference_db(sound.read(rig.folder / "again.wav"), logged) < -120


@pytest.mark.parametrize(
    "scene, changes",
    [
        ("quicksand", ["sand.f_offset={}00", "sand.h={}"]),
        ("lattice", ["{name}.mass={}", "{name}.stiffness[2]={}"]),
        ("standard-map", ["{name}.k=0.{}"]),
        ("fracwave", ["{name}.gain_db=-{}", "{name}.position=0.{}"]),
        ("scratch", ["{name}.lambda=0.9{}"]),
        ("gallery", ["sand.b={}", "web.mass={}", "nail.lambda=0.9{}", "court.volume_db=-{}"]),
    ],
)
def test_a_node_that_joins_amid_changes_records_what_the_log_renders(rig, scene, changes):
    instruments = rig.json("check", scene)["instruments"]
    tails = [
        f"--set={instrument['name']}.{key}"
        for instrument in instruments
        for key in ("reverb_mix=0.3", "reverb_tail=0")
        if instrument["model"] == "lattice" or key == "reverb_tail=0"
    ]
    server = Server(rig, scene, *tails)
    server.play_for(2)
    node = rig.start("node", "--server", server.address, "--name", "late", "--record", "late.wav")
    step = 0
    until = None
    while until is None or server.tick() < until:
        assert node.popen.poll() is None, "the node has ended"
        step += 1
        assignments = (c.format(step % 8 + 1, name=instruments[0]["name"]) for c in changes)
        pairs = (assignment.split("=") for assignment in assignments)
        server.call("Control/Set", assignments=[{"parameter": p, "text": t} for p, t in pairs])
        if until is None and "recording" in node.output():
            until = server.tick() + 1500
        time.sleep(0.05)
    assert int(server.wait_for_node("late")["report"]["stateMismatches"]) == 0
    node.stop()
    server.stop()

    rig.run("render", "--session", "last", "--db", server.db, "-o", "log.wav")
    late = sound.read(rig.folder / "late.wav")
    assert late.first >= sound.RATE / 2
    assert sound.difference_db(late, sound.read(rig.folder / "log.wav"), skip=1.5) < -120


ANY_PORTS = ["--listen", "127.0.0.1:0", "--http", "127.0.0.1:0", "--udp", "127.0.0.1:0"]


def test_run_plays_in_stereo_at_once(rig):
    jack = Jack(rig)
    run = rig.start("run", *ANY_PORTS)
    left, right = jack.capture(jack.ports(socket.gethostname(), 2), 2).T
    run.stop()
    assert min(sound.rms_db(left), sound.rms_db(right)) > -60
    assert sound.rms_db(left - right) > -70


def test_run_without_a_device_says_what_to_do_and_keeps_serving(rig):
    run = rig.start("run", *ANY_PORTS)
    run.wait_for_output("temblor devices")
    address = re.search(r"listening on (\S+)", run.output())[1]
    assert "quivering quicksand" in rig.run("status", "--server", address).stdout
    run.stop()
