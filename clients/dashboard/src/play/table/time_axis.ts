// A table's times in writing: the ticks of its axis, and the time at the playhead.
import type { TableDescription } from "../../api/types";
import { number } from "../../format";
import { clamp, mix, range } from "../../geometry";

export type Times = Pick<TableDescription, "timeKind" | "timeUnit" | "firstTime" | "lastTime">;

export interface AxisTick {
  /** From 0 at the first row to 1 at the last. */
  position: number;
  label: string;
}

const [MINUTE, HOUR, DAY] = [60, 3600, 86_400];
const YEAR = 365.2425 * DAY;
const CLOCK_STEPS = [
  ...[1, 2, 5, 10, 15, 30].flatMap((count) => [count, count * MINUTE]),
  ...[1, 2, 3, 6, 12].map((count) => count * HOUR),
].sort((a, b) => a - b);
/** From the year 0 to 9999, which ISO 8601 writes in four digits. */
const [FIRST_DATE, LAST_DATE] = [-62_167_219_200, 253_402_300_799];
/** Up to here, seconds read better than hours and minutes. */
const MOST_PLAIN_SECONDS = 600;
const MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");

type Notation = "rows" | "number" | "clock" | "calendar";

function notationOf({ timeKind, firstTime, lastTime }: Times): Notation {
  if (timeKind === "ROWS") return "rows";
  if (timeKind === "CALENDAR" && firstTime >= FIRST_DATE && lastTime <= LAST_DATE)
    return "calendar";
  const long = lastTime > MOST_PLAIN_SECONDS && lastTime < LAST_DATE;
  return timeKind === "SECONDS" && firstTime >= 0 && long ? "clock" : "number";
}

/** The least of 1, 2, 5, 10 and so on that is at least `least`. */
function roundStep(least: number): number {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
}

function clockStep(least: number): number {
  if (least < 1) return roundStep(least);
  return CLOCK_STEPS.find((step) => step >= least) ?? DAY * roundStep(Math.max(1, least / DAY));
}

function multiples(step: number, from: number, to: number): number[] {
  // Rounding must not lose a tick that lies on either end.
  const [first, last] = [Math.ceil(from / step - 1e-9), Math.floor(to / step + 1e-9)];
  return range(last - first + 1).map((index) => (first + index) * step);
}

function decimalsFor(resolution: number): number {
  return Math.max(0, Math.ceil(-Math.log10(resolution) - 1e-9));
}

function dateOf(seconds: number): Date {
  return new Date(Math.round(1000 * seconds));
}

/** As "14:05", "14:05:09" or "14:05:09.25". */
function timeOfDay(seconds: number, resolution: number): string {
  const decimals = Math.min(3, decimalsFor(resolution));
  const length = resolution >= MINUTE ? 5 : decimals > 0 ? 9 + decimals : 8;
  return dateOf(seconds)
    .toISOString()
    .slice(11, 11 + length);
}

function clockTime(seconds: number, resolution: number): string {
  const days = Math.floor(dateOf(seconds).getTime() / 1000 / DAY);
  if (resolution >= DAY) return `${days} d`;
  return `${days > 0 ? `${days} d ` : ""}${timeOfDay(seconds, resolution)}`;
}

/** The starts of months, or of years. */
function monthTicks(from: number, to: number, least: number): [number, string][] {
  const months = (12 * least) / YEAR;
  const step = [1, 2, 3, 6, 12].find((count) => count >= months) ?? 12 * roundStep(months / 12);
  const monthOf = (date: Date) => 12 * date.getUTCFullYear() + date.getUTCMonth();
  return multiples(step, monthOf(dateOf(from - 0.001)) + 1, monthOf(dateOf(to))).map((month) => [
    new Date(0).setUTCFullYear(0, month) / 1000,
    month % 12 === 0 ? String(month / 12) : (MONTHS[month % 12] ?? ""),
  ]);
}

function calendarTicks(from: number, to: number, least: number): [number, string][] {
  if (least > 20 * DAY) return monthTicks(from, to, least);
  const step = clockStep(Math.max(0.001, least));
  return multiples(step, from, to).map((time) => {
    const date = dateOf(time);
    const day = `${date.getUTCDate()} ${MONTHS[date.getUTCMonth()] ?? ""}`;
    return [time, date.getTime() % (1000 * DAY) === 0 ? day : timeOfDay(time, step)];
  });
}

/** Round times, with no more than `most` steps from the first row to the last. */
export function axisTicks(times: Times, most: number): AxisTick[] {
  const { firstTime: from, lastTime: to } = times;
  if (to <= from) return [];
  const least = (to - from) / Math.max(1, most);
  const every = (step: number, write: (time: number, step: number) => string) =>
    multiples(step, from, to).map((time): [number, string] => [time, write(time, step)]);
  const ticks: Record<Notation, () => [number, string][]> = {
    rows: () =>
      multiples(roundStep(Math.max(1, least)), from + 1, to + 1).map((row) => [row - 1, `${row}`]),
    number: () => every(roundStep(least), (time) => number(time, 14)),
    clock: () => every(clockStep(Math.max(0.001, least)), clockTime),
    calendar: () => calendarTicks(from, to, least),
  };
  return ticks[notationOf(times)]().map(([time, label]) => ({
    position: clamp((time - from) / (to - from)),
    label,
  }));
}

/** The time at a position from 0 to 1, with the digits that tell one pixel from the next. */
export function timeAt(times: Times, position: number): string {
  const { timeKind, timeUnit, firstTime, lastTime } = times;
  const time = mix(firstTime, lastTime, position);
  const resolution = (lastTime - firstTime) / 1000;
  const notation = notationOf(times);
  if (notation === "rows") return `Row ${Math.floor(time + 1e-6) + 1}`;
  if (notation === "clock") return clockTime(time, Math.min(1, resolution || 1));
  if (notation === "calendar") {
    const day = dateOf(time).toISOString().slice(0, 10);
    return resolution >= DAY ? day : `${day} ${timeOfDay(time, resolution || 1)} UTC`;
  }
  const decimals = decimalsFor(resolution);
  const plain = decimals <= 9 && Math.abs(time) < 1e15;
  const written = plain ? time.toFixed(decimals).replace(/^-(?=[0.]+$)/, "") : number(time, 10);
  return `${written} ${timeKind === "NUMBER" ? timeUnit : "s"}`.trim();
}
