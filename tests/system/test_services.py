"""What is installed beside the program, and the program's side of being a systemd service."""

import socket
import subprocess

import pytest

from rig.ports import free_port
from rig.processes import BUILD, PATIENCE, ROOT, TEMBLOR
from rig.server import Server

UNITS = [f"temblor-{part}.service" for part in ["server", "node@hall", "gateway", "jack"]]


def output_of(*command, **options):
    result = subprocess.run(command, capture_output=True, text=True, timeout=PATIENCE, **options)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout + result.stderr


def test_the_installed_units_are_valid_and_hardened(rig):
    output_of("cmake", "--install", BUILD, "--prefix", rig.folder / "usr")
    assert output_of(rig.folder / "usr/bin/temblor", "--version").startswith("temblor ")
    assert (rig.folder / "usr/share/man/man1/temblor.1.gz").stat().st_size > 1000
    units = rig.folder / "usr/lib/systemd/system"
    # systemd looks for a bare name only in the system's folders.
    for file in units.iterdir():
        file.write_text(file.read_text().replace("=temblor ", f"={TEMBLOR} "))
    for unit in UNITS:
        checked = output_of("systemd-analyze", "verify", "--man=no", units / unit)
        assert "temblor" not in checked
        # Out of 100. A service with no hardening has 96.
        output_of("systemd-analyze", "security", "--offline=yes", "--threshold=25", units / unit)


@pytest.mark.parametrize("part", ["server", "node", "gateway"])
def test_each_part_feeds_the_watchdog(rig, part):
    with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as systemd:
        systemd.bind("")
        systemd.settimeout(PATIENCE)
        name = "@" + systemd.getsockname()[1:].decode()
        rig.env |= {"NOTIFY_SOCKET": name, "WATCHDOG_USEC": "800000"}
        if part == "server":
            Server(rig, "quicksand")
        else:
            # Waiting for a server, and for a device, is not being stuck.
            udp = f"127.0.0.1:{free_port(socket.SOCK_DGRAM)}"
            # The node's unit gives an empty name for the default device.
            more = ["--udp", udp] if part == "gateway" else ["--device", "", "--name", "pi"]
            rig.start(part, "--server", f"127.0.0.1:{free_port()}", *more)
        heard = []
        while heard.count(b"WATCHDOG=1") < 3 or (part == "server" and b"READY=1" not in heard):
            heard.append(systemd.recv(100))
            assert len(heard) < 100


@pytest.mark.parametrize(
    "line, offered",
    [
        ("inv", ["invite"]),
        ("invite g", ["gateway"]),
        ("tokens ", ["list", "revoke"]),
        ("tokens list --j", ["--json"]),
        ("render gal", ["gallery"]),
        ("render --encoding ", ["float", "pcm24", "pcm16"]),
        ("render --output ", []),
    ],
)
def test_completion(rig, line, offered):
    script = f"""source {ROOT}/deploy/shell/completion.bash
        COMP_WORDS=("$@") COMP_CWORD=$(($# - 1)); _temblor; echo "${{COMPREPLY[@]}}" """
    words = [TEMBLOR, *line.split(" ")]
    assert output_of("bash", "-c", script, "bash", *words, cwd=rig.folder).split() == offered
