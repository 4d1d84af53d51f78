"""A clone on a fresh system. Those on one Debian release share a computer and its build."""

from pathlib import Path

from computers import minimal_system
from rig.processes import ROOT


def test_run_plays(fresh, new_computer, network):
    computer = new_computer("player", fresh.root)
    computer.online("apt-get install -qq -y --no-install-recommends jackd2 ~njack-example-tools")
    computer.plug_into(network)
    output = computer.offline(
        """cd /root/temblor
        JACK_NO_AUDIO_RESERVATION=1 jackd --no-realtime -d dummy -p 1024 > /dev/null &
        jack_wait --wait
        ./run run --seconds 15 2>&1 & played=$!
        until jack_lsp -c system:playback_1 | grep -q '^ '; do kill -0 $played; sleep 0.2; done
        jack_rec -f heard.wav -d 5 $(jack_lsp -c system:playback_1 | grep '^ ')
        wait $played
        ./run sessions list --json"""
    )
    assert "dashboard at http://" in output and "quicksand" in output
    assert len((computer.root / "root/temblor/heard.wav").read_bytes().replace(b"\0", b"")) > 1e5


def test_an_install_to_a_prefix_serves_without_the_clone(fresh, new_computer, network):
    computer = new_computer("prefix", fresh.root)
    computer.put(Path(__file__).with_name("serving.sh"), "/root")
    computer.online(
        """cmake --install /root/temblor/build --prefix /opt/temblor
        rm -rf /root/temblor /srv/temblor.git
        test -f /opt/temblor/share/man/man1/temblor.1.gz
        apt-get install -qq -y --no-install-recommends curl"""
    )
    computer.plug_into(network)
    computer.offline(f"ADDRESS={computer.address} /root/serving.sh /opt/temblor/bin/temblor")


def test_run_tests_passes(fresh):
    fresh.online("cd /root/temblor; time ./run-tests")


def test_the_next_debian_builds_it_and_plays_old_sessions_alike(new_computer):
    computer = new_computer("next", minimal_system("testing"))
    computer.clone(ROOT)
    computer.online(
        """cd /root/temblor; ./run --version
        apt-get install -qq -y --no-install-recommends python3-{pytest,numpy,soundfile,grpcio} \\
            python3-protobuf
        python3 -m pytest -q tests/system/test_{compatibility,offline,server_http}.py \\
            -k 'not metrics'"""
    )
