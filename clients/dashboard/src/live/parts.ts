import type { Address } from "../api/address";
import type { PartState, PartState_Parameter, Status } from "../api/types";

export function stateOf(
  part: PartState | undefined,
  name: string,
): PartState_Parameter | undefined {
  return part?.parameters.find((parameter) => parameter.name === name);
}

export function valueOf(part: PartState | undefined, name: string): number {
  return stateOf(part, name)?.value ?? 0;
}

export function named<T extends { name: string }>(items: T[], name: string): T | undefined {
  return items.find((item) => item.name === name);
}

/** Counts from 0. */
export function itemOf(part: PartState | undefined, name: string, index: number): number {
  return stateOf(part, name)?.items[index] ?? valueOf(part, name);
}

/** An instrument's or a room's. */
export function partIn(status: Status, name: string): PartState | undefined {
  return named(status.instruments, name) ?? named(status.rooms, name);
}

export function stateAt(status: Status, { part, name }: Address): PartState_Parameter | undefined {
  return stateOf(partIn(status, part), name);
}
