"""Probes of the clock by UDP, written from what playback.proto says of them."""

import contextlib
import hmac
import select
import socket
import threading

from rig import rpc
from rig.relay import Relay


def sign(kind, message, key):
    signed = kind + key.id + message.SerializeToString()
    return signed + hmac.digest(key.secret, signed, "sha256")[:16]


def probe(key, sent_ns, padding=64):
    return sign(b"P", rpc.message("TimeProbe")(sent_ns=sent_ns, padding=bytes(padding)), key)


def read_reply(datagram, key):
    reply = rpc.message("TimeReply").FromString(datagram[9:-16])
    assert datagram == sign(b"R", reply, key)
    return reply


def loopback(address):
    return "127.0.0.1", int(address.rpartition(":")[2])


class DatagramRelay:
    """A relay for one node's TCP and UDP. `deliver(probe, reply)` lists what the node is sent."""

    def __init__(self, server_address, deliver):
        self.deliver = deliver
        self._stack = contextlib.ExitStack()
        self._near, self._far = (
            self._stack.enter_context(socket.socket(type=socket.SOCK_DGRAM)) for _ in range(2)
        )
        self._far.connect(loopback(server_address))
        self.address = self._listen(server_address)
        self._closed = threading.Event()
        self._thread = threading.Thread(target=self._copy)
        self._thread.start()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self._closed.set()
        self._thread.join()
        self._stack.close()

    def _listen(self, server_address):
        for _ in range(20):
            address = self._stack.enter_context(Relay(server_address)).address
            with contextlib.suppress(OSError):
                self._near.bind(loopback(address))
                return address
        raise OSError("found no port that is free for both TCP and UDP")

    def _copy(self):
        while not self._closed.is_set():
            for end in select.select([self._near, self._far], [], [], 0.05)[0]:
                if end is self._near:
                    asked, node = end.recvfrom(2048)
                    self._far.send(asked)
                else:
                    for datagram in self.deliver(asked, end.recv(2048)):
                        self._near.sendto(datagram, node)
