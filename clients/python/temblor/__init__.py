"""Watch and steer a Temblor installation.

    with temblor.Client() as server:
        server.set("sand.h", 2)
        for frame in server.watch("sand.loudness"):
            print(frame.tick, frame.outputs["sand.loudness"])
"""

from .client import Client
from .errors import Error
from .results import Alarm, Event, Frame, Node, Part, Receipt, Session, Status, VisitorCount

__all__ = [
    "Alarm",
    "Client",
    "Error",
    "Event",
    "Frame",
    "Node",
    "Part",
    "Receipt",
    "Session",
    "Status",
    "VisitorCount",
]
