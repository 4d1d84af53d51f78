import assert from "node:assert/strict";
import { test } from "node:test";

import type { PartState_Parameter as State, SceneDescription } from "../src/api/types";
import { remainderOf } from "../src/undo/remainder";

const SCENE = { routes: [] } as unknown as SceneDescription;

function saved(state: Partial<State>) {
  const plain = { value: 1, items: [], fades: [], source: "hand", held: false, overriddenBy: "" };
  return { tick: 0, state: { ...plain, ...state } as State };
}

function stands(after: Partial<State>, present: Partial<State>): boolean {
  const change = { before: saved({ value: 9 }), after: saved(after) };
  return remainderOf(SCENE, "web.damping", change, saved(present)) !== undefined;
}

test("a step's fade stands while it runs and once it has arrived", () => {
  const fadeTo = (to: string) => ({ fades: [{ to, leftMs: "1000", curve: "" }] });
  assert.ok(stands(fadeTo("3"), { ...fadeTo("3"), value: 2 }));
  assert.ok(stands(fadeTo("3"), { value: 3 }));
  assert.ok(stands(fadeTo("[2, 3]"), { items: [2, 3] }));
  assert.ok(stands(fadeTo("default"), { source: "scene" }));
  assert.ok(!stands(fadeTo("3"), { value: 4 }));
  assert.ok(!stands(fadeTo("3"), fadeTo("4")));
});

test("a reset stands when a route resumes, and a value does not when one takes it over", () => {
  assert.ok(stands({ source: "default" }, { source: "route", value: 2 }));
  assert.ok(!stands({ source: "hand" }, { source: "route", value: 2 }));
  assert.ok(!stands({ source: "default" }, { source: "hand", value: 2 }));
});
