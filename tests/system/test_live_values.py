"""Values and switches, from a real broker, HTTP, a serial port and the command line."""

import json
import os
import re
import signal
import subprocess
import time
import urllib.error
import urllib.request

import pytest

from rig.gateway import SCENE, Broker, Gateway
from rig.processes import PATIENCE, wait_for
from rig.server import Server

AIR = "yard/sensor/air/state"
HALL = "zigbee2mqtt/hall"
SENSORS = f"""
[[sensor]]
name = "air"
kind = "value"
unit = "°C"
range = [-10, 30]
topic = "{AIR}"

[[sensor]]
name = "motion"
kind = "switch"
topic = "{HALL}"
json_path = "occupancy"
counts_visitors = true

[[sensor]]
name = "load"
kind = "value"
label = "Load"

[[route]]
from = "air"
to = "tone.gain_db"
out = [-40, 0]

[[route]]
from = "load"
to = "tone.reverb_mix"
"""


@pytest.fixture
def server(rig):
    return Server(rig, rig.write("scene.toml", SCENE + SENSORS))


def wait_for_air(server, degrees):
    def routed():
        return server.parameter("tone.gain_db") == pytest.approx(degrees - 30)

    wait_for(routed, f"the gain for {degrees} °C")


def test_through_a_broker_degrees_reach_a_route_and_motion_advances_once(rig, server):
    broker = Broker(rig, "allow_anonymous true")
    broker.start()
    broker.publish(AIR, "12.5", "--retain")
    broker.publish(HALL, '{"occupancy":true}', "--retain")
    gateway = Gateway(rig, server.address, "--mqtt", broker.address)
    wait_for_air(server, 12.5)
    gateway.wait_for_sensor("motion", value=1, events=0)
    broker.publish(HALL, '{"battery":97,"occupancy":false}')
    for degrees in -5, 0, 20:
        broker.publish(AIR, f"{degrees:.1f}")
        wait_for_air(server, degrees)

    broker.publish(AIR, "nan")
    for occupancy in True, True, True, False:
        broker.publish(HALL, json.dumps({"battery": 97, "occupancy": occupancy}))
    gateway.wait_for_sensor("motion", value=0, readings=6, events=1)
    events = wait_for(lambda: server.query("SELECT kind, source, combination FROM events"), "one")
    assert events == [("switch", "motion", 1)]
    wait_for_air(server, 20)
    shown = r"air +live +20 °C .*\nmotion +live +off +1 "
    wait_for(lambda: re.search(shown, server.run("status").stdout), "the readings in their units")
    wait_for(lambda: server.query("SELECT visitors FROM sessions") == [(1,)], "one visitor")
    assert b'temblor_sensor_visitors_total{sensor="motion"} 1\n' in server.get("/metrics")


def test_temblor_sensor_sends_a_value_or_a_pipe_and_says_what_is_refused(rig, server):
    gateway = Gateway(rig, server.address)

    def send(name, value, status=0):
        return rig.run("sensor", name, "--value", value, "--udp", gateway.udp, status=status)

    send("air", -5)
    wait_for_air(server, -5)
    send("motion", "on")
    gateway.wait_for_sensor("motion", value=1, events=1)
    assert "does not convert" in send("air", "45%", status=1).stderr
    assert 'did you mean "air"' in send("aire", 1, status=1).stderr

    assert "use --value" in rig.run("sensor", "load", "--udp", gateway.udp, status=1).stderr

    command = [rig.program, "sensor", "load", "--stdin", "--udp", gateway.udp]
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    with subprocess.Popen(command, env=rig.env, text=True, **pipes) as pipe:
        print("Tasks: 7, Load: 0.25", file=pipe.stdin, flush=True)
        gateway.wait_for_sensor("load", value=0.25)
        output, errors = pipe.communicate("\nLoad: 1,234\n3", timeout=PATIENCE)
    assert (pipe.returncode, output) == (1, "The gateway took 2 readings from load.\n")
    assert re.match("line 3: .* thousands", errors)
    wait_for(lambda: server.alarms().get("sensor_range") == ["load"], "advice to give a range")


def test_a_pipe_outlasts_a_slow_gateway_and_sends_each_line_once(rig, server):
    gateway = Gateway(rig, server.address)
    command = [rig.program, "sensor", "air", "--stdin", "--udp", gateway.udp]
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    with subprocess.Popen(command, env=rig.env, text=True, **pipes) as pipe:
        print(1, file=pipe.stdin, flush=True)
        gateway.wait_for_sensor("air", value=1)
        gateway.process.popen.send_signal(signal.SIGSTOP)
        print(2, file=pipe.stdin, flush=True)
        time.sleep(1.5)
        gateway.process.popen.send_signal(signal.SIGCONT)
        _, errors = pipe.communicate("bad\n4\n", timeout=PATIENCE)
    assert re.findall(r"line \d", errors) == ["line 3"]
    gateway.wait_for_sensor("air", value=4, readings=3)


def test_two_gateways_on_one_broker_count_a_visitor_once(rig, server):
    broker = Broker(rig, "allow_anonymous true")
    broker.start()
    broker.publish(HALL, '{"occupancy":false}', "--retain")
    for _ in range(2):
        Gateway(rig, server.address, "--mqtt", broker.address).wait_for_sensor("motion", value=0)
    broker.publish(HALL, '{"occupancy":true}')
    triggers = "SELECT unplayed FROM inputs WHERE kind = 'trigger' ORDER BY unplayed"
    wait_for(lambda: len(server.query(triggers)) == 2, "both gateways' events")
    assert server.query(triggers) == [(None,), ("recovering",)]


def test_run_takes_every_option_of_the_gateway(rig):
    def options(command):
        return set(re.findall(r"--[a-z-]+", rig.run(command, "--help").stdout))

    reaching_a_server = options("status") - {"--json"}
    assert options("gateway") - options("run") - reaching_a_server <= {"--capture-for-gateway"}


def test_http_and_serial_readings_reach_a_route(rig, server):
    board, port = os.openpty()
    arguments = "--sensor-http", 0, "--serial", f"air,motion={os.ttyname(port)}"
    gateway = Gateway(rig, server.address, *arguments)
    address = re.search(r"on HTTP (127\.0\.0\.1:\d+)", gateway.process.output())[1]

    def post(body, **headers):
        request = urllib.request.Request(f"http://{address}/sensors/air", body, headers)
        opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        opener.open(request, timeout=PATIENCE).close()

    post(b"23 F")
    wait_for_air(server, -5)
    with pytest.raises(urllib.error.HTTPError, match="403"):
        post(b"0", Origin="http://page.example")

    gateway.wait_for_line("listening to the serial port")
    os.write(board, "\r\nAir: 0°C Motion: ON\r\n".encode())
    wait_for_air(server, 0)
    gateway.wait_for_sensor("motion", value=1, events=1)
    os.close(board)
    os.close(port)
