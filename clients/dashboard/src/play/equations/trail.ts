// The way that some variables of one copy have come.

/** What a frame brings of one variable. */
export interface Piece {
  /** Oldest first; the last is at the frame's tick. */
  values: number[];
  /** The ticks between them. */
  spacing: number;
}

const LONGEST_GAP_TICKS = 2000;
/** Steps do not divide evenly among ticks, so a piece may fall this short of the last one. */
const SLACK_TICKS = 2;

/** A point is kept only where something changed. A point of NaNs marks a part that is missing. */
export class Trail {
  readonly ticks: number[] = [];
  /** The values of each variable, at those ticks. */
  readonly columns: number[][];
  /** The tick up to which the last point holds. */
  end = -Infinity;

  constructor(variables: number) {
    this.columns = Array.from({ length: variables }, () => []);
  }

  /** Where the pieces' spacings differ, it takes the moments that they all have. */
  extend(tick: number, pieces: Piece[]): void {
    const elapsed = tick - this.end;
    if (elapsed === 0 || pieces.some(({ values }) => values.length === 0)) return;
    const spacing = Math.max(...pieces.map((piece) => piece.spacing));
    const reach = Math.min(...pieces.map((piece) => (piece.values.length - 1) * piece.spacing));
    const sought = elapsed < 0 || elapsed > LONGEST_GAP_TICKS;
    if (sought) this.drop(this.ticks.length);
    else if (reach + spacing + SLACK_TICKS < elapsed)
      this.add(
        this.end,
        pieces.map(() => NaN),
      );

    const earliest = sought ? -Infinity : this.end;
    for (let back = Math.floor(reach / spacing + 1e-6); back >= 0; back--) {
      const ago = back * spacing;
      const point = pieces.map((piece) => piece.values.at(-1 - Math.round(ago / piece.spacing)));
      // JSON spells out what is not finite.
      this.add(
        Math.max(earliest, tick - ago),
        point.map((value) => (Number.isFinite(value) ? Number(value) : NaN)),
      );
    }
    this.end = tick;
  }

  keepPoints(points: number): void {
    this.drop(this.ticks.length - points);
  }

  /** Keeps the point that was in force as that span began, too. */
  keepTicks(ticks: number): void {
    const inside = this.ticks.findIndex((tick) => tick > this.end - ticks);
    this.drop((inside < 0 ? this.ticks.length : inside) - 1);
  }

  private add(tick: number, point: number[]): void {
    if (this.columns.every((column, i) => Object.is(column.at(-1), point[i]))) return;
    this.ticks.push(tick);
    this.columns.forEach((column, i) => column.push(point[i] ?? NaN));
  }

  private drop(points: number): void {
    for (const column of [this.ticks, ...this.columns]) column.splice(0, points);
  }
}
