// What the picture of a table works out for itself.
import assert from "node:assert/strict";
import { test } from "node:test";

import { range } from "../src/geometry";
import { type Column, usualColumns, valueText } from "../src/play/table/columns";
import { curveOf } from "../src/play/table/curve";
import { Seeker } from "../src/play/table/seeker";
import { axisTicks, timeAt, type Times } from "../src/play/table/time_axis";

function calendar(from: string, to: string): Times {
  const [firstTime, lastTime] = [Date.parse(from) / 1000, Date.parse(to) / 1000];
  return { timeKind: "CALENDAR", timeUnit: "", firstTime, lastTime };
}

function labels(times: Times, most: number): string {
  return axisTicks(times, most)
    .map(({ label }) => label)
    .join(", ");
}

test("an axis has round times, in the terms of its span", () => {
  assert.equal(labels(calendar("1958-03-01", "2024-01-01"), 4), "1960, 1980, 2000, 2020");
  assert.equal(labels(calendar("2023-11-15", "2024-02-20"), 4), "Dec, 2024, Feb");
  assert.equal(
    labels(calendar("2024-03-01T17:00Z", "2024-03-02T07:00Z"), 3),
    "18:00, 2 Mar, 06:00",
  );
  const span = { timeUnit: "", firstTime: 0 };
  assert.equal(labels({ ...span, timeKind: "SECONDS", lastTime: 7200 }, 2), "00:00, 01:00, 02:00");
  assert.equal(labels({ ...span, timeKind: "NUMBER", lastTime: 0.3 }, 4), "0, 0.1, 0.2, 0.3");
  assert.equal(labels({ ...span, timeKind: "ROWS", lastTime: 9 }, 2), "5, 10");
  assert.equal(labels({ ...span, timeKind: "ROWS", lastTime: 0 }, 2), "");
  assert.deepEqual(axisTicks(calendar("2024-01-01", "2024-01-03"), 2)[1], {
    position: 0.5,
    label: "2 Jan",
  });
});

test("the playhead's time and a column's value have the digits that change", () => {
  assert.equal(timeAt(calendar("1960-01-01", "1964-01-01"), 1), "1964-01-01");
  assert.equal(timeAt(calendar("2024-03-01", "2024-03-02"), 0.25), "2024-03-01 06:00 UTC");
  const days: Times = {
    timeKind: "NUMBER",
    timeUnit: "days",
    firstTime: 2459000,
    lastTime: 2459010,
  };
  assert.equal(timeAt(days, 0.123), "2459001.23 days");
  assert.equal(valueText({ min: 101325.1, max: 101325.9 }, 101325.25), "101325.25");
});

test("a gap parts a curve, and the last value holds across it", () => {
  const bins = { counts: [1, 1, 1, 1], positions: [0, 0.25, 0.5, 1] };
  const heights = [0, 500, -1, 1000];
  const { lines, dots, holds } = curveOf(bins, { lows: heights, highs: heights }, true);
  assert.deepEqual(lines.map(String), ["0,0,0.25,0,0.25,0.5", "1,1"]);
  assert.deepEqual(dots.map(String), ["0,0", "0.25,0.5", "1,1"]);
  assert.deepEqual(holds.map(String), ["0.25,0.5,1,0.5"]);
});

test("columns that routes read show first, and constants and counts last", () => {
  const positions = [0, 0.5, 1];
  const column = (name: string, lows: number[], max = 1) => ({ name, lows, min: 0, max }) as Column;
  const columns = [
    column("count", [0, 500, 1000]),
    column("constant", [500, 500, 500], 0),
    ...range(6).map((i) => column(`c${i}`, [0, 1000, 0])),
  ];
  assert.equal(usualColumns({ columns, positions }, ["c5"]).join(), "c5,c0,c1,c2,c3,c4");
});

test("a drag sends only its latest place, and holds the playhead until that is heard", async () => {
  const sent: number[] = [];
  const turn = () => new Promise<void>((resume) => setImmediate(resume));
  const send = (progress: number) => Promise.resolve(100 * sent.push(progress));
  const seeker = new Seeker(send, () => Promise.resolve());
  for (const progress of [0.1, 0.2, 0.3]) seeker.drag(progress);
  await turn();
  assert.deepEqual(sent, [0.1, 0.3]);
  seeker.follow(999);
  assert.equal(seeker.target.value, 0.3);

  seeker.seek(0.4);
  await turn();
  seeker.follow(300);
  assert.equal(seeker.target.value, 0.4);
  seeker.follow(301);
  assert.equal(seeker.target.value, undefined);
});
