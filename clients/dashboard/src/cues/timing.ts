// Where cues lie in piece time, and when they come. Times are in milliseconds.
import type { CueDescription, CueState, SceneDescription } from "../api/types";

type Piece = Pick<SceneDescription, "cues" | "loopMs">;

/** A line without a loop goes on this far past its last cue, to leave room for the name. */
const MARGIN = 1.12;
const SHORTEST_LINE_MS = 10_000;

/** As a stopwatch shows it: "0:07", "12:30" or "1:02:03". */
export function stopwatch(ms: number): string {
  const seconds = Math.floor(Math.max(0, ms) / 1000);
  const [hours, minutes] = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60];
  const pad = (value: number) => String(value).padStart(2, "0");
  return `${hours > 0 ? `${hours}:${pad(minutes)}` : minutes}:${pad(seconds % 60)}`;
}

/** The cues of one moment. */
export interface Mark {
  at: number;
  /** Where the next mark is, or the line's end. */
  until: number;
  names: string[];
}

export interface Line {
  length: number;
  marks: Mark[];
  /** A fade that runs over the end of a loop has two. */
  fades: { from: number; to: number }[];
}

/** None, if piece time means nothing to the scene. */
export function lineOf({ cues, loopMs }: Piece): Line | undefined {
  const loop = Number(loopMs);
  const timed = cues.flatMap(({ name, atMs, fadeMs }) =>
    atMs === undefined ? [] : { name, from: Number(atMs), to: Number(atMs) + Number(fadeMs) },
  );
  if (timed.length === 0 && loop === 0) return undefined;
  const length = loop || Math.max(SHORTEST_LINE_MS, ...timed.map(({ to }) => MARGIN * to));
  const moments = [...new Set(timed.map(({ from }) => from))].sort((a, b) => a - b);
  const marks = moments.map((at, index) => ({
    at,
    until: moments[index + 1] ?? length,
    names: timed.filter(({ from }) => from === at).map(({ name }) => name),
  }));
  const fades = timed
    .flatMap(({ from, to }) => [
      { from, to: Math.min(to, length) },
      { from: 0, to: Math.min(to - length, from) },
    ])
    .filter(({ from, to }) => to > from);
  return { length, marks, fades };
}

/** How long until a cue fires by itself, where that is known. */
export function untilDue(
  cue: CueDescription,
  state: CueState,
  { loopMs }: Piece,
): number | undefined {
  const waiting = state.cues.find(({ name }) => name === cue.name)?.dueMs;
  const times = waiting === undefined ? [] : [Number(waiting)];
  if (cue.atMs !== undefined) {
    const ahead = Number(cue.atMs) - Number(state.pieceMs);
    if (ahead >= 0) times.push(ahead);
    else if (Number(loopMs) > 0) times.push(ahead + Number(loopMs));
  }
  return times.length > 0 ? Math.min(...times) : undefined;
}

/** Of several in one tick, the last in the scene. */
export function lastFired({ cues }: CueState): { name: string; ago: number } | undefined {
  return cues
    .flatMap(({ name, firedMs }) => (firedMs === undefined ? [] : { name, ago: Number(firedMs) }))
    .reverse()
    .sort((a, b) => a.ago - b.ago)[0];
}
