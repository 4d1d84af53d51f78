// A system's values, as the feed brings them.
import { useRef } from "preact/hooks";

import { feed } from "../../live/feed";
import { affordableRate, output, useFrames, useOutputs } from "../../live/hooks";
import { itemName, spacingOf, type System, TICKS_PER_SECOND } from "./system";
import { Trail } from "./trail";

/** The server cuts a frame's trails off here. */
const LONGEST_PIECE = 2048;
const FRAMES_PER_SECOND = 30;

/** Some variables of one copy. */
export interface Track {
  copy: number;
  names: string[];
}

/** Asks for every copy's value of `outputs`, and for the tracks' trails. */
export function useReadings(system: System, outputs: string[], tracks: Track[]): void {
  // In octaves, since each new frame rate opens a new stream, and a route may be moving the rate.
  const roughly = { ...system, rateHz: 2 ** Math.round(Math.log2(system.rateHz)) };
  const valuesPerSecond = new Map(
    tracks.flatMap(({ copy, names }) =>
      names.map((name) => [
        itemName(system, name, copy),
        TICKS_PER_SECOND / spacingOf(roughly, name, copy),
      ]),
    ),
  );
  // Fewer frames make a trail cheaper only where they cut it off.
  const fast = [...valuesPerSecond.values()].filter((values) => values > 10 * LONGEST_PIECE);
  const valuesPerFrame = new Set(outputs).size * system.copies + (fast.length * LONGEST_PIECE) / 2;
  useOutputs(
    system.name,
    ["t", "restarts", ...outputs],
    affordableRate(valuesPerFrame, 2, FRAMES_PER_SECOND),
    [...valuesPerSecond.keys()],
  );
}

function pieceOf(system: System, name: string, copy: number): number[] {
  return feed.frame.value?.trails.get(`${system.name}.${itemName(system, name, copy)}`) ?? [];
}

/** Undefined unless it has been asked for, has arrived and is finite. */
export function presentValue(system: System, name: string, copy: number): number | undefined {
  const value = pieceOf(system, name, copy).at(-1) ?? output(system.name, name)[copy];
  return Number.isFinite(value) ? value : undefined;
}

export function presentTick(): number {
  return feed.frame.value?.tick ?? 0;
}

/** A trail for each track, which `trim` must keep from growing for ever. */
export function useTrails(
  system: System,
  tracks: Track[],
  trim: (trail: Trail, track: Track) => void,
): Trail[] {
  const known = useRef(new Map<string, Trail>());
  const kept = tracks.map((track) => {
    const key = [track.copy, ...track.names].join();
    return { key, track, trail: known.current.get(key) ?? new Trail(track.names.length) };
  });
  known.current = new Map(kept.map(({ key, trail }) => [key, trail]));
  useFrames(({ tick }) => {
    for (const { track, trail } of kept) {
      const pieces = track.names.map((name) => ({
        values: pieceOf(system, name, track.copy),
        spacing: spacingOf(system, name, track.copy),
      }));
      trail.extend(tick, pieces);
      trim(trail, track);
    }
  });
  return kept.map(({ trail }) => trail);
}
