// Which of a table's columns to show, and how to write their values.
import type { TableDescription, TableDescription_Column } from "../../api/types";
import { number } from "../../format";
import { clamp } from "../../geometry";
import { TOP } from "./curve";

export type Column = TableDescription_Column;

export const USUAL_LANES = 6;
export const MOST_LANES = 12;
/** Whole years over a few decades still stay this close to a straight line. */
const STRAIGHT = 0.03;

export function titleOf({ header, name }: Column): string {
  return header.trim() || name;
}

/** A constant, a count of the rows, or their time once more. */
function isDull({ min, max, lows }: Column, positions: number[]): boolean {
  const straight = (low: number, bin: number) =>
    low < 0 || Math.abs(low / TOP - (positions[bin] ?? 0)) < STRAIGHT;
  return min === max || lows.every(straight);
}

/** The names of those to show at first. `routed` are the outputs that routes read. */
export function usualColumns(
  { columns, positions }: Pick<TableDescription, "columns" | "positions">,
  routed: string[],
): string[] {
  const rank = (column: Column) =>
    routed.includes(column.name) ? 0 : isDull(column, positions) ? 2 : 1;
  const ranked = columns.map((column) => ({ name: column.name, rank: rank(column) }));
  return ranked
    .sort((a, b) => a.rank - b.rank)
    .slice(0, USUAL_LANES)
    .map(({ name }) => name);
}

/** With enough digits to show the column's changes, however far from zero it lies. */
export function valueText({ min, max }: Pick<Column, "min" | "max">, value: number): string {
  const offset = min < max ? Math.log10(Math.max(-min, max) / (max - min)) : Infinity;
  return number(value, clamp(4 + Math.ceil(offset), 4, 15));
}

export function rangeText(column: Column): string {
  const [min, max] = [valueText(column, column.min), valueText(column, column.max)];
  return `${column.min < column.max ? `${min} to ${max}` : `always ${min}`} ${column.unit}`.trim();
}
