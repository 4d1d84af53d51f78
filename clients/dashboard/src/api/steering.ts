// Changes to the sound. A slider or a finger makes them faster than the server should log them, so
// one request is under way at a time, and the next carries only the latest values.
import { installation } from "../live/installation";
import { Observable } from "../live/observable";
import { stateAt } from "../live/parts";
import { type Direction, record, recordWhatChanges, travel } from "../undo/history";
import { currentStep, endStep } from "../undo/steps";
import { attempt, notify } from "../widgets/notices";
import { parseAddress } from "./address";
import { assignmentsOf, isContested, type List } from "./assignments";
import { control } from "./client";
import type { ActRequest, Assignment, Receipt } from "./types";

const PAUSE_MS = 20;

/** Counts the changes after which no control knows its own value, such as an undo. */
export const upheavals = new Observable(0);

const jobs: (() => Promise<unknown>)[] = [];
let sending = false;
/** The last job, while it is a Set that can still take more. */
let batch: { step: number; byAddress: Map<string, Assignment[]> } | undefined;
/** Those among the jobs. */
const actions: ActRequest[] = [];

async function sendAll(): Promise<void> {
  if (sending) return;
  sending = true;
  // What one gesture sets goes together, and so lands in one tick.
  await Promise.resolve();
  for (let job = jobs.shift(); job; job = jobs.shift()) {
    await attempt(job());
    await new Promise((resume) => setTimeout(resume, PAUSE_MS));
  }
  sending = false;
}

function enqueue(job: () => Promise<unknown>): void {
  jobs.push(job);
  void sendAll();
}

async function showNotes(reply: Promise<Receipt>): Promise<void> {
  const { notes } = await reply;
  if (notes.length > 0) notify(notes.join(" "));
}

function assign(address: string, assignments: Assignment[]): void {
  const step = currentStep();
  if (batch?.step !== step) {
    const { byAddress } = (batch = { step, byAddress: new Map<string, Assignment[]>() });
    enqueue(() => {
      if (batch?.byAddress === byAddress) batch = undefined;
      const request = { assignments: [...byAddress.values()].flat() };
      return record(step, [...byAddress.keys()], () => showNotes(control.Set(request)));
    });
  }
  batch.byAddress.delete(address);
  batch.byAddress.set(address, assignments);
}

/** The server sees to a mute by itself, since one that is lifted must not stay held. */
function mustHold(text: string): boolean {
  const [known, address] = [installation.value, parseAddress(text)];
  if (!known || address.name === "mute") return false;
  return isContested(known.scene, address) || !!stateAt(known.status, address)?.held;
}

/** A value that a route or a score would overrule is held against them, until it is reset. */
export function set(address: string, value: number | List): void {
  assign(address, assignmentsOf(address, value, mustHold(address)));
}

/** Hands a parameter back to whoever would have it, or with "cycle" to the combinations. */
export function reset(address: string, text: "default" | "cycle" = "default"): void {
  resetBy(address, [{ parameter: address, text }]);
}

/** A reset that takes several assignments. */
export function resetBy(address: string, assignments: Assignment[]): void {
  assign(address, assignments);
  upheavals.set(upheavals.value + 1);
}

function enqueueAlone(job: () => Promise<unknown>): void {
  endStep();
  upheavals.set(upheavals.value + 1);
  enqueue(job);
}

export function recallPreset(name: string, fadeS: number): void {
  const recall = () => showNotes(control.RecallPreset({ name, fadeS }));
  enqueueAlone(() => recordWhatChanges(`preset ${name}`, recall));
}

export function nextCombination(instrument: string): void {
  endStep();
  const step = currentStep();
  const next = () => control.Next({ instrument });
  enqueueAlone(() => record(step, [`${instrument}.combination`], next));
}

export function retrace(direction: Direction): void {
  enqueueAlone(() => travel(direction));
}

/** The server does `undo` by itself, unless the action is repeated within two seconds. */
export function act(action: string, values: number[] = [], undo = ""): void {
  const request = { action, arguments: values, undo };
  const waiting = actions.findIndex((other) => other.action === action && other.undo !== "");
  const undone = actions.some((other) => other.action === undo);
  if (waiting >= 0 && !undone) {
    actions[waiting] = request;
  } else {
    actions.push(request);
    enqueue(() => control.Act(actions.shift()));
  }
}

/** Actions that make one gesture. They do not queue, and so land as close together as they can. */
export function actTogether(gesture: [action: string, values: number[]][]): void {
  for (const [action, values] of gesture) void attempt(control.Act({ action, arguments: values }));
}
