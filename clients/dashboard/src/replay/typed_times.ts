// Times as people type them, in the browser's time zone: "14:30", "14.30.15" or "2026-05-31 14:30".
import type { Overview_ClockMark } from "../api/types";
import { date, timeOfDay } from "../format";
import { calendarOf, tickReaching } from "./calendar";
import type { Span } from "./span";

const TYPED = /^(?:(\d{4})-(\d\d)-(\d\d)[ T]+)?([01]?\d|2[0-3])[:.]([0-5]\d)(?:[:.]([0-5]\d))?$/;
const HALF_A_DAY_MS = 43_200_000;

/** Its message is for the person who typed. */
export class WrongTime extends Error {}

/** In milliseconds since 1970. Without a date, it is `daysLater` than the day of `nearMs`. */
function parse(text: string, nearMs: number, daysLater = 0): number {
  const [all, year, month, day, hour, minute, second = 0] = TYPED.exec(text.trim()) ?? [];
  const near = new Date(nearMs);
  const time = year
    ? new Date(Number(year), Number(month) - 1, Number(day))
    : new Date(near.getFullYear(), near.getMonth(), near.getDate() + daysLater);
  if (!all || (year && time.getMonth() + 1 !== Number(month))) {
    throw new WrongTime(`Type a time such as 14:30, 14:30:15 or 2026-05-31 14:30, not “${text}”.`);
  }
  time.setHours(Number(hour), Number(minute), Number(second));
  if (time.getHours() !== Number(hour)) throw new WrongTime(`The clock skipped ${text} that day.`);
  return time.getTime();
}

/** On the day of the tick `near`, or just across its midnight. */
export function typedMoment(text: string, clock: Overview_ClockMark[], whole: Span, near: number) {
  const calendar = calendarOf(clock);
  const nearMs = calendar(near);
  const meant = parse(text, nearMs);
  const across = meant > nearMs + HALF_A_DAY_MS ? -1 : meant < nearMs - HALF_A_DAY_MS ? 1 : 0;
  for (const time of [meant, parse(text, nearMs, across)]) {
    const tick = tickReaching(clock, whole, time);
    // A session's first second is shown by its start, though the session began within it.
    if (tick < whole.to && calendar(tick) - time < 1000) return tick;
  }
  throw new WrongTime(`This session was not playing at ${timeOfDay(meant)} on ${date(meant)}.`);
}

/** After the tick `from`, or just across its midnight. A time past the session's end is that end. */
export function typedEnd(text: string, clock: Overview_ClockMark[], whole: Span, from: number) {
  const fromMs = calendarOf(clock)(from);
  const meant = parse(text, fromMs);
  const time = meant < fromMs - HALF_A_DAY_MS ? parse(text, fromMs, 1) : meant;
  const tick = tickReaching(clock, whole, time);
  if (tick > from) return tick;
  throw new WrongTime(`A selection must end after its start, which is ${timeOfDay(fromMs)}.`);
}
