import type { ParameterDescription } from "../../api/types";
import { number } from "../../format";

/** Something that can be completed, and explained. */
export interface Word {
  name: string;
  /** A few words beside the name. */
  detail?: string;
  help?: string;
  /** Of a key: the texts that it takes. */
  choices?: string[];
  /** Of a key: whether it takes true and false. */
  isSwitch?: boolean;
  /** Of a key: what its value names. */
  names?: Named;
}

export type Named =
  | "models"
  | "rooms"
  | "instruments"
  | "presets"
  | "cues"
  | "files"
  | "sources"
  | "events"
  | "targets"
  | "actions"
  | "parameters";

function detailOf({ type, min, max, initial, unit, choices }: ParameterDescription): string {
  if (type.endsWith("FILE")) return "a file";
  if (type === "SWITCH") return `default ${initial ? "true" : "false"}`;
  if (type === "CHOICE") return `default ${choices[initial] ?? ""}`;
  const range = Math.max(-min, max) >= 1e15 ? "" : `${number(min)} to ${number(max)} ${unit}`;
  return [range.trim(), `default ${number(initial)}`].filter(Boolean).join(", ");
}

export function wordOf(row: ParameterDescription): Word {
  const notes = [row.help, row.maxItems > 0 && "Takes a list too", row.live && "Live"];
  return {
    name: row.name,
    detail: detailOf(row),
    help: notes.filter(Boolean).join(". "),
    choices: row.choices,
    isSwitch: row.type === "SWITCH",
    ...(row.type.endsWith("FILE") && { names: "files" }),
  };
}
