"""Synth definitions and scores for scsynth, written without sclang."""

import struct

CONTROL, AUDIO = 1, 2
Wire = tuple[int, int]  # A unit and its output; or -1 and a constant's place.


def short_text(text: str) -> bytes:
    return bytes([len(text)]) + text.encode()


class Graph:
    """A synth definition, in version 2 of the file format."""

    def __init__(self) -> None:
        self.constants: list[float] = []
        self.units: list[bytes] = []

    def wire(self, value: float | Wire) -> Wire:
        if isinstance(value, tuple):
            return value
        self.constants.append(value)
        return -1, len(self.constants) - 1

    def add(self, name: str, rate: int, *inputs: float | Wire, outputs: int = 1) -> Wire:
        unit = short_text(name) + struct.pack(">biih", rate, len(inputs), outputs, 0)
        unit += b"".join(struct.pack(">ii", *self.wire(value)) for value in inputs)
        self.units.append(unit + bytes([rate] * outputs))
        return len(self.units) - 1, 0

    def encode(self, name: str) -> bytes:
        count = len(self.constants)
        head = b"SCgf" + struct.pack(">ih", 2, 1) + short_text(name)
        head += struct.pack(f">i{count}fiii", count, *self.constants, 0, 0, len(self.units))
        return head + b"".join(self.units) + struct.pack(">h", 0)


def padded(data: bytes) -> bytes:
    return data + bytes(-len(data) % 4)


def sized(data: bytes) -> bytes:
    return struct.pack(">i", len(data)) + data


def bundle(seconds: int, address: str, *arguments: float | str | bytes) -> bytes:
    tags, values = ",", b""
    for argument in arguments:
        if isinstance(argument, int):
            tags, values = tags + "i", values + struct.pack(">i", argument)
        elif isinstance(argument, float):
            tags, values = tags + "f", values + struct.pack(">f", argument)
        elif isinstance(argument, str):
            tags, values = tags + "s", values + padded(argument.encode() + b"\0")
        else:
            tags, values = tags + "b", values + padded(sized(argument))
    message = padded(address.encode() + b"\0") + padded(tags.encode() + b"\0") + values
    return sized(b"#bundle\0" + struct.pack(">II", seconds, 0) + sized(message))
