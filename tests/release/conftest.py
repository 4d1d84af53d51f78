"""Fixtures for the tests of a release. Start them with tests/release/run."""

import pytest

from computers import Computer, Network, call
from rig.processes import BUILD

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


@pytest.fixture(scope="session")
def package(tmp_path_factory):
    folder = tmp_path_factory.mktemp("package")
    call(["cpack", "--config", BUILD / "CPackConfig.cmake", "-B", folder])
    (file,) = folder.glob("*.deb")
    return file


@pytest.fixture(scope="session")
def usual_system(new_template, package):
    """The package lies in the technician's home. What it needs is in apt's cache, not installed,
    because a booted computer has no way out."""
    template = new_template("usual")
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
