"""Loads a table with `temblor check`, and imports it with sqlite3. `run` starts this."""

import argparse
import datetime
import os
import random
import subprocess
import sys
import tempfile
from pathlib import Path

MOST_RATIO = 5
SCENE = """\
format = 2

[[room]]
name = "hall"
ring = 2

[[instrument]]
name = "data"
model = "table"
file = "data.csv"
same_tick = "mean"
"""


def write_table(path: Path, rows: int, columns: int, shuffled: bool) -> None:
    chance = random.Random(1)
    start = datetime.datetime(2020, 1, 1)
    steps = list(range(rows))
    if shuffled:
        chance.shuffle(steps)
    with path.open("w") as file:
        print("time", *(f"value_{i}" for i in range(columns)), sep=",", file=file)
        for step in steps:
            time = start + datetime.timedelta(seconds=7.5 * step)
            values = (f"{chance.gauss(20, 8):.2f}" for _ in range(columns))
            print(time.isoformat(timespec="milliseconds") + "Z", *values, sep=",", file=file)


def cost(command: list[str], folder: Path) -> tuple[float, float]:
    """Seconds of CPU time and megabytes of memory, in the quickest of three runs."""
    runs = []
    for _ in range(3):
        with subprocess.Popen(command, cwd=folder, stdout=subprocess.DEVNULL) as process:
            _, status, usage = os.wait4(process.pid, 0)
        if status != 0:
            sys.exit(f"{command[0]} failed")
        runs.append((usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1000))
    return min(runs)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("temblor", type=Path)
    parser.add_argument("--rows", type=int, default=1_000_000)
    parser.add_argument("--columns", type=int, default=4, help="beside the time")
    parser.add_argument("--shuffled", action="store_true")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        write_table(folder / "data.csv", options.rows, options.columns, options.shuffled)
        (folder / "data.toml").write_text(SCENE)
        size = (folder / "data.csv").stat().st_size / 1e6
        ours, memory = cost([str(options.temblor.resolve()), "check", "data.toml"], folder)
        theirs, _ = cost(["sqlite3", ":memory:", ".import --csv data.csv data"], folder)
    print(f"{options.rows} rows of a time and {options.columns} numbers, {size:.0f} MB")
    print(f"temblor {ours:.2f} s in {memory:.0f} MB, sqlite3 {theirs:.2f} s: {ours / theirs:.2f}")
    if ours > MOST_RATIO * theirs:
        sys.exit(f"Loading should take under {MOST_RATIO} times as long as sqlite3")


if __name__ == "__main__":
    main()
