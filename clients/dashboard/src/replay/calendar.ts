// When each tick of a logged session sounded. A session can pause, and the clock can be set.
import type { Overview_ClockMark } from "../api/types";

/** Gives milliseconds since 1970. */
export type Calendar = (tick: number) => number;

export function calendarOf(marks: Overview_ClockMark[]): Calendar {
  return (tick) => {
    const mark = marks.filter((one) => Number(one.tick) <= tick).at(-1) ?? marks[0];
    return Number(mark?.unixMs) + tick - Number(mark?.tick);
  };
}
