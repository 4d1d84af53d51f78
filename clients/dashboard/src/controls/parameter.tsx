// Controls made from the rows of a model's parameter table.
import { useState } from "preact/hooks";

import { set } from "../api/steering";
import type { ParameterDescription, PartState_Parameter } from "../api/types";
import { number } from "../format";
import { useDraft } from "./draft";
import { Choice, NumberBox, Slider, Switch } from "./inputs";

export function formatValue(row: ParameterDescription, value: number): string {
  if (row.type === "SWITCH") return value ? "on" : "off";
  return row.choices[value] ?? `${number(value)} ${row.unit}`.trim();
}

interface RowProps {
  row: ParameterDescription;
  label?: string;
  hint?: string;
  value: number;
  onChange: (value: number) => void;
}

/** The input that suits the row's type. */
export function RowInput({ row, label = row.name, hint, value, onChange }: RowProps) {
  const input = { label, hint, value, onChange };
  if (row.type === "CHOICE") return <Choice {...input} choices={row.choices} />;
  if (row.type !== "SWITCH") return <Slider {...input} scale={row} unit={row.unit} />;
  return <Switch {...input} value={value !== 0} onChange={(on) => onChange(Number(on))} />;
}

/** Sets the parameter at an address, such as "sand.h" or "web.mass[3]". */
export function Setter({ address, ...row }: Omit<RowProps, "onChange"> & { address: string }) {
  const [value, change] = useDraft(row.value, (changed) => set(address, changed));
  return <RowInput {...row} value={value} onChange={change} />;
}

/** Chooses one of a parameter's or an action's items, from 1. */
export function IndexBox(props: {
  of: string;
  items: number;
  value: number;
  onChange: (index: number) => void;
}) {
  const { of, items, value, onChange } = props;
  return (
    <div class="control">
      <span class="name dim">{`${of} 1 to ${items}`}</span>
      <span class="value">
        <button
          class="small"
          aria-label={`Previous ${of}`}
          disabled={value <= 1}
          onClick={() => onChange(value - 1)}
        >
          −
        </button>
        <NumberBox
          label={`Which ${of}`}
          scale={{ type: "INTEGER", min: 1, max: items }}
          {...{ value, onChange }}
        />
        <button
          class="small"
          aria-label={`Next ${of}`}
          disabled={value >= items}
          onClick={() => onChange(value + 1)}
        >
          +
        </button>
      </span>
    </div>
  );
}

interface Props {
  /** The instrument or room. */
  part: string;
  row: ParameterDescription;
  state: PartState_Parameter;
  /** How many particles, gaps or speakers there are to give a value each. */
  items: number;
  /** Whether the scene's combinations list it. */
  cycles?: boolean;
}

function ItemSetter({ part, row, state, items }: Props) {
  const [chosen, setIndex] = useState(1);
  // An edit may leave fewer items.
  const index = chosen <= items ? chosen : 1;
  const label = `${row.name}[${index}]`;
  return (
    <>
      <IndexBox of={row.name} items={items} value={index} onChange={setIndex} />
      <Setter
        key={label}
        address={`${part}.${label}`}
        {...{ row, label }}
        value={state.items[index - 1] ?? state.value}
      />
    </>
  );
}

export function Parameter(props: Props) {
  const { part, row, state, cycles } = props;
  const address = `${part}.${row.name}`;
  const uneven = state.items.some((item) => item !== state.value);
  return (
    <div class="parameter" title={row.help}>
      <Setter address={address} row={row} hint={row.help} value={state.value} />
      <p class="help">{row.help}</p>
      {state.cycling && <p class="note">Follows the combinations until you move it.</p>}
      {cycles && !state.cycling && (
        <button class="link note" onClick={() => set(address, "cycle")}>
          {`Pinned. Hand ${row.name} back to the combinations`}
        </button>
      )}
      {(props.items > 1 || uneven) && (
        <details class="items">
          <summary>{`${row.name}, one by one${uneven ? " (they differ)" : ""}`}</summary>
          <ItemSetter {...props} />
          {uneven && (
            <button class="link note" onClick={() => set(address, state.value)}>
              Make them all alike
            </button>
          )}
        </details>
      )}
    </div>
  );
}
