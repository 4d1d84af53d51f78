"""A real server on free ports, called through its HTTP interface.

    server = Server(rig, "quicksand", "--set", "sand.h=2")
    rig.start("node", "--server", server.address, "--record", "hall.wav")
    server.call("Control/Set", assignments=[{"parameter": "sand.h", "number": 4}])
"""

import http.client
import json
import re
import sqlite3
from contextlib import closing

from rig.ports import free_port
from rig.processes import PATIENCE, wait_for


class Refused(Exception):
    """The server's error, with gRPC's number for it in `code`."""

    def __init__(self, error, status=200):
        super().__init__(error["message"])
        self.code = error["code"]
        self.status = status


class Server:
    def __init__(self, rig, *arguments, command="serve", db="temblor.db", start=True):
        self.rig = rig
        self.db = rig.folder / db
        self.arguments = [command, *arguments, "--db", self.db]
        self.address, self.http = (f"127.0.0.1:{free_port()}" for _ in range(2))
        if start:
            self.start()

    def start(self, *more):
        """Returns once it is listening."""
        self.process = self.rig.start(
            *self.arguments, "--listen", self.address, "--http", self.http, *more
        )
        self.process.wait_for_output("listening on ")
        output = self.process.output()
        self.address = re.search(r"listening on (\S+)", output)[1]
        self.url, self.http = re.search(r"dashboard at (https?://(\S+)/)", output).groups()

    def stop(self):
        self.process.stop()

    def kill(self):
        self.process.kill()

    def request(self, method, path, body=None, headers=None):
        """Gives the response, which is still to be read."""
        connection = http.client.HTTPConnection(self.http, timeout=PATIENCE)
        connection.request(method, path, body, {"Connection": "close"} | (headers or {}))
        return connection.getresponse()

    def get(self, path):
        with self.request("GET", path) as response:
            body = response.read()
            assert response.status == 200, body
            return body

    def stream(self, method, request=None, **fields):
        """Yields each reply to a call such as "Viewer/Watch". In JSON an int64 is a string."""
        body = json.dumps((request or {}) | fields)
        with self.request("POST", f"/api/temblor.v1.{method}", body) as response:
            if response.status != 200:
                raise Refused(json.load(response), response.status)
            for line in response:
                reply = json.loads(line)
                if "error" in reply:
                    raise Refused(reply["error"])
                yield reply

    def call(self, method, request=None, **fields):
        (reply,) = self.stream(method, request, **fields)
        return reply

    def run(self, *arguments, status=0):
        """Runs a `temblor` command against this server."""
        return self.rig.run(*arguments, "--server", self.address, status=status)

    def status(self):
        return self.call("Control/GetStatus")

    def tick(self):
        return int(self.status()["tick"])

    def alarms(self):
        """By kind, the subjects of those that are raised."""
        raised = {}
        for alarm in self.status()["alarms"]:
            raised.setdefault(alarm["kind"], []).append(alarm["subject"])
        return raised

    def parameter(self, address):
        """The value of "sand.h" or "hall.mute"."""
        status = self.status()
        (value,) = (
            parameter["value"]
            for part in status["instruments"] + status["rooms"]
            for parameter in part["parameters"]
            if f"{part['name']}.{parameter['name']}" == address
        )
        return value

    def play_for(self, seconds):
        """Returns when that much more of the timeline has sounded."""
        until = self.tick() + seconds * 1000
        wait_for(lambda: self.tick() >= until, f"tick {until}", PATIENCE + seconds)

    def wait_for_node(self, name, state="LIVE"):
        """Gives the node's status once it reports that state."""

        def found():
            for node in self.status()["nodes"]:
                if node["name"] == name and node["connected"] and node["report"]["state"] == state:
                    return node

        return wait_for(found, f"node {name} to be {state}")

    def query(self, sql, *values):
        """Rows of the log."""
        with closing(sqlite3.connect(f"file:{self.db}?mode=ro", uri=True, timeout=PATIENCE)) as log:
            return log.execute(sql, values).fetchall()

    def edit_log(self, sql):
        """Only while the server is not running."""
        with closing(sqlite3.connect(self.db)) as log, log:
            log.execute(sql)
