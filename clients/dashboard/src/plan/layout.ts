// What a room's description comes to as a shape. Lengths are in metres: x is right, y is front and
// z is up.
import type { RoomDescription, RoomDescription_Speaker } from "../api/types";
import { clamp, range, TAU } from "../geometry";

export type Position = [x: number, y: number, z: number];

/** Heights and places closer than this share of the room's radius count as the same. */
const SAME = 0.04;
/** A subwoofer or a direct output this many radii away would leave the room no space. */
const TOO_FAR = 2;

export interface PlacedSpeaker {
  speaker: RoomDescription_Speaker;
  /** Among the room's speakers, and so among its levels. */
  index: number;
  position: Position;
  /** How many others stand right below it. */
  storey: number;
}

/** At the height of the listener's ears. It is a disc, unless it has corners. */
export interface Floor {
  radius: number;
  corners?: { left: number; right: number; back: number; front: number };
}

export interface Layout {
  placed: PlacedSpeaker[];
  /** Those that are listed beneath the room, for want of a place in it. */
  unplaced: PlacedSpeaker[];
  /** A quarter of the links are shorter than this. Infinite without any. */
  spacing: number;
  /** Neighbours at one height. Lines between them show the room's shape. */
  links: [Position, Position][];
  floor: Floor;
  /** Whether the speakers that are panned to stand on one circle round the listener. */
  ring: boolean;
  /** Whether so many hide one another from above that 3-D is the better first view. */
  stacked: boolean;
}

export function isPanned({ subwoofer, direct }: RoomDescription_Speaker): boolean {
  return !subwoofer && !direct;
}

export function radians(degrees: number): number {
  return (TAU * degrees) / 360;
}

export function between([ax, ay, az]: Position, [bx, by, bz]: Position): number {
  return Math.hypot(ax - bx, ay - by, az - bz);
}

export function onFloor([x, y]: Position): Position {
  return [x, y, 0];
}

export function positionAt(angle: number, elevation: number, distance: number): Position {
  const flat = distance * Math.cos(radians(elevation));
  const z = distance * Math.sin(radians(elevation));
  return [flat * Math.sin(radians(angle)), flat * Math.cos(radians(angle)), z];
}

/** Two at one height are neighbours unless a third there is nearer to both. */
function linksOf(positions: Position[], same: number): [Position, Position][] {
  return positions.flatMap((a, i) => {
    const level = (other: Position) => Math.abs(other[2] - a[2]) < same;
    const tier = positions.filter(level);
    const neighbour = (b: Position) => {
      const apart = 0.999 * between(a, b);
      return !tier.some((c) => between(a, c) < apart && between(b, c) < apart);
    };
    const later = positions.slice(i + 1).filter((b) => level(b) && neighbour(b));
    return later.map((b): [Position, Position] => [a, b]);
  });
}

function floorUnder(placed: PlacedSpeaker[], radius: number, round: boolean): Floor {
  if (round) return { radius };
  const reach = (axis: 0 | 1, sign: number) =>
    sign * Math.max(0.1 * radius, ...placed.map(({ position }) => sign * position[axis]));
  const corners = {
    left: reach(0, -1),
    right: reach(0, 1),
    back: reach(1, -1),
    front: reach(1, 1),
  };
  return { radius, corners };
}

export function layoutOf({ speakers }: Pick<RoomDescription, "speakers">): Layout {
  const all = speakers.map((speaker, index) => {
    const position = positionAt(speaker.angle, speaker.elevation, speaker.distance);
    return { speaker, index, position, storey: 0 };
  });
  const panned = all.filter(({ speaker }) => isPanned(speaker));
  const distances = panned.map(({ speaker }) => speaker.distance);
  const radius = Math.max(...distances);
  const same = SAME * radius;
  const placed = all
    .filter(({ speaker }) => speaker.distance > 0 && speaker.distance <= TOO_FAR * radius)
    .sort((a, b) => a.position[2] - b.position[2]);
  placed.forEach((one, i) => {
    // Close neighbours in a row, as for wave field synthesis, are beside one another.
    const under = ({ position }: PlacedSpeaker) => {
      const aside = between(onFloor(position), onFloor(one.position));
      return aside < same && aside <= one.position[2] - position[2] + same / 100;
    };
    one.storey = placed.slice(0, i).filter(under).length;
  });
  const round = Math.min(...distances) > 0.85 * radius;
  const ring = round && panned.every(({ position }) => Math.abs(position[2]) < same);
  const positions = panned.map(({ position }) => position);
  const links = ring ? [] : linksOf(positions, same);
  const lengths = links.map((link) => between(...link)).sort((a, b) => a - b);
  return {
    placed,
    spacing: lengths[Math.floor(lengths.length / 4)] ?? Infinity,
    unplaced: all.filter((one) => !placed.includes(one)),
    links,
    floor: floorUnder(placed, radius, round),
    ring,
    stacked: panned.filter(({ storey }) => storey > 0).length > panned.length / 3,
  };
}

/** A closed line round the floor. */
export function outlineOf({ radius, corners }: Floor): Position[] {
  if (!corners) return range(73).map((i) => positionAt(5 * i, 0, radius));
  const { left, right, back, front } = corners;
  const xs = [left, right, right, left, left];
  return xs.map((x, i) => [x, i === 2 || i === 3 ? back : front, 0]);
}

/** The nearest point on the floor. */
export function keepOn({ radius, corners }: Floor, [x, y]: Position): Position {
  if (corners) {
    return [clamp(x, corners.left, corners.right), clamp(y, corners.back, corners.front), 0];
  }
  const share = Math.min(1, radius / Math.hypot(x, y));
  return [share * x, share * y, 0];
}
