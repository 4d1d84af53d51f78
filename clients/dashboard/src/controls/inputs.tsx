// Inputs that know nothing of the server.
import { useState } from "preact/hooks";

import { number } from "../format";
import { notify } from "../widgets/notices";
import type { Scale } from "./scale";
import { Track } from "./track";

interface Input<T> {
  label: string;
  /** After the label, as far as there is room. */
  hint?: string;
  value: T;
  onChange: (value: T) => void;
}

function Name({ label, unit, hint }: { label: string; unit?: string; hint?: string }) {
  return (
    <span class="name">
      <b>{label}</b>
      {unit && <span class="unit">{`(${unit})`}</span>}
      {hint && <span class="hint">{hint}</span>}
    </span>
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
  return (
    <input
      class="number"
      type="text"
      // A phone's decimal keypad has no minus sign.
      inputMode={scale.min < 0 ? "text" : "decimal"}
      aria-label={label}
      value={typed ?? number(held ?? value)}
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

export function Slider({ label, hint, value, onChange, scale, unit = "" }: SliderProps) {
  return (
    <div class="control">
      <Name {...{ label, unit, hint }} />
      <span class="value">
        <NumberBox {...{ label, value, onChange, scale }} />
      </span>
      <Track {...{ label, value, onChange, scale, unit }} />
    </div>
  );
}

export function Switch({ label, hint, value, onChange }: Input<boolean>) {
  return (
    <label class="control">
      <Name {...{ label, hint }} />
      <input
        aria-label={label}
        type="checkbox"
        role="switch"
        checked={value}
        onChange={(event) => onChange(event.currentTarget.checked)}
      />
    </label>
  );
}

/** The value is an index among the choices. */
export function Choice({
  label,
  hint,
  value,
  onChange,
  choices,
}: Input<number> & { choices: string[] }) {
  return (
    <label class="control">
      <Name {...{ label, hint }} />
      <select
        aria-label={label}
        value={value}
        onChange={(event) => onChange(Number(event.currentTarget.value))}
      >
        {choices.map((choice, index) => (
          <option key={index} value={index}>
            {choice}
          </option>
        ))}
      </select>
    </label>
  );
}
