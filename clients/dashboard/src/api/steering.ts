// Changes to the sound. A slider or a finger makes them faster than the server should log them, so
// one request is under way at a time, and the next carries only the latest values.
import { attempt } from "../widgets/notices";
import { control } from "./client";
import type { ActRequest, Assignment } from "./types";

const PAUSE_MS = 20;

const assignments = new Map<string, Assignment>();
const actions: ActRequest[] = [];
let sending = false;

async function sendAll(): Promise<void> {
  if (sending) return;
  sending = true;
  // What one gesture sets goes together, and so lands in one tick.
  await Promise.resolve();
  while (assignments.size > 0 || actions.length > 0) {
    const batch = [...assignments.values()];
    assignments.clear();
    if (batch.length > 0) await attempt(control.Set({ assignments: batch }));
    const action = actions.shift();
    if (action) await attempt(control.Act(action));
    await new Promise((resume) => setTimeout(resume, PAUSE_MS));
  }
  sending = false;
}

/** Takes a number, a list of items, or text such as "cycle". */
export function set(parameter: string, value: number | number[] | string): void {
  const assignment: Assignment = { parameter };
  if (typeof value === "number") assignment.number = value;
  else if (typeof value === "string") assignment.text = value;
  else assignment.list = { items: value };
  assignments.set(parameter, assignment);
  void sendAll();
}

/** The server does `undo` by itself, unless the action is repeated within two seconds. */
export function act(action: string, values: number[] = [], undo = ""): void {
  const request = { action, arguments: values, undo };
  const waiting = actions.findIndex((other) => other.action === action && other.undo !== "");
  const undone = actions.some((other) => other.action === undo);
  if (waiting >= 0 && !undone) actions[waiting] = request;
  else actions.push(request);
  void sendAll();
}

/** Actions that make one gesture. They do not queue, and so land as close together as they can. */
export function actTogether(gesture: [action: string, values: number[]][]): void {
  for (const [action, values] of gesture) void attempt(control.Act({ action, arguments: values }));
}
