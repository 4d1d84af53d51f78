// What can be checked without a browser.
import assert from "node:assert/strict";
import { test } from "node:test";

import { type Scale, shareOf, spanOf, stepFrom, valueAt } from "../src/controls/scale";
import { number } from "../src/format";
import { range } from "../src/geometry";
import { anchorsOf, gapsOf, restOf } from "../src/play/lattice/shape";
import { lyapunov } from "../src/play/scratch/logistic";
import { predict } from "../src/play/standard_map/orbit";
import { calendarOf } from "../src/replay/calendar";
import { around } from "../src/replay/span";
import { Rig } from "./rig/processes";

function analyze<Row>(scene: string, ...words: string[]): Row[] {
  const rig = new Rig();
  try {
    const file = rig.write("scene.toml", `format = 1\n[[instrument]]\n${scene}`);
    return JSON.parse(rig.run("analyze", file, "--json", ...words)) as Row[];
  } finally {
    void rig.close();
  }
}

test("an orbit's kind and pitch are those of temblor analyze", () => {
  const orbits = analyze<{ k: number; x0: number; p0: number; kind: string; pitch_hz: number }>(
    `model = "standard-map"
     voices = 6
     k = [0, 0.001, 0.01, 0.5, 0.5, 5]
     x0 = [0, 0, 0.9, 0.8, 0, 0.1]
     p0 = [0.02, 0.03, 0, 0.05, 0.6, 0.3]`,
  );
  assert.equal(new Set(orbits.map(({ kind }) => kind)).size, 3);
  for (const { k, x0, p0, kind, pitch_hz } of orbits) {
    const { frequency = NaN, ...predicted } = predict({ x: x0, p: p0 }, k);
    assert.equal(predicted.kind, kind, `at k = ${k}`);
    const cents = 1200 * Math.log2((48_000 * frequency) / pitch_hz);
    if (kind !== "chaotic") assert.ok(Math.abs(cents) < 2, `${cents} cents at k = ${k}`);
  }
});

test("the Lyapunov exponents are those of temblor analyze", () => {
  const words = ["--from", "0.78", "--to", "0.98", "--points", "6"];
  const rows = analyze<{ lambda: number; lyapunov: number }>(`model = "scratch"`, ...words);
  assert.equal(rows.length, 6);
  for (const row of rows) {
    assert.ok(Math.abs(lyapunov(row.lambda) - row.lyapunov) < 0.02, `at λ = ${row.lambda}`);
  }
});

test("a slider reaches both ends, stays in range, and stays where it is put", () => {
  const scales = [
    { min: -80, max: 12 },
    { min: -24_000, max: 24_000, initial: 300 },
    { min: 1, max: 50, logarithmic: true },
    { min: 0, max: 2000, logarithmic: true },
    { min: 1e-6, max: 100, logarithmic: true },
  ];
  for (const scale of scales) {
    assert.deepEqual([valueAt(scale, 0), valueAt(scale, 1)], [scale.min, scale.max]);
    for (const step of range(501)) {
      assert.equal(Math.round(500 * shareOf(scale, valueAt(scale, step / 500))), step);
    }
  }
});

test("a slider spans the usual values, and widens for one outside them", () => {
  const scale = { min: -1e15, max: 1e15, usualMin: 0, usualMax: 4e-6 };
  assert.equal(valueAt(spanOf(scale, 1e-6), 0.5), 2e-6);
  for (const value of [-3, 1e6]) {
    const share = shareOf(spanOf(scale, value), value);
    assert.ok(share > 0.2 && share < 0.8);
  }
});

test("a number of any size is short", () => {
  assert.deepEqual(
    [0, 1.23456e-6, 0.0025, 28, 48_000.4, -1e15].map((value) => number(value)),
    ["0", "1.235e-6", "0.0025", "28", "48000", "-1e15"],
  );
});

test("arrow keys move a whole number by one, where a step is less than that", () => {
  const side: Scale = { type: "INTEGER", min: 1, max: 10_000, logarithmic: true };
  assert.deepEqual([stepFrom(side, 1, 1), stepFrom(side, 4, -1), stepFrom(side, 1, -1)], [2, 3, 1]);
  assert.ok(stepFrom(side, 5000, 1) > 5050);
});

test("particles and gaps are numbered as in the engine", () => {
  assert.deepEqual(restOf([3, 2, 1], 4), [0, 0.5, 0]);
  assert.deepEqual(gapsOf([3, 2, 1]), [4, 3, 0]);
  assert.deepEqual(gapsOf([1, 1, 5]), [2, 0, 6]);
  assert.equal(anchorsOf([3, 2, 1]).length, 10);
});

test("the time of day steps over a pause of the session", () => {
  const calendar = calendarOf([
    { tick: "1000", unixMs: "50000" },
    { tick: "5000", unixMs: "90000" },
  ]);
  assert.deepEqual([1000, 4999, 5000, 5001].map(calendar), [50_000, 53_999, 90_000, 90_001]);
});

test("zooming stays within what is left of a pruned session", () => {
  const whole = { from: 60_000, to: 100_000 };
  assert.deepEqual(around(61_000, 10_000, whole), { from: 60_000, to: 70_000 });
  assert.deepEqual(around(99_000, 1, whole), { from: 98_500, to: 99_500 });
  assert.deepEqual(around(99_000, 1e9, whole), whole);
});
