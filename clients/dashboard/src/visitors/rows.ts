// The hours, days or months of a count, as the chart, the table and the CSV file show them.
import type { VisitorCounts, VisitorCounts_Period } from "../api/types";
import { duration } from "../format";
import { linkTo } from "../replay/place";
import { palette } from "../widgets/palette";
import { spelt, UNITS } from "./period";

const COLOURS = [palette.leaf, palette.water, palette.sand, palette.violet, palette.ember];

export interface Sensor {
  name: string;
  colour: string;
}

export function sensorsOf({ scope }: VisitorCounts): Sensor[] {
  return (scope?.sensors ?? []).map((name, index) => ({
    name,
    colour: COLOURS[index % COLOURS.length] ?? palette.leaf,
  }));
}

/** Undefined where the log does not show that the sensor was counting. */
export function countOf(visitors: Record<string, string>, sensor: string): number | undefined {
  return Object.hasOwn(visitors, sensor) ? Number(visitors[sensor]) : undefined;
}

export interface Row extends VisitorCounts_Period {
  /** As `temblor sessions visitors` has it. */
  key: string;
  name: string;
  /** For an axis. */
  mark: string;
  /** To a closer look, if there is anything to see. */
  link: string | undefined;
}

export function rowsOf({ by, periods }: VisitorCounts, linkToPeriod: (period: string) => string) {
  return periods.map((period): Row => {
    const { start, session, tick, loggedMs, visitors } = period;
    if (by === "HOUR") {
      const minute = start.slice(0, 16);
      // The clock shows an hour twice when summer time ends.
      const twice = periods.filter((other) => other.start.startsWith(minute)).length > 1;
      const key = minute.replace("T", " ") + (twice ? start.slice(23) : "");
      const selection = { from: Number(tick), to: Number(tick) + Number(loggedMs) };
      const link = session === "0" ? undefined : linkTo(session, { selection });
      return { ...period, key, name: key.slice(11), mark: start.slice(11, 13), link };
    }
    const isDay = by === "DAY";
    const key = start.slice(0, isDay ? UNITS.Day : UNITS.Month);
    const known = loggedMs !== "0" || Object.keys(visitors).length > 0;
    return {
      ...period,
      key,
      name: spelt(key, { month: "long", ...(isDay && { weekday: "short", day: "numeric" }) }),
      mark: isDay ? String(Number(key.slice(8))) : spelt(key, { month: "short" }),
      link: known ? linkToPeriod(key) : undefined,
    };
  });
}

/** Never in days, since ten would read as ten of the calendar's. */
export function loggedTime({ loggedMs }: { loggedMs: string }): string {
  const hours = Math.floor(Number(loggedMs) / 3_600_000);
  if (hours >= 24) return `${hours.toLocaleString()} h`;
  return loggedMs === "0" ? "not logged" : duration(Number(loggedMs));
}

/** What `temblor sessions visitors --csv` prints. */
export function csvOf({ by }: VisitorCounts, rows: Row[], sensors: Sensor[]): string {
  const lines = rows
    .filter(({ future }) => !future)
    .map(({ key, loggedMs, visitors }) => [
      key,
      (Number(loggedMs) / 1000).toFixed(3),
      ...sensors.map(({ name }) => countOf(visitors, name) ?? ""),
    ]);
  // An imported session may name a sensor as it likes, and a spreadsheet would run a formula.
  const names = sensors.map(({ name }) =>
    /^\w[\w-]*$/.test(name) ? name : `"${name.replace(/^[\s=+@-]/, "'$&").replaceAll('"', '""')}"`,
  );
  return [[by.toLowerCase(), "logged_seconds", ...names], ...lines]
    .map((cells) => `${cells.join(",")}\r\n`)
    .join("");
}
