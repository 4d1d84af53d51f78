// A moment, a selection or a day of a session, in the page's address: "#/replay/3?from=60&to=90.5".
// Its numbers are seconds into the session, as `temblor render --from` takes them.
import { useLayoutEffect } from "preact/hooks";

import type { Overview_ClockMark } from "../api/types";
import { useLatest } from "../live/hooks";
import { useObserved } from "../live/observable";
import { href, route } from "../route";
import { notify } from "../widgets/notices";
import { ticksDuring, timesOfDay } from "./calendar";
import { around, lengthOf, middleOf, type Span } from "./span";

const SHOWN_ROUND_A_MOMENT = 3_600_000;
const SELECTIONS_SHOWN = 3;

interface Place {
  tick?: number;
  selection?: Span;
  /** Such as "2026-05-31". */
  day?: string;
}

export function linkTo(session: string, { tick, selection, day = "" }: Place): string {
  const seconds = (ticks?: number) => (ticks === undefined ? "" : String(ticks / 1000));
  const [at, from, to] = [seconds(tick), seconds(selection?.from), seconds(selection?.to)];
  return href("replay", session, { at, from, to, day });
}

export interface Arrival {
  tick: number;
  selection?: Span;
  shown: Span;
}

/** Where an address leads, or why it leads nowhere. */
export function arrivalAt(
  details: URLSearchParams,
  clock: Overview_ClockMark[],
  whole: Span,
): Arrival | string {
  const day = details.get("day");
  if (day) {
    const shown = ticksDuring(clock, whole, timesOfDay(day));
    return shown ? { tick: shown.from, shown } : `This session did not play on ${day}.`;
  }
  const [at, from, to] = ["at", "from", "to"].map((name) => {
    const text = details.get(name);
    return text ? Math.round(1000 * Number(text)) : undefined;
  });
  const tick = at ?? from;
  if (tick === undefined) return { tick: whole.from, shown: whole };
  if ([at, from, to].some(Number.isNaN)) return "This link's times are not numbers of seconds.";
  if (tick < whole.from) return "The moment of this link has been removed from the log.";
  if (tick >= whole.to) return "The moment of this link lies past the session's end.";
  const selection = {
    from: Math.max(from ?? Infinity, whole.from),
    to: Math.min(to ?? 0, whole.to),
  };
  if (lengthOf(selection) <= 0) return { tick, shown: around(tick, SHOWN_ROUND_A_MOMENT, whole) };
  const both = { from: Math.min(tick, selection.from), to: Math.max(tick, selection.to) };
  return {
    tick,
    selection,
    shown: around(middleOf(both), SELECTIONS_SHOWN * lengthOf(both), whole),
  };
}

/** Calls back at first, and whenever a link is followed. */
export function usePlace(
  clock: Overview_ClockMark[],
  whole: Span,
  onArrive: (arrival: Arrival) => void,
): void {
  const { details } = useObserved(route);
  const latest = useLatest({ clock, whole, onArrive });
  useLayoutEffect(() => {
    const arrival = arrivalAt(details, latest.current.clock, latest.current.whole);
    if (typeof arrival === "string") notify(arrival);
    else latest.current.onArrive(arrival);
  }, [details, latest]);
}
