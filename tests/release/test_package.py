"""The Debian package: alone, by the manual, and by the playbook."""

import json
import re
import warnings
from pathlib import Path

from rig.manual import blocks_of
from rig.processes import ROOT, wait_for

ROOMS = ["hall", "court", "grotto"]
# In the place of a sound card.
JACK = {"DRIVER": "dummy", "OPTIONS": "-C 0 -P 2 -p 2048"}


def boot(new_computer, name, like, network):
    computer = new_computer(name, like)
    computer.plug_into(network)
    computer.boot()
    return computer


def steps_of(page):
    """Where each block is to be typed, and its text."""
    for block in blocks_of(ROOT / "docs" / page):
        if where := re.match(r"# On (every computer|the server|the node)\n", block.text):
            yield where[1], block.text


def status_of(server):
    return json.loads(server.run("temblor status --json", "technician"))


def wait_for_sound(server, rooms):
    def sounding():
        nodes = [node for node in status_of(server)["nodes"] if node["connected"]]
        return {node["group"] for node in nodes if node["report"]["state"] == "LIVE"} == set(rooms)

    wait_for(sounding, f"nodes to play {rooms}", 120)


def restarts_of(computer, unit):
    return int(computer.run(f"systemctl show --value -p NRestarts {unit}"))


def test_package_serves_in_a_minimal_system(new_computer, network, minimal, package):
    computer = new_computer("alone", minimal)
    computer.put(package, "/root")
    computer.put(Path(__file__).with_name("serving.sh"), "/root")
    # Nothing else is there yet that could make up for a missing dependency.
    computer.online(
        """apt-get update -qq
        apt-get install -qq -y --no-install-recommends /root/*.deb
        temblor render gallery --seconds 1 -o /tmp/gallery.wav
        test -f /usr/share/man/man1/temblor.1.gz
        test -f /usr/share/bash-completion/completions/temblor
        apt-get install -qq -y --no-install-recommends curl"""
    )
    computer.plug_into(network)
    computer.offline(f"ADDRESS={computer.address} /root/serving.sh temblor")
    computer.offline("dpkg --purge temblor; test ! -e /usr/bin/temblor -a ! -e /etc/temblor")


def test_package_by_the_manual(new_computer, network, usual_system):
    server = boot(new_computer, "server", usual_system, network)
    node = boot(new_computer, "node", usual_system, network)
    places = {"every computer": [server, node], "the server": [server], "the node": [node]}
    invitation = ""
    for where, text in steps_of("tutorials/installation.md"):
        for computer in places[where]:
            if "CARD" in text:
                settings = "".join(f"{key}={value}\n" for key, value in JACK.items())
                (computer.root / "etc/temblor/jack.conf").write_text(settings)
                computer.run("systemctl enable --now temblor-jack")
                wait_for(lambda: "system" in node.run("temblor devices"), "the device")
            if "identify" in text:
                wait_for_sound(server, ["hall"])
            typed = text.replace("'INVITATION'", f"'{invitation}'").replace("CARD", "system")
            output = computer.run(typed, "technician")
            invitation = output.strip() if output.startswith("temblor://") else invitation
            if "temblor sensor" in text:
                assert [sensor["events"] for sensor in status_of(server)["sensors"]] == ["1"]
    assert "gallery" in server.run("sudo -u temblor temblor sessions list", "technician")

    # The last invitation was the curator's, whose browser is on the other computer.
    node.put(server.root / "var/lib/temblor/access/certificate.pem", "/root")
    browse = f"curl -sf --cacert certificate.pem -b jar -c jar https://{server.address}:7441"
    assert "app.js" in node.run(f"{browse}/")
    node.run(f"""{browse}/sign-in -d '{json.dumps({"token": invitation})}'""")
    assert "gallery" in node.run(f"{browse}/api/temblor.v1.Control/Describe -d {{}}")

    for _, text in steps_of("tasks/monitoring.md"):
        server.run(text, "technician")
    ask = "curl -s 'http://127.0.0.1:9090/api/v1/query?query=temblor_node_up'"
    wait_for(lambda: "hall" in server.run(ask, status=None), "Prometheus", 120)

    # Prometheus stands in for a dead man's switch, which the confined service must reach.
    server.run("""echo 'heartbeat = "http://127.0.0.1:9090/-/ready"' > alarms.toml""", "technician")
    ready = "curl -s 127.0.0.1:9090/metrics | grep 'requests_total.*/-/ready' | grep -v ' 0$'"
    assert server.run(ready, status=None) == ""
    for _, text in steps_of("tasks/alarms.md"):
        server.run(text, "technician")
    wait_for(lambda: server.run(ready, status=None), "a heartbeat")

    units = "temblor-{server,gateway,node@hall}.service"
    assert server.run(f"systemd-analyze verify --man=no {units} 2>&1") == ""
    assert node.run("systemd-analyze verify --man=no temblor-jack.service 2>&1") == ""
    if node.run("ulimit -r 95 && echo may", status=None):
        assert "SCHED_FIFO" in node.run("for each in $(pidof temblor); do chrt -ap $each; done")
    else:
        warnings.warn("this computer lets nobody raise RLIMIT_RTPRIO, so priority was not checked")

    # A wrong scene is refused, and the server plays on.
    server.run("cp /etc/temblor/scene.toml good; echo 'nonsense' >> /etc/temblor/scene.toml")
    server.run("systemctl reload temblor-server", status=1)
    server.run("cp good /etc/temblor/scene.toml")

    # The watchdog ends a server that is stuck, and has left alone all that worked meanwhile.
    server.run("systemctl kill --kill-who=main -s STOP temblor-server")
    wait_for(lambda: restarts_of(server, "temblor-server") == 1, "the watchdog", 240)
    server.run("systemctl start temblor-server")
    wait_for_sound(server, ["hall"])
    assert restarts_of(node, "temblor-node@hall") == restarts_of(server, "temblor-gateway") == 0

    # After a power cut the node is up first.
    for computer in [server, node]:
        computer.cut_power()
    node.boot()
    server.boot()
    wait_for_sound(server, ["hall"])

    # Installing it again, as an upgrade does, keeps the session.
    session = status_of(server)["session"]["id"]
    server.run("sudo dpkg -i temblor_*.deb", "technician")
    wait_for_sound(server, ["hall"])
    assert status_of(server)["session"]["id"] == session
    server.run("apt-get purge -y temblor; test -f /var/lib/temblor/temblor.db; ! pidof temblor")


def test_package_by_the_playbook(new_computer, network, usual_system):
    computer = boot(new_computer, "site", usual_system, network)
    home = computer.root / "home/technician"
    (package,) = home.glob("*.deb")
    computer.run("apt-get install -qq -y --no-install-recommends ansible-core python3-apt")
    computer.run(f"dpkg-deb -x {package.name} unpacked", "technician")
    (home / "gallery.toml").write_bytes((ROOT / "scenes/gallery.toml").read_bytes())

    def play(rooms):
        """Gives the number of changes."""
        local = {
            "ansible_connection": "local",
            "temblor_package": f"{{{{ inventory_dir }}}}/{package.name}",
            "temblor_scene": "{{ inventory_dir }}/gallery.toml",
            "temblor_address": computer.address,
            "temblor_update_apt": False,
            "temblor_jack_settings": JACK,
            "temblor_groups": {room: {"DEVICE": "system", "OPTIONS": "--fit"} for room in rooms},
        }
        groups = ["temblor_server", "temblor_nodes", "temblor_gateways"]
        (home / "inventory.json").write_text(
            json.dumps({group: {"hosts": {"this.one": local}} for group in groups})
        )
        playbook = "unpacked/usr/share/temblor/ansible/site.yml"
        output = computer.run(f"ansible-playbook -v -i inventory.json {playbook}", "technician")
        assert "temblor://" not in output
        return int(re.findall(r"changed=(\d+)", output)[-1])

    assert play(ROOMS) > 0
    computer.run(
        "sudo temblor invite viewer > mine; echo export TEMBLOR_INVITATION_FILE=mine >> .profile",
        "technician",
    )
    wait_for_sound(computer, ROOMS)
    assert play(ROOMS) == 0

    computer.run("temblor tokens revoke node-this-one")
    computer.run("""sed -i 's/^title = .*/title = "changed"/' gallery.toml""", "technician")
    play(["hall"])
    wait_for_sound(computer, ["hall"])
    assert status_of(computer)["title"] == "changed"
    computer.run("systemctl is-active temblor-gateway; ! systemctl is-enabled temblor-node@court")
