"""Spans of time as a scene writes them."""

import re
from datetime import timedelta

# Seconds, or text such as "90", "20m" or "1h30m".
Duration = float | str | timedelta

_UNITS = {"d": 86400, "h": 3600, "m(?:in)?(?!s)": 60, "s": 1, "ms": 0.001}
_PATTERN = re.compile(
    "".join(rf"(?:(\d+\.?\d*|\.\d+)\s*{unit}\s*)?" for unit in _UNITS), re.IGNORECASE | re.ASCII
)


def seconds_in(duration: Duration) -> float:
    if isinstance(duration, timedelta):
        return duration.total_seconds()
    try:
        return float(duration)
    except ValueError:
        match = _PATTERN.fullmatch(str(duration).strip())
    if not match or not any(match.groups()):
        raise ValueError(f"{duration!r} is not a duration such as 90, 20m or 1h30m")
    pairs = zip(match.groups(), _UNITS.values(), strict=True)
    return sum(float(number or 0) * unit for number, unit in pairs)
