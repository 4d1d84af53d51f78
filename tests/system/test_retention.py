"""What --keep-days removes, through power cuts and under a wrong clock."""

from rig.faketime import clock_at
from rig.processes import wait_for
from rig.server import Server


def boot(server, date, *options):
    """Starts the server at noon on that date, and logs one event."""
    server.rig.env |= clock_at(f"{date} 12:00:00")
    server.start(*options)
    server.call("Control/Next")


def days_logged(server):
    rows = server.query(
        "SELECT DISTINCT date(unix_ms / 1000, 'unixepoch') FROM events ORDER BY session, tick"
    )
    return [day for (day,) in rows]


def test_a_server_keeps_to_its_retention_limit(rig):
    server = Server(rig, "quicksand", start=False)
    boot(server, "2027-01-01")
    server.stop()
    boot(server, "2027-01-04", "--keep-days", 2)
    wait_for(lambda: server.query("SELECT id FROM sessions") == [(2,)], "session 1 to go")
    assert server.process.output().count("Removing session 1 for --keep-days 2: ") == 1


def test_age_is_by_the_calendar_across_power_cuts(rig):
    server = Server(rig, "quicksand", "--keep-days", 7, start=False)
    for date in "2027-01-01", "2027-01-05":
        boot(server, date)
        server.kill()
    boot(server, "2027-01-09")
    wait_for(lambda: days_logged(server) == ["2027-01-05", "2027-01-09"], "the first day to go")
    assert server.query("SELECT id FROM sessions") == [(1,)]


def test_prune_goes_by_the_calendar_across_power_cuts(rig):
    server = Server(rig, "quicksand", start=False)
    for date in "2027-01-01", "2027-06-01":
        boot(server, date)
        server.kill()
    rig.run("sessions", "prune", "--keep-days", 7, "--db", server.db)
    assert days_logged(server) == ["2027-06-01"]
    rig.run("render", "--session", 1, "--db", server.db, "-o", "june.wav")


def test_a_clock_ten_years_ahead_costs_no_history(rig):
    server = Server(rig, "quicksand", "--keep-days", 365, start=False)
    boot(server, "2027-01-01")
    server.stop()
    for date in "2037-01-02", "2037-01-03":
        boot(server, date)
        wait_for(
            lambda: "pruning_held" in server.alarms() or "2027-01-01" not in days_logged(server),
            "the server to judge the first day",
        )
        assert "2027-01-01" in days_logged(server)
        assert "The log is kept back to 2027-01-01" in server.process.output()
        server.stop()

    boot(server, "2027-01-04")
    server.call("Control/Next")
    assert "pruning_held" not in server.alarms()
    assert days_logged(server) == ["2027-01-01", "2037-01-02", "2037-01-03", "2027-01-04"]


def test_prune_vouches_for_a_long_pause(rig):
    server = Server(rig, "quicksand", "--keep-days", 60, start=False)
    for date in "2027-01-01", "2027-01-05":
        boot(server, date)
        server.stop()
    boot(server, "2027-03-04")
    wait_for(lambda: "pruning_held" in server.alarms(), "the alarm")
    server.stop()

    rig.run("sessions", "prune", "--keep-days", 60, "--db", server.db)
    assert days_logged(server) == ["2027-01-05", "2027-03-04"]
    boot(server, "2027-03-08")
    wait_for(lambda: days_logged(server) == ["2027-03-04", "2027-03-08"], "January to go")
    assert "pruning_held" not in server.alarms()
