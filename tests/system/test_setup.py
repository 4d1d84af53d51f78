"""What ./run does before it builds."""

import os
import subprocess

import pytest

from rig.processes import PATIENCE, ROOT


@pytest.mark.parametrize("script", ["run", "run-tests"])
def test_a_32_bit_system_is_told_before_anything_is_installed(rig, script):
    trap = "touch ~/ran; false"
    stand_ins = {"getconf": "echo 32", "dpkg-query": trap, "cmake": trap}
    for name, text in stand_ins.items():
        rig.write(name, f"#!/bin/sh\n{text}\n").chmod(0o755)
    env = {"PATH": f"{rig.folder}:{os.defpath}", "HOME": rig.folder}
    result = subprocess.run(ROOT / script, env=env, capture_output=True, timeout=PATIENCE)
    assert result.returncode == 1 and b"Raspberry Pi OS (64-bit)" in result.stderr
    assert not (rig.folder / "ran").exists()
