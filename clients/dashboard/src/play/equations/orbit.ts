// Drawing the way of one copy through a portrait.
import { mix } from "../../geometry";
import type { Context2D, Point } from "../../widgets/canvas";
import type { Projection } from "./projection";

/** The shares along each axis, oldest first. */
export type Orbit = number[][];

const SHADES = 48;
const FINEST_PIXELS = 2.5;
const JUDGED_POINTS = 300;
/** As a share of an axis. */
const LONG_STEP = 0.08;
/** As a share of a step: that of a circle drawn in eight steps. */
const SHARP_SWERVE = 0.8;

function differences(values: number[]): number[] {
  return values.slice(1).map((value, i) => value - (values[i] ?? NaN));
}

function meanSize(values: number[]): number {
  const known = values.filter(Number.isFinite);
  return known.reduce((sum, value) => sum + Math.abs(value), 0) / known.length;
}

/**
 * Above 1 for a map, whose steps are both long and unlike one another. A flow's steps are alike,
 * or, where noise drives it, short.
 */
export function jumpiness(orbit: Orbit): number {
  const alongAxes = orbit.map((shares) => {
    const steps = differences(shares.slice(-JUDGED_POINTS));
    const [step, swerve] = [meanSize(steps), meanSize(differences(steps))];
    return Math.min(step / LONG_STEP, swerve / step / SHARP_SWERVE) || 0;
  });
  return Math.max(...alongAxes);
}

export function pointOf([across, up, depth]: Orbit, index: number, projection: Projection): Point {
  return projection.toScreen(across?.at(index) ?? NaN, up?.at(index) ?? 0, depth?.at(index) ?? 0);
}

/** Calls `draw` for each stretch of the points, with the older ones fainter. */
function fade(
  context: Context2D,
  points: number,
  faintest: number,
  draw: (from: number, to: number) => void,
): void {
  const stretch = Math.max(4, Math.ceil(points / SHADES));
  for (let from = 0; from < points; from += stretch) {
    const to = Math.min(points, from + stretch);
    context.globalAlpha = mix(faintest, 1, (to / points) ** 2);
    draw(from, to);
  }
  context.globalAlpha = 1;
}

export function drawDots(
  context: Context2D,
  orbit: Orbit,
  projection: Projection,
  colour: string,
): void {
  const points = orbit[0]?.length ?? 0;
  const size = points > 1500 ? 1.5 : points > 300 ? 2 : 3;
  context.fillStyle = colour;
  fade(context, points, 0.45, (from, to) => {
    for (let index = from; index < to; index++) {
      const [x, y] = pointOf(orbit, index, projection);
      context.fillRect(x - size / 2, y - size / 2, size, size);
    }
  });
}

/** The line lifts where the copy leapt: when it was set, or a phase wrapped. */
export function drawLine(
  context: Context2D,
  orbit: Orbit,
  projection: Projection,
  colour: string,
): void {
  let [last, pen]: [Point, Point] = [
    [NaN, NaN],
    [NaN, NaN],
  ];
  let lastStep = 0;
  context.strokeStyle = colour;
  context.lineWidth = 1;
  context.lineJoin = "bevel";
  fade(context, orbit[0]?.length ?? 0, 0.16, (from, to) => {
    context.beginPath();
    context.moveTo(...pen);
    for (let index = from; index < to; index++) {
      const point = pointOf(orbit, index, projection);
      const step = Math.abs(point[0] - last[0]) + Math.abs(point[1] - last[1]);
      const joined = step < 6 * lastStep + 12;
      const near = Math.abs(point[0] - pen[0]) + Math.abs(point[1] - pen[1]) < FINEST_PIXELS;
      [last, lastStep] = [point, step];
      if (near && index < to - 1) continue;
      if (joined) context.lineTo(...point);
      else context.moveTo(...point);
      pen = point;
    }
    context.stroke();
  });
}
