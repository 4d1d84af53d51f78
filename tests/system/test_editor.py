"""The Editor service, as the dashboard uses it."""

import base64
import io

import numpy as np
import pytest
import soundfile

from rig.server import Refused, Server

SCENE = """# A storm.
[[instrument]]
name = "storm"
model = "equations"
parameters = { rho = 28 }  # Heat.
equations = '''
x' = rho - x
'''
"""
INVALID, PRECONDITION, ABORTED = 3, 9, 10


def apply(server, text, tag=None):
    tag = tag or server.call("Editor/OpenScene")["tag"]
    return server.call("Editor/ApplyScene", text=text, tag=tag)


def refusal(call, *arguments, **fields):
    with pytest.raises(Refused) as refused:
        call(*arguments, **fields)
    return refused.value.code, str(refused.value)


def with_sample(name):
    return SCENE + f'voice = {{ kind = "sample", file = "{name}" }}\n'


def recording():
    file = io.BytesIO()
    soundfile.write(file, 0.2 * np.sin(np.arange(4800) / 9), 48000, format="WAV")
    return file.getvalue()


def upload(server, name, data):
    first, rest = (base64.b64encode(piece).decode() for piece in (data[:100], data[100:]))
    begun = server.call("Editor/UploadFile", name=name, data=first)
    return server.call("Editor/UploadFile", id=begun["id"], data=rest, last=True)["name"]


@pytest.mark.parametrize(
    "command, options, allowed",
    [
        ("serve", [], False),
        ("serve", ["--edit"], True),
        ("run", [], True),
        ("run", ["--no-edit"], False),
        ("run", ["--http-host", "gallery.example"], False),
    ],
)
def test_editing_is_allowed_only_where_it_was_meant(rig, command, options, allowed):
    any_port = ["--udp", "127.0.0.1:0", "--midi", "none"] if command == "run" else []
    server = Server(rig, "scratch", *options, *any_port, command=command)
    assert server.status()["editable"] == allowed
    if allowed:
        assert not server.call("Editor/OpenScene")["hasFile"]
    else:
        assert refusal(server.call, "Editor/OpenScene")[0] == PRECONDITION


def test_a_text_is_checked_saved_and_played_and_never_over_another_change(rig):
    file = rig.write("piece.toml", SCENE.replace("\n", "\r\n"))
    file.chmod(0o640)
    server = Server(rig, file, "--edit", "--watch")
    opened = server.call("Editor/OpenScene")
    assert (opened["text"], opened["playing"]) == (SCENE, True)

    wrong = SCENE.replace("rho - x", "rho - xx")
    (problem,) = server.call("Editor/CheckScene", text=wrong)["problems"]
    assert (problem["line"], problem["column"]) == (7, 12) and "^" not in problem["message"]
    assert refusal(apply, server, wrong)[0] == INVALID

    applied = apply(server, SCENE.replace("28", "30"), opened["tag"])
    assert applied["saved"] and applied["reload"]["carriedOn"]
    assert file.read_bytes() == SCENE.replace("28", "30").replace("\n", "\r\n").encode()
    assert file.stat().st_mode & 0o777 == 0o640
    assert server.parameter("storm.rho") == 30
    server.play_for(0.5)
    assert server.status()["session"]["id"] == "1", "the watcher has left its own save alone"

    assert refusal(apply, server, SCENE, opened["tag"])[0] == ABORTED
    file.write_text("# Half a thought")
    assert refusal(apply, server, SCENE, applied["tag"])[0] == ABORTED
    assert file.read_text() == "# Half a thought" and server.parameter("storm.rho") == 30

    versions = server.call("Editor/ListVersions")["versions"]
    assert [each["version"] for each in versions] == [2, 1]
    assert server.call("Editor/GetVersion", session=1, version=1)["text"] == SCENE
    server.run("set", "storm.rho=12.5")
    written = server.call("Editor/WriteValues", text=SCENE)
    assert (written["text"], written["written"]) == (SCENE.replace("28", "12.5"), ["storm.rho"])


def test_a_file_that_has_gone_is_saved_again_and_one_that_is_read_only_is_not(rig):
    file = rig.write("piece.toml", SCENE)
    server = Server(rig, file, "--edit")
    file.chmod(0o444)
    assert refusal(apply, server, SCENE + "# More.") == (PRECONDITION, "piece.toml is read-only")
    file.unlink()
    opened = server.call("Editor/OpenScene")
    assert (opened["text"], opened["missing"]) == (SCENE, True)
    apply(server, SCENE)
    assert file.read_text() == SCENE


def test_a_text_can_name_only_files_that_are_held_or_uploaded(rig):
    (rig.folder / "piece").mkdir()
    file = rig.write("piece/piece.toml", with_sample("held.wav"))
    for name in "piece/held.wav", "piece/beside.wav", "outside.wav":
        rig.write(name, recording())
    server = Server(rig, file, "--edit")
    for name in "beside.wav", "../outside.wav", rig.folder / "outside.wav", "missing.wav":
        links, layout = SCENE + f'links = "{name}"', f'room.layout = "{name}"\n{SCENE}'
        for text in with_sample(name), links, layout:
            assert "does not hold" in refusal(apply, server, text)[1]
    assert refusal(upload, server, "piece.toml", b"")[0] == INVALID

    name = upload(server, "../../My Rain (2).WAV", recording())
    assert name.startswith("uploads/my-rain-2-") and not (file.parent / "uploads").exists()
    apply(server, with_sample(name))
    assert (file.parent / name).read_bytes() == recording()

    # Its owner may name another, and an earlier version's is still held after a restart.
    server.stop()
    server.start()
    file.write_text(with_sample("beside.wav"))
    for text in with_sample("beside.wav") + "# Mine.", with_sample("held.wav"), with_sample(name):
        assert apply(server, text)["reload"]["changed"]


def test_a_built_in_scene_plays_an_edit_and_an_upload_unsaved_through_a_crash(rig):
    server = Server(rig, "scratch", "--edit")
    text = with_sample(upload(server, "rain.wav", recording()))
    assert not apply(server, text)["saved"]
    server.kill()
    server.start()
    assert server.call("Editor/OpenScene")["text"] == text
    assert apply(server, text + "# Again.\n")["reload"]["version"] == 3
    server.stop()
    server.start()
    assert apply(server, text)["reload"]["version"] == 2, "a new session finds the file in the log"
    assert list(rig.folder.glob("**/*.toml")) == list(rig.folder.glob("uploads")) == []
