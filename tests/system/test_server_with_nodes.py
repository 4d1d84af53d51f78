"""Real nodes follow the server through a reload, a replay, a reboot and a long absence."""

import socket

from rig import nodes, sound
from rig.jack import Jack
from rig.processes import PATIENCE, wait_for
from rig.server import Server


def test_a_node_on_a_device_plays_a_reloaded_scene_and_a_replay_without_a_restart(rig):
    jack = Jack(rig)
    server = Server(rig, rig.write("tone.toml", nodes.TONE))
    node = nodes.start_node(rig, server.address, "hall", "--device", "system")
    ports = jack.ports("hall")

    def hear(hz):
        wait_for(lambda: nodes.pitch(jack.capture(ports, 1)[:, 0]) == hz, f"{hz} Hz")

    def replay_heard():
        # On a busy computer it may have been over before the capture began.
        if not server.status()["session"]["replay"]:
            server.run("rooms", "replay", 1)
        return nodes.pitch(jack.capture(ports, 1)[:, 0]) == 220

    hear(220)
    rig.write("tone.toml", nodes.TONE.replace("220", "330"))
    server.run("reload")
    hear(330)
    wait_for(replay_heard, "the replay")
    server.run("rooms", "live")
    hear(330)
    assert server.wait_for_node("hall")["report"]["stateMismatches"] == "0"
    assert "Playing on meanwhile" not in node.output()


def test_a_rebooted_server_catches_up_with_a_node_that_played_on(rig):
    server = Server(rig, "quicksand")
    node = nodes.start_node(rig, server.address, "hall", "--record", "hall.wav")
    server.wait_for_node("hall")
    # An input may be in the log before it has reached the node.
    tick = int(server.call("Control/Next")["tick"])
    wait_for(lambda: int(server.wait_for_node("hall")["report"]["receivedTick"]) > tick, "a block")
    server.kill()
    # After a reboot, the monotonic clock no longer tells how long the server was away.
    server.edit_log("UPDATE sessions SET boot_id = 'an earlier one'")
    recording = rig.folder / "hall.wav"
    grown = recording.stat().st_size + sound.RATE * 9 * 4 // 2
    wait_for(lambda: recording.stat().st_size > grown, "the node to play on")

    server.start()
    server.process.wait_for_output("catching up with nodes")
    assert server.wait_for_node("hall")["report"]["stateMismatches"] == "0"
    server.call("Control/Next")
    server.play_for(0.5)
    server.stop()
    node.wait()
    offline = nodes.render_session(rig, server)
    assert sound.difference_db(sound.read(recording), offline, at_least=3) < -120


def test_a_node_keeps_knocking_however_long_the_server_is_away(rig):
    with socket.create_server(("127.0.0.1", 0)) as door:
        door.settimeout(PATIENCE / 4)
        address = f"127.0.0.1:{door.getsockname()[1]}"
        nodes.start_node(rig, address, "hall", "--record", "hall.wav")
        # With gRPC's own backoff, the last of these pauses would be over 15 s.
        for _ in range(10):
            door.accept()[0].close()
