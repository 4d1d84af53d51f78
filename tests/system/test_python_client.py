"""The client in clients/python, and its examples, against a real server."""

import os
import re
import subprocess
import sys
from contextlib import closing

import numpy as np
import pytest

import temblor
from rig.ports import free_port
from rig.processes import PATIENCE, ROOT, Rig
from rig.server import Server

CLIENT = ROOT / "clients" / "python"


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with Rig(tmp_path_factory.mktemp("python")) as rig:
        yield Server(rig, "quicksand")


@pytest.fixture
def client(server):
    with temblor.Client(server.address, timeout=PATIENCE) as connected:
        yield connected


def test_sets_every_kind_of_value(server, client):
    client.set("sand.eta", np.float32(0.25))
    receipt = client.set_all(
        {"hall.open": True, "hall.volume_db": "-3", "hall.speaker_gain_db": np.array([-1, -2])}
    )
    assert server.query("SELECT name FROM inputs WHERE tick = ?", receipt.tick) == [
        ("open",),
        ("volume_db",),
        ("speaker_gain_db",),
    ]
    with closing(client.watch()) as frames:
        frame = next(frame for frame in frames if frame.tick > receipt.tick + 100)
    assert frame.parts["sand"].parameters["eta"] == 0.25
    assert frame.parts["hall"].lists["speaker_gain_db"] == [-1, -2]
    assert client.status().rooms["hall"].parameters["volume_db"] == -3


def test_watches_outputs_events_and_sound(client):
    with closing(client.watch("sand.position", levels=True, listen="*")) as frames:
        next(frames)
        receipt = client.next("sand")
        frame = next(frame for frame in frames if frame.tick > receipt.tick)
    assert receipt.events[0].combination in [event.combination for event in frame.events]
    assert len(frame.outputs["sand.position"]) == 34
    assert len(frame.levels) == 9 and frame.audio

    (session,) = client.sessions()
    assert session.title == "quivering quicksand"
    logged = client.watch(session=session.id, from_tick=receipt.tick, to_tick=receipt.tick + 1)
    assert [event.kind for frame in logged for event in frame.events][0] == "operator"


def test_a_sensor_event_counts_once(rig):
    server = Server(rig, "quicksand")
    with temblor.Client(server.address, timeout=PATIENCE) as client:
        assert client.publish_event("entrance", 87, event_id="one") == "played"
        assert client.publish_event("entrance", 87, event_id="one") == "duplicate"
        client.publish_reading("entrance", 120)
        client.act("hall.identify")
        assert client.call("Control/Describe")["sensors"][0]["threshold_cm"] == 150
        assert sum(day.by_sensor["entrance"] for day in client.visitors()) == 1
        hours = client.visitors("2020-03-29", by="hour", time_zone="Europe/Oslo")
        assert (len(hours), hours[2].start.hour, hours[2].by_sensor) == (23, 3, {})
    assert server.query("SELECT source FROM events WHERE kind = 'distance'") == [("entrance",)]


def test_errors_name_their_cause(client):
    for call, code, message in [
        (lambda: client.set("sand.kapa", 1), "INVALID_ARGUMENT", 'did you mean "kappa"'),
        (lambda: client.set("sand.h", float("nan")), "INVALID_ARGUMENT", "(?i)nan"),
        (lambda: client.publish_event("exit"), "NOT_FOUND", "exit"),
        (lambda: client.recall_preset("calm"), "INVALID_ARGUMENT", "calm"),
        (lambda: next(client.watch("sand.nothing")), "INVALID_ARGUMENT", "nothing"),
        (lambda: client.call("Control/Explode"), "UNIMPLEMENTED", "no call Control/Explode"),
        (lambda: client.call("Control/Next", instrumnt="sand"), "INVALID_ARGUMENT", "instrumnt"),
        (lambda: temblor.Client(f"127.0.0.1:{free_port()}"), "UNAVAILABLE", "no answer from"),
    ]:
        with pytest.raises(temblor.Error, match=message) as failure:
            call()
        assert failure.value.code == code


def test_joins_by_invitation(rig, monkeypatch):
    server = Server(rig, "quicksand", "--secure")

    def invite(role):
        result = rig.run("invite", role, "--address", server.address)
        return result.stdout.strip()

    operator, viewer = invite("operator"), invite("viewer")
    mailed = f"# For the laptop\r\n<{operator[:50]}\r\n{operator[50:]}>\r\n"
    monkeypatch.setenv("TEMBLOR_INVITATION_FILE", str(rig.write("mail", mailed.encode("utf-16"))))
    with temblor.Client(timeout=PATIENCE) as client:
        client.next()
    with temblor.Client(viewer, timeout=PATIENCE) as client:
        assert client.status().title == "quivering quicksand"
        with pytest.raises(temblor.Error) as failure:
            client.next()
        assert failure.value.code == "PERMISSION_DENIED"

    secret = re.search(r"\.([0-9a-f]{32})@", operator)[1]
    for wrong, error, message in [
        (operator[:-64] + "0" * 64, temblor.Error, "is not the invitation's"),
        (operator.replace(secret, "0" * 32), temblor.Error, "token|invitation"),
        (operator[:-1], ValueError, "no whole invitation"),
        (operator[4:], ValueError, "HOST:PORT"),
    ]:
        with pytest.raises(error, match=message) as failure:
            temblor.Client(wrong, timeout=PATIENCE)
        assert secret not in str(failure.value)


@pytest.mark.parametrize(
    "example, arguments, expected",
    [
        ("watch.py", ["--seconds", "0.3"], " s |"),
        ("sweep.py", ["--seconds", "0"], "600 Hz"),
        ("visitor.py", [], "played"),
    ],
)
def test_the_examples_run(server, example, arguments, expected):
    output = subprocess.check_output(
        [sys.executable, CLIENT / "examples" / example, server.address, *arguments],
        env=os.environ | {"PYTHONPATH": str(CLIENT)},
        input="\n",
        text=True,
        timeout=PATIENCE,
    )
    assert expected in output
