"""Cues and fades from each kind of client, and renders that start late."""

import re
from datetime import timedelta

import pytest

import temblor
from rig import sound
from rig.faketime import clock_at
from rig.osc import Bridge
from rig.processes import PATIENCE, wait_for
from rig.server import Server

SCENE = """
format = 2
loop_s = "4m"
instrument = { name = "tone", model = "standard-map", k = 0.3 }
preset = { name = "soft", set = { tone.gain_db = -20 } }
cue = [
  { name = "morning", clock = "9:00", set = { tone.frequency_hz = 200 } },
  { name = "evening", clock = "18:30", set = { tone.frequency_hz = 300 }, fade_s = "10m" },
  { name = "one", set = { tone.k = 1 } },
  { name = "two", set = { tone.k = 2 } },
  { name = "wet", at_s = "1m50s", set = { tone.reverb_mix = 0.5, tone.reverb_tail = 0.1 } },
  { name = "long", after = "wet", wait_s = 8.5, set = { tone.reverb_tail = 1 }, fade_s = 3 },
]

[hours]
time_zone = "Europe/Oslo"
"""


@pytest.fixture
def server(rig):
    started = Server(rig, rig.write("piece.toml", SCENE))
    wait_for(lambda: started.status()["recentEvents"], "the cues by the clock")
    return started


@pytest.mark.parametrize(
    "utc, hz",
    [("2027-03-27 17:00:00", 200), ("2027-03-27 18:00:00", 300), ("2027-03-28 17:00:00", 300)],
)
def test_a_server_that_starts_at_seven_plays_the_evening_winter_and_summer(rig, utc, hz):
    rig.env |= clock_at(utc)
    server = Server(rig, rig.write("piece.toml", SCENE))
    wait_for(lambda: server.status()["recentEvents"], "the cues")
    assert server.parameter("tone.frequency_hz") == hz


def test_the_command_line_fires_cues_and_fades(server):
    assert server.run("cue", "TWO").stdout == "Fired two.\n"
    assert server.run("cue", "--go").stdout == "Fired one.\n"
    assert server.parameter("tone.k") == 1
    assert 'did you mean "two"' in server.run("cue", "tow", status=2).stderr
    server.run("preset", "recall", "soft", "--fade", "1h30m", "--curve", "smooth")
    server.run("set", "--fade", "0.2", "tone.k=3")
    wait_for(lambda: server.parameter("tone.k") == 3, "the fade")
    assert re.search("gain_db is fading to -20, for another 1h(29|30)m", server.run("cue").stdout)
    assert server.query("SELECT ms, curve FROM fades") == [(5400000, "smooth"), (200, "linear")]
    server.run("set", "--fade", "1:30", "tone.k=1", status=2)
    server.run("set", "--fade", 9, "--curve", "exponential", "tone.k=0", status=2)


def test_python_fires_cues_and_fades(server):
    with temblor.Client(server.address, timeout=PATIENCE) as client:
        (event,) = client.cue("one").events
        assert (event.kind, event.source) == ("cue", "one")
        assert client.status().standby == "two"
        client.go()
        assert server.parameter("tone.k") == 2
        client.set("tone.k", 4, fade="1m30.5s")
        client.recall_preset("soft", fade=timedelta(hours=1))
        with pytest.raises(ValueError, match="not a duration"):
            client.set("tone.k", 4, fade="1h30")
    assert server.query("SELECT ms FROM fades") == [(90500,), (3600000,)]


def test_osc_fires_cues_and_fades(rig, server):
    with Bridge(rig, server, "--output", "none") as bridge:
        for words, fired in [
            (["/temblor/cue", "two"], "two"),
            (["/temblor/go", 1.0], "one"),
            (["/temblor/cue/two"], "two"),
        ]:
            bridge.controller.send(*words)
            bridge.controller.until("/temblor/event", "", "cue", 0, fired)
        bridge.controller.send("/temblor/fade", "tone.k", 0.5, "100ms")
        wait_for(lambda: server.parameter("tone.k") == 0.5, "the fade")
    assert server.query("SELECT ms FROM fades") == [(100,)]


def test_check_says_the_cues_and_the_hours_in_plain_words(rig):
    hours = 'open = { from = "10:00", to = "6:00", days = "tue-sun" }\nclosed = "12-24"\n'
    said = rig.run("check", rig.write("piece.toml", SCENE + hours)).stdout
    assert "every day at 18:30 (6:30 in the evening): sets tone.frequency_hz=300 over 10m" in said
    assert "to 06:00 (6 in the morning) of the next day, for 20h" in said
    assert "Closed on 24 December" in said and "starts again every 4m" in said


@pytest.mark.parametrize(
    "scene, start", [("piece.toml", "2m"), ("standard-map", 45), ("quicksand", 0.5)]
)
def test_a_render_from_later_is_that_span_of_a_whole_one(rig, scene, start):
    rig.write("piece.toml", SCENE)
    first = 120 if start == "2m" else start
    rig.run("render", scene, "--stereo", "--seconds", first + 2, "-o", "whole.wav")
    rig.run("render", scene, "--stereo", "--from", start, "--seconds", 2, "-o", "part.wav")
    part, whole = (sound.read(rig.folder / name) for name in ("part.wav", "whole.wav"))
    assert (part.first, part.end) == (first * sound.RATE, whole.end)
    assert sound.difference_db(part, whole, skip=0, at_least=2) < -120


def test_a_render_from_later_has_the_tail_of_a_reverb_that_a_cue_switched_on(rig):
    wet = "{ web.reverb_mix = 0.5, web.reverb_tail = 1 }"
    web = '{ name = "web", model = "lattice", displace = [1, 0, 0, 0] }'
    scene = rig.write("wet.toml", f"instrument = {web}\ncue = {{ at_s = 45, set = {wet} }}")
    rig.run("render", scene, "--seconds", 47, "-o", "whole.wav")
    rig.run("render", scene, "--from", 46, "--seconds", 1, "-o", "part.wav")
    part, whole = (sound.read(rig.folder / name) for name in ("part.wav", "whole.wav"))
    assert sound.difference_db(part, whole, skip=0, at_least=1) < -120


def test_a_render_hears_a_cue_by_the_clock_when_it_is_named(rig):
    scene = rig.write("piece.toml", SCENE.replace("0.3", "0"))
    render = ["render", scene, "--seconds", 1, "-o", "a.wav"]
    assert "--cue morning" in rig.run(*render).stderr
    rig.run(*render, "--cue", "evening")
    frequencies, amplitudes = sound.spectrum(sound.read(rig.folder / "a.wav").samples[:, 0])
    assert frequencies[amplitudes.argmax()] == pytest.approx(300, abs=2)


def test_a_rehearsal_starts_and_restarts_where_a_render_would_be(rig):
    scene = rig.write(
        "piece.toml",
        """format = 2
        instrument = { name = "tone", model = "standard-map", k = 3 }
        cue = { at_s = "1m", set = { tone.k = 5 }, fade_s = "2m" }""",
    )
    server = Server(rig, scene, "--from", "2m")
    server.play_for(2)
    server.run("reload", "--restart")
    server.play_for(2)
    server.stop()
    rig.run("render", scene, "--from", "2m", "--seconds", 2, "-o", "whole.wav")
    expected = sound.read(rig.folder / "whole.wav").samples[sound.RATE :]
    for session in 1, 2:
        rig.run("render", "--session", session, "--db", server.db, "--seconds", 2, "-o", "a.wav")
        played = sound.read(rig.folder / "a.wav").samples[sound.RATE :]
        assert sound.peak_db(played - expected) < -120 < sound.peak_db(played)
    both = ["--from", 1, "--continue", "--listen", server.address, "--no-http"]
    assert "not both" in rig.run("serve", scene, *both, status=2).stderr


def test_a_cue_by_the_clock_that_nothing_undoes_is_warned_of(rig):
    assert "day and night" not in rig.run("check", rig.write("piece.toml", SCENE)).stderr
    rig.write("piece.toml", re.sub(r".*morning.*\n", "", SCENE))
    assert "evening: no other cue sets tone.frequency_hz" in rig.run("check", "piece.toml").stderr
