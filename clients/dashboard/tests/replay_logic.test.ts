import assert from "node:assert/strict";
import { test } from "node:test";

import { ticksDuring, timesOfDay } from "../src/replay/calendar";
import { typedEnd, typedMoment } from "../src/replay/typed_times";
import { isPeriod, resized, shifted } from "../src/visitors/period";

process.env.TZ = "Europe/Oslo";

const HOUR = 3_600_000;
/** From ten at night, through the start of summer time, with a pause from five until nine. */
const CLOCK = [
  { tick: "0", unixMs: String(Date.parse("2026-03-28T22:00:00.400+01:00")) },
  { tick: String(6 * HOUR), unixMs: String(Date.parse("2026-03-29T09:00+02:00")) },
];
const WHOLE = { from: 0, to: 7 * HOUR };

test("a typed time is found across midnight, and never guessed", () => {
  const typed = (text: string, near = 0) => typedMoment(text, CLOCK, WHOLE, near);
  assert.equal(typed("22:00"), 0);
  assert.equal(typed("0:30"), 2.5 * HOUR - 400);
  assert.equal(typed("23:00", 3 * HOUR), HOUR - 400);
  assert.equal(typed("2026-03-29 09:30"), 6.5 * HOUR);
  assert.throws(() => typed("2026-03-29 02:30"), /skipped/);
  assert.throws(() => typed("2026-03-29 07:00"), /not playing/);
  for (const text of ["24:00", "9", "2:30 pm", "2026-02-30 10:00"]) {
    assert.throws(() => typed(text), /Type a time/);
  }
});

test("a typed end follows its start, and is cut to the session", () => {
  assert.equal(typedEnd("00:00", CLOCK, WHOLE, HOUR), 2 * HOUR - 400);
  assert.equal(typedEnd("18:00", CLOCK, WHOLE, 6 * HOUR), WHOLE.to);
  assert.throws(() => typedEnd("22:30", CLOCK, WHOLE, HOUR), /must end after/);
});

test("a day is the ticks that sounded on it", () => {
  const during = (day: string) => ticksDuring(CLOCK, WHOLE, timesOfDay(day));
  assert.deepEqual(during("2026-03-29"), { from: 2 * HOUR - 400, to: WHOLE.to });
  assert.equal(during("2026-03-30"), undefined);
});

test("periods step and change their length", () => {
  assert.deepEqual(
    [shifted("2026-03-01", -1), shifted("2026-12", 1), shifted("2026", -1)],
    ["2026-02-28", "2027-01", "2025"],
  );
  assert.equal(resized("2026-03", 10, "2026-03-17"), "2026-03-17");
  assert.equal(resized("2025", 7, "2026-03-17"), "2025-01");
  assert.deepEqual(["2026-02-30", "0002-01-01", "march", "2026-03"].filter(isPeriod), ["2026-03"]);
});
