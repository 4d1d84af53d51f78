"""A scene's files are found, reach each node once, and are kept in the log."""

import hashlib

import grpc
import pytest

from rig import nodes, rpc, scene_files, sound
from rig.processes import wait_for
from rig.relay import Relay
from rig.scene_files import LONG_SECONDS, SHORT_SECONDS, stored_bytes, write_scene
from rig.server import Server

SLOW_LINK = 200_000  # Bytes a second: the files would take minutes.


def cached(rig):
    return sorted((rig.folder / "cache/temblor/files").glob("*"))


def record(rig, server, name, address=None, env=None):
    """Runs a node until it has played for a while, and gives what it said."""
    address = address or server.address
    node = nodes.start_node(rig, address, name, "--record", f"{name}.wav", env=env)
    return finish(server, node, name)


def finish(server, node, name):
    server.wait_for_node(name)
    server.play_for(2)
    node.stop()
    return node.output()


def assert_recorded_the_session(rig, server, *names):
    server.stop()
    offline = nodes.render_session(rig, server)
    for name in names:
        assert sound.difference_db(sound.read(rig.folder / f"{name}.wav"), offline) < -120


def await_problem(server, name, text):
    def found():
        problems = server.wait_for_node(name, "JOINING")["report"]["problems"]
        return any(text in problem for problem in problems)

    wait_for(found, f"{name} to say {text!r}")


def refusal_of(action):
    with pytest.raises(grpc.RpcError) as refusal:
        action()
    return refusal.value.code().name, refusal.value.details()


def rendered(rig, *arguments):
    rig.run("render", *arguments, "--seconds", 0.6, "-o", "out.wav")
    samples = sound.read(rig.folder / "out.wav").samples
    assert sound.peak_db(samples) > -70
    return samples.tobytes()


@pytest.mark.parametrize(
    "given, override",
    [
        ("heavy-rain.wav", "b.recording=heavy-rain.wav"),
        ("rain.wav", "b.recording=rain.wav"),
        ("rain.wav", "B.Recording = 'rain.wav'"),
        ("pluie d'été.wav", r'b.recording="pluie d\u0027été.wav"'),
    ],
)
def test_an_override_names_a_file_here_and_the_scene_one_beside_it(rig, given, override):
    (rig.folder / "piece").mkdir()
    scene_files.write_noise(rig.folder / "piece/rain.wav", 1, seed=1)
    for path in given, "piece/copy.wav":
        scene_files.write_noise(rig.folder / path, 1, seed=2)
    first = scene_files.player("a", "rain.wav")
    rig.write("piece/meant.toml", first + scene_files.player("b", "copy.wav"))
    rig.write("piece/scene.toml", first + scene_files.player("b", "absent.wav"))

    meant = rendered(rig, "piece/meant.toml")
    assert rendered(rig, "piece/scene.toml", "--set", override) == meant
    assert rendered(rig, "piece/meant.toml", "--set", "title=rain.wav") == meant
    server = Server(rig, "piece/scene.toml", "--set", override)
    server.play_for(1)
    server.stop()
    assert rendered(rig, "--session", 1, "--db", server.db) == meant


@pytest.mark.parametrize("protocol", [0, 2])
def test_forty_slow_nodes_cost_the_server_little_memory(rig, protocol):
    server = Server(rig, write_scene(rig, SHORT_SECONDS))
    before = scene_files.memory_mb(server)
    with scene_files.slow_nodes(server, 40, protocol):
        assert scene_files.memory_mb(server) - before < 8 * stored_bytes(SHORT_SECONDS) / 1e6


def test_a_file_travels_once_through_a_drop_and_a_restart(rig):
    server = Server(rig, write_scene(rig, SHORT_SECONDS))
    size = stored_bytes(SHORT_SECONDS)
    with Relay(server.address) as relay:
        relay.slow_down(SLOW_LINK, after=size // 2)
        node = nodes.start_node(rig, relay.address, "first", "--record", "first.wav")
        wait_for(lambda: relay.delivered > size // 2, "half of the file")
        relay.drop_clients()
        relay.slow_down(None)
        finish(server, node, "first")
        record(rig, server, "second", relay.address)
        assert size < relay.delivered < 1.2 * size
    assert_recorded_the_session(rig, server, "first", "second")


def test_nodes_that_share_a_cache_say_what_they_wait_for_and_take_over_from_each_other(rig):
    server = Server(rig, write_scene(rig, LONG_SECONDS))
    size = stored_bytes(LONG_SECONDS)
    with Relay(server.address) as relay:
        relay.slow_down(SLOW_LINK, after=size // 2)
        first = nodes.start_node(rig, relay.address, "first", "--record", "first.wav")
        await_problem(server, "first", 'it is fetching "rain.wav"')
        second = nodes.start_node(rig, relay.address, "second", "--record", "second.wav")
        await_problem(server, "second", "waits for another node")
        first.popen.terminate()
        first.wait(status=1)
        assert "nothing was recorded" in first.output() and "fetched" not in first.output()

        resumed_at = server.tick()
        relay.slow_down(None)
        finish(server, second, "second")
        assert relay.delivered < 1.2 * size
    assert sound.read(rig.folder / "second.wav").first > (resumed_at - 3000) * sound.RATE // 1000
    assert_recorded_the_session(rig, server, "second")


def test_a_node_plays_on_while_it_fetches_the_files_of_a_replay(rig):
    earlier = Server(rig, write_scene(rig, LONG_SECONDS))
    earlier.play_for(1)
    earlier.stop()
    # Long enough that it is not over before the test is.
    earlier.edit_log("UPDATE sessions SET end_tick = 59000")
    server = Server(rig, rig.write("tone.toml", nodes.TONE))
    with Relay(server.address) as relay:
        relay.slow_down(SLOW_LINK)
        node = nodes.start_node(rig, relay.address, "hall", "--record", "hall.wav")
        server.wait_for_node("hall")
        server.run("rooms", "replay", 1)
        await_problem(server, "hall", "it is fetching")
        recording = rig.folder / "hall.wav"
        grown = recording.stat().st_size + 4 * sound.RATE
        wait_for(lambda: recording.stat().st_size > grown, "the node to play on")
        server.run("rooms", "live")
        relay.slow_down(None)
        finish(server, node, "hall")
    assert_recorded_the_session(rig, server, "hall")


def test_a_damaged_file_is_fetched_again_and_a_node_plays_without_a_cache(rig):
    server = Server(rig, write_scene(rig, 3))
    record(rig, server, "first")
    (file,) = cached(rig)
    whole = file.read_bytes()
    assert file.name == hashlib.sha256(whole).hexdigest()
    file.write_bytes(whole[:8] + bytes(len(whole) - 8))
    assert "does not match its hash" in record(rig, server, "second")
    assert [path.read_bytes() for path in cached(rig)] == [whole]

    no_folder = {"XDG_CACHE_HOME": str(rig.write("a-file", ""))}
    assert "only in memory" in record(rig, server, "third", env=no_folder)
    assert_recorded_the_session(rig, server, "second", "third")


def test_only_the_files_that_are_playing_are_sent_and_stalled_calls_give_way(rig):
    server = Server(rig, write_scene(rig, 20))
    (file,) = scene_files.listed_files(server)
    assert (file.name, file.size) == ("rain.wav", stored_bytes(20))

    with scene_files.connect_narrowly(server) as channel:

        def fetch(offset=0, sha256=file.sha256):
            return b"".join(piece.data for piece in scene_files.fetch(channel, sha256, offset))

        def let_in():
            try:
                return fetch(file.size) == b""
            except grpc.RpcError as refusal:
                assert refusal.code().name == "RESOURCE_EXHAUSTED"

        whole = fetch()
        assert hashlib.sha256(whole).digest() == file.sha256
        assert fetch(100_001) == whole[100_001:]
        assert refusal_of(lambda: fetch(file.size + 1))[0] == "INVALID_ARGUMENT"
        assert refusal_of(lambda: fetch(sha256=bytes(32)))[0] == "NOT_FOUND"

        stalled = [scene_files.fetch(channel, file.sha256) for _ in range(64)]
        assert all(next(call).data for call in stalled)
        assert not let_in()
        wait_for(let_in, "a stalled call to give way")

        rig.write("rain.toml", nodes.TONE)
        server.run("reload")
        assert refusal_of(fetch)[0] == "NOT_FOUND"


def test_a_node_of_the_first_release_gets_its_files_inline_or_is_told_to_update(rig):
    server = Server(rig, write_scene(rig, 2))
    with scene_files.connect_narrowly(server) as channel:
        old = rpc.Subscriber(channel, "old")
        welcome = old.until("welcome")
        assert welcome.session.timeline and welcome.probe_key.id and not welcome.scene.files
        assert len(welcome.scene.assets["rain.wav"]) == stored_bytes(2)
        old.until("block")

        write_scene(rig, LONG_SECONDS)
        server.run("reload")
        old.until("farewell")
        for node in old, rpc.Subscriber(channel, "late"):
            code, message = refusal_of(lambda: node.until("welcome"))
            assert code == "FAILED_PRECONDITION" and "update the node" in message


def test_a_long_recording_is_logged_resumed_exported_imported_and_pruned(rig):
    scene = write_scene(rig, LONG_SECONDS)
    expected = rendered(rig, scene)
    server = Server(rig, scene)
    server.play_for(1)
    server.run("set", "rain.f_osc=200")
    wait_for(lambda: scene_files.is_stored(server), "the file to be stored")
    server.kill()
    # As if it had been killed while it stored the file.
    server.edit_log("DELETE FROM file_pieces WHERE start >= 5 << 20")
    server.edit_log("UPDATE file_hashes SET stored = 5 << 20")
    refused = rig.run("render", "--session", 1, "--db", server.db, "-o", "no.wav", status=1)
    assert 'has only 22% of "rain.wav"' in refused.stderr
    assert rig.json("sessions", "show", 1, "--db", server.db)["scene"]["files"] == ["rain.wav"]
    server.start()
    assert "resuming session 1" in server.process.output()
    server.stop()

    rig.run("sessions", "export", 1, "--db", server.db, "-o", "one.temblor")
    rig.run("sessions", "import", "one.temblor", "--db", server.db)
    assert server.db.stat().st_size < 1.2 * stored_bytes(LONG_SECONDS)
    rig.run("sessions", "prune", 1, "--db", server.db)
    for log, session in (server.db, 2), ("one.temblor", 1):
        assert rendered(rig, "--session", session, "--db", log) == expected
    rig.run("sessions", "prune", 2, "--db", server.db)
    assert server.db.stat().st_size < 1e6


def test_a_recording_of_a_replay_begins_with_its_first_sample(rig):
    played = Server(rig, write_scene(rig, 5))
    played.play_for(1)
    played.stop()
    server = Server(rig, 1, command="replay")
    with Relay(server.address) as relay:
        relay.slow_down(SLOW_LINK)
        nodes.start_node(rig, relay.address, "hall", "--record", "hall.wav").wait()
    recording = sound.read(rig.folder / "hall.wav")
    assert recording.first == 0
    assert sound.difference_db(recording, nodes.render_session(rig, played), skip=0) < -120
