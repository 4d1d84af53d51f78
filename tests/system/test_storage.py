"""A server whose disk fails plays on, says so, and logs again when it can."""

import resource
from contextlib import contextmanager

import pytest

from rig import sound
from rig.gateway import Gateway, changes, scene_with
from rig.processes import wait_for
from rig.server import Refused, Server

DATA_LOSS = 15


@contextmanager
def full_disk(server):
    pid = server.process.popen.pid
    limits = resource.prlimit(pid, resource.RLIMIT_FSIZE)
    resource.prlimit(pid, resource.RLIMIT_FSIZE, (4096, limits[1]))
    yield
    resource.prlimit(pid, resource.RLIMIT_FSIZE, limits)
    wait_for(lambda: "log_failing" not in server.alarms(), "the alarm to clear")


def test_a_full_disk_costs_no_sound_and_no_input(rig):
    server = Server(rig, "quicksand")
    node = rig.start("node", "--server", server.address, "--name", "a", "--record", "live.wav")
    server.wait_for_node("a")
    server.play_for(1)

    with full_disk(server):
        with pytest.raises(Refused, match="not in the log") as refusal:
            server.call("Control/Next")
        assert refusal.value.code == DATA_LOSS
        assert "log_failing" in server.alarms()
        server.play_for(1)

    server.call("Control/Next")
    node.stop()
    server.stop()
    assert server.query("SELECT session FROM inputs WHERE kind = 'next'") == [(1,), (1,)]
    rig.run("render", "--session", 1, "--db", server.db, "-o", "logged.wav")
    live, logged = (sound.read(rig.folder / name) for name in ("live.wav", "logged.wav"))
    live.samples = live.samples[: -sound.RATE // 4]  # It fades out.
    assert sound.difference_db(live, logged) < -120


def test_visitors_are_played_while_the_disk_is_full_and_logged_afterwards(rig):
    doors = [f"door{number}" for number in range(7)]
    server = Server(rig, scene_with(rig, *(f'name = "{door}"' for door in doors)))
    gateway = Gateway(rig, server.address)

    def played():
        return len(server.call("Control/GetStatus")["recentEvents"])

    with full_disk(server):
        for before, door in enumerate(doors):
            gateway.send(f"{door} 87", f"{door} 87")
            wait_for(lambda: played() > before, f"the visitor at {door}")
    assert changes(server, 7) == list(zip(doors, range(1, 8)))


def test_an_event_that_met_a_full_disk_is_acknowledged_once_it_is_logged(rig):
    server = Server(rig, "quicksand")
    event = {"id": "a", "sensor": "entrance", "value": 87}
    with full_disk(server):
        for _ in range(2):
            with pytest.raises(Refused, match="not in the log"):
                server.call("Sensors/PublishEvent", **event)
    assert server.call("Sensors/PublishEvent", **event)["outcome"] == "DUPLICATE"
    assert server.query("SELECT event_id FROM inputs WHERE visitor") == [("a",)]


def test_a_damaged_log_is_set_aside_undeleted(rig):
    server = Server(rig, "quicksand")
    server.stop()
    damaged = b"\xff" * 8192 + server.db.read_bytes()[8192:]
    server.db.write_bytes(damaged)

    server.start()
    server.call("Control/Next")
    assert "log_damaged" in server.alarms()
    (aside,) = rig.folder.glob("temblor.db.damaged-*[0-9]")
    assert aside.read_bytes() == damaged
    assert server.query("SELECT count(*) FROM events WHERE kind = 'operator'") == [(1,)]


def test_only_the_server_writes_its_log(rig):
    server = Server(rig, "quicksand")
    server.call("Control/Next")
    rig.run("sessions", "export", 1, "--db", server.db, "-o", "one.temblor")
    for arguments in ("import", "one.temblor"), ("prune", 1):
        result = rig.run("sessions", *arguments, "--db", server.db, status=1)
        assert "in use by another temblor" in result.stderr
    assert len(rig.json("sessions", "list", "--db", server.db)) == 1
