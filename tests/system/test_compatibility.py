"""What each release promised still holds. tests/releases/record makes the files."""

import json
import shutil
import sqlite3
import time
from contextlib import closing

import pytest

from rig import api, rpc, sound
from rig.processes import ROOT
from rig.server import Server

RELEASES = sorted(file.parent for file in (ROOT / "tests" / "releases").glob("*/api.txt"))


@pytest.fixture(params=RELEASES, ids=lambda folder: folder.name)
def release(request, rig):
    """Its files are copied to where the commands run."""
    shutil.copytree(request.param, rig.folder, dirs_exist_ok=True)
    return request.param


def assert_renders_as(rig, expected, *arguments):
    then = sound.read(rig.folder / expected)
    rig.run("render", *arguments, "--seconds", len(then.samples) / sound.RATE, "-o", "now.wav")
    now = sound.read(rig.folder / "now.wav")
    assert now.samples.shape == then.samples.shape
    assert sound.difference_db(now, then, skip=0) < -120


def test_the_api_changes_only_by_addition(release):
    promised = (release / "api.txt").read_text().splitlines()
    assert sorted(set(promised) - set(api.promises(ROOT / "proto"))) == []


@pytest.mark.parametrize(
    "old, new, breaks",
    [
        ("int32 a = 1;", "int32 a = 1; int32 b = 2;", False),
        ("NO = 0;", "NO = 0; YES = 1;", False),
        ("int32 a = 1;", "", True),
        ("int32 a = 1;", "int32 b = 1;", True),
        ("int32 a = 1;", "int32 a = 2;", True),
        ("int32 a = 1;", "int64 a = 1;", True),
        ("int32 a = 1;", "repeated int32 a = 1;", True),
        ("int32 a = 1;", "oneof o { int32 a = 1; }", True),
        ("NO = 0;", "NONE = 0;", True),
        ("returns (M)", "returns (stream M)", True),
    ],
)
def test_that_check_tells_an_addition_from_a_change(tmp_path, old, new, breaks):
    def promises(text):
        (tmp_path / "a.proto").write_text(f'syntax = "proto3"; package p; {text}')
        return set(api.promises(tmp_path))

    text = "message M { int32 a = 1; enum E { NO = 0; } } service S { rpc R(M) returns (M); }"
    assert bool(promises(text) - promises(text.replace(old, new))) == breaks


def test_a_scene_sounds_as_it_did(rig, release):
    assert_renders_as(rig, "scene.flac", "scene.toml")


def test_an_exported_session_imports_and_sounds_as_it_did(rig, release):
    rig.run("sessions", "import", "session.temblor")
    assert_renders_as(rig, "session.flac", "--session", 1)


def test_a_log_reads_and_sounds_as_it_did_and_takes_new_sessions(rig, release):
    rig.env["TZ"] = "UTC"
    then = json.loads((release / "events.json").read_text())
    now = rig.json("sessions", "events", 1, "--db", "log.db")
    assert len(now) == len(then) > 0
    assert all(old.items() <= new.items() for old, new in zip(then, now))

    Server(rig, "quicksand", db="log.db").stop()
    assert [session["id"] for session in rig.json("sessions", "list", "--db", "log.db")] == [1, 2]
    assert_renders_as(rig, "session.flac", "--session", 1, "--db", "log.db")


def test_files_of_a_newer_version_are_refused_untouched(rig):
    before = {}
    for name in "log.db", "session.temblor":
        path = rig.write(name, (RELEASES[-1] / name).read_bytes())
        with closing(sqlite3.connect(path)) as database:
            database.execute("PRAGMA user_version = 1000")
        before[path] = path.read_bytes()
    listen = ["--listen", "127.0.0.1:0", "--no-http"]
    for arguments in [
        ["serve", "quicksand", *listen, "--db", "log.db"],
        ["replay", 1, *listen, "--db", "log.db"],
        ["render", "--session", 1, "-o", "never.wav", "--db", "log.db"],
        ["sessions", "prune", 1, "--db", "log.db"],
        ["sessions", "import", RELEASES[-1] / "session.temblor", "--db", "log.db"],
        ["sessions", "import", "session.temblor", "--db", "new.db"],
    ]:
        assert "from a newer Temblor" in rig.run(*arguments, status=1).stderr
    assert {path: path.read_bytes() for path in before} == before
    assert not (rig.folder / "new.db").exists()


def test_no_hand_silences_a_node_of_the_first_release(rig):
    server = Server(rig, RELEASES[0] / "scene.toml")
    server.run("preset", "save", "together")
    server.run("set", "web.solo=1")
    server.run("preset", "save", "alone")
    server.run("set", "web.solo=default")
    server.play_for(1.5)
    with rpc.connect(server) as channel:
        node = rpc.Subscriber(channel, "old")
        assert node.until("welcome")
        held = server.run("set", "nail.lambda=hold 0.9")
        assert "set but not held" in held.stdout + held.stderr
        for command in ["set", "web.solo=1"], ["preset", "recall", "alone"]:
            assert 'node "old" is of version 0.1.0' in server.run(*command, status=1).stderr
        server.run("preset", "recall", "together")
        server.play_for(1.5)
        assert server.status()["nodes"][0]["connected"]


@pytest.mark.parametrize("gateway, visitors", [("old", 1), ("python", 2), ("", 2)])
def test_only_a_gateway_that_marks_no_repeats_has_them_guessed(rig, gateway, visitors):
    scene = """format = 2
        instrument = [{ model = "standard-map" }]
        sensor = [{ name = "door", kind = "distance", recover_ms = 300 }]"""
    server = Server(rig, rig.write("door.toml", scene))
    sent = time.monotonic()
    for happened in sent - 60, sent - 59.2:
        age_ms = round(1000 * (time.monotonic() - happened))
        server.call("Sensors/PublishEvent", sensor="door", gateway=gateway, ageMs=age_ms)
    server.stop()
    (session,) = rig.json("sessions", "list", "--db", server.db)
    assert session["visitors"] == visitors
