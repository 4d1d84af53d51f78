"""What the timing measurements share."""

import contextlib
import io
import tempfile
import time

import jack as jack_client
import numpy as np

from rig import nodes
from rig.processes import TEMBLOR, Rig, wait_for

# Bright and never still, so that two copies of it line up in only one way.
NOISE = nodes.TONE.replace("k = 0", "k = 5")


@contextlib.contextmanager
def quiet_rig(program=TEMBLOR):
    """A rig that shows its processes' logs only if something fails."""
    with tempfile.TemporaryDirectory() as folder, contextlib.ExitStack() as stack:
        yield stack.enter_context(Rig(folder, program))
        with contextlib.redirect_stdout(io.StringIO()):
            stack.close()


class Ear:
    """Hears a port, on JACK's own frame clock."""

    def __init__(self, jack, source):
        self.jack = jack
        self.heard = []
        self.client = jack_client.Client("ear", no_start_server=True, servername=jack.name)
        port = self.client.inports.register("in")
        self.client.set_process_callback(
            lambda _: self.heard.append((self.client.last_frame_time, bytes(port.get_buffer())))
        )
        self.client.activate()
        self.client.connect(source, port)

    def __enter__(self):
        time.sleep(2)
        return self

    def __exit__(self, *_):
        self.client.deactivate()
        self.client.close()

    def now(self):
        return self.client.frame_time

    def delays_ms(self, moments, level):
        """From each moment until the next sample above that level leaves the device."""
        frames = np.concatenate([first + np.arange(len(data) // 4) for first, data in self.heard])
        samples = np.frombuffer(b"".join(data for _, data in self.heard), np.float32)
        loud = frames[np.abs(samples) > level]
        leaves = loud[np.searchsorted(loud, moments)] + self.jack.playback_latency()
        return (leaves - moments) / self.jack.rate * 1000


def offset_us(first, second, rate=48000):
    """How much later `second` is, by cross-correlation, to a sixteenth of a sample."""
    size = 2 * len(first)
    spectrum = np.fft.rfft(second, size) * np.fft.rfft(first, size).conj()
    products = np.fft.irfft(spectrum, 16 * size) * 16
    likeness = products.max() / np.sqrt((first @ first) * (second @ second) + 1e-30)
    if likeness < 0.5:
        return np.inf
    return ((products.argmax() + 8 * size) % (16 * size) - 8 * size) / 16 / rate * 1e6


def offsets_us(pair, rate=48000):
    """The size of the offset between two channels, in each tenth of a second."""
    parts = np.array_split(pair, 10 * len(pair) // rate)
    return np.abs([offset_us(part[:, 0], part[:, 1], rate) for part in parts])


def longest_silence_ms(samples, rate=48000):
    sounding = np.flatnonzero(np.concatenate([[1], samples, [1]]))
    return (np.diff(sounding).max() - 1) / rate * 1000


def await_rejoining(players):
    """Gives the seconds until the last line of each node says that it is back."""
    began = time.monotonic()
    wait_for(lambda: all("rejoined" in p.output().splitlines()[-1] for p in players), "the nodes")
    return time.monotonic() - began


def start_pair(rig, jack, server):
    """Two nodes that play the same speaker. Gives their ports."""
    for name in "left", "right":
        nodes.start_node(rig, server.address, name, "--device", "system")
    return jack.ports("left") + jack.ports("right")
