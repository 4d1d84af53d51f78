"""No command writes over a file that it reads."""

import shutil

import numpy as np
import pytest
import soundfile

from rig.guarded import GuardedServer
from rig.processes import ROOT

SCENE = """
[[instrument]]
model = "lattice"
scale_file = "fifths.scl"

[[instrument]]
name = "player"
model = "fracwave"
recording = "rain.wav"
"""
FIFTHS = "fifths\n2\n3/2\n2/1\n"
RENDER = ["render", "piece/v.toml", "--seconds", 0.1]
SCORE = ["score", "piece/v.toml", "--seconds", 0.1]


def contents(rig):
    return {path: path.read_bytes() for path in rig.folder.rglob("*") if path.is_file()}


@pytest.fixture
def piece(rig):
    (rig.folder / "piece").mkdir()
    rig.write("piece/v.toml", SCENE)
    rig.write("piece/fifths.scl", FIFTHS)
    rig.write("own.tuning", FIFTHS)
    for name in ("piece/rain.wav", "wind.wav", "rain.wav"):
        soundfile.write(rig.folder / name, np.sin(np.arange(4800) / 10), 48000)
    (rig.folder / "soft.wav").symlink_to("piece/v.toml")
    (rig.folder / "hard.wav").hardlink_to(rig.folder / "piece/rain.wav")
    (rig.folder / "alias").symlink_to("piece")
    shutil.copy(ROOT / "tests/releases/0.1.0/session.temblor", rig.folder)


@pytest.mark.parametrize(
    "arguments",
    [
        [*RENDER, "-o", "piece/v.toml"],
        [*RENDER, "-o", "soft.wav"],
        [*RENDER, "-o", "piece/rain.wav"],
        [*RENDER, "-o", "hard.wav"],
        [*RENDER, "-o", "alias/rain.wav"],
        [*RENDER, "--set", "player.recording=wind.wav", "-o", "./wind.wav"],
        [*SCORE, "-o", "piece/v.toml"],
        [*SCORE, "-o", "piece/fifths.scl"],
        [*SCORE, "--scale", "own.tuning", "-o", "own.tuning"],
        ["sessions", "import", "session.temblor", "--db", "session.temblor"],
    ],
)
def test_an_input_is_refused_as_the_output(rig, piece, arguments):
    before = contents(rig)
    assert "would be overwritten" in rig.run(*arguments, status=2).stderr
    assert contents(rig) == before


def test_another_file_of_the_same_name_is_replaced(rig, piece):
    rig.run(*RENDER, "-o", "rain.wav")
    assert soundfile.info(rig.folder / "rain.wav").channels == 2


def test_a_render_spares_the_log_under_any_name(rig, piece):
    (rig.folder / "log.wav").symlink_to("session.temblor")
    before = contents(rig)
    refused = rig.run("render", "--session=last", "--db=session.temblor", "-o", "log.wav", status=2)
    assert "the session log" in refused.stderr and contents(rig) == before


def test_a_recording_spares_the_invitation(rig):
    server = GuardedServer(rig, "quicksand")
    line = server.invite("node")["invitation"]
    path = rig.write("invitation", line)
    arguments = ["--invitation-file", path, "--record", path, "--seconds", 1]
    assert "is the invitation" in rig.run("node", *arguments, status=2).stderr
    assert path.read_text() == line
