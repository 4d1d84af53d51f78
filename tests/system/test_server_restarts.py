"""Starting, stopping and killing the server."""

import signal
import socket

from rig import rpc
from rig.crashes import kill_while_steering
from rig.ports import free_port
from rig.processes import PATIENCE, wait_for
from rig.server import Server


def sessions(server):
    return server.query("SELECT id, ended FROM sessions")


def test_no_acknowledged_input_is_lost_to_a_kill(rig):
    server = Server(rig, "quicksand")
    acknowledged, lost = kill_while_steering(server, kills=12, seed=1)
    assert acknowledged >= 12 and lost == []
    assert server.query("PRAGMA integrity_check") == [("ok",)]
    assert sessions(server) == [(1, 0)]


def test_a_stop_fades_the_nodes_out_unless_they_are_to_play_on(rig):
    server = Server(rig, "quicksand", start=False)
    for options, sent in (["--leave-playing"], signal.SIGTERM), ([], signal.SIGUSR1):
        server.start(*options)
        with rpc.connect(server) as channel:
            node = rpc.Subscriber(channel, "pi")
            assert node.until("welcome").session.id == 1
            server.process.popen.send_signal(sent)
            assert "farewell" not in node.rest()
        server.process.wait()
        assert sessions(server) == [(1, 0)]

    server.start()
    with rpc.connect(server) as channel:
        node = rpc.Subscriber(channel, "pi")
        node.until("block")
        server.process.popen.send_signal(signal.SIGINT)
        end = node.until("farewell").end_tick
    server.process.wait()
    assert server.query("SELECT ended, end_tick FROM sessions") == [(1, end + 1000)]


def test_a_new_session_continues_where_the_last_ended_if_asked(rig):
    server = Server(rig, "quicksand")
    server.call("Control/Set", assignments=[{"parameter": "sand.kappa", "number": 0.5}])
    server.stop()
    server.start("--continue")
    assert (server.status()["session"]["id"], server.parameter("sand.kappa")) == ("2", 0.5)
    server.stop()
    server.start()
    assert server.parameter("sand.kappa") != 0.5


def test_a_second_server_is_refused_the_ports_and_the_log_of_the_first(rig):
    first = Server(rig, "quicksand")
    free = "127.0.0.1:0"
    by_name = first.address.replace("127.0.0.1", "localhost")
    for listen, http in (first.address, free), (by_name, free), (free, first.http):
        refused = rig.run("serve", "--listen", listen, "--http", http, "--db", "b.db", status=1)
        assert "the port is in use" in refused.stderr
    same = f"127.0.0.1:{free_port()}"
    twice = rig.run("serve", "--listen", same, "--http", same, "--db", "b.db", status=2)
    assert "a port each" in twice.stderr
    assert not (rig.folder / "b.db").exists()
    shared = rig.run("serve", "--listen", free, "--no-http", "--db", first.db, status=1)
    assert str(first.db) in shared.stderr
    assert sessions(first) == [(1, 0)]


def test_a_replay_waits_for_its_first_node_takes_no_input_and_ends_by_itself(rig):
    live = Server(rig, "quicksand")
    live.run("trim", "pi", 3)
    live.stop()
    logged = live.query("SELECT * FROM sessions")
    replay = Server(rig, "last", command="replay")
    assert "only replays" in replay.run("next", status=1).stderr
    with rpc.connect(replay) as channel:
        node = rpc.Subscriber(channel, "pi")
        assert node.until("welcome").trim.latency_ms == 3
        assert node.until("block").begin_tick == 0
        assert [(node.until("farewell").end_tick,)] == live.query("SELECT end_tick FROM sessions")
    replay.process.wait()
    assert live.query("SELECT * FROM sessions") == logged


def test_the_watchdog_hears_that_the_server_is_ready_and_advancing(rig):
    with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as systemd:
        systemd.bind(str(rig.folder / "notify"))
        systemd.settimeout(PATIENCE)
        rig.env |= {"NOTIFY_SOCKET": str(rig.folder / "notify"), "WATCHDOG_USEC": "400000"}
        Server(rig, "quicksand")
        for word in b"READY=1", b"WATCHDOG=1":
            wait_for(lambda: systemd.recv(100) == word, word)
