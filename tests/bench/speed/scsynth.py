"""The common job as a score for scsynth's non-real-time mode, written without sclang."""

import struct
from collections.abc import Callable
from pathlib import Path

from job import RATE, SPEAKERS, Voice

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


def definition(name: str, voices: list[Voice]) -> bytes:
    """Controls move at the control rate, and four voices share each write to the outputs."""
    graph = Graph()
    panners = []
    for voice in voices:
        drift = graph.add("LFTri", CONTROL, voice.drift_hz, 0)
        hz = graph.add("MulAdd", CONTROL, drift, 20, voice.hz)
        level = graph.add("MulAdd", CONTROL, drift, voice.level / 2, voice.level)
        sine = graph.add("SinOsc", AUDIO, hz, 0)
        panner, _ = graph.add("PanAz", AUDIO, sine, drift, level, SPEAKERS, 0, outputs=SPEAKERS)
        panners.append(panner)
    wires = [[(panner, speaker) for panner in panners] for speaker in range(SPEAKERS)]
    sums = [graph.add("Sum4", AUDIO, *four) if len(four) == 4 else four[0] for four in wires]
    graph.add("Out", AUDIO, 0, *sums, outputs=0)
    return graph.encode(name)


def unpanned(name: str, voices: list[Voice]) -> bytes:
    """The least that a sine can be: it stands still, at one level, on one speaker."""
    graph = Graph()
    sines = [graph.add("SinOsc", AUDIO, voice.hz, 0) for voice in voices]
    total = graph.add("Sum4", AUDIO, *sines) if len(sines) == 4 else sines[0]
    scaled = graph.add("MulAdd", AUDIO, total, voices[0].level, 0)
    graph.add("Out", AUDIO, int(voices[0].hz) % SPEAKERS, scaled, outputs=0)
    return graph.encode(name)


def padded(data: bytes) -> bytes:
    return data + bytes(-len(data) % 4)


def sized(data: bytes) -> bytes:
    return struct.pack(">i", len(data)) + data


def bundle(seconds: int, address: str, *arguments: int | str | bytes) -> bytes:
    tags, values = ",", b""
    for argument in arguments:
        if isinstance(argument, int):
            tags, values = tags + "i", values + struct.pack(">i", argument)
        elif isinstance(argument, str):
            tags, values = tags + "s", values + padded(argument.encode() + b"\0")
        else:
            tags, values = tags + "b", values + padded(sized(argument))
    message = padded(address.encode() + b"\0") + padded(tags.encode() + b"\0") + values
    return sized(b"#bundle\0" + struct.pack(">II", seconds, 0) + sized(message))


def forms(
    folder: Path,
    voices: list[Voice],
    seconds: int,
    output: Path,
    define: Callable[[str, list[Voice]], bytes] = definition,
) -> list[list[str]]:
    commands = []
    for each in (1, 4):
        score = b""
        for first in range(0, len(voices), each):
            name = f"v{first}"
            score += bundle(0, "/d_recv", define(name, voices[first : first + each]))
            score += bundle(0, "/s_new", name, 1000 + first, 0, 0)
        path = folder / f"{define.__name__}-by-{each}.osc"
        path.write_bytes(score + bundle(seconds, "/n_free", 1000))
        options = f"-i 0 -o {SPEAKERS} -n 4096 -d 4096 -m 65536 -D 0 -z 64".split()
        commands.append(
            ["scsynth", *options, "-N", str(path), "_", str(output), str(RATE), "WAV", "float"]
        )
    return commands
