"""Times commands that write a sound file. They take turns, and each one's best run counts."""

import json
import math
import os
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path

PROGRAMS = Path(__file__).resolve().parents[3] / "build" / "bin"
Forms = list[list[str]]  # Commands that do one job, of which the fastest counts.


def first_release() -> str:
    """Builds the program of version 0.1.0."""
    script = Path(__file__).resolve().parents[1] / "first-release"
    return f"{subprocess.check_output([script], text=True).strip()}/build/bin/temblor"


@dataclass
class Cost:
    cpu: float = math.inf  # Seconds.
    wall: float = math.inf
    megabytes: float = math.inf


class Bench:
    def __init__(self, folder: Path, runs: int) -> None:
        self.folder = folder
        self.output = folder / "out.wav"
        self.runs = runs

    def once(self, command: list[str]) -> Cost:
        self.output.unlink(missing_ok=True)
        memory = self.folder / "memory"
        began = time.monotonic()
        with (self.folder / "said").open("w+") as said:
            timed = ["time", "-f", "%M", "-o", str(memory), *command]
            _, status, usage = os.wait4(subprocess.Popen(timed, stdout=said, stderr=said).pid, 0)
            wall = time.monotonic() - began
            said.seek(0)
            assert status == 0, said.read()
        with self.output.open("rb") as sound:
            sound.seek(-100_000, os.SEEK_END)
            assert len(set(sound.read(50_000))) > 200, f"{command[0]} ended in silence"
        return Cost(usage.ru_utime + usage.ru_stime, wall, int(memory.read_text()) / 1024)

    def best(self, forms: dict[str, Forms]) -> dict[str, Cost]:
        costs = {name: Cost() for name in forms}
        for run in range(self.runs):
            # Forwards and backwards in turn. On a virtual machine, a large file costs more after a
            # small one, whose pages it cannot take over.
            for name, commands in list(forms.items())[:: -1 if run % 2 else 1]:
                for cost in map(self.once, commands):
                    pairs = zip(vars(cost).values(), vars(costs[name]).values())
                    costs[name] = Cost(*map(min, pairs))
        return costs

    def render(
        self, scene: str | Path, seconds: int, *more: str, threads: int = 1, program: str = ""
    ) -> Forms:
        options = [word if word.startswith("-") else f"--set={word}" for word in more]
        options += [f"--seconds={seconds}", f"--threads={threads}", f"--output={self.output}"]
        return [[program or str(PROGRAMS / "temblor"), "render", str(scene), *options]]

    def kernels(self, program: str) -> dict[str, float]:
        """Nanoseconds for each item."""
        command = [str(PROGRAMS / program), "--benchmark_format=json"]
        # Short turns, so that each has some while the core's other thread is idle.
        command += ["--benchmark_min_time=0.02", f"--benchmark_repetitions={30 * self.runs}"]
        command += ["--benchmark_enable_random_interleaving"]
        times: dict[str, float] = {}
        for run in json.loads(subprocess.check_output(command))["benchmarks"]:
            if run["run_type"] == "iteration":
                name = run["run_name"]
                times[name] = min(times.get(name, math.inf), 1e9 / run["items_per_second"])
        return times
