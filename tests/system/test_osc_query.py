"""OSCQuery, asked as libossia and Chataigne ask."""

import contextlib
import socket

import pytest

from rig.osc import Bridge, Controller, WebSocket
from rig.ports import free_port
from rig.processes import wait_for
from rig.server import Server

SCENE = """
[[room]]
name = "hall"
ring = 2

[[instrument]]
name = "web"
model = "lattice"
nx = 3
scale = "major"

[[instrument]]
name = "it"
model = "equations"
parameters = { k = 1, K = 2, "σ" = 3 }
start = { "x'" = 0.25 }
equations = "x'' = 0*k*K*σ"

[[preset]]
name = "slack"
set = { web.stiffness = 1 }
"""


@pytest.fixture
def server(rig):
    return Server(rig, rig.write("scene.toml", SCENE))


@pytest.fixture
def bridge(rig, server):
    with Bridge(rig, server, "--rate", 20) as started:
        yield started


def test_the_tree_describes_parameters_actions_presets_and_outputs(bridge):
    info = bridge.get("/?HOST_INFO")
    assert info == bridge.get("/?HOST_INFO=1")
    assert (info["OSC_PORT"], info["OSC_TRANSPORT"]) == (bridge.port, "UDP")
    assert info["EXTENSIONS"]["LISTEN"] and info["EXTENSIONS"]["PATH_CHANGED"]

    top = bridge.get("/")["CONTENTS"]["temblor"]["CONTENTS"]
    hall, web, it = (top[name]["CONTENTS"] for name in ("hall", "web", "it"))
    assert hall["volume_db"] == {
        "FULL_PATH": "/temblor/hall/volume_db",
        "TYPE": "f",
        "ACCESS": 3,
        "DESCRIPTION": "volume_db: The level of the whole room",
        "VALUE": [0],
        "RANGE": [{"MIN": -80, "MAX": 12}],
        "CLIPMODE": ["low"],
        "UNIT": ["gain.db-raw"],
    }
    assert (hall["mute"]["TYPE"], hall["mute"]["VALUE"]) == ("F", [False])
    assert web["scale"]["VALUE"] == ["major"] and "major" in web["scale"]["RANGE"][0]["VALS"]
    assert list(hall["speaker_gain_db.items"]["CONTENTS"]) == ["1", "2"]
    assert list(web["stiffness.items"]["CONTENTS"]) == ["1", "2", "3", "4"]
    assert web["drag"]["CONTENTS"]["3"]["TYPE"] == "fff"
    assert (web["held"]["ACCESS"], web["held"]["VALUE"]) == (1, [0, 0, 0])
    assert [it[name]["VALUE"] for name in ("k", "K", "~cf~83", "x~27")] == [[1], [2], [3], [0.25]]
    wait_for(lambda: bridge.request("/temblor/preset/slack?TYPE")[1] == '{"TYPE":"I"}', "presets")

    assert bridge.get("/temblor/fader/hall/volume_db?VALUE") == {"VALUE": [pytest.approx(80 / 92)]}
    assert bridge.get("/temblor/it/%CF%83") == it["~cf~83"]
    assert bridge.get("/temblor/it/x'?VALUE") == {"VALUE": [0.25]}
    assert bridge.request("/temblor/web/kick?VALUE") == (204, "")
    assert bridge.request("/temblor/we")[0] == 404
    status, reason = bridge.request("/temblor?COLOUR")
    assert status == 400 and "COLOUR" in reason


def test_a_websocket_steers_and_listens(server, bridge):
    with WebSocket(bridge.query_port) as web:
        web.command("LISTEN", "/temblor/it/x~27")
        web.until("/temblor/it/x~27", 0.25)
        web.command("IGNORE", "/temblor/it/x~27")
        web.command("LISTEN", "/temblor/web/mass.items/2")
        web.until("/temblor/web/mass.items/2", 1)
        server.run("set", "web.mass[2]=5", "web.cubic=1")
        heard = {each[0] for each in web.until("/temblor/web/mass.items/2", 5)}
        assert heard - {"PATH_CHANGED"} == {"/temblor/web/mass.items/2"}

        web.send("/temblor/it/~cf~83", 7.0)
        web.send("/temblor/fader/hall/volume_db", 0.0)
        assert web.ask("/temblor/it/σ") == [7]
        assert web.ask("/temblor/hall/volume_db") == [-80]

        web.command("LISTEN", "/temblor/error")
        web.send_bytes(b"[" * 60000, opcode=1)
        assert "LISTEN or IGNORE" in web.until("/temblor/error")[-1][1]


def test_a_websocket_is_told_when_the_tree_changes(rig, server, bridge):
    wait_for(lambda: bridge.request("/temblor/preset")[0] == 200, "the presets")
    with WebSocket(bridge.query_port) as web:
        web.command("LISTEN", "/temblor/it/K")
        web.until("/temblor/it/K", 2)
        server.run("preset", "save", "mine")
        web.until("PATH_CHANGED", "/temblor/preset")
        assert set(bridge.get("/temblor/preset")["CONTENTS"]) == {"slack", "mine"}

        web.send("/temblor/web/nx", 5)
        web.until("PATH_CHANGED", "/temblor")
        assert len(bridge.get("/temblor/web/grab")["CONTENTS"]) == 5

        rig.write("scene.toml", SCENE.replace("K = 2", "K = 4, added = 1"))
        server.call("Control/Reload")
        assert ("PATH_CHANGED", "/temblor") in web.until("/temblor/it/K", 4)
        assert bridge.get("/temblor/it/added?VALUE") == {"VALUE": [1]}


def test_pages_are_refused_and_sockets_are_bounded(bridge):
    with contextlib.ExitStack() as stack:

        def connect(**headers):
            return stack.enter_context(WebSocket(bridge.query_port, **headers))

        assert connect(Origin="https://page.example").status == 403
        assert connect(Origin="http://page.example", Host="page.example").status == 403
        sockets = [connect() for _ in range(33)]
        assert [each.status for each in sockets] == [101] * 32 + [503]
        sockets[0].send_bytes(bytes(65540))
        sockets[0].until("closed")
        assert sockets[1].ask("/temblor/it/k") == [1]
        assert bridge.get("/temblor/it/k?VALUE") == {"VALUE": [1]}


def test_a_taken_tcp_port_stops_only_a_bridge_that_asked_for_it(rig, server):
    port = free_port()
    with socket.create_server(("127.0.0.1", port)), Controller(port) as desk:
        command = "osc", "--server", server.address, "--listen", port, "--send", desk.port
        assert "in use" in rig.run(*command, "--query-port", port, status=1).stderr
        bridge = rig.start(*command, "--output", "none", "--chon", "none")
        bridge.wait_for_output("following")
        assert "no OSCQuery" in bridge.output()
        assert desk.ask("/temblor/it/K") == [2]
