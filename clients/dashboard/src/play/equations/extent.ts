// The range of an axis or a colour scale, which follows the data without jumping.
import { number } from "../../format";
import { clamp, mix } from "../../geometry";

const GROWTH_TICKS = 120;
const SHRINKING_TICKS = 3000;
const LONGEST_GAP_TICKS = 2000;
const MARGIN = 0.04;
/** A spread that is less than this share of the values' size is rounding error. */
const RESOLUTION = 1e-5;
const SAMPLES = 200;
/** What lies this many times the bulk's spread beyond it is blowing up, and is left out. */
const FARTHEST = 20;

function boundsOf(columns: number[][]): [low: number, high: number] {
  const stride = Math.ceil(columns.reduce((sum, { length }) => sum + length, 0) / SAMPLES);
  const sample: number[] = [];
  let [low, high, seen] = [Infinity, -Infinity, 0];
  for (const column of columns) {
    for (const value of column) {
      if (!Number.isFinite(value)) continue;
      low = Math.min(low, value);
      high = Math.max(high, value);
      if (seen++ % stride === 0) sample.push(value);
    }
  }
  sample.sort((a, b) => a - b);
  const outliers = Math.floor(sample.length / 50);
  const [least = 0, most = 0] = [sample[outliers], sample.at(-1 - outliers)];
  const reach = FARTHEST * (most - least) || Infinity;
  return [Math.max(low, least - reach), Math.min(high, most + reach)];
}

export class Extent {
  low = -1;
  high = 1;
  private tick = -Infinity;
  /** Zero until the data has had a spread. */
  private widest = 0;

  /** It shrinks no further than the share `narrowest` of the widest that it has been. */
  constructor(private readonly narrowest = 0) {}

  static between(low: number, high: number): Extent {
    return Object.assign(new Extent(), { low, high });
  }

  follow(columns: number[][], tick: number): void {
    const [low, high] = boundsOf(columns);
    if (low > high) return;
    const elapsed = tick - this.tick;
    this.tick = tick;
    if (elapsed < 0 || elapsed > LONGEST_GAP_TICKS) this.widest = 0;
    const [middle, fresh] = [(low + high) / 2, this.widest === 0];
    const resting = high - low <= RESOLUTION * Math.abs(middle);
    if (resting && !fresh && middle >= this.low && middle <= this.high) return;
    if (!resting) this.widest = Math.max(this.widest, high - low);
    const half = resting
      ? Math.abs(middle) / 2 || 1
      : (0.5 + MARGIN) * Math.max(high - low, this.narrowest * this.widest);
    const share = (grows: boolean) =>
      fresh ? 1 : 1 - Math.exp(-elapsed / (grows ? GROWTH_TICKS : SHRINKING_TICKS));
    this.low = mix(this.low, middle - half, share(middle - half < this.low));
    this.high = mix(this.high, middle + half, share(middle + half > this.high));
  }

  /** From 0 at the low end to 1 at the high end, and beyond. */
  shareOf(value: number): number {
    return (value - this.low) / (this.high - this.low);
  }

  valueAt(share: number): number {
    return mix(this.low, this.high, clamp(share));
  }

  /** The ends, with the digits that it takes to tell them apart. */
  get labels(): [low: string, high: string] {
    const { low, high } = this;
    if (high === Math.PI && low === -high) return ["-π", "π"];
    const size = Math.max(Math.abs(low), Math.abs(high));
    const digits = clamp(2 + Math.round(Math.log10(size / (high - low))), 2, 7);
    return [number(low, digits), number(high, digits)];
  }
}
