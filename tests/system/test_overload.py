"""More work than a server can do. The fake-clock tests in tests/server say how soon it answers."""

import pytest

from rig.processes import wait_for
from rig.scenes import routed_sensors
from rig.server import Refused, Server

HOPELESS = "sand.rho_ms=0", "sand.max_steps_per_tick=100000"


def test_a_hopeless_change_is_refused_and_can_still_be_rendered(rig):
    server = Server(rig, "quicksand")
    assert "keep up" in server.run("set", *HOPELESS, status=2).stderr
    overrides = [word for each in HOPELESS for word in ("--set", each)]
    rig.run("render", "quicksand", *overrides, "--seconds", 0.01, "-o", "slow.wav")


def test_a_change_that_proves_too_slow_is_taken_back(rig):
    server = Server(rig, "quicksand", "--set", "sand.particles=200")
    # So damped and so slow, the chain is always too quiet for a step to last.
    server.run("set", "sand.g=10", "sand.v=0.000001", "sand.max_steps_per_tick=100000")
    server.run("set", "hall.mute=true")
    wait_for(lambda: "change_undone" in server.alarms(), "the change to be taken back")
    assert (server.parameter("sand.max_steps_per_tick"), server.parameter("sand.g")) == (1000, 10)
    server.stop()
    logged = server.query("SELECT kind, name FROM inputs WHERE sender = 'overload'")
    assert logged == [("reset", "max_steps_per_tick")]


def test_a_change_that_no_estimate_explains_is_taken_back(rig):
    server = Server(rig, "quicksand", "--set", "sand.particles=2000")
    server.run("set", "sand.g=10", "sand.gain_db=-3")
    wait_for(lambda: server.parameter("sand.g") != 10, "the change to be taken back")
    assert "change_undone" in server.alarms() and server.parameter("sand.gain_db") == -3


@pytest.mark.parametrize("states", ["kept", "lost"])
def test_a_scene_that_is_too_slow_can_be_muted_cured_and_started_again(rig, states):
    server = Server(rig, "quicksand", *(word for each in HOPELESS for word in ("--set", each)))
    assert "too heavy to play live" in server.process.output()
    wait_for(lambda: server.query("SELECT end_tick > 400 FROM sessions") == [(1,)], "slow ticks")
    server.run("set", "hall.mute=true")
    assert "server_behind" in server.alarms()
    server.run("set", "sand.rho_ms=200")
    server.kill()
    if states == "lost":  # As in a log of 0.1.0, whose states went by ticks alone.
        server.edit_log("DELETE FROM states WHERE tick > 0")
    server.start()
    assert ("too slow to compute" in server.process.output()) == (states == "lost")
    assert (server.parameter("sand.rho_ms"), server.parameter("hall.mute")) == (200, 1)
    server.stop()


def test_a_scene_whose_one_tick_would_hold_up_a_mute_is_refused(rig):
    chain = "[[instrument]]\nname = 'c{}'\nmodel = 'frenkel-kontorova'\nparticles = 200\n{}\n"
    keys = "rho_ms = 0\nmax_steps_per_tick = 100000"
    rig.write("heavy.toml", "".join(chain.format(i, keys) for i in range(64)))
    assert "temblor render" in rig.run("check", "heavy.toml", status=2).stderr


def test_every_acknowledged_reading_of_400_sensors_is_logged(rig):
    rig.write("many.toml", routed_sensors(400))
    server = Server(rig, "many.toml")
    for turn in range(100):
        readings = [{"sensor": f"s{number + 1}", "value": turn} for number in range(400)]
        assert server.call("Sensors/PublishReadings", readings=readings).get("logging", True)
    server.stop()
    assert server.query("SELECT count(*) FROM inputs WHERE kind = 'reading'") == [(40_000,)]


def test_a_refused_event_does_not_suppress_the_next(rig):
    server = Server(rig, "quicksand")
    with pytest.raises(Refused, match="reading"):
        server.call("Sensors/PublishEvent", sensor="entrance", value=1e13)
    assert server.call("Sensors/PublishEvent", sensor="entrance", value=80)["outcome"] == "PLAYED"


def test_a_state_that_is_too_large_is_refused_on_loading_and_while_playing(rig):
    lattice = '[[instrument]]\nname = "w{}"\nmodel = "lattice"\n{}\n'
    rig.write("large.toml", "".join(lattice.format(i, '"mass[10000]" = 1') for i in range(64)))
    assert "4 MiB" in rig.run("check", "large.toml", status=2).stderr
    rig.write("small.toml", "".join(lattice.format(i, "") for i in range(64)))
    settings = [f"w{i}.mass[10000]=1" for i in range(64)]
    assert "4 MiB" in Server(rig, "small.toml").run("set", *settings, status=2).stderr
