"""`temblor doctor`, on a sound computer and on one with each fault."""

import json
import subprocess

from rig.guarded import GuardedServer
from rig.jack import Jack
from rig.ports import free_port
from rig.processes import PATIENCE, TEMBLOR


def examine(rig, *arguments, status):
    report = json.loads(rig.run("doctor", "--json", *arguments, status=status).stdout)
    for finding in report:
        assert bool(finding["fix"]) == (finding["verdict"] in {"warning", "failed"}), finding
    return {finding["check"]: f"{finding['verdict']}: {finding['found']}" for finding in report}


def test_a_node_that_is_ready_and_one_that_is_not(rig):
    server = GuardedServer(rig, "quicksand")
    invited = ["--invitation", server.invite("node", "--name", "hall")["invitation"]]
    assert examine(rig, *invited, status=1)["device"].startswith("failed")

    Jack(rig)
    found = examine(rig, *invited, status=0)
    assert list(found) == ["device", "priority", "server", "credentials", "clock", "disk"]
    assert found["device"].startswith("ok: system")
    assert found["credentials"] == "ok: accepted over TLS: hall, with the role node"

    rig.run("tokens", "revoke", "hall")
    found = examine(rig, *invited, "--device", "Scarlett", "--db", "/proc/log.db", status=1)
    assert found["server"].startswith("ok")
    assert found["credentials"].startswith('failed: the token "hall" has been revoked')
    assert found["device"].startswith("failed") and "Scarlett" in found["device"]
    assert found["disk"].startswith("failed")


def test_without_a_server_or_priority(rig):
    limited = ["prlimit", "--rtprio=0", "setpriv", "--inh-caps=-sys_nice"]
    if subprocess.run(["setpriv", "--bounding-set=-sys_nice", "true"]).returncode == 0:
        limited.append("--bounding-set=-sys_nice")
    command = [*limited, TEMBLOR, "doctor", "--server", f"127.0.0.1:{free_port()}"]
    result = subprocess.run(command, env=rig.env, capture_output=True, text=True, timeout=PATIENCE)
    verdicts = {words[1]: words[0] for words in map(str.split, result.stdout.splitlines())}
    assert result.returncode == 1
    assert verdicts == verdicts | {
        "priority": "warning",
        "server": "failed",
        "credentials": "skipped",
    }
    assert "rtprio" in result.stdout
