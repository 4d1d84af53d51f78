"""`temblor osc` between a real server and liblo's own tools."""

import itertools
import math
import socket
import subprocess

import pytest

from rig.osc import Bridge, Controller, bundle, message, padded
from rig.ports import free_port
from rig.processes import wait_for
from rig.server import Server

SCENE = """
[[room]]
name = "hall"
ring = 2

[[instrument]]
name = "web"
model = "lattice"
nx = 3
damping = 5
combinations = [{ parameter = "bell_root_hz", values = [220, 330, 440] }]

[[instrument]]
name = "nail"
model = "scratch"

[[preset]]
name = "slack"
set = { web.stiffness = 1, nail.lambda = 0.8 }
"""


class Patch:
    """A bridge, with oscdump and oscsend as the other program."""

    def __init__(self, rig, server, *options):
        self.server = server
        self.port, dump_port = free_port(socket.SOCK_DGRAM), free_port(socket.SOCK_DGRAM)
        self.dump = rig.spawn("oscdump", "-L", dump_port)
        addresses = ["--send", f"localhost:{dump_port}", "--listen", f"127.0.0.1:{self.port}"]
        self.bridge = rig.start("osc", "--server", server.address, *addresses, *options)
        self.bridge.wait_for_output("following")

    def send(self, *words):
        subprocess.run(["oscsend", "127.0.0.1", str(self.port), *map(str, words)], check=True)

    def send_bytes(self, datagram):
        with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as sender:
            sender.sendto(datagram, ("127.0.0.1", self.port))

    def hear(self, text):
        self.dump.wait_for_output(f" {text}")

    def addresses(self):
        return {line.split()[1] for line in self.dump.output().splitlines()[:-1]}

    def value(self, address):
        instrument, name = address.split(".")
        parts = {part["name"]: part for part in self.server.status()["instruments"]}
        return next(p for p in parts[instrument]["parameters"] if p["name"] == name)

    def expect(self, address, **fields):
        wait_for(lambda: self.value(address).items() >= fields.items(), f"{address}: {fields}")


@pytest.fixture
def server(rig):
    return Server(rig, rig.write("scene.toml", SCENE))


def test_oscsend_moves_a_particle_and_oscdump_gets_chons_messages(rig, server):
    patch = Patch(rig, server)
    patch.send("/temblor/web/drag/2", "f", 0.8)
    patch.hear("/dispX/2 f 0.800000")
    patch.hear("/pan/2 f 0.200000")
    patch.hear("/temblor/web/held fff 0.000000 1.000000 0.000000")
    patch.send("/temblor/web/release", "i", 2)
    patch.hear("/temblor/web/crossing_x i 2")

    chon = {f"/{name}/{n}" for name in ("dispX", "dispY", "dispZ", "pan") for n in (1, 2, 3)}
    heard = patch.addresses()
    assert {address for address in heard if "temblor" not in address} - {"/Nparticles/"} == chon
    assert heard >= {"/temblor/web/velocity_x", "/temblor/web/energy", "/temblor/nail/x"}
    patch.send("/temblor/web/nx", "f", 4.2)
    patch.hear("/Nparticles/ i 4")
    patch.bridge.stop()


def test_parameters_presets_and_combinations_can_be_steered(rig, server):
    patch = Patch(rig, server, "--output", "none", "--chon", "none")
    patch.send("/temblor/web/mass", "iii", 1, 2, 3)
    patch.send("/temblor/web/mass/2", "d", 7.5)
    patch.expect("web.mass", items=[1, 7.5, 3])
    patch.send("/temblor/web/scale", "s", "major")
    patch.send("/temblor/web/am", "T")
    patch.send_bytes(
        bundle(message("/temblor/web/cubic", 0.1), bundle(message("/temblor/nail/dx", 0.0001)))
    )
    patch.expect("nail.dx", value=0.0001)
    assert [patch.value(f"web.{name}")["value"] for name in ("scale", "am", "cubic")] == [1, 1, 0.1]

    patch.send("/temblor/save_preset", "s", "mine")
    patch.send("/temblor/preset", "s", "slack")
    patch.expect("nail.lambda", value=0.8)
    patch.send("/temblor/preset", "s", "mine")
    patch.expect("nail.lambda", value=0.9)

    for button in (1, 0):
        patch.send("/temblor/web/next", "f", button)
    patch.send_bytes(padded("/temblor/next"))
    patch.send("/temblor/web/damping", "i", 1)
    patch.expect("web.damping", value=1)
    patch.hear('/temblor/event ssis "web" "operator" 2')
    assert patch.value("web.bell_root_hz")["value"] == 440
    assert patch.addresses() == {"/temblor/event"}


def test_a_bad_message_is_answered_and_holds_back_no_other(rig, server):
    patch = Patch(rig, server, "--output", "none", "--chon", "x", "--trailing-slash")
    patch.hear("/dispX/1/ f")
    for datagram, reason in [
        (message("/temblor/web/stifness", 2), "stiffness"),
        (message("/temblor/web/cubic", float("nan")), "a finite number"),
        (message("/temblor/nail/x0", 0.5), "x0"),
        (message("/fader1", 1), "must look like /temblor/"),
        (message("/temblor/web/cubic", 1)[:-4], "damaged"),
        (bundle(message("/temblor/web/cubic", 1))[:-1], "cut short"),
        (b"hello", "not OSC"),
        (bundle(message("/temblor/web/mass", "x"), message("/temblor/web/damping", 2)), "to 100"),
    ]:
        patch.send_bytes(datagram)
        patch.dump.wait_for_output(reason)
    patch.expect("web.damping", value=2)
    assert [patch.value(f"web.{name}")["value"] for name in ("mass", "cubic")] == [1, 0]


def test_it_carries_on_when_the_server_comes_back(rig, server):
    patch = Patch(rig, server, "--split", "--output", "web.displacement_x", "--chon", "none")
    server.kill()
    patch.bridge.wait_for_output("trying again")
    server.start()
    wait_for(lambda: patch.bridge.output().count("following") == 2, "the bridge to rejoin")
    patch.send("/temblor/web/drag/3", "f", -0.25)
    patch.hear("/temblor/web/displacement_x/3 f -0.250000")


def test_a_large_lattice_is_sent_as_far_as_asked(rig):
    server = Server(rig, "lattice", "--set", "web.nx=600", "--set", "web.paused=true")
    for most, items in [(100, 512), (600, 600)]:
        patch = Patch(rig, server, "--rate", 2, "--most", most, "--chon=none", "--output=web.held")
        patch.hear(f"/temblor/web/held {'f' * items} ")
        patch.bridge.stop()
        assert ("--most" in patch.bridge.output()) == (items < 600)


def test_wrong_options_are_refused_by_name(rig, server):
    own, other = (f"127.0.0.1:{free_port(socket.SOCK_DGRAM)}" for _ in range(2))
    for options, reason in [
        (["--send", other, "--output", "web.enrgy"], "energy"),
        (["--send", other, "--instrument", "nail"], "lattice"),
        (["--send", own], "where the bridge itself listens"),
    ]:
        result = rig.run("osc", "--server", server.address, "--listen", own, *options, status=2)
        assert reason in result.stderr


def test_equations_are_steered_and_heard_by_their_own_names(rig):
    scene = """
        [[instrument]]
        name = "it"
        model = "equations"
        parameters = { k = 1, K = 2 }
        equations = "y = k; Y = 10*K; x' = 0; when high: x > 1"
    """
    server = Server(rig, rig.write("scene.toml", scene))
    patch = Patch(rig, server, "--output", "it.Y", "--output", "it.high")
    patch.send("/temblor/it/K", "f", 3)
    patch.hear("/temblor/it/Y f 30.0")
    patch.send("/temblor/it/set_x", "f", 2)
    patch.hear("/temblor/it/high")
    patch.expect("it.k", value=1)
    assert "/temblor/it/y" not in patch.addresses()


def test_a_fader_follows_the_sliders_curve_and_a_value_can_be_asked_for(rig, server):
    with Bridge(rig, server, "--output", "none") as bridge, Controller(bridge.port) as asker:
        for name, share, value in [
            ("hall/volume_db", 0.0, -80),
            ("hall/volume_db", 0.87, 0),
            ("hall/speaker_gain_db/2", 0.5, -34),
            ("hall/mute", 0.6, 1),
            ("web/mass/3", 0.5, 10),
            ("web/scale", 0.5, "chromatic"),
        ]:
            asker.send(f"/temblor/fader/{name}", share)
            assert asker.ask(f"/temblor/{name}") == [value]
            bridge.controller.until(f"/temblor/{name}", value)
        assert asker.ask("/temblor/web/mass") == [1, 1, 10]
        assert asker.ask("/temblor/fader/web/mass") == [0, 0, 0.5]
        asker.send("/temblor/fader/web/kick", 1.0)
        assert "no fader" in bridge.controller.until("/temblor/error")[-1][1]


def test_a_value_out_of_range_takes_the_nearest_and_says_so(rig, server):
    with Bridge(rig, server, "--output", "none") as bridge:
        desk = bridge.controller
        for address, sent, taken in [
            ("/temblor/hall/volume_db", -100.0, -80),
            ("/temblor/hall/volume_db", "-90", -80),
            ("/temblor/hall/volume_db", float("-inf"), -80),
            ("/temblor/hall/mute", 127, 1),
            ("/temblor/fader/web/cubic", 1.5, 1),
        ]:
            desk.send(address, sent)
            assert desk.until("/temblor/error")[-1][1].endswith(f"became {taken}")
            assert desk.ask(address) == [taken]


def test_a_slip_never_brings_a_room_to_full_volume(rig, server):
    with Bridge(rig, server, "--output", "none") as bridge:
        desk = bridge.controller
        for form, sent in itertools.product(["", "/fader"], [127, math.inf]):
            desk.send(f"/temblor{form}/hall/volume_db", sent)
            assert "it takes" in desk.until("/temblor/error")[-1][1]
            assert desk.ask("/temblor/hall/volume_db") == [0]


def test_a_value_that_was_just_asked_for_can_be_set_again(rig, server):
    with Bridge(rig, server, "--output", "none") as bridge:
        desk = bridge.controller
        assert desk.ask("/temblor/hall/mute") == [0]
        server.run("set", "hall.mute=true")
        desk.send("/temblor/hall/mute", 0)
        assert desk.ask("/temblor/hall/mute") == [0]


def test_a_pair_in_a_bundle_survives_a_bad_value_beside_it(rig):
    server = Server(rig, "quicksand")
    with Bridge(rig, server, "--output", "none") as bridge:
        values = {"theta_low": 0.5, "theta_high": 0.6, "x_index": 999}
        desk = bridge.controller
        desk.send_bytes(bundle(*(message(f"/temblor/sand/{k}", v) for k, v in values.items())))
        assert "x_index" in desk.until("/temblor/error")[-1][1]
        assert desk.ask("/temblor/sand/theta_low") == [0.5]


def test_a_button_recalls_a_preset_and_odd_arguments_drop_no_bundle(rig, server):
    with Bridge(rig, server, "--output", "none") as bridge:
        desk = bridge.controller
        desk.send("/temblor/preset/slack", 1.0)
        assert desk.ask("/temblor/nail/lambda") == [0.8]
        desk.send("/temblor/nail/lambda", 0.5)
        desk.send("/temblor/preset/slack", 0.0)
        assert desk.ask("/temblor/nail/lambda") == [0.5]

        desk.send_bytes(
            bundle(
                message("/temblor/web/mass", 2.0, None),
                message("/temblor/web/scale", "?").replace(b"?", b"\xe9"),
                message("/temblor/web/cubic", 3.0),
                message("/temblor/web/cubic", None),
            )
        )
        nil, latin, answer = desk.until("/temblor/web/cubic")
        assert '"N"' in nil[1] and "UTF-8" in latin[1] and answer[1] == 3


def test_faders_follow_what_others_change(rig, server):
    with Bridge(rig, server, "--output", "none", "--feedback", "fader") as bridge:
        desk = bridge.controller
        desk.until("/temblor/fader/hall/speaker_gain_db/2", 0.869565)
        server.run("set", "hall.volume_db=-34")
        desk.until("/temblor/fader/hall/volume_db", 0.5)
        desk.send("/temblor/hall/mute", 1)
        assert desk.receive() == ("/temblor/fader/hall/mute", 1)
