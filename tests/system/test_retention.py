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
