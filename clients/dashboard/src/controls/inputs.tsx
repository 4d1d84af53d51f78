// Inputs that know nothing of the server.
import type { ComponentChildren } from "preact";
import { useId, useState } from "preact/hooks";

import type { ParameterDescription } from "../api/types";
import { number } from "../format";
import { notify } from "../widgets/notices";
import type { Scale } from "./scale";
import { Track } from "./track";

interface Input<T> {
  label: string;
  /** After the label, as far as there is room. */
  hint?: string;
  /** Between the label and the value. */
  aside?: ComponentChildren;
  /** What a screen reader should add. */
  description?: string;
  value: T;
  onChange: (value: T) => void;
}

interface NameProps extends Pick<Input<never>, "label" | "hint"> {
  unit?: string;
  /** The input that a click on it works. */
  id?: string;
}

function Name({ label, unit, hint, id }: NameProps) {
  return (
    <label class="name" for={id}>
      <b>{label}</b>
      {unit && <span class="unit">{`(${unit})`}</span>}
      {hint && <span class="hint">{hint}</span>}
    </label>
  );
}

/**
 * Takes what was typed on Enter or on leaving. It stands still while it has the focus, since a new
 * value would undo the selection that someone is about to type over.
 */
export function NumberBox({ label, value, onChange, scale }: Input<number> & { scale: Scale }) {
  const [typed, setTyped] = useState<string>();
  const [held, hold] = useState<number>();
  const commit = () => {
    if (typed === undefined) return;
    setTyped(undefined);
    const entered = typed.trim() === "" ? NaN : Number(typed.replace(",", "."));
    const whole = scale.type === "INTEGER";
    if (entered >= scale.min && entered <= scale.max && (!whole || Number.isInteger(entered))) {
      onChange(entered);
    } else {
      notify(
        `${label} takes a ${whole ? "whole " : ""}number from ${number(scale.min)} to ${number(scale.max)}, not “${typed}”.`,
      );
    }
  };
  const shown = number(held ?? value);
  return (
    <input
      class="number"
      style={{ "--characters": shown.length }}
      type="text"
      // A phone's decimal keypad has no minus sign.
      inputMode={scale.min < 0 ? "text" : "decimal"}
      aria-label={label}
      value={typed ?? shown}
      onInput={(event) => setTyped(event.currentTarget.value)}
      onFocus={({ currentTarget }) => {
        hold(value);
        currentTarget.select();
      }}
      onBlur={() => {
        commit();
        hold(undefined);
      }}
      onKeyDown={({ key, currentTarget }) => {
        if (key === "Enter") currentTarget.blur();
        if (key === "Escape") setTyped(undefined);
      }}
    />
  );
}

interface SliderProps extends Input<number> {
  scale: Scale;
  unit?: string;
}

export function Slider({ hint, aside, description, unit = "", ...input }: SliderProps) {
  return (
    <div class="control">
      <Name label={input.label} {...{ unit, hint }} />
      <span class="value">
        {aside}
        <NumberBox {...input} />
      </span>
      <Track {...input} {...{ unit, description }} />
    </div>
  );
}

export function Switch({ label, hint, aside, description, value, onChange }: Input<boolean>) {
  const id = useId();
  return (
    <div class="control">
      <Name {...{ label, hint, id }} />
      <span class="value">
        {aside}
        <input
          id={id}
          aria-label={label}
          aria-description={description}
          type="checkbox"
          role="switch"
          checked={value}
          onChange={(event) => onChange(event.currentTarget.checked)}
        />
      </span>
    </div>
  );
}

function isOpen(id: string): boolean {
  return CSS.supports("selector(:open)") && !!document.getElementById(id)?.matches(":open");
}

/** The value is an index among the choices. */
export function Choice(props: Input<number> & { choices: string[] }) {
  const { label, hint, aside, description, value, onChange, choices } = props;
  const id = useId();
  // An open list stands still, though a score may change the value many times a second.
  const [opened, open] = useState<number>();
  return (
    <div class="control">
      <Name {...{ label, hint, id }} />
      <span class="value">
        {aside}
        <select
          id={id}
          aria-label={label}
          aria-description={description}
          value={opened !== undefined && isOpen(id) ? opened : value}
          onPointerDown={() => open(value)}
          onChange={(event) => {
            open(undefined);
            onChange(Number(event.currentTarget.value));
          }}
        >
          {choices.map((choice, index) => (
            <option key={index} value={index}>
              {choice}
            </option>
          ))}
        </select>
      </span>
    </div>
  );
}

type RowProps = Omit<Input<number>, "label"> & { row: ParameterDescription; label?: string };

/** The input that suits a row of a parameter table. */
export function RowInput({ row, label = row.name, ...rest }: RowProps) {
  const input = { label, ...rest };
  if (row.type === "CHOICE") return <Choice {...input} choices={row.choices} />;
  if (row.type !== "SWITCH") return <Slider {...input} scale={row} unit={row.unit} />;
  return (
    <Switch {...input} value={rest.value !== 0} onChange={(on) => rest.onChange(Number(on))} />
  );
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
