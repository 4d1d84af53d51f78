import type { PartState, PartState_Parameter } from "../api/types";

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
