import { useState } from "preact/hooks";

import { set } from "../../api/steering";
import { useDraft } from "../../controls/draft";
import { shareOf, valueAt } from "../../controls/scale";
import { number } from "../../format";
import { output, useFrames, useOutputs, useThrottled } from "../../live/hooks";
import { valueOf } from "../../live/parts";
import {
  Canvas,
  caption,
  circle,
  dot,
  type Draw,
  line,
  type Point,
  trace,
} from "../../widgets/canvas";
import { palette } from "../../widgets/palette";
import { Figure } from "../figure";
import type { ModelView, PictureProps } from "../model";
import { Bifurcation } from "./bifurcation";
import { useGamepad } from "./gamepad";
import { lyapunov } from "./logistic";

/** Below 0.75 the map has a fixed point, and is silent. */
const LAMBDA = { min: 0.7, max: 1 };
const DX = { min: 0.002, max: 0.5, logarithmic: true };
const NUDGE = 0.01;
const READING_MS = 150;

function Reading({ name }: { name: string }) {
  const [lambda, setLambda] = useState<number>();
  useFrames(() => setLambda(output(name, "lambda")[0]));
  const shown = useThrottled(lambda, READING_MS);
  if (shown === undefined) return null;
  const exponent = lyapunov(shown);
  return (
    <p class="reading">{`λ = ${shown.toFixed(4)}, exponent ${exponent.toFixed(2)}: ${exponent > 0 ? "chaos" : "order"}`}</p>
  );
}

function Picture({ instrument: { name }, part, playable }: PictureProps) {
  useOutputs(name, ["lambda", "orbit", "wave"]);
  const [touched, setLambda] = useDraft<number | undefined>(
    undefined,
    (to) => to !== undefined && set(`${name}.lambda`, to),
  );
  const [dx, setDx] = useDraft(valueOf(part, "dx"), (to) => set(`${name}.dx`, to));
  // A sweep moves λ without changing the parameter.
  const shares = (): Point => [
    shareOf(LAMBDA, touched ?? output(name, "lambda")[0] ?? 0),
    shareOf(DX, dx),
  ];
  const across = (x: number) => setLambda(valueAt(LAMBDA, x));
  const move = (x: number, y: number) => {
    across(x);
    setDx(valueAt(DX, y));
  };
  const nudge = (right: number, up: number) => {
    const [x, y] = shares();
    if (right !== 0) across(x + NUDGE * right);
    if (up !== 0) setDx(valueAt(DX, y + NUDGE * up));
  };
  const gamepad = useGamepad(playable ? move : undefined);
  const drawPad: Draw = (context, width, height) => {
    const [x, y] = shares();
    const puck: Point = [x * width, (1 - y) * height];
    line(
      context,
      [
        [puck[0], 0],
        [puck[0], height],
      ],
      palette.line,
    );
    line(
      context,
      [
        [0, puck[1]],
        [width, puck[1]],
      ],
      palette.line,
    );
    circle(context, puck, 14, palette.sand);
    dot(context, puck, 5, palette.sand);
    caption(context, `faster bow ↑  dx = ${number(dx)}`, [10, 16]);
    caption(context, "wilder →", [width - 10, height - 14], "right");
  };
  const drawWave: Draw = (context, ...size) =>
    trace(context, output(name, "wave"), size, [0, 1], palette.sand);
  return (
    <>
      <Figure
        wide
        title="Bifurcation diagram"
        says="The values that x visits at each λ: a few make a tone, and a cloud makes a scratch."
      >
        <Reading name={name} />
        <Bifurcation
          name={name}
          scale={LAMBDA}
          onPoint={playable ? across : undefined}
          onNudge={playable ? (right) => nudge(right, 0) : undefined}
        />
      </Figure>
      <Figure
        title="Pad"
        says={gamepad ? `Also the stick of ${gamepad}` : "Drag, or press a button on a gamepad."}
      >
        <Canvas
          class="square pad"
          label="Pad: λ across, dx upwards"
          draw={drawPad}
          onPoint={playable ? move : undefined}
          onNudge={playable ? nudge : undefined}
        />
      </Figure>
      <Figure title="Wave" says="It sticks on the way down, and slips up.">
        <Canvas class="square" label="The waveform" draw={drawWave} />
      </Figure>
    </>
  );
}

export const scratch: ModelView = { Picture };
