// A control for one address, with who drives it and a way to hand it back.
import type { ComponentChildren } from "preact";

import { parseAddress } from "../api/address";
import { reset, resetBy, set } from "../api/steering";
import type { ParameterDescription, PartState_Parameter } from "../api/types";
import { installation } from "../live/installation";
import { useObserved } from "../live/observable";
import { stateAt } from "../live/parts";
import { useDraft } from "./draft";
import { driverOf } from "./driver";
import { RowInput } from "./inputs";
import { resetOf } from "./routed_items";

interface Props {
  /** Such as "sand.h" or "web.mass[3]". */
  address: string;
  row: ParameterDescription;
  label?: string;
  hint?: string;
  value: number;
  /** The one that `value` is from. Default: the status's. */
  state?: PartState_Parameter;
  children?: ComponentChildren;
}

/** The input for a parameter, marked with its driver. */
export function DrivenInput(props: Props & { onChange: (value: number) => void }) {
  const { address: text, state: given, children, ...input } = props;
  const { row, label = row.name } = input;
  const address = parseAddress(text);
  const known = useObserved(installation);
  const state = given ?? (known && stateAt(known.status, address));
  const driver = known && state && driverOf(known.scene, known.status.cues, address, row, state);
  // A list has one source, which need not be true of each item.
  const tagged = driver && (address.index === undefined || driver.moving || state.held);
  const aside = driver && (
    <>
      {tagged && (
        <span class={`driver ${driver.tag} ${driver.moving ? "moving" : ""}`}>{driver.tag}</span>
      )}
      <button
        class="reset"
        aria-label={`Reset ${label}`}
        title={`Reset ${label}`}
        disabled={!driver.resettable}
        onClick={() => resetBy(...resetOf(known.scene, address, state))}
      >
        <svg viewBox="0 0 16 16" aria-hidden>
          <path d="M3.2 6.2a5.2 5.2 0 1 1-.2 3M2.6 2.6v3.8h3.8" />
        </svg>
      </button>
    </>
  );
  return (
    <div class={`driven ${driver?.moving ? "moving" : ""}`}>
      <RowInput {...input} aside={aside} description={driver && (driver.note || driver.tag)} />
      {children}
      {driver?.note && <p class="note">{driver.note}</p>}
    </div>
  );
}

/** Lifting a mute or a solo leaves no trace, unless the scene or a route would put it back. */
export function setMuteOrSolo(
  address: string,
  state: PartState_Parameter | undefined,
  on: boolean,
) {
  if (!on && state?.unsetValue === 0 && state.source !== "route") reset(address);
  else set(address, Number(on));
}

export function Setter(props: Props) {
  const { address, row, state } = props;
  const silences = row.type === "SWITCH" && (row.name === "mute" || row.name === "solo");
  const [value, change] = useDraft(props.value, (changed) =>
    silences ? setMuteOrSolo(address, state, changed !== 0) : set(address, changed),
  );
  return <DrivenInput {...props} value={value} onChange={change} />;
}
