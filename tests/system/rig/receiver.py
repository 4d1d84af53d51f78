"""Stands in for ntfy, Slack or a dead man's switch, on loopback."""

import http.server
import ssl
import threading
from collections import namedtuple

from rig.processes import wait_for

Request = namedtuple("Request", "method path headers text status")


class Receiver:
    """Answers with `status`, or not at all while that is None."""

    def __init__(self, certificate=None):
        self.requests = []
        self.status = 200
        self.closing = threading.Event()
        receiver = self

        class Handler(http.server.BaseHTTPRequestHandler):
            def answer(self):
                body = self.rfile.read(int(self.headers.get("Content-Length", 0))).decode()
                status = receiver.status
                receiver.requests.append(
                    Request(self.command, self.path, self.headers, body, status)
                )
                if status is None:
                    receiver.closing.wait()
                    return
                self.send_response(status)
                self.send_header("Location", "/elsewhere")
                self.send_header("Content-Length", "0")
                self.end_headers()

            do_GET = do_POST = answer

            def log_message(self, *_):
                pass

        self.server = http.server.ThreadingHTTPServer(("127.0.0.1", 0), Handler)
        if certificate:
            context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
            context.load_cert_chain(certificate)
            self.server.socket = context.wrap_socket(self.server.socket, server_side=True)
        self.url = f"http{'s' if certificate else ''}://127.0.0.1:{self.server.server_port}"

    def __enter__(self):
        threading.Thread(target=self.server.serve_forever, args=[0.05], daemon=True).start()
        return self

    def __exit__(self, *_):
        self.closing.set()
        self.server.shutdown()
        self.server.server_close()

    def taken(self, path):
        return [it for it in self.requests if it.path == path and it.status == 200]

    def wait_for_text(self, path, text):
        def found():
            return [it for it in self.taken(path) if text in it.text]

        return wait_for(found, f"{text!r} at {path}")[0]
