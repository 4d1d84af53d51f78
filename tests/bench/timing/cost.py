"""The processor time and memory of a node on a device, and what it does when it cannot keep up."""

import time
from pathlib import Path

import stage
from rig import nodes
from rig.jack import Jack
from rig.server import Server

SECONDS = 20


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


def measure_quicksand(rate):
    with stage.quiet_rig() as rig:
        Jack(rig, outputs=9, rate=rate, period=512)
        server = Server(rig, "quicksand")
        node = nodes.start_node(rig, server.address, "hall", "--device", "system")
        server.wait_for_node("hall")
        time.sleep(5)
        pids = family(node.popen.pid)
        before = processor_seconds(pids)
        time.sleep(SECONDS)
        share = (processor_seconds(pids) - before) / SECONDS
        own, jacks = megabytes(pids)
        print(f"quicksand, 9 speakers at {rate} Hz: {share:.2%} of a core;", end=" ")
        print(f"{own:.1f} MB resident, and {jacks:.0f} MB of the JACK server's mapped")


def measure_overload():
    settings = ["particles=8192", "h=0", "rho_ms=0", "max_steps_per_tick=1", "g=0"]
    scene = '[[room]]\nname = "hall"\nring = 96\n[[instrument]]\nmodel = "frenkel-kontorova"\n'
    with stage.quiet_rig() as rig:
        jack = Jack(rig, period=512)
        server = Server(rig, rig.write("heavy.toml", scene + "\n".join(settings)))
        nodes.start_node(rig, server.address, "hall", "--device", "system", "--fit")
        server.wait_for_node("hall")
        time.sleep(5)
        silence = stage.longest_silence_ms(jack.capture(jack.ports("hall"), 10)[:, 0])
        report = server.wait_for_node("hall")["report"]
        print(f"8,192 voices on 96 speakers: {report['voicesShed']} shed,", end=" ")
        print(f"load {report['renderLoad']:.2f}, {report['underruns']} underruns,", end=" ")
        print(f"longest silence {silence:.2f} ms; it reports {report['problems']}")


if __name__ == "__main__":
    measure_quicksand(48000)
    measure_overload()
