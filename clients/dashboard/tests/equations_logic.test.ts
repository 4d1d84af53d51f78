// What the picture of a system works out for itself.
import assert from "node:assert/strict";
import { test } from "node:test";

import { range } from "../src/geometry";
import { Extent } from "../src/play/equations/extent";
import { layOutNetwork } from "../src/play/equations/network_layout";
import { PhaseDetector } from "../src/play/equations/phases";
import { Trail } from "../src/play/equations/trail";

test("a trail pairs a helper with a faster state, and marks what it missed", () => {
  const trail = new Trail(2);
  const extend = (tick: number, state: number[], helper: number[]) =>
    trail.extend(tick, [
      { values: state, spacing: 0.5 },
      { values: helper, spacing: 1 },
    ]);
  extend(2, [1, 2, 3, 4], [20, 40]);
  extend(4, [4, 4, 5, 6], [40, 60]);
  extend(50, [7, 8], [80]);
  assert.deepEqual(trail.columns, [
    [2, 4, 6, NaN, 8],
    [20, 40, 60, NaN, 80],
  ]);
  extend(10, [1, 2], [20]);
  assert.deepEqual(trail.ticks, [10]);
});

test("an extent fits data of any size, and leaves out a blow-up", () => {
  for (const size of [1e-6, 1, 1e6]) {
    const extent = new Extent();
    extent.follow([[0]], 0);
    extent.follow([[...range(1000).map((i) => size * Math.sin(i))]], 30);
    assert.ok(extent.high > size && extent.high < 1.2 * size);
    extent.follow([[...range(1000).map((i) => size * Math.sin(i)), 1e9 * size]], 1000);
    assert.ok(extent.high < 50 * size);
  }
});

test("a phase is known by its name or by its drift", () => {
  const isPhase = (name: string, at: (seconds: number) => number) => {
    const detector = new PhaseDetector(name);
    for (const frame of range(500)) detector.see(at(frame / 25), 40 * frame, 1);
    return detector.isPhase;
  };
  assert.ok(isPhase("θ", (seconds) => 4 + seconds));
  assert.ok(isPhase("q", (seconds) => -9 * seconds));
  assert.ok(!isPhase("v", (seconds) => 200 * (seconds % 0.9)));
  assert.ok(!isPhase("θ", (seconds) => Math.sin(seconds)));
  assert.ok(!isPhase("q", (seconds) => 100 * Math.sin(seconds / 4)));
});

function gridLinks(columns: number, rows: number): number[] {
  return range(columns * rows).flatMap((i) => [
    ...(i % columns > 0 ? [i, i + 1] : []),
    ...(i >= columns ? [i + 1 - columns, i + 1] : []),
  ]);
}

test("a chain, a ring, a star and a grid are laid out as what they are", () => {
  const radii = (copies: number, links: number[]) => {
    const { positions, width, height } = layOutNetwork(copies, links);
    return positions.map(([x, y]) => Math.round(Math.hypot(x - width / 2, y - height / 2)));
  };
  assert.equal(layOutNetwork(9, gridLinks(9, 1)).height, 0);
  assert.deepEqual(new Set(radii(100, [...gridLinks(100, 1), 100, 1])), new Set([16]));
  const spokes = range(100).flatMap((i) => [1, i + 2]);
  assert.deepEqual([...new Set(radii(101, spokes))], [0, 16]);
  for (const [columns, rows] of [
    [5, 5],
    [12, 7],
    [128, 128],
  ] as const) {
    const { positions, width, height } = layOutNetwork(columns * rows, gridLinks(columns, rows));
    const [first = [0, 0], last = [0, 0]] = [positions[0], positions.at(-1)];
    assert.ok(Math.abs(first[0] - last[0]) > 0.7 * width, "the corners are at the corners");
    assert.ok(Math.abs(first[1] - last[1]) > 0.7 * height);
  }
});

test("every copy of a network has a place of its own", () => {
  const everyPair = range(60).flatMap((a) => range(a).flatMap((b) => [a + 1, b + 1]));
  const { positions } = layOutNetwork(70, [...everyPair, 61, 62, 63, 63]);
  assert.ok(positions.flat().every(Number.isFinite));
  assert.equal(new Set(positions.map((at) => at.map((x) => x.toFixed(2)).join())).size, 70);
});
