"""Every call and route, tried with no token, a made-up one, a revoked one and each role's."""

import re

import grpc
import pytest

from rig.guarded import GuardedServer
from rig.processes import PATIENCE, ROOT, Rig

ROLES = {"node", "gateway", "viewer", "operator"}
STRANGERS = {"none", "made up", "revoked"}
NODES = {"node", "operator"}
GATEWAYS = {"gateway", "operator"}
VIEWERS = {"viewer", "operator"}
OPERATORS = {"operator"}

# What is meant, written apart from server/access/rules.cc.
CALLS = {
    "grpc.health.v1.Health": {"Check Watch": ROLES},
    "grpc.reflection.v1alpha.ServerReflection": {"ServerReflectionInfo": ROLES},
    "temblor.v1.Access": {"GetCaller": ROLES},
    "temblor.v1.Playback": {"Join FetchFile ProbeTime": NODES},
    "temblor.v1.Sensors": {"FollowScene PublishEvent PublishReadings ReportSensors": GATEWAYS},
    "temblor.v1.Viewer": {"Watch MoveListener": VIEWERS},
    "temblor.v1.Archive": {
        "ListSessions GetOverview ListEvents Download FindSpan GetSummary": VIEWERS,
        "CountVisitors FindHighlights": VIEWERS,
        "GetLoggedScene ExportSession": OPERATORS,
    },
    "temblor.v1.Editor": {
        "OpenScene CheckScene ApplyScene WriteValues": OPERATORS,
        "ListVersions GetVersion GetReference UploadFile": OPERATORS,
    },
    "temblor.v1.Control": {
        "Describe Get GetStatus ListPresets": VIEWERS,
        "Set Next Act Cue SetTrim SavePreset RecallPreset DeletePreset": OPERATORS,
        "ExportScene StartReplay ReturnToLive Reload": OPERATORS,
    },
}
ALLOWED = {
    f"/{service}/{method}": roles
    for service, rules in CALLS.items()
    for methods, roles in rules.items()
    for method in methods.split()
}
ROUTES = {
    ("GET", "/"): ROLES | STRANGERS,
    ("GET", "/healthz"): ROLES | STRANGERS,
    ("GET", "/sign-in"): ROLES | STRANGERS,
    ("POST", "/sign-in"): ROLES,
    ("POST", "/sign-out"): ROLES | STRANGERS,
    ("GET", "/metrics"): VIEWERS,
    ("GET", "/download"): VIEWERS,
}


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    with Rig(tmp_path_factory.mktemp("rules")) as rig:
        server = GuardedServer(rig, "quicksand")
        tokens = {role: server.invite(role)["token"] for role in ROLES}
        tokens["revoked"] = server.invite("operator", "--name", "gone")["token"]
        rig.run("tokens", "revoke", "gone")
        yield server, tokens | {"none": None, "made up": "tester." + "0" * 32}


def declared_calls():
    """By path, whether the call takes a stream."""
    calls = {}
    for file in (ROOT / "proto").rglob("*.proto"):
        text = re.sub(r"//.*", "", file.read_text())
        package = re.search(r"package (\S+);", text)[1]
        for name, method, stream in re.findall(r"service (\w+)|rpc (\w+)\s*\((stream )?", text):
            if name:
                service = name
            else:
                calls[f"/{package}.{service}/{method}"] = bool(stream)
    return calls


def first_reply(channel, path, token, request=b""):
    metadata = [("authorization", f"Bearer {token}")] if token else []
    call = channel.stream_stream(path)(iter([request]), metadata=metadata, timeout=PATIENCE)
    try:
        return next(call, b"")
    finally:
        call.cancel()


def grpc_outcome(channel, path, token):
    try:
        first_reply(channel, path, token)
    except grpc.RpcError as error:
        # An empty request may well be wrong, but then it has reached its service.
        if error.code().name not in {"INVALID_ARGUMENT", "NOT_FOUND", "FAILED_PRECONDITION"}:
            return error.code().name
    return "admitted"


def http_outcome(server, method, path, token):
    body = f'{{"token": "{token or ""}"}}' if path == "/sign-in" else "{}"
    with server.request_with(token, method, path, body if method == "POST" else None) as response:
        names = {401: "UNAUTHENTICATED", 403: "PERMISSION_DENIED"}
        # /healthz says 503 on a machine that is too busy.
        return names.get(response.status, "admitted" if response.status != 500 else "failed")


def expected(allowed):
    refusals = dict.fromkeys(STRANGERS, "UNAUTHENTICATED") | dict.fromkeys(
        ROLES, "PERMISSION_DENIED"
    )
    return refusals | dict.fromkeys(allowed, "admitted")


def test_every_call_and_route_has_a_rule(site):
    server, tokens = site
    assert set(declared_calls()) == {path for path in ALLOWED if path.startswith("/temblor.")}
    with server.channel() as channel:
        path = "/grpc.reflection.v1alpha.ServerReflection/ServerReflectionInfo"
        listing = first_reply(channel, path, tokens["operator"], request=b"\x3a\x00")
    served = {name.decode() for name in re.findall(rb"[a-z]+(?:\.\w+){2,}", listing)}
    assert served - {"grpc.reflection.v1.ServerReflection"} == set(CALLS)
    source = (ROOT / "server/http/http_server.cc").read_text()
    assert set(re.findall(r'"(/[\w-]*)"', source)) - {"/api"} == {path for _, path in ROUTES}


def test_grpc_admits_exactly_the_roles_of_each_rule(site):
    server, tokens = site
    with server.channel() as channel:
        for path, allowed in ALLOWED.items():
            found = {who: grpc_outcome(channel, path, token) for who, token in tokens.items()}
            assert found == expected(allowed), path
        unknown = "/temblor.v1.Control/Unheard"
        assert grpc_outcome(channel, unknown, tokens["operator"]) == "PERMISSION_DENIED"


def test_http_admits_exactly_the_roles_of_each_rule(site):
    server, tokens = site
    routes = dict(ROUTES)
    for path, takes_stream in declared_calls().items():
        if takes_stream:
            with server.request_with(None, "POST", "/api" + path, "{}") as response:
                assert response.status >= 400, path
        else:
            routes["POST", "/api" + path] = ALLOWED[path]
    for (method, path), allowed in routes.items():
        found = {who: http_outcome(server, method, path, token) for who, token in tokens.items()}
        assert found == expected(allowed), path


def test_no_request_names_a_file(site):
    server, _ = site
    for file in (ROOT / "proto").rglob("*.proto"):
        for name, body in re.findall(
            r"^message (\w+Request) \{(.*?)^\}", file.read_text(), re.M | re.S
        ):
            fields = re.findall(r"(\w+) = \d+;", re.sub(r"//.*", "", body).split("\nmessage ")[0])
            assert not [f for f in fields if re.search("path|file|folder|dir|scene", f)], name
    for path in ["/../temblor.db", "/%2e%2e/temblor.db", f"/{server.db}"]:
        with server.request("GET", path) as response:
            assert response.status == 404
    with server.request(
        "POST", "/api/temblor.v1.Control/SavePreset", '{"name": "../x"}'
    ) as response:
        assert response.status == 400
