import { useEffect } from "preact/hooks";

import { retrace } from "../api/steering";
import { useObserved } from "../live/observable";
import { type Direction, history } from "./history";

/** A box that is being typed in has an undo of its own. */
function followKeys(event: KeyboardEvent): void {
  const { key, ctrlKey, metaKey, shiftKey, altKey, target } = event;
  if (!(ctrlKey || metaKey) || altKey || !["z", "y"].includes(key.toLowerCase())) return;
  if (target instanceof Element && target.matches("[type=text], .editor *")) return;
  event.preventDefault();
  retrace(shiftKey || key.toLowerCase() === "y" ? "redo" : "undo");
}

function Button({ direction, label, keys }: { direction: Direction; label: string; keys: string }) {
  const step = useObserved(history)[direction].at(-1);
  return (
    <button
      aria-keyshortcuts={keys}
      title={step && `${label} ${step.title} (${keys})`}
      disabled={!step}
      onClick={() => retrace(direction)}
    >
      {label}
    </button>
  );
}

/** Shows once this page has changed something. */
export function UndoBar() {
  const { undo, redo } = useObserved(history);
  useEffect(() => {
    addEventListener("keydown", followKeys);
    return () => removeEventListener("keydown", followKeys);
  }, []);
  if (undo.length + redo.length === 0) return null;
  return (
    <div class="undo-bar" role="group" aria-label="History">
      <Button direction="undo" label="Undo" keys="Control+Z" />
      <span class="dim" aria-live="polite">
        {undo.at(-1)?.title ?? "All undone"}
      </span>
      <Button direction="redo" label="Redo" keys="Control+Shift+Z" />
    </div>
  );
}
