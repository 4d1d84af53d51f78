import { useRef, useState } from "preact/hooks";

/** Long enough for a change to be logged, to sound, and to be reported back. */
const ROUND_TRIP_MS = 1500;

/**
 * What a control should show: a person's own change for a moment, and then the server's value
 * again. A change that was refused thus springs back.
 */
export function useDraft<T>(actual: T, send: (value: T) => void): [T, (value: T) => void] {
  const [draft, setDraft] = useState<{ value: T }>();
  const expiry = useRef(0);
  const change = (value: T) => {
    setDraft({ value });
    clearTimeout(expiry.current);
    expiry.current = window.setTimeout(() => setDraft(undefined), ROUND_TRIP_MS);
    send(value);
  };
  return [draft ? draft.value : actual, change];
}
