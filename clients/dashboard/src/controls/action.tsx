import { useState } from "preact/hooks";

import { act } from "../api/steering";
import type { ActionDescription } from "../api/types";
import { Choice, IndexBox, RowInput } from "./inputs";

interface Props {
  part: string;
  action: ActionDescription;
  items: number;
}

function Form({ part, action, items }: Props) {
  const [chosen, setIndex] = useState(1);
  // An edit may leave fewer items.
  const index = chosen <= items ? chosen : 1;
  const [values, setValues] = useState(action.arguments.map((row) => row.initial));
  const name = action.maxIndex > 0 ? `${action.name}[${index}]` : action.name;
  return (
    <>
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
    </>
  );
}

/** A form for one of a model's actions, made from its description. */
export function Action(props: Props) {
  return (
    <details class="action">
      <summary>{props.action.name}</summary>
      <Form {...props} />
    </details>
  );
}

/** One form for several actions that are alike. */
export function ActionFamily(props: { title: string; members: Props[] }) {
  const { title, members } = props;
  const [chosen, choose] = useState(0);
  const member = members[chosen] ?? members[0];
  if (!member) return null;
  const choices = members.map(({ action }) => action.name);
  return (
    <details class="action">
      <summary>{title}</summary>
      <Choice label="Action" choices={choices} value={chosen} onChange={choose} />
      <Form key={member.action.name} {...member} />
    </details>
  );
}
