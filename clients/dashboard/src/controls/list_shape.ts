// Moves a list's items together, so that they keep their shape.
import type { ParameterDescription } from "../api/types";
import { clamp } from "../geometry";

type Range = Pick<ParameterDescription, "min" | "max" | "type">;

/** A list that is scaled stops this far above nothing, from where no shape could return. */
const LEAST_SHARE = 1e-6;

export function extentOf(items: number[]): [low: number, high: number] {
  return items.reduce<[number, number]>(
    ([low, high], item) => [Math.min(low, item), Math.max(high, item)],
    [Infinity, -Infinity],
  );
}

/** Amounts, which cannot be negative, keep their ratios. Anything else keeps its differences. */
export function keepsRatios({ min, type }: Range): boolean {
  return min >= 0 && type === "REAL";
}

/** The items with their largest at `wanted`, or as near as leaves them all in range. */
export function moveTogether(row: Range, items: number[], wanted: number): number[] {
  const [low, high] = extentOf(items);
  const tidy = (item: number) => clamp(Number(item.toPrecision(12)), row.min, row.max);
  if (keepsRatios(row) && high > 0) {
    const least = row.min > 0 ? row.min / low : LEAST_SHARE;
    const factor = clamp(wanted / high, least, row.max / high);
    return items.map((item) => tidy(item * factor));
  }
  const offset = clamp(wanted - high, row.min - low, row.max - high);
  return items.map((item) => tidy(item + offset));
}
