"""The report after a render, against what its file holds."""

import json
import re

import numpy as np
import pytest
from scipy import signal

from rig import sound
from rig.server import Server

TONE = """
format = 2
[[room]]
name = "hall"
layout = [{ angle = -30 }, { subwoofer = true }, { angle = 30 }]

[[instrument]]
name = "tone"
model = "standard-map"
k = 0
frequency_hz = 90
"""

# A tone that swells for a moment around its fifth second.
SWELL = """
format = 2
[[room]]
name = "hall"
layout = [{ angle = 0 }]

[[instrument]]
name = "swell"
model = "equations"
equations = "envelope = 0.01 + 0.99 * exp(-4 * (t - 5)^2)"
gain_db = 18

[[instrument.voice]]
kind = "sine"
hz = 1000
level = "envelope"
"""


def lufs(samples):
    """BS.1770 with no gates, which a steady sound does not need."""
    shelf = [1.53512485958697, -2.69169618940638, 1.19839281085285]
    weighted = signal.lfilter(shelf, [1, -1.69065929318241, 0.73248077421585], samples, axis=0)
    weighted = signal.lfilter([1, -2, 1], [1, -1.99004745483398, 0.99007225036621], weighted, 0)
    return -0.691 + 10 * np.log10(np.square(weighted).mean(axis=0).sum())


def render(rig, scene, seconds, *options):
    arguments = rig.write("scene.toml", scene), "--seconds", seconds, "-o", "out.wav", *options
    return rig.json("render", *arguments), sound.read(rig.folder / "out.wav").samples


@pytest.mark.parametrize(
    "options, counted",
    [([], [0, 2]), (["--stereo"], [0, 1]), (["--binaural"], [0, 1]), (["--ambisonics", 2], [0])],
)
def test_the_report_measures_the_file_without_its_subwoofers(rig, options, counted):
    report, samples = render(rig, TONE, 4, *options)
    assert report["integrated_lufs"] == pytest.approx(lufs(samples[:, counted]), abs=0.1)
    true_peak = sound.peak_db(signal.resample_poly(samples, 8, 1)[:-800])
    assert report["true_peak_dbtp"] == pytest.approx(true_peak, abs=0.1)
    assert report["loudness_range_lu"] < 0.3 and report["limiting"] is None
    assert (report["seconds"], report["channels"]) == (4, samples.shape[1])


def test_it_finds_the_loudest_moment_and_the_limiting_on_any_number_of_threads(rig):
    report, samples = render(rig, SWELL, 9, "--threads", 1)
    assert render(rig, SWELL, 9, "--threads", 3)[0] == report
    loudest, limiting = report["loudest"], report["limiting"]
    assert 2.5 <= loudest["from_seconds"] <= 4 and loudest["seconds"] == 3
    first = round(loudest["from_seconds"] * sound.RATE)
    assert loudest["lufs"] == pytest.approx(lufs(samples[first : first + 3 * sound.RATE]), abs=0.05)

    soft, unlimited = render(rig, SWELL, 9, "--set", "swell.gain_db=-12")
    assert soft["limiting"] is None
    over = sound.peak_db(unlimited) + 30 - sound.peak_db(samples)
    assert over > 3 and limiting["most_db"] == pytest.approx(over, abs=0.2)
    assert limiting["at_seconds"] == pytest.approx(5, abs=0.15)
    assert 0.5 < limiting["seconds"] < 2

    # The hint is enough.
    shown = rig.run("render", "scene.toml", "--seconds", 9, "-o", "out.wav")
    assert shown.stdout == "" and f"{loudest['lufs']:.1f} LUFS" in shown.stderr
    lower = float(re.search(r"gain_db by ([\d.]+) dB", shown.stderr)[1])
    assert render(rig, SWELL, 9, "--set", f"swell.gain_db={18 - lower}")[0]["limiting"] is None


def test_a_sessions_moments_are_given_as_from_takes_them(rig):
    server = Server(rig, rig.write("scene.toml", SWELL.replace("t - 5", "t - 1.5")))
    server.play_for(2.5)
    server.stop()
    session = "render", "--session", "last", "--db", server.db, "-o", "out.wav"
    report = rig.json(*session, "--from", 0.75, "--seconds", 1.5)
    assert report["loudest"]["from_seconds"] == 0.75
    assert report["limiting"]["at_seconds"] == pytest.approx(1.5, abs=0.15)
    # What was limited on the way to --from is not in the file.
    assert rig.json(*session, "--from", 2.4, "--seconds", 0.1)["limiting"] is None


def test_silence_and_a_short_render_are_reported_as_such(rig):
    silent = SWELL.replace("0.01 + 0.99", "0")
    report, _ = render(rig, silent, 1)
    assert [report[key] for key in ("integrated_lufs", "loudest", "true_peak_dbtp")] == [None] * 3
    assert "Silent" in rig.run("render", "scene.toml", "--seconds", 1, "-o", "out.wav").stderr

    report, samples = render(rig, TONE, 0.3)
    assert report["integrated_lufs"] is None
    assert report["true_peak_dbtp"] == pytest.approx(sound.peak_db(samples), abs=0.1)
    shown = rig.run("render", "scene.toml", "--seconds", 0.3, "-o", "out.wav").stderr
    assert "too short" in shown and "dBTP" in shown and not re.search(r"\b(inf|nan)\b", shown)


def test_json_does_not_share_standard_output_with_the_sound(rig):
    refused = rig.run("render", "--seconds", 0.1, "-o", "/dev/stdout", "--json", status=2)
    assert "--json" in refused.stderr
    shown = rig.run("render", "--seconds", 0.1, "-o", "/dev/null", "--json")
    assert json.loads(shown.stdout)["seconds"] == 0.1 and shown.stderr == ""
