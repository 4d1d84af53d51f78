// The shapes that stand for one column. Both ways they run from 0 to 1, and y is upwards.
import type { TableDescription, TableDescription_Column } from "../../api/types";
import type { Point } from "../../widgets/canvas";

export type Bins = Pick<TableDescription, "counts" | "positions">;
type Heights = Pick<TableDescription_Column, "lows" | "highs">;

/** The height of a column's greatest value in its description. */
export const TOP = 1000;
/** More dots than this would run together. */
const MOST_DOTS = 120;
/** With fewer bins, the rows are bunched at a few times and have no envelope to speak of. */
const FEWEST_DENSE_BINS = 50;
/** Among many rows, a wait of this many usual steps is a gap in the record. */
const GAP_STEPS = 8;
/** A shorter line would go unseen. */
const SHORTEST_LINE = 0.003;

export interface Curve {
  /** Closed outlines, from the least to the greatest values of dense rows. */
  envelopes: Point[][];
  lines: Point[][];
  dots: Point[];
  /** What the output does across a gap. */
  holds: Point[][];
}

interface Bin {
  index: number;
  x: number;
  low: number;
  high: number;
}

function longestStep(positions: number[]): number {
  if (positions.length <= MOST_DOTS) return Infinity;
  const steps = positions.slice(1).map((x, index) => x - (positions[index] ?? 0));
  return GAP_STEPS * (steps.sort((a, b) => a - b)[steps.length >> 1] ?? 0);
}

/** The bins that have values, parted wherever there is a gap. */
function runsOf(positions: number[], { lows, highs }: Heights): Bin[][] {
  const longest = longestStep(positions);
  const runs: Bin[][] = [];
  positions.forEach((x, index) => {
    const [low = -1, high = -1] = [lows[index], highs[index]];
    if (low < 0) return;
    const before = runs.at(-1)?.at(-1);
    if (before?.index !== index - 1 || x - before.x > longest) runs.push([]);
    runs.at(-1)?.push({ index, x, low: low / TOP, high: high / TOP });
  });
  return runs;
}

/** Of several rows in a bin, which came last is not known, so a line takes them all in. */
function lineThrough(run: Bin[], stepped: boolean): Point[] {
  const points: Point[] = [];
  for (const { x, low, high } of run) {
    const before = points.at(-1);
    if (stepped && before) points.push([x, before[1]]);
    if (low < high) points.push([x, low], [x, high]);
    points.push([x, (low + high) / 2]);
  }
  return points;
}

function envelopeOf(run: Bin[]): Point[] {
  const lower = run.map(({ x, low }): Point => [x, low]).reverse();
  return [...run.map(({ x, high }): Point => [x, high]), ...lower];
}

/** `stepped` is for a table that holds each row's values until the next. */
export function curveOf({ counts, positions }: Bins, column: Heights, stepped: boolean): Curve {
  const rows = counts.reduce((sum, count) => sum + count, 0);
  const dense = counts.length >= FEWEST_DENSE_BINS && rows >= 2 * counts.length;
  const runs = runsOf(positions, column);
  const dotted = !dense && runs.flat().length <= MOST_DOTS;
  const curve: Curve = { envelopes: [], lines: [], dots: [], holds: [] };
  runs.forEach((run, index) => {
    const [first, last, next] = [run[0], run.at(-1), runs[index + 1]?.[0]];
    if (!first || !last) return;
    if (dense) curve.envelopes.push(envelopeOf(run));
    else curve.lines.push(lineThrough(run, stepped));
    if (dotted || last.x - first.x < SHORTEST_LINE) {
      for (const { x, low, high } of run)
        for (const y of new Set([low, high])) curve.dots.push([x, y]);
    }
    if (last.low < last.high || last.x === 1) return;
    const hold: Point[] = [[last.x, last.low]];
    if (stepped || !next) hold.push([next?.x ?? 1, last.low]);
    else hold.push([positions[next.index - 1] ?? 0, last.low], [next.x, next.low]);
    curve.holds.push(hold);
  });
  return curve;
}

/** A stroke for each bin, as tall as it has rows. */
export function histogramOf({ counts, positions }: Bins): Curve {
  const most = Math.max(...counts);
  const lines = positions.map((x, index): Point[] => [
    [x, 0],
    [x, (counts[index] ?? 0) / most],
  ]);
  return { envelopes: [], lines, dots: [], holds: [] };
}
