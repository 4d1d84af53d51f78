"""Streams that say nothing are limited in number and in time, and keep no node out."""

import itertools
import threading

import pytest

from rig import nodes, rpc
from rig.processes import wait_for
from rig.server import Server


@pytest.fixture
def server(rig):
    return Server(rig, "quicksand")


@pytest.fixture
def fall_silent(server):
    """Opens a stream that sends these messages, and then nothing until the test is over."""
    over = threading.Event()
    with rpc.connect(server) as channel:

        def start(method, *messages):
            call = channel.stream_stream(f"/temblor.v1.Playback/{method}")
            return call(itertools.chain(messages, iter(over.wait, True)))

        yield start
    over.set()


def test_a_stream_must_begin_to_speak_in_time(server, fall_silent):
    hello = rpc.message("NodeMessage")(hello={"name": "a", "engine_revision": rpc.ENGINE_REVISION})
    spoken = [fall_silent("Join", hello.SerializeToString()), fall_silent("ProbeTime", b"")]
    for call in spoken:
        next(call)
    silent = [fall_silent("Join"), fall_silent("ProbeTime")]
    wait_for(lambda: all(call.done() for call in silent), "the silent streams to end")
    assert [call.code().name for call in silent] == ["DEADLINE_EXCEEDED"] * 2
    assert not any(call.done() for call in spoken)


@pytest.mark.parametrize("method, limit, said", [("Join", 2000, []), ("ProbeTime", 4000, [b""])])
def test_silent_streams_give_way_to_a_node(rig, server, fall_silent, method, limit, said):
    calls = []
    for _ in range(limit + 1):
        calls.append(fall_silent(method, *said))
        if said:
            next(calls[-1])

    def displaced():
        return sum(call.done() and call.code().name == "RESOURCE_EXHAUSTED" for call in calls)

    assert wait_for(displaced, "a stream to give way") == 1
    nodes.start_node(rig, server.address, "hall", "--record", "hall.wav")
    server.wait_for_node("hall")
