"""A link to a server on loopback that can fail as Wi-Fi does, without a word to either end."""

import contextlib
import socket
import threading
import time


class Relay:
    def __init__(self, server_address):
        self._server = ("127.0.0.1", int(server_address.rpartition(":")[2]))
        self._listener = socket.create_server(("127.0.0.1", 0))
        self.address = f"127.0.0.1:{self._listener.getsockname()[1]}"
        self._near, self._far = [], []
        self._dead = set()
        self._up = True
        self._rate, self._slow_after = None, 0
        self.delivered = 0  # Bytes, from the server to all clients.
        threading.Thread(target=self._accept, daemon=True).start()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        for end in [self._listener, *self._near, *self._far]:
            _hang_up(end)
            end.close()

    def cut(self):
        """Nothing more passes on the connections that there are, nor on new ones until `mend`."""
        self._up = False
        self._dead.update(self._near + self._far)

    def mend(self):
        self._up = True

    def slow_down(self, rate, after=0):
        """Once `after` bytes are delivered, the server's come at `rate` a second, unless None."""
        self._rate, self._slow_after = rate, after

    def drop_clients(self):
        """Clients find their connections closed, while the server still believes in them."""
        self._dead.update(self._near + self._far)
        for end in list(self._near):
            _hang_up(end)

    def _accept(self):
        with contextlib.suppress(OSError):
            while True:
                near = self._listener.accept()[0]
                self._near.append(near)
                if not self._up:
                    continue
                try:
                    self._join(near, socket.create_connection(self._server))
                except ConnectionError:
                    _hang_up(near)

    def _join(self, near, far):
        self._far.append(far)
        for source, sink in (near, far), (far, near):
            sink.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            threading.Thread(target=self._copy, args=(source, sink), daemon=True).start()

    def _copy(self, source, sink):
        with contextlib.suppress(OSError):
            while data := source.recv(1 << 16):
                if source in self._dead:
                    continue
                sink.sendall(data)
                if source in self._far:
                    self._deliver(len(data))
        if source not in self._dead:
            _hang_up(sink)

    def _deliver(self, size):
        self.delivered += size
        if (rate := self._rate) and self.delivered > self._slow_after:
            time.sleep(size / rate)


def _hang_up(end):
    with contextlib.suppress(OSError):
        end.shutdown(socket.SHUT_RDWR)
