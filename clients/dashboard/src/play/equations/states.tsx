// Reading a copy's variables, and setting its states.
import { actTogether } from "../../api/steering";
import { NumberBox } from "../../controls/inputs";
import { number } from "../../format";
import { feed } from "../../live/feed";
import { useObserved } from "../../live/observable";
import { wrap } from "./phases";
import { presentValue } from "./readings";
import { itemName, SETTER_PREFIX, type System } from "./system";

/** Slow enough to be read. */
export const READING_MS = 250;
const ANY_NUMBER = { min: -1e15, max: 1e15 };

/** Passes over whatever is not a state. */
export function setStates(system: System, copy: number, values: [string, number][]): void {
  actTogether(
    values
      .filter(([name]) => system.states.includes(name))
      .map(([name, value]) => [
        `${system.name}.${itemName(system, SETTER_PREFIX + name, copy)}`,
        [value],
      ]),
  );
}

interface Props {
  system: System;
  name: string;
  copy: number;
  wrapped: boolean;
  playable: boolean;
  label: string;
}

/** A variable's value. A state's can be typed over. */
export function Reading({ system, name, copy, wrapped, playable, label }: Props) {
  useObserved(feed.frame, READING_MS);
  const present = presentValue(system, name, copy);
  const value = present !== undefined && wrapped ? wrap(present) : present;
  if (!playable || !system.states.includes(name)) {
    return <span class="number">{value === undefined ? "…" : number(value)}</span>;
  }
  const change = (typed: number) => setStates(system, copy, [[name, typed]]);
  return (
    <span class="state">
      <NumberBox label={label} scale={ANY_NUMBER} value={value ?? 0} onChange={change} />
    </span>
  );
}
