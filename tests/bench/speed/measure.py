"""Prints the tables of docs/reference/performance.md."""

import argparse
import os
import subprocess
import tempfile
from pathlib import Path

import csound
import faust
import job
import scsynth
from bench import PROGRAMS, Bench, Cost, Forms, first_release

# With damping, two thirds of the chain come to rest within 30 s, and silent voices are skipped.
EVERY_VOICE = ["sand.h=0", "sand.rho_ms=0", "sand.max_steps_per_tick=1", "sand.g=0"]
HEADLINE = ["sand.f_offset=2000", "sand.f_scale=3.6"]
WIDE = ["sand.f_offset=12000", "sand.f_scale=23"]
WIDE_LATTICE = Path(__file__).with_name("wide_lattice.toml")
LORENZ_SWARM = Path(__file__).with_name("lorenz_swarm.toml")


def chain(
    bench: Bench, seconds: int, *more: str, voices: int = job.VOICES, threads: int = 1
) -> Forms:
    settings = [*EVERY_VOICE, *HEADLINE, f"sand.particles={voices}", *more]
    return bench.render("quicksand", seconds, *settings, threads=threads)


def layout(rings: job.Rings) -> list[str]:
    speakers = ",".join(f"{{angle={angle},elevation={up}}}" for angle, up in job.directions(rings))
    return [f"hall.layout=[{speakers}]", "hall.subwoofers=0"]


def chain_in(bench: Bench, rings: job.Rings, seconds: int, *more: str) -> Forms:
    return chain(bench, seconds, *layout(rings), f"sand.elevation={job.ELEVATION}", *more)


def per_sample(cost: Cost) -> float:
    """Nanoseconds for each voice."""
    return 1e9 * cost.cpu / (job.VOICES * job.RATE * job.SECONDS)


def peers(bench: Bench) -> None:
    common = (bench.folder, job.voices(), job.SECONDS, bench.output)
    wide = (bench.folder, job.voices(500, 12000), job.SECONDS, bench.output)
    swarm_in_dome = *layout(job.DOME_OF_64), f"equations.elevation={job.ELEVATION}"
    jobs = {
        "Headline": {
            "scsynth": scsynth.forms(*common),
            "Csound": csound.forms(*common),
            "Faust": faust.forms(*common),
            "Temblor": chain(bench, job.SECONDS),
        },
        "Wide": {"scsynth": scsynth.forms(*wide), "Temblor": chain(bench, job.SECONDS, *WIDE)},
        "Dome of 55": {
            "scsynth": scsynth.forms(*common, scsynth.in_dome(job.DOME_OF_55)),
            "Temblor": chain_in(bench, job.DOME_OF_55, job.SECONDS),
        },
        "Dome of 64": {"Temblor": chain_in(bench, job.DOME_OF_64, job.SECONDS)},
        "Lorenz": {
            "scsynth": scsynth.forms(*common, scsynth.on_ring(scsynth.lorenz)),
            "Temblor": bench.render(LORENZ_SWARM, job.SECONDS),
        },
        "Lorenz, dome of 64": {"Temblor": bench.render(LORENZ_SWARM, job.SECONDS, *swarm_in_dome)},
        "Still sines": {"scsynth": scsynth.forms(*common, scsynth.unpanned())},
    }
    if not scsynth.has_vbap():
        del jobs["Dome of 55"]
    rows = {f"{name} | {who}": forms for name in jobs for who, forms in jobs[name].items()}
    times = {row: per_sample(cost) for row, cost in bench.best(rows).items()}
    print("| Job | Program | ns per voice and sample | Against scsynth's | ... headline |")
    print("|---|---|---|---|---|")
    for row, nanoseconds in times.items():
        peer = times.get(row.split(" | ")[0] + " | scsynth")
        alike = f"{peer / nanoseconds:.3g}" if peer else ""
        headline = times["Headline | scsynth"] / nanoseconds
        print(f"| {row} | {nanoseconds:.3g} | {alike} | {headline:.3g} |")
    still = times["Still sines | scsynth"] / times["Lorenz | Temblor"]
    print(f"\nTemblor's Lorenz job is {still:.3g} times as fast as scsynth's still sines.\n")


def bank(bench: Bench) -> None:
    times = bench.kernels("bank_bench")
    limit = times.pop("ArithmeticLimit")
    print("| The bank alone | ns per voice and sample | In multiply-adds |\n|---|---|---|")
    for name, nanoseconds in sorted(times.items()):
        print(f"| {name} | {nanoseconds:.3g} | {nanoseconds / limit:.1f} |")
    print()


def equations(bench: Bench) -> None:
    times = bench.kernels("equations_bench")
    print("| Engine alone | µs for a tick | Against | Ratio |\n|---|---|---|---|")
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


def rooms(bench: Bench) -> None:
    seconds = 10
    forms = {}
    for name, rings in (("8", [(8, 0)]), ("93", [(32, 0), (32, 20), (20, 45), (9, 70)])):
        for form, more in {
            "ring": ["hall.panning=ring"],
            "DBAP": ["hall.panning=dbap"],
            "VBAP": [],
            "VBAP, spread 60": ["sand.spread=60"],
            "VBAP, reverb": ["sand.reverb_mix=0.3"],
            "VBAP, reverb, binaural": ["sand.reverb_mix=0.3", "--binaural"],
        }.items():
            forms[f"{name} | {form}"] = chain_in(bench, rings, seconds, *more)
    print("| Speakers | Form | Share of a core |\n|---|---|---|")
    for name, cost in bench.best(forms).items():
        print(f"| {name} | {cost.cpu / seconds:.1%} |")
    print()


def scenes(bench: Bench) -> None:
    """Those of the first release, which takes turns with this version."""
    first = first_release()
    lattice = "A 100 × 100 lattice"
    texts = {lattice: (10, WIDE_LATTICE.read_text())}
    for name in ("quicksand", "gallery"):
        texts[f"`{name}`"] = (120, subprocess.check_output([first, "scenes", name], text=True))
    for model in ("frenkel-kontorova", "lattice", "standard-map", "fracwave", "scratch"):
        texts[f"`{model}` alone, stereo"] = (120, f'[[instrument]]\nmodel = "{model}"\n')
    forms = {}
    for number, (name, (seconds, text)) in enumerate(texts.items()):
        scene = bench.folder / f"{number}.toml"
        scene.write_text(text)
        forms[name] = bench.render(scene, seconds)
        forms[f"first {name}"] = bench.render(scene, seconds, program=first)
    fast = f"{lattice}, with `fast_sines`"
    forms[fast] = bench.render(WIDE_LATTICE, texts[lattice][0], "fast_sines=true")
    costs = bench.best(forms)
    texts[fast], costs[f"first {fast}"] = texts[lattice], costs[f"first {lattice}"]
    print("| Scene | Times real time, on one core | Against 0.1.0 |\n|---|---|---|")
    for name in dict.fromkeys([lattice, fast, *texts]):
        seconds = texts[name][0]
        now = costs[name].cpu
        print(f"| {name} | {seconds / now:.3g} | {costs[f'first {name}'].cpu / now:.2f} |")
    print()


def scaling(bench: Bench) -> None:
    costs = bench.best(
        {
            "base": chain(bench, 10),
            # In the same range of pitches.
            "voices": chain(bench, 10, "sand.f_scale=0.36", voices=10 * job.VOICES),
            "speakers": chain(bench, 10, "hall.ring=80", "hall.subwoofers=10"),
            "duration": chain(bench, 100),
            "two cores": chain(bench, 100, threads=2),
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
    tables = {table.__name__: table for table in (peers, bank, scenes, scaling, equations, rooms)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--avx2", action="store_true", help="keep Temblor from using AVX-512")
    parser.add_argument("tables", nargs="*", help=", ".join(tables))
    options = parser.parse_args()
    if options.avx2:
        os.environ["LD_PRELOAD"] = str(PROGRAMS / "libwithout_avx512.so")
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(Path(folder), options.runs)
        for name in options.tables or tables:
            tables[name](bench)


if __name__ == "__main__":
    main()
