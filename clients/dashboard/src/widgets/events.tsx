import type { Event, SceneDescription } from "../api/types";
import { timeOfDay } from "../format";
import { named } from "../live/parts";
import { palette } from "./palette";

const KINDS: Partial<Record<string, { says: string; colour: string }>> = {
  kinetic: { says: "Came to rest", colour: palette.water },
  // Not "Visitor": someone who stays may fire again and again.
  distance: { says: "Presence", colour: palette.leaf },
  operator: { says: "Operator", colour: palette.ember },
  route: { says: "Route", colour: palette.text },
  cue: { says: "Cue", colour: palette.violet },
};

export function eventKind(kind: string): { says: string; colour: string } {
  return KINDS[kind] ?? { says: kind, colour: palette.dim };
}

/** One visitor may advance several instruments, and should take one line. */
function byCause(events: Event[]): [Event, ...Event[]][] {
  const causes = new Map<string, [Event, ...Event[]]>();
  for (const event of events) {
    const key = [event.tick, event.kind, event.source].join();
    causes.set(key, [event, ...(causes.get(key) ?? [])]);
  }
  return [...causes.values()];
}

interface Props {
  scene: SceneDescription;
  events: Event[];
  /** The time of day at a tick, for an event that has none of its own. */
  calendar: (tick: number) => number;
  most?: number;
  onChoose?: (tick: number) => void;
}

export function EventList({ scene, events, calendar, most, onChoose }: Props) {
  if (events.length === 0) return <p class="empty">Nothing has happened yet.</p>;
  const cycles = ({ instrument }: Event) => named(scene.instruments, instrument)?.cycles.length;
  return (
    <ol class="events">
      {byCause(events)
        .slice(0, most)
        .map((together, index) => {
          const [{ tick, unixMs, kind, source }] = together;
          const { says, colour } = eventKind(kind);
          const time = timeOfDay(Number(unixMs) || calendar(Number(tick)));
          const moves = together
            .filter(cycles)
            .map((one) => `${one.instrument}\u00a0→\u00a0${one.combination}`)
            .sort();
          return (
            <li key={index}>
              {onChoose ? (
                <button class="link" onClick={() => onChoose(Number(tick))}>
                  {time}
                </button>
              ) : (
                <time>{time}</time>
              )}
              <i style={{ background: colour }} />
              <span>{source ? `${says} ${kind === "cue" ? "" : "at "}${source}` : says}</span>
              <span class="dim">{moves.join(", ")}</span>
            </li>
          );
        })}
    </ol>
  );
}
