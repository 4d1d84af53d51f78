"""A curator's work: counting visitors and saving the best minutes, here and from elsewhere."""

import csv
import io
import shutil
from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

import pytest
import soundfile

from rig import sound
from rig.guarded import GuardedServer
from rig.history import SCENE, play_session
from rig.processes import ROOT, Rig
from rig.server import Server

OSLO = "Europe/Oslo"
MARCH = "--from", "2026-03-01", "--to", "2026-03-04"


@pytest.fixture(scope="module")
def gallery(tmp_path_factory):
    """A server whose clock is in UTC, with four earlier sessions."""
    with Rig(tmp_path_factory.mktemp("gallery")) as rig:
        rig.env["TZ"] = "UTC"
        play_session(rig, "2026-03-01T00:30+01:00", "entrance", "entrance", "garden")
        play_session(rig, "2026-03-03T12:00+01:00")
        play_session(rig, "2026-03-04T12:00+01:00", "entrance")
        play_session(rig, (datetime.now(ZoneInfo(OSLO)) - timedelta(days=1)).isoformat(), "garden")
        server = GuardedServer(rig, "doors.toml")
        for role in "viewer", "operator":
            invitation = rig.run("invite", role, "--name", role, "--address", server.address).stdout
            rig.write(f"{role}.invitation", invitation)
        yield server


@pytest.fixture
def ways(rig, gallery):
    """The options that reach the gallery's log, for someone in Oslo."""
    rig.env["TZ"] = OSLO
    invited = {
        role: ["--invitation-file", gallery.rig.folder / f"{role}.invitation"]
        for role in ("viewer", "operator")
    }
    return invited | {"file": ["--db", gallery.db]}


def test_visitors_are_counted_by_sensor_and_unlogged_days_are_not_zero(rig, ways):
    words = "sessions", "visitors", *MARCH, *ways["viewer"]
    report = rig.json(*words)
    assert (report["by"], report["time_zone"]) == ("day", OSLO)
    assert report["by_sensor"] == {"entrance": 3, "garden": 1}
    assert [day["visitors"] for day in report["periods"]] == [3, None, 0, 1]
    assert report["periods"][1]["time"] == "2026-03-02T00:00:00.000+01:00"

    rows = list(csv.DictReader(io.StringIO(rig.run(*words, "--csv").stdout)))
    assert [(row["day"], row["entrance"]) for row in rows] == [
        ("2026-03-01", "2"),
        ("2026-03-02", ""),
        ("2026-03-03", "0"),
        ("2026-03-04", "1"),
    ]
    text = rig.run(*words).stdout
    assert ["2026-03-02", "not", "logged", "-", "-"] in map(str.split, text.splitlines())
    assert f"Times are in {OSLO}. For the installation's own, add --time-zone UTC" in text
    assert "counted by each" in text

    in_utc = "--time-zone", "UTC", "--sensor", "entrance", *ways["viewer"]
    months = rig.json("sessions", "visitors", "2026", *in_utc)["periods"]
    assert [month["visitors"] for month in months[:3]] == [None, 2, 1]


def test_yesterdays_busiest_minutes_become_flac_for_a_viewer(rig, ways):
    (day,) = rig.json("sessions", "list", *ways["viewer"])[3:4]
    # By its date if the tests have run past midnight.
    yesterday = f"{datetime.now(ZoneInfo(OSLO)) - timedelta(days=1):%F}"
    when = "yesterday" if day["start_time"].startswith(yesterday) else day["start_time"][:10]
    (span,) = rig.json("sessions", "busiest", when, "-o", "busiest.flac", *ways["viewer"])["spans"]
    assert (span["session"], span["by_sensor"]["garden"]) == (4, 1)

    times = "--from", span["from_tick"] / 1000, "--seconds", span["seconds"]
    rig.run("render", "--session", 4, *times, "--stereo", "-o", "here.flac", *ways["file"])
    here, fetched = (sound.read(rig.folder / f"{n}.flac").samples for n in ("here", "busiest"))
    assert (fetched == here).all() and sound.peak_db(fetched) > -60
    info = soundfile.info(rig.folder / "busiest.flac")
    assert (info.format, info.subtype) == ("FLAC", "PCM_24")
    assert (info.channels, info.frames) == (2, round(span["seconds"] * 48000))


def test_a_server_gives_what_its_file_gives(rig, ways):
    for words in [
        ["show", 1],
        ["show", 1, "--json"],
        ["show", 1, "--scene", "--at", "00:30"],
        ["events", 1, "--from", "2026-03-01 00:30"],
        ["events", 1, "--json"],
        ["export", 1],
        ["visitors", *MARCH, "--by", "hour", "--json"],
        ["busiest", *MARCH, "--csv"],
        ["loudest", *MARCH, "--seconds", 1, "--json"],
    ]:
        here, there = (rig.run("sessions", *words, *ways[way]) for way in ("file", "operator"))
        assert here.stdout == there.stdout and len(here.stdout) > 100, words
    here, there = (rig.json("sessions", "list", *ways[way]) for way in ("file", "viewer"))
    assert here[:4] == there[:4] and len(there) == 5

    for way in "file", "operator":
        rig.run("sessions", "export", 1, "-o", f"{way}.temblor", *ways[way])
        rig.run("render", "--session", 1, "--group", "hall", "-o", f"{way}.wav", *ways[way])
    here, there = ((rig.folder / f"{way}.temblor").read_bytes() for way in ("file", "operator"))
    assert here == there
    assert not list(ways["file"][1].parent.glob("*export*"))
    here, there = (sound.read(rig.folder / f"{way}.wav").samples for way in ("file", "operator"))
    assert here.shape[1] == 4 and (here == there).all()


def test_a_viewer_is_not_told_who_sent_what(rig, ways):
    shown = rig.json("sessions", "show", 1, *ways["viewer"])
    assert shown["visitors"] == 3
    assert "text" not in shown["scene"] and "sender" not in shown["versions"][0]
    assert "127.0.0.1" not in rig.run("sessions", "export", 1, *ways["viewer"]).stdout
    for words in ["show", 1, "--scene"], ["export", 1, "-o", "whole.temblor"]:
        assert "operator" in rig.run("sessions", *words, *ways["viewer"], status=1).stderr
    assert not list(rig.folder.glob("*whole*"))


def test_wrong_commands_say_why(rig, ways):
    viewer, invitation = ways["viewer"], ways["viewer"][1]
    for words, message, status in [
        (["sessions", "prune", 1], "stop the server", 2),
        (["sessions", "import", "one.temblor"], "stop the server", 2),
        (["sessions", "list", "--db", "other.db"], "--db or a server, not both", 2),
        (["sessions", "visitors", "2026-02-30"], "is no date", 2),
        (["sessions", "visitors", "today", "--from", "2026"], "alone, or --from", 2),
        (["sessions", "visitors", "--time-zone", "Oslo"], "knows no time zone", 2),
        (["sessions", "visitors", "--sensor", "gardn"], 'did you mean "garden"', 2),
        (["sessions", "busiest", "2026-03-02", "-o", "x.flac"], "x.flac was not written", 1),
        (["sessions", "busiest", *MARCH, "-o", "x.mp3"], "end it in .flac or .wav", 2),
        (["sessions", "busiest", *MARCH, "-o", "x.flac", "--group", "cellar"], "cellar", 2),
        (["sessions", "export", 1, "--format", "csv", "-o", invitation], "the invitation", 2),
        (["render", "-o", "x.wav"], "give --session", 2),
        (["render", "--session", 1, "--ambisonics", 1, "-o", "x.wav"], "on this computer", 2),
    ]:
        assert message in rig.run(*words, *viewer, status=status).stderr, words
    assert not list(rig.folder.glob("*x.*"))


def test_the_usual_invitation_leaves_the_log_on_this_computer_and_says_so(rig, ways):
    rig.env["TEMBLOR_INVITATION_FILE"] = str(ways["viewer"][1])
    complaint = rig.run("sessions", "list", status=1).stderr
    assert "add --invitation-file" in complaint and "no session log" in complaint
    assert rig.run("sessions", "list", *ways["file"]).stderr == ""


def test_each_visitor_counts_once_whatever_the_rooms_hear(rig):
    scene = SCENE.replace("recover_ms = 0, repeat = false", "recover_ms = 60000", 1)
    server = Server(rig, rig.write("doors.toml", scene))

    def fire(identity, minutes_ago=0, sensor="entrance", gateway="door", repeat=False):
        event = dict(id=identity, ageMs=round(minutes_ago * 60000), gateway=gateway, repeat=repeat)
        return server.call("Sensors/PublishEvent", event, sensor=sensor, value=80)["outcome"]

    def counted():
        return rig.json("sessions", "visitors", "--from", "last-year", "--server", server.address)

    # Someone who stayed for three firings, which waited at the gateway.
    assert {fire(f"stay-{n}", 10 - n * 1.01, repeat=n > 0) for n in range(3)} == {"TOO_OLD"}
    server.call("Control/Set", assignments=[{"parameter": "hall.open", "number": 0}])
    assert [fire("closed", sensor="garden") for _ in range(2)] == ["PLAYED", "DUPLICATE"]
    assert counted()["by_sensor"] == {"entrance": 1, "garden": 1}

    server.play_for(0.5)
    server.call("Control/StartReplay", session=1)
    assert {fire(gateway, gateway=gateway) for gateway in ("door", "spare")} == {"REPLAYING"}
    assert counted()["by_sensor"] == {"entrance": 2, "garden": 1}
    assert server.query("SELECT visitors FROM sessions") == [(3,)]
    assert b'temblor_sensor_visitors_total{sensor="entrance"} 2\n' in server.get("/metrics")


def test_a_log_of_the_first_release_is_counted_as_it_lies(rig):
    log = shutil.copy(ROOT / "tests/releases/0.1.0/log.db", rig.folder)
    assert rig.json("sessions", "visitors", "--db", log)["by_sensor"] == {"entrance": 1}
    for measure in "busiest", "loudest":
        (span,) = rig.json("sessions", measure, "--db", log, "-o", "best.wav")["spans"]
        assert span["visitors"] == 1
        assert sound.peak_db(sound.read(rig.folder / "best.wav").samples) > -60
