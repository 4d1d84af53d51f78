"""The job that every program is given: sine voices that glide, swell and travel round a ring."""

from dataclasses import dataclass

RATE = 48000
SPEAKERS = 8
VOICES = 1024


@dataclass
class Voice:
    hz: float
    level: float
    drift_hz: float  # How often its frequency, level and position go there and back.


def voices() -> list[Voice]:
    return [Voice(200 + 1.7 * i, 0.002, 0.1 + i / VOICES) for i in range(VOICES)]
