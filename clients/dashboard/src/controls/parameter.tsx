// Controls made from the rows of a model's parameter table.
import { reset } from "../api/steering";
import type { ParameterDescription, PartState_Parameter } from "../api/types";
import { number } from "../format";
import { ListSetter } from "./list";
import { Setter } from "./setter";

export { Setter };

export function formatValue(row: ParameterDescription, value: number): string {
  if (row.type === "SWITCH") return value ? "on" : "off";
  return row.choices[value] ?? `${number(value)} ${row.unit}`.trim();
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

export function Parameter({ part, row, state, items, cycles }: Props) {
  const setter = { address: `${part}.${row.name}`, row, state };
  return (
    <div class="parameter" title={row.help}>
      {row.maxItems > 0 ? (
        <ListSetter {...setter} count={items} />
      ) : (
        <Setter {...setter} hint={row.help} value={state.inForce[0] ?? state.value} />
      )}
      <p class="help">{row.help}</p>
      {cycles && !state.cycling && (
        <button class="link note" onClick={() => reset(setter.address, "cycle")}>
          {`Pinned. Hand ${row.name} back to the combinations`}
        </button>
      )}
    </div>
  );
}
