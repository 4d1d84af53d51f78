"""ESPHome's and Tasmota's messages, through a real Mosquitto."""

import re
import socket
import struct
import subprocess
from pathlib import Path

import pytest

from rig.gateway import Broker, Gateway, changes, scene_with
from rig.ports import free_port
from rig.processes import PATIENCE, ROOT
from rig.server import Server

ESPHOME = "door/sensor/ultrasonic/state"
TASMOTA = "tele/stairs/SENSOR"
SENSORS = f'name = "entrance"\ntopic = "{ESPHOME}"', f'name = "stairs"\ntopic = "{TASMOTA}"'


def test_esphome_and_tasmota_change_the_combination_across_a_restart_of_the_broker(rig):
    server = Server(rig, scene_with(rig, *SENSORS))
    broker = Broker(rig, "allow_anonymous true")
    broker.start()
    broker.publish(ESPHOME, "0.42", "--retain")
    gateway = Gateway(rig, server.address, "--mqtt", broker.address)
    gateway.wait_for_line("retained it from earlier")
    gateway.wait_for_line("listening to the MQTT broker")
    for message in "nan", "None", "0.42", "0.41":
        broker.publish(ESPHOME, message, "--retain")
    assert changes(server, 1) == [("entrance", 1)]
    gateway.wait_for_sensor("entrance", readings=4, dropped=1, value=41)

    broker.process.kill()
    gateway.wait_until(lambda report: report["problems"], "the problem")
    broker.start()
    gateway.wait_for_line("listening to the MQTT broker", 2)
    for key in "SR04", "SR04-1":
        broker.publish(TASMOTA, f'{{"Time":"2026-01-01T10:00:00","{key}":{{"Distance":16.754}}}}')
    assert changes(server, 2) == [("entrance", 1), ("stairs", 2)]


def test_the_manuals_settings_for_esphome_and_tasmota_catch_a_passer_by(rig):
    manual = (ROOT / "docs/tasks/connect-a-sensor.md").read_text()

    def sensor(name, board):
        (row,) = re.findall(rf"^\| {board} \| (.*) \|$", manual, re.MULTILINE)
        return "\n".join([f'name = "{name}"', *re.findall("`(.*?)`", row)])

    sensors = sensor("entrance", "ESPHome"), sensor("stairs", "Tasmota, by that rule")
    server = Server(rig, scene_with(rig, *sensors))
    broker = Broker(rig, "allow_anonymous true")
    broker.start()
    gateway = Gateway(rig, server.address, "--mqtt", broker.address)
    gateway.wait_for_line("listening to the MQTT broker")
    prefix, name = re.search(r"topic_prefix: (\S+).*? name: (\S+)", manual, re.DOTALL).groups()
    for metres in "nan", "0.61", "0.58", "nan":
        broker.publish(f"{prefix}/sensor/{name}/state", metres)
    assert changes(server, 1) == [("entrance", 1)]
    for cm in "310.4", "60.2", "309.8":
        broker.publish(re.search(r"DO Publish (\S+) %value%", manual)[1], cm)
    assert changes(server, 2) == [("entrance", 1), ("stairs", 2)]


def certificate(rig, name, address="127.0.0.1"):
    pem, key = rig.folder / f"{name}.pem", rig.folder / f"{name}.key"
    request = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test"
    files = ["-addext", f"subjectAltName=IP:{address}", "-out", pem, "-keyout", key]
    subprocess.run([*request.split(), *files], check=True, capture_output=True)
    return pem, key


def test_a_broker_with_tls_and_a_password(rig):
    pem, key = certificate(rig, "broker")
    users = rig.write("users", "")
    subprocess.run(["mosquitto_passwd", "-b", users, "temblor", "sesame"], check=True)
    broker = Broker(rig, f"certfile {pem}", f"keyfile {key}", f"password_file {users}")
    server = Server(rig, scene_with(rig, *SENSORS))

    def join(password, authority):
        secret = rig.write(f"password-{len(rig.processes)}", f"{password}\r\n")
        login = ["--mqtt-user", "temblor", "--mqtt-password-file", secret]
        trust = ["--mqtt-ca-file", authority]
        return Gateway(rig, server.address, "--mqtt", broker.address, *login, *trust)

    right = join("sesame", pem)  # Before the broker is there.
    broker.start()
    join("barley", pem).wait_for_line("not authorised")
    join("sesame", certificate(rig, "other")[0]).wait_for_line("certificate verify failed")
    right.wait_for_line("listening to the MQTT broker")
    for _ in range(2):
        broker.publish(ESPHOME, "0.42", "--cafile", pem, "-u", "temblor", "-P", "sesame")
    assert changes(server, 1) == [("entrance", 1)]
    assert "sesame" not in right.process.output()


def join_with_tls(rig, address):
    server = Server(rig, scene_with(rig, *SENSORS))
    trust = ["--mqtt-ca-file", certificate(rig, "broker")[0]]
    return Gateway(rig, server.address, "--mqtt", address, *trust)


def wait_for_cause(gateway, cause):
    gateway.wait_until(lambda report: any(cause in text for text in report["problems"]), cause)


def assert_has_idled(gateway):
    """A gateway that waits makes some tens of these calls a second. One that spins, 100,000."""
    counts = Path(f"/proc/{gateway.process.popen.pid}/io").read_text()
    assert sum(map(int, re.findall(r"sysc[rw]: (\d+)", counts))) < 10_000


def test_a_tls_broker_that_is_down_is_waited_for_idly(rig):
    gateway = join_with_tls(rig, f"127.0.0.1:{free_port()}")
    wait_for_cause(gateway, "Connection refused")
    assert_has_idled(gateway)


def test_a_broker_with_an_unknown_name(rig):
    # The resolver refuses an empty label by itself, and asks no server.
    wait_for_cause(join_with_tls(rig, "broker..invalid:8883"), "cannot find broker..invalid")


@pytest.mark.parametrize("reset", [False, True])
def test_a_port_that_hangs_up_in_the_handshake_is_waited_for_idly(rig, reset):
    """As a container's does while the broker in it is down."""
    with socket.create_server(("127.0.0.1", 0)) as proxy:
        proxy.settimeout(PATIENCE)
        gateway = join_with_tls(rig, f"127.0.0.1:{proxy.getsockname()[1]}")
        handshakes = 0
        while handshakes < 3:
            with proxy.accept()[0] as client:
                handshakes += bool(client.recv(65536))
                client.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", reset, 0))
        wait_for_cause(gateway, "closed the connection without an answer")
        assert_has_idled(gateway)


@pytest.mark.parametrize("queue_is_full", [False, True])
def test_a_silent_broker_or_computer_is_waited_for_idly(rig, queue_is_full):
    """A port whose queue is full drops each request, like a computer that is switched off."""
    with socket.create_server(("127.0.0.1", 0), backlog=0 if queue_is_full else 64) as silent:
        with socket.create_connection(silent.getsockname()):
            gateway = join_with_tls(rig, f"127.0.0.1:{silent.getsockname()[1]}")
            wait_for_cause(gateway, f"{'its computer' if queue_is_full else 'it'} does not answer")
            assert_has_idled(gateway)
            gateway.process.stop()


def test_a_broker_with_another_hosts_certificate_or_asked_without_tls(rig):
    pem, key = certificate(rig, "broker", "127.0.0.2")
    broker = Broker(rig, f"certfile {pem}", f"keyfile {key}", "allow_anonymous true")
    broker.start()
    server = Server(rig, scene_with(rig, *SENSORS))
    place = [server.address, "--mqtt", broker.address]
    wait_for_cause(Gateway(rig, *place, "--mqtt-ca-file", pem), "host name verification failed")
    wait_for_cause(Gateway(rig, *place, "--mqtt-tls"), "certificate verify failed")
    wait_for_cause(Gateway(rig, *place), "For TLS, give --mqtt-tls")


def test_a_broker_without_tls_asked_with_it(rig):
    broker = Broker(rig, "allow_anonymous true")
    broker.start()
    wait_for_cause(join_with_tls(rig, broker.address), "Is that its port for TLS?")
