// The controls of a parameter that has a value for each particle, gap or voice.
import { useRef, useState } from "preact/hooks";

import type { List } from "../api/assignments";
import { set } from "../api/steering";
import type { ParameterDescription, PartState_Parameter } from "../api/types";
import { number } from "../format";
import { range } from "../geometry";
import { useDraft } from "./draft";
import { IndexBox } from "./inputs";
import { extentOf, keepsRatios, moveTogether } from "./list_shape";
import { DrivenInput } from "./setter";

const MOST_WRITTEN = 8;
const MOST_BARS = 96;

interface Props {
  address: string;
  row: ParameterDescription;
  state: PartState_Parameter;
  /** How many items have an effect. */
  count: number;
}

/** Those that have an effect, with any that are left to the single value as just one. */
function listInForce({ state: { inForce, items, value }, count }: Props): List {
  const written = (inForce.length > 0 ? inForce : items).slice(0, count);
  return { items: written, rest: written.length < count ? value : undefined };
}

function valuesOf({ items, rest }: List): number[] {
  return rest === undefined ? items : [...items, rest];
}

/** A bar for each item, or for each run of them the one that is furthest from zero. */
function Bars({ list, count }: { list: List; count: number }) {
  const bars = Math.min(count, MOST_BARS);
  const heights = range(bars).map((bar) => {
    const [from = 0, to = 0] = [bar, bar + 1].map((edge) => Math.floor((edge * count) / bars));
    const run = range(to - from).map((i) => list.items[from + i] ?? list.rest ?? 0);
    const [low, high] = extentOf(run);
    return -low > high ? low : high;
  });
  const [low, high] = extentOf([0, ...heights]);
  const y = (value: number) => (high - value) / (high - low || 1);
  const path = heights.map((height, bar) => `M${bar + 0.1} ${y(0)}V${y(height)}h.8V${y(0)}`);
  return (
    <svg class="bars" viewBox={`0 0 ${bars} 1`} preserveAspectRatio="none" aria-hidden>
      <path d={path.join("")} />
    </svg>
  );
}

function inWords(list: List, count: number): string {
  const [low, high] = extentOf(valuesOf(list));
  if (count > MOST_WRITTEN) return `${count} items, from ${number(low)} to ${number(high)}`;
  return range(count)
    .map((i) => number(list.items[i] ?? list.rest ?? 0, 3))
    .join(", ");
}

function ItemSetter(props: Props & { index: number }) {
  const { address, row, state, index } = props;
  const list = listInForce(props);
  const item = `${address}[${index}]`;
  // The other items of a list that a score gave must stay as they are heard.
  const [value, change] = useDraft(list.items[index - 1] ?? state.value, (changed) =>
    state.inForce.length > 0
      ? set(address, { items: list.items.map((old, i) => (i === index - 1 ? changed : old)) })
      : set(item, changed),
  );
  const label = `${row.name}[${index}]`;
  return <DrivenInput address={item} {...{ row, state, label, value }} onChange={change} />;
}

/** One slider for the whole list, at its largest item, and a way to set the items one by one. */
export function ListSetter(props: Props) {
  const { address, row, state, count } = props;
  const [list, change] = useDraft(listInForce(props), (changed) => set(address, changed));
  const [low, high] = extentOf(valuesOf(list));
  const uneven = low < high;
  const stuck = low === row.min && (low !== 0 || !keepsRatios(row));
  const [chosen, setIndex] = useState(1);
  // An edit may leave fewer items.
  const index = chosen <= count ? chosen : 1;
  // Each move starts from the shape that the hand found, so that roundings do not add up.
  const moved = useRef<{ from: List; to: List }>(null);
  const move = (wanted: number) => {
    // Items that are alike stay a list, since its length may matter, as a filter's does.
    if (!uneven) return change({ items: list.items.map(() => wanted), rest: wanted });
    const from = moved.current?.to === list ? moved.current.from : list;
    const values = moveTogether(row, valuesOf(from), wanted);
    const to = { items: values.slice(0, from.items.length), rest: values[from.items.length] };
    moved.current = { from, to };
    change(to);
  };
  return (
    <>
      <DrivenInput {...{ address, row, state }} hint={row.help} value={high} onChange={move}>
        {uneven && (
          <p class="shape">
            <Bars list={list} count={count} />
            <span class="note">
              {inWords(list, count) + (stuck ? ` (${number(low)} is the least)` : "")}
            </span>
          </p>
        )}
      </DrivenInput>
      {count > 1 && (
        <details class="items">
          <summary>{`${row.name}, one by one`}</summary>
          <IndexBox of={row.name} items={count} value={index} onChange={setIndex} />
          <ItemSetter key={index} {...props} index={index} />
          {uneven && (
            <p class="note">
              {`The first slider moves the largest, and keeps the ${keepsRatios(row) ? "ratios" : "differences"}. `}
              <button
                class="link note"
                onClick={() => change({ items: list.items.map(() => high), rest: high })}
              >
                Make them all alike
              </button>
            </p>
          )}
        </details>
      )}
    </>
  );
}
