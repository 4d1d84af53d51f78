import { useMemo, useState } from "preact/hooks";

import { act } from "../../api/steering";
import type { PartState } from "../../api/types";
import { useDraft } from "../../controls/draft";
import { Choice, Slider } from "../../controls/inputs";
import { hertz } from "../../format";
import { clamp, range } from "../../geometry";
import { output, useFrames, useOutputs, useThrottled } from "../../live/hooks";
import { itemOf, valueOf } from "../../live/parts";
import { Figures } from "../../widgets/card";
import { Figure } from "../figure";
import type { ModelView, PictureProps } from "../model";
import { type Phase, predict } from "./orbit";
import { Section } from "./section";

const REACH = { min: 1e-4, max: 1, logarithmic: true };
/** The section takes too long to work out for every frame while a route moves k. */
const REDRAW_MS = 300;
const PREDICT_EVERY_TICKS = 500;
const NOTES = ["C", "C♯", "D", "E♭", "E", "F", "F♯", "G", "A♭", "A", "B♭", "B"];
const KINDS = {
  rotating: "Rotating: a definite pitch",
  island: "Island: a strongly modulated tone",
  chaotic: "Chaotic: noise",
};

function pitch(hz: number): string {
  if (hz < 16) return hertz(hz);
  const note = Math.round(69 + 12 * Math.log2(hz / 440));
  return `${hertz(hz)}, near ${NOTES[note % 12] ?? ""}${Math.floor(note / 12) - 1}`;
}

/** Room for the central island and for the voice's starting point. */
function fittingReach(part: PartState | undefined, voice: number): number {
  const island = (2 * Math.sqrt(itemOf(part, "k", voice))) / Math.PI;
  const start = Math.max(
    Math.abs(itemOf(part, "p0", voice)),
    (2 * itemOf(part, "frequency_hz", voice)) / (valueOf(part, "rate_hz") || 1),
  );
  return clamp(Number((1.8 * Math.hypot(island, start)).toPrecision(1)), REACH.min, REACH.max);
}

/** Where the voice is, looked at seldom enough for its prediction to be read. */
function useSounding(name: string, voice: number): Phase | undefined {
  const [seen, setSeen] = useState<Phase & { tick: number }>();
  useFrames(({ tick }) => {
    const [x, p] = [output(name, "x")[voice], output(name, "p")[voice]];
    const due = !seen || Math.abs(tick - seen.tick) >= PREDICT_EVERY_TICKS;
    if (due && x !== undefined && p !== undefined) setSeen({ x, p, tick });
  });
  return seen;
}

function Picture({ instrument: { name }, part, playable }: PictureProps) {
  useOutputs(name, ["x", "p", "orbit_x", "orbit_p"]);
  const voices = valueOf(part, "voices");
  const [chosenVoice, setVoice] = useState(0);
  const voice = chosenVoice < voices ? chosenVoice : 0;
  const k = useThrottled(itemOf(part, "k", voice), REDRAW_MS);
  const [chosenReach, setReach] = useState<number>();
  const reach = chosenReach ?? fittingReach(part, voice);
  const [picked, setPicked] = useState<Phase>();
  const [phase, jump] = useDraft(useSounding(name, voice), (to) => {
    setPicked(to);
    if (to) act(`${name}.orbit[${voice + 1}]`, [to.x, to.p]);
  });
  const prediction = useMemo(() => phase && predict(phase, k), [phase, k]);
  const hz = prediction?.frequency && prediction.frequency * valueOf(part, "rate_hz");
  return (
    <Figure
      wide
      title="Poincaré section"
      says={`Phase across, speed upwards. Each curve is one sound.${playable ? " Click to pick an orbit." : ""}`}
    >
      <Section {...{ name, k, reach, picked }} onPick={playable ? jump : undefined} />
      <div class="tools">
        <Figures
          of={[
            ["orbit", prediction ? KINDS[prediction.kind] : "…"],
            ["predicted pitch", hz ? pitch(hz) : "none"],
          ]}
        />
        {voices > 1 && (
          <Choice
            label="Voice"
            value={voice}
            onChange={setVoice}
            choices={range(voices).map((i) => String(i + 1))}
          />
        )}
        <Slider label="Largest p" scale={REACH} value={reach} onChange={setReach} />
        <button disabled={chosenReach === undefined} onClick={() => setReach(undefined)}>
          Fit
        </button>
      </div>
    </Figure>
  );
}

export const standardMap: ModelView = { Picture, items: (part) => valueOf(part, "voices") };
