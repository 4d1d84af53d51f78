"""`temblor sonify`, and a table from its file to the speakers and back out of the log."""

import datetime
import math
import random

import mido
import numpy as np
import pytest

from rig import nodes, sound
from rig.server import Server


def write_table(rig, header, rows, name="data.csv"):
    return rig.write(name, "\n".join([header, *(",".join(map(str, row)) for row in rows)]) + "\n")


def catalogue(rig, count):
    """Newest first, in bursts, with the measurement behind an id and a place."""
    chance = random.Random(1)
    time, rows = datetime.datetime(2024, 1, 1), []
    for number in range(count):
        time += datetime.timedelta(seconds=round(chance.expovariate(1 / 300) * chance.randrange(2)))
        place = f'"{number} km N of Town, Land"'
        rows.append((number, f"{time.isoformat()}Z", chance.randint(-179, 179), place))
        rows[-1] += (round(1 + chance.expovariate(1.5), 1),)
    return write_table(rig, "id,time,longitude,place,mag", reversed(rows))


def notes_of(path):
    """By track: each note's start in seconds, and its key."""
    midi, tracks = mido.MidiFile(path), {}
    tempo = next(message.tempo for message in midi.tracks[0] if message.type == "set_tempo")
    for track in midi.tracks[1:]:
        now, held, notes = 0, set(), tracks.setdefault(track.name, [])
        for message in track:
            now += mido.tick2second(message.time, midi.ticks_per_beat, tempo)
            if message.type == "note_on":
                assert message.note not in held
                held.add(message.note)
                notes.append((round(now, 4), message.note))
            elif message.type == "note_off":
                held.remove(message.note)
        assert not held
    return tracks


def note_at(samples, seconds, length=0.2):
    first = round(seconds * sound.RATE)
    hz, amplitudes = sound.spectrum(samples[first : first + round(length * sound.RATE)].sum(axis=1))
    return 69 + 12 * math.log2(hz[amplitudes.argmax()] / 440)


def test_ten_thousand_events_are_ten_thousand_notes_and_nothing_is_dropped_in_silence(rig):
    said = rig.run("sonify", catalogue(rig, 10_000), "-o", "out.mid").stdout
    assert "bells, for 10000 rows" in said and "place" in said and "not heard: id" in said
    assert [(name, len(notes)) for name, notes in notes_of(rig.folder / "out.mid").items()] == [
        ("mag", 10_000)
    ]


def test_events_sound_without_reaching_the_limiter(rig):
    rig.run("sonify", catalogue(rig, 600), "--seconds", 6, "-o", "out.wav")
    samples = sound.read(rig.folder / "out.wav").samples
    assert samples.shape[1] == 2 and 6 < len(samples) / sound.RATE < 7.8
    assert -20 < sound.peak_db(samples) < -2 and sound.peak_db(samples[-480:]) < -50


def test_a_dense_series_glides_through_three_octaves(rig):
    file = write_table(rig, "Year,CO2 (ppm)", ((1900 + k / 50, 300 + k / 50) for k in range(5001)))
    said = rig.run("sonify", file, "--seconds", 6, "--scale", "none", "-o", "out.wav").stdout
    assert "a glide" in said and "co2, from 300 to 400 ppm, is the pitch, C3 to C6" in said
    samples = sound.read(rig.folder / "out.wav").samples
    for seconds in [1, 3, 5]:
        assert note_at(samples, seconds - 0.05) == pytest.approx(48 + 6 * seconds, abs=0.6)
    assert sound.peak_db(samples[-480:]) < -60


def test_a_vibration_is_heard_by_its_swing_and_a_faint_trend_by_its_mean(rig):
    chance = random.Random(1)
    rows = [
        ((1000 if 24_000 < k < 36_000 else 1) * math.sin(k / 5), chance.random() + k / 3e5)
        for k in range(60_000)
    ]
    file = write_table(rig, "counts,drift", rows)
    options = ["--seconds", 5, "--scale", "none", "-o", "out.wav"]
    assert "the swing of counts" in rig.run("sonify", file, "--pitch", 1, *options).stdout
    samples = sound.read(rig.folder / "out.wav").samples
    assert [round(note_at(samples, at) / 3) * 3 for at in [1, 2.5, 4]] == [48, 84, 48]
    assert "the running mean of drift" in rig.run("sonify", file, "--pitch", 2, *options).stdout
    samples = sound.read(rig.folder / "out.wav").samples
    assert note_at(samples, 4.6) - note_at(samples, 0.2) > 18


def test_times_alone_strike_one_note_and_it_says_so(rig):
    file = write_table(rig, "t,v", [(0, "1.5±0.1"), (1, "1.7±0.1")])
    assert "no column of numbers is left" in rig.run("sonify", file, "-o", "out.mid").stdout


def test_a_constant_is_one_note_and_two_values_are_a_fifth(rig):
    file = write_table(rig, "flat,door", [(7, 0), (7, 1), (7, 0), (7, 0), (7, 1)])
    rig.run("sonify", file, "-o", "door.mid")
    assert notes_of(rig.folder / "door.mid") == {
        "door": [(0, 60), (0.5, 67), (1, 60), (1.5, 60), (2, 67)]
    }
    rig.run("sonify", file, "--pitch", "flat", "-o", "flat.wav")
    assert note_at(sound.read(rig.folder / "flat.wav").samples, 1) == pytest.approx(60, abs=0.3)


def test_an_outlier_takes_the_end_note_and_is_counted(rig):
    file = write_table(rig, "power", [(1e6 if k == 150 else k % 11,) for k in range(300)])
    said = rig.run("sonify", file, "--voice", "bells", "--scale", "none", "-o", "out.mid").stdout
    assert "power, from 0 to 20 with 1 outlier held at the ends, is the pitch, C3 to C6" in said
    keys = [key for _, key in notes_of(rig.folder / "out.mid")["power"]]
    assert (keys[0], keys[10], keys[150]) == (48, 66, 84)


def test_several_series_have_a_track_each_and_a_gap_strikes_nothing(rig):
    file = write_table(rig, "Rain (mm),Wind", [(1, 5), ("n/a", 6), (3, 9)])
    rig.run("sonify", file, "--pitch", "Rain (mm),wind", "-o", "bells.mid")
    tracks = notes_of(rig.folder / "bells.mid")
    assert {name: [time for time, _ in notes] for name, notes in tracks.items()} == {
        "rain": [0, 2],
        "wind": [0, 1, 2],
    }
    rig.run("sonify", file, "--pitch", "wind", "--voice", "glide", "-o", "glide.mid")
    keys = [key for _, key in notes_of(rig.folder / "glide.mid")["wind"]]
    assert keys == [48, 50, 52, 53, 55, 57, 59, 60, 62]


def test_level_and_angle_follow_their_columns(rig):
    file = write_table(rig, "a,b", [(1, 0), (1, 1)])
    rig.run("sonify", file, "--pitch", "a", "--level", "b", "--angle", "b", "-o", "out.wav")
    samples = sound.read(rig.folder / "out.wav").samples
    first, last = (samples[at * sound.RATE :][:4800] for at in [0, 2])
    assert sound.rms_db(last) - sound.rms_db(first) == pytest.approx(24, abs=1)
    assert np.abs(first).max(axis=0).argmax() == 0 and np.abs(last).max(axis=0).argmax() == 1


def test_the_scene_makes_the_same_sound_from_another_folder(rig):
    (rig.folder / "scenes").mkdir()
    file = catalogue(rig, 30)
    for output in ["out.wav", "scenes/out.toml"]:
        rig.run("sonify", file, "--time", "time", "--seconds", 3, "-o", output)
    rig.run("render", "scenes/out.toml", "--seconds", 2.9, "-o", "again.wav")
    again, first = (sound.read(rig.folder / name) for name in ["again.wav", "out.wav"])
    assert sound.difference_db(again, first, skip=0) < -120
    report = rig.json("check", "scenes/out.toml")["instruments"][0]
    assert (report["rows"], report["columns"]) == (30, ["id", "longitude", "mag"])
    trace = rig.run("trace", "scenes/out.toml", "--instrument", "data", "--steps", 3000).stdout
    assert trace.startswith("step,id,longitude,mag,row,progress\n0,")


def test_a_node_plays_a_steered_table_and_the_session_replays_without_its_file(rig):
    rig.run("sonify", catalogue(rig, 200), "--seconds", 1.5, "-o", "piece.toml")
    server = Server(rig, "piece.toml")
    node = nodes.start_node(rig, server.address, "hall", "--record", "hall.wav")
    server.wait_for_node("hall")
    server.run("act", "data.seek", "0.6")
    server.run("set", "data.speed=2.5")
    assert "speed = 2.5" in server.run("preset", "export").stdout
    server.play_for(2)
    node.stop()
    server.stop()
    (rig.folder / "data.csv").unlink()
    rig.run("sessions", "export", "last", "--db", server.db, "-o", "piece.temblor")
    server.db = rig.folder / "other.db"
    rig.run("sessions", "import", "piece.temblor", "--db", server.db)
    offline = nodes.render_session(rig, server)
    assert sound.difference_db(sound.read(rig.folder / "hall.wav"), offline) < -120


def test_a_table_given_as_a_scene_points_to_sonify(rig):
    assert "temblor sonify" in rig.run("check", catalogue(rig, 3), status=2).stderr


@pytest.mark.parametrize(
    "options, cause",
    [
        (["-o", "data.csv"], "would be overwritten"),
        (["-o", "old.toml"], "would be overwritten"),
        (["-o", "out.json"], "the name says JSON"),
        (["-o", "out.wav", "--pitch", "mga"], "--pitch: unknown column"),
        (["-o", "out.wav", "--level", "mag,id"], "one for each of --pitch"),
    ],
)
def test_what_cannot_be_done_is_named_and_writes_nothing(rig, options, cause):
    file = catalogue(rig, 5)
    rig.write("old.toml", "# Mine.\n")
    before = {path: path.read_bytes() for path in rig.folder.glob("*.*")}
    assert cause in rig.run("sonify", file, *options, status=2).stderr
    assert {path: path.read_bytes() for path in rig.folder.glob("*.*")} == before
