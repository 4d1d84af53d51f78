"""A server on loopback that needs TLS and tokens, as it would on any other address."""

import http.client
import ssl

import grpc

from rig.processes import PATIENCE
from rig.server import Server

OWN_NAME = "temblor.invalid"


class GuardedServer(Server):
    """Its own calls are those of an operator called `tester`."""

    def __init__(self, rig, *arguments, **options):
        self.access = rig.folder / "data" / "temblor" / "access"
        self.trusted = self.certificate = self.access / "certificate.pem"
        self.token = rig.run("invite", "operator", "--name", "tester", "--token").stdout.strip()
        super().__init__(rig, *arguments, "--secure", **options)

    def invite(self, role, *more):
        return self.rig.json("invite", role, *more)

    def request(self, method, path, body=None, headers=None):
        return self.request_with(self.token, method, path, body, headers)

    def request_with(self, token, method, path, body=None, headers=None):
        context = ssl.create_default_context(cafile=self.trusted)
        connection = http.client.HTTPSConnection(self.http, timeout=PATIENCE, context=context)
        bearer = {"Authorization": f"Bearer {token}"} if token else {}
        connection.request(method, path, body, {"Connection": "close"} | bearer | (headers or {}))
        return connection.getresponse()

    def channel(self):
        return grpc.secure_channel(
            self.address,
            grpc.ssl_channel_credentials(self.certificate.read_bytes()),
            [("grpc.ssl_target_name_override", OWN_NAME), ("grpc.enable_http_proxy", 0)],
        )
