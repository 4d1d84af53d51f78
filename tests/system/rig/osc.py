"""The programs at the other end of `temblor osc`, written from the specifications."""

import http.client
import json
import os
import socket
import struct

from rig.ports import free_port
from rig.processes import PATIENCE

TAGS = {float: "f", int: "i", str: "s", type(None): "N"}


def padded(text):
    encoded = text.encode()
    return encoded + bytes(4 - len(encoded) % 4)


def message(address, *arguments):
    packet = padded(address) + padded("," + "".join(TAGS[type(each)] for each in arguments))
    for each in arguments:
        if each is not None:
            tag = TAGS[type(each)]
            packet += padded(each) if tag == "s" else struct.pack(f">{tag}", each)
    return packet


def bundle(*packets):
    parts = (struct.pack(">I", len(packet)) + packet for packet in packets)
    return padded("#bundle") + struct.pack(">Q", 1) + b"".join(parts)


def parse(packet):
    """A message as (address, *arguments), with floats to six digits."""

    def take(tag):
        nonlocal packet
        if tag == "s":
            text = packet[: packet.index(0)]
            packet = packet[len(text) // 4 * 4 + 4 :]
            return text.decode()
        (number,), packet = struct.unpack(f">{tag}", packet[:4]), packet[4:]
        return float(f"{number:.6g}") if tag == "f" else number

    return take("s"), *map(take, take("s")[1:])


class Peer:
    """Has `send_bytes` and `receive`."""

    def send(self, address, *arguments):
        self.send_bytes(message(address, *arguments))

    def until(self, *wanted):
        """Gives all that came, up to the first message that begins so."""
        heard = [self.receive()]
        while heard[-1][: len(wanted)] != wanted:
            heard.append(self.receive())
            assert len(heard) < 10000, f"{wanted} did not come"
        return heard

    def ask(self, address):
        self.send(address)
        return list(self.until(address)[-1][1:])

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.socket.close()


class Controller(Peer):
    """A tablet or a desk, on UDP."""

    def __init__(self, bridge_port):
        self.socket = socket.socket(type=socket.SOCK_DGRAM)
        self.socket.settimeout(PATIENCE)
        self.port, self.bridge_port = free_port(socket.SOCK_DGRAM), bridge_port
        self.socket.bind(("127.0.0.1", self.port))

    def send_bytes(self, packet):
        self.socket.sendto(packet, ("127.0.0.1", self.bridge_port))

    def receive(self):
        return parse(self.socket.recv(1 << 16))


class WebSocket(Peer):
    """A notice is received as (COMMAND, DATA), and the end as ("closed",)."""

    def __init__(self, port, **headers):
        self.socket = socket.create_connection(("127.0.0.1", port), PATIENCE)
        fields = {
            "Host": f"127.0.0.1:{port}",
            "Connection": "Upgrade",
            "Upgrade": "websocket",
            "Sec-WebSocket-Version": 13,
            "Sec-WebSocket-Key": "A" * 22 + "==",
        }
        lines = "".join(f"{name}: {value}\r\n" for name, value in (fields | headers).items())
        self.socket.sendall(f"GET / HTTP/1.1\r\n{lines}\r\n".encode())
        head = b""
        while not head.endswith(b"\r\n\r\n"):
            head += self._read(1)
        self.status = int(head.split()[1])

    def _read(self, size):
        data = b""
        while len(data) < size:
            piece = self.socket.recv(size - len(data))
            assert piece, "the bridge hung up"
            data += piece
        return data

    def send_bytes(self, payload, opcode=2):
        size, mask = len(payload), os.urandom(4)
        if size < 126:
            length = struct.pack(">B", 128 + size)
        elif size < 65536:
            length = struct.pack(">BH", 254, size)
        else:
            length = struct.pack(">BQ", 255, size)
        masked = bytes(byte ^ mask[i % 4] for i, byte in enumerate(payload))
        self.socket.sendall(bytes([128 + opcode]) + length + mask + masked)

    def command(self, name, data):
        self.send_bytes(json.dumps({"COMMAND": name, "DATA": data}).encode(), opcode=1)

    def receive(self):
        first, size = self._read(2)
        if size >= 126:
            size = int.from_bytes(self._read(2 if size == 126 else 8), "big")
        opcode, payload = first & 15, self._read(size)
        if opcode == 1:
            notice = json.loads(payload)
            return notice["COMMAND"], notice["DATA"]
        return parse(payload) if opcode == 2 else ("closed" if opcode == 8 else "ping",)


class Bridge:
    """`temblor osc`, sending to `controller`, with OSCQuery on a port that is known to be free."""

    def __init__(self, rig, server, *options):
        self.port, self.query_port = free_port(socket.SOCK_DGRAM), free_port()
        self.controller = Controller(self.port)
        self.process = rig.start(
            *("osc", "--server", server.address, "--chon", "none", *options),
            *("--listen", self.port, "--send", self.controller.port),
            *("--query-port", self.query_port),
        )
        self.process.wait_for_output("following")

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.controller.socket.close()
        self.process.stop()

    def request(self, target):
        """Gives the status and the body."""
        connection = http.client.HTTPConnection("127.0.0.1", self.query_port, timeout=PATIENCE)
        connection.request("GET", target)
        with connection.getresponse() as response:
            return response.status, response.read().decode()

    def get(self, target):
        status, body = self.request(target)
        assert status == 200, body
        return json.loads(body)
