import assert from "node:assert/strict";
import { test } from "node:test";

import type { CueDescription, CueState } from "../src/api/types";
import { lastFired, lineOf, stopwatch, untilDue } from "../src/cues/timing";

function cue(name: string, at?: number, fade = 0): CueDescription {
  const rest = { on: "", after: "", waitMs: "0", when: "", what: "", sets: [] };
  return { name, atMs: at?.toString(), fadeMs: String(fade), ...rest };
}

function state(pieceMs: number, ...cues: CueState["cues"]): CueState {
  return { pieceMs: String(pieceMs), cues, standby: "", fades: [] };
}

test("a stopwatch shows hours only when there are some", () => {
  assert.deepEqual([7900, 750_000, 3_723_000].map(stopwatch), ["0:07", "12:30", "1:02:03"]);
});

test("the line has one mark for each moment, and a fade goes round the loop", () => {
  const cues = [cue("late", 900, 300), cue("a", 0), cue("b", 0), cue("by-hand")];
  assert.deepEqual(lineOf({ cues, loopMs: "1000" }), {
    length: 1000,
    marks: [
      { at: 0, until: 900, names: ["a", "b"] },
      { at: 900, until: 1000, names: ["late"] },
    ],
    fades: [
      { from: 900, to: 1000 },
      { from: 0, to: 200 },
    ],
  });
  assert.equal(lineOf({ cues: [cue("by-hand")], loopMs: "0" }), undefined);
  assert.ok(Number(lineOf({ cues: [cue("a", 60_000, 30_000)], loopMs: "0" })?.length) > 90_000);
});

test("a countdown is to the cue's time, to its next round, or to the end of its wait", () => {
  const due = (now: CueState, loopMs = "0") => untilDue(cue("a", 400), now, { cues: [], loopMs });
  assert.equal(due(state(100)), 300);
  assert.equal(due(state(500)), undefined);
  assert.equal(due(state(500), "1000"), 900);
  assert.equal(due(state(100, { name: "a", dueMs: "50" })), 50);
});

test("the cue that fired last is the most recent, and the later of two", () => {
  const fired = (name: string, firedMs: string) => ({ name, firedMs });
  const now = state(0, fired("a", "9"), fired("b", "9"), fired("c", "80"), {
    name: "d",
    dueMs: "1",
  });
  assert.deepEqual(lastFired(now), { name: "b", ago: 9 });
  assert.equal(lastFired(state(0)), undefined);
});
