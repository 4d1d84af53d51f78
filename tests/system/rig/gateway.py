"""A real gateway on a free port, and what to put around it."""

import getpass
import json
import os
import re
import shutil
import socket
import subprocess
import threading
from contextlib import suppress

from rig.ports import free_port
from rig.processes import wait_for

# Only a sensor's event changes its combination.
SCENE = """
format = 1

[[instrument]]
name = "tone"
model = "standard-map"
combinations = [{ parameter = "k", values = [0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7] }]
"""


def scene_with(rig, *sensors):
    """Each sensor is the inside of a [[sensor]] table."""
    return rig.write("scene.toml", SCENE + "".join(f"[[sensor]]\n{keys}\n" for keys in sensors))


def changes(server, count):
    """Waits for that many changes by visitors in the log, and gives all: (sensor, combination)."""

    def logged():
        rows = server.query(
            "SELECT source, combination FROM events WHERE kind = 'distance' ORDER BY session, tick"
        )
        return rows if len(rows) >= count else None

    return wait_for(logged, f"{count} changes of combination")


class Gateway:
    def __init__(self, rig, server_address, *arguments, udp="127.0.0.1:0", env=None):
        self.process = rig.start(
            "gateway", "--server", server_address, "--udp", udp, "--json", *arguments, env=env
        )
        self.process.wait_for_output("connected to")
        self.udp = re.search(r"sensors on UDP (\S+)", self.process.output())[1]
        self.port = int(self.udp.split(":")[1])

    def send(self, *messages):
        with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as board:
            for message in messages:
                data = message if isinstance(message, bytes) else message.encode()
                board.sendto(data, ("127.0.0.1", self.port))

    def wait_until(self, condition, what):
        """Gives the monitor's latest report, once `condition` holds for it."""

        def latest():
            lines = re.findall(r'^\{"connected":true.*\}$', self.process.output(), re.MULTILINE)
            return lines and condition(report := json.loads(lines[-1])) and report

        return wait_for(latest, what)

    def wait_for_sensor(self, name, **wanted):
        def of(report):
            return next((sensor for sensor in report["sensors"] if sensor["name"] == name), {})

        return of(self.wait_until(lambda r: wanted.items() <= of(r).items(), f"{name}: {wanted}"))

    def wait_for_line(self, text, times=1):
        wait_for(lambda: self.process.output().count(text) >= times, f"{text!r} {times} times")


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


class Wiretap:
    """Passes TCP on to a server, and can lose its answers or cut the line."""

    def __init__(self, server_address, on_request=lambda data: None):
        self.server = ("127.0.0.1", int(server_address.split(":")[1]))
        self.on_request = on_request
        self.loses_answers = False
        self.sockets = []
        self.listener = socket.create_server(("127.0.0.1", 0))
        self.address = f"127.0.0.1:{self.listener.getsockname()[1]}"
        threading.Thread(target=self._accept, daemon=True).start()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.listener.shutdown(socket.SHUT_RDWR)
        self.listener.close()
        self.cut()

    def cut(self):
        sockets, self.sockets = self.sockets, []
        for end in sockets:
            with suppress(OSError), end:
                end.shutdown(socket.SHUT_RDWR)

    def _accept(self):
        with suppress(OSError):
            while True:
                client, _ = self.listener.accept()
                try:
                    server = socket.create_connection(self.server)
                except ConnectionRefusedError:
                    client.close()
                    continue
                self.sockets += [client, server]
                for ends in (client, server, True), (server, client, False):
                    ends[1].setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                    threading.Thread(target=self._pass, args=ends, daemon=True).start()

    def _pass(self, source, sink, is_request):
        with suppress(OSError):
            while data := source.recv(65536):
                if is_request or not self.loses_answers:
                    sink.sendall(data)
                if is_request:
                    self.on_request(data)
