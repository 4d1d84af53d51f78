"""`temblor new`, its starting points, and the built-in sounds."""

import os
import pty
import re
import subprocess

import pytest

from rig import sound
from rig.processes import PATIENCE, ROOT, TEMBLOR
from rig.sound import RATE, peak_db, rms_db

NAMES = """
    bowed-mass chua collisions double-pendulum duffing fermi-pasta-ulam fireflies grains henon
    lattice-clips lorenz neurons rossler star visitor
""".split()

PLAYER = """
format = 2
room = {{ ring = 1 }}

[[instrument]]
model = "equations"
voice = {{ kind = "sample", file = "built-in:{}", strike = 1, level = 1, fade_s = 0.001 }}
"""


def source(name):
    return (ROOT / f"scenes/starting-points/{name}.toml").read_text()


def render(rig, scene, seconds):
    # A restart would be reported.
    assert rig.run("render", scene, "--seconds", seconds, "-o", "out.wav", "--json").stderr == ""
    return sound.read(rig.folder / "out.wav").samples


def on_a_terminal(rig, *arguments):
    """The exit status, and what was shown."""
    terminal, attached = pty.openpty()
    with open(terminal, "rb", buffering=0) as screen, open(attached, "wb") as output:
        status = subprocess.call(
            [TEMBLOR, *arguments],
            cwd=rig.folder,
            env=rig.env,
            stdout=output,
            stderr=output,
            timeout=PATIENCE,
        )
        os.write(attached, b"\0")  # A read would wait for ever if nothing was shown.
        shown = b""
        while not shown.endswith(b"\0"):
            shown += screen.read(4096)
    return status, shown[:-1].decode()


def test_every_starting_point_is_listed_with_its_title(rig):
    listed = [[entry["name"], entry["title"]] for entry in rig.json("new")]
    assert sorted(name for name, _ in listed) == NAMES
    assert all(f'\ntitle = "{title}"\n' in source(name) for name, title in listed)
    rows = [line.split(maxsplit=1) for line in rig.run("new").stdout.splitlines()]
    assert rows == [["NAME", "TITLE"], *listed]


def test_the_tutorial_lists_them_all():
    page = (ROOT / "docs/tutorials/first-equations.md").read_text()
    table = page.partition("## Starting points")[2]
    assert sorted(re.findall(r"(?m)^\| `(.*?)`", table)) == NAMES


@pytest.mark.parametrize("name", NAMES)
def test_a_starting_point_is_explained_and_sounds_at_once(rig, name):
    rig.run("new", name, "-o", "mine.toml")
    text = (rig.folder / "mine.toml").read_text()
    assert text.startswith("# ") and text.count("# ") >= 10 and "\nformat = 2\n" in text
    assert max(map(len, text.splitlines())) <= 100
    checked = rig.run("check", "mine.toml")
    assert checked.stderr == "" and "warning" not in checked.stdout

    samples = render(rig, "mine.toml", 6)
    assert samples.shape == (6 * RATE, 2)
    assert rms_db(samples[:RATE]) > -40
    assert all(-36 < rms_db(channel) < -18 for channel in samples.T)
    assert peak_db(samples) < -3


@pytest.mark.parametrize("name", NAMES)
def test_what_its_comments_suggest_can_be_set(rig, name):
    rig.write("mine.toml", source(name))
    suggestions = re.findall(r"(?m)^# +temblor set ([^#\n]+)", source(name))
    assert len(suggestions) >= 2
    settings = " ".join(suggestions).split()
    rig.run("check", "mine.toml", *(word for setting in settings for word in ("--set", setting)))


def test_redirected_it_prints_the_scene_and_writes_nothing(rig):
    assert rig.run("new", "rossler").stdout == source("rossler")
    assert rig.json("new", "rossler") == {"name": "rossler", "text": source("rossler")}
    assert list(rig.folder.glob("*.toml")) == []


def test_on_a_terminal_it_writes_a_file_and_says_how_to_hear_it(rig):
    status, shown = on_a_terminal(rig, "new", "henon")
    assert status == 0 and "temblor run henon.toml" in shown and "[[instrument]]" not in shown
    assert (rig.folder / "henon.toml").read_text() == source("henon")


def test_the_file_can_be_named(rig):
    assert "temblor run storm.toml" in rig.run("new", "lorenz", "-o", "storm.toml").stdout
    assert [path.name for path in rig.folder.glob("*.toml")] == ["storm.toml"]
    assert (rig.folder / "storm.toml").read_text() == source("lorenz")
    assert "-o needs a NAME" in rig.run("new", "-o", "other.toml", status=2).stderr


def test_it_never_overwrites(rig):
    mine = rig.write("lorenz.toml", "precious")
    assert "lorenz.toml exists" in rig.run("new", "chua", "-o", "lorenz.toml", status=2).stderr
    status, shown = on_a_terminal(rig, "new", "lorenz")
    assert status == 2 and "lorenz.toml exists" in shown
    assert mine.read_text() == "precious"


@pytest.mark.parametrize("typed, meant", [("lorentz", "lorenz"), ("firefies", "fireflies")])
def test_a_misspelling_gets_the_likely_name(rig, typed, meant):
    assert f'did you mean "{meant}"?' in rig.run("new", typed, "-o", "a.toml", status=2).stderr
    assert list(rig.folder.glob("*.toml")) == []


@pytest.mark.parametrize(
    "name, sounding_s, silent_s", [("glass", 1.5, 3.8), ("wood", 0.05, 0.5), ("voice", 3.8, 4.1)]
)
def test_a_built_in_sound_plays(rig, name, sounding_s, silent_s):
    samples = render(rig, rig.write("player.toml", PLAYER.format(name)), 4.2)
    assert -5 < peak_db(samples) < -2
    assert peak_db(samples[int(sounding_s * RATE) :]) > -45
    assert peak_db(samples[int(silent_s * RATE) :]) < -70


def test_a_wrong_built_in_sound_is_refused_by_name(rig):
    refusal = rig.run("check", rig.write("player.toml", PLAYER.format("glas")), status=2).stderr
    assert "player.toml:7" in refusal and '"glas"' in refusal and 'did you mean "glass"?' in refusal
