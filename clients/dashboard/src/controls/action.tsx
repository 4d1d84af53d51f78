import { useState } from "preact/hooks";

import { act } from "../api/steering";
import type { ActionDescription } from "../api/types";
import { IndexBox, RowInput } from "./parameter";

interface Props {
  part: string;
  action: ActionDescription;
  items: number;
}

/** A form for one of a model's actions, made from its description. */
export function Action({ part, action, items }: Props) {
  const [index, setIndex] = useState(1);
  const [values, setValues] = useState(action.arguments.map((row) => row.initial));
  const name = action.maxIndex > 0 ? `${action.name}[${index}]` : action.name;
  return (
    <details class="action">
      <summary>{action.name}</summary>
      <p class="note">{action.help}</p>
      {action.maxIndex > 0 && (
        <IndexBox of={action.name} items={items} value={index} onChange={setIndex} />
      )}
      {action.arguments.map((row, argument) => (
        <RowInput
          key={row.name}
          row={row}
          hint={row.help}
          value={values[argument] ?? row.initial}
          onChange={(value) => setValues(values.map((old, i) => (i === argument ? value : old)))}
        />
      ))}
      <button onClick={() => act(`${part}.${name}`, values)}>{name}</button>
    </details>
  );
}
