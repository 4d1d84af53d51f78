// Text that has not been applied. It is kept for this tab, so that it survives a reload.
import { Observable } from "../live/observable";

export interface Unapplied {
  text: string;
  /** What it was made from. */
  base: { text: string; tag: string };
}

/** A proxy may have several servers under one origin. */
const KEY = `unapplied scene ${location.pathname}`;

function restore(): Unapplied | undefined {
  try {
    return (JSON.parse(sessionStorage.getItem(KEY) ?? "null") as Unapplied | null) ?? undefined;
  } catch {
    return undefined;
  }
}

export const unapplied = new Observable(restore());

unapplied.subscribe((value) => {
  try {
    // If the new text does not fit, an older one must not come back in its place.
    sessionStorage.removeItem(KEY);
    if (value) sessionStorage.setItem(KEY, JSON.stringify(value));
  } catch {
    // Storage is off or full. The warning before leaving remains.
  }
});

addEventListener("beforeunload", (event) => {
  if (unapplied.value) event.preventDefault();
});
