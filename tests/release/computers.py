"""Debian systems in containers, and a network that only they share."""

import os
import shutil
import signal
import subprocess
from pathlib import Path

from rig.processes import PATIENCE, wait_for

WORK = Path(os.environ.get("TEMBLOR_RELEASE_WORK", "/var/tmp/temblor-release"))
NSPAWN = ["systemd-nspawn", "--quiet", "--register=no", "--link-journal=no"]
ENVIRONMENT = {"PATH": "/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin", "LANG": "C.UTF-8"}
AN_HOUR = 3600
AUTHORITIES = Path("/usr/local/share/ca-certificates")


def call(command, status=0):
    """Gives the output. Everything is printed too, for the report of a failure."""
    words = [str(word) for word in command]
    shown = words[-1] if " " in words[-1] else " ".join(words)
    result = subprocess.run(
        words,
        env=ENVIRONMENT,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        timeout=3 * AN_HOUR,
    )
    print(f"$ {shown}\n{result.stdout[-4000:]}{result.stderr[-4000:]}")
    assert status is None or result.returncode == status, f"{shown} gave {result.returncode}"
    return result.stdout


def minimal_system(suite):
    root = WORK / f"minimal-{suite}"
    if not root.exists():
        subprocess.run([Path(__file__).with_name("make-root"), root, suite], check=True)
    return root


class Unit:
    """Each container needs a control group of its own. Where no systemd makes one, this does."""

    def __init__(self, name):
        self.groups = []
        if Path("/run/systemd/system").exists():
            return
        own = dict(line.split(":", 2)[1:] for line in Path("/proc/self/cgroup").read_text().split())
        for line in Path("/proc/self/mounts").read_text().splitlines():
            _, place, kind, options, *_ = line.split()
            if kind == "cgroup2" or "name=systemd" in options:
                parent = own["" if kind == "cgroup2" else "name=systemd"]
                self.groups.append(Path(place + parent) / f"temblor-{name}")
                self.groups[-1].mkdir()

    def nspawn(self, *options):
        if not self.groups:
            return [*NSPAWN, *options]
        join = "".join(f"echo $$ > {group}/cgroup.procs; " for group in self.groups)
        return ["sh", "-ec", join + 'exec "$@"', "sh", *NSPAWN, "--keep-unit", *options]

    def remove(self):
        for group in self.groups:
            call(["find", group, "-depth", "-type", "d", "-delete"])


class Network:
    """A switch with no way out."""

    def __init__(self):
        self.spaces = []
        self.switch = self._add("switch")
        call(["ip", "-n", self.switch, "link", "add", "name", "lan", "up", "type", "bridge"])

    def connect(self):
        """Gives a new namespace, and its address."""
        number = 9 + len(self.spaces)
        space, port, address = self._add(number), f"port{number}", f"192.0.2.{number}"
        for where, line in [
            (self.switch, f"link add {port} up master lan type veth peer eth0 netns {space}"),
            (space, f"address add {address}/24 dev eth0"),
            (space, "link set eth0 up"),
            (space, "link set lo up"),
        ]:
            call(["ip", "-n", where, *line.split()])
        return space, address

    def close(self):
        for space in self.spaces:
            call(["ip", "netns", "delete", space])

    def _add(self, name):
        space = f"temblor-{os.getpid()}-{name}"
        call(["ip", "netns", "add", space])
        self.spaces.append(space)
        return space


class Computer:
    """A copy of a minimal system, or of another computer's."""

    def __init__(self, name, like):
        self.root = WORK / f"{name}-{os.getpid()}"
        self.container = None
        self.unit = Unit(self.root.name)
        call(["cp", "-a", "--reflink=auto", like, self.root])

    def online(self, script):
        """Runs as root, unbooted and on this computer's network: for what must download."""
        options = ["--pipe", "--resolv-conf=copy-host", "--setenv=DEBIAN_FRONTEND=noninteractive"]
        return call(self.unit.nspawn(*options, "-D", self.root, "bash", "-lec", script))

    def offline(self, script):
        """The same, on the network that it is plugged into."""
        options = ["--pipe", f"--network-namespace-path=/run/netns/{self.space}"]
        return call(self.unit.nspawn(*options, "-D", self.root, "bash", "-lec", script))

    def put(self, source, folder):
        shutil.copy(source, self.root / folder.lstrip("/"))

    def clone(self, repository):
        """Installs git alone, and clones what is committed as /root/temblor."""
        bare = self.root / "srv/temblor.git"
        call(["git", "clone", "--quiet", "--bare", "--no-local", repository, bare])
        # npm must reach its registry as this computer does, perhaps through a proxy's authority.
        if AUTHORITIES.is_dir():
            shutil.copytree(AUTHORITIES, f"{self.root}{AUTHORITIES}", dirs_exist_ok=True)
        (self.root / "etc/profile.d/npm.sh").write_text(
            "export NODE_EXTRA_CA_CERTS=/etc/ssl/certs/ca-certificates.crt\n"
        )
        self.online(
            """apt-get update -qq
            apt-get install -qq -y --no-install-recommends git ca-certificates
            git clone --quiet file:///srv/temblor.git /root/temblor"""
        )

    def plug_into(self, network):
        self.space, self.address = network.connect()

    def boot(self):
        options = [f"--network-namespace-path=/run/netns/{self.space}", "--console=passive"]
        self.container = subprocess.Popen(
            self.unit.nspawn(*options, "--boot", "-D", self.root),
            env=ENVIRONMENT,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
        )
        self.init = wait_for(self._find_init, "the container to start")
        state = "systemctl is-system-running"
        wait_for(
            lambda: self.run(state, status=None).strip() in {"running", "degraded"}, "the boot"
        )

    def run(self, script, user="root", status=0):
        """Types into a login shell on the booted system."""
        enter = ["nsenter", "--target", self.init, "--all", "--root"]
        shell = ["bash", "-le", "-o", "pipefail", "-c", f"cd; {script}"]
        return call([*enter, "runuser", "-u", user, "--", *shell], status)

    def cut_power(self):
        os.kill(self.init, signal.SIGKILL)
        self.container.wait(PATIENCE)
        self.container = None

    def discard(self):
        if self.container and self.container.poll() is None:
            self.run("journalctl --no-pager -n 60 -u 'temblor*'", status=None)
            self.cut_power()
        call(["rm", "-rf", "--one-file-system", self.root])
        self.unit.remove()

    def _find_init(self):
        assert self.container.poll() is None, "systemd-nspawn has ended"
        pid = self.container.pid
        for child in Path(f"/proc/{pid}/task/{pid}/children").read_text().split():
            try:
                if Path(f"/proc/{child}/comm").read_text() == "systemd\n":
                    return int(child)
            except FileNotFoundError:
                pass
