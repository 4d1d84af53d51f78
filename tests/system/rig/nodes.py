"""Starts audio nodes and judges what they played."""

import numpy as np

from rig import sound

# One steady tone, in which any gap or click stands out.
TONE = """
[[room]]
name = "hall"
ring = 1

[[instrument]]
name = "tone"
model = "standard-map"
k = 0
frequency_hz = 220
"""


def start_node(rig, address, name, *options, env=None):
    return rig.start("node", "--server", address, "--name", name, *options, env=env)


def entries(server, name):
    return [node for node in server.status()["nodes"] if node["name"] == name]


def render_session(rig, server):
    rig.run("render", "--session", "last", "--db", server.db, "-o", "offline.wav")
    return sound.read(rig.folder / "offline.wav")


def correlation(piece, whole):
    """For each place where `piece` could start in `whole`, how alike they are, up to 1."""
    piece, whole = piece.astype(float), whole.astype(float)
    size = 1 << len(whole).bit_length()
    products = np.fft.irfft(np.fft.rfft(whole, size) * np.fft.rfft(piece, size).conj())
    energy = np.concatenate([[0], np.cumsum(whole**2)])
    energy = np.maximum(energy[len(piece) :] - energy[: -len(piece)], 1e-9)
    return products[: len(energy)] / np.sqrt(energy * max(piece @ piece, 1e-9))


def sharpest_corner(samples, hz=220, rate=sound.RATE):
    """The most that a sample leaves the path of a tone, as a share of the peak. A click is 0.01."""
    path = 2 * np.cos(2 * np.pi * hz / rate) * samples[1:-1] - samples[:-2]
    return np.abs(samples[2:] - path).max() / np.abs(samples).max()


def pitch(samples, rate=sound.RATE):
    frequencies, amplitudes = sound.spectrum(samples, rate)
    return frequencies[amplitudes.argmax()]
