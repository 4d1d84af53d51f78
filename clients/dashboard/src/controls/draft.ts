import { useLayoutEffect, useRef, useState } from "preact/hooks";

import { upheavals } from "../api/steering";

/** Long enough for a change to be logged, to sound, and to be reported back. */
const ROUND_TRIP_MS = 1500;

/**
 * What a control should show: a person's own change for a moment, and then the server's value
 * again. A change that was refused thus springs back. An undo, a reset or a preset ends the moment.
 */
export function useDraft<T>(actual: T, send: (value: T) => void): [T, (value: T) => void] {
  const [draft, setDraft] = useState<{ value: T }>();
  const expiry = useRef(0);
  useLayoutEffect(() => upheavals.subscribe(() => setDraft(undefined)), []);
  const change = (value: T) => {
    send(value);
    setDraft({ value });
    clearTimeout(expiry.current);
    expiry.current = window.setTimeout(() => setDraft(undefined), ROUND_TRIP_MS);
  };
  return [draft ? draft.value : actual, change];
}
