import { useRef, useState } from "preact/hooks";

import { timeOfDay } from "../format";
import { notify } from "../widgets/notices";
import { WrongTime } from "./typed_times";

interface Props {
  label: string;
  unixMs: number | undefined;
  /** May throw WrongTime. */
  onType: (text: string) => void;
}

/** Takes what was typed on Enter or on leaving, and stands still while it has the focus. */
export function TimeField({ label, unixMs, onType }: Props) {
  const shown = unixMs === undefined ? "" : timeOfDay(unixMs);
  const [held, hold] = useState<string>();
  const edited = useRef(false);
  const leave = (text: string) => {
    hold(undefined);
    try {
      if (edited.current && text.trim() !== "") onType(text);
    } catch (error) {
      if (!(error instanceof WrongTime)) throw error;
      notify(error.message);
    }
  };
  return (
    <input
      class="time-field"
      type="text"
      aria-label={label}
      title="Type a time, such as 14:30 or 2026-05-31 14:30"
      placeholder="hh:mm:ss"
      autocomplete="off"
      enterKeyHint="go"
      value={held ?? shown}
      onFocus={({ currentTarget }) => {
        hold(shown);
        edited.current = false;
        currentTarget.select();
      }}
      onInput={({ currentTarget }) => {
        hold(currentTarget.value);
        edited.current = true;
      }}
      onBlur={({ currentTarget }) => leave(currentTarget.value)}
      onKeyDown={({ key, currentTarget }) => {
        if (key === "Escape") edited.current = false;
        if (key === "Enter" || key === "Escape") currentTarget.blur();
      }}
    />
  );
}
