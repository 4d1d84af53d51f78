import { clamp } from "../geometry";

/** The ticks from `from` up to, but not including, `to`. */
export interface Span {
  from: number;
  to: number;
}

const SHORTEST_TICKS = 1000;

export function lengthOf({ from, to }: Span): number {
  return to - from;
}

export function middleOf({ from, to }: Span): number {
  return (from + to) / 2;
}

/** A span of about this length round a tick, moved and cut to fit within `whole`. */
export function around(tick: number, length: number, whole: Span): Span {
  const fitting = Math.round(Math.min(Math.max(length, SHORTEST_TICKS), lengthOf(whole)));
  const from = Math.round(clamp(tick - fitting / 2, whole.from, whole.to - fitting));
  return { from, to: from + fitting };
}

export function between(one: number, other: number): Span | undefined {
  return one === other ? undefined : { from: Math.min(one, other), to: Math.max(one, other) };
}

export interface TickQuery {
  fromTick: string;
  toTick: string;
}

export function query({ from, to }: Span): TickQuery {
  return { fromTick: String(from), toTick: String(to) };
}

export function spanOf({ fromTick, toTick }: TickQuery): Span {
  return { from: Number(fromTick), to: Number(toTick) };
}
