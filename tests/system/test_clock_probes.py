"""Nodes probe the server's clock with signed datagrams, or else through the gRPC stream."""

import contextlib
import itertools
import random
import socket
import threading
from concurrent.futures import ThreadPoolExecutor

import grpc
import pytest

from rig import datagrams, nodes, rpc
from rig.guarded import GuardedServer
from rig.ports import free_port
from rig.processes import PATIENCE, wait_for
from rig.server import Server

FELL_BACK = "probing the clock over TCP"


def start_node(rig, address, *options):
    return nodes.start_node(rig, address, "hall", "--record", "hall.wav", *options)


def await_probing(server, by_datagram):
    wait_for(
        lambda: server.wait_for_node("hall")["report"]["datagramProbes"] == by_datagram,
        "probes by UDP" if by_datagram else "probes over TCP",
    )


def has_ipv6():
    with contextlib.suppress(OSError), socket.create_server(("::1", 0), family=socket.AF_INET6):
        return True
    return False


class Asker:
    """Sends datagrams to a server, which answers them in order."""

    def __init__(self, udp, server, key):
        self._udp, self._key = udp, key
        self._times = itertools.count(1000)
        udp.connect(datagrams.loopback(server.address))
        udp.settimeout(PATIENCE)

    def replies_to(self, *sent):
        """A good probe follows them, whose reply shows that no more will come."""
        last = datagrams.probe(self._key, next(self._times))
        for datagram in *sent, last:
            self._udp.send(datagram)
        replies = iter(lambda: self._udp.recv(2048), None)
        return list(itertools.takewhile(lambda reply: reply[1:9] != self._key.id, replies))


@pytest.fixture
def udp():
    with socket.socket(type=socket.SOCK_DGRAM) as opened:
        yield opened


@pytest.mark.parametrize(
    "listen, reach",
    [
        ("127.0.0.1", "127.0.0.1"),
        ("localhost", "localhost"),
        ("[::1]", "[::1]"),
        # Left to itself, the server's computer would answer from 127.0.0.1.
        ("0.0.0.0", "127.0.0.2"),
        ("[::]", "127.0.0.2"),
        ("0.0.0.0", "[::1]"),
    ],
)
def test_datagrams_reach_the_server_wherever_grpc_does(rig, listen, reach):
    if "::" in listen + reach and not has_ipv6():
        pytest.skip("this computer has no IPv6")
    server = GuardedServer(rig, rig.write("tone.toml", nodes.TONE), start=False)
    port = free_port()
    server.address = f"{listen}:{port}"
    server.start()
    node = start_node(rig, f"{reach}:{port}", "--invitation", server.invite("node")["invitation"])
    await_probing(server, by_datagram=True)
    assert FELL_BACK not in node.output()


def test_a_node_changes_over_both_ways_and_says_so(rig):
    server = Server(rig, rig.write("tone.toml", nodes.TONE))
    with datagrams.DatagramRelay(server.address, lambda probe, reply: []) as link:
        node = start_node(rig, link.address)
        node.wait_for_output(FELL_BACK)
        await_probing(server, by_datagram=False)

        link.deliver = lambda probe, reply: [reply]
        node.wait_for_output("by UDP again")
        await_probing(server, by_datagram=True)

        link.deliver = lambda probe, reply: []
        wait_for(lambda: node.output().count(FELL_BACK) == 2, "the node to fall back again")
        await_probing(server, by_datagram=False)
        assert "rejoined" not in node.output()


def test_a_node_takes_no_forged_replayed_or_reflected_datagram_for_a_reply(rig):
    server = Server(rig, rig.write("tone.toml", nodes.TONE))
    delivered = []

    def deliver(_, reply):
        delivered.append(reply)
        return [reply]

    def falsify(probe, reply):
        times = rpc.message("TimeReply").FromString(reply[9:-16])
        times.arrived_timeline_ns -= 10**9
        forged = reply[:9] + times.SerializeToString() + reply[-16:]
        return [forged, *delivered[-2:], probe, b"R" + probe[1:], reply[:-1], b"", bytes(2000)]

    with datagrams.DatagramRelay(server.address, deliver) as link:
        node = start_node(rig, link.address)
        await_probing(server, by_datagram=True)
        link.deliver = falsify
        node.wait_for_output(FELL_BACK)
        await_probing(server, by_datagram=False)


def test_a_server_whose_udp_port_is_taken_serves_and_takes_it_when_it_is_free(rig, udp):
    server = Server(rig, rig.write("tone.toml", nodes.TONE), start=False)
    udp.bind(datagrams.loopback(server.address))
    server.start()
    assert "cannot take clock probes" in server.process.output()
    start_node(rig, server.address).wait_for_output(FELL_BACK)
    await_probing(server, by_datagram=False)
    udp.close()
    await_probing(server, by_datagram=True)


def test_a_node_plays_for_a_server_that_gives_no_key(rig):
    server = Server(rig, rig.write("tone.toml", nodes.TONE))

    def join(requests, _):
        for data in channel.stream_stream("/temblor.v1.Playback/Join")(requests):
            message = rpc.message("ServerMessage").FromString(data)
            if message.HasField("welcome"):
                message.welcome.ClearField("probe_key")
            yield message.SerializeToString()

    def probe_time(requests, _):
        return channel.stream_stream("/temblor.v1.Playback/ProbeTime")(requests)

    calls = {"Join": join, "ProbeTime": probe_time}
    handlers = {name: grpc.stream_stream_rpc_method_handler(call) for name, call in calls.items()}
    service = grpc.method_handlers_generic_handler("temblor.v1.Playback", handlers)
    older = grpc.server(ThreadPoolExecutor(4), [service])
    port = older.add_insecure_port("127.0.0.1:0")
    with rpc.connect(server) as channel, contextlib.ExitStack() as stack:
        older.start()
        stack.callback(older.stop, None)
        start_node(rig, f"127.0.0.1:{port}").wait_for_output("the server is too old")
        await_probing(server, by_datagram=False)


def test_the_server_answers_a_good_probe_once_and_nothing_else(rig, udp):
    server = Server(rig, rig.write("tone.toml", nodes.TONE))
    with rpc.connect(server) as channel:
        calls = [rpc.Subscriber(channel, name) for name in ("one", "two")]
        welcome, other = (call.until("welcome") for call in calls)
        key, asker = welcome.probe_key, Asker(udp, server, other.probe_key)

        probe = datagrams.probe(key, 5)
        (answer,) = asker.replies_to(probe)
        reply = datagrams.read_reply(answer, key)
        assert (reply.sent_ns, reply.timeline) == (5, welcome.session.timeline)
        assert reply.arrived_timeline_ns < reply.left_timeline_ns
        assert len(answer) <= len(probe)

        stolen = rpc.message("ProbeKey")(id=key.id, secret=other.probe_key.secret)
        bad = [probe, datagrams.probe(key, 4), datagrams.probe(stolen, 9), answer]
        bad += [datagrams.probe(key, 6, padding=0), datagrams.probe(key, 7)[:-1], b""]
        bad += [b"P" + key.id + random.Random(size).randbytes(size) for size in (0, 15, 16, 60000)]
        assert asker.replies_to(*bad) == []
        assert len(asker.replies_to(datagrams.probe(key, 8))) == 1


def test_a_revoked_node_loses_its_key(rig, udp):
    server = GuardedServer(rig, rig.write("tone.toml", nodes.TONE))

    def join(name):
        token = server.invite("node", "--name", name)["token"]
        metadata = [("authorization", f"Bearer {token}")]
        hello = rpc.message("NodeMessage")(
            hello={"name": name, "engine_revision": rpc.ENGINE_REVISION}
        )
        # It then says nothing, and holds the call open.
        messages = itertools.chain([hello.SerializeToString()], iter(over.wait, True))
        call = channel.stream_stream("/temblor.v1.Playback/Join")(messages, metadata=metadata)
        stack.callback(call.cancel)
        return rpc.message("ServerMessage").FromString(next(call)).welcome.probe_key

    over = threading.Event()
    with server.channel() as channel, contextlib.ExitStack() as stack:
        stack.callback(over.set)
        key = join("revoked")
        asker = Asker(udp, server, join("kept"))
        assert len(asker.replies_to(datagrams.probe(key, 1))) == 1
        rig.run("tokens", "revoke", "revoked")
        server.process.wait_for_output(" is lost")
        assert asker.replies_to(datagrams.probe(key, 2)) == []
