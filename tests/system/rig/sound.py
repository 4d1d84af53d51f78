"""Reads recordings and puts numbers on them."""

import struct
from dataclasses import dataclass

import numpy as np
import soundfile

RATE = 48000


@dataclass
class Recording:
    samples: np.ndarray  # By frame, then by channel.
    first: int  # The first frame's place on the timeline.

    @property
    def end(self):
        return self.first + len(self.samples)

    def span(self, first, end):
        assert self.first <= first < end <= self.end
        return self.samples[first - self.first : end - self.first]


def read(path):
    with open(path, "rb") as file:
        header = file.read(4096)
    bext = header.find(b"bext")
    first = struct.unpack_from("<Q", header, bext + 8 + 338)[0] if bext >= 0 else 0
    return Recording(soundfile.read(path, dtype="float32", always_2d=True)[0], first)


def peak_db(samples):
    return 20 * np.log10(max(float(np.abs(samples).max()), 1e-15))


def rms_db(samples):
    return 10 * np.log10(max(float(np.mean(np.square(samples, dtype=float))), 1e-30))


def difference_db(recording, reference, channels=slice(None), skip=1.0, at_least=0.5):
    """The peak difference from `channels` of the reference, after the first `skip` seconds."""
    first = max(recording.first + int(skip * RATE), reference.first)
    end = min(recording.end, reference.end)
    assert end - first >= at_least * RATE, "the recordings barely overlap"
    expected = reference.span(first, end)[:, channels]
    assert peak_db(expected) > -70, "silence would prove nothing"
    return peak_db(recording.span(first, end) - expected)


def spectrum(samples, rate=RATE):
    """Frequencies, and the amplitude at each."""
    window = np.kaiser(len(samples), 16)
    amplitudes = np.abs(np.fft.rfft(samples * window)) * 2 / window.sum()
    return np.fft.rfftfreq(len(samples), 1 / rate), amplitudes
