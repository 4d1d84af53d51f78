"""Another time of day for a process, through libfaketime."""

from pathlib import Path


def clock_at(utc):
    """The environment in which a process starts at a time such as "1970-01-01 00:00:30"."""
    (library,) = Path("/usr/lib").glob("*/faketime/libfaketimeMT.so.1")
    return {
        "LD_PRELOAD": str(library),
        "FAKETIME": f"@{utc}",
        "FAKETIME_DONT_FAKE_MONOTONIC": "1",
        "TZ": "UTC",
        "ASAN_OPTIONS": "verify_asan_link_order=0",
    }
