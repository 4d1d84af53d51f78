// A system of equations, as far as its description tells. Copies count from 0 here.
import type { InstrumentDescription, PartState } from "../../api/types";
import { named, valueOf } from "../../live/parts";

export const SETTER_PREFIX = "set_";
const BUILT_IN_OUTPUTS = ["t", "restarts"];
/** The states of this many copies have a value in their trails for every step. */
export const STEPPED_COPIES = 16;
export const TICKS_PER_SECOND = 1000;

export interface System {
  name: string;
  copies: number;
  rateHz: number;
  states: string[];
  /** The states, and then the helpers. */
  variables: string[];
  events: string[];
  /** Two copies for each link, counted from 1. */
  links: number[];
}

export function systemOf(
  { name, model }: InstrumentDescription,
  part: PartState | undefined,
): System {
  const own = (model?.outputs ?? []).filter((output) => !BUILT_IN_OUTPUTS.includes(output.name));
  const variables = own.flatMap((output) => (output.pulse ? [] : output.name));
  return {
    name,
    copies: valueOf(part, "copies") || 1,
    rateHz: valueOf(part, "rate_hz") || TICKS_PER_SECOND,
    states: variables.filter((variable) => named(model?.actions ?? [], SETTER_PREFIX + variable)),
    variables,
    events: own.flatMap((output) => (output.pulse ? output.name : [])),
    links: model?.links ?? [],
  };
}

/** One copy's item of an output or an action, such as "x[3]". */
export function itemName({ copies }: System, name: string, copy: number): string {
  return copies > 1 ? `${name}[${copy + 1}]` : name;
}

/** The ticks from one value of a trail to the next. */
export function spacingOf({ states, rateHz }: System, name: string, copy: number): number {
  const stepped = copy < STEPPED_COPIES && states.includes(name);
  return stepped ? Math.min(1, TICKS_PER_SECOND / rateHz) : 1;
}
