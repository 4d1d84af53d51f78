"""Watching, listening to and browsing a real server's sessions."""

import csv
import io
from base64 import b64decode
from contextlib import ExitStack, closing

import numpy as np
import pytest

from rig import sound
from rig.processes import Rig, wait_for
from rig.server import Refused, Server

INVALID_ARGUMENT, NOT_FOUND, RESOURCE_EXHAUSTED = 3, 5, 8


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    """It has logged two seconds of session 1, with a visitor, and plays on."""
    with Rig(tmp_path_factory.mktemp("browsing")) as rig:
        started = Server(rig, "quicksand")
        started.call("Sensors/PublishEvent", sensor="entrance", value=87)
        started.play_for(2.1)
        started.call("Control/Next")
        yield started


def rendered(rig, server, *arguments):
    rig.run("render", "--session", 1, "--db", server.db, "-o", "render.wav", *arguments)
    return sound.read(rig.folder / "render.wav")


def heard(frames):
    audio = b"".join(b64decode(frame["audio"]) for frame in frames)
    samples = np.frombuffer(audio, "<i2").reshape(-1, 2) / 32767
    return sound.Recording(samples, int(frames[-1]["tick"]) * 48 - len(samples))


def test_a_live_watch_shows_a_change_at_its_tick(server):
    with closing(server.stream("Viewer/Watch", outputs=["sand.*"], levels=True)) as watch:
        first = next(watch)
        assert first["scene"]["title"] == "quivering quicksand"
        assert len(first["levels"]) == 9
        assert "loudness" in [output["name"] for output in first["outputs"]]
        tick = server.call("Control/Next")["tick"]
        frame = next(frame for frame in watch if int(frame["tick"]) > int(tick))
    assert (tick, "operator") in [(event["tick"], event["kind"]) for event in frame["events"]]


def test_listening_to_the_log_gives_its_stereo_render(rig, server):
    span = {"session": 1, "fromTick": 1200, "toTick": 1900}
    listened = heard(list(server.stream("Viewer/Watch", span, listen="hall")))
    assert (listened.first, listened.end) == (1200 * 48, 1900 * 48)
    assert sound.difference_db(listened, rendered(rig, server, "--stereo"), skip=0) < -95
    assert not server.status()["session"]["replay"]


def test_the_archive_gives_sessions_overviews_and_events(server):
    (session,) = server.call("Archive/ListSessions")["sessions"]
    assert (session["id"], session["visitors"], session["ended"]) == ("1", "1", False)

    overview = server.call("Archive/GetOverview", session=1, toTick=2000, bins=2)
    assert len(overview["loudness"]) == 2 and max(overview["loudness"]) > 0
    assert [sum(e["counts"]) for e in overview["events"] if e["kind"] == "distance"] == [1]
    assert sum(hour["visitors"] for hour in overview["hours"]) == 1

    first = server.call("Archive/ListEvents", session=1, limit=1)
    assert first["more"] and first["events"][0]["source"] == "entrance"


def test_downloads_are_the_render_and_the_events(rig, server):
    wav = server.get("/download?session=1&fromTick=1100&toTick=2000&format=wav")
    download = sound.read(rig.write("download.wav", wav))
    assert (download.first, download.samples.shape) == (1100 * 48, (900 * 48, 9))
    assert sound.difference_db(download, rendered(rig, server), skip=0) < -120

    text = server.get("/download?session=1&format=csv").decode()
    assert next(csv.DictReader(io.StringIO(text)))["kind"] == "distance"


def test_wrong_requests_are_refused_by_name(server):
    for method, fields, code, message in [
        ("Viewer/Watch", {"outputs": ["sand.loudnes"]}, INVALID_ARGUMENT, "loudness"),
        ("Viewer/Watch", {"listen": "cellar"}, INVALID_ARGUMENT, "cellar"),
        ("Viewer/Watch", {"framesPerSecond": "NaN"}, INVALID_ARGUMENT, "frames_per_second"),
        ("Viewer/Watch", {"session": 9}, NOT_FOUND, "no session 9"),
        ("Archive/GetOverview", {"session": 1, "bins": 0}, INVALID_ARGUMENT, "bins"),
        ("Archive/ListEvents", {"session": 1, "fromTick": -1}, INVALID_ARGUMENT, "tick 0"),
        ("Archive/ListEvents", {"session": 1, "fromTick": 2, "toTick": 1}, INVALID_ARGUMENT, "end"),
        ("Archive/Download", {"session": 1}, INVALID_ARGUMENT, "format"),
    ]:
        with pytest.raises(Refused, match=message) as refusal:
            server.call(method, fields)
        assert refusal.value.code == code
    beyond = {"session": 1, "fromTick": str(2**63 - 1), "toTick": str(2**63 - 1)}
    assert server.call("Archive/GetOverview", beyond)["loudness"] == []


def test_a_watcher_too_many_is_refused_until_one_leaves(rig):
    server = Server(rig, "quicksand")

    def seated(stack):
        try:
            return next(stack.enter_context(closing(server.stream("Viewer/Watch"))))
        except Refused as refusal:
            assert refusal.code == RESOURCE_EXHAUSTED
            return None

    with ExitStack() as stack:
        assert [bool(seated(stack)) for _ in range(17)] == [True] * 16 + [False]
        stack.close()
        wait_for(lambda: seated(stack), "a free seat")
