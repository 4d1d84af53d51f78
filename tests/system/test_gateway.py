"""Datagrams, serial ports and delivery, from a real gateway into a real server's log."""

import os
import signal
import socket
import termios
import time
from concurrent.futures import ThreadPoolExecutor

import grpc
import pytest

from rig import rpc
from rig.gateway import Gateway, Wiretap, changes, scene_with
from rig.ports import free_port
from rig.processes import wait_for
from rig.server import Server

ENTRANCE = 'name = "entrance"'
STAIRS = 'name = "stairs"'
KEYS = 'entrance = "a key of some length"\n'


def start(rig, *sensors, arguments=()):
    server = Server(rig, scene_with(rig, *sensors))
    return server, Gateway(rig, server.address, *arguments)


def test_temblor_sensor_plays_a_visitor_and_a_recording(rig):
    keys = rig.write("keys.toml", KEYS)
    server, gateway = start(rig, ENTRANCE, STAIRS, arguments=["--keys", keys])
    rig.run("sensor", "entrance", "--udp", gateway.udp, "--keys", keys, "--stay", 0.2)
    csv = rig.write("stairs.csv", "ms;m\r\n0;3\r\n60;0,87\r\n120;0,86\r\n".encode("utf-16"))
    assert "3 readings" in rig.run("sensor", "stairs", "--udp", gateway.udp, "--csv", csv).stdout
    assert changes(server, 2) == [("entrance", 1), ("stairs", 2)]

    assert "not signed" in rig.run("sensor", "entrance", "--udp", gateway.udp, status=1).stderr
    assert '"stairs"' in rig.run("sensor", "stiars", "--udp", gateway.udp, status=1).stderr


def test_a_recording_takes_the_keys_of_a_table_and_says_what_it_leaves_out(rig):
    csv = rig.write(
        "gate.csv",
        "entity_id,state,last_changed\nsensor.gate,2.5,03/02/2030 10:00:00\n"
        "sensor.air,21,03/02/2030 10:00:01\nsensor.gate,0.4,04/02/2030 10:00:00\n",
    )
    command = ["sensor", "gate", "--csv", csv, "--print"]
    for option, value in ("--unit", "m"), ("--date-order", "dmy"), ("--column", "sensor.gate"):
        assert option in rig.run(*command, status=2).stderr
        command += [option, value]
    assert rig.run(*command).stdout == "seconds,cm\n0,250\n86400,40\n"

    totals = rig.write("totals.csv", "s,cm\n0,40\n1,50\nMean,45\n")
    assert "line 4" in rig.run("sensor", "gate", "--csv", totals, "--print").stderr
    assert "only with --csv" in rig.run("sensor", "gate", "--print", "--unit", "m", status=2).stderr


def test_oscsend_changes_the_combination(rig):
    server, gateway = start(rig, f'{ENTRANCE}\nosc_address = "/sonar"\nunit = "mm"')
    for kind, value in ("i", "870"), ("f", "865.5"):
        rig.spawn("oscsend", "127.0.0.1", gateway.port, "/sonar", kind, value).wait()
    assert changes(server, 1) == [("entrance", 1)]


def test_bad_messages_are_counted_and_explained_in_few_lines(rig):
    server, gateway = start(rig, ENTRANCE, f"{STAIRS}\nstale_ms = 500\nconfirm = 1")
    gateway.send(*[b"\xff\x00\x1b[2J"] * 50, "entrance 87" + " " * 9000, "attic 87")
    gateway.send("entrance 0.87", "stairs 87")
    assert changes(server, 1) == [("stairs", 1)]
    gateway.wait_for_sensor("entrance", dropped=1, readings=0)
    report = gateway.wait_until(lambda report: report["dropped"] == 52, "the count")
    for why in "not text", "longer than 2048 bytes", "unknown sensor", "unlikely to be centimetres":
        assert any(why in note for note in report["notes"])
    assert gateway.process.output().count("gateway: ignored") < 5
    assert "\x1b" not in gateway.process.output()
    wait_for(lambda: server.alarms().get("sensor_stale") == ["stairs"], "the alarm")


def test_a_flood_faster_than_the_gateway_does_not_push_out_another_sensor(rig):
    server, gateway = start(rig, ENTRANCE, STAIRS)
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as broken:
        broken.connect(("127.0.0.1", gateway.port))

        def flood(datagrams):
            for _ in range(datagrams):
                broken.send(b"entrance 300")
            return "more than 200 readings a second" in gateway.process.output()

        wait_for(lambda: flood(2000), "the flood to be cut")
        gateway.send("stairs 300")
        gateway.wait_for_sensor("stairs", readings=1)
        gateway.process.popen.send_signal(signal.SIGSTOP)
        flood(30000)  # More than a queue holds.
        gateway.send("stairs 87", "stairs 87")
        gateway.process.popen.send_signal(signal.SIGCONT)
    assert changes(server, 1) == [("stairs", 1)]
    places = ["--server", server.address, "--udp", gateway.udp]
    assert "in use" in rig.run("gateway", *places, status=1).stderr


@pytest.mark.parametrize(
    "arguments, message",
    [
        (["--serial", "/nowhere@300"], "9600"),
        (["--mqtt-user", "me"], "need --mqtt"),
        (["--keys", "short.toml"], "short.toml:1"),
        (["--keys", "absent.toml"], "absent.toml"),
        (["--osc", "127.0.0.1:osc"], "--osc"),
    ],
)
def test_a_wrong_option_is_named(rig, arguments, message):
    rig.write("short.toml", 'entrance = "1234"')
    places = ["--server", f"127.0.0.1:{free_port()}", "--udp", "127.0.0.1:0"]
    assert message in rig.run("gateway", *places, *arguments, status=2).stderr


def test_a_port_in_use_is_refused(rig):
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as taken:
        taken.bind(("127.0.0.1", 0))
        places = ["--server", f"127.0.0.1:{free_port()}", "--udp", taken.getsockname()[1]]
        assert "in use" in rig.run("gateway", *places, status=1).stderr


class Board:
    """A pseudo-terminal, under a name that comes and goes like that of a USB port."""

    def __init__(self, path):
        self.path = path
        self.ours, self.theirs = os.openpty()
        path.symlink_to(os.ttyname(self.theirs))

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.path.unlink()
        os.close(self.ours)
        os.close(self.theirs)

    def print(self, data):
        os.write(self.ours, data)

    def speed(self):
        return termios.tcgetattr(self.theirs)[4]


def test_the_gateway_tells_who_stayed_from_who_came_even_after_an_outage(rig):
    server, gateway = start(rig, f"{ENTRANCE}\nrepeat = true\nrecover_ms = 400\nrate_hz = 1")
    server.kill()
    for _ in range(3):
        rig.run("sensor", "entrance", "--udp", gateway.udp, "--stay", 1.2)
    server.start()

    def counted():
        firings, visitors = server.query("SELECT count(*), total(visitor) FROM inputs")[0]
        return firings >= 6 and visitors == 3

    wait_for(counted, "three visitors, with their repeats")


def test_a_serial_port_may_appear_late_and_come_back(rig):
    path = rig.folder / "ttyACM0"
    sensor = f"{ENTRANCE}\nrecover_ms = 0"
    server, gateway = start(rig, sensor, STAIRS, arguments=["--serial", f"entrance={path}@115200"])
    wait_for(lambda: "gateway_problem" in server.alarms(), "the alarm")
    for plugged, lines in (1, b"Distance: 42 cm\r\n" * 2), (2, b"16in, 42cm\r\n" * 2):
        with Board(path) as board:
            gateway.wait_for_line("listening to the serial port", plugged)
            board.print(b"2\r\n302\r\nDistance: 0cm\r\n" + lines)
            assert changes(server, plugged)[-1] == ("entrance", plugged)
            gateway.wait_for_sensor("entrance", readings=4 * plugged, dropped=0)
            wait_for(lambda: "gateway_problem" not in server.alarms(), "the alarm to end")


def test_an_unplugged_port_and_a_lost_gateway_are_one_alarm_each(rig):
    def causes():
        alarms = server.status()["alarms"]
        return {
            it["kind"]: [effect["subject"] for effect in it["effects"]]
            for it in alarms
            if it["kind"] != "group_unplayed"
        }

    with Board(rig.folder / "ttyUSB0") as board:
        sensors = f"{ENTRANCE}\nfield = 1\nstale_ms = 500", f"{STAIRS}\nfield = 2\nstale_ms = 500"
        port = ["--serial", f"entrance,stairs={board.path}@9600"]
        server, gateway = start(rig, *sensors, arguments=port)
        gateway.wait_for_line("listening to the serial port")
        board.print(b"\r\n" + b"300 cm 300 cm\r\n" * 2)
        wait_for(lambda: causes() == {"sensor_stale": []}, "the sensors to go quiet")
    both = ["entrance", "stairs"]
    wait_for(lambda: causes() == {"gateway_problem": both}, "the port to be blamed")
    gateway.process.kill()
    wait_for(lambda: causes() == {"gateway_gone": both}, "the gateway to be missed")


def test_two_sensors_share_the_lines_of_one_port(rig):
    with Board(rig.folder / "ttyUSB0") as board:
        sensors = f'{ENTRANCE}\nlabel = "Door"', f"{STAIRS}\nfield = 2"
        port = ["--serial", f"entrance,stairs={board.path}@9600"]
        server, gateway = start(rig, *sensors, arguments=port)
        gateway.wait_for_line("listening to the serial port")
        board.print(b"\r\n" + b"Door: 60 cm  Steps: 300 cm  Air: 21.5 C\r\n" * 2)
        assert changes(server, 1) == [("entrance", 1)]
        gateway.wait_for_sensor("stairs", value=300, readings=2, events=0, dropped=0)
        rig.run("sensor", "stairs", "--udp", gateway.udp, "--stay", 0.2)
        assert changes(server, 2)[-1] == ("stairs", 2)


def test_millimetres_without_a_unit_raise_an_alarm(rig):
    server, gateway = start(rig, ENTRANCE)
    gateway.send("1200", "900", "600")
    gateway.wait_for_line('Set unit = "mm"')
    wait_for(lambda: "gateway_problem" in server.alarms(), "the alarm")


def test_a_serial_ports_speed_is_found(rig):
    with Board(rig.folder / "ttyUSB0") as board:
        server, gateway = start(rig, ENTRANCE, arguments=["--serial", board.path])
        gateway.wait_for_line("listening to the serial port")

        def heard():
            board.print(b"42.5\r\n" if board.speed() == termios.B115200 else b"\xf8\x80\x00" * 4)
            return server.query("SELECT 1 FROM events WHERE kind = 'distance'")

        wait_for(heard, "the visitor")


def triggers(server):
    return server.query("SELECT target, unplayed FROM inputs WHERE event_id NOTNULL ORDER BY tick")


@pytest.mark.parametrize("crash", [False, True])
def test_an_event_whose_answer_is_lost_counts_once(rig, crash):
    server = Server(rig, scene_with(rig, f"{ENTRANCE}\nrecover_ms = 0", STAIRS))
    requests = []
    with Wiretap(server.address, requests.append) as tap:
        gateway = Gateway(rig, tap.address)
        tap.loses_answers = True
        gateway.send("entrance 87", "entrance 87")
        changes(server, 1)
        ((identity,),) = server.query("SELECT event_id FROM inputs WHERE visitor")
        if crash:
            server.kill()
            server.start()
        requests.clear()
        tap.cut()
        tap.loses_answers = False
        wait_for(lambda: identity.encode() in b"".join(requests), "the second try")
        gateway.send("stairs 87", "stairs 87")
        wait_for(lambda: len(triggers(server)) >= 2, "the next event")
    assert [target for target, _ in triggers(server)] == ["entrance", "stairs"]


def test_a_visitor_does_not_wait_for_the_answer_to_another(rig):
    server = Server(rig, scene_with(rig, ENTRANCE, STAIRS))
    with Wiretap(server.address) as tap:
        gateway = Gateway(rig, tap.address)
        tap.loses_answers = True
        gateway.send("entrance 87", "entrance 87", "stairs 87", "stairs 87")
        assert {sensor for sensor, _ in changes(server, 2)} == {"entrance", "stairs"}


def test_a_visitor_does_not_wait_behind_events_that_keep_failing(rig):
    scene = scene_with(rig, *(f'name = "door{number}"' for number in range(7)))
    tried = set()

    def follow_scene(_, context):
        yield rpc.message("SceneSource")(name="doors", text=scene.read_text()).SerializeToString()
        wait_for(lambda: not context.is_active(), "the end of the test")

    def publish_event(event, context):
        tried.add(rpc.message("SensorEvent").FromString(event).sensor)
        context.abort(grpc.StatusCode.DEADLINE_EXCEEDED, "the disk does not answer")

    calls = {
        "FollowScene": grpc.unary_stream_rpc_method_handler(follow_scene),
        "PublishEvent": grpc.unary_unary_rpc_method_handler(publish_event),
    }
    service = grpc.method_handlers_generic_handler("temblor.v1.Sensors", calls)
    server = grpc.server(ThreadPoolExecutor(4), [service])
    address = f"127.0.0.1:{free_port()}"
    server.add_insecure_port(address)
    server.start()
    try:
        Gateway(rig, address).send(*(f"door{number // 2} 87" for number in range(14)))
        wait_for(lambda: len(tried) == 7, "every door's event")
    finally:
        server.stop(0)


def test_an_event_from_an_outage_is_logged_and_not_played(rig):
    server, gateway = start(rig, ENTRANCE, STAIRS)
    server.kill()
    gateway.send("entrance 87", "entrance 87")
    gateway.wait_for_line("entrance fired")
    time.sleep(2.1)
    server.start()
    gateway.wait_for_line("only logged")
    gateway.send("stairs 87", "stairs 87")
    assert changes(server, 1) == [("stairs", 1)]
    assert triggers(server) == [("entrance", "too_old"), ("stairs", None)]


def test_two_gateways_that_hear_one_visitor_play_one_event(rig):
    server, first = start(rig, f"{ENTRANCE}\nrecover_ms = 600000")
    for gateway in first, Gateway(rig, server.address):
        gateway.send("entrance 87", "entrance 87")
    wait_for(lambda: len(triggers(server)) == 2, "both events")
    assert changes(server, 1) == [("entrance", 1)]


def test_the_gateway_feeds_the_watchdog(rig):
    server = Server(rig, scene_with(rig, ENTRANCE))
    with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as systemd:
        name = f"temblor-gateway-{os.getpid()}"
        systemd.bind(f"\0{name}")
        systemd.settimeout(60)
        Gateway(rig, server.address, env={"NOTIFY_SOCKET": f"@{name}", "WATCHDOG_USEC": "400000"})
        fed = 0
        while fed < 2:
            fed += b"WATCHDOG=1" in systemd.recv(1000)
