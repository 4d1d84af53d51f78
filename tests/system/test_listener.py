"""A watch's voices, and its listener on headphones."""

from base64 import b64decode
from contextlib import closing

import numpy as np
import pytest

from rig.processes import Rig, wait_for
from rig.server import Refused, Server

INVALID_ARGUMENT, NOT_FOUND = 3, 5

# One tone, from the speaker at the right.
SCENE = """
format = 2
title = "{title}"

[[room]]
name = "hall"
layout = [
  {{ angle = 0, distance = 3 }},
  {{ angle = 90, distance = 3, output = 5 }},
  {{ angle = 180, distance = 3 }},
  {{ angle = -90, distance = 3 }},
  {{ angle = 0, elevation = 90, distance = 3 }},
]

[[instrument]]
name = "tone"
model = "standard-map"
k = 0
frequency_hz = 3000
position = 0.25
"""
HEADPHONES = {"listen": "hall", "binaural": True}


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    with Rig(tmp_path_factory.mktemp("listener")) as rig:
        scene = rig.folder / "hall.toml"
        scene.write_text(SCENE.format(title="first"))
        server = Server(rig, scene)
        server.play_for(1)
        # This answers once the log has been written as far as now.
        server.call("Control/Set", assignments=[{"parameter": "tone.k", "number": 0}])
        yield server, scene


def right_over_left_db(frame):
    ears = np.frombuffer(b64decode(frame["audio"]), "<i2").reshape(-1, 2).astype(float)
    left, right = np.sum(ears**2, axis=0) + 1
    return 10 * np.log10(right / left)


def within(watch, frames, wanted):
    return any(wanted(frame) for _, frame in zip(range(frames), watch))


@pytest.mark.parametrize("span", [{}, {"session": 1, "fromTick": 500}], ids=["live", "logged"])
def test_a_voice_at_the_right_is_reported_there(site, span):
    server, _ = site
    with closing(server.stream("Viewer/Watch", span, voices=True, levels=True)) as watch:
        frame = [next(watch), next(watch)][-1]
    (voices,) = frame["voices"]
    assert (voices["instrument"], voices["room"], len(voices["indices"])) == ("tone", "hall", 1)
    assert 0 <= voices["indices"][0] < voices["indexLimit"]
    assert voices["positionsMm"] == pytest.approx([3000, 0, 0], abs=2)
    # Output 5 is the second speaker, and plays the whole voice.
    assert np.argmax(frame["levels"]) == 1
    assert voices["levelsDb"][0] == pytest.approx(20 * np.log10(frame["levels"][1]), abs=1.5)


def test_a_plain_watch_has_neither_voices_nor_an_id(site):
    server, _ = site
    with closing(server.stream("Viewer/Watch", listen="hall")) as watch:
        first = next(watch)
    assert (first["voices"], first["watchId"]) == ([], "")


@pytest.mark.parametrize(
    "listener, side", [({}, 1), ({"angle": 180}, -1), ({"x": 5}, -1)], ids=str
)
def test_a_replay_is_heard_from_where_the_listener_starts(site, listener, side):
    server, _ = site
    span = {"session": 1, "fromTick": 500, "toTick": 600}
    *_, last = server.stream("Viewer/Watch", span | HEADPHONES, listener=listener)
    assert side * right_over_left_db(last) > 4


@pytest.mark.parametrize(
    "listener, cause",
    [({"x": 1001}, "x must"), ({"z": "Infinity"}, "z must"), ({"angle": "NaN"}, "angle must")],
)
def test_bad_numbers_are_refused(site, listener, cause):
    server, _ = site
    with pytest.raises(Refused, match=cause):
        next(server.stream("Viewer/Watch", HEADPHONES, listener=listener))
    with closing(server.stream("Viewer/Watch", HEADPHONES)) as watch:
        with pytest.raises(Refused, match=cause) as refusal:
            server.call("Viewer/MoveListener", watchId=next(watch)["watchId"], listener=listener)
    assert refusal.value.code == INVALID_ARGUMENT


def test_half_a_request_for_headphones_is_refused(site):
    server, _ = site
    with pytest.raises(Refused, match="binaural needs listen"):
        next(server.stream("Viewer/Watch", binaural=True))
    with pytest.raises(Refused, match="only a binaural watch"):
        next(server.stream("Viewer/Watch", listen="hall", listener={"angle": 90}))


def test_a_listener_turns_alone_and_stays_turned_in_a_new_scene(site):
    server, scene = site
    with (
        closing(server.stream("Viewer/Watch", HEADPHONES)) as mine,
        closing(server.stream("Viewer/Watch", HEADPHONES)) as other,
    ):
        watch_id = next(mine)["watchId"]
        assert len(watch_id) == 32 and watch_id != next(other)["watchId"]
        server.call("Viewer/MoveListener", watchId=watch_id, listener={"angle": 180})
        assert within(mine, 300, lambda frame: right_over_left_db(frame) < -4)

        scene.write_text(SCENE.format(title="second"))
        server.call("Control/Reload")
        for watch, side in [(mine, -1), (other, 1)]:
            assert within(watch, 300, lambda frame: frame.get("scene", {}).get("title") == "second")
            assert within(watch, 300, lambda frame: side * right_over_left_db(frame) > 4)

    def forgotten():
        try:
            server.call("Viewer/MoveListener", watchId=watch_id)
        except Refused as refusal:
            return refusal.code == NOT_FOUND
        return False

    wait_for(forgotten, "the watch to be forgotten")
