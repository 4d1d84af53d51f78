"""The commands that need no server."""

import csv
import json
import os
import pty
import resource
import signal
import subprocess

import numpy as np
import pytest
import soundfile

from rig import sound
from rig.processes import ROOT, TEMBLOR, wait_for


def test_trace_matches_the_reference(rig):
    reference = json.loads((ROOT / "tests/data/reference.json").read_text())
    for example in reference["frenkel_kontorova"]:
        steps = example["steps"]
        settings = [f"--set=sand.{name}={value}" for name, value in example["set"].items()]
        output = rig.run("trace", "quicksand", "--steps", steps, "--every", steps, *settings).stdout
        first, last = csv.DictReader(output.splitlines())
        assert (first["step"], last["step"]) == ("0", str(steps))
        for name, expected in example["expect"].items():
            numbered = enumerate(np.atleast_1d(expected), 0 if name == "x" else 1)
            for index, value in numbered:
                column = f"{name}{index}" if isinstance(expected, list) else name
                assert float(last[column]) == pytest.approx(value, abs=1e-9), column


def test_a_render_has_a_float_channel_for_each_speaker(rig):
    rig.run("render", "gallery", "--seconds", 1.5, "-o", "all.wav")
    rig.run("render", "gallery", "--seconds", 1.5, "--group", "court", "-o", "court.wav")
    rig.run("render", "gallery", "--seconds", 0.5, "--stereo", "--encoding=pcm24", "-o", "two.wav")
    info = soundfile.info(rig.folder / "all.wav")
    assert (info.channels, info.frames, info.samplerate) == (15, 72000, 48000)
    assert info.subtype == "FLOAT"
    everything, court = (sound.read(rig.folder / name) for name in ("all.wav", "court.wav"))
    assert np.array_equal(court.samples, everything.samples[:, 9:13])
    info = soundfile.info(rig.folder / "two.wav")
    assert (info.channels, info.subtype) == (2, "PCM_24")


@pytest.mark.parametrize("scene", ["quicksand", "gallery"])
def test_any_number_of_threads_gives_the_same_samples(rig, scene):
    for threads in (1, 3):
        rig.run("render", scene, "--seconds", 3, "--threads", threads, "-o", f"{threads}.wav")
    one, three = (sound.read(rig.folder / f"{threads}.wav").samples for threads in (1, 3))
    assert np.array_equal(one, three) and sound.peak_db(one) > -40


def test_a_render_that_fails_or_is_stopped_leaves_the_old_file(rig):
    output = rig.write("out.wav", "precious")

    def fill_up():
        resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000))

    command = [TEMBLOR, "render", "-o", output]
    full = subprocess.run(command, preexec_fn=fill_up, capture_output=True, text=True)
    assert full.returncode == 1 and "out.wav" in full.stderr

    render = rig.start("render", "--seconds", 1e6, "--stereo", "-o", output)
    wait_for(lambda: len(list(rig.folder.glob("*out.wav*"))) > 1, "the render to begin")
    render.popen.send_signal(signal.SIGINT)
    render.wait(status=1)
    assert list(rig.folder.glob("*out.wav*")) == [output] and output.read_text() == "precious"


def test_a_long_render_shows_progress_only_on_a_terminal(rig):
    assert rig.run("render", "--seconds", 1, "-o", "out.wav").stderr.startswith("Loudness")
    terminal, attached = pty.openpty()
    command = [TEMBLOR, "render", "--seconds", "1e6", "--stereo", "-o", rig.folder / "long.wav"]
    with subprocess.Popen(command, stderr=attached) as render:
        os.close(attached)
        shown = os.read(terminal, 1000)
        render.terminate()
    os.close(terminal)
    assert b"%" in shown


@pytest.mark.parametrize(
    "arguments, message",
    [
        (["rendr"], 'did you mean "render"?'),
        (["render", "-o", "x.wav", "--secnds", "1"], 'did you mean "--seconds"?'),
        (["render", "-o", "x.wav", "--seconds", "nan"], "--seconds: must be a number from"),
        (["render", "-o", "x.wav", "--group", "hal"], 'did you mean "hall"?'),
        (["render", "-o", "x.wav", "--from", "1:30"], "--from: "),
        (["render"], "--output"),
        (["check", "quiksand"], 'did you mean "quicksand"?'),
        (["check", "missing.toml"], "missing.toml"),
        (["check", "wrong.toml"], 'wrong.toml:3: unknown key "kapa"; did you mean "kappa"?'),
        (["trace", "gallery", "--steps", "1"], "--instrument: sand, web"),
    ],
)
def test_a_mistake_exits_with_2_and_says_why(rig, arguments, message):
    rig.write("wrong.toml", '[[instrument]]\nmodel = "frenkel-kontorova"\nkapa = 1\n')
    assert message in rig.run(*arguments, status=2).stderr
    assert not (rig.folder / "x.wav").exists()


def test_a_scene_in_an_old_code_page_is_read_with_a_warning(rig):
    text = 'title = "Café"\n[[instrument]]\nmodel = "scratch"\n'
    for encoding in ("latin-1", "utf-16"):
        checked = rig.run("check", rig.write("scene.toml", text.encode(encoding)))
        assert "Café" in checked.stdout
        assert ("save it as UTF-8" in checked.stderr) == (encoding == "latin-1")


def test_a_built_in_scene_printed_to_a_file_is_the_same_scene(rig):
    names = [scene["name"] for scene in rig.json("scenes")]
    assert {"quicksand", "lattice", "standard-map", "fracwave", "scratch", "gallery"} <= set(names)
    for name in names:
        rig.write("copy.toml", rig.run("scenes", name).stdout)
        assert rig.json("check", "copy.toml") == rig.json("check", name)


def test_every_command_has_help_with_an_example(rig):
    lines = rig.run("--help").stdout.split("Play:")[1].split("Examples:")[0].splitlines()
    commands = [line.split()[0] for line in lines if line[:2] == "  " and line[2:3].strip()]
    assert {"run", "serve", "node", "gateway", "render", "replay", "sessions"} <= set(commands)
    for command in commands:
        assert f"temblor {command}" in rig.run(command, "--help").stdout.split("Examples:")[1]


def test_the_manual_has_the_models_present_tables(rig):
    page = (ROOT / "docs/reference/parameters.md").read_text()
    assert page.endswith(rig.run("models").stdout), "replace its tables with `temblor models`"


def test_bench_reports_a_load_for_the_server_and_each_group(rig):
    parts = rig.json("bench", "--seconds", 0.2)["parts"]
    assert [(part["name"], part["speakers"]) for part in parts] == [("server", 0), ("node hall", 9)]
    assert all(0 < part["mean_load"] <= part["peak_load"] for part in parts)
