"""A clone on a fresh system. These compile from scratch, and share one computer and its build."""

import shutil
from pathlib import Path

import pytest

from computers import call
from rig.processes import ROOT

LOCAL_AUTHORITIES = Path("/usr/local/share/ca-certificates")


@pytest.fixture(scope="module")
def fresh(new_template):
    """It has only git, and has run ./run once."""
    computer = new_template("fresh")
    call(
        ["git", "clone", "--quiet", "--bare", "--no-local", ROOT, computer.root / "srv/temblor.git"]
    )
    computer.put(Path(__file__).with_name("serving.sh"), "/root")
    # npm must reach its registry as this computer does, which may be through a proxy's authority.
    if LOCAL_AUTHORITIES.is_dir():
        shutil.copytree(
            LOCAL_AUTHORITIES, f"{computer.root}{LOCAL_AUTHORITIES}", dirs_exist_ok=True
        )
    (computer.root / "etc/profile.d/npm.sh").write_text(
        "export NODE_EXTRA_CA_CERTS=/etc/ssl/certs/ca-certificates.crt\n"
    )
    computer.online(
        """apt-get update -qq
        apt-get install -qq -y --no-install-recommends git ca-certificates
        git clone --quiet file:///srv/temblor.git /root/temblor
        cd /root/temblor
        ./run --version"""
    )
    return computer


def test_run_plays(fresh, network):
    fresh.plug_into(network)
    output = fresh.offline(
        "cd /root/temblor; ./run run --seconds 5 2>&1; ./run sessions list --json"
    )
    assert "dashboard at http://" in output and "quicksand" in output


def test_an_install_to_a_prefix_serves_without_the_clone(fresh, new_computer, network):
    computer = new_computer("prefix", fresh.root)
    computer.online(
        """cmake --install /root/temblor/build --prefix /opt/temblor
        rm -rf /root/temblor /srv/temblor.git
        test -f /opt/temblor/share/man/man1/temblor.1.gz
        apt-get install -qq -y --no-install-recommends curl"""
    )
    computer.plug_into(network)
    computer.offline(f"ADDRESS={computer.address} /root/serving.sh /opt/temblor/bin/temblor")


def test_run_tests_passes(fresh):
    fresh.online("cd /root/temblor; ./run-tests")
