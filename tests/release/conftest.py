"""Fixtures for the tests of a release. Start them with tests/release/run."""

import pytest

from computers import Computer, Network, minimal_system
from rig.processes import ROOT

# What Debian's installer gives a person, and the minimal system lacks.
USUAL_SYSTEM = """
    apt-get update -qq
    apt-get install -qq -y --no-install-recommends systemd-sysv dbus sudo
    useradd --create-home --shell /bin/bash technician
    echo 'technician ALL=(ALL) NOPASSWD: ALL' > /etc/sudoers.d/technician
    echo 'Defaults !fqdn, env_keep += DEBIAN_FRONTEND' >> /etc/sudoers.d/technician
"""


def making_computers():
    made = []

    def make(*arguments):
        made.append(Computer(*arguments))
        return made[-1]

    yield make
    for computer in made:
        computer.discard()


@pytest.fixture
def network():
    network = Network()
    yield network
    network.close()


@pytest.fixture
def new_computer(network):
    yield from making_computers()


@pytest.fixture(scope="session")
def new_template():
    yield from making_computers()


@pytest.fixture(scope="session", params=["trixie", "bookworm"], ids=["debian13", "debian12"])
def minimal(request):
    return minimal_system(request.param)


@pytest.fixture(scope="session")
def fresh(new_template, minimal):
    """It had only git, and has run ./run once."""
    computer = new_template(f"fresh-{minimal.name}", minimal)
    computer.clone(ROOT)
    computer.online("cd /root/temblor; time ./run --version")
    return computer


@pytest.fixture(scope="session")
def package(new_template, minimal, fresh):
    """Made as the manual says, on a copy of that computer."""
    computer = new_template(f"packager-{minimal.name}", fresh.root)
    computer.online(
        """cd /root/temblor
        apt-get install -qq -y dpkg-dev file && cpack --config build/CPackConfig.cmake"""
    )
    (file,) = (computer.root / "root/temblor/build").glob("*.deb")
    return file


@pytest.fixture(scope="session")
def usual_system(new_template, minimal, package):
    """The package lies in the technician's home. What it needs is in apt's cache, not installed,
    because a booted computer has no way out."""
    template = new_template(f"usual-{minimal.name}", minimal)
    template.put(package, "/home")
    template.online(
        f"""{USUAL_SYSTEM}
        mv /home/*.deb /home/technician
        apt-get install -qq -y --no-install-recommends jackd2 curl
        apt-get install -qq -y --download-only /home/technician/*.deb
        apt-get install -qq -y --download-only --no-install-recommends \
            prometheus ansible-core python3-apt"""
    )
    return template.root
