"""Stand-ins for a computer's sound cards, under the real ALSA library: see tests/sound-cards."""

import fcntl
import itertools
import os
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from rig.processes import BUILD, wait_for

# The kernel's number for each, the bytes that a sample takes up, and the bits that count.
FORMATS = {
    "U8": (1, 1, 8),
    "S16_LE": (2, 2, 16),
    "S16_BE": (3, 2, 16),
    "S24_LE": (6, 4, 24),
    "S32_LE": (10, 4, 32),
    "S32_BE": (11, 4, 32),
    "FLOAT_LE": (14, 4, 32),
    "IEC958_SUBFRAME_LE": (18, 4, 24),
    "S24_3LE": (32, 3, 24),
    "S24_3BE": (33, 3, 24),
    "S20_3LE": (36, 3, 20),
}
# Long enough that a card's long name, which holds 79 letters, may lose its socket.
MAKER = "Example Electronics Company, Inc."


def modes(formats, widths, rates=(48000,)):
    return list(itertools.product(formats.split(), widths, rates))


@dataclass
class Card:
    name: str
    modes: list  # Of a format, a number of channels and a rate.
    driver: str = "Plain"  # ALSA has no configuration for it, so its `default` is a `plug`.
    device_name: str = "Audio"
    socket: str = ""  # On USB, such as "2.1".
    slot: str = ""  # On PCI, such as "03:00.0".
    in_sys: bool = True
    step: int = 48  # The frames by which its pointer moves.
    ppm: float = 0
    open_ms: float = 0
    open_errno: int = 0
    mmap: bool = True
    hardware: bool = True  # Otherwise, like a sound server, it admits to no card.
    label: str = field(init=False, default_factory=map(str, itertools.count()).__next__)

    def but(self, **changes):
        """Another card."""
        return replace(self, **changes)


USB_STEREO = Card("USB DAC", modes("S16_LE", [2]), device_name="USB Audio", socket="1", open_ms=25)
USB_TEN = Card("Ten", modes("S32_LE", [10]), socket="4", ppm=60)
ON_BOARD = Card("HDA", modes("S16_LE", [2, 4, 6, 8], [44100, 48000]), step=8, ppm=-40)
PI_HDMI = Card(
    "vc4-hdmi-0",
    modes("IEC958_SUBFRAME_LE", [2, 4, 6, 8]),
    driver="vc4-hdmi",
    device_name="MAI PCM i2s-hifi-0",
    step=1,
)


@dataclass
class Received:
    node: int  # The process id.
    format: str
    rate: int
    words: np.ndarray  # The samples as the card got them: by frame, then by channel.
    samples: np.ndarray  # The same, from -1 to 1.


def decode(path):
    header, _, data = path.read_bytes().partition(b"\n")
    node, number, channels, rate = map(int, header.split())
    name, size, bits = next((key, *it[1:]) for key, it in FORMATS.items() if it[0] == number)
    whole = len(data) // (channels * size) * channels * size
    octets = np.frombuffer(data[:whole], np.uint8).reshape(-1, channels, size).astype(np.int64)
    order = np.arange(size)[:: -1 if name.endswith("BE") else 1]
    words = (octets << 8 * order).sum(axis=2)
    if name == "FLOAT_LE":
        return Received(node, name, rate, words, words.astype(np.uint32).view(np.float32))
    half = 1 << bits - 1
    values = words >> 4 if name.startswith("IEC958") else words
    signed = (values if name == "U8" else values + half) % (2 * half) - half
    return Received(node, name, rate, words, signed / half)


class Cards:
    """One computer's. Processes see them if they are started with `env`."""

    def __init__(self, rig, *cards, asoundrc="", name="cards"):
        self.folder = rig.folder / name
        self.folder.mkdir()
        self.plugged = {}  # By label, the card's number and ALSA's id for it.
        # ALSA's own configuration, but not the user's, which could lead to a real sound server.
        own = self.folder / "asoundrc"
        own.write_text("!@hooks [ ]\n" + asoundrc)
        self.env = {
            "LD_PRELOAD": str(BUILD / "bin" / "libsound_cards.so"),
            "TEMBLOR_TEST_CARDS": str(self.folder),
            "ALSA_CONFIG_PATH": f"/usr/share/alsa/alsa.conf:{own}",
        }
        for card in cards:
            self.plug(card)

    def plug(self, card, number=None):
        """As the kernel does, gives it the first number and id that are free."""
        numbers, ids = zip((None, None), *self.plugged.values())
        if number is None:
            number = next(n for n in itertools.count() if n not in numbers)
        stem = "".join(filter(str.isalnum, card.name.split()[-1]))
        suffixes = itertools.chain([""], (f"_{n}" for n in itertools.count(1)))
        card_id = next(stem + suffix for suffix in suffixes if stem + suffix not in ids)
        self.plugged[card.label] = number, card_id

        place, long_name = "platform/sound", card.name
        if card.slot:
            place = f"pci0000:00/0000:00:1c.0/0000:{card.slot}"
        if card.socket:
            hubs = itertools.accumulate(card.socket.split("."), lambda a, b: f"{a}.{b}")
            path = "/".join(f"3-{hub}" for hub in hubs)
            place = f"pci0000:00/0000:00:14.0/usb3/{path}/3-{card.socket}:1.0"
            long_name = f"{MAKER} {card.name} at usb-0000:00:14.0-{card.socket}, full speed"
        facts = vars(card) | {
            "id": card_id,
            "long_name": long_name,
            "sys_path": f"../../devices/{place}/sound/card{number}" if card.in_sys else "",
            "mmap": int(card.mmap),
            "hardware": int(card.hardware),
            "modes": " ".join(
                f"{FORMATS[name][0]} {8 * FORMATS[name][1]} {width} {rate}"
                for name, width, rate in card.modes
            ),
        }
        draft = self.folder / "draft"
        draft.write_text("".join(f"{key}={value}\n" for key, value in facts.items()))
        draft.rename(self._path(card))

    def unplug(self, card):
        self._path(card).unlink()
        del self.plugged[card.label]

    @contextmanager
    def held(self, card):
        """As by another program. Gives that program's name."""
        with self._path(card).open() as file:
            fcntl.flock(file, fcntl.LOCK_EX)
            (self.folder / f"{card.label}.status").write_text(f"owner_pid   : {os.getpid()}\n")
            yield Path("/proc/self/comm").read_text().strip()

    def received(self, card):
        """One for each time that it was played on, in order."""
        paths = list(self.folder.glob(f"{card.label}.*.raw"))
        paths.sort(key=lambda path: int(path.name.split(".")[1]))
        return [decode(path) for path in paths if path.stat().st_size > 0]

    def await_sound(self, card, seconds, after=0):
        """Waits until that much has come since the sound began. `after` counts earlier times."""

        def heard():
            for it in self.received(card)[after:][-1:]:
                sounding = np.flatnonzero(it.samples.any(axis=1))
                if len(sounding) and len(it.samples) - sounding[0] >= seconds * it.rate:
                    return replace(it, samples=it.samples[sounding[0] :])

        return wait_for(heard, f"sound on {card.name}")

    def _path(self, card):
        return self.folder / f"card{self.plugged[card.label][0]}"
