"""A room's mute and trims hold, and only where they should."""

import pytest

from rig.server import Server

NAIL = '[[instrument]]\nname = "nail"\nmodel = "scratch"\n'


def room(name="hall", keys=""):
    return f'[[room]]\nname = "{name}"\n{keys}\n{NAIL}'


def gains(server):
    (hall,) = server.status()["rooms"]
    return next(each["items"] for each in hall["parameters"] if each["name"] == "speaker_gain_db")


@pytest.fixture
def server(rig):
    rig.write("piece.toml", room())
    return Server(rig, "piece.toml")


def edit(server, text):
    server.rig.write("piece.toml", text)
    server.run("reload")
    server.play_for(0.05)


def test_a_route_to_a_missing_speaker_is_refused(rig):
    route = '[[route]]\nfrom = "nail.x"\nto = "hall.speaker_gain_db[8]"\n'
    rig.write("piece.toml", room(keys="ring = 4") + route)
    error = rig.run("check", "piece.toml", status=2).stderr
    assert "piece.toml:7" in error and "4 speakers" in error


def test_a_renamed_room_stays_muted_in_a_replay(server):
    server.play_for(3)
    edit(server, room("foyer"))
    server.run("set", "foyer.mute=true")
    server.run("rooms", "replay", 1)
    frames = server.stream("Viewer/Watch", levels=True)
    assert max(max(next(frames)["levels"]) for _ in range(10)) == 0
    server.run("set", "foyer.mute=false")
    assert any(max(frame["levels"]) > 0.01 for frame, _ in zip(frames, range(300)))


def test_what_is_kept_is_said_at_the_start_and_can_be_cleared(rig, server):
    server.run("set", "hall.mute=true")
    server.stop()
    other = Server(rig, "quicksand")
    assert "temblor set hall.mute=default" in other.process.output()
    other.run("set", "hall.mute=default")
    other.stop()
    server.start()
    server.play_for(0.05)
    assert server.parameter("hall.mute") == 0 and "kept" not in server.process.output()


def test_an_old_mute_does_not_return(server):
    server.run("set", "hall.mute=true")
    edit(server, room(keys="mute = false"))
    edit(server, room())
    assert server.parameter("hall.mute") == 0


def test_editing_one_speaker_keeps_anothers_trim(server):
    server.run("set", "hall.speaker_gain_db[1]=-3")
    edit(server, room(keys="ring = [{}, { gain_db = -5 }]"))
    assert gains(server) == [-3, -5]
