"""Scenes that play recordings, and callers that are slow to take them."""

import contextlib
import re

import numpy as np
import soundfile

from rig import rpc, sound
from rig.processes import PATIENCE, wait_for

# As the engine holds them, these are just within what version 0.1.0 took, and well past it.
SHORT_SECONDS = 85
LONG_SECONDS = 120


def stored_bytes(seconds):
    return 8 + 4 * sound.RATE * seconds


def write_noise(path, seconds, seed=1):
    noise = np.random.default_rng(seed).integers(-9000, 9000, seconds * sound.RATE, np.int16)
    soundfile.write(path, noise, sound.RATE)


def player(name, recording):
    """An instrument in which every sample of the recording is heard."""
    return (
        f"[[instrument]]\nname = '{name}'\nmodel = 'fracwave'\n"
        f"recording = '{recording}'\nrecording_mix = 1\n"
    )


def write_scene(rig, seconds):
    write_noise(rig.folder / "rain.wav", seconds)
    return rig.write("rain.toml", player("rain", "rain.wav"))


def fetch(channel, sha256, offset=0, timeout=PATIENCE):
    call = channel.unary_stream(
        "/temblor.v1.Playback/FetchFile",
        rpc.message("FetchFileRequest").SerializeToString,
        rpc.message("FetchFileReply").FromString,
    )
    return call(rpc.message("FetchFileRequest")(sha256=sha256, offset=offset), timeout=timeout)


def connect_narrowly(server):
    """A connection that takes in little more than is read from it."""
    unlimited = "grpc.max_receive_message_length", -1
    return rpc.connect(server, ("grpc.http2.bdp_probe", 0), unlimited)


def listed_files(server):
    with connect_narrowly(server) as channel:
        return rpc.Subscriber(channel, "lister", protocol=2).until("welcome").scene.files


@contextlib.contextmanager
def slow_nodes(server, count, protocol):
    """That many nodes join and ask for the scene's files, each on its own link, and read none."""
    files = listed_files(server) if protocol else []
    with contextlib.ExitStack() as stack:
        calls = []
        for number in range(count):
            channel = stack.enter_context(connect_narrowly(server))
            calls.append(rpc.Subscriber(channel, f"slow-{number}", protocol=protocol))
            calls += [fetch(channel, file.sha256) for file in files]

        def joined():
            nodes = server.status()["nodes"]
            return sum(node["connected"] and node["name"] != "lister" for node in nodes) == count

        wait_for(joined, "the nodes to join")
        server.play_for(1)
        yield


def memory_mb(server):
    text = server.get("/metrics").decode()
    return float(re.search(r"(?m)^process_resident_memory_bytes (\S+)$", text)[1]) / 1e6


def is_stored(server):
    return server.query("SELECT min(stored = size) FROM file_hashes") == [(1,)]
