// What this page has changed, so that it can be taken back. The values before a change are asked
// of the server, since those on show are late by the scene's lead and more.
import { wholeOf } from "../api/address";
import { control } from "../api/client";
import type { SceneDescription, SetRequest, Status } from "../api/types";
import { list } from "../format";
import { installation } from "../live/installation";
import { Observable } from "../live/observable";
import { differences, requestsToRestore, requestsToYield, save, type Saved } from "./restore";

const MOST_STEPS = 200;
const MOST_NAMED = 2;

export interface Step {
  /** See steps.ts. None for one that can take no more. */
  number?: number;
  title: string;
  /** By address. */
  saved: Map<string, Saved>;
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

function saveAll(status: Status, addresses: Iterable<string>): Map<string, Saved> {
  return new Map(
    [...addresses].flatMap((address) => {
      const saved = save(status, address);
      return saved ? [[address, saved] as const] : [];
    }),
  );
}

function push(step: Step, earlier = history.value.undo): void {
  if (step.saved.size > 0) history.set({ undo: [...earlier, step].slice(-MOST_STEPS), redo: [] });
}

/** Makes a change to these parameters, as part of a step. */
export async function record(
  number: number,
  addresses: string[],
  change: () => Promise<unknown>,
): Promise<void> {
  const last = history.value.undo.at(-1);
  const begun = last?.number === number ? last : undefined;
  const fresh = addresses.map(wholeOf).filter((address) => !begun?.saved.has(address));
  const before = fresh.length > 0 ? await control.GetStatus() : undefined;
  await change();
  if (!before) return;
  const saved = new Map([...(begun?.saved ?? []), ...saveAll(before, fresh)]);
  const title = saved.size > MOST_NAMED ? `${saved.size} parameters` : list([...saved.keys()]);
  push(
    { number, title, saved },
    history.value.undo.filter((step) => step !== begun),
  );
}

/** Makes a change that is a step by itself, and of which only the server knows what it sets. */
export async function recordWhatChanges(title: string, change: () => Promise<unknown>) {
  const before = await control.GetStatus();
  await change();
  push({ title, saved: saveAll(before, differences(before, await control.GetStatus())) });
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

/** Undoes or redoes a step. What an edit has since removed is passed over. */
export async function travel(direction: Direction): Promise<void> {
  const [step, scene] = [history.value[direction].at(-1), installation.value?.scene];
  if (!step || !scene) return;
  const status = await control.GetStatus();
  const present = saveAll(status, step.saved.keys());
  const wanted = new Map([...step.saved].filter(([address]) => present.has(address)));
  // One that the server refuses is dropped, or it would bar the way to those before it.
  history.set({ ...history.value, [direction]: history.value[direction].slice(0, -1) });
  await restore(scene, wanted, Number(status.tick));
  const back = direction === "undo" ? "redo" : "undo";
  const reverse = { title: step.title, saved: present };
  history.set({ ...history.value, [back]: [...history.value[back], reverse] });
}
