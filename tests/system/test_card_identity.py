"""A node keeps to its own card, whichever others are there, late or busy."""

import json
import os
import random
import signal
from pathlib import Path

import pytest

from rig import nodes
from rig.cards import ON_BOARD, PI_HDMI, USB_STEREO, USB_TEN, Cards
from rig.jack import Jack
from rig.ports import free_port
from rig.processes import wait_for
from rig.server import Server

TWINS = {"hall": USB_STEREO.but(socket="2.1"), "court": USB_STEREO.but(socket="2.2")}
SOCKETS = {"hall": "usb-0000:00:14.0-2.1", "court": "usb-0000:00:14.0-2.2"}
PITCHES = {"hall": 220, "court": 330}
NO_SCREEN = PI_HDMI.but(open_errno=524)


@pytest.fixture
def server(rig):
    scene = "lead_ms = 500\n" + "".join(
        f"""
        [[room]]
        name = "{room}"
        ring = 1

        [[instrument]]
        name = "{room}-tone"
        model = "standard-map"
        rooms = ["{room}"]
        k = 0
        frequency_hz = {hz}
        """
        for room, hz in PITCHES.items()
    )
    return Server(rig, rig.write("two.toml", scene))


def play(rig, server, cards, room, device):
    options = ["--group", room, "--device", device, "--buffer-ms", 100]
    return nodes.start_node(rig, server.address, room, *options, env=cards.env)


def room_on(cards, card, after=0):
    hz = nodes.pitch(cards.await_sound(card, 0.2, after).samples[:, 0])
    (room,) = [room for room in PITCHES if abs(PITCHES[room] - hz) < 10]
    return room


def report(rig, cards, *command, status=0):
    rig.env |= cards.env
    return json.loads(rig.run(*command, "--json", status=status).stdout)


def test_twins_never_swap_in_fifty_starts(rig, server):
    dice = random.Random(1)
    for batch in range(10):
        computers = []
        for number, late in enumerate([None, "hall", "court", "hall", "court"]):
            early = [card for room, card in TWINS.items() if room != late] + [ON_BOARD]
            cards = Cards(rig, *dice.sample(early, len(early)), name=f"cards-{batch}-{number}")
            rooms = dice.sample(list(TWINS), 2)
            started = {room: play(rig, server, cards, room, SOCKETS[room]) for room in rooms}
            computers.append((cards, started, late))
        for cards, started, late in computers:
            if late:
                started[late].wait_for_output("no sound device named")
                cards.plug(TWINS[late])
        for cards, started, _ in computers:
            for room, card in TWINS.items():
                assert room_on(cards, card) == room
                assert {it.node for it in cards.received(card)} == {started[room].popen.pid}
            for node in started.values():
                assert "busy" not in node.output(), "one node opened the other's card"
                node.popen.terminate()
            assert cards.received(ON_BOARD) == []


@pytest.mark.parametrize("own", [0, 1])
def test_a_twin_does_not_stand_in_for_a_card_that_is_named_by_its_number(rig, server, own):
    cards = Cards(rig)
    cards.plug(TWINS["court"], number=1 - own)
    node = play(rig, server, cards, "hall", f"USB DAC: Audio (hw:{own},0)")
    node.wait_for_output("may be its twin")
    cards.plug(TWINS["hall"])
    assert room_on(cards, TWINS["hall"]) == "hall"
    node.wait_for_output(f"right one, and give --device {SOCKETS['hall']}")

    # Their hub loses its power, and they come back in the other order.
    for card in TWINS.values():
        cards.unplug(card)
    cards.plug(TWINS["court"], number=own)
    cards.plug(TWINS["hall"])
    assert room_on(cards, TWINS["hall"], after=1) == "hall"
    assert cards.received(TWINS["court"]) == []


def test_a_twin_that_comes_later_raises_an_alarm_and_never_stands_in(rig, server):
    cards = Cards(rig, TWINS["hall"])
    node = play(rig, server, cards, "hall", "USB DAC")
    assert room_on(cards, TWINS["hall"]) == "hall"
    cards.plug(TWINS["court"])
    wait_for(lambda: "has a twin" in str(server.status()["alarms"]), "an alarm")
    cards.unplug(TWINS["hall"])
    node.wait_for_output(f'no sound device named "{SOCKETS["hall"]}"')
    assert cards.received(TWINS["court"]) == []


@pytest.mark.parametrize(
    "device, news", [("USB", "no sound device named"), ("", "no longer leads to")]
)
def test_another_model_does_not_stand_in(rig, server, device, news):
    cards = Cards(rig, USB_STEREO)
    node = play(rig, server, cards, "hall", device)
    assert room_on(cards, USB_STEREO) == "hall"
    cards.unplug(USB_STEREO)
    cards.plug(headset := USB_STEREO.but(name="USB Headset", socket="2"))
    node.wait_for_output(news)
    assert cards.received(headset) == []


def test_an_unplugged_cards_driver_cannot_starve_the_computer(rig, server):
    cards = Cards(rig, USB_STEREO)
    node = play(rig, server, cards, "hall", "DAC").popen
    assert room_on(cards, USB_STEREO) == "hall"
    children = Path(f"/proc/{node.pid}/task").glob("*/children")
    (driver,) = "".join(map(Path.read_text, children)).split()
    threads = [int(it.name) for it in Path(f"/proc/{driver}/task").iterdir()]
    if os.SCHED_FIFO not in map(os.sched_getscheduler, threads):
        pytest.skip("this user may not use real-time priority")

    def rests():
        states = Path(f"/proc/{driver}/task").glob("*/stat")
        return not any(") R " in it.read_text() for it in states)

    # As when the node gets no core.
    node.send_signal(signal.SIGSTOP)
    try:
        cards.unplug(USB_STEREO)
        server.play_for(0.1)
        wait_for(rests, "the driver to stop spinning")
    finally:
        node.send_signal(signal.SIGCONT)
    cards.plug(USB_STEREO)
    assert room_on(cards, USB_STEREO, after=1) == "hall"


def test_a_lone_card_is_found_under_another_number_and_in_another_socket(rig, server):
    cards = Cards(rig, ON_BOARD, USB_STEREO)
    play(rig, server, cards, "hall", "USB DAC: Audio (hw:0,0)")
    assert room_on(cards, USB_STEREO) == "hall"
    cards.unplug(USB_STEREO)
    cards.plug(moved := USB_STEREO.but(socket="3"))
    assert room_on(cards, moved) == "hall"


@pytest.mark.parametrize("asoundrc", ["", "pcm.!default { type absent }"], ids=["plug", "none"])
def test_with_no_name_it_waits_for_a_busy_first_card(rig, server, asoundrc):
    cards = Cards(rig, ON_BOARD, USB_STEREO, asoundrc=asoundrc)
    with cards.held(ON_BOARD) as program:
        play(rig, server, cards, "hall", "").wait_for_output(f"is busy: {program} plays on it")
        server.wait_for_node("hall", "NO_DEVICE")
    assert room_on(cards, ON_BOARD) == "hall"

    cards.unplug(ON_BOARD)
    server.wait_for_node("hall", "NO_DEVICE")
    server.play_for(2)
    cards.plug(ON_BOARD)
    assert room_on(cards, ON_BOARD, after=1) == "hall"
    assert cards.received(USB_STEREO) == []


def test_with_no_name_it_passes_over_hdmi_with_no_screen_and_a_card_that_jack_holds(rig, server):
    cards = Cards(rig, NO_SCREEN, USB_STEREO)
    node = play(rig, server, cards, "hall", "")
    assert room_on(cards, USB_STEREO) == "hall"
    node.stop()
    Jack(rig)
    with cards.held(USB_STEREO):
        play(rig, server, cards, "court", "").wait_for_output('on "system"')


@pytest.mark.parametrize("device", ["", "DAC", "plughw:0"])
def test_a_hung_jack_does_not_silence_a_card(rig, server, device):
    cards = Cards(rig, USB_STEREO)
    jackd = Jack(rig).process.popen
    jackd.send_signal(signal.SIGSTOP)
    try:
        play(rig, server, cards, "hall", device)
        assert room_on(cards, USB_STEREO) == "hall"
    finally:
        jackd.send_signal(signal.SIGCONT)


def test_devices_lists_ids_that_outlast_the_order_of_the_cards(rig):
    unlisted = USB_TEN.but(in_sys=False)
    wordy = USB_STEREO.but(name="A DAC With A Very Long Name", socket="1.2.3.4")
    every = [ON_BOARD, PI_HDMI, *TWINS.values(), unlisted, wordy]
    every += [ON_BOARD.but(name="RME", slot=slot) for slot in ["03:00.0", "04:00.0"]]
    ids = ["hw:CARD=HDA,DEV=0", "hw:CARD=vc4hdmi0,DEV=0", *SOCKETS.values()]
    ids += ["usb-0000:00:14.0-4", "usb-0000:00:14.0-1.2.3.4"]
    ids += ["pci-0000:03:00.0", "pci-0000:04:00.0"]
    for order in [1, -1]:
        listed = report(rig, Cards(rig, *every[::order], name=f"boot{order}"), "devices")
        assert [device["id"] for device in listed[:8]] == ids[::order]
        assert [device["outputs"] for device in listed[:8]] == [8, 8, 2, 2, 10, 2, 8, 8][::order]
    table = rig.run("devices").stdout
    assert all(it in table for it in ids) and "vc4-hdmi-0: MAI PCM i2s-hifi-0 (hw:6,0)" in table


def test_devices_lists_what_is_busy_or_will_not_open(rig):
    cards = Cards(rig, NO_SCREEN, USB_TEN)
    with cards.held(USB_TEN) as program:
        hdmi, ten = report(rig, cards, "devices")
    assert "no screen" in hdmi["problem"] and not hdmi["default"]
    assert f"busy: {program} plays on it" in ten["problem"] and ten["default"]


def test_doctor_opens_what_it_passes(rig, server):
    stuck = ON_BOARD.but(name="Stuck", step=1 << 30)
    mute = NO_SCREEN.but(name="vc4-hdmi-1")
    cards = Cards(rig, PI_HDMI, mute, stuck, USB_TEN, *TWINS.values())

    def examine(*options):
        nowhere = ["--server", f"127.0.0.1:{free_port()}"]
        finding = report(rig, cards, "doctor", *nowhere, "--device", *options, status=1)[0]
        return f"{finding['verdict']}: {finding['found']} {finding['fix']}".strip()

    assert examine("hdmi-0").endswith("(hw:0,0) (ALSA) plays 8 outputs at 48000 Hz")
    (silence,) = cards.received(PI_HDMI)
    assert len(silence.samples) > 4800 and not silence.samples.any()
    assert examine(SOCKETS["hall"]).startswith("ok")
    for options, verdict, cause in [
        (["hdmi-1"], "failed", "no screen"),
        (["Stuck"], "failed", "opens, but takes no sound"),
        (["Ten", "--outputs", "9-11"], "failed", "has 10 outputs"),
        (["USB DAC"], "failed", f'any of "{SOCKETS["hall"]}", "{SOCKETS["court"]}"'),
        (["hw:5,0"], "warning", f"give --device {SOCKETS['court']}"),
        (["plughw:5,0"], "warning", f"give --device {SOCKETS['court']}"),
    ]:
        found = examine(*options)
        assert found.startswith(verdict) and cause in found
    with cards.held(USB_TEN):
        assert examine("Ten").startswith('failed: "Ten: Audio (hw:3,0)" is busy')
    play(rig, server, cards, "hall", "Ten").wait_for_output("playing 1 channel")
    assert examine("Ten").startswith("skipped")
    assert examine("plughw:3").startswith("skipped")
    with cards.held(TWINS["court"]):
        assert examine("plughw:5").startswith('failed: "plughw:5" is busy')
