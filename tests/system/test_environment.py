"""No role adds to its environment once it has threads: see tests/environment-guard."""

from rig import nodes
from rig.gateway import Gateway
from rig.jack import Jack
from rig.processes import BUILD
from rig.server import Server


def test_every_role_starts_under_the_guard(rig):
    Jack(rig)
    rig.env["LD_PRELOAD"] = str(BUILD / "bin" / "libenvironment_guard.so")
    server = Server(rig, "quicksand")
    gateway = Gateway(rig, server.address)
    node = nodes.start_node(rig, server.address, "hall", "--fit")
    server.wait_for_node("hall")
    assert "cannot be preloaded" not in rig.run("doctor", "--server", server.address).stderr
    node.stop()
    gateway.process.stop()
