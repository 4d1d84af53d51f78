"""Where a server is, and how to trust it: a plain address, or an invitation."""

import codecs
import hashlib
import os
import re
import socket
import ssl
from dataclasses import dataclass, field
from pathlib import Path

from .errors import Error

DEFAULT_ADDRESS = "127.0.0.1:7440"
# The server shows its own certificate to whoever asks for this name.
OWN_CERTIFICATE_NAME = "temblor.invalid"

_ADDRESS = re.compile(r"(?:(?P<host>\[[^\]]+\]|[^:/@\s]*):)?(?P<port>[0-9]{1,5})")
_INVITATION = re.compile(
    r"temblor://(?P<token>[^@/]+\.[0-9a-f]{32})@(?P<address>[^@/]+)/(?P<fingerprint>[0-9a-f]{64})",
    re.IGNORECASE,
)
# What mail and chat add to a long line.
_WRAPPING = re.compile("[\\s\"'`<>\u2018\u2019\u201c\u201d\u200b\ufeff]")


@dataclass(frozen=True)
class Endpoint:
    host: str
    port: int
    token: str | None = field(default=None, repr=False)
    fingerprint: str | None = None

    @property
    def address(self) -> str:
        return f"[{self.host}]:{self.port}" if ":" in self.host else f"{self.host}:{self.port}"

    def fetch_certificate(self, timeout: float) -> bytes:
        """The server's certificate as PEM, once it has proved to be the invitation's."""
        context = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
        # Nothing is sent on this connection, and the fingerprint is checked below.
        context.check_hostname = False
        context.verify_mode = ssl.CERT_NONE
        context.set_alpn_protocols(["h2"])
        try:
            with socket.create_connection((self.host, self.port), timeout) as plain:
                with context.wrap_socket(plain, server_hostname=OWN_CERTIFICATE_NAME) as secure:
                    certificate = secure.getpeercert(binary_form=True) or b""
        except OSError as error:
            raise Error(
                "UNAVAILABLE", f"cannot reach a server with TLS at {self.address} ({error})"
            ) from None
        if hashlib.sha256(certificate).hexdigest() != self.fingerprint:
            raise Error(
                "UNAUTHENTICATED", f"the server at {self.address} is not the invitation's"
            )
        return ssl.DER_cert_to_PEM_cert(certificate).encode()


def find(server: str | os.PathLike[str] | None) -> Endpoint:
    """Takes what `Client` does. No error repeats a secret."""
    if server is None:
        file = os.environ.get("TEMBLOR_INVITATION_FILE")
        return find(Path(file) if file else DEFAULT_ADDRESS)
    if not isinstance(server, str):
        return _parse_invitation(_read_text(Path(server)))
    if "temblor://" in server.lower():
        return _parse_invitation(server)
    return Endpoint(*_parse_address(server))


def _parse_address(text: str) -> tuple[str, int]:
    match = _ADDRESS.fullmatch(text)
    if not match or not 0 < int(match["port"]) < 65536:
        raise ValueError("a server is HOST:PORT, an invitation, or the Path of an invitation")
    return (match["host"] or "127.0.0.1").strip("[]"), int(match["port"])


def _parse_invitation(text: str) -> Endpoint:
    match = _INVITATION.fullmatch(_WRAPPING.sub("", text))
    if not match:
        raise ValueError("this is no whole invitation; copy all that `temblor invite` printed")
    return Endpoint(*_parse_address(match["address"]), match["token"], match["fingerprint"].lower())


def _read_text(file: Path) -> str:
    data = file.read_bytes()
    wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    text = data.decode("utf-16" if wide else "utf-8-sig", errors="replace")
    return "".join(line for line in text.splitlines() if not line.lstrip().startswith("#"))
