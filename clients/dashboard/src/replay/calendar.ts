// When each tick of a logged session sounded. A session can pause, and the clock can be set.
import type { Overview_ClockMark } from "../api/types";
import { between, type Span } from "./span";

/** Gives milliseconds since 1970. */
export type Calendar = (tick: number) => number;

export function calendarOf(marks: Overview_ClockMark[]): Calendar {
  return (tick) => {
    const mark = marks.filter((one) => Number(one.tick) <= tick).at(-1) ?? marks[0];
    return Number(mark?.unixMs) + tick - Number(mark?.tick);
  };
}

/** The first tick of `whole` at which the clock showed this time or a later one, or else its end. */
export function tickReaching(marks: Overview_ClockMark[], whole: Span, unixMs: number): number {
  for (const [index, mark] of marks.entries()) {
    const tick = Number(mark.tick) + Math.max(0, unixMs - Number(mark.unixMs));
    if (tick < Number(marks[index + 1]?.tick ?? whole.to)) return tick;
  }
  return whole.to;
}

/** In milliseconds since 1970, of a day such as "2026-05-31" in the browser's time zone. */
export function timesOfDay(day: string): Span {
  const midnight = new Date(`${day}T00:00`);
  const next = new Date(midnight.getFullYear(), midnight.getMonth(), midnight.getDate() + 1);
  return { from: midnight.getTime(), to: next.getTime() };
}

/** What a session played between two times; nothing if it was paused throughout. */
export function ticksDuring(marks: Overview_ClockMark[], whole: Span, { from, to }: Span) {
  return between(tickReaching(marks, whole, from), tickReaching(marks, whole, to));
}

export function browserZone(): string {
  return new Intl.DateTimeFormat().resolvedOptions().timeZone;
}

/** Such as "2026-05-31", which is how Swedish dates are written. */
export function dayOf(unixMs: number, timeZone?: string): string {
  return new Date(unixMs).toLocaleDateString("sv-SE", { timeZone });
}
