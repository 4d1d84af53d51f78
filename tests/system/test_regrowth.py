"""FracWave's action `regrow`, between a server and its nodes."""

import pytest

from rig import rpc, sound
from rig.server import Server

SCORE = """
[[instrument]]
model = "fracwave"
regrowth = true
cell = { name = "p", f_osc = 400, duration_ms = 40 }
stream = { name = "s", mutate = "p", percent = { f_osc = 40 } }
"""


def test_a_node_that_joins_after_it_records_what_the_log_renders(rig):
    scene = rig.write("score.toml", SCORE)
    server = Server(rig, scene)
    server.run("act", "fracwave.regrow", 2)
    server.play_for(1.5)
    rig.run("node", "--server", server.address, "--record", "node.wav", "--seconds", 1.5)
    server.play_for(0.3)
    server.stop()
    rig.run("render", "--session", "last", "--db", server.db, "-o", "log.wav")
    heard, logged = (sound.read(rig.folder / name) for name in ("node.wav", "log.wav"))
    heard.samples = heard.samples[: -sound.RATE // 4]  # A node fades out as it stops.
    assert sound.difference_db(heard, logged) < -120

    rig.run("render", scene, "--seconds", logged.end / sound.RATE, "-o", "untouched.wav")
    assert sound.difference_db(heard, sound.read(rig.folder / "untouched.wav")) > -20


def test_a_node_that_lacks_it_is_told_to_update(rig):
    server = Server(rig, rig.write("score.toml", SCORE))
    with rpc.connect(server) as channel:
        for old in ({}, {"newest_revision": 5, "protocol": 2}):
            with pytest.raises(Exception, match="needs engine revision 6"):
                rpc.Subscriber(channel, "old", **old).until("welcome")
        assert rpc.Subscriber(channel, "new", newest_revision=6, protocol=2).until("welcome")
