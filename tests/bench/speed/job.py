"""The job that every program is given: sine voices that glide, swell and travel round a room."""

from dataclasses import dataclass

RATE = 48000
SPEAKERS = 8
VOICES = 1024
SECONDS = 30

# Rings of speakers: how many, and at what elevation.
Rings = list[tuple[int, int]]
DOME_OF_64: Rings = [(24, 0), (20, 20), (12, 45), (7, 70), (1, 90)]
DOME_OF_55: Rings = [(20, 0), (16, 20), (12, 45), (6, 70), (1, 90)]
ELEVATION = 10  # Of the voices in a dome.


@dataclass
class Voice:
    hz: float
    level: float
    drift_hz: float  # How often its frequency, level and position go there and back.


def voices(lowest_hz: float = 100, highest_hz: float = 2000) -> list[Voice]:
    step = (highest_hz - lowest_hz) / (VOICES - 1)
    return [Voice(lowest_hz + step * i, 0.002, 0.1 + i / VOICES) for i in range(VOICES)]


def directions(rings: Rings) -> list[tuple[float, int]]:
    """Each speaker's angle and elevation."""
    return [(360 * k / count, elevation) for count, elevation in rings for k in range(count)]
