"""The jobs as scores for scsynth's non-real-time mode. Controls move at the control rate."""

from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
from job import ELEVATION, RATE, SPEAKERS, Rings, Voice, directions
from scipy.spatial import ConvexHull
from scsynth_files import AUDIO, CONTROL, Graph, Wire, bundle


@dataclass
class Patch:
    name: str
    build: Callable[[Graph, list[Voice]], None]  # Adds a synth of some voices to the graph.
    outputs: int = SPEAKERS
    buffer: list[float] = field(default_factory=list)  # The numbers in buffer 0.


def drift(graph: Graph, voice: Voice) -> Wire:
    return graph.add("LFTri", CONTROL, voice.drift_hz, 0)


def lorenz(graph: Graph, voice: Voice) -> Wire:
    """A Runge-Kutta step in each block, which is three quarters as many as Temblor takes."""
    return graph.add("LorenzL", CONTROL, RATE, 10, 28, 2.667, 0.002, voice.drift_hz, 0, 20)


def sine(graph: Graph, voice: Voice, control: Wire) -> tuple[Wire, Wire]:
    """Gives the sine and its level."""
    hz = graph.add("MulAdd", CONTROL, control, 20, voice.hz)
    level = graph.add("MulAdd", CONTROL, control, voice.level / 2, voice.level)
    return graph.add("SinOsc", AUDIO, hz, 0), level


def write_out(graph: Graph, panners: list[Wire], outputs: int) -> None:
    """Four voices share each write to the outputs."""
    wires = [[(unit, speaker) for unit, _ in panners] for speaker in range(outputs)]
    sums = [graph.add("Sum4", AUDIO, *four) if len(four) == 4 else four[0] for four in wires]
    graph.add("Out", AUDIO, 0, *sums, outputs=0)


def on_ring(move: Callable[[Graph, Voice], Wire] = drift) -> Patch:
    def build(graph: Graph, voices: list[Voice]) -> None:
        panners = []
        for voice in voices:
            control = move(graph, voice)
            tone, level = sine(graph, voice, control)
            inputs = tone, control, level, SPEAKERS, 0
            panners.append(graph.add("PanAz", AUDIO, *inputs, outputs=SPEAKERS))
        write_out(graph, panners, SPEAKERS)

    return Patch(f"ring-{move.__name__}", build)


def unpanned() -> Patch:
    """The least that a sine can be: it stands still, at one level, on one speaker."""

    def build(graph: Graph, voices: list[Voice]) -> None:
        sines = [graph.add("SinOsc", AUDIO, voice.hz, 0) for voice in voices]
        total = graph.add("Sum4", AUDIO, *sines) if len(sines) == 4 else sines[0]
        scaled = graph.add("MulAdd", AUDIO, total, voices[0].level, 0)
        graph.add("Out", AUDIO, int(voices[0].hz) % SPEAKERS, scaled, outputs=0)

    return Patch("unpanned", build)


def has_vbap() -> bool:
    folders = ("SuperCollider", "*/SuperCollider")
    return any(any(Path("/usr/lib").glob(f"{folder}/plugins/VBAP.so")) for folder in folders)


def in_dome(rings: Rings) -> Patch:
    """By the VBAP of sc3-plugins. Debian 12's takes at most 55 speakers, in 100 triangles."""
    around, up = np.radians(directions(rings)).T
    flat = np.cos(up)
    speakers = np.column_stack([np.cos(around) * flat, np.sin(around) * flat, np.sin(up)])
    buffer = [3.0, float(len(speakers))]
    for corners in ConvexHull(speakers).simplices:
        if up[corners].any():  # The floor has no triangles.
            base = speakers[corners].T
            buffer += map(float, [*(corners + 1), *np.linalg.inv(base).flat, *base.flat])

    def build(graph: Graph, voices: list[Voice]) -> None:
        panners = []
        for voice in voices:
            control = drift(graph, voice)
            tone, level = sine(graph, voice, control)
            scaled = graph.add("MulAdd", AUDIO, tone, level, 0)
            angle = graph.add("MulAdd", CONTROL, control, 180, 0)
            inputs = scaled, 0, angle, ELEVATION, 0
            panners.append(graph.add("VBAP", AUDIO, *inputs, outputs=len(speakers)))
        write_out(graph, panners, len(speakers))

    return Patch("dome", build, len(speakers), buffer)


def forms(
    folder: Path, voices: list[Voice], seconds: int, output: Path, patch: Patch = on_ring()
) -> list[list[str]]:
    commands = []
    for each in (1, 4):
        score = bundle(0, "/b_alloc", 0, max(len(patch.buffer), 1))
        for first in range(0, len(patch.buffer), 500):
            numbers = patch.buffer[first : first + 500]
            score += bundle(0, "/b_setn", 0, first, len(numbers), *numbers)
        for first in range(0, len(voices), each):
            graph = Graph()
            patch.build(graph, voices[first : first + each])
            score += bundle(0, "/d_recv", graph.encode(f"v{first}"))
            score += bundle(0, "/s_new", f"v{first}", 1000 + first, 0, 0)
        path = folder / f"{patch.name}-to-{voices[-1].hz:.0f}-by-{each}.osc"
        path.write_bytes(score + bundle(seconds, "/n_free", 1000))
        options = f"-i 0 -o {patch.outputs} -n 4096 -d 4096 -m 65536 -w 512 -D 0 -z 64".split()
        commands.append(
            ["scsynth", *options, "-N", str(path), "_", str(output), str(RATE), "WAV", "float"]
        )
    return commands
