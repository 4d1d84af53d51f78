"""The built-in scenes as they sound, and instruments that play a user's sound files."""

import numpy as np
import pytest
import soundfile

from rig import sound
from rig.server import Server

# tests/pieces measures the pieces, which have rests.
SCENES = [
    "lattice-plain",
    "standard-map-plain",
    "fracwave-plain",
    "fracwave-monoliths",
    "fracwave-creatures",
    "scratch-plain",
    "scratch-6a",
    "scratch-6b",
    "scratch-6c",
    "gallery",
]

# One cycle of a waveform, and a frozen table that is filled from a recording.
PLAYERS = {
    "standard-map": "k = 0\nfrequency_hz = 20\nwavetable = '{}'",
    "fracwave": "f_osc = 100\nf_ref = 0\nduration_ms = 60000\nrecording = '{}'",
}


def render(rig, *arguments, seconds):
    rig.run("render", *arguments, "--seconds", seconds, "-o", "out.wav")
    return sound.read(rig.folder / "out.wav")


def pitch(samples):
    hz, amplitudes = sound.spectrum(samples)
    return hz[amplitudes.argmax()]


def instrument(model, lines=""):
    return f"[[instrument]]\nname = '{model}'\nmodel = '{model}'\n{lines}\n"


def write_tone(path, rate=44100, channels=1, subtype=None):
    """Fifty cycles of 1 kHz."""
    tone = 0.2 * np.sin(2 * np.pi * 1000 * np.arange(rate // 20) / rate)
    soundfile.write(path, np.column_stack([tone] * channels), rate, subtype)


@pytest.mark.parametrize("scene", SCENES)
def test_a_scene_sounds_from_its_first_second_as_loud_as_the_others(rig, scene):
    samples = render(rig, scene, "--stereo", seconds=30).samples
    assert sound.rms_db(samples) == pytest.approx(-26, abs=3.5)
    assert sound.rms_db(samples[: sound.RATE]) > -30
    assert sound.rms_db(samples[:, 0]) == pytest.approx(sound.rms_db(samples[:, 1]), abs=3)
    assert sound.peak_db(samples) < -3


def test_the_hall_of_the_gallery_is_felt_in_the_other_rooms(rig):
    for room in ("court", "grotto"):
        usual = render(rig, "gallery", "--group", room, seconds=12)
        hushed = render(rig, "gallery", "--group", room, "--set", "sand.a0=0.003", seconds=12)
        assert sound.difference_db(hushed, usual) > -40


@pytest.mark.parametrize(
    "settings, hz",
    [
        ("standard-map-plain standard-map.k=0 standard-map.frequency_hz=1000", 1000),
        ("scratch-plain scratch.lambda=0.85", 4900),
    ],
)
def test_setting_a_parameter_of_a_built_in_scene_holds_it(rig, settings, hz):
    scene, *assignments = settings.split()
    options = [word for assignment in assignments for word in ("--set", assignment)]
    samples = render(rig, scene, *options, seconds=5).samples[sound.RATE :, 0]
    frequencies, amplitudes = sound.spectrum(samples)
    assert pitch(samples) == pytest.approx(hz, abs=0.5)
    assert amplitudes[frequencies < hz - 10].max() < 1e-5 * amplitudes.max()


@pytest.mark.parametrize("model", ["lattice", "standard-map", "fracwave", "scratch"])
def test_an_instrument_is_heard_at_its_position_as_widely_as_sigma_says(rig, model):
    room = "[[room]]\nname = 'hall'\nring = 5\n"
    scene = rig.write("it.toml", room + instrument(model, "position = 0.4"))

    def lead_db(sigma):
        samples = render(rig, scene, "--set", f"{model}.sigma={sigma}", seconds=0.5).samples
        levels = [sound.rms_db(channel) for channel in samples.T]
        return levels.pop(2) - max(levels)

    assert lead_db(0.002) > 9
    assert 0 < lead_db(0.3) < 3


@pytest.mark.parametrize("model", PLAYERS)
def test_sound_files_of_every_usual_kind_play_at_their_pitch(rig, model):
    for name, rate, channels, subtype in [
        ("cd.wav", 44100, 2, "PCM_16"),
        ("old.WAV", 8000, 1, "PCM_U8"),
        ("studio take.aiff", 96000, 1, "PCM_24"),
        ("forêt.flac", 48000, 4, "PCM_24"),
    ]:
        write_tone(rig.folder / name, rate, channels, subtype)
        scene = rig.write("it.toml", instrument(model, PLAYERS[model].format(name)))
        assert pitch(render(rig, scene, seconds=1).samples[:, 0]) == pytest.approx(1000, abs=1)


@pytest.mark.parametrize("model", PLAYERS)
def test_an_unusable_sound_file_is_refused_by_name(rig, model):
    rig.write("notes.wav", "This is no sound.")
    soundfile.write(rig.folder / "empty.wav", np.zeros(0), 48000)
    soundfile.write(rig.folder / "silent.wav", np.zeros(99), 48000)
    soundfile.write(rig.folder / "nan.wav", np.array([0.5, np.nan, 0]), 48000, "FLOAT")
    for name in ("absent.wav", "notes.wav", "empty.wav", "silent.wav", "nan.wav"):
        scene = rig.write("it.toml", instrument(model, PLAYERS[model].format(name)))
        assert name in rig.run("check", scene, status=2).stderr


def test_sound_and_scale_files_travel_to_a_node_and_into_the_log(rig):
    write_tone(rig.folder / "tone.wav")
    scale = rig.write("fifths.scl", "fifths\n2\n3/2\n2/1\n")
    text = instrument("lattice", "scale_file = 'fifths.scl'\nadditive_tuning = 'scale'")
    text += "".join(instrument(model, lines.format("tone.wav")) for model, lines in PLAYERS.items())
    scene = rig.write("scene.toml", text)
    server = Server(rig, scene)
    for path in (rig.folder / "tone.wav", scale, scene):
        path.rename(path.with_suffix(".gone"))

    rig.run("node", "--server", server.address, "--record", "node.wav", "--seconds", 2.5)
    server.play_for(0.3)
    server.stop()
    rig.run("render", "--session", "last", "--db", server.db, "-o", "log.wav")
    heard, logged = (sound.read(rig.folder / name) for name in ("node.wav", "log.wav"))
    heard.samples = heard.samples[: -sound.RATE // 4]  # A node fades out as it stops.
    assert sound.difference_db(heard, logged) < -120
    frequencies, amplitudes = sound.spectrum(heard.samples[-sound.RATE :, 0])
    for hz in (660, 1000):
        assert amplitudes[np.abs(frequencies - hz) < 2].max() > 0.005
