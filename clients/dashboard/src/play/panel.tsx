// An instrument's controls, all made from its model's description.
import { useState } from "preact/hooks";

import type { InstrumentDescription, PartState } from "../api/types";
import { Action, ActionFamily } from "../controls/action";
import { formatValue, Parameter } from "../controls/parameter";
import { stateOf } from "../live/parts";
import { Card, Figures } from "../widgets/card";
import { viewOf } from "./models";

interface Props {
  instrument: InstrumentDescription;
  part: PartState | undefined;
}

function countItems({ instrument, part }: Props, name: string, limit: number): number {
  return Math.min(limit, viewOf(instrument)?.items?.(part, name) ?? limit);
}

export function Parameters(props: Props) {
  const { instrument, part } = props;
  const [sought, setSought] = useState("");
  const [explained, setExplained] = useState(false);
  const table = instrument.model?.parameters ?? [];
  const rows = (viewOf(instrument)?.order?.(table) ?? table).flatMap((row) => {
    const state = stateOf(part, row.name);
    return state && `${row.name} ${row.help}`.toLowerCase().includes(sought.toLowerCase())
      ? [{ row: { ...row, max: viewOf(instrument)?.most?.(part, row.name) ?? row.max }, state }]
      : [];
  });
  const fixed = rows.filter(({ row }) => !row.live);
  const explainer = (
    <button class="link" aria-pressed={explained} onClick={() => setExplained(!explained)}>
      Explain
    </button>
  );
  return (
    <Card title="Parameters" aside={explainer} class={explained ? "explained" : ""}>
      <input
        type="text"
        aria-label="Find a parameter"
        placeholder="Find"
        value={sought}
        onInput={(event) => setSought(event.currentTarget.value)}
      />
      {rows.map(
        ({ row, state }) =>
          row.live && (
            <Parameter
              key={row.name}
              {...{ row, state }}
              part={instrument.name}
              items={countItems(props, row.name, row.maxItems)}
              cycles={instrument.cycles.some((cycle) => cycle.parameter === row.name)}
            />
          ),
      )}
      {fixed.length > 0 && (
        <details>
          <summary>Fixed by the scene</summary>
          <Figures
            of={fixed.map(({ row, state }) => [
              row.name,
              row.type.endsWith("FILE") ? state.file || "none" : formatValue(row, state.value),
            ])}
          />
        </details>
      )}
    </Card>
  );
}

export function Actions(props: Props) {
  const { name, model } = props.instrument;
  if (!model?.actions.length) return null;
  const family = viewOf(props.instrument)?.family;
  const forms = model.actions.map((action) => ({
    part: name,
    action,
    items: countItems(props, action.name, action.maxIndex),
  }));
  const members = forms.filter(({ action }) => family && action.name.startsWith(family.prefix));
  return (
    <Card title="Actions">
      {forms.map((form) => !members.includes(form) && <Action key={form.action.name} {...form} />)}
      {family && <ActionFamily title={family.title} members={members} />}
    </Card>
  );
}
