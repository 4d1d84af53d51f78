"""A JACK server of the test's own, which gives PortAudio a device named `system`."""

import subprocess
import uuid
from pathlib import Path

import soundfile

from rig.processes import PATIENCE, wait_for


class Jack:
    """Every process that the rig starts from now on uses this server, and no other."""

    def __init__(self, rig, outputs=2, rate=48000, period=1024, start=True, synchronous=False):
        """A synchronous server waits for a client that is late, which then loses no MIDI."""
        self.rig = rig
        self.rate = rate
        self.name = f"temblor-{uuid.uuid4().hex[:12]}"
        self.driver = ["-d", "dummy", "-C", 0, "-P", outputs, "-r", rate, "-p", period]
        self.options = ["--sync", "--timeout", 5000] if synchronous else []
        rig.env |= {"JACK_DEFAULT_SERVER": self.name, "JACK_NO_AUDIO_RESERVATION": "1"}
        rig.env["ALSA_CONFIG_PATH"] = str(Path(__file__).with_name("alsa.conf"))
        if start:
            self.start()

    def start(self):
        self.process = self.rig.spawn("jackd", "--name", self.name, *self.options, *self.driver)
        wait_for(lambda: "system:playback_1" in self._list(), "jackd")

    def kill(self):
        """Start it again afterwards: JACK has room for eight servers, and a dead one keeps its."""
        self.process.kill()
        for semaphore in Path("/dev/shm").glob(f"jack_sem.*_{self.name}_*"):
            semaphore.unlink()

    def ports(self, client, count=1):
        """Waits until a client, such as a node by its name, plays on `count` ports."""

        def playing():
            lines = self._list("--connections", "system:playback")
            found = [line.strip() for line in lines if line.startswith(f"   {client}:")]
            return found if len(found) >= count else None

        return wait_for(playing, f"{client} to play on JACK")

    def playback_latency(self):
        """In frames, from the start of a period to the loudspeaker."""
        lines = self._list("--port-latency", "system:playback_1")
        return next(int(line.split()[-3]) for line in lines if "playback latency" in line)

    def capture(self, ports, seconds):
        """Records ports on one sample clock, for whole seconds: by frame, then by port."""
        path = self.rig.folder / f"capture-{uuid.uuid4().hex[:6]}.wav"
        options = ["-f", path, "-d", seconds, "-b", 32, "-B", 1 << 19]
        recorder = self.rig.spawn("jack_rec", *options, *ports)
        assert recorder.popen.wait(seconds + PATIENCE) == 0, recorder.output()
        return soundfile.read(path, always_2d=True)[0]

    def _list(self, *options):
        command = ["jack_lsp", *options]
        result = subprocess.run(
            command, env=self.rig.env, capture_output=True, text=True, timeout=PATIENCE
        )
        return result.stdout.splitlines()
