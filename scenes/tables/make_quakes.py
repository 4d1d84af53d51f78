"""Prints quakes.csv: a made-up year of earthquakes, at no real place.

The large shocks and the swarm are composed. The rest is chance, under three laws of seismology:
each step of magnitude is ten times as rare (Gutenberg and Richter), aftershocks thin out as a power
of the time (Omori), and every shock has aftershocks of its own (Ogata).

Scenes and logged sessions depend on those very rows: never change what this prints.
"""

import math
import random
from collections.abc import Iterator
from typing import NamedTuple

DAYS = 365
SMALLEST = 2.0
chance = random.Random(3).random  # The one method whose numbers Python promises to keep.


class Quake(NamedTuple):
    day: float
    mag: float
    depth: float
    east: float
    north: float


COMPOSED = [
    Quake(0, 4.9, 12, -5, 40),
    Quake(27, 4.4, 20, 45, 15),
    Quake(49, 5.3, 9, -40, -10),
    Quake(128, 5.6, 4, 25, -35),  # The swarm ends in this.
    Quake(196, 4.3, 24, -8, 18),  # Two foreshocks,
    Quake(214, 5.1, 21, -4, 14),
    Quake(223, 7.0, 17, 0, 10),  # the main shock,
    Quake(251, 6.0, 11, -35, -25),  # and its largest aftershock.
    Quake(304, 5.0, 38, 50, 30),
    Quake(338, 4.2, 30, 10, 55),
]


def either_way() -> float:
    return chance() + chance() - 1


def magnitude(below: float) -> float:
    return SMALLEST - math.log10(1 - chance() * (1 - 10 ** (SMALLEST - below)))


def with_aftershocks(quake: Quake, fertility: float) -> Iterator[Quake]:
    yield quake
    reach_km = 4 * 10 ** (0.25 * (quake.mag - SMALLEST))
    for _ in range(int(fertility * 10 ** (0.5 * (quake.mag - SMALLEST)) + chance())):
        child = Quake(
            quake.day + 0.8 * ((1 - chance()) ** -2 - 1),
            magnitude(below=quake.mag),
            max(1, quake.depth + 0.3 * reach_km * either_way()),
            quake.east + reach_km * either_way(),
            quake.north + reach_km * either_way(),
        )
        yield from with_aftershocks(child, 0.2)


def swarm() -> Iterator[Quake]:
    """Climbs from 35 km for seven weeks, ever faster."""
    for _ in range(130):
        along = chance() ** 0.45
        depth = 35 - 31 * along + 3 * either_way()
        place = 25 + 15 * either_way(), -35 + 15 * either_way()
        yield Quake(76 + 49 * along, magnitude(below=3.6), depth, *place)


def background() -> Iterator[Quake]:
    for _ in range(70):
        place = 90 * either_way(), 90 * either_way()
        yield Quake(DAYS * chance(), magnitude(below=4), 5 + 35 * chance(), *place)


def main() -> None:
    quakes = [each for quake in COMPOSED for each in with_aftershocks(quake, 1.1)]
    quakes += [each for quake in [*swarm(), *background()] for each in with_aftershocks(quake, 0.2)]
    print("day,mag,Depth (km),East (km),North (km)")
    for quake in sorted(quakes):
        if quake.day < DAYS:
            print("{:.3f},{:.1f},{:.0f},{:.0f},{:.0f}".format(*quake))


if __name__ == "__main__":
    main()
