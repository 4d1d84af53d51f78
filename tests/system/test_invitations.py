"""Joining a server that needs TLS and tokens, and being shut out again."""

import json
import os
import socket
import ssl
import stat
import subprocess

import pytest

from rig.faketime import clock_at
from rig.guarded import OWN_NAME, GuardedServer
from rig.ports import free_port
from rig.processes import wait_for
from rig.server import Refused, Server

UNSET = "1970-01-01 00:00:30"


def start_node(rig, name, *how, env=None):
    return rig.start("node", "--name", name, "--record", f"{name}.wav", *how, env=env)


def test_a_site_joins_by_invitation_and_the_log_says_who_did_what(rig):
    server = GuardedServer(rig, "quicksand")
    node, gateway, ada = (
        server.invite("node"),
        server.invite("gateway", "--name", "door"),
        server.invite("operator", "--name", "ada"),
    )
    udp = f"127.0.0.1:{free_port(socket.SOCK_DGRAM)}"
    start_node(rig, "hall", "--invitation-file", rig.write("node.txt", node["invitation"] + "\r\n"))
    rig.start("gateway", "--udp", udp, "--invitation", gateway["invitation"])
    server.wait_for_node("hall")
    rig.env["TEMBLOR_INVITATION_FILE"] = str(rig.write("ada.txt", ada["invitation"]))
    rig.run("set", "sand.h=2")
    server.call("Control/Next")

    def visited():
        rig.run("sensor", "entrance", "--udp", udp)
        return server.query("SELECT 1 FROM inputs WHERE kind = 'trigger'")

    wait_for(visited, "the visitor")
    senders = {
        kind: who.split("@")[0] for kind, who in server.query("SELECT kind, sender FROM inputs")
    }
    assert senders == senders | {"set": "ada", "next": "tester", "trigger": "door"}

    server.stop()
    rig.run("sessions", "export", "last", "--db", server.db, "-o", "exported.temblor")
    written = [file for file in rig.folder.rglob("*") if file.is_file() and file.suffix != ".txt"]
    assert {"exported.temblor", "temblor.db", "tokens"} <= {file.name for file in written}
    for token in [server.token, node["token"], gateway["token"], ada["token"]]:
        secret = token.split(".")[1].encode()
        assert [file for file in written if secret in file.read_bytes()] == []
    for file in [server.access, *server.access.iterdir()]:
        assert file.stat().st_mode & (stat.S_IRWXG | stat.S_IRWXO) == 0, file


def test_the_parts_of_one_process_let_each_other_in(rig):
    udp = f"127.0.0.1:{free_port(socket.SOCK_DGRAM)}"
    server = GuardedServer(rig, "quicksand", "--udp", udp, command="run")
    wait_for(lambda: server.status()["nodes"], "the node")
    server.process.wait_for_output("gateway: connected")
    assert server.call("Access/GetCaller")["name"] == "tester"
    assert [token["name"] for token in rig.json("tokens", "list")] == ["tester"]


def test_revoking_ends_streams_that_are_open(rig):
    server = GuardedServer(rig, "quicksand")
    node = start_node(
        rig, "hall", "--invitation", server.invite("node", "--name", "pi")["invitation"]
    )
    server.wait_for_node("hall")
    frames = server.stream("Viewer/Watch")
    next(frames)
    rig.run("tokens", "revoke", "pi", "tester")
    with pytest.raises(Refused, match="revoked"):
        list(frames)
    node.wait_for_output('"pi" has been revoked')
    assert [(token["name"], bool(token["revoked"])) for token in rig.json("tokens", "list")] == [
        ("tester", True),
        ("pi", True),
    ]


def test_clocks_in_1970_do_not_matter(rig):
    server = GuardedServer(rig, "quicksand")
    invitation = server.invite("node")["invitation"]
    start_node(rig, "pi", "--invitation", invitation, env=clock_at(UNSET))
    server.wait_for_node("pi")

    # A certificate that was made in 1970 also serves a computer that knows the time.
    usual = dict(rig.env)
    rig.env |= clock_at(UNSET) | {"XDG_DATA_HOME": str(rig.folder / "early")}
    findings = json.loads(rig.run("doctor", "--invitation", invitation, "--json", status=1).stdout)
    rig.run("invite", "node", "--address", server.address)
    rig.env = usual
    assert [f["found"][:4] for f in findings if f["check"] == "clock"] == ["1970"]
    made = rig.folder / "early/temblor/access/certificate.pem"
    subprocess.run(["openssl", "verify", "-CAfile", made, made], check=True)


def test_each_way_of_not_getting_in_says_why(rig):
    server = GuardedServer(rig, "quicksand")
    plain = Server(rig, "quicksand", db="plain.db")
    viewer = server.invite("viewer")["invitation"]
    foreign = rig.json("invite", "operator", "--access", "other", "--address", server.address)

    def refusal(*arguments, status=1):
        error = rig.run(*arguments, status=status).stderr
        assert viewer.split(".")[1][:32] not in error
        return error

    assert "--invitation" in refusal("status", "--server", server.address)
    assert "certificate differs" in refusal("status", "--invitation", foreign["invitation"])
    assert "does not use TLS" in refusal(
        "status", "--invitation", viewer, "--server", plain.address
    )
    assert "temblor invite operator" in refusal("next", "--invitation", viewer)
    assert "temblor invite node" in refusal("node", "--record", "x.wav", "--invitation", viewer)
    assert "cut short" in refusal("status", "--invitation", viewer[:-1], status=2)
    assert "--invitation" in refusal("status", "--server", viewer, status=2)
    assert "--address" in refusal("invite", "node", "--access", "unused")
    # The server was never shown the token that was meant for another.
    assert "does not know this token" not in server.process.output()


def test_invitations_outlive_a_certificate_for_browsers(rig):
    server = GuardedServer(rig, "quicksand")
    invitation = server.invite("viewer")["invitation"]
    server.stop()
    server.trusted = rig.folder / "site.pem"
    subprocess.run(
        "openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=site -keyout site.key -out site.pem "
        "-addext subjectAltName=IP:127.0.0.1".split(),
        cwd=rig.folder,
        check=True,
    )
    server.start("--certificate", "site.pem", "--key", "site.key")
    assert server.status()["title"] == rig.json("status", "--invitation", invitation)["title"]

    def shown_for(name):
        context = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
        context.check_hostname, context.verify_mode = False, ssl.CERT_NONE
        host, port = server.address.split(":")
        with context.wrap_socket(
            socket.create_connection((host, port)), server_hostname=name
        ) as tls:
            return ssl.DER_cert_to_PEM_cert(tls.getpeercert(binary_form=True))

    assert shown_for("hall.example") == server.trusted.read_text()
    assert shown_for(OWN_NAME) == server.certificate.read_text()


@pytest.mark.skipif(os.geteuid() != 0, reason="only root can act for another user")
def test_root_leaves_files_that_the_service_can_read(rig):
    # Others cannot reach the test's folder, so it is entered first and named through /proc.
    home = rig.folder / "home"
    home.mkdir()
    os.chown(home, 1234, 1234)
    rig.folder.chmod(0o711)
    rig.run("invite", "node", "--access", "/proc/self/cwd/home/access", "--address", "127.0.0.1:1")
    assert {file.stat().st_uid for file in home.rglob("*")} == {1234}
