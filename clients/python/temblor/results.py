"""What the server tells. A tick is a millisecond of a session."""

from dataclasses import dataclass
from datetime import datetime, timedelta


@dataclass(frozen=True)
class Event:
    """An instrument moved to another combination, or a cue fired, which has no instrument."""

    tick: int
    time: datetime | None
    kind: str  # "kinetic", "operator", "route", "cue", or a sensor's kind, such as "distance".
    instrument: str
    combination: int
    source: str


@dataclass(frozen=True)
class Receipt:
    """A change is in the log, and sounds at `tick`."""

    tick: int
    events: list[Event]
    notes: tuple[str, ...] = ()  # What may not have gone as meant.


@dataclass(frozen=True)
class Part:
    """An instrument or a room. A switch is 0 or 1, and a choice is its index in the choices."""

    combination: int
    parameters: dict[str, float]
    lists: dict[str, list[float]]  # Of the parameters that have a value per particle or speaker.


@dataclass(frozen=True)
class Node:
    name: str
    group: str
    connected: bool


@dataclass(frozen=True)
class Alarm:
    kind: str
    subject: str
    message: str
    effects: tuple["Alarm", ...] = ()


@dataclass(frozen=True)
class Status:
    session: int
    title: str
    tick: int
    replay: bool
    instruments: dict[str, Part]
    rooms: dict[str, Part]
    nodes: list[Node]
    alarms: list[Alarm]
    piece_time: float = 0  # In seconds, since the piece began or last looped.
    standby: str = ""  # The cue that `go` fires.


@dataclass(frozen=True)
class Frame:
    """One moment, and what happened since the frame before."""

    tick: int
    parts: dict[str, Part]  # Every instrument and room, as it stands.
    outputs: dict[str, list[float]]  # By address, such as "sand.loudness".
    events: list[Event]
    levels: list[float]  # Each speaker's peak, from 0 to 1.
    audio: bytes  # 48 kHz, stereo, 16 bits, little-endian.


@dataclass(frozen=True)
class Session:
    id: int
    title: str
    started: datetime
    first_tick: int
    end_tick: int
    ended: bool
    events: int
    visitors: int


@dataclass(frozen=True)
class VisitorCount:
    """An hour, a day or a month."""

    start: datetime
    logged: timedelta  # How much of it the log holds.
    by_sensor: dict[str, int]  # Without a sensor whose count is unknown.
