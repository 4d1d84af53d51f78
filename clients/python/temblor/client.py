import os
import uuid
from collections.abc import Generator, Iterable, Mapping
from contextlib import closing
from typing import Any, Literal, SupportsFloat, cast

from . import convert, endpoint
from .connection import Connection, as_dict
from .durations import Duration, seconds_in
from .results import Frame, Receipt, Session, Status, VisitorCount

# A number or a switch; text as `--set` takes it; or a number per particle, gap or speaker.
Value = SupportsFloat | str | Iterable[SupportsFloat]
Outcome = Literal["played", "duplicate", "too_old", "recovering", "replaying"]


def _assignment(parameter: str, value: Value) -> dict[str, Any]:
    if isinstance(value, str):
        return {"parameter": parameter, "text": value}
    if isinstance(value, Iterable):
        return {"parameter": parameter, "list": {"items": [float(item) for item in value]}}
    return {"parameter": parameter, "number": float(value)}


def _fade(length: Duration, curve: str) -> dict[str, Any]:
    """Empty without a fade, since a server of version 0.1.0 knows neither field."""
    return {"fade_s": seconds_in(length), "curve": curve} if length or curve else {}


class Client:
    """A connection to a server. Any thread may use it. A call that fails raises `Error`.

    `server` is HOST:PORT, an invitation, or the `Path` of a file that holds one. The default is the
    file that TEMBLOR_INVITATION_FILE names, or else this computer's server.
    """

    def __init__(
        self, server: str | os.PathLike[str] | None = None, *, timeout: float = 10
    ) -> None:
        self._connection = Connection(endpoint.find(server), timeout)

    def close(self) -> None:
        self._connection.close()

    def __enter__(self) -> "Client":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def status(self) -> Status:
        return convert.status(self._connection.call("Control/GetStatus", {}))

    def watch(
        self,
        *outputs: str,
        rate: float = 30,
        levels: bool = False,
        listen: str = "",
        session: int | None = None,
        from_tick: int = 0,
        to_tick: int | None = None,
        binaural: bool = False,
    ) -> Generator[Frame, None, None]:
        """Gives `rate` frames a second, each as it sounds, of the rooms or of a logged session.

        An output is "sand.loudness", "sand.*" or "*". `listen` is a room, a group or "*".
        """
        request = {
            "outputs": list(outputs),
            "frames_per_second": rate,
            "levels": levels,
            "listen": listen,
            "binaural": binaural,
            "session": session,
            "from_tick": from_tick,
            "to_tick": to_tick,
        }
        frame = None
        with closing(self._connection.stream("Viewer/Watch", request)) as messages:
            for message in messages:
                frame = convert.frame(message, frame)
                yield frame

    def set(self, parameter: str, value: Value, *, fade: Duration = 0, curve: str = "") -> Receipt:
        """Sets a live parameter, such as "sand.h", "hall.mute" or "web.mass[3]", or fades to it."""
        return self.set_all({parameter: value}, fade=fade, curve=curve)

    def set_all(
        self, values: Mapping[str, Value], *, fade: Duration = 0, curve: str = ""
    ) -> Receipt:
        """Sets them in one tick, or none if one is wrong."""
        assignments = [_assignment(parameter, value) for parameter, value in values.items()]
        return self._steer("Set", assignments=assignments, **_fade(fade, curve))

    def next(self, instrument: str = "") -> Receipt:
        """Moves an instrument, or all of them, to the next combination."""
        return self._steer("Next", instrument=instrument)

    def act(self, action: str, *arguments: float) -> Receipt:
        """Does an action, such as "web.kick" or "hall.identify"."""
        return self._steer("Act", action=action, arguments=list(arguments))

    def recall_preset(self, name: str, *, fade: Duration = 0, curve: str = "") -> Receipt:
        return self._steer("RecallPreset", name=name, **_fade(fade, curve))

    def cue(self, name: str) -> Receipt:
        """Fires one of the scene's cues."""
        if not name:
            raise ValueError("a cue needs a name; go() fires the next one")
        return self._steer("Cue", name=name)

    def go(self) -> Receipt:
        """Fires the next cue by hand, which is `status().standby`."""
        return self._steer("Cue")

    def publish_event(
        self, sensor: str, value: float = 0, *, event_id: str | None = None
    ) -> Outcome:
        """Says that a sensor fired. A retry with the same `event_id` counts once."""
        event = {"sensor": sensor, "value": value, "id": event_id or uuid.uuid4().hex}
        reply = self.call("Sensors/PublishEvent", **event, gateway="python")
        return cast(Outcome, reply["outcome"].lower())

    def publish_reading(self, sensor: str, value: float) -> None:
        """Gives the routes a sensor's new value."""
        readings = [{"sensor": sensor, "value": value}]
        self.call("Sensors/PublishReadings", readings=readings, gateway="python")

    def sessions(self) -> list[Session]:
        """The latest first."""
        reply = self._connection.call("Archive/ListSessions", {})
        return [convert.session(session) for session in reply.sessions]

    def visitors(
        self,
        when: str = "",
        to: str | None = None,
        *,
        by: Literal["hour", "day", "month"] = "day",
        time_zone: str = "",
    ) -> list[VisitorCount]:
        """Counts in a time such as "2026-03" or "yesterday", or from there through `to`.

        The default is all of the log, in the server's time zone.
        """
        query = {"from": when, "to": when if to is None else to, "time_zone": time_zone}
        reply = self._connection.call("Archive/CountVisitors", {"query": query, "by": by.upper()})
        return [convert.visitor_count(period) for period in reply.periods if not period.future]

    def call(self, name: str, /, **fields: Any) -> dict[str, Any]:
        """Makes any call with one reply, such as "Control/Describe", in Protobuf's JSON mapping."""
        return as_dict(self._connection.call(name, fields))

    def _steer(self, verb: str, **fields: Any) -> Receipt:
        return convert.receipt(self._connection.call(f"Control/{verb}", fields))
