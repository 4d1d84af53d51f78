// The Poincaré section. The hanging pendulum, at x = ±1, is in the middle, so its island is whole.
import { useCallback } from "preact/hooks";

import { number } from "../../format";
import { clamp, mix } from "../../geometry";
import { output } from "../../live/hooks";
import { Canvas, caption, circle, dot, type Draw, type Point } from "../../widgets/canvas";
import { palette, voiceColour } from "../../widgets/palette";
import { type Rgb, type PointSource, usePointCloud } from "../point_cloud";
import { useHistory } from "../history";
import { type Phase, step, wrap } from "./orbit";

const ORBITS = 56;
const STEPS = 6000;
const RESONANT_K = 0.2;
const TRAIL_TICKS = 700;
const NUDGE = 0.01;

function share({ x, p }: Phase, reach: number): Point {
  return [(wrap(x + 1) + 1) / 2, (p / reach + 1) / 2];
}

function phaseAt(x: number, y: number, reach: number): Phase {
  return { x: wrap(2 * x), p: (2 * y - 1) * reach };
}

function useOrbits(k: number, reach: number) {
  const source: PointSource = (plot) => {
    for (let orbit = 0; orbit < ORBITS; orbit++) {
      // A little past the top and bottom, so that the curves which bend inwards fill the corners.
      const y = mix(-0.1, 1.1, (orbit + 0.5) / ORBITS);
      const outwards = clamp(Math.abs(2 * y - 1));
      const colour: Rgb = [mix(190, 125, outwards), mix(165, 180, outwards), 220];
      // As k grows, islands open that the line through the middle does not meet.
      const x = k > RESONANT_K && orbit % 3 === 0 ? 0.001 : 0.5;
      let point = phaseAt(x, y, reach);
      for (let i = 0; i < STEPS; i++, point = step(point, k)) {
        const [across, up] = share(point, reach);
        plot(across, up, colour, 0.45);
      }
    }
  };
  return usePointCloud(useCallback(source, [k, reach]));
}

interface Props {
  name: string;
  k: number;
  /** The largest |p| on show. */
  reach: number;
  picked: Phase | undefined;
  onPick: ((phase: Phase) => void) | undefined;
}

export function Section({ name, k, reach, picked, onPick }: Props) {
  const drawOrbits = useOrbits(k, reach);
  const trail = useHistory(TRAIL_TICKS, () => ({
    xs: output(name, "orbit_x"),
    ps: output(name, "orbit_p"),
  }));
  const draw: Draw = (context, width, height) => {
    const toPoint = (phase: Phase): Point => {
      const [x, y] = share(phase, reach);
      return [x * width, (1 - y) * height];
    };
    drawOrbits(context, width, height);
    const voices = output(name, "x").length;
    for (const { xs, ps } of trail.map(({ value }) => value)) {
      xs.forEach((x, i) => {
        const colour = voiceColour(Math.floor((i * voices) / xs.length), voices);
        dot(context, toPoint({ x, p: ps[i] ?? 0 }), 1.1, colour);
      });
    }
    if (picked) circle(context, toPoint(picked), 7, palette.text);
    caption(context, `p = ${number(reach)}`, [6, 10]);
    caption(context, `p = −${number(reach)}`, [6, height - 10]);
  };
  const pick = onPick && ((x: number, y: number) => onPick(phaseAt(x, y, reach)));
  const [x, y] = picked ? share(picked, reach) : [0.5, 0.5];
  return (
    <Canvas
      class="whole"
      label="Poincaré section"
      draw={draw}
      onPoint={pick}
      onNudge={pick && ((right, up) => pick(x + NUDGE * right, clamp(y + NUDGE * up)))}
    />
  );
}
