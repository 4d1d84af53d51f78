"""From the API's messages to results."""

from datetime import datetime, timedelta, timezone
from typing import Any

from .results import Alarm, Event, Frame, Node, Part, Receipt, Session, Status, VisitorCount


def _time(unix_ms: int) -> datetime:
    return datetime(1970, 1, 1, tzinfo=timezone.utc) + timedelta(milliseconds=unix_ms)


def _alarm(message: Any) -> Alarm:
    effects = tuple(map(_alarm, message.effects))
    return Alarm(message.kind, message.subject, message.message, effects)


def events(messages: Any) -> list[Event]:
    return [
        Event(
            tick=event.tick,
            time=_time(event.unix_ms) if event.unix_ms else None,
            kind=event.kind,
            instrument=event.instrument,
            combination=event.combination,
            source=event.source,
        )
        for event in messages
    ]


def receipt(message: Any) -> Receipt:
    return Receipt(message.tick, events(message.events), tuple(message.notes))


def parts(messages: Any) -> dict[str, Part]:
    return {
        part.name: Part(
            combination=part.combination,
            parameters={each.name: each.value for each in part.parameters},
            lists={each.name: list(each.items) for each in part.parameters if each.items},
        )
        for part in messages
    }


def status(message: Any) -> Status:
    cues = getattr(message, "cues", None)  # A server of version 0.1.0 has none.
    return Status(
        session=message.session.id,
        title=message.title,
        tick=message.tick,
        replay=message.session.replay,
        instruments=parts(message.instruments),
        rooms=parts(message.rooms),
        nodes=[Node(node.name, node.group, node.connected) for node in message.nodes],
        alarms=[_alarm(alarm) for alarm in message.alarms],
        piece_time=cues.piece_ms / 1000 if cues else 0,
        standby=cues.standby if cues else "",
    )


def frame(message: Any, before: Frame | None) -> Frame:
    """The server sends only the parts that have changed."""
    unchanged = before.parts if before and not message.HasField("scene") else {}
    return Frame(
        tick=message.tick,
        parts=unchanged | parts(message.parts),
        outputs={f"{each.instrument}.{each.name}": list(each.values) for each in message.outputs},
        events=events(message.events),
        levels=list(message.levels),
        audio=message.audio,
    )


def session(message: Any) -> Session:
    return Session(
        id=message.id,
        title=message.title,
        started=_time(message.started_unix_ms),
        first_tick=message.first_tick,
        end_tick=message.end_tick,
        ended=message.ended,
        events=message.events,
        visitors=message.visitors,
    )


def visitor_count(message: Any) -> VisitorCount:
    return VisitorCount(
        start=datetime.fromisoformat(message.start),
        logged=timedelta(milliseconds=message.logged_ms),
        by_sensor=dict(message.visitors),
    )
