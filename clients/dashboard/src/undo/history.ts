// What this page has changed, so that it can be taken back. The values before a change are asked
// of the server, since those on show are late by the scene's lead and more.
import { parseAddress, wholeOf } from "../api/address";
import { control } from "../api/client";
import type { SceneDescription, SetRequest, Status } from "../api/types";
import { list } from "../format";
import { installation } from "../live/installation";
import { Observable } from "../live/observable";
import { notify } from "../widgets/notices";
import { type Change, remainderOf } from "./remainder";
import { differences, requestsToRestore, requestsToYield, save, type Saved } from "./restore";

const MOST_STEPS = 200;
const MOST_NAMED = 2;

export interface Step {
  /** See steps.ts. None for one that can take no more. */
  number?: number;
  title: string;
  /** By address. */
  changes: Map<string, Change>;
}

export type Direction = "undo" | "redo";

/** The latest last. */
export const history = new Observable<Record<Direction, Step[]>>({ undo: [], redo: [] });

// Another session has other values. A replay in the rooms only interrupts this one.
let timeline: string | undefined;
installation.subscribe((known) => {
  const session = known?.status.session;
  if (session?.replay || session?.timeline === timeline) return;
  timeline = session?.timeline;
  history.set({ undo: [], redo: [] });
});

function changesBetween(before: Status, after: Status, addresses: string[]): Map<string, Change> {
  return new Map(
    addresses.flatMap((address) => {
      const [from, to] = [save(before, address), save(after, address)];
      return from && to ? [[address, { before: from, after: to }] as const] : [];
    }),
  );
}

function push(step: Step, earlier = history.value.undo): void {
  if (step.changes.size > 0) history.set({ undo: [...earlier, step].slice(-MOST_STEPS), redo: [] });
}

/** Makes a change to these parameters or items, as part of a step. */
export async function record(
  number: number,
  addresses: string[],
  change: () => Promise<unknown>,
): Promise<void> {
  const last = history.value.undo.at(-1);
  const begun = last?.number === number ? last : undefined;
  const changes = new Map(begun?.changes);
  const fresh = addresses.some((address) => !changes.has(wholeOf(address)));
  const earlier = fresh ? await control.GetStatus() : undefined;
  await change();
  const later = await control.GetStatus();
  for (const address of addresses) {
    const [whole, { index }] = [wholeOf(address), parseAddress(address)];
    const known = changes.get(whole);
    const [before, after] = [
      known?.before ?? (earlier && save(earlier, whole)),
      save(later, whole),
    ];
    const others = known ? known.indices : [];
    const indices = index && others ? [...new Set([...others, index])] : undefined;
    if (before && after) changes.set(whole, { before, after, indices });
  }
  const title =
    changes.size > MOST_NAMED ? `${changes.size} parameters` : list([...changes.keys()]);
  push(
    { number, title, changes },
    history.value.undo.filter((step) => step !== begun),
  );
}

/** Makes a change that is a step by itself, and of which only the server knows what it sets. */
export async function recordWhatChanges(title: string, change: () => Promise<unknown>) {
  const before = await control.GetStatus();
  await change();
  const after = await control.GetStatus();
  push({ title, changes: changesBetween(before, after, differences(before, after)) });
}

async function sendInTurn(requests: Partial<SetRequest>[]): Promise<void> {
  for (const request of requests) await control.Set(request);
}

/** Gives the status that it leaves. */
async function restore(scene: SceneDescription, wanted: Map<string, Saved>, now: number) {
  await sendInTurn(requestsToRestore(scene, wanted, now));
  const status = await control.GetStatus();
  const yielding = [...wanted].flatMap(([address, one]) =>
    "state" in one ? requestsToYield(scene, status, address, one.state.overriddenBy) : [],
  );
  await sendInTurn(yielding);
  return yielding.length > 0 ? control.GetStatus() : status;
}

/** Undoes or redoes a step. What has since been overwritten, or removed by an edit, is passed over. */
export async function travel(direction: Direction): Promise<void> {
  const [step, scene] = [history.value[direction].at(-1), installation.value?.scene];
  if (!step || !scene) return;
  const status = await control.GetStatus();
  const wanted = new Map<string, Saved>();
  for (const [address, change] of step.changes) {
    const present = save(status, address);
    const remainder = present && remainderOf(scene, address, change, present);
    if (remainder) wanted.set(address, remainder);
  }
  // One that the server refuses is dropped, or it would bar the way to those before it.
  history.set({ ...history.value, [direction]: history.value[direction].slice(0, -1) });
  if (wanted.size === 0) {
    return notify(`Nothing is left to ${direction} of ${step.title}: it has been changed since.`);
  }
  const restored = await restore(scene, wanted, Number(status.tick));
  const changes = changesBetween(status, restored, [...wanted.keys()]);
  for (const [address, change] of changes) change.indices = step.changes.get(address)?.indices;
  const back = direction === "undo" ? "redo" : "undo";
  history.set({
    ...history.value,
    [back]: [...history.value[back], { title: step.title, changes }],
  });
}
