"""Prints the tables of docs/performance.md. Programs take turns, and each one's best run counts."""

import argparse
import json
import math
import os
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

import csound
import faust
import job
import scsynth

PROGRAMS = Path(__file__).resolve().parents[3] / "build" / "bin"
# With damping, two thirds of the chain come to rest within 30 s, and silent voices are skipped.
EVERY_VOICE = ["sand.h=0", "sand.rho_ms=0", "sand.max_steps_per_tick=1", "sand.g=0"]
WIDE_LATTICE = Path(__file__).with_name("wide_lattice.toml")
LORENZ_SWARM = Path(__file__).with_name("lorenz_swarm.toml")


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

    def best(self, forms: dict[str, list[list[str]]]) -> dict[str, Cost]:
        costs = {name: Cost() for name in forms}
        for _ in range(self.runs):
            for name, commands in forms.items():
                for cost in map(self.once, commands):
                    pairs = zip(vars(cost).values(), vars(costs[name]).values())
                    costs[name] = Cost(*map(min, pairs))
        return costs

    def render(self, scene: str, seconds: int, *more: str, threads: int = 1) -> list[list[str]]:
        options = [word if word.startswith("-") else f"--set={word}" for word in more]
        options += [f"--seconds={seconds}", f"--threads={threads}", f"--output={self.output}"]
        return [[str(PROGRAMS / "temblor"), "render", scene, *options]]

    def chain(self, voices: int, seconds: int, *more: str, threads: int = 1) -> list[list[str]]:
        settings = [*EVERY_VOICE, f"sand.particles={voices}", *more]
        return self.render("quicksand", seconds, *settings, threads=threads)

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

    def peers(self) -> None:
        seconds = 30
        ours = "Temblor, the whole render"
        forms = {
            name: peer.forms(self.folder, job.voices(), seconds, self.output)
            for name, peer in (("Csound", csound), ("scsynth", scsynth), ("Faust", faust))
        }
        costs = self.best(forms | {ours: self.chain(job.VOICES, seconds)})
        samples = job.VOICES * job.RATE * seconds
        times = {name: 1e9 * cost.cpu / samples for name, cost in costs.items()}
        kernels = self.kernels("bank_bench")
        times["Temblor, the bank alone"] = kernels["Bank"]
        print("| Program | ns per voice and sample | Speed against scsynth |\n|---|---|---|")
        for name, nanoseconds in times.items():
            print(f"| {name} | {nanoseconds:.3g} | {times['scsynth'] / nanoseconds:.3g} |")
        spent = kernels["Bank"] / kernels["ArithmeticLimit"]
        print(f"\nThe bank spends the time of {spent:.1f} multiply-adds on a voice's sample.\n")

    def equations(self) -> None:
        seconds = 30
        peer = (self.folder, job.voices(), seconds, self.output)
        costs = self.best(
            {
                "Temblor, a Lorenz system for each sine": self.render(str(LORENZ_SWARM), seconds),
                "scsynth, the job above": scsynth.forms(*peer),
                "scsynth, unmoving and unpanned": scsynth.forms(*peer, scsynth.unpanned),
            }
        )
        ours = next(iter(costs.values())).cpu
        print("| Program | ns per voice and sample | Against Temblor's time |\n|---|---|---|")
        for name, cost in costs.items():
            nanoseconds = 1e9 * cost.cpu / (job.VOICES * job.RATE * seconds)
            print(f"| {name} | {nanoseconds:.3g} | {cost.cpu / ours:.3g} |")
        times = self.kernels("equations_bench")
        print("\n| Engine alone | µs for a tick | Against | Ratio |\n|---|---|---|---|")
        for name, base in [
            ("LorenzSilent", "LorenzInCpp"),
            ("LorenzAsWave", "LorenzInCpp"),
            ("Copies/1000", "Copies/100"),
            ("Copies/10000", "Copies/1000"),
            ("Links/9000", "Links/900"),
            ("Links/90000", "Links/9000"),
        ]:
            ratio = times[name] / times[base]
            print(f"| {name} | {times[name] / 1000:.3g} | {base} | {ratio:.3g} |")
        print()

    def rooms(self) -> None:
        seconds = 10
        forms = {}
        for name, rings in (("8", [(8, 0)]), ("93", [(32, 0), (32, 20), (20, 45), (9, 70)])):
            speakers = ",".join(
                f"{{angle={360 * k / count},elevation={elevation}}}"
                for count, elevation in rings
                for k in range(count)
            )
            room = f"hall.layout=[{speakers}]", "hall.subwoofers=0", "sand.elevation=10"
            for form, more in {
                "ring": ["hall.panning=ring"],
                "DBAP": ["hall.panning=dbap"],
                "VBAP": [],
                "VBAP, spread 60": ["sand.spread=60"],
                "VBAP, reverb": ["sand.reverb_mix=0.3"],
                "VBAP, reverb, binaural": ["sand.reverb_mix=0.3", "--binaural"],
            }.items():
                forms[f"{name} | {form}"] = self.chain(job.VOICES, seconds, *room, *more)
        print("| Speakers | Form | Share of a core |\n|---|---|---|")
        for name, cost in self.best(forms).items():
            print(f"| {name} | {cost.cpu / seconds:.1%} |")
        print()

    def scenes(self) -> None:
        forms = {
            "`quicksand`, 9 speakers": (120, self.render("quicksand", 120)),
            "A 100 × 100 lattice, 8 speakers": (5, self.render(str(WIDE_LATTICE), 5)),
            "`gallery`, 15 speakers": (30, self.render("gallery", 30)),
        }
        for model in ("standard-map", "fracwave", "scratch"):
            scene = self.folder / f"{model}.toml"
            scene.write_text(f'[[instrument]]\nmodel = "{model}"\n')
            forms[f"One voice of `{model}`, stereo"] = (120, self.render(str(scene), 120))
        costs = self.best({name: form for name, (_, form) in forms.items()})
        print("| Scene | Times real time, on one core |\n|---|---|")
        for name, (seconds, _) in forms.items():
            print(f"| {name} | {seconds / costs[name].cpu:.3g} |")
        print()

    def scaling(self) -> None:
        costs = self.best(
            {
                "base": self.chain(1024, 10),
                "voices": self.chain(10240, 10),
                "speakers": self.chain(1024, 10, "hall.ring=80", "hall.subwoofers=10"),
                "duration": self.chain(1024, 100),
                "two cores": self.chain(1024, 100, threads=2),
            }
        )
        print("| Ten times the | Time | Memory |\n|---|---|---|")
        for name in ("voices", "speakers", "duration"):
            cost, base = costs[name], costs["base"]
            longer, larger = cost.cpu / base.cpu, cost.megabytes / base.megabytes
            print(f"| {name} | × {longer:.1f} | × {larger:.2f} |")
        gain = costs["duration"].wall / costs["two cores"].wall
        print(f"\nTwo cores render {gain:.2f} times as fast as one.\n")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=5)
    parser.add_argument("tables", nargs="*", help="peers, scenes, scaling, equations or rooms")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(Path(folder), options.runs)
        every = (bench.peers, bench.scenes, bench.scaling, bench.equations, bench.rooms)
        tables = {table.__name__: table for table in every}
        for name in options.tables or tables:
            tables[name]()


if __name__ == "__main__":
    main()
