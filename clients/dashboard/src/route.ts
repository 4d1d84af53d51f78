// The view is in the address, as in "#/play/sand", so that it can be bookmarked.
import { Observable } from "./live/observable";

export const VIEWS = ["monitor", "play", "edit", "replay"] as const;
export type View = (typeof VIEWS)[number];

export interface Route {
  view: View;
  /** An instrument's name or a session's number; empty for the first. */
  subject: string;
}

function decode(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

function parse(): Route {
  const [, view, subject = ""] = location.hash.split("/");
  return { view: VIEWS.find((known) => known === view) ?? "monitor", subject: decode(subject) };
}

export function href(view: View, subject = ""): string {
  return subject ? `#/${view}/${encodeURIComponent(subject)}` : `#/${view}`;
}

export const route = new Observable(parse());
addEventListener("hashchange", () => route.set(parse()));
