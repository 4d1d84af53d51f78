"""A log of several days, from a few seconds that a real server played."""

import sqlite3
from contextlib import closing
from datetime import datetime

from rig.server import Server

SCENE = """
format = 2
title = "two doors"
room = [{ name = "hall", ring = 4 }]
sensor = [
  { name = "entrance", kind = "distance", recover_ms = 0, repeat = false },
  { name = "garden", kind = "distance", recover_ms = 0, repeat = false },
]

[[instrument]]
name = "low"
model = "standard-map"
k = 0
combinations = [{ parameter = "frequency_hz", values = [220, 330, 440] }]

[[instrument]]
name = "high"
model = "standard-map"
k = 0
combinations = [{ parameter = "frequency_hz", values = [1000, 1500] }]
"""


def play_session(rig, start, *sensors):
    """Adds a session in which these fire, dated from a time such as "2026-03-01T12:00+01:00"."""
    server = Server(rig, rig.write("doors.toml", SCENE))
    for sensor in sensors:
        server.call("Sensors/PublishEvent", sensor=sensor, value=80)
    server.stop()
    [(session, started)] = server.query("SELECT max(id), started_unix_ms FROM sessions")
    by = int(datetime.fromisoformat(start).timestamp() * 1000) - started
    with closing(sqlite3.connect(server.db)) as log, log:
        for table in "inputs", "events", "clock", "scenes":
            log.execute(f"UPDATE {table} SET unix_ms = unix_ms + {by} WHERE session = {session}")
        log.execute(
            f"UPDATE sessions SET started_unix_ms = started_unix_ms + {by},"
            f" end_unix_ms = end_unix_ms + {by} WHERE id = {session}"
        )
