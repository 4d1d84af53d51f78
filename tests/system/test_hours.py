"""Opening hours in a real server, on the night when the clocks go forward."""

import numpy
import soundfile

from rig.faketime import clock_at
from rig.processes import wait_for
from rig.server import Server

SCENE = """
format = 1
room = { name = "hall", fade_s = 2 }
instrument = { model = "standard-map", k = 0 }

[hours]
time_zone = "Europe/Oslo"
open = { from = "02:30", to = "06:00" }
"""


def test_a_room_is_silent_until_it_opens_and_then_fades_in(rig):
    # At 01:00 UTC Oslo goes from 02:00 to 03:00, so 02:30 comes then.
    usual = dict(rig.env)
    rig.env |= clock_at("2027-03-28 00:59:56")
    server = Server(rig, rig.write("night.toml", SCENE))
    rig.env = usual
    wait_for(
        lambda: server.query("SELECT 1 FROM inputs") and server.parameter("hall.open"), "02:30"
    )
    server.play_for(3)
    server.stop()

    opened = "SELECT tick, unix_ms FROM inputs WHERE name = 'open' AND numbers = '[1]'"
    ((tick, unix_ms),) = server.query(opened)
    assert 0 <= unix_ms - 1806195600_000 < 2000
    rig.run("render", "--session", "last", "--db", server.db, "-o", "night.wav")
    sound, rate = soundfile.read(rig.folder / "night.wav")

    def peak(start, end):
        frames = [int((tick / 1000 + seconds) * rate) for seconds in (start, end)]
        return numpy.abs(sound[max(frames[0], 0) : frames[1]]).max()

    assert peak(-60, 0) < 1e-4
    assert 0.2 < peak(0.9, 1) / peak(2.1, 2.5) < 0.3
