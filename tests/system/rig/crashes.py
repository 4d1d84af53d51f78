"""Kills a server at random moments while inputs arrive."""

import contextlib
import http.client
import itertools
import json
import random
import threading
import time
from concurrent.futures import ThreadPoolExecutor

from rig.processes import PATIENCE

CALLERS = 4


def kill_while_steering(server, kills, seed):
    """Gives how many inputs were acknowledged, and those of them that the log lacks."""
    chance = random.Random(seed)
    numbers = itertools.count(1)
    acknowledged = []

    def steer(answered):
        # Until the kill, which may also cut a reply short.
        with contextlib.suppress(OSError, http.client.HTTPException, ValueError):
            while True:
                value = 1 + next(numbers) / 2**20
                assignment = {"parameter": "sand.h", "number": value}
                receipt = server.call("Control/Set", assignments=[assignment])
                acknowledged.append((int(receipt["tick"]), value))
                answered.set()

    for _ in range(kills):
        answered = threading.Event()
        with ThreadPoolExecutor(CALLERS) as pool:
            callers = [pool.submit(steer, answered) for _ in range(CALLERS)]
            answered.wait(PATIENCE)
            time.sleep(chance.uniform(0, 0.1))
            server.kill()
        for caller in callers:
            caller.result()
        server.start()

    rows = server.query("SELECT tick, numbers FROM inputs")
    logged = {(tick, json.loads(numbers)[0]) for tick, numbers in rows}
    return len(acknowledged), [each for each in acknowledged if each not in logged]
