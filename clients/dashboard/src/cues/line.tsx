// Piece time, with the timed cues, their fades and the playhead.
import { clamp } from "../geometry";
import { type Line, stopwatch } from "./timing";

export function CueLine({ line, now, last }: { line: Line; now: number; last?: string }) {
  const share = (ms: number) => `${100 * clamp(ms / line.length)}%`;
  return (
    <div
      class="cue-line"
      role="img"
      aria-label={`Piece time, from 0:00 to ${stopwatch(line.length)}`}
    >
      {line.fades.map(({ from, to }, index) => (
        <i key={index} class="fade" style={{ left: share(from), width: share(to - from) }} />
      ))}
      {line.marks.map(({ at, until, names }) => (
        <div
          key={at}
          class={`mark ${names.includes(last ?? "") ? "last" : ""}`}
          style={{ left: share(at), width: share(until - at) }}
          title={`${stopwatch(at)} ${names.join(", ")}`}
        >
          <span>{names.join(", ")}</span>
          <time>{stopwatch(at)}</time>
        </div>
      ))}
      <i class="playhead" style={{ left: share(now) }} />
    </div>
  );
}
