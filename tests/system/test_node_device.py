"""A node plays through PortAudio, on a JACK server with no hardware."""

import csv
import os
import signal
from pathlib import Path

import numpy as np
import pytest

from rig import nodes, sound
from rig.jack import Jack
from rig.ports import free_port
from rig.processes import wait_for
from rig.server import Server


def await_tone(jack, name):
    def heard():
        samples = jack.capture(jack.ports(name), 1)[:, 0]
        return abs(nodes.pitch(samples, jack.rate) - 220) <= 1 and sound.rms_db(samples) > -40

    wait_for(heard, "the tone")


def sounding_frequencies(trace, first_ms, last_ms):
    """Of every voice that the trace has sounding at some time in the span."""
    ends = np.cumsum(trace["hold_ms"])
    steps = (ends >= first_ms) & (ends - trace["hold_ms"] <= last_ms)
    voices = range(1, 35)
    return np.abs(np.concatenate([trace[f"f{i}"][steps & (trace[f"a{i}"] > 0)] for i in voices]))


def share_of_power_near(predicted, samples):
    frequencies, amplitudes = sound.spectrum(samples)
    band = frequencies < 4000
    near = np.abs(frequencies[band, None] - predicted).min(axis=1) < 10
    return np.sum(amplitudes[band][near] ** 2) / np.sum(amplitudes**2)


def test_the_piece_has_the_frequencies_that_the_trace_predicts(rig):
    # Spread out and slowed down, so that a spectrum can tell the voices apart.
    piece = ["quicksand", "--set", "sand.f_scale=8", "--set", "sand.h=4"]
    piece += ["--set", "sand.rho_ms=3000"]
    jack = Jack(rig, outputs=9)
    server = Server(rig, *piece)
    nodes.start_node(rig, server.address, "hall", "--device", "system")
    server.wait_for_node("hall")
    captured = jack.capture(jack.ports("hall", 9), 3)[:, :8].sum(axis=1)

    rig.run("render", *piece, "--seconds", server.tick() / 1000 + 1, "-o", "a.wav")
    rendered = sound.read(rig.folder / "a.wav").samples[:, :8].sum(axis=1)
    rows = csv.DictReader(rig.run("trace", *piece, "--steps", 8000).stdout.splitlines())
    table = np.array([[float(cell) for cell in row.values()] for row in rows])
    trace = dict(zip(rows.fieldnames, table.T))

    likenesses, shares, shares_if_flat = [], [], []
    for window in np.split(captured, 10):
        likeness = nodes.correlation(window, rendered)
        likenesses.append(likeness.max())
        first_ms = likeness.argmax() / 48
        predicted = sounding_frequencies(trace, first_ms, first_ms + 300)
        shares.append(share_of_power_near(predicted, window))
        shares_if_flat.append(share_of_power_near(predicted * 44100 / 48000, window))
    # The median, because JACK itself drops out on a busy computer.
    assert np.median(likenesses) > 0.95, likenesses
    assert np.median(shares) > 0.98, shares
    assert np.median(shares_if_flat) < 0.95, "these voices would fit any prediction"


def test_a_device_that_comes_late_dies_or_hangs_is_played_again(rig):
    jack = Jack(rig, rate=44100, start=False)
    server = Server(rig, rig.write("tone.toml", nodes.TONE))
    node = nodes.start_node(rig, server.address, "hall", "--device", "system")
    node.wait_for_output('no sound device named "system"')
    server.wait_for_node("hall", "NO_DEVICE")
    jack.start()
    await_tone(jack, "hall")

    jack.kill()
    server.wait_for_node("hall", "NO_DEVICE")
    jack.start()
    await_tone(jack, "hall")

    # To the node, a driver that is stopped is like one that spins in PortAudio.
    tasks = Path(f"/proc/{node.popen.pid}/task").iterdir()
    (driver,) = [pid for task in tasks for pid in (task / "children").read_text().split()]
    server.kill()
    os.kill(int(driver), signal.SIGSTOP)
    wait_for(lambda: not Path("/proc", driver).exists(), "the driver to be replaced")
    await_tone(jack, "hall")
    node.stop()
    assert len(node.output().splitlines()) < 15


def test_speakers_are_mapped_or_folded_to_the_device(rig):
    jack = Jack(rig, outputs=4)
    (device,) = rig.json("devices")
    assert (device["name"], device["system"], device["outputs"]) == ("system", "JACK", 4)
    server = Server(rig, "quicksand")
    refused = nodes.start_node(rig, server.address, "wide", "--device", "sys")
    nodes.start_node(rig, server.address, "fit", "--device", "sys", "--fit", "--outputs", "4,2")
    refused.wait(2)
    assert "has 4 outputs, but this node needs 9" in refused.output()
    server.wait_for_node("fit")
    ports = jack.ports("fit", 4)
    wait_for(lambda: list(jack.capture(ports, 1).any(axis=0)) == [0, 1, 0, 1], "outputs 2 and 4")


def test_a_period_that_portaudio_cuts_into_pieces(rig):
    jack = Jack(rig, period=4096)
    server = Server(rig, rig.write("tone.toml", nodes.TONE))
    nodes.start_node(rig, server.address, "hall", "--device", "system")
    await_tone(jack, "hall")


def test_an_empty_alsa_configuration_is_explained(rig):
    Jack(rig, start=False)
    assert rig.json("devices") == []
    rig.env["ALSA_CONFIG_PATH"] = os.devnull
    assert "ALSA's configuration" in rig.run("devices", status=1).stderr


@pytest.mark.parametrize(
    "options, status, message",
    [
        (["--outputs", "1,1"], 2, "output 1 is named twice"),
        (["--record", "a.wav", "--device", "x"], 2, "--record uses no device"),
        (["--record", "missing/a.wav"], 1, "missing/a.wav"),
        (["--record", "kept.wav", "--seconds", "0.2"], 1, "no server was playing"),
    ],
)
def test_a_node_that_cannot_work_says_why_and_spoils_nothing(rig, options, status, message):
    kept = rig.write("kept.wav", "an earlier take")
    result = rig.run("node", "--server", f"127.0.0.1:{free_port()}", *options, status=status)
    assert message in result.stderr
    assert kept.read_text() == "an earlier take"
