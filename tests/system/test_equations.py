"""An instrument of equations in a running installation: nodes, sensors, presets and watchers."""

import io

import numpy as np
import pytest

from rig import nodes, rpc, sound
from rig.processes import wait_for
from rig.server import Refused, Server

LORENZ = '''
format = 2
room = { name = "hall", ring = 4 }

[[sensor]]
name = "entrance"

[[instrument]]
name = "storm"
model = "equations"
copies = 3
rate_hz = 4000
parameters = { k = 10, K = { value = 28, min = 20, max = 60 }, "β" = "8/3", gain = [1, 2, 3] }
combinations = [{ parameter = "k", values = [10, 11, 12] }]
equations = """
x' = k*(y - x) + 0.1*linked(x[j] - x) + noise()
y' = x*(K - z) - y
z' = x*y - β*z
near = (400 - entrance)/400
when turn: z > K
"""
links = "web.csv"
start = { x = "i", z = 20 }
dt = 0.001

[[instrument.voice]]
angle = "9*x"
'''

VOICES = {
    "sine": 'kind = "sine"\nhz = "110*2^(z/12 + near)"\nscale_file = "steps.scl"',
    "bell": 'kind = "bell"\nstrike = "turn"\nhz = "440 + 9*x"\ndecay_s = 30\npolyphony = 40',
    "loop": 'kind = "sample"\nfile = "built-in:voice"\nspeed = "1 + x/40"',
    "clip": 'kind = "sample"\nfile = "built-in:voice"\nstrike = "turn"\nspeed = "0.5 + near"',
    "wave": 'kind = "wave"\nsignal = "gain*x"\nlevel = 0.003',
}


def storm(rig, voice="sine"):
    rig.write("web.csv", "from,to,weight\n1,2,1\n2,3,0.5\n")
    rig.write("steps.scl", "Three steps\n3\n6/5\n3/2\n2/1\n")
    return rig.write("storm.toml", LORENZ + VOICES[voice])


def trace(rig, column, *arguments):
    heading, rows = rig.run("trace", *arguments).stdout.split("\n", 1)
    return np.loadtxt(io.StringIO(rows), delimiter=",")[:, heading.split(",").index(column)]


def hear_visitor(server, distance_cm):
    server.call("Sensors/PublishReadings", readings=[{"sensor": "entrance", "value": distance_cm}])


@pytest.mark.parametrize("voice", VOICES)
def test_a_node_that_joins_late_records_the_samples_of_the_log(rig, voice):
    server = Server(rig, storm(rig, voice))
    hear_visitor(server, 200)
    server.play_for(2.5)
    node = nodes.start_node(rig, server.address, "hall", "--record", "hall.wav")
    server.wait_for_node("hall")
    server.play_for(1)
    server.run("set", "storm.K=35", "storm.gain[2]=1", "storm.rate_hz=3000")
    server.run("act", "storm.set_x[2]", 4)
    server.run("next")
    hear_visitor(server, 50)
    server.play_for(1)
    assert server.wait_for_node("hall")["report"]["stateMismatches"] == "0"
    server.stop()
    node.wait()

    # The log has its own copy of each file.
    for name in "storm.toml", "web.csv", "steps.scl":
        (rig.folder / name).unlink()
    recording = sound.read(rig.folder / "hall.wav")
    assert recording.first > sound.RATE
    assert sound.difference_db(recording, nodes.render_session(rig, server), at_least=1) < -120


def test_a_restarted_server_goes_on_with_the_same_piece(rig):
    server = Server(rig, storm(rig, "bell"))
    server.play_for(1.5)
    server.kill()
    server.start()
    server.play_for(1)
    server.stop()
    logged = nodes.render_session(rig, server)
    rig.run("render", "storm.toml", "--seconds", logged.end / sound.RATE, "-o", "plain.wav")
    assert sound.difference_db(logged, sound.read(rig.folder / "plain.wav"), at_least=1) < -120


def test_a_sensor_is_read_by_its_name(rig):
    server = Server(rig, storm(rig))

    def near():
        return next(server.stream("Viewer/Watch", outputs=["storm.near"]))["outputs"][0]["values"]

    assert near() == [0, 0, 0]
    hear_visitor(server, 100)
    wait_for(lambda: near() == [0.75] * 3, "the reading")


def test_presets_and_exports_keep_names_that_differ_only_in_case(rig):
    server = Server(rig, storm(rig))
    names = "storm.k", "storm.K", "storm.β", "storm.gain[2]"
    server.run("set", *(f"{name}={value}" for name, value in zip(names, [9, 41, 3, 7])))
    server.run("preset", "save", "wild")
    server.run("set", *(f"{name}=default" for name in names))
    assert server.run("get", "storm.K").stdout == "28\n"
    server.run("preset", "recall", "wild")
    exported = server.run("preset", "export").stdout
    assert "\ny' = x*(K - z) - y\n" in exported
    rig.write("exported.toml", exported)
    for each in server, Server(rig, "exported.toml", db="again.db"):
        values = rig.json("get", *names, "--server", each.address)["values"]
        assert [value["text"] for value in values] == ["9", "41", "3", "7"]
    assert "20 to 60" in server.run("set", "storm.K=61", status=2).stderr


def test_a_trail_has_every_step_that_a_trace_has(rig):
    server = Server(rig, storm(rig))
    server.play_for(1)
    server.stop()
    server.start()
    frames = server.stream("Viewer/Watch", trails=["storm.x[2]"], session=1, toTick=500)
    trail = [value for frame in frames for value in frame["trails"][0]["values"]]
    traced = trace(rig, "x[2]", "storm.toml", "--steps", 2000)[1:]
    assert len(trail) > 1500 and trail == pytest.approx(traced[: len(trail)], rel=1e-6)
    with pytest.raises(Refused, match='did you mean "near"'):
        next(server.stream("Viewer/Watch", trails=["storm.naer"]))


def test_a_blow_up_raises_an_alarm_and_the_server_plays_on(rig):
    server = Server(rig, storm(rig, "wave"))
    assert "instrument_fault" not in server.alarms()
    server.run("set", "storm.dt=1")
    wait_for(lambda: server.alarms().get("instrument_fault") == ["storm"], "the alarm")
    server.play_for(0.5)
    server.run("set", "storm.dt=default")
    server.play_for(1)
    server.stop()
    samples = nodes.render_session(rig, server).samples
    assert np.isfinite(samples).all() and sound.peak_db(samples) < 0
    assert sound.rms_db(samples[-sound.RATE // 2 :]) > -60


def test_a_preset_keeps_a_list_that_was_set_whole_and_then_in_part(rig):
    server = Server(rig, storm(rig))
    server.run("set", "storm.gain=1", "storm.gain[2]=7")
    server.run("preset", "save", "odd")
    server.run("set", "storm.gain=default")
    server.run("preset", "recall", "odd")
    rig.write("exported.toml", server.run("preset", "export").stdout)
    for each in server, Server(rig, "exported.toml", db="again.db"):
        assert each.run("get", "storm.gain").stdout == "[1, 7, 1]\n"


def test_a_trace_follows_a_route_and_an_analysis_says_that_it_does_not(rig):
    scene = """
        format = 2
        route = [{ from = "it.y", to = "it.a", in = [0, 1], out = [5, 6], smoothing_ms = 0 }]
        [[instrument]]
        name = "it"
        model = "equations"
        parameters = { a = 1 }
        equations = "r = a; y' = 1"
    """
    rig.write("routed.toml", scene)
    assert trace(rig, "r", "routed.toml", "--steps", 500)[-1] == pytest.approx(5.5, abs=0.01)
    assert "route to it.a is left out" in rig.run("analyze", "routed.toml", "--steps", 100).stderr


def test_a_start_past_the_limit_is_warned_of(rig):
    warning = rig.run("check", storm(rig), "--set", "storm.limit=10").stderr
    assert "z[1] starts past the instrument's limit" in warning


def test_a_node_without_equations_is_told_to_update(rig):
    server = Server(rig, storm(rig))
    with rpc.connect(server) as channel:
        with pytest.raises(Exception, match="needs engine revision 2"):
            rpc.Subscriber(channel, "old").until("welcome")
        assert rpc.Subscriber(channel, "new", newest_revision=2, protocol=2).until("welcome")


def test_a_lattice_strikes_clips_as_its_particles_cross(rig):
    scene = """
        format = 2
        room = { ring = 1 }
        [[instrument]]
        name = "web"
        model = "lattice"
        nx = 1
        displace = 0.5
        gain_db = -120
        [[instrument]]
        name = "clips"
        model = "equations"
        equations = "when struck: web.crossing_x[1] then count = count + 1"
        start = { count = 0 }
        voice = { kind = "sample", file = "built-in:wood", strike = "struck", length_s = 0.05 }
    """
    rig.run("render", rig.write("map.toml", scene), "--seconds", 4, "-o", "map.wav")
    count = trace(rig, "count", "map.toml", "--instrument", "clips", "--steps", 4000)
    crossings = np.flatnonzero(np.diff(count))
    by_tick = np.abs(sound.read(rig.folder / "map.wav").samples).reshape(4000, -1).max(axis=1)
    assert len(crossings) >= 2
    for tick in crossings[crossings < 3900]:
        assert by_tick[tick - 20 : tick].max() < 1e-3 < by_tick[tick : tick + 20].max()
