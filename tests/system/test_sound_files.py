"""The sound files that are written, as other programs find them."""

import struct

from rig import nodes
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
    rig.write("download.wav", server.get("/download?session=1&fromTick=0&toTick=100"))

    # With no channel mask, and with the size of the extension, without which sox warns.
    plain_float = struct.pack("<HHIIHHH", 3, 8, 48000, 48000 * 32, 32, 32, 0)
    for name in ("node.wav", "render.wav", "download.wav"):
        wav = (rig.folder / name).read_bytes()
        chunks, size, samples = chunks_of(wav)
        assert chunks[b"fmt "] == plain_float, name
        assert wav[:8] == b"RIFF" + struct.pack("<I", len(wav) - 8), name
        assert size == len(samples) == 32 * struct.unpack("<I", chunks[b"fact"])[0] > 0, name
