"""Binaural sound and AmbiX files. SOFA files are read and written here with netCDF's library."""

import shutil
import socket

import netCDF4
import numpy as np
import pytest
import soundfile

from rig import nodes, sound
from rig.jack import Jack
from rig.ports import free_port
from rig.processes import wait_for
from rig.server import Server

KEMAR = "/usr/share/libmysofa/default.sofa"
PITCHES = np.array([60, 250, 700, 1500, 4000, 8000])
OCTAGON = ", ".join(f"{{ angle = {angle}, distance = 3 }}" for angle in range(0, 360, 45))


def tones_from(rig, layout):
    """A scene in which all the pitches come from the front, or from as near to it as they can."""
    tone = '[[instrument]]\nname = "t{0}"\nmodel = "standard-map"\nk = 0\nfrequency_hz = {0}\n'
    tones = "".join(tone.format(hz) + "gain_db = -20\nposition = 0\n" for hz in PITCHES)
    room = f'format = 2\n[[room]]\nname = "hall"\nlayout = [{layout}]\n'
    return rig.write("tones.toml", room + tones)


def transform(samples, rate):
    """At each of the pitches, for each channel."""
    return np.exp(-2j * np.pi * np.outer(PITCHES, np.arange(len(samples))) / rate) @ samples


def heard(rig, layout, *options):
    """The amplitude and phase of each pitch in each channel."""
    rig.run("render", tones_from(rig, layout), "--seconds", 1, "-o", "out.wav", *options)
    steady = sound.read(rig.folder / "out.wav").samples[sound.RATE // 2 :]
    return transform(steady, sound.RATE) * 2 / len(steady)


def speaker(angle, elevation=0):
    return f"{{ angle = {angle}, elevation = {elevation}, distance = 3 }}"


def kemar(angle, elevation=0):
    with netCDF4.Dataset(KEMAR) as sofa:
        sofa.set_auto_mask(False)
        apart = sofa["SourcePosition"][:, :2] - [-angle % 360, elevation]
        (row,) = np.flatnonzero(np.abs(apart).max(axis=1) < 1e-3)
        return transform(sofa["Data.IR"][row].T, sofa["Data.SamplingRate"][0])


def right_over_left(ears):
    return ears[:, 1] / ears[:, 0]


def decibels(ratio):
    return 20 * np.log10(np.abs(ratio))


@pytest.mark.parametrize("angle, elevation", [(90, 0), (-30, 0), (120, 30)])
def test_the_ears_differ_in_level_and_time_by_the_hrtfs_own_amounts(rig, angle, elevation):
    ours = right_over_left(heard(rig, speaker(angle, elevation), "--binaural"))
    error = ours / right_over_left(kemar(angle, elevation))
    assert np.abs(decibels(error)).max() < 0.3
    assert np.abs(np.angle(error) / (2 * np.pi * PITCHES))[1:].max() < 5e-6


def test_a_voice_at_the_right_is_louder_and_earlier_in_the_right_ear(rig):
    ratio = right_over_left(heard(rig, OCTAGON, "--binaural", "--facing", -90))
    assert (decibels(ratio)[1:] > 2).all() and decibels(ratio)[-1] > 15
    assert 0.6e-3 < np.angle(ratio[1]) / (2 * np.pi * PITCHES[1]) < 0.9e-3


def test_front_differs_from_back_as_in_the_hrtf(rig):
    ours = heard(rig, speaker(0), "--binaural") / heard(rig, speaker(180), "--binaural")
    assert np.abs(decibels(ours)).max() > 6
    assert np.abs(decibels(ours / (kemar(0) / kemar(180)))).max() < 0.3


def test_a_voice_in_front_is_about_as_loud_as_in_stereo_down_to_the_bass(rig):
    change = decibels(heard(rig, OCTAGON, "--binaural") / heard(rig, OCTAGON, "--stereo"))
    # The ear has a notch at 8 kHz for sound from the front.
    assert np.abs(change[:-1]).max() < 3


@pytest.mark.parametrize("ring", [8, 90])
def test_a_ring_of_any_size_is_about_as_loud_as_in_stereo(rig, ring):
    render = "render", rig.write("tone.toml", nodes.TONE), "--set", f"hall.ring={ring}"
    stereo, binaural = (
        rig.json(*render, "--seconds", 1, "-o", "out.wav", option)["integrated_lufs"]
        for option in ("--stereo", "--binaural")
    )
    assert binaural == pytest.approx(stereo, abs=2)


def test_a_listener_who_walks_hears_the_speaker_from_its_new_place(rig):
    walked = heard(rig, speaker(0), "--binaural", "--listener", "-1.5,3")
    assert np.allclose(walked, 2 * heard(rig, speaker(90), "--binaural"), rtol=1e-3)


def write_sofa(path, rate=48000, delays=(0, 0), convention="SimpleFreeFieldHRIR", ears=2):
    """Clicks from the front, left, back and right. The farther ear hears a quarter."""
    with netCDF4.Dataset(path, "w") as sofa:
        sofa.Conventions, sofa.SOFAConventions = "SOFA", convention
        sofa.DataType, sofa.RoomType = "FIR", "free field"
        # With fewer attributes, HDF5 lays the file out in a way that libmysofa gives up on.
        for name in "APIName APIVersion AuthorContact License Organization Title Version".split():
            sofa.setncattr(name, "test")
        for name, size in dict(I=1, C=3, R=ears, E=1, N=8, M=4).items():
            sofa.createDimension(name, size)

        contents = {}

        def add(name, dimensions, values):
            variable = sofa.createVariable(name, "f8", tuple(dimensions))
            if name in ("ListenerView", "ReceiverPosition", "SourcePosition"):
                variable.Type = "cartesian"
            contents[name] = values

        add("ListenerView", "IC", [1, 0, 0])
        add("EmitterPosition", "ECI", [0, 0, 0])
        add("ReceiverPosition", "RCI", [[0, 0.09, 0], [0, -0.09, 0]][:ears])
        add("SourcePosition", "MC", [[1, 0, 0], [0, 1, 0], [-1, 0, 0], [0, -1, 0]])
        levels = np.array([[1, 1], [1, 0.25], [1, 1], [0.25, 1]])[:, :ears]
        add("Data.IR", "MRN", levels[:, :, None] * np.eye(8)[0])
        add("Data.SamplingRate", "I", rate)
        add("Data.Delay", "MR" if np.ndim(delays) == 2 else "IR", delays)
        for name, values in contents.items():
            sofa[name][:] = np.reshape(values, sofa[name].shape)
    return path


@pytest.mark.parametrize(
    "rate, delays", [(48000, (30, 0)), (96000, [(0, 0), (0, 9), (0, 0), (70.5, 10.5)])]
)
def test_another_hrtf_plays_with_its_own_rate_axes_and_delays(rig, rate, delays):
    head = write_sofa(rig.folder / "head.sofa", rate, delays)
    ratio = right_over_left(heard(rig, speaker(90), "--binaural", "--hrtf", head))
    assert np.allclose(ratio, 4 * np.exp(2j * np.pi * PITCHES * 30 / 48000), rtol=0.01)


@pytest.mark.parametrize(
    "fault, message",
    [
        (dict(convention="GeneralFIR"), 'its convention is "GeneralFIR"'),
        (dict(ears=1, delays=[0]), "two ears"),
        (dict(rate=48), "its sample rate is 48 Hz"),
    ],
)
def test_a_sofa_file_that_is_no_hrtf_is_refused(rig, fault, message):
    head = write_sofa(rig.folder / "head.sofa", **fault)
    refused = rig.run("render", "--binaural", "--hrtf", head, "-o", "out.wav", status=2)
    assert message in refused.stderr and "head.sofa" in refused.stderr


def test_a_sofa_file_that_libmysofa_would_read_without_end_is_refused(rig):
    head = write_sofa(rig.folder / "head.sofa")
    contents = bytearray(head.read_bytes())
    # The length of an attribute, in its highest byte.
    contents[contents.index(b" \x00\x02\x01\x01\x01\x02\x00") + 13] = 0xFF
    head.write_bytes(contents)
    refused = rig.run("render", "--binaural", "--hrtf", head, "-o", "out.wav", status=2)
    assert "head.sofa as an HRTF: it is damaged" in refused.stderr


@pytest.mark.parametrize(
    "arguments, message",
    [
        ("--binaural --stereo", "only one of"),
        ("--binaural --ambisonics 1", "only one of"),
        ("--stereo --ambisonics 1", "only one of"),
        ("--ambisonics 4", "--ambisonics"),
        ("--hrtf head.sofa", "--hrtf goes with --binaural"),
        ("--ambisonics 1 --facing 90", "--facing goes with --binaural"),
        ("--binaural --hrtf missing.sofa", "missing.sofa"),
        ("--binaural --listener 1", "is not X,Y"),
        ("--binaural --listener 1,nan", "is not X,Y"),
        ("--binaural --listener 1,5,2,5", "is not X,Y"),
        ("--ambisonics 1 -o out.opus", "AmbiX of order 1 has 4 channels"),
        ("--ambisonics 2 -o out.flac", "AmbiX of order 2 has 9 channels"),
        ("--ambisonics 1 -o out.amb", "Furse-Malham"),
    ],
)
def test_options_that_do_not_fit_are_refused(rig, arguments, message):
    output = [] if " -o " in arguments else ["-o", "out.wav"]
    assert message in rig.run("render", *arguments.split(), *output, status=2).stderr
    assert list(rig.folder.glob("*out*")) == []


def test_the_hrtf_is_never_overwritten(rig):
    head = shutil.copy(KEMAR, rig.folder / "head.sofa")
    (rig.folder / "out.wav").symlink_to(head)
    server = Server(rig, "quicksand")
    for command in (
        ["render", "-o"],
        ["render", "--session", "last", "--db", server.db, "-o"],
        ["node", "--server", server.address, "--seconds", 1, "--record"],
    ):
        refused = rig.run(*command, "out.wav", "--binaural", "--hrtf", head, status=2)
        assert "is the HRTF" in refused.stderr


def test_a_node_on_headphones_records_what_a_render_of_the_session_gives(rig):
    options = "--binaural", "--listener", "0.5,-0.3", "--facing", 40
    server = Server(rig, tones_from(rig, OCTAGON))
    refused = rig.run("node", "--server", server.address, "--binaural", "--fold", 2, status=2)
    assert "--fold" in refused.stderr
    node = nodes.start_node(rig, server.address, "phones", "--record", "node.wav", *options)
    server.wait_for_node("phones")
    server.run("set", "t700.position=0.3")
    server.play_for(2)
    node.stop()
    server.stop()
    session = "render", "--session", "last", "--db", server.db
    rig.run(*session, "--from", 0.5, "-o", "offline.wav", *options)
    recording, offline = (sound.read(rig.folder / name) for name in ("node.wav", "offline.wav"))
    assert recording.samples.shape[1] == 2
    assert sound.difference_db(recording, offline) < -120
    rig.run(*session, "--ambisonics", 2, "-o", "ambix.caf")
    assert soundfile.info(rig.folder / "ambix.caf").channels == 9


def test_run_plays_two_ears_on_a_device(rig):
    jack = Jack(rig, outputs=4)
    udp = f"127.0.0.1:{free_port(socket.SOCK_DGRAM)}"
    options = "--device", "system", "--udp", udp, "--binaural", "--facing", -90
    server = Server(rig, tones_from(rig, OCTAGON), *options, command="run")
    wait_for(lambda: server.status()["nodes"], "the node")
    name = server.status()["nodes"][0]["name"]
    server.wait_for_node(name)
    ports = jack.ports(name, 2)

    def louder_at_the_right():
        left, right = map(sound.rms_db, jack.capture(ports, 0.3).T)
        return right - 3 > left > -70

    wait_for(louder_at_the_right, "the voices at the right")


@pytest.mark.parametrize("order", [1, 2, 3])
def test_ambix_has_its_channels_in_acn_order_with_sn3d_gains(rig, order):
    place = "--set", "t700.position=0.15", "--set", "t700.elevation=20"
    channels = heard(rig, OCTAGON, "--ambisonics", order, *place)
    azimuth, elevation = np.radians([-54, 20])
    x, y = np.cos(elevation) * np.array([np.cos(azimuth), np.sin(azimuth)])
    z = np.sin(elevation)
    first = [1, y, z, x]
    second = np.sqrt(3) * np.array([x * y, y * z, (3 * z * z - 1) / 12**0.5, x * z, x * x - y * y])
    second[-1] /= 2
    third = [
        (5 / 8) ** 0.5 * y * (3 * x * x - y * y),
        15**0.5 * x * y * z,
        (3 / 8) ** 0.5 * y * (5 * z * z - 1),
        z * (5 * z * z - 3) / 2,
        (3 / 8) ** 0.5 * x * (5 * z * z - 1),
        15**0.5 / 2 * z * (x * x - y * y),
        (5 / 8) ** 0.5 * x * (x * x - 3 * y * y),
    ]
    expected = [*first, *second, *third][: (order + 1) ** 2]
    assert np.allclose(channels[2] / channels[2, 0], expected, atol=1e-3)
    assert b"AmbiX" in (rig.folder / "out.wav").read_bytes()[:400]
