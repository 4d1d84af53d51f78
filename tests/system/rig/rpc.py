"""Calls a server over gRPC itself, as a program written from the .proto files would."""

import contextlib
import functools
import queue
import subprocess

import grpc
from google.protobuf import descriptor_pb2, descriptor_pool, message_factory

from rig.processes import PATIENCE, ROOT

ENGINE_REVISION = 1


@functools.cache
def _factory():
    names = [f"temblor/v1/{path.name}" for path in (ROOT / "proto/temblor/v1").glob("*.proto")]
    command = ["protoc", "-I.", "--include_imports", "-o/dev/stdout", *names]
    described = subprocess.run(command, cwd=ROOT / "proto", capture_output=True, check=True).stdout
    pool = descriptor_pool.DescriptorPool()
    for file in descriptor_pb2.FileDescriptorSet.FromString(described).file:
        pool.Add(file)
    return message_factory.MessageFactory(pool)


def message(name):
    """The class of a message such as "Hello"."""
    return _factory().GetPrototype(_factory().pool.FindMessageTypeByName(f"temblor.v1.{name}"))


def methods():
    """The description of every call."""
    names = "Archive", "Control", "Playback", "Sensors", "Viewer"
    services = (_factory().pool.FindServiceByName(f"temblor.v1.{name}") for name in names)
    return [method for service in services for method in service.methods]


def connect(server, *options):
    """A connection of its own. Each option is a pair."""
    own = [("grpc.use_local_subchannel_pool", 1), ("grpc.enable_http_proxy", 0)]
    return grpc.insecure_channel(server.address, own + list(options))


class Subscriber:
    """A node that makes no sound, and reports only when told to."""

    def __init__(self, channel, name, **hello):
        self._outgoing = queue.SimpleQueue()
        self.send(hello={"name": name, "engine_revision": ENGINE_REVISION} | hello)
        join = channel.stream_stream(
            "/temblor.v1.Playback/Join",
            message("NodeMessage").SerializeToString,
            message("ServerMessage").FromString,
        )
        self.call = join(iter(self._outgoing.get, None), timeout=PATIENCE)

    def send(self, **fields):
        self._outgoing.put(message("NodeMessage")(**fields))

    def until(self, kind):
        """Reads on to the next "welcome", "block", "trim" or "farewell", and gives it."""
        for received in self.call:
            if received.HasField("block"):
                self.send(report={"state": "LIVE", "received_tick": received.block.end_tick})
            if received.HasField(kind):
                return getattr(received, kind)
        raise AssertionError(f"the stream ended without a {kind}")

    def rest(self):
        """The kinds of all the messages up to the end of the stream, however it ends."""
        kinds = set()
        with contextlib.suppress(grpc.RpcError):
            for received in self.call:
                kinds.add(received.WhichOneof("message"))
        return kinds
