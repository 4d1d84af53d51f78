// A day, a month or a year, written as "2026-05-31", "2026-05" or "2026".
import { dayOf } from "../replay/calendar";

export const UNITS = { Day: 10, Month: 7, Year: 4 } as const;

function startOf(period: string): Date {
  return new Date(`${period}T00:00Z`);
}

export function isPeriod(text: string): boolean {
  const time = startOf(text).getTime();
  return (
    /^\d{4}(-\d\d){0,2}$/.test(text) && time >= 0 && new Date(time).toISOString().startsWith(text)
  );
}

/** The one of the same length, `by` later. */
export function shifted(period: string, by: number): string {
  const start = startOf(period);
  if (period.length === UNITS.Day) start.setUTCDate(start.getUTCDate() + by);
  else start.setUTCMonth(start.getUTCMonth() + by * (period.length === UNITS.Year ? 12 : 1));
  return start.toISOString().slice(0, period.length);
}

/** The one of another length round `today`, if the period holds that, or else at its start. */
export function resized(period: string, length: number, today: string): string {
  return (today.startsWith(period) ? today : startOf(period).toISOString()).slice(0, length);
}

export function spelt(period: string, form: Intl.DateTimeFormatOptions): string {
  return startOf(period).toLocaleDateString(undefined, { ...form, timeZone: "UTC" });
}

export function titleOf(period: string): string {
  if (period.length === UNITS.Year) return period;
  const isDay = period.length === UNITS.Day;
  return spelt(period, isDay ? { dateStyle: "full" } : { month: "long", year: "numeric" });
}

/** In the browser's own zone, if it does not know this one. */
export function todayIn(timeZone: string): string {
  try {
    return dayOf(Date.now(), timeZone);
  } catch {
    return dayOf(Date.now());
  }
}
