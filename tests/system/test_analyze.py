"""`temblor analyze`, checked against theory and against the rendered sound."""

import math

import pytest

from rig import sound


def solo(rig, model, lines=""):
    return rig.write("it.toml", f"[[instrument]]\nname = 'it'\nmodel = '{model}'\n{lines}")


def test_each_voice_gets_its_kind_pitch_and_exponent(rig):
    lines = "voices = 3\nk = [0, 1.5, 50]\nx0 = [0, -1, 0.2]\np0 = [0.01, 0.001, 0.3]"
    tone, island, noise = rig.json("analyze", solo(rig, "standard-map", lines))
    assert [voice["kind"] for voice in (tone, island, noise)] == ["rotating", "island", "chaotic"]
    assert tone["pitch_hz"] == pytest.approx(240)
    assert island["pitch_hz"] == pytest.approx(math.acos(0.25) / (2 * math.pi) * 48000, abs=1)
    assert noise["lyapunov"] == pytest.approx(math.log(50 / 2), abs=0.03)


def test_the_printed_starting_point_sounds_at_the_wanted_pitch(rig):
    scene = solo(rig, "standard-map", "k = 0.002")
    heading, row = rig.run("analyze", scene, "--pitch", 440).stdout.splitlines()
    start = dict(zip(heading.split(), row.split()))
    settings = ["--set", f"it.x0={start['X0']}", "--set", f"it.p0={start['P0']}"]
    rig.run("render", scene, *settings, "--seconds", 3, "-o", "it.wav")
    hz, amplitudes = sound.spectrum(sound.read(rig.folder / "it.wav").samples[sound.RATE :, 0])
    assert hz[amplitudes.argmax()] == pytest.approx(440, abs=1)


def test_figure_seven_has_windows_of_order_within_chaos(rig):
    points = rig.json("analyze", "scratch-6c", "--points", 11)
    by_lambda = {point["lambda"]: point for point in points}
    assert (min(by_lambda), max(by_lambda), len(points)) == (0.9, 0.95, 11)
    assert (by_lambda[0.935]["period"], len(by_lambda[0.935]["x"])) == (5, 5)
    assert by_lambda[0.935]["lyapunov"] == pytest.approx(-0.112, abs=0.005)
    assert by_lambda[0.95]["period"] is None
    assert by_lambda[0.95]["lyapunov"] == pytest.approx(0.432, abs=0.005)


@pytest.mark.parametrize(
    "arguments, status, reason",
    [
        ("quicksand", 2, "no standard-map or scratch"),
        ("gallery --instrument web", 2, "web is a lattice"),
        ("scratch --pitch 440", 2, "--pitch is for a standard-map"),
        ("standard-map --from 0.9", 2, "for a scratch"),
        ("standard-map --set standard-map.k=50 --pitch 5000", 1, "no regular orbit of 5000 Hz"),
    ],
)
def test_a_refusal_names_the_cause(rig, arguments, status, reason):
    assert reason in rig.run("analyze", *arguments.split(), status=status).stderr
