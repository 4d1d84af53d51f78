"""The sound files that are written, as other programs find them."""

import resource
import struct
import subprocess

import numpy as np
import pytest
import soundfile

from rig import nodes, sound
from rig.processes import TEMBLOR, wait_for
from rig.server import Server

EIGHT = ["quicksand", "--set", "hall.ring=8", "--set", "hall.subwoofers=0"]


def chunks_of(wav):
    """The chunks before the samples, the size that it gives for those, and the samples."""
    chunks, at = {}, 12
    while True:
        name, size = struct.unpack_from("<4sI", wav, at)
        if name == b"data":
            return chunks, size, wav[at + 8 :]
        chunks[name] = wav[at + 8 : at + 8 + size]
        at += 8 + size


def test_eight_speakers_are_not_labelled_as_surround_sound(rig):
    server = Server(rig, *EIGHT)
    rig.run("render", *EIGHT, "--seconds", 0.1, "-o", "render.wav")
    node = nodes.start_node(rig, server.address, "hall", "--record", "node.wav")
    server.wait_for_node("hall")
    server.play_for(0.5)
    node.stop()
    wait_for(lambda: server.query("SELECT 1 FROM sessions WHERE end_tick > 100"), "the log")
    rig.write("download.wav", server.get("/download?session=1&fromTick=0&toTick=100"))

    # With no channel mask, and with the size of the extension, without which sox warns.
    plain_float = struct.pack("<HHIIHHH", 3, 8, 48000, 48000 * 32, 32, 32, 0)
    for name in ("node.wav", "render.wav", "download.wav"):
        wav = (rig.folder / name).read_bytes()
        chunks, size, samples = chunks_of(wav)
        assert chunks[b"fmt "] == plain_float, name
        assert wav[:8] == b"RIFF" + struct.pack("<I", len(wav) - 8), name
        assert size == len(samples) == 32 * struct.unpack("<I", chunks[b"fact"])[0] > 0, name


def render_tone(rig, name, *options):
    scene = rig.write("tone.toml", nodes.TONE)
    rig.run("render", scene, "--stereo", "--seconds", 1, "-o", name, *options)
    return rig.folder / name


@pytest.mark.parametrize(
    "name, container, encoding, error_db",
    [
        ("x.FLAC", "FLAC", "PCM_24", -130),
        ("x.aiff", "AIFF", "PCM_24", -130),
        ("x.aifc", "AIFF", "FLOAT", -290),
        ("x.caf", "CAF", "FLOAT", -290),
        ("x.w64", "W64", "FLOAT", -290),
        ("x.rf64", "RF64", "FLOAT", -290),
        ("x.au", "AU", "FLOAT", -290),
        ("x.ogg", "OGG", "VORBIS", -40),
        ("x.opus", "OGG", "OPUS", -40),
        ("x.mp3", "MP3", "MPEG_LAYER_III", -40),
    ],
)
def test_a_render_has_the_format_that_its_name_says(rig, name, container, encoding, error_db):
    path = render_tone(rig, name)
    info = soundfile.info(path)
    assert (info.format, info.subtype, info.frames) == (container, encoding, 48000)
    expected = sound.read(render_tone(rig, "x.wav")).samples
    assert sound.rms_db(expected) > -30
    assert sound.rms_db(sound.read(path).samples - expected) < error_db


def test_a_raw_file_has_only_the_samples(rig):
    raw = np.fromfile(render_tone(rig, "x.raw"), "<f4").reshape(-1, 2)
    assert np.array_equal(raw, sound.read(render_tone(rig, "x.wav")).samples)


@pytest.mark.parametrize("name", ["take", "take.1", "take.tmp"])
def test_a_name_that_says_no_format_gets_wav(rig, name):
    assert soundfile.info(render_tone(rig, name)).format == "WAV"


def test_flac_takes_eight_speakers_with_a_warning(rig):
    done = rig.run("render", *EIGHT, "--seconds", 0.1, "--encoding", "pcm16", "-o", "x.flac")
    info = soundfile.info(rig.folder / "x.flac")
    assert (info.format, info.subtype, info.channels) == ("FLAC", "PCM_16", 8)
    assert "surround" in done.stderr


@pytest.mark.parametrize("name, container", [("x.flac", "FLAC"), ("x.caf", "CAF")])
def test_a_recording_has_the_format_that_its_name_says(rig, name, container):
    server = Server(rig, rig.write("tone.toml", nodes.TONE))
    node = nodes.start_node(rig, server.address, "hall", "--record", name)
    server.wait_for_node("hall")
    server.play_for(2.5)
    node.stop()
    assert soundfile.info(rig.folder / name).format == container
    samples = sound.read(rig.folder / name).samples[sound.RATE :, 0]
    assert nodes.pitch(samples) == pytest.approx(220, abs=1)
    assert nodes.sharpest_corner(samples) < 0.001


@pytest.mark.parametrize(
    "arguments, message",
    [
        (["render", "-o", "x.flac"], "at most 8 channels, and this has 9"),
        (["render", "-o", "x.mp3"], "at most 2 channels"),
        (["render", "--stereo", "--encoding", "float", "-o", "x.flac"], "cannot hold float"),
        (["render", "--stereo", "--encoding", "pcm16", "-o", "x.ogg"], "encoding of its own"),
        (["render", "--seconds", 3400, "-o", "x.aiff"], "at most 4 GiB"),
        (["render", "-o", "x.m4a"], "cannot write .m4a"),
        (["render", "-o", "x.mid"], "the name says a MIDI file"),
        (["score", "-o", "x.wav"], "end it in .mid"),
        (["sessions", "export", "last", "-o", "x.wav"], "end it in .temblor"),
    ],
)
def test_a_format_that_cannot_be_written_is_refused(rig, arguments, message):
    assert message in rig.run(*arguments, status=2).stderr
    assert not list(rig.folder.glob("*x.*"))


@pytest.mark.parametrize("name", ["x.flac", "x.ogg", "x.mp3"])
def test_a_disk_that_fills_at_the_last_byte_is_noticed(rig, name):
    path = render_tone(rig, name)
    limit = path.stat().st_size - 1
    path.unlink()
    full = subprocess.run(
        [TEMBLOR, "render", rig.folder / "tone.toml", "--stereo", "--seconds", "1", "-o", path],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit)),
        capture_output=True,
        text=True,
    )
    assert full.returncode == 1 and "File too large" in full.stderr and not path.exists()


def test_a_node_refuses_a_format_before_it_joins(rig):
    server = Server(rig, start=False)
    assert ".m4a" in server.run("node", "--record", "x.m4a", "--seconds", 1, status=2).stderr
