// The view is in the address, as in "#/play/sand", so that it can be bookmarked.
import { Observable } from "./live/observable";

export const VIEWS = ["monitor", "play", "edit", "replay", "visitors"] as const;
export type View = (typeof VIEWS)[number];

export interface Route {
  view: View;
  /** An instrument's name, a session's number or a date; empty for the usual one. */
  subject: string;
  /** What follows a question mark, as in "#/replay/3?at=90". */
  details: URLSearchParams;
}

function decode(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

function parse(): Route {
  const [path = "", details] = location.hash.split("?");
  const [, view, subject = ""] = path.split("/");
  return {
    view: VIEWS.find((known) => known === view) ?? "monitor",
    subject: decode(subject),
    details: new URLSearchParams(details),
  };
}

export function href(view: View, subject = "", details: Record<string, string> = {}): string {
  const path = subject ? `#/${view}/${encodeURIComponent(subject)}` : `#/${view}`;
  const more = new URLSearchParams(Object.entries(details).filter(([, value]) => value)).toString();
  return more ? `${path}?${more}` : path;
}

export const route = new Observable(parse());
addEventListener("hashchange", () => route.set(parse()));
