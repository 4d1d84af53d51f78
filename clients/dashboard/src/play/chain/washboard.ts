// The chain in its potential, seen as a corrugated sheet. Particles that share a well would hide
// one another, so each has a lane of its own, with the driver's in front.
import { clamp, mix, range, TAU } from "../../geometry";
import { caption, dot, line, type Context2D, type Point } from "../../widgets/canvas";
import { palette, voiceColour } from "../../widgets/palette";

const MOST_LANES_DRAWN = 40;
const LEAST_LANE_PIXELS = 5;
const MARGIN = 22;
/** How far the back of the sheet lies to the left of its front, for a height of 1. */
const SLANT = 0.3;

export interface Chain {
  driver: number;
  positions: number[];
  energies: number[];
}

/** The stretch of x on show, counted from the driver, so that it survives a shift of both. */
export interface Reach {
  behind: number;
  ahead: number;
}

/** Widens at once, and narrows too slowly to distract. */
export function follow({ behind, ahead }: Reach, { driver, positions }: Chain): Reach {
  const ease = (now: number, needed: number) => Math.max(needed, mix(now, 1.1 * needed, 0.004));
  return {
    behind: ease(behind, Math.max(0, driver - Math.min(...positions)) + TAU),
    ahead: ease(ahead, Math.max(0, Math.max(...positions) - driver) + TAU),
  };
}

export function drawWashboard(
  context: Context2D,
  [width, height]: Point,
  chain: Chain,
  reach: Reach,
): void {
  const { driver, positions, energies } = chain;
  const [start, length] = [driver - reach.behind, reach.behind + reach.ahead];
  const rise = height - 2 * MARGIN;
  const across = width - SLANT * rise;
  const wellWidth = (across * TAU) / length;
  const depth = clamp(0.13 * (wellWidth - 6), 0, 14);
  // `back` runs from 0 at the front of the sheet to 1.
  const at = (x: number, back: number): Point => [
    (across * (x - start)) / length + SLANT * rise * (1 - back),
    height - MARGIN - rise * back + depth * Math.cos(x),
  ];

  const steps = Math.round(across / clamp(wellWidth / 12, 2, 8));
  const ground = range(steps + 1).map((step) => start + (length * step) / steps);
  const lanes = Math.min(positions.length, MOST_LANES_DRAWN, Math.ceil(rise / LEAST_LANE_PIXELS));
  for (const lane of range(lanes + 1)) {
    const back = lane / lanes;
    context.globalAlpha = lane === 0 ? 1 : mix(0.85, 0.35, back);
    line(
      context,
      ground.map((x) => at(x, back)),
      palette.faint,
    );
  }
  context.globalAlpha = 1;

  const driverPoint = at(driver, 0);
  const points = positions.map((x, index) => at(x, (index + 1) / positions.length));
  line(context, [driverPoint, ...points], `${palette.text}70`);
  const radius = clamp((0.55 * rise) / positions.length, 1.2, 5);
  points.forEach((point, index) => {
    const halo = radius * (1 + clamp(1.3 * Math.sqrt(energies[index] ?? 0), 0, 3.5));
    dot(context, point, halo, voiceColour(index, positions.length, 0.18));
    dot(context, point, radius, voiceColour(index, positions.length));
  });
  dot(context, driverPoint, 4, palette.text);
  caption(context, "driver", [Math.min(driverPoint[0], width - 16), driverPoint[1] - 14], "center");
}
