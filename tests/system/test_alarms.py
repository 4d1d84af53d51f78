"""Alarms of silent rooms, and their way to a phone. tests/server/notify has the timing."""

import json
import signal
import subprocess

import pytest

import temblor
from rig.nodes import TONE, start_node
from rig.processes import PATIENCE, wait_for
from rig.receiver import Receiver
from rig.server import Server

SECRET = "hunter2"


@pytest.fixture
def receiver():
    with Receiver() as started:
        yield started


def serve(rig, settings, node=True):
    scene = rig.write("tone.toml", TONE)
    server = Server(rig, scene, "--alarms", rig.write("alarms.toml", settings))
    if node:
        server.node = start_node(rig, server.address, "pi", "--record", "hall.wav")
        server.wait_for_node("pi")
    return server


def test_a_room_that_falls_silent_reaches_the_phone_and_so_does_its_return(rig, receiver):
    server = serve(
        rig,
        f"""site = "Kunsthall Ås"
        silent_s = 3
        delay_s = 0
        webhook = "{receiver.url}/{SECRET}"
        """,
    )
    server.run("set", "tone.solo=true", "tone.mute=true")
    assert "tone is soloed but muted." in server.run("status").stdout
    server.run("set", "tone.mute=default")
    assert "No alarms, but tone is soloed." in server.run("status").stdout
    server.run("set", "hall.volume_db=-80")
    told = receiver.wait_for_text(f"/{SECRET}", "Its volume is -80 dB. In the mixer, tone is solo")
    assert told.text.startswith("Kunsthall Ås: 1 thing needs attention.\n")
    assert 'Room "hall" has been open and silent for' in told.text
    assert told.headers["X-Priority"] == "high"
    assert server.alarms() == {"room_silent": ["hall"]}
    assert "All is well" not in server.run("status", "--check", status=1).stdout

    # Neither a restart nor closing time is a recovery, or news.
    server.process.popen.send_signal(signal.SIGUSR1)
    server.process.wait()
    before = len(receiver.requests)
    server.start()
    wait_for(lambda: server.alarms() == {"room_silent": ["hall"]}, "the alarm again")
    server.run("set", "hall.open=false", "hall.fade_s=0")
    wait_for(lambda: not server.alarms(), "a closed room to be no alarm")
    assert "No alarms, but tone is soloed, hall is closed." in server.run("status").stdout
    server.play_for(1)
    assert not [it for it in receiver.requests[before:] if "silent" in it.text]

    server.run("set", "hall.open=true", "hall.volume_db=0", "tone.solo=default")
    over = receiver.wait_for_text(f"/{SECRET}", 'It was: Room "hall"')
    assert "all is well again" in over.text
    server.stop()
    for file in [*rig.folder.glob("*.log"), *rig.folder.glob("temblor.db*")]:
        assert SECRET.encode() not in file.read_bytes(), file


def test_a_long_mute_and_a_lost_node_are_one_alarm_each(rig, receiver):
    server = serve(
        rig,
        f"""silent_s = 3
        room = {{ name = "hall", muted_s = "2s" }}
        webhook = {{ url = "{receiver.url}/", format = "json", delay_s = 0 }}
        """,
    )
    server.run("set", "hall.mute=true")
    (change,) = json.loads(receiver.wait_for_text("/", "room_muted").text)["changes"]
    assert (change["state"], change["subject"]) == ("raised", "hall")
    server.play_for(2)
    assert server.alarms() == {"room_muted": ["hall"]}

    server.run("set", "hall.mute=false")
    server.node.kill()
    told = json.loads(receiver.wait_for_text("/", "node_gone").text)
    assert 'No node is playing "hall"' in told["text"]
    server.play_for(3.5)
    with temblor.Client(server.address, timeout=PATIENCE) as client:
        (alarm,) = client.status().alarms
    assert [alarm.kind, alarm.effects[0].kind] == ["node_gone", "group_unplayed"]


def test_a_failing_webhook_is_retried_told_of_and_stops_the_heartbeat(rig, receiver):
    with Receiver() as broken, Receiver() as hanging:
        broken.status, hanging.status = 503, None
        server = serve(
            rig,
            f"""delay_s = 0
            webhook = ["{broken.url}/{SECRET}", "{receiver.url}/other"]
            heartbeat = {{ url = "{receiver.url}/beat", every_s = 1 }}
            """,
            node=False,
        )
        receiver.wait_for_text("/other", "Alarms do not reach webhook 1. The answer is 503.")
        server.play_for(1)
        beats = len(receiver.taken("/beat"))
        server.play_for(2)
        assert len(receiver.taken("/beat")) == beats
        assert SECRET not in server.process.output() + str(server.status())

        broken.status = 200
        assert "webhook" not in broken.wait_for_text(f"/{SECRET}", "No node is playing").text
        wait_for(lambda: len(receiver.taken("/beat")) > beats + 1, "the heartbeat")
        assert receiver.taken("/beat")[0].method == "GET"
        server.stop()

        rig.write("alarms.toml", f'heartbeat = "{hanging.url}"')
        server.start()
        wait_for(lambda: hanging.requests, "a heartbeat")
        server.run("set", "hall.mute=true")
        server.stop()


def test_each_service_gets_its_own_form_over_tls(rig):
    subprocess.run(
        "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test "
        "-addext subjectAltName=IP:127.0.0.1 -keyout key.pem -out ca.pem "
        "&& cat key.pem ca.pem > both.pem",
        shell=True,
        cwd=rig.folder,
        check=True,
    )
    with Receiver(rig.folder / "both.pem") as receiver:
        formats = "text", "slack", "discord", "json"
        settings = "".join(
            f'[[webhook]]\nurl = "{receiver.url}/{name}"\nformat = "{name}"\n'
            'token = "tk_1"\nca_file = "ca.pem"\n'
            for name in formats
        )
        rig.run("alarms", rig.write("alarms.toml", 'site = "A & B"\n' + settings), "--test")
        text, slack, discord, whole = (receiver.taken(f"/{name}")[0] for name in formats)
        assert text.text.startswith("A & B: this is a test")
        assert text.headers["Authorization"] == "Bearer tk_1"
        assert json.loads(slack.text) == {"text": text.text.replace("&", "&amp;")}
        assert json.loads(discord.text)["content"] == json.loads(whole.text)["text"] == text.text
        assert slack.headers["Content-Type"] == "application/json"

        untrusted = rig.write("alarms.toml", f'webhook = "{receiver.url}/untrusted"')
        assert "certificate" in rig.run("alarms", untrusted, "--test", status=1).stdout
        receiver.status = 302
        rig.write("alarms.toml", settings)
        assert "a redirection" in rig.run("alarms", "alarms.toml", "--test", status=1).stdout
        assert not {"/untrusted", "/elsewhere"} & {it.path for it in receiver.requests}


def test_the_form_follows_from_a_known_address(rig):
    urls = [
        "https://ntfy.sh/a",
        "https://hooks.slack.com/services/a",
        "https://discord.com/api/webhooks/1/a",
        "https://discord.com/api/webhooks/1/a/slack",
        "https://notslack.com/a",
    ]
    shown = rig.run("alarms", rig.write("alarms.toml", f"webhook = {json.dumps(urls)}")).stdout
    formats = [line.split()[2] for line in shown.splitlines() if line.startswith("webhook")]
    assert formats == ["text,", "slack,", "discord,", "slack,", "text,"]


@pytest.mark.parametrize(
    "settings, reason",
    [
        ("webhook = https://example.org/SECRET", "alarms.toml:1: not valid TOML"),
        ("https://example.org/SECRET", "an address in quotes"),
        ("webhook = “https://example.org/SECRET”", "straight quotes"),
        ('webhook = "example.org/SECRET"', "must start with https://"),
        ('webhook = "file:///SECRET"', "must start with https://"),
        ('webhook = "https://example.org/SECRET a"', "is not an address"),
        ('webhok = "https://example.org/SECRET"', 'did you mean "webhook"'),
        ('delay_s = "https://example.org/SECRET"', "delay_s"),
        ('[webhook]\nformat = "https://example.org/SECRET"', "url"),
        ('[webhook]\nurl = "https://example.org"\ntoken = "Bearer SECRET"', "one word"),
        ("silent_s = 0", '"never"'),
        ('room = [{ name = "a" }, { name = "A" }]', "twice"),
    ],
)
def test_a_wrong_file_is_explained_without_its_secret(rig, settings, reason):
    rig.write("alarms.toml", settings.replace("SECRET", SECRET))
    error = rig.run("alarms", "alarms.toml", status=2).stderr
    assert reason in error and SECRET not in error


def test_no_scene_can_set_the_address(rig):
    scene = rig.write("tone.toml", 'webhook = "http://127.0.0.1:1/"\n' + TONE)
    assert 'unknown key "webhook"' in rig.run("check", scene, status=2).stderr
