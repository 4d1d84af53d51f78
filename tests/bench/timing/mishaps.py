"""mishaps [ROUNDS [SEED]]: several faults at once, again and again, under one installation.

After each round it must heal by itself: every node live and audible, no alarm, a visitor played and
logged once, and nothing held.
"""

import contextlib
import random
import resource
import signal
import sys
import time

import stage
from rig import nodes
from rig.gateway import Gateway
from rig.jack import Jack
from rig.processes import wait_for
from rig.relay import Relay
from rig.server import Refused, Server

SCENE = """
room = [{ name = "hall", ring = 2, groups = { left = [1], right = [2] } }]
sensor = [{ name = "door", recover_ms = 0, advances = ["sand"], stale_ms = 600000 }]

[[instrument]]
name = "sand"
model = "frenkel-kontorova"
combinations = [{ parameter = "f_scale", values = [1, 3, 8] }]

[[instrument]]
name = "web"
model = "lattice"
drive = [0.4]
"""
GROUPS = "left", "right"


class Installation:
    def __init__(self, rig, link, server):
        self.rig, self.link, self.server = rig, link, server
        self.jack = Jack(rig)
        self.gateway = Gateway(rig, link.address)
        self.nodes = {group: self.start_node(group) for group in GROUPS}
        self.visitors = 0

    def start_node(self, group):
        address = self.link.address if group == "left" else self.server.address
        return nodes.start_node(self.rig, address, group, "--group", group, "--device", "system")

    def attempt(self, method, **fields):
        with contextlib.suppress(Refused):
            self.server.call(method, **fields)

    def visit(self):
        self.visitors += 1
        self.gateway.send("door 87", "door 87", "door 300", "door 300")
        self.gateway.wait_for_line(f'"events":{self.visitors},')

    def live(self):
        """Whether both nodes play the server's own timeline, and are heard."""
        status = self.server.status()
        reports = [node["report"] for node in status["nodes"] if node["connected"]]
        sounding = [each["state"] == "LIVE" and max(each["levels"]) > 0 for each in reports]
        return sounding == [True, True] and not status["alarms"] and not status["session"]["replay"]

    def held(self):
        with contextlib.closing(self.server.stream("Viewer/Watch", outputs=["web.held"])) as frames:
            return any(next(frame for frame in frames if frame["outputs"])["outputs"][0]["values"])

    def check_healed(self):
        """Gives the seconds that it took."""
        began = time.monotonic()
        wait_for(self.live, "live nodes and no alarm")
        took = time.monotonic() - began
        wait_for(lambda: not self.held(), "the particle to be let go")
        visits = "SELECT count(*), count(DISTINCT event_id) FROM inputs WHERE visitor"
        (before, _), *_ = self.server.query(visits)
        self.visit()
        wait_for(lambda: self.server.query(visits)[0][0] > before, "a visitor in the log")
        assert len(set(self.server.query(visits)[0])) == 1, "a visitor counted twice"
        for node in self.server.status()["nodes"]:
            assert node["report"]["stateMismatches"] == "0", node
        return took


# Each of these begins a fault, and ends it after the yield.


def full_disk(site):
    server = site.server.process.popen
    limits = resource.prlimit(server.pid, resource.RLIMIT_FSIZE)
    resource.prlimit(server.pid, resource.RLIMIT_FSIZE, (4096, limits[1]))
    yield
    if server.poll() is None:
        resource.prlimit(server.pid, resource.RLIMIT_FSIZE, limits)


def abandoned_particle(site):
    site.attempt("Control/Act", action="web.grab[1]", undo="web.release[1]")
    yield


def replay(site):
    site.attempt("Control/StartReplay", session=1, fromTick=1000)
    yield
    site.attempt("Control/ReturnToLive")


def changed_scene(site):
    site.rig.write("scene.toml", f"seed = {site.visitors}\n{SCENE}")
    site.attempt("Control/Reload")
    yield


def dead_link(site):
    site.link.cut()
    yield
    site.link.mend()


def dead_jack(site):
    site.jack.kill()
    yield
    site.jack.start()


def dead_node(site):
    site.nodes["right"].kill()
    yield
    site.nodes["right"] = site.start_node("right")


def frozen(process):
    process.popen.send_signal(signal.SIGSTOP)
    yield
    process.popen.send_signal(signal.SIGCONT)


def frozen_node(site):
    return frozen(site.nodes["left"])


def frozen_server(site):
    return frozen(site.server.process)


def restarted(server, how):
    server.process.popen.send_signal(how)
    server.process.popen.wait()
    yield
    server.start()


def killed_server(site):
    return restarted(site.server, signal.SIGKILL)


def stopped_server(site):
    return restarted(site.server, signal.SIGTERM)


def upgraded_server(site):
    return restarted(site.server, signal.SIGUSR1)


FAULTS = [full_disk, abandoned_particle, replay, changed_scene]
FAULTS += [dead_link, dead_jack, dead_node, frozen_node]
# One at most, and last, since the others may call the server.
SERVER_FAULTS = [frozen_server, killed_server, stopped_server, upgraded_server]


def play_round(site, chance):
    faults = chance.sample(FAULTS, 3) + chance.sample(SERVER_FAULTS, chance.random() < 0.7)
    print(", ".join(fault.__name__ for fault in faults), end=": ", flush=True)
    with contextlib.ExitStack() as stack:
        for fault in faults:
            stack.enter_context(contextlib.contextmanager(fault)(site))
            time.sleep(chance.uniform(0, 0.5))
        for _ in range(6):
            site.visit()
            time.sleep(chance.uniform(0, 2))
    print(f"healed in {site.check_healed():.1f} s")


def main(rounds=40, seed=1):
    chance = random.Random(seed)
    with stage.quiet_rig() as rig:
        server = Server(rig, rig.write("scene.toml", SCENE))
        with Relay(server.address) as link:
            site = Installation(rig, link, server)
            site.check_healed()
            for _ in range(rounds):
                play_round(site, chance)
        assert server.query("PRAGMA integrity_check") == [("ok",)]


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
