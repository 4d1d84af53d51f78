"""Ports that stay free until a test uses them, and while it restarts what listens there."""

import random
import socket

# Below those that Linux hands to whoever asks for any port, or makes a connection.
PORTS = range(20000, 32768)

_claims = []


def free_port(kind=socket.SOCK_STREAM):
    for port in random.SystemRandom().sample(PORTS, 100):
        # An abstract socket's name tells the tests in other processes, until this one ends.
        claim = socket.socket(socket.AF_UNIX)
        try:
            claim.bind(f"\0temblor-test-port-{port}")
            with socket.socket(socket.AF_INET, kind) as probe:
                probe.bind(("127.0.0.1", port))
        except OSError:
            claim.close()
        else:
            _claims.append(claim)
            return port
    raise OSError("found no free port")
