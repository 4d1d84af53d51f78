"""The HTTP interface: its routes, whom it refuses, and its limits."""

import contextlib
import csv
import io
import json
import re
import socket
import ssl
import subprocess

import pytest
import soundfile

from rig import rpc
from rig.guarded import GuardedServer
from rig.processes import PATIENCE, wait_for
from rig.server import Refused, Server

NEXT = "/api/temblor.v1.Control/Next"


def status_of(server, method, path, body=None, **headers):
    named = {name.replace("_", "-"): value for name, value in headers.items()}
    with server.request(method, path, body, named) as response:
        return response.status


def open_socket(server):
    host, _, port = server.http.rpartition(":")
    return socket.create_connection((host, int(port)), PATIENCE)


def answer_to(server, request):
    """All that the server sends until it hangs up."""
    with open_socket(server) as connection, contextlib.suppress(ConnectionError):
        connection.sendall(request)
        return connection.makefile("rb").read()
    return b""


def test_the_page_and_its_files_are_served_and_cached(rig):
    server = Server(rig, "quicksand")
    page = server.get("/").decode()
    (script,) = re.findall(r'src="(?:\./)?(.*?\.js)"', page)
    with server.request("GET", "/" + script) as response:
        assert response.headers["Content-Type"].startswith("text/javascript")
        assert "default-src 'self'" in response.headers["Content-Security-Policy"]
        assert status_of(server, "GET", "/" + script, If_None_Match=response.headers["ETag"]) == 304
    assert status_of(server, "GET", "/../temblor.db") == 404
    assert server.get("/healthz") == b"ok\n"
    assert json.loads(server.get("/sign-in"))["required"] is False


def test_calls_streams_and_downloads(rig):
    server = Server(rig, "quicksand")
    (event,) = server.call("Control/Next", instrument="sand")["events"]
    assert server.query("SELECT sender LIKE '127.0.0.1:%' FROM inputs") == [(1,)]
    frames = server.stream("Viewer/Watch", levels=True)
    assert next(frames)["scene"]["title"] == "quivering quicksand"
    assert len(wait_for(lambda: next(frames)["levels"], "levels")) == 9

    server.play_for(0.6)
    server.call("Control/Next")
    rows = csv.DictReader(io.StringIO(server.get("/download?session=1&format=csv").decode()))
    assert event["tick"] in [row["tick"] for row in rows]
    wav = server.get("/download?session=1&fromTick=100&toTick=600&stereo=1")
    samples, rate = soundfile.read(io.BytesIO(wav))
    assert (samples.shape, rate) == ((24000, 2), 48000) and samples.any()
    assert status_of(server, "GET", "/download?session=7") == 404
    assert status_of(server, "GET", "/download?session=1&format=mp3") == 400

    for method, request, status, explanation in [
        ("Control/Next", {"instrumnet": "sand"}, 400, "instrumnet"),
        ("Control/Nxet", {}, 404, "Next"),
        ("Viewer/Watch", {"listen": "attic"}, 400, "hall"),
        ("Playback/Join", {}, 501, "gRPC"),
    ]:
        with pytest.raises(Refused, match=explanation) as refusal:
            server.call(method, request)
        assert refusal.value.status == status
    assert status_of(server, "GET", NEXT) == 405
    for body in "{", "[" * 100_000, b'{"instrument": "\xff"}':
        assert status_of(server, "POST", NEXT, body) == 400
    server.stop()


def test_metrics_are_valid_whatever_things_are_called(rig):
    title = 'title = "a\\"b\\\\c\\n# HELP"\n[[instrument]]\nmodel = "frenkel-kontorova"'
    server = Server(rig, rig.write("scene.toml", title))
    with rpc.connect(server) as channel:
        node = rpc.Subscriber(channel, 'pi"} 1')
        node.send(report={"state": "LIVE", "underruns": 3, "levels": [0.25, 0.5]})
        server.wait_for_node('pi"} 1')
        metrics = server.get("/metrics")
    assert b'temblor_node_underruns_total{node="pi\\"} 1",group=""} 3\n' in metrics
    assert re.search(rb"temblor_room_level\{.*\} 0.5\n", metrics)
    subprocess.run(["promtool", "check", "metrics"], input=metrics, check=True)


def test_a_foreign_host_or_origin_is_refused(rig):
    server = Server(rig, "quicksand", "--http-host", "Hall.example.org")
    port = server.http.rpartition(":")[2]
    for headers in [
        {"Host": f"rebound.example.net:{port}"},
        {"Host": "localhost.example.net"},
        {"Host": "127.0.0.1.example.net"},
        {"Host": ""},
        {"Origin": "http://example.net"},
        {"Origin": "http://127.0.0.1:1"},
        {"Origin": "null"},
        {"Sec-Fetch-Site": "cross-site"},
    ]:
        for method, path in ("POST", NEXT), ("GET", "/metrics"), ("GET", "/download?session=1"):
            assert status_of(server, method, path, **headers) == 403, headers
    assert server.query("SELECT * FROM inputs") == []

    for headers in [
        {"Origin": server.url.rstrip("/")},
        {"Host": "localhost:8080", "Origin": "http://localhost:8080"},
        {"Host": "[::1]:8080"},
        {"Host": "hall.example.org", "Origin": "https://hall.example.org"},
        {"Origin": "https://hall.example.org"},
    ]:
        assert status_of(server, "POST", NEXT, **headers) == 200, headers
    assert status_of(server, "GET", "/", Sec_Fetch_Site="cross-site") == 200


def test_requests_and_connections_past_the_limits_are_refused(rig):
    server = Server(rig, "quicksand")
    assert status_of(server, "POST", NEXT, " " * 2**20) == 200
    assert status_of(server, "POST", NEXT, " " * (2**20 + 1)) == 413
    assert status_of(server, "POST", NEXT, iter([b"{}"])) == 411
    assert status_of(server, "POST", NEXT, "{}", Content_Encoding="gzip") == 411
    assert status_of(server, "GET", "/" + "a" * 300) == 414
    assert status_of(server, "GET", "/healthz", Range="bytes=" + "0-," * 2500 + "0-") == 200
    start = b"GET /healthz HTTP/1.1\r\nHost: localhost\r\n"
    assert b"200 OK" not in answer_to(server, start + b"Padding: 0123456789\r\n" * 1000 + b"\r\n")
    # The body of a refused request is never taken for another request.
    inner = start + b"\r\n"
    outer = start + b"Content-Length: %d\r\n\r\n" % len(inner)
    assert answer_to(server, outer + inner).count(b"HTTP/1.1 ") == 1

    with contextlib.ExitStack() as held:
        for _ in range(48):
            held.enter_context(open_socket(server))
        assert answer_to(server, start + b"Connection: close\r\n\r\n") == b""
        server.run("next")
    closing = start + b"Connection: close\r\n\r\n"
    wait_for(lambda: b"200 OK" in answer_to(server, closing), "room for a connection")


@pytest.mark.parametrize("kind", [Server, GuardedServer])
def test_a_quiet_stream_ends_when_its_client_leaves(rig, kind):
    server = kind(rig, "quicksand")

    def follow():
        with contextlib.suppress(OSError, Refused):
            with contextlib.closing(server.stream("Sensors/FollowScene")) as scenes:
                return next(scenes)

    # More than there is room for, as connections or as gateways.
    for _ in range(70):
        wait_for(follow, "room for a stream")
    server.stop()


def test_a_guarded_port_speaks_only_tls_1_2_or_later(rig):
    server = GuardedServer(rig, "quicksand")
    request = b"GET /sign-in HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n\r\n"
    assert b"HTTP" not in answer_to(server, request)
    old = ["openssl", "s_client", "-connect", server.http, "-tls1_1", "-cipher", "ALL:@SECLEVEL=0"]
    refused = subprocess.run(old, input=b"", capture_output=True, timeout=PATIENCE)
    assert b"alert protocol version" in refused.stderr

    context = ssl.create_default_context(cafile=server.trusted)
    for version in ssl.TLSVersion.TLSv1_2, ssl.TLSVersion.TLSv1_3:
        context.maximum_version = version
        # Reading fails unless the server ends with close_notify.
        strictly = {"server_hostname": "localhost", "suppress_ragged_eofs": False}
        context.options &= ~ssl.OP_IGNORE_UNEXPECTED_EOF
        with context.wrap_socket(open_socket(server), **strictly) as connection:
            connection.sendall(request)
            assert connection.makefile("rb").read().endswith(b'{"required":true}\n')

    with open_socket(server):  # It never begins its handshake.
        assert status_of(server, "POST", NEXT, " " * 2**20) == 200
        assert status_of(server, "POST", NEXT, " " * (2**20 + 1)) == 413
        server.stop()


def test_browsers_that_stop_reading_delay_neither_the_nodes_nor_a_stop(rig):
    server = Server(rig, "quicksand")
    body = json.dumps({"listen": "*", "outputs": ["*"], "framesPerSecond": 200})
    with rpc.connect(server) as channel, contextlib.ExitStack() as held:
        for _ in range(3):
            held.enter_context(server.request("POST", "/api/temblor.v1.Viewer/Watch", body))
        node = rpc.Subscriber(channel, "pi")
        end = node.until("block").end_tick
        goal = server.tick() + 2000
        while end < goal:
            block = node.until("block")
            assert block.begin_tick == end
            end = block.end_tick
        server.call("Control/Next")
        server.stop()
