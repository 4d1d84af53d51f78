"""What nodes and other gRPC programs meet at the server's end of the wire."""

import math
import random

import grpc
import pytest
from google.protobuf.descriptor import FieldDescriptor as Field

from rig import rpc
from rig.processes import PATIENCE, wait_for
from rig.server import Server

INTEGERS = [0, 1, -1, 2, 500, 2**31 - 1, -(2**31)]
ODD_VALUES = {
    Field.CPPTYPE_INT32: INTEGERS,
    Field.CPPTYPE_INT64: INTEGERS + [1, 1, 2**63 - 1, -(2**63)],
    Field.CPPTYPE_UINT32: [1, 1, 2**32 - 1],
    Field.CPPTYPE_UINT64: [0, 1, 2**64 - 1],
    Field.CPPTYPE_DOUBLE: [0, 1, -1, 1e-320, 1e308, math.inf, -math.inf, math.nan],
    Field.CPPTYPE_FLOAT: [0, -1, math.inf, math.nan],
    Field.CPPTYPE_BOOL: [False, True],
    Field.CPPTYPE_ENUM: [0, 1, 2, 3, 99],
    Field.CPPTYPE_STRING: "* hall sand entrance sand.h sand.* web.drag[1] web.mass[9999999999] "
    "hall.identify_speaker[200] hall.speaker_gain_db cycle [[[[ ../x 25:61 \0 é".split()
    + ["", "x" * 5000],
}


def odd_message(kind, chance):
    """A valid message whose fields are at or beyond the edges of what makes sense."""

    def value(field):
        if field.message_type:
            return odd_message(field.message_type, chance)
        odd = chance.choice(ODD_VALUES[field.cpp_type])
        return odd.encode() if field.type == Field.TYPE_BYTES else odd

    def content(field):
        many = field.label == Field.LABEL_REPEATED
        return [value(field) for _ in range(chance.choice([1, 1, 3]))] if many else value(field)

    fields = {field.name: content(field) for field in kind.fields if chance.random() < 0.7}
    return rpc.message(kind.full_name.removeprefix("temblor.v1."))(**fields)


def test_a_stalled_node_is_skipped_ahead_and_the_others_miss_nothing(rig):
    server = Server(rig, "quicksand")
    # The stalled one also pings ten times a second, which gRPC would punish by default.
    eager = ("grpc.keepalive_time_ms", 100), ("grpc.http2.max_pings_without_data", 0)
    with rpc.connect(server) as channel, rpc.connect(server, *eager) as other:
        stalled = rpc.Subscriber(other, "stalled")
        first = wait_for(lambda: next(stalled.call).block.end_tick, "a block")
        healthy = rpc.Subscriber(channel, "healthy")
        end = healthy.until("block").end_tick
        while end < first + 9000:
            block = healthy.until("block")
            assert block.begin_tick == end
            end = block.end_tick

        previous = stalled.until("block")
        while (block := stalled.until("block")).begin_tick == previous.end_tick:
            assert block.end_tick < first + 6000, "it was sent all that it had not confirmed"
            previous = block
        assert block.state and block.begin_tick > first + 7000


def test_a_node_that_cannot_join_is_told_why(rig):
    server = Server(rig, "quicksand")
    with rpc.connect(server) as channel:
        for hello, code, explanation in [
            ({"name": "pi", "group": "hal"}, grpc.StatusCode.NOT_FOUND, "hall"),
            ({"name": "pi", "engine_revision": 99}, grpc.StatusCode.FAILED_PRECONDITION, "version"),
            ({"name": "p\ni"}, grpc.StatusCode.INVALID_ARGUMENT, "one line"),
        ]:
            with pytest.raises(grpc.RpcError) as refusal:
                rpc.Subscriber(channel, **hello).until("welcome")
            assert (refusal.value.code(), explanation in refusal.value.details()) == (code, True)
    assert server.status()["nodes"] == []


def test_health_and_reflection_are_served(rig):
    server = Server(rig, "quicksand")
    with rpc.connect(server) as channel:
        check = channel.unary_unary("/grpc.health.v1.Health/Check")
        serving = b"\x08\x01"
        assert check(b"") == check(b"\x0a\x13temblor.v1.Playback") == serving
        reflect = "/grpc.reflection.v1alpha.ServerReflection/ServerReflectionInfo"
        list_services = b"\x3a\x00"
        (listed,) = channel.stream_stream(reflect)(iter([list_services]))
    for service in b"Archive", b"Control", b"Playback", b"Sensors", b"Viewer":
        assert b"temblor.v1." + service in listed


def test_no_call_with_odd_values_harms_the_server(rig):
    server = Server(rig, "gallery")
    chance = random.Random(1)
    with rpc.connect(server) as channel:
        for method in rpc.methods() * 40:
            request = odd_message(method.input_type, chance).SerializeToString()
            route = f"/{method.containing_service.full_name}/{method.name}"
            try:
                call = channel.stream_stream(route)(iter([request]), timeout=PATIENCE)
                next(call, None)
                call.cancel()
            except grpc.RpcError as refusal:
                assert refusal.code() not in (grpc.StatusCode.UNKNOWN, grpc.StatusCode.UNAVAILABLE)
    server.call("Control/ReturnToLive")
    server.get("/metrics")
    server.play_for(0.2)
    server.stop()
