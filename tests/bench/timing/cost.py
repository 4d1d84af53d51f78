"""The processor time and memory of a node on a device, and what it does when it cannot keep up.

A node of version 0.1.0 plays at the same time, so that both meet the same noise.
"""

import statistics
import subprocess
import time
from contextlib import ExitStack
from pathlib import Path

import stage
from rig import nodes
from rig.jack import Jack
from rig.processes import TEMBLOR
from rig.server import Server

SECONDS = 20
TURNS = 5


def family(pid):
    """A node and its driver."""
    tasks = Path(f"/proc/{pid}/task").iterdir()
    return [pid, *(child for task in tasks for child in (task / "children").read_text().split())]


def processor_seconds(pids):
    files = [task / "schedstat" for pid in pids for task in Path(f"/proc/{pid}/task").iterdir()]
    return sum(int(file.read_text().split()[0]) for file in files) / 1e9


def megabytes(pids):
    """Resident memory: the processes' own, and JACK's. A page that both map counts once."""
    files, anonymous = {}, 0
    for pid in pids:
        for words in map(str.split, Path(f"/proc/{pid}/smaps").read_text().splitlines()):
            if not words[0].endswith(":"):
                mapping = (words[2], " ".join(words[5:]))  # Its offset and its file.
            elif words[0] == "Rss:":
                resident = int(words[1])
            elif words[0] == "Anonymous:":
                anonymous += int(words[1])
                files[mapping] = max(files.get(mapping, 0), resident - int(words[1]))
    jacks = sum(size for (_, name), size in files.items() if name.startswith("/dev/shm/jack"))
    return (anonymous + sum(files.values()) - jacks) * 1024 / 1e6, jacks * 1024 / 1e6


def built_in_quicksand(program: Path) -> str:
    return subprocess.check_output([program, "scenes", "quicksand"], text=True)


def start_node(stack: ExitStack, program: Path, scene: str) -> list[int]:
    """On 9 speakers at 48 kHz. Gives its processes."""
    rig = stack.enter_context(stage.quiet_rig(program))
    Jack(rig, outputs=9, period=512)
    server = Server(rig, rig.write("scene.toml", scene))
    node = nodes.start_node(rig, server.address, "hall", "--device", "system")
    server.wait_for_node("hall")
    time.sleep(5)
    return family(node.popen.pid)


def measure_together(cases: dict[str, tuple[Path, str]]) -> dict[str, float]:
    """Gives each node's share of a core."""
    with ExitStack() as stack:
        running = {name: start_node(stack, *case) for name, case in cases.items()}
        before = {name: processor_seconds(pids) for name, pids in running.items()}
        time.sleep(SECONDS)
        after = {name: processor_seconds(pids) for name, pids in running.items()}
        shares = {name: (after[name] - before[name]) / SECONDS for name in cases}
        for name, pids in running.items():
            own, jacks = megabytes(pids)
            print(f"{name}: {shares[name]:.2%} of a core;", end=" ")
            print(f"{own:.1f} MB resident, and {jacks:.0f} MB of the JACK server's mapped")
        return shares


def measure_quicksand() -> None:
    """Today's scene asks for more than that of 0.1.0, so this version plays both."""
    script = Path(__file__).resolve().parents[1] / "first-release"
    first = Path(subprocess.check_output([script], text=True).strip()) / "build/bin/temblor"
    cases = {
        "0.1.0": (first, built_in_quicksand(first)),
        "quicksand of 0.1.0": (TEMBLOR, built_in_quicksand(first)),
        "quicksand": (TEMBLOR, built_in_quicksand(TEMBLOR)),
    }
    turns = [measure_together(cases) for _ in range(TURNS)]
    for name in cases:
        share = statistics.median(turn[name] for turn in turns)
        ratio = statistics.median(turn["0.1.0"] / turn[name] for turn in turns)
        print(f"Median, {name}: {share:.2%}, {ratio:.2f} times as fast as 0.1.0")


def measure_overload():
    settings = ["particles=8192", "h=0", "rho_ms=0", "max_steps_per_tick=1", "g=0"]
    scene = '[[room]]\nname = "hall"\nring = 256\n[[instrument]]\nmodel = "frenkel-kontorova"\n'
    with stage.quiet_rig() as rig:
        jack = Jack(rig, period=512)
        server = Server(rig, rig.write("heavy.toml", scene + "\n".join(settings)))
        nodes.start_node(rig, server.address, "hall", "--device", "system", "--fit")
        server.wait_for_node("hall")
        time.sleep(5)
        silence = stage.longest_silence_ms(jack.capture(jack.ports("hall"), 10)[:, 0])
        report = server.wait_for_node("hall")["report"]
        print(f"8,192 voices on 256 speakers: {report['voicesShed']} shed,", end=" ")
        print(f"load {report['renderLoad']:.2f}, {report['underruns']} underruns,", end=" ")
        print(f"longest silence {silence:.2f} ms; it reports {report['problems']}")


if __name__ == "__main__":
    measure_quicksand()
    measure_overload()
