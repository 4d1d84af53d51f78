"""Runs processes for one test, and ends those that are left."""

import json
import os
import signal
import subprocess
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parents[3]
BUILD = Path(os.environ.get("TEMBLOR_BUILD", ROOT / "build")).resolve()
TEMBLOR = BUILD / "bin" / "temblor"

# Only a broken program waits this long, however busy the machine is.
PATIENCE = 60


def wait_for(condition, what, patience=PATIENCE):
    """Gives the first true result of `condition`."""
    deadline = time.monotonic() + patience
    while not (result := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.05)
    return result


class Process:
    def __init__(self, command, folder, log, env):
        self.log = log
        with log.open("wb") as output:
            self.popen = subprocess.Popen(
                command, cwd=folder, env=env, stdin=subprocess.DEVNULL, stdout=output, stderr=output
            )

    def output(self):
        return self.log.read_text(errors="replace")

    def wait_for_output(self, text):
        def seen():
            running = self.popen.poll() is None
            found = text in self.output()
            assert found or running, f"it ended without saying {text!r}:\n{self.output()}"
            return found

        wait_for(seen, repr(text))

    def wait(self, status=0):
        assert self.popen.wait(PATIENCE) == status, self.output()

    def stop(self):
        """Stops it as a person would, and expects a clean exit."""
        self.popen.send_signal(signal.SIGTERM)
        self.wait()

    def kill(self):
        self.popen.kill()
        self.popen.wait()


class Rig:
    def __init__(self, folder, program=TEMBLOR):
        self.folder = Path(folder)
        self.program = program
        # The default database and cache are the test's own, and none of the user's sound servers
        # is reached.
        self.env = dict(
            os.environ,
            XDG_DATA_HOME=str(self.folder / "data"),
            XDG_CACHE_HOME=str(self.folder / "cache"),
            ALSA_CONFIG_PATH=str(Path(__file__).with_name("alsa.conf")),
            JACK_DEFAULT_SERVER=f"none-{os.getpid()}",
            JACK_NO_START_SERVER="1",
        )
        self.processes = []

    def __enter__(self):
        return self

    def __exit__(self, *_):
        for process in reversed(self.processes):
            process.popen.terminate()
            try:
                process.popen.wait(5)
            except subprocess.TimeoutExpired:
                process.kill()
            print(f"--- {process.log.name}\n{process.output()[-3000:]}")

    def spawn(self, *command, env=None):
        """Starts any program in the background."""
        words = [str(word) for word in command]
        log = self.folder / f"{len(list(self.folder.glob('*.log')))}-{Path(words[0]).name}.log"
        self.processes.append(Process(words, self.folder, log, self.env | (env or {})))
        return self.processes[-1]

    def start(self, *arguments, env=None):
        """Starts `temblor` in the background."""
        return self.spawn(self.program, *arguments, env=env)

    def run(self, *arguments, status=0):
        """Runs `temblor` to its end."""
        result = subprocess.run(
            [self.program, *map(str, arguments)],
            cwd=self.folder,
            env=self.env,
            capture_output=True,
            text=True,
            timeout=4 * PATIENCE,
        )
        assert result.returncode == status, result.stderr
        return result

    def json(self, *arguments):
        return json.loads(self.run(*arguments, "--json").stdout)

    def write(self, name, content):
        path = self.folder / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path
