// How much of a change still stands. What others have done since is not the page's to take back.
import { parseAddress } from "../api/address";
import { routesTo } from "../api/assignments";
import type { PartState_Fade, PartState_Parameter as State, SceneDescription } from "../api/types";
import { range } from "../geometry";
import type { Saved } from "./restore";

/** What a step did to one parameter. */
export interface Change {
  before: Saved;
  after: Saved;
  /** From 1, if it set only these items of a list. */
  indices?: number[];
}

/** A fade's goal comes as text, which may be rounded. */
const GOAL_TOLERANCE = 1e-5;

function itemAt({ items, value }: State, index: number): number {
  return items[index - 1] ?? value;
}

function indicesOf(...states: State[]): number[] {
  return range(Math.max(...states.map(({ items }) => items.length))).map((i) => i + 1);
}

function isUnset({ source }: State): boolean {
  return source === "default" || source === "scene" || source === "combination";
}

function runs({ fades }: State, fade: PartState_Fade): boolean {
  return fades.some(({ index, to }) => index === fade.index && to === fade.to);
}

function hasReached(state: State, { index, to }: PartState_Fade): boolean {
  if (to === "default" || to === "cycle") return isUnset(state) || state.source === "route";
  const isList = to.startsWith("[");
  const goals = (isList ? to.slice(1, -1) : to).split(",").map(Number);
  // A choice's goal is a name, and then the source has to tell.
  if (goals.some(Number.isNaN)) return true;
  return goals.every((goal, i) => {
    const value = itemAt(state, index ?? i + 1);
    return Math.abs(value - goal) <= GOAL_TOLERANCE * Math.abs(goal);
  });
}

/** Whether `present` is what `left` has come to by itself. */
function isUntouched(left: State, present: State): boolean {
  if (!present.fades.every((fade) => runs(left, fade))) return false;
  const sameDriver = left.source === present.source && left.held === present.held;
  if (left.fades.length > 0) {
    const onCourse = left.fades.every((fade) => runs(present, fade) || hasReached(present, fade));
    const unsets = left.fades.some(({ to }) => to === "default" || to === "cycle");
    return onCourse && (sameDriver || unsets);
  }
  if (present.items.length === 0) {
    if (present.source === "route") return left.source === "route" || isUnset(left);
    if (present.source === "combination") return sameDriver;
  }
  const sameItems = indicesOf(left, present).every((i) => itemAt(left, i) === itemAt(present, i));
  return sameDriver && sameItems && left.value === present.value;
}

/** The present list, with the old values of the items that are as the change left them. */
function mergeItems(
  [before, after, present]: [State, State, State],
  indices: number[] | undefined,
  routed: (index: number) => boolean,
): State | undefined {
  const replaced = present.value !== after.value || present.fades.some(({ index }) => !index);
  if (replaced || present.items.length === 0 || after.fades.some(({ index }) => !index)) return;
  const held = present.held === after.held ? before.held : present.held;
  const stands = (index: number) =>
    (indices?.includes(index) ?? true) &&
    itemAt(present, index) === itemAt(after, index) &&
    present.fades.every((fade) => fade.index !== index || runs(after, fade));
  const heldAgain = (index: number) => held && !present.held && routed(index);
  const all = indicesOf(before, after, present);
  const items = all.map((i) => itemAt(stands(i) || heldAgain(i) ? before : present, i));
  const value = indices ? present.value : before.value;
  const same = value === present.value && all.every((i) => items[i - 1] === itemAt(present, i));
  if (same && held === present.held) return;
  const fades = present.fades.filter(({ index = 0 }) => !stands(index));
  const source = held || isUnset(present) ? "hand" : present.source;
  return { ...present, items, value, held, fades, source };
}

/** What to restore in order to take a change back. Nothing, if all of it has been overwritten. */
export function remainderOf(
  scene: SceneDescription,
  address: string,
  { before, after, indices }: Change,
  present: Saved,
): Saved | undefined {
  if (!("state" in before && "state" in after && "state" in present)) {
    const stands = "combination" in after && "combination" in present;
    return stands && after.combination === present.combination ? before : undefined;
  }
  // A rival parameter that has taken over since keeps what it decides.
  const { overriddenBy } =
    present.state.overriddenBy === after.state.overriddenBy ? before.state : present.state;
  // Routes may have moved the other items while the step was made.
  const shared = indices && before.state.source === "route" && before.state.items.length > 0;
  if (!shared && isUntouched(after.state, present.state)) {
    return { ...before, state: { ...before.state, overriddenBy } };
  }
  const routes = routesTo(scene, parseAddress(address));
  const routed = (index: number) => routes.some((route) => route.index === index);
  const merged = mergeItems([before.state, after.state, present.state], indices, routed);
  return merged && { ...present, state: { ...merged, overriddenBy } };
}
