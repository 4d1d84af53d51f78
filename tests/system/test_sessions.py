"""`temblor sessions`, on the log of a real server."""

import csv
import io
import json
import os
import shutil
import sqlite3
import subprocess
import time
from contextlib import closing
from datetime import datetime

import pytest

from rig import sound
from rig.processes import TEMBLOR, Rig, wait_for
from rig.server import Server

TITLE = "=HYPERLINK(\"x\"); DROP TABLE sessions; -- l'été"
SCENE = f"""
title = {json.dumps(TITLE)}

[[instrument]]
name = "web"
model = "lattice"
displace = [0.5]
am = true
scale_file = "fifths.scl"
combinations = [{{ parameter = "stiffness", values = [1, 2, 3, 4] }}]

[[sensor]]
name = "entrance"
kind = "distance"
advances = ["web"]
"""


@pytest.fixture(scope="module")
def played(tmp_path_factory):
    """The log of a session with a visitor, and a second later an operator."""
    with Rig(tmp_path_factory.mktemp("played")) as rig:
        scale = rig.write("fifths.scl", "fifths\n2\n3/2\n2/1\n")
        server = Server(rig, rig.write("scene.toml", SCENE), "--set", "web.damping=0.1")
        server.call("Sensors/PublishEvent", sensor="entrance", value=87)
        server.play_for(1.2)
        server.run("next")
        server.stop()
        scale.unlink()
        # The log covers the nodes' fade-out, so it ends a moment from now.
        [(end_ms,)] = server.query("SELECT end_unix_ms FROM sessions")
        wait_for(lambda: time.time() * 1000 > end_ms + 1, "the session's end")
        return server.db


@pytest.fixture
def log(rig, played):
    """A copy of that log, where commands look by default."""
    path = rig.folder / "data/temblor/temblor.db"
    path.parent.mkdir(parents=True)
    shutil.copy(played, path)
    return path


def edit(log, sql, *values):
    with closing(sqlite3.connect(log)) as database, database:
        database.execute(sql, values)


def kinds(rig, *arguments):
    return [event["kind"] for event in rig.json("sessions", "events", "last", *arguments)]


def test_list_show_and_events_tell_what_was_played(rig, log):
    (session,) = rig.json("sessions", "list")
    assert (session["id"], session["title"], session["ended"]) == (1, TITLE, True)
    assert (session["events"], session["visitors"]) == (2, 1)
    assert TITLE in rig.run("sessions", "list").stdout

    events = rig.json("sessions", "events", 1)
    assert [(e["kind"], e["instrument"], e["combination"]) for e in events] == [
        ("distance", "web", 1),
        ("operator", "web", 2),
    ]
    assert "entrance" in rig.run("sessions", "events", 1).stdout

    shown = rig.json("sessions", "show", "last")
    assert shown["scene"]["overrides"] == ["web.damping=0.1"]
    assert shown["scene"]["files"] == ["fifths.scl"]
    assert shown["inputs_by_kind"] == {"next": 1, "trigger": 1}
    assert sum(hour["visitors"] for hour in shown["visitors_by_hour"]) == 1
    assert "2 (1 distance, 1 operator)" in rig.run("sessions", "show", 1).stdout
    assert rig.run("sessions", "show", 1, "--scene").stdout == SCENE


def test_the_sqlite3_shell_reads_events_as_plain_columns(log):
    query = "SELECT kind, instrument, combination FROM events WHERE session = 1"
    rows = subprocess.check_output(["sqlite3", "-readonly", log, query], text=True)
    assert rows.split() == ["distance|web|1", "operator|web|2"]


def test_a_log_in_a_read_only_folder_is_read_but_not_pruned(rig, log):
    # Without its capabilities, root keeps to a folder's permissions too.
    humbled = ["setpriv", "--bounding-set=-all", "--inh-caps=-all"] if os.getuid() == 0 else []
    log.parent.chmod(0o555)
    listing, pruning = (
        rig.spawn(*humbled, TEMBLOR, "sessions", *words) for words in (["list"], ["prune", 1])
    )
    listing.wait()
    pruning.wait(1)
    log.parent.chmod(0o755)
    assert TITLE in listing.output()
    assert "Permission denied" in pruning.output()


def test_a_span_is_given_in_seconds_or_by_the_local_clock(rig, log):
    rig.env["TZ"] = "Asia/Kolkata"
    second = rig.json("sessions", "events", 1)[1]
    time = datetime.fromisoformat(second["time"])
    assert second["time"].endswith("+05:30")
    for moment in second["tick"] / 1000, second["time"], f"{time:%H:%M:%S}", f"{time:%F %T}":
        assert kinds(rig, "--from", moment) == ["operator"]
        assert kinds(rig, "--to", moment) == ["distance"]

    rig.run("render", "--session", 1, "--from", f"{time:%H:%M:%S}", "-o", "late.wav")
    first_tick = sound.read(rig.folder / "late.wav").first // 48
    assert first_tick == pytest.approx(second["tick"] - time.microsecond // 1000, abs=1)


def test_exported_events_hold_no_formula(rig, log):
    sources = ["=1+1", "+1", "-1", "@SUM(A1)", " =1", "\t=1", 'a,"b";=1\n=2']
    for place, source in enumerate(sources):
        edit(log, "INSERT INTO events VALUES (1, 0, ?, 0, 'route', 'web', 0, ?)", 9 + place, source)
    rig.run("sessions", "export", 1, "-o", "events.CSV")
    rig.run("sessions", "export", 1, "-o", "events.json")
    text = (rig.folder / "events.CSV").read_text()
    assert text == rig.run("sessions", "export", 1).stdout

    cells = [row["source"] for row in csv.DictReader(io.StringIO(text)) if row["kind"] == "route"]
    assert cells == [f"'{source}" for source in sources[:-1]] + sources[-1:]
    events = json.loads((rig.folder / "events.json").read_text())
    assert [event["source"] for event in events if event["kind"] == "route"] == sources


def test_one_exported_file_is_all_that_a_replay_needs(rig, log):
    rig.run("sessions", "export", "last", "-o", "one.temblor")
    assert rig.json("sessions", "import", "one.temblor", "--db", "other.db") == {"id": 1}
    for name, db in ("a", log), ("b", "one.temblor"), ("c", "other.db"):
        rig.run("render", "--session", 1, "--db", db, "-o", f"{name}.wav")
    original, *copies = (sound.read(rig.folder / f"{name}.wav").samples for name in "abc")
    assert sound.peak_db(original) > -60
    assert all((copy == original).all() for copy in copies)
    assert [path.name for path in rig.folder.glob("*one.temblor*")] == ["one.temblor"]


def test_a_damaged_import_changes_nothing(rig, log):
    rig.run("sessions", "export", 1, "-o", "one.temblor")
    whole = (rig.folder / "one.temblor").read_bytes()
    before = log.read_bytes()
    for content, message, status in [
        (whole.replace(b"operator", b"0perator"), "checksum is wrong", 1),
        (whole[: len(whole) // 2], "is damaged", 1),
        (whole.replace(b"\n", b"\r\n"), "bad.temblor", 1),
        (SCENE, "not a Temblor session log", 2),
    ]:
        result = rig.run("sessions", "import", rig.write("bad.temblor", content), status=status)
        assert message in result.stderr
    assert log.read_bytes() == before


def test_prune_removes_what_it_said_it_would(rig, log):
    rig.run("sessions", "export", 1, "-o", "one.temblor")
    rig.run("sessions", "import", "one.temblor")
    assert rig.json("sessions", "prune", "--keep-days", 1) == []
    planned = rig.json("sessions", "prune", "--keep-days", 0, "--dry-run")
    assert [(cut["id"], cut["whole"]) for cut in planned] == [(1, True)]
    rig.run("sessions", "prune", 1, 7, status=1)
    assert len(rig.json("sessions", "list")) == 2

    assert rig.json("sessions", "prune", "--keep-days", 0) == planned
    rig.run("render", "--session", 2, "-o", "still.wav")
    assert "Removed session 2" in rig.run("sessions", "prune", "last").stdout
    assert rig.json("sessions", "list") == []


def test_wrong_commands_say_why_and_lose_nothing(rig, log):
    before = log.read_bytes()
    kept = rig.write("kept.csv", "kept")
    for arguments, message, status in [
        ([], "say what to do", 2),
        (["lsit"], 'did you mean "list"', 2),
        (["events", "first"], "is no session", 2),
        (["events", 2], "has no session 2", 1),
        (["list", "--db", "missing.db"], "no session log at missing.db", 1),
        (["export", 1, "-o", kept, "--from", "noon"], "is no moment", 2),
        (["export", 1, "-o", log], "is the log itself", 2),
        (["export", 1, "-o", "part.temblor", "--from", 1], "exported whole", 2),
        (["export", 1, "--format", "session"], "needs a file", 2),
        (["export", 1, "-o", "no/such.csv"], "cannot write", 1),
        (["prune"], "either sessions to remove, or --keep-days", 2),
    ]:
        assert message in rig.run("sessions", *arguments, status=status).stderr
    assert log.read_bytes() == before
    assert kept.read_text() == "kept"
    assert not (rig.folder / "missing.db").exists()


def test_a_session_that_does_not_play_as_it_was_logged_says_so(rig):
    server = Server(rig, "scratch")
    server.run("set", "scratch.dx=0.2")
    server.play_for(5)
    server.stop()
    render = "render", "--session", 1, "--db", server.db, "-o", "out.wav"
    assert rig.run(*render, "--json").stderr == ""
    server.edit_log("DELETE FROM inputs")
    assert "differs from the one given, in scratch" in rig.run(*render).stderr
