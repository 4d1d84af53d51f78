"""The common job for Faust, compiled for this CPU. Its controls step once a block, unramped."""

import subprocess
from pathlib import Path

from job import RATE, SPEAKERS, Voice

# Voices in one program, of which several run: more would take minutes to compile.
EACH = 32

PROGRAM = f"""
import("stdfaust.lib");
voice(i) = os.osci(nentry("hz%i", 0, 0, 24000, 1))
    <: par(s, {SPEAKERS}, *(nentry("gain%i-%s", 0, 0, 1, 0.001)));
process = par(i, {EACH}, voice(i)) :> si.bus({SPEAKERS});
"""

HOST = r"""
#include <sndfile.h>
#include <faust/dsp/dsp.h>
#include <faust/gui/MapUI.h>
#include <faust/gui/meta.h>
<<includeIntrinsic>>
<<includeclass>>
int main(int, char** argv) {
  constexpr int kBlock = 64;
  static mydsp programs[VOICES / EACH];
  static float *hz[VOICES], *gains[VOICES][SPEAKERS], drift[VOICES];
  for (int first = 0; first < VOICES; first += EACH) {
    MapUI controls;
    programs[first / EACH].init(RATE);
    programs[first / EACH].buildUserInterface(&controls);
    for (int i = 0; i < EACH; ++i) {
      const std::string name = std::to_string(i);
      hz[first + i] = controls.getParamZone("hz" + name);
      for (int s = 0; s < SPEAKERS; ++s)
        gains[first + i][s] = controls.getParamZone("gain" + name + "-" + std::to_string(s));
    }
  }
  SF_INFO format{0, RATE, SPEAKERS, SF_FORMAT_WAV | SF_FORMAT_FLOAT};
  SNDFILE* file = sf_open(argv[1], SFM_WRITE, &format);
  float blocks[SPEAKERS][kBlock], *outputs[SPEAKERS];
  for (int s = 0; s < SPEAKERS; ++s) outputs[s] = blocks[s];
  for (int frame = 0; frame < SECONDS * RATE; frame += kBlock) {
    for (int v = 0; v < VOICES; ++v) {
      drift[v] += (0.1f + 1.0f * v / VOICES) * kBlock / RATE;
      drift[v] -= drift[v] >= 1;
      *hz[v] = 100 + 1900.0f * v / VOICES + 40 * drift[v];
      for (int s = 0; s < SPEAKERS; ++s)
        *gains[v][s] = 0.002f * (1 - std::abs(drift[v] - 1.0f * s / SPEAKERS));
    }
    float frames[kBlock][SPEAKERS] = {};
    for (mydsp& program : programs) {
      program.compute(kBlock, nullptr, outputs);
      for (int t = 0; t < kBlock; ++t)
        for (int s = 0; s < SPEAKERS; ++s) frames[t][s] += blocks[s][t];
    }
    sf_writef_float(file, frames[0], kBlock);
  }
  return sf_close(file);
}
"""


def forms(folder: Path, voices: list[Voice], seconds: int, output: Path) -> list[list[str]]:
    (folder / "job.dsp").write_text(PROGRAM)
    (folder / "host.cc").write_text(HOST)
    sizes = dict(VOICES=len(voices), EACH=EACH, SPEAKERS=SPEAKERS, RATE=RATE, SECONDS=seconds)
    compiler = ["g++", "-O3", "-march=native", "-mprefer-vector-width=512", "-ffast-math"]
    compiler += [f"-D{name}={size}" for name, size in sizes.items()]
    commands = []
    for name, options in (("scalar", []), ("vector", ["-vec", "-vs", "64"])):
        translate = ["faust", *options, "-a", "host.cc", "-o", f"{name}.cc", "job.dsp"]
        for step in (translate, [*compiler, f"{name}.cc", "-o", name, "-lsndfile"]):
            subprocess.run(step, cwd=folder, check=True)
        commands.append([str(folder / name), str(output)])
    return commands
