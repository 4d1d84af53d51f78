"""A node plays on through whatever happens to its server, its link and the time of day."""

import glob
import os
import select
import socket

import numpy as np

from rig import nodes, sound
from rig.processes import wait_for
from rig.relay import Relay
from rig.server import Server


def await_recording(path, seconds, channels):
    """Waits until the file has grown by so much."""
    size = path.stat().st_size + seconds * sound.RATE * channels * 4
    wait_for(lambda: path.stat().st_size >= size, "the recording to grow")


def test_a_recording_has_no_trace_of_a_killed_server(rig):
    server = Server(rig, "quicksand")
    node = nodes.start_node(rig, server.address, "hall", "--record", "hall.wav")
    server.wait_for_node("hall")
    server.play_for(1)
    server.kill()
    await_recording(rig.folder / "hall.wav", 1, channels=9)
    server.start()
    assert server.wait_for_node("hall")["report"]["stateMismatches"] == "0"
    server.call("Control/Next")
    server.play_for(1)
    server.stop()
    node.wait()
    recording = sound.read(rig.folder / "hall.wav")
    assert sound.difference_db(recording, nodes.render_session(rig, server), at_least=4) < -120


def test_a_dead_link_is_noticed_at_both_ends_and_a_missed_input_is_crossfaded_to(rig):
    server = Server(rig, rig.write("tone.toml", nodes.TONE))
    with Relay(server.address) as link:
        node = nodes.start_node(rig, link.address, "hall", "--record", "hall.wav")
        server.wait_for_node("hall")
        server.play_for(1)
        link.cut()
        server.run("set", "tone.frequency_hz=330")
        node.wait_for_output("Playing on meanwhile")
        wait_for(lambda: not nodes.entries(server, "hall")[0]["connected"], "the server to notice")
        link.mend()
        assert server.wait_for_node("hall")["report"]["stateMismatches"] == "0"
        server.play_for(1.5)
        server.stop()
        node.wait()

    recording = sound.read(rig.folder / "hall.wav")
    samples = recording.samples[:, 0]
    assert nodes.pitch(samples[2 * sound.RATE : 3 * sound.RATE]) == 220
    assert nodes.sharpest_corner(samples[sound.RATE // 2 :]) < 0.002
    skip = len(samples) / sound.RATE - 0.6
    assert sound.difference_db(recording, nodes.render_session(rig, server), skip=skip) < -120


def test_a_stale_connection_gives_way_but_a_namesake_does_not(rig):
    server = Server(rig, rig.write("tone.toml", nodes.TONE))
    with Relay(server.address) as link:
        first = nodes.start_node(rig, link.address, "pi", "--record", "first.wav")
        server.wait_for_node("pi")
        link.drop_clients()
        first.wait_for_output("rejoined")
        assert [node["connected"] for node in nodes.entries(server, "pi")] == [True]

        second = nodes.start_node(rig, server.address, "pi", "--record", "second.wav")
        wait_for(lambda: "node_duplicate" in server.alarms(), "an alarm")
        server.play_for(1)
        assert [node["connected"] for node in nodes.entries(server, "pi")] == [True, True]
        assert (first.output().count("joined"), second.output().count("joined")) == (2, 1)

        second.stop()
        wait_for(lambda: len(nodes.entries(server, "pi")) == 1, "it to be forgotten, not lost")


def test_a_node_waits_for_a_server_by_name_and_ignores_proxies(rig):
    server = Server(rig, rig.write("tone.toml", nodes.TONE))
    server.stop()
    with socket.create_server(("127.0.0.1", 0)) as proxy:
        url = f"http://127.0.0.1:{proxy.getsockname()[1]}"
        env = dict.fromkeys(["http_proxy", "https_proxy", "grpc_proxy"], url) | {"no_proxy": ""}
        address = server.address.replace("127.0.0.1", "localhost")
        node = nodes.start_node(rig, address, "early", "--record", "early.wav", env=env)
        node.wait_for_output("Waiting for it")
        server.start()
        server.wait_for_node("early")
        assert select.select([proxy], [], [], 0)[0] == []

    lost = nodes.start_node(rig, server.address, "lost", "--group", "hal", "--record", "lost.wav")
    lost.wait(2)
    assert "hall" in lost.output()


def test_steps_of_the_time_of_day_leave_the_sound_whole_and_the_log_in_order(rig):
    offset = rig.write("offset", "+0")
    real = dict(rig.env)
    rig.env |= {
        "LD_PRELOAD": glob.glob("/usr/lib/*/faketime/libfaketimeMT.so.1")[0],
        "FAKETIME_TIMESTAMP_FILE": str(offset),
        "FAKETIME_NO_CACHE": "1",
        "FAKETIME_DONT_FAKE_MONOTONIC": "1",
    }
    server = Server(rig, "quicksand")
    node = nodes.start_node(rig, server.address, "hall", "--record", "hall.wav")
    rig.env = real
    server.wait_for_node("hall")
    for step in "+1h", "-1h", "+0":
        rig.write("next", step).replace(offset)
        server.play_for(0.7)
        server.call("Control/Next")
    server.stop()
    node.wait()

    recording = sound.read(rig.folder / "hall.wav")
    assert sound.difference_db(recording, nodes.render_session(rig, server)) < -120
    times = server.query("SELECT unix_ms FROM inputs WHERE kind = 'next' ORDER BY tick")
    hours = np.ravel(times) / 3_600_000
    assert list(np.round(np.diff(hours))) == [-2, 1]


def test_the_watchdog_is_fed_until_rendering_hangs(rig):
    server = Server(rig, rig.write("tone.toml", nodes.TONE))
    server.stop()
    with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as systemd:
        systemd.bind(str(rig.folder / "notify"))
        systemd.settimeout(60)
        env = {"NOTIFY_SOCKET": str(rig.folder / "notify"), "WATCHDOG_USEC": "800000"}
        node = nodes.start_node(rig, server.address, "hall", "--record", "hall.wav", env=env)
        assert systemd.recv(100) == b"WATCHDOG=1"

        # Opening a pipe that nobody reads blocks for ever, as a failing disk can.
        os.mkfifo(rig.folder / "hall.wav")
        server.start()
        node.wait_for_output("no progress in the node's render thread")
        node.kill()
