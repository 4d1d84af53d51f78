"""ESPHome's and Tasmota's messages, through a real Mosquitto."""

import getpass
import os
import shutil
import subprocess

from rig.gateway import Gateway, changes, scene_with
from rig.ports import free_port
from rig.server import Server

ESPHOME = "door/sensor/ultrasonic/state"
TASMOTA = "tele/stairs/SENSOR"
SENSORS = f'name = "entrance"\ntopic = "{ESPHOME}"', f'name = "stairs"\ntopic = "{TASMOTA}"'


class Broker:
    def __init__(self, rig, *settings):
        self.rig = rig
        self.port = free_port()
        self.address = f"127.0.0.1:{self.port}"
        lines = [f"user {getpass.getuser()}", f"listener {self.port} 127.0.0.1", *settings]
        self.settings = rig.write("mosquitto.conf", "\n".join(lines) + "\n")

    def start(self):
        program = shutil.which("mosquitto", path=f"{os.environ['PATH']}:/usr/sbin")
        self.process = self.rig.spawn(program, "-c", self.settings)
        self.process.wait_for_output(" running")

    def publish(self, topic, message, *options):
        place = ["-h", "127.0.0.1", "-p", str(self.port), "-t", topic]
        subprocess.run(["mosquitto_pub", *place, "-q", "1", "-m", message, *options], check=True)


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


def certificate(rig, name):
    pem, key = rig.folder / f"{name}.pem", rig.folder / f"{name}.key"
    request = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test"
    files = ["-addext", "subjectAltName=IP:127.0.0.1", "-out", pem, "-keyout", key]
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
