"""`temblor score`, read back by mido."""

import math

import mido
import pytest

LONE_HZ = math.sqrt(120) / (2 * math.pi)


def score(rig, lines, *options, seconds=5):
    scene = rig.write("web.toml", f"[[instrument]]\nname = 'web'\nmodel = 'lattice'\n{lines}")
    rig.run("score", scene, "-o", "web.mid", "--seconds", seconds, *options)
    return mido.MidiFile(rig.folder / "web.mid")


def notes(track):
    """Each note's start and end in pulses, and its pitch in semitones, with any bend."""
    found, now, bend, sounding = [], 0, 0, None
    for message in track:
        now += message.time
        if message.type == "pitchwheel":
            bend = message.pitch / 4096
        elif message.type == "note_on":
            assert sounding is None
            sounding = (now, message.note)
        elif message.type == "note_off":
            assert sounding[1] == message.note and sounding[0] < now
            found.append((sounding[0], now, message.note + bend))
            sounding = None
    assert sounding is None
    return found


def test_the_built_in_scene_gives_a_track_of_bells_for_each_particle(rig):
    rig.run("score", "lattice", "-o", "bells.mid")
    midi = mido.MidiFile(rig.folder / "bells.mid")
    assert (midi.type, midi.length) == (1, pytest.approx(60))
    assert [track.name for track in midi.tracks[1:]] == [f"web {n}" for n in range(1, 13)]
    assert all(len(notes(track)) > 10 for track in midi.tracks[1:])


def test_bells_fall_on_the_crossings(rig):
    midi = score(rig, "nx = 1\ndisplace = 0.5", "--tempo", 90)
    starts = [start / midi.ticks_per_beat * 60 / 90 for start, _, _ in notes(midi.tracks[1])]
    assert starts == pytest.approx([(n / 2 + 1 / 4) / LONE_HZ for n in range(17)], abs=0.002)
    assert midi.length == pytest.approx(5)


def test_bends_give_the_exact_tuning_and_no_track_plays_drums(rig):
    midi = score(rig, "nx = 17\ndisplace = 0.5\nscale = 'harmonics'\nbell_root_hz = 110", "--bend")
    for n, track in enumerate(midi.tracks[1:], 1):
        assert notes(track)[0][2] == pytest.approx(45 + 12 * math.log2(n), abs=0.001)
        assert all(message.channel != 9 for message in track if not message.is_meta)


@pytest.mark.parametrize("kind", ["bells", "contours"])
def test_a_grid_holds_every_note(rig, kind):
    midi = score(rig, "stiffness = 40\ndisplace = [1]", "--notes", kind, "--grid", 12)
    for track in midi.tracks[1:]:
        pulses = [pulse for note in notes(track) for pulse in note[:2]]
        assert len(pulses) > 20
        assert all(pulse % (midi.ticks_per_beat // 3) == 0 for pulse in pulses)


def test_contours_walk_through_each_particles_scale(rig):
    rig.write("tones.scl", "whole tones\r\n1\r\n200.0\r\n".encode("utf-16"))
    lines = "nx = 2\nmass = 10\ndisplace = 0.5\ndegree_stride = 0"
    options = "--notes contours --degrees 6 --scale major --scale tones.scl".split()
    tracks = score(rig, lines, *options).tracks[1:]
    first, second = ([pitch for _, _, pitch in notes(track)[:8]] for track in tracks)
    assert first == [74, 73, 71, 69, 68, 66, 64, 66]
    assert second == [75, 73, 71, 69, 67, 65, 63, 65]


@pytest.mark.parametrize(
    "arguments, reason",
    [
        ("quicksand", "has no lattice"),
        ("lattice --instrument wbe", "web"),
        ("lattice --scale majr", "major"),
        ("lattice --scale absent.scl", "absent.scl"),
        ("lattice --set web.nx=10000 --seconds 101", "100 seconds at most"),
    ],
)
def test_a_refusal_names_the_cause_and_keeps_the_old_file(rig, arguments, reason):
    old = rig.write("old.mid", "precious")
    assert reason in rig.run("score", *arguments.split(), "-o", old, status=2).stderr
    assert old.read_text() == "precious"
