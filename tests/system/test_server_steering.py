"""The commands that inspect and steer a running server."""

import json
import signal

import pytest

from rig import rpc
from rig.ports import free_port
from rig.processes import wait_for
from rig.server import Refused, Server

SCENE = """
title = "{title}"

[[room]]
name = "hall"
ring = 2
groups = {{ left = [1], right = [2] }}

[[instrument]]
name = "sand"
model = "frenkel-kontorova"
combinations = [{{ parameter = "h", values = [1, 2, 4] }}]

[[sensor]]
name = "{sensor}"
kind = "distance"
advances = ["sand"]
"""


def write_scene(rig, title="first", sensor="door"):
    return rig.write("scene.toml", SCENE.format(title=title, sensor=sensor))


def test_a_command_returns_once_its_input_is_in_the_log(rig):
    server = Server(rig, write_scene(rig))
    tick = int(json.loads(server.run("set", "Sand.Kappa=0.25", "--json").stdout)["tick"])
    logged = server.query("SELECT tick, target, name, numbers, sender FROM inputs")
    assert [row[:4] for row in logged] == [(tick, "sand", "kappa", "[0.25]")]
    assert logged[0][4].startswith("127.0.0.1:")

    said = server.run("next").stdout
    ((combination,),) = server.query("SELECT combination FROM events WHERE kind = 'operator'")
    assert said == f"sand: combination {combination}\n"

    assert server.run("identify", "--speaker", 2).stdout.startswith("hall 2: ")
    server.run("act", "hall.identify")
    actions = server.query("SELECT name, item FROM inputs WHERE kind = 'action' ORDER BY tick")
    assert actions == [("identify_speaker", 2), ("identify", None)]

    server.run("preset", "save", "calm")
    server.run("set", "sand.kappa=1", "hall.volume_db=-3")
    server.run("preset", "recall", "Calm")
    assert (server.parameter("sand.kappa"), server.parameter("hall.volume_db")) == (0.25, -3)
    assert server.run("preset", "list").stdout == "calm\n"
    exported = server.run("preset", "export").stdout
    assert "kappa = 0.25" in exported
    rig.run("check", rig.write("exported.toml", exported))


def test_a_wrong_command_is_explained_and_changes_nothing(rig):
    server = Server(rig, write_scene(rig))
    for command, explanation in [
        (["set", "sand.h=2", "sand.kapa=1"], "kappa"),
        (["set", "sand.h=nan"], "h"),
        (["set", "sand.h"], "has no value"),
        (["set", b"sand.h=\xff".decode(errors="surrogateescape")], "UTF-8"),
        (["set", "hall.speaker_gain_db[3]=1"], "1 to 2"),
        (["next", "snad"], "sand"),
        (["act", "hall.identify", "1"], "identify"),
        (["identify", "--speaker", "3"], "1 to 2"),
        (["identify", "hal"], "hall"),
        (["trim", "pi", "501"], "500"),
        (["preset", "recall", "none"], "none"),
        (["preset", "save", "a.b"], "a.b"),
        (["rooms", "replay", "first"], "last"),
    ]:
        assert explanation in server.run(*command, status=2).stderr, command
    assert server.query("SELECT * FROM inputs") == []
    absent = rig.run("status", "--server", f"127.0.0.1:{free_port()}", status=1)
    assert "temblor serve" in absent.stderr


def test_the_status_shows_each_node_and_what_nobody_plays(rig):
    server = Server(rig, write_scene(rig))
    with rpc.connect(server) as channel:
        left = rpc.Subscriber(channel, "pi", group="left")
        report = {"sync_error_us": 12, "drift_ppm": -31.5, "lead_ms": 88, "render_load": 0.07}
        counts = {"underruns": 3, "state_mismatches": 4, "levels": [0.5]}
        left.send(report={"state": "COASTING", "problems": ["too\x1b hot"]} | report | counts)
        server.wait_for_node("pi", "COASTING")
        text = " ".join(server.run("status").stdout.split())
        assert "pi left coasting 12 µs -31.5 ppm 88 ms 0 ms 7% 3 4 -6" in text
        assert 'No node is playing "right"' in text and "too hot" in text
        server.run("status", "--check", status=1)

        left.until("block")
        right = rpc.Subscriber(channel, "other", group="right")
        right.until("block")
        left.send(report={"state": "LIVE"})
        wait_for(lambda: not server.alarms(), "the alarms to clear")
    wait_for(lambda: server.alarms().get("node_gone") == ["other", "pi"], "both to be missed")


def test_trims_and_room_settings_are_kept_across_restarts(rig):
    server = Server(rig, write_scene(rig))
    with rpc.connect(server) as channel:
        node = rpc.Subscriber(channel, "Pi")
        assert node.until("welcome").trim.latency_ms == 0
        server.run("trim", "pi", "-2.5")
        assert node.until("trim").latency_ms == -2.5
    assert "waits for it" in server.run("trim", "other", 1).stderr
    server.run("set", "hall.volume_db=-6", "hall.mute=true", "hall.speaker_delay_ms[2]=4")
    server.stop()

    server.start()
    with rpc.connect(server) as channel:
        welcome = rpc.Subscriber(channel, "Pi").until("welcome")
    assert (welcome.session.id, welcome.trim.latency_ms) == (2, -2.5)
    wait_for(lambda: server.parameter("hall.mute") == 1, "the first tick")
    desk = {each["name"]: each for each in server.status()["rooms"][0]["parameters"]}
    assert (desk["volume_db"]["value"], desk["speaker_delay_ms"]["items"]) == (-6, [0, 4])


def test_a_changed_scene_is_reloaded_and_a_wrong_one_leaves_the_old_playing(rig):
    server = Server(rig, write_scene(rig))
    scenes = server.stream("Sensors/FollowScene")
    assert "door" in next(scenes)["text"]
    with rpc.connect(server) as channel:
        node = rpc.Subscriber(channel, "pi")
        first = node.until("welcome")
        assert "not changed" in server.run("reload").stdout
        server.run("set", "hall.volume_db=-6")

        rig.write("scene.toml", "[[instrument]]\nmodle = 'scratch'\n")
        assert "scene.toml:" in server.run("reload", status=2).stderr
        assert "reload_failed" in server.alarms()
        assert server.status()["session"]["timeline"] == first.session.timeline

        write_scene(rig, title="second", sensor="gate")
        server.process.popen.send_signal(signal.SIGHUP)
        second = node.until("welcome")
        assert (second.session.id, "second" in second.scene.text) == (2, True)
        assert node.until("block").begin_tick == 0
    assert "gate" in next(scenes)["text"]
    assert server.call("Sensors/PublishEvent", sensor="gate")["outcome"] == "PLAYED"
    with pytest.raises(Refused, match="door"):
        server.call("Sensors/PublishEvent", sensor="door")
    assert server.parameter("hall.volume_db") == -6
    assert "reload_failed" not in server.alarms()
    assert server.query("SELECT title, ended FROM sessions") == [("first", 1), ("second", 0)]


def test_the_rooms_hear_a_replay_and_return_to_live(rig):
    server = Server(rig, write_scene(rig))
    server.play_for(0.3)
    server.call("Control/Set", assignments=[{"parameter": "hall.mute", "number": 1}])
    tick = int(server.call("Control/Next")["tick"])
    server.stop()
    server.edit_log("UPDATE sessions SET end_tick = 50000")
    server.start()
    server.run("set", "hall.mute=false", "hall.volume_db=-6")
    with rpc.connect(server) as channel:
        node = rpc.Subscriber(channel, "pi")
        live = node.until("welcome").session
        server.call("Control/StartReplay", session=1, fromTick=200)
        replay = node.until("welcome").session
        assert (replay.id, replay.replay) == (1, True)
        heard = set()
        while (tick, "", ()) not in heard:
            block = node.until("block")
            assert block.begin_tick <= tick
            heard |= {(each.tick, each.name, tuple(each.values)) for each in block.inputs}
        assert (200, "volume_db", (-6,)) in heard
        assert server.parameter("hall.mute") == 0, "the logged mute gives way to today's"

        assert server.call("Sensors/PublishEvent", sensor="door")["outcome"] == "REPLAYING"
        assert "return to live" in server.run("next", status=1).stderr
        server.run("set", "hall.volume_db=-9")
        wait_for(lambda: server.parameter("hall.volume_db") == -9, "the replay to follow")
        assert server.status()["session"]["replay"]
        server.run("rooms", "live")
        assert node.until("welcome").session == live

        assert "from 49 s" in server.run("rooms", "replay", 1, "--from", 49.8).stdout
        assert node.until("welcome").session.replay
        assert node.until("welcome").session == live
    server.call("Control/Next")
    assert "no session 9" in server.run("rooms", "replay", 9, status=1).stderr
