// The way from the room to the screen and back. It needs no WebGL: a room has few enough things in
// it to be drawn on a flat canvas.
import { clamp, TAU } from "../geometry";
import type { Point } from "../widgets/canvas";
import { type Layout, outlineOf, type Position } from "./layout";

/** In radians: round the room, and down at it from the level. */
export interface Viewpoint {
  turn: number;
  tilt: number;
}

export const FROM_ABOVE: Viewpoint = { turn: 0, tilt: TAU / 4 };
export const FROM_BEHIND: Viewpoint = { turn: 0.35, tilt: 0.42 };

/** Any lower, and the floor could not be pointed at. */
const LEAST_TILT = 0.1;
const RADII_TO_EYE = 4.5;
/** In pixels: for the speakers' numbers. */
const MARGIN = 30;
const EDGE = 8;

export function turned({ turn, tilt }: Viewpoint, right: number, down: number): Viewpoint {
  return { turn: turn + right, tilt: clamp(tilt + down, LEAST_TILT, FROM_ABOVE.tilt) };
}

/** Fits the room into a picture of the given size. */
export class Camera {
  /** Straight down and without perspective, so that lengths can be read off. */
  readonly above: boolean;
  /** To a metre, at the distance of the room's centre. */
  readonly pixels: number;
  private readonly eye: number;
  private readonly origin: Point;

  constructor(
    { placed, floor }: Layout,
    private readonly viewpoint: Viewpoint,
    readonly size: Point,
  ) {
    this.above = viewpoint === FROM_ABOVE;
    this.eye = this.above ? Infinity : RADII_TO_EYE * floor.radius;
    const shown = [...placed.map(({ position }) => position), ...outlineOf(floor)];
    const seen = shown.map((position) => this.view(position));
    const [xs, ys] = [seen.map(([x]) => x), seen.map(([, y]) => y)];
    const [left, right] = [Math.min(...xs), Math.max(...xs)];
    const [bottom, top] = [Math.min(...ys), Math.max(...ys)];
    const [width, height] = size;
    const fit = (pixels: number, metres: number) => Math.max(1, pixels - 2 * MARGIN) / metres;
    this.pixels = Math.min(fit(width, right - left), fit(height, top - bottom));
    this.origin = [
      (width - this.pixels * (left + right)) / 2,
      (height + this.pixels * (bottom + top)) / 2,
    ];
  }

  toScreen(position: Position): Point {
    const [across, up] = this.view(position);
    return [this.origin[0] + this.pixels * across, this.origin[1] - this.pixels * up];
  }

  /** The same, but at the picture's edge for what lies beyond it. */
  toScreenWithin(position: Position): Point {
    const [[x, y], [width, height]] = [this.toScreen(position), this.size];
    return [clamp(x, EDGE, width - EDGE), clamp(y, EDGE, height - EDGE)];
  }

  /** How much larger than at the room's centre a thing appears there. */
  nearness(position: Position): number {
    return this.view(position)[2];
  }

  /** The point of the floor that appears there. Above the horizon, it is one far away. */
  toFloor([x, y]: Point): Position {
    const { turn, tilt } = this.viewpoint;
    const [across, up] = [(x - this.origin[0]) / this.pixels, (this.origin[1] - y) / this.pixels];
    const ahead = up / Math.max(1e-3, Math.sin(tilt) - (up * Math.cos(tilt)) / this.eye);
    const right = across * (1 + (ahead * Math.cos(tilt)) / this.eye);
    const [sin, cos] = [Math.sin(turn), Math.cos(turn)];
    return [right * cos + ahead * sin, ahead * cos - right * sin, 0];
  }

  private view([x, y, z]: Position): [across: number, up: number, nearness: number] {
    const { turn, tilt } = this.viewpoint;
    const right = x * Math.cos(turn) - y * Math.sin(turn);
    const ahead = x * Math.sin(turn) + y * Math.cos(turn);
    const depth = ahead * Math.cos(tilt) - z * Math.sin(tilt);
    const nearness = 1 / Math.max(0.2, 1 + depth / this.eye);
    return [right * nearness, (ahead * Math.sin(tilt) + z * Math.cos(tilt)) * nearness, nearness];
  }
}
