"""Nodes play every speaker on its own output, on the kinds of card that people own."""

import re

import numpy as np
import pytest

from rig import nodes, sound
from rig.cards import FORMATS, ON_BOARD, PI_HDMI, USB_STEREO, USB_TEN, Card, Cards, modes
from rig.jack import Jack
from rig.processes import ROOT, wait_for
from rig.server import Server

# The computer that tests may stall for a while.
ROOMY = ["--buffer-ms", 100]
SOUND_SERVER = Card("Desktop", modes("FLOAT_LE", [2, 5, 32]), hardware=False)


def tones(rig, *sizes):
    """A server whose speaker N, counted through the rooms, has N times 200 Hz and little else."""
    scene, first = "lead_ms = 500\n", 1
    for name, size in zip(["hall", "court"], sizes):
        scene += f"""
            [[room]]
            name = "{name}"
            ring = {size}

            [[instrument]]
            name = "{name}-tones"
            model = "standard-map"
            rooms = ["{name}"]
            k = 0
            voices = {size}
            sigma = 0.0001
            gain_db = 9
            frequency_hz = {[200 * (first + i) for i in range(size)]}
            position = {[i / size - round(i / size) for i in range(size)]}
            """
        first += size
    return Server(rig, rig.write("tones.toml", scene))


def speakers_on(cards, card):
    """For each output, the speaker of `tones` that it got, or 0 if every sample was zero."""
    received = cards.await_sound(card, 0.6)
    speakers = []
    for output in received.samples.T:
        speakers.append(round(nodes.pitch(output, received.rate) / 200) if output.any() else 0)
        if output.any():
            windows = np.array_split(output, len(output) // (received.rate // 10))
            purity = np.median([share_at(speakers[-1] * 200, it, received.rate) for it in windows])
            assert purity > 0.98 and 0.02 < np.abs(output).max() < 1, "it is not that tone alone"
    return speakers


def share_at(hz, samples, rate):
    frequencies, amplitudes = sound.spectrum(samples, rate)
    return np.sum(amplitudes[np.abs(frequencies - hz) < 60] ** 2) / np.sum(amplitudes**2 + 1e-30)


def play(rig, server, cards, *options, name="node"):
    return nodes.start_node(rig, server.address, name, *ROOMY, *options, env=cards.env)


def test_gallery_on_three_kinds_of_card(rig):
    rooms = {  # The card, the room's first speaker, its speakers, and the card's channels.
        "hall": (USB_TEN, 0, 9, 10),
        "court": (PI_HDMI, 9, 4, 4),
        "grotto": (ON_BOARD, 13, 2, 2),
    }
    cards = Cards(rig, PI_HDMI, ON_BOARD, USB_TEN)
    server = Server(rig, "gallery", "--set", "lead_ms=500")
    for room, (card, *_) in rooms.items():
        play(rig, server, cards, "--group", room, "--device", card.name, name=room)
    heard = {room: cards.await_sound(card, 5).samples for room, (card, *_) in rooms.items()}
    assert server.status()["unplayedGroups"] == []
    server.stop()
    whole = nodes.render_session(rig, server).samples

    for room, (_, first, speakers, width) in rooms.items():
        assert heard[room].shape[1] == width and not heard[room][:, speakers:].any()
        # Neighbours in a ring sound much alike, so each output is held against every speaker.
        errors = []
        own = whole[:, first : first + speakers].sum(axis=1)
        for window in np.split(heard[room][48000:228000, :speakers], 15)[::3]:
            start = nodes.correlation(window.sum(axis=1), own).argmax()
            rendered = whole[start : start + len(window)]
            difference = window[:, :, None] - rendered[:, None, :]
            power = np.sum(window**2 + 1e-20, axis=0)
            errors.append(np.sum(difference**2, axis=0) / power[:, None])
        errors = np.median(errors, axis=0)
        assert list(errors.argmin(axis=1)) == list(range(first, first + speakers)), errors
        assert errors.min(axis=1).max() < 0.05, errors

    words = cards.received(PI_HDMI)[-1].words
    ones = sum(words >> bit & 1 for bit in range(4, 32))
    assert not (ones % 2).any(), "the parity of a subframe is even"
    assert set(np.diff(np.flatnonzero(words[:, 0] & 15 == 8))) >= {192}, "blocks are marked"


@pytest.mark.parametrize(
    "card, width",
    [
        (USB_TEN, 10),
        (ON_BOARD, 6),
        (PI_HDMI, 6),
        (Card("Slow", modes("S16_LE", [8], [44100])), 8),
        (Card("Unmapped", modes("S32_LE", [6]), mmap=False), 6),
        # Fewer channels at a higher rate, or with finer samples.
        (Card("Fast", modes("S32_LE", [8]) + modes("S32_LE", [6], [96000])), 8),
        (Card("Fine", modes("S24_3LE", [2]) + modes("S16_LE", [6])), 6),
        (Card("Finer", modes("S32_LE", [2]) + modes("S24_3LE", [5])), 5),
    ],
    ids=lambda it: getattr(it, "name", ""),
)
def test_five_speakers_take_the_least_width_and_leave_the_rest_silent(rig, card, width):
    cards = Cards(rig, card)
    play(rig, tones(rig, 5), cards, "--device", card.name)
    assert speakers_on(cards, card) == [1, 2, 3, 4, 5] + [0] * (width - 5)


def test_every_sample_format(rig):
    every = [Card(f"Takes {name} only", modes(name, [4])) for name in FORMATS]
    cards = Cards(rig, *every)
    server = tones(rig, 3)
    for card in every:
        node = play(rig, server, cards, "--device", card.name, name=card.label)
        assert speakers_on(cards, card) == [1, 2, 3, 0], card.name
        node.stop()
    levels = [np.abs(cards.received(card)[-1].samples).max() for card in every]
    assert max(levels) - min(levels) < 0.02


def test_one_speaker_is_not_repeated(rig):
    card = Card("Either", modes("S16_LE", [1, 2]))
    cards = Cards(rig, card)
    play(rig, tones(rig, 1), cards)
    assert speakers_on(cards, card) == [1, 0]


@pytest.mark.parametrize(
    "card, device",
    [
        (PI_HDMI, ""),
        (PI_HDMI, "sysdefault:CARD=vc4hdmi0"),
        (PI_HDMI, "hdmi:CARD=vc4hdmi0,DEV=0"),
        (PI_HDMI, "hw:vc4hdmi0"),
        (Card("Hat", modes("S24_LE", [4])), "plughw:0,0"),
    ],
    ids=lambda it: getattr(it, "name", it),
)
def test_a_name_of_alsas_own(rig, card, device):
    cards = Cards(rig, card)
    play(rig, tones(rig, 3), cards, "--device", device)
    assert speakers_on(cards, card) == [1, 2, 3, 0]


def test_a_plug_over_a_stereo_card_drops_no_speaker(rig):
    cards = Cards(rig, USB_STEREO)
    server = tones(rig, 5)
    for device in ["", "default", "plughw:0"]:
        refused = play(rig, server, cards, "--device", device)
        refused.wait(2)
        assert "has 2 outputs, but this node needs 5" in refused.output()
    assert cards.received(USB_STEREO) == []

    play(rig, server, cards, "--fit").wait_for_output('5 channels, mixed down to 2, on "default"')
    both = cards.await_sound(USB_STEREO, 0.6).samples.sum(axis=1)
    assert min(share_at(200 * speaker, both, 48000) for speaker in range(1, 6)) > 0.05


TABLES = """
    pcm.routed { type route slave { pcm "hw:0" channels 10 } ttable { 0.2 1 1.3 1 2.9 1 } }
    pcm.plugged { type plug slave { pcm "hw:0" channels 10 } ttable { 0.2 1 1.3 1 2.9 1 } }
    pcm.wrapped { type plug slave.pcm "routed" }
    pcm.alias routed
"""


@pytest.mark.parametrize("device", ["routed", "plugged", "wrapped", "alias"])
def test_a_table_of_alsas_has_as_many_outputs_as_rows(rig, device):
    cards = Cards(rig, USB_TEN, asoundrc=TABLES)
    server = tones(rig, 4, 3)
    refused = play(rig, server, cards, "--device", device, "--group", "hall")
    refused.wait(2)
    assert "has 3 outputs, but this node needs 4" in refused.output()
    play(rig, server, cards, "--device", device, "--group", "court")
    assert speakers_on(cards, USB_TEN) == [0, 0, 5, 6, 0, 0, 0, 0, 0, 7]


def test_a_device_that_hides_its_outputs_raises_an_alarm_until_they_are_confirmed(rig):
    server = tones(rig, 5)
    for name, options, news in [
        ("unsure", [], "playing 5 channels on"),
        ("sure", ["--outputs", "1-5"], "playing 5 channels on"),
        ("fit", ["--fit"], "mixed down to 2"),
    ]:
        cards = Cards(rig, SOUND_SERVER, name=name)
        play(rig, server, cards, *options, name=name).wait_for_output(news)

    def doubted():
        alarms = server.status()["alarms"]
        return [it["subject"] for it in alarms if "may be dropped" in it["message"]]

    wait_for(doubted, "an alarm")
    server.play_for(1.5)
    assert doubted() == ["unsure"]


def test_one_node_plays_two_rooms_on_one_interface(rig):
    cards = Cards(rig, USB_TEN)
    server = tones(rig, 3, 4)
    play(rig, server, cards, "--device", "Ten", "--group", "court,hall", "--outputs", "7-10,1-3")
    assert speakers_on(cards, USB_TEN) == [1, 2, 3, 0, 0, 0, 4, 5, 6, 7]
    wired = server.wait_for_node("node")["speakers"]
    assert [(it["room"], it["number"], it["output"]) for it in wired] == [
        *(("court", number, number + 6) for number in (1, 2, 3, 4)),
        *(("hall", number, number) for number in (1, 2, 3)),
    ]
    assert server.status()["unplayedGroups"] == []

    second = play(rig, server, cards, "--device", "Ten", "--group", "court", name="second")
    second.wait_for_output("is busy: another node plays on it")
    assert "--group FIRST,SECOND" in second.output() and "Plug" not in second.output()

    for groups, message in [("hall,attic", '"attic"'), ("hall,hall", "twice")]:
        wrong = play(rig, server, cards, "--group", groups, name="wrong")
        wrong.wait(2)
        assert message in wrong.output()
    mixing = rig.run("node", "--server", server.address, "--group", "hall,court", "--fit", status=2)
    assert "into one another" in mixing.stderr

    scene = rig.folder / "tones.toml"
    scene.write_text(scene.read_text().replace("court", "yard"))
    server.run("reload")
    wait_for(lambda: "plays none of its groups" in str(server.status()["alarms"]), "an alarm")


def test_the_packaged_jack_plays_on_a_card(rig):
    cards = Cards(rig, ON_BOARD)
    unit = (ROOT / "deploy/systemd/temblor-jack.service.in").read_text()
    driver, options = re.search(r'DRIVER=(\w+) "OPTIONS=(.*)"', unit).groups()
    jack = Jack(rig, start=False)
    rig.spawn("jackd", "--name", jack.name, "-d", driver, *options.split(), env=cards.env)
    nodes.start_node(rig, tones(rig, 3).address, "node", "--device", "system")
    assert speakers_on(cards, ON_BOARD) == [1, 2, 3, 0, 0, 0, 0, 0]


def test_a_rate_that_the_card_lacks_is_named(rig):
    cards = Cards(rig, ON_BOARD)
    server = tones(rig, 4)
    refused = play(rig, server, cards, "--device", "HDA", "--rate", 96000)
    refused.wait(2)
    assert "its own rate is 48000" in refused.output()
    play(rig, server, cards, "--device", "HDA", "--rate", 44100)
    assert speakers_on(cards, ON_BOARD) == [1, 2, 3, 4]
    assert cards.received(ON_BOARD)[-1].rate == 44100
