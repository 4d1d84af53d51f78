"""The alert rules and the Grafana dashboard, against a real Prometheus and a real server."""

import http.client
import json
import re
import shutil
import socket
import subprocess
from urllib.parse import urlencode

from rig.guarded import GuardedServer
from rig.ports import free_port
from rig.processes import PATIENCE, ROOT, wait_for

DEPLOY = ROOT / "deploy"


class Prometheus:
    """With the configuration that is shipped, but for its address and its pace."""

    def __init__(self, rig, server):
        shutil.copy(DEPLOY / "prometheus/alerts.yml", rig.folder)
        shutil.copy(server.certificate, rig.folder / "temblor.pem")
        rig.write("temblor.token", rig.run("invite", "viewer", "--token").stdout)
        shipped = (DEPLOY / "prometheus/prometheus.yml").read_text()
        rig.write(
            "prometheus.yml", shipped.replace("127.0.0.1:7441", server.http).replace("15s", "1s")
        )
        self.address = f"127.0.0.1:{free_port()}"
        rig.spawn(
            "prometheus",
            "--config.file=prometheus.yml",
            "--storage.tsdb.path=series",
            f"--web.listen-address={self.address}",
        ).wait_for_output("Server is ready")

    def query(self, expression):
        """The labels of each series."""
        connection = http.client.HTTPConnection(self.address, timeout=PATIENCE)
        connection.request("GET", "/api/v1/query?" + urlencode({"query": expression}))
        with connection.getresponse() as response:
            answer = json.load(response)
        assert answer["status"] == "success", answer
        return [series["metric"] for series in answer["data"]["result"]]

    def wait_for(self, expression):
        return wait_for(lambda: self.query(expression), expression)


def test_the_rules_fire_for_their_faults_alone():
    subprocess.run(["promtool", "test", "rules", ROOT / "tests/deploy/alerts_test.yml"], check=True)


def test_prometheus_answers_every_query_and_sees_faults(rig):
    server = GuardedServer(rig, "quicksand")
    invited = ["--invitation", server.invite("operator")["invitation"]]
    udp = f"127.0.0.1:{free_port(socket.SOCK_DGRAM)}"
    node = rig.start("node", "--name", "pi", "--record", "pi.wav", *invited)
    gateway = rig.start("gateway", "--udp", udp, *invited)
    prometheus = Prometheus(rig, server)
    wait_for(
        lambda: rig.run("sensor", "entrance", "--udp", udp)
        and prometheus.query("temblor_sensor_value"),
        "a reading",
    )

    dashboard = json.loads((DEPLOY / "grafana/temblor.json").read_text())
    chooser = re.fullmatch(
        r"label_values\((.+), (\w+)\)", dashboard["templating"]["list"][1]["query"]
    )
    assert [series[chooser[2]] for series in prometheus.query(chooser[1])] == [server.http]
    for target in (target for panel in dashboard["panels"] for target in panel["targets"]):
        expression = (
            target["expr"].replace("$server", server.http).replace("$__rate_interval", "1m")
        )
        for series in prometheus.wait_for(expression):
            assert set(re.findall(r"{{(\w+)}}", target["legendFormat"])) <= set(series), target
    for metric in set(re.findall(r"temblor_\w+", (DEPLOY / "prometheus/alerts.yml").read_text())):
        prometheus.wait_for(metric)
    prometheus.wait_for("temblor_room_level > 0.0001")

    metrics = server.get("/metrics")
    subprocess.run(["promtool", "check", "metrics"], input=metrics, check=True)
    documented = re.findall(
        r"`((?:temblor|process)_\w+)`", (ROOT / "docs/tasks/monitoring.md").read_text()
    )
    served = re.findall(r"^# TYPE (\w+)", metrics.decode(), re.M)
    assert set(documented) == {*served, "temblor_alarm"}

    # These are pending: that they fire once their time is up is the other test's business.
    node.kill()
    gateway.kill()
    for alert in ["NodeGone", "RoomSilent", "GroupUnplayed", "SensorStale"]:
        prometheus.wait_for(f'ALERTS{{alertname="Temblor{alert}"}}')
    server.kill()
    prometheus.wait_for('ALERTS{alertname="TemblorServerDown"}')
