// An instrument's controls, all made from its model's description.
import { useState } from "preact/hooks";

import { reset } from "../api/steering";
import type {
  InstrumentDescription,
  ParameterDescription,
  PartState,
  PartState_Parameter,
} from "../api/types";
import { Action, ActionFamily } from "../controls/action";
import { formatValue, Parameter } from "../controls/parameter";
import { hasItemsBesideRoutes } from "../controls/routed_items";
import { number } from "../format";
import { installation } from "../live/installation";
import { useObserved } from "../live/observable";
import { named, stateOf } from "../live/parts";
import { Card, Figures } from "../widgets/card";
import { viewOf } from "./models";

const MOST_ITEMS_WRITTEN = 8;

interface Props {
  instrument: InstrumentDescription;
  part: PartState | undefined;
}

function countItems({ instrument, part }: Props, name: string, limit: number): number {
  return Math.min(limit, viewOf(instrument)?.items?.(part, name) ?? limit);
}

interface Entry {
  row: ParameterDescription;
  state: PartState_Parameter;
}

function Controls(props: Props & { entries: Entry[] }) {
  const { instrument, entries } = props;
  return entries.map(({ row, state }) => (
    <Parameter
      key={row.name}
      {...{ row, state }}
      part={instrument.name}
      items={countItems(props, row.name, row.maxItems)}
      cycles={instrument.cycles.some((cycle) => cycle.parameter === row.name)}
    />
  ));
}

/** A folded group says what is going on inside it. */
function Group(props: Props & { name: string; entries: Entry[]; open: boolean }) {
  const { name, entries, open } = props;
  const tally = (label: string, kind: string, wanted: (state: PartState_Parameter) => boolean) => {
    const found = entries.filter(({ state }) => wanted(state)).length;
    return found > 0 && <span class={`driver ${kind}`}>{`${found} ${label}`}</span>;
  };
  return (
    <details class="group" open={open}>
      <summary>
        <span>{name}</span>
        {tally("routed", "moving", ({ source }) => source === "route")}
        {tally("by hand", "hand", ({ source }) => source === "hand")}
        <span class="count">{entries.length}</span>
      </summary>
      <Controls {...props} />
    </details>
  );
}

function Fixed({ entries }: { entries: Entry[] }) {
  const inWords = ({ row, state }: Entry) => {
    if (row.type.endsWith("FILE")) return state.file || "none";
    if (state.items.length === 0) return formatValue(row, state.value);
    const items = state.items.slice(0, MOST_ITEMS_WRITTEN).map((item) => number(item));
    return `${items.join(", ")}${state.items.length > items.length ? ", …" : ""}`;
  };
  return (
    <details class="group">
      <summary>
        <span>Fixed by the scene</span>
        <span class="count">{entries.length}</span>
      </summary>
      <Figures of={entries.map((entry) => [entry.row.name, inWords(entry)])} />
    </details>
  );
}

export function Parameters(props: Props) {
  const { instrument, part } = props;
  const { parameters: table = [], groups = [] } = instrument.model ?? {};
  const [sought, setSought] = useState("");
  const [explained, setExplained] = useState(false);
  const entriesOf = (names: string[]) =>
    names.flatMap((name): Entry[] => {
      const [row, state] = [named(table, name), stateOf(part, name)];
      if (!row || !state || !`${name} ${row.help}`.toLowerCase().includes(sought.toLowerCase()))
        return [];
      return [{ row: { ...row, max: viewOf(instrument)?.most?.(part, name) ?? row.max }, state }];
    });
  const fixed = entriesOf(table.filter((row) => !row.live).map(({ name }) => name));
  const scene = useObserved(installation)?.scene;
  const byHand = (part?.parameters ?? []).filter(
    (state) =>
      state.source === "hand" ||
      (scene && hasItemsBesideRoutes(scene, { part: instrument.name, name: state.name }, state)),
  );
  const resetAll = () => {
    for (const { name } of byHand) reset(`${instrument.name}.${name}`);
  };
  const tools = (
    <span class="links">
      <button
        class="link"
        title="Resets all that was set by hand"
        disabled={byHand.length === 0}
        onClick={resetAll}
      >
        Reset all
      </button>
      <button class="link" aria-pressed={explained} onClick={() => setExplained(!explained)}>
        Explain
      </button>
    </span>
  );
  return (
    <Card title="Parameters" aside={tools} class={explained ? "explained" : ""}>
      <input
        type="text"
        aria-label="Find a parameter"
        placeholder="Find"
        value={sought}
        onInput={(event) => setSought(event.currentTarget.value)}
      />
      <div class="groups">
        {groups.map(({ name, parameters }, index) => {
          const entries = entriesOf(parameters);
          const open = index === 0 || sought !== "";
          return entries.length > 0 && <Group key={name} {...props} {...{ name, entries, open }} />;
        })}
        {fixed.length > 0 && <Fixed entries={fixed} />}
      </div>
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
