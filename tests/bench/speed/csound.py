"""The common job for Csound: `oscili`, and eight gains read from a table at the control rate."""

from pathlib import Path

from job import RATE, SPEAKERS, Voice


def forms(folder: Path, voices: list[Voice], seconds: int, output: Path) -> list[list[str]]:
    speakers = range(SPEAKERS)
    gains = "\n".join(f"  kg{i} table kdrift, giLaw, 1, {i / SPEAKERS}, 1" for i in speakers)
    outputs = ", ".join(f"asine * kg{i}" for i in speakers)
    notes = "\n".join(f"i 1 0 {seconds} {v.hz} {v.level} {v.drift_hz}" for v in voices)
    path = folder / "job.csd"
    path.write_text(
        f"""<CsoundSynthesizer>
<CsInstruments>
sr = {RATE}
ksmps = 64
nchnls = {SPEAKERS}
0dbfs = 1
giSine ftgen 0, 0, 4096, 10, 1
giLaw ftgen 0, 0, 4096, 9, 0.5, 1, 0
instr 1
  kdrift oscil 0.5, p6, giSine
  asine oscili p5 * (1 + kdrift), p4 + 40 * kdrift, giSine
{gains}
  out {outputs}
endin
</CsInstruments>
<CsScore>
{notes}
</CsScore>
</CsoundSynthesizer>
"""
    )
    return [["csound", "-d", "-m0", "-W", "-f", "-o", str(output), str(path)]]
