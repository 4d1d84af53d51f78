"""The Arduino sketch: on stand-in headers against a real gateway, and its logic on an AVR."""

import hmac
import re
import shutil
import socket
import subprocess
from itertools import pairwise

import pytest

from rig.gateway import Gateway, changes, scene_with
from rig.processes import BUILD, ROOT
from rig.server import Server

SKETCH = ROOT / "sensor-gateway/firmware/temblor_sensor"
STAND_INS = ROOT / "tests/sensor-gateway/board"
KEY = "a key of some length"
BOARDS_CHIP = "atmega4809"
SIMULATED_CHIP = "atmega328p"  # simavr does not have the board's.
WRAP = 2**32
VISITOR = "echo=5073"  # 870 mm.


class Run:
    """What the board did. tests/sensor-gateway/board/main.cc describes the steps."""

    def __init__(self, rig, port, *steps, key="", millis=0, micros=0):
        program = BUILD / "bin" / "simulated_board"
        board = rig.spawn(program, port, millis, micros, *steps, env={"KEY": key})
        board.wait()
        self.lines = [line.split(" ", 1) for line in board.output().splitlines()]
        board.log.write_text("")  # Too long to print.
        assert not self.texts("fault")

    def times(self, kind):
        """In milliseconds."""
        return [int(time) / 1000 for time, what in self.lines if what.startswith(kind)]

    def texts(self, kind):
        return [what[len(kind) + 1 :] for _, what in self.lines if what.startswith(kind)]


@pytest.fixture
def deaf_port():
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as deaf:
        deaf.bind(("127.0.0.1", 0))
        yield deaf.getsockname()[1]


def start(rig, key):
    server = Server(rig, scene_with(rig, 'name = "entrance"\nrecover_ms = 0'))
    keys = ["--keys", rig.write("keys.toml", f'entrance = "{key}"')] if key else []
    return server, Gateway(rig, server.address, *keys)


@pytest.mark.parametrize("key", ["", KEY])
def test_visitors_count_through_wrapping_timers_a_lost_network_and_a_hung_radio(rig, key):
    server, gateway = start(rig, key)
    visit = ["500", f"400,{VISITOR}", "300"]
    run = Run(
        rig,
        gateway.port,
        *["1000,fast", *visit],
        *["14800,offline,fast", *visit],
        *["100,hang,fast", "9000,fast", "300", *visit],
        key=key,
        millis=WRAP - 1600,
        micros=WRAP - 1700_000,
    )
    assert changes(server, 3) == [("entrance", 1), ("entrance", 2), ("entrance", 3)]
    assert len(run.times("watchdog")) == 1
    assert len({re.search(r"boot=(\d+)", text)[1] for text in run.texts("send")}) == 2
    assert run.texts("serial")[-1] == "working"
    assert run.texts("led")[-1] == "on"


def test_the_board_shows_that_its_key_is_refused(rig):
    _, gateway = start(rig, KEY)
    run = Run(rig, gateway.port, "1200,fast", f"1000,{VISITOR}", key="another key altogether")
    assert run.texts("serial")[-1] == "the gateway refuses this name or key"
    gateway.wait_for_sensor("entrance", readings=0, dropped=len(run.texts("send")))


def test_pings_keep_60_ms_apart_across_both_wraps(rig, deaf_port):
    steps = [f"5000,fast,echo={us}" for us in (5073, 38000, 50)]
    run = Run(rig, deaf_port, *steps, millis=WRAP - 3000, micros=WRAP - 4000_000)
    gaps = [later - earlier for earlier, later in pairwise(run.times("ping")[2:])]
    assert len(gaps) > 200 and 60 <= min(gaps) and max(gaps) < 63
    sent = [text.split() for text in run.texts("send")]
    assert {words[1] for words in sent} == {"870mm", "0mm"}
    assert [words[3] for words in sent] == [f"count={n + 1}" for n in range(len(sent))]
    assert run.texts("serial")[-1] == "the gateway does not answer"


def test_a_long_outage_never_outwaits_the_watchdog_and_ends_in_a_restart(rig, deaf_port):
    run = Run(rig, deaf_port, "500000,offline,fast", "120000,fast", millis=WRAP - 100_000)
    (restart,) = run.times("watchdog")
    assert 600_000 < restart < 610_000
    joins = [later - earlier for earlier, later in pairwise(run.times("join"))]
    assert joins[1:30] == pytest.approx([15_000] * 29, abs=100)
    assert any(60_000 < gap < 61_000 for gap in joins)  # Joined, and never answered.
    assert 500_000 < run.times("send")[0] < 516_000


def avr(chip, *arguments):
    options = [f"-mmcu={chip}", "-std=gnu++11", "-Os", "-Wall", "-Wextra", "-Werror"]
    subprocess.run(["avr-g++", *options, "-I", SKETCH, *arguments], check=True)


def skip_unless_compiler_knows(chip):
    specs = subprocess.check_output(["avr-g++", f"-print-file-name=device-specs/specs-{chip}"])
    if not specs.startswith(b"/"):
        pytest.skip(f"this avr-g++ does not know the {chip}. Debian 13's does")


def assert_fits_a_quarter_of_the_board(program):
    sizes = subprocess.check_output(["avr-size", program]).splitlines()[1]
    text, data, bss = map(int, sizes.split()[:3])
    assert 0 < text + data < 48640 / 4 and data + bss < 6144 / 4


@pytest.mark.parametrize("chip", [BOARDS_CHIP, SIMULATED_CHIP])
def test_the_sketch_builds_with_the_example_settings(rig, chip):
    skip_unless_compiler_knows(chip)
    shutil.copy(SKETCH / "temblor_sensor.ino", rig.folder / "sketch.cpp")
    shutil.copy(SKETCH / "settings.example.h", rig.folder / "settings.h")
    # For the board's chip, avr-libc's own watchdog header comes before the stand-in.
    headers = ["-idirafter" if chip == BOARDS_CHIP else "-I", STAND_INS]
    sources = [rig.folder / "sketch.cpp", *SKETCH.glob("*.cpp")]
    # A partial link, which leaves open the calls of the core and of WiFiNINA.
    avr(chip, *headers, *sources, "-r", "-nostdlib", "-o", rig.folder / "sketch.o")
    assert_fits_a_quarter_of_the_board(rig.folder / "sketch.o")
    missing = subprocess.check_output(["avr-nm", "-Cu", rig.folder / "sketch.o"], text=True)
    assert "WiFiUDP::endPacket" in missing and "firmware::" not in missing
    assert ("wdt_reset" in missing) == (chip != BOARDS_CHIP)


def test_the_logic_fits_an_avr_and_signs_between_two_pings(rig):
    program = rig.folder / "logic.elf"
    avr(SIMULATED_CHIP, *SKETCH.glob("*.cpp"), STAND_INS / "avr_main.cpp", "-o", program)
    assert_fits_a_quarter_of_the_board(program)

    simulator = rig.spawn("simavr", "-m", SIMULATED_CHIP, "-f", 16_000_000, program)
    simulator.wait()
    signed = "entrance 3430mm boot=4000000000 count=1 nonce=4123456789"
    mac = hmac.new(KEY.encode(), signed.encode(), "sha256").hexdigest()[:32]
    took = re.search(rf"{signed} mac={mac} took=(\d+) working", simulator.output())
    assert took and int(took[1]) < 20_000  # Simulated microseconds. An echo takes up to 30,000.
