// The displacements as lines that scroll to the left.
import { useState } from "preact/hooks";

import { Choice, Slider } from "../../controls/inputs";
import { range } from "../../geometry";
import { output } from "../../live/hooks";
import { Canvas, type Draw, line, type Point } from "../../widgets/canvas";
import { voiceColour } from "../../widgets/palette";
import { Figure } from "../figure";
import { useHistory } from "../history";
import { AXES } from "./shape";

/** More than this cannot be told apart, so a larger lattice is sampled evenly. */
const MOST_LINES = 32;
const SPREAD = { min: 0, max: 1 };
const SPEED = { min: 0.25, max: 8, logarithmic: true };
const TICKS_AT_SPEED_1 = 8000;

interface Props {
  name: string;
  particles: number;
  /** The first axis along which the particles move. */
  movingAxis: number;
}

export function Graph({ name, particles, movingAxis }: Props) {
  const [chosenAxis, setAxis] = useState<number>();
  const [spread, setSpread] = useState(0.7);
  const [speed, setSpeed] = useState(1);
  const axis = chosenAxis ?? movingAxis;
  const lines = Math.min(particles, MOST_LINES);
  const drawn = range(lines).map((i) => Math.floor(((i + 0.5) * particles) / lines));
  const ticks = TICKS_AT_SPEED_1 / speed;
  const history = useHistory(ticks, () =>
    AXES.map((along) => {
      const displacements = output(name, `displacement_${along}`);
      return drawn.map((particle) => displacements[particle] ?? 0);
    }),
  );
  const draw: Draw = (context, width, height) => {
    const now = history.at(-1)?.tick ?? 0;
    const largest = history.reduce(
      (most, { value }) => Math.max(most, ...(value[axis] ?? []).map(Math.abs)),
      0.1,
    );
    const stack = 0.8 * spread * height * (1 - 1 / lines);
    const gain = (height - stack - 4) / (2 * largest);
    drawn.forEach((particle, i) => {
      const middle = height / 2 - stack * (i / Math.max(1, lines - 1) - 0.5);
      const points = history.map(({ tick, value }): Point => [
        width * (1 - (now - tick) / ticks),
        middle - gain * (value[axis]?.[i] ?? 0),
      ]);
      line(context, points, voiceColour(particle, particles, 0.85));
    });
  };
  return (
    <Figure
      wide
      title="Displacement"
      says={
        lines < particles
          ? `${lines} of the particles, with the present on the right.`
          : "A line for each particle, with the present on the right."
      }
    >
      <Canvas class="strip" label="Displacement graph" draw={draw} />
      <div class="tools">
        <Choice label="Axis" choices={[...AXES]} value={axis} onChange={setAxis} />
        <Slider label="Spread" scale={SPREAD} value={spread} onChange={setSpread} />
        <Slider label="Speed" scale={SPEED} value={speed} onChange={setSpeed} />
      </div>
    </Figure>
  );
}
