// Where each speaker and its number go in the picture.
import { clamp, TAU } from "../geometry";
import type { Point } from "../widgets/canvas";
import type { Camera } from "./camera";
import { isPanned, type Layout, type PlacedSpeaker } from "./layout";

/** In pixels, as is everything here. */
const SLOT: Point = [46, 24];
const DIGIT_WIDTH = 6.5;
const FINGER = 18;
/** With less of the picture than this for each speaker, numbers would hide the room. */
const PIXELS_PER_NUMBER = { above: 1800, turned: 3600 };

export interface Mark extends PlacedSpeaker {
  at: Point;
  radius: number;
  /** Above 1 for those nearer to the eye than the room's centre. */
  nearness: number;
  /** The way to the nearest other speaker that is panned to. */
  clearance: number;
  /** None if there is no space for it. */
  numberAt?: Point;
}

export function apart([ax, ay]: Point, [bx, by]: Point): number {
  return Math.hypot(ax - bx, ay - by);
}

function slotsAcross(width: number): number {
  return Math.max(1, Math.floor(width / SLOT[0]));
}

/** The height of the rows of speakers that have no place in the room. */
export function heightOfList({ unplaced }: Layout, width: number): number {
  return SLOT[1] * Math.ceil(unplaced.length / slotsAcross(width));
}

function listed({ unplaced }: Layout, [width, top]: Point): Mark[] {
  const across = slotsAcross(width);
  return unplaced.map((one, i) => {
    const at: Point = [10 + SLOT[0] * (i % across), top + SLOT[1] * (Math.floor(i / across) + 0.5)];
    return {
      ...one,
      at,
      radius: 5,
      nearness: 1,
      clearance: SLOT[1],
      numberAt: [at[0] + 18, at[1]],
    };
  });
}

/** Each number goes on the side away from the centre, or as near to that as is free. */
function placeNumbers(marks: Mark[], centre: Point): void {
  const taken = marks.map(({ at, radius }) => ({ at, half: [radius, radius] as Point }));
  for (const mark of marks) {
    const { at, radius, speaker } = mark;
    const half: Point = [(DIGIT_WIDTH * String(speaker.number).length) / 2 + 1, 6];
    const outwards = Math.atan2(at[1] - centre[1], at[0] - centre[0]);
    const places = [0, 1, -1, 2, -2, 3, -3, 4].map((eighths): Point => {
      const way = outwards + (TAU * eighths) / 8;
      const reach = (axis: 0 | 1) => radius + half[axis] + 4;
      return [at[0] + reach(0) * Math.cos(way), at[1] + reach(1) * Math.sin(way)];
    });
    const hits = (place: Point, other: (typeof taken)[number]) =>
      ([0, 1] as const).every((i) => Math.abs(place[i] - other.at[i]) < half[i] + other.half[i]);
    mark.numberAt = places.find(
      (place) => !taken.some((other) => other.at !== at && hits(place, other)),
    );
    if (mark.numberAt) taken.push({ at: mark.numberAt, half });
  }
}

/** The farthest come first. */
export function marksOf(layout: Layout, camera: Camera): Mark[] {
  const { placed } = layout;
  const [width, height] = camera.size;
  const centre = camera.toScreen([0, 0, 0]);
  const side = Math.min(width, height);
  const usual = clamp(side / (9 * Math.sqrt(placed.length)), 3, 6);
  const radius = clamp(0.45 * camera.pixels * layout.spacing, 2, usual);
  const spots = placed.map((one) => {
    const [x, y] = camera.toScreen(one.position);
    // Those that stand on one another are set in a row, with the highest innermost as in a dome.
    const inwards = Math.atan2(centre[1] - y, centre[0] - x);
    const shift = camera.above ? one.storey * (2 * radius + 2) : 0;
    const at: Point = [x + shift * Math.cos(inwards), y + shift * Math.sin(inwards)];
    return { ...one, at, nearness: camera.nearness(one.position) };
  });
  const marks = spots.map((spot): Mark => {
    const others = spots.filter((other) => other !== spot && isPanned(other.speaker));
    const clearance = Math.min(...others.map(({ at }) => apart(at, spot.at)));
    return { ...spot, clearance, radius: radius * spot.nearness };
  });
  const space = PIXELS_PER_NUMBER[camera.above ? "above" : "turned"];
  if (marks.length * space <= side ** 2) placeNumbers(marks, centre);
  return [...marks.sort((a, b) => a.radius - b.radius), ...listed(layout, camera.size)];
}

export function markAt(marks: Mark[], point: Point): Mark | undefined {
  const near = marks.filter(({ at }) => apart(at, point) <= FINGER);
  return near.sort((a, b) => apart(a.at, point) - apart(b.at, point))[0];
}
