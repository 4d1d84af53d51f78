// What to send so that a parameter takes a value, and keeps it.
import { named } from "../live/parts";
import type { Address } from "./address";
import type { Assignment, RouteDescription, SceneDescription } from "./types";

/** A list's items, and the number that stands for those past its end. */
export interface List {
  items: number[];
  rest?: number;
}

export function assignmentsOf(
  parameter: string,
  value: number | List,
  hold: boolean,
): Assignment[] {
  if (typeof value === "number") {
    return [hold ? { parameter, text: `hold ${value}` } : { parameter, number: value }];
  }
  const { items, rest } = value;
  const [first] = items;
  if (first === undefined) return assignmentsOf(parameter, rest ?? 0, hold);
  return [
    ...(rest === undefined ? [] : [{ parameter, number: rest }]),
    { parameter, list: { items } },
    // Holding one item holds the list.
    ...(hold ? assignmentsOf(`${parameter}[1]`, first, true) : []),
  ];
}

/** Those that write the parameter, or some of the items that the address means. */
export function routesTo(scene: SceneDescription, address: Address): RouteDescription[] {
  return scene.routes.filter(
    ({ kind, part, name, index }) =>
      kind === "PARAMETER" &&
      part === address.part &&
      name === address.name &&
      (index === undefined || address.index === undefined || index === address.index),
  );
}

/** Whether a route or a score would overrule a value that was only set. */
export function isContested(scene: SceneDescription, address: Address): boolean {
  const rows = named(scene.instruments, address.part)?.model?.parameters ?? [];
  return (
    !!named(rows, address.name)?.scored ||
    routesTo(scene, address).some(({ takeover }) => takeover === "jump")
  );
}
