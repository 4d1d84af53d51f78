// The busiest or the loudest minutes of a period, each a click from its sound.
import { useCallback, useState } from "preact/hooks";

import { archive } from "../api/client";
import type { Highlights_Span, VisitorQuery } from "../api/types";
import { count, duration } from "../format";
import { DownloadLink } from "../replay/download_link";
import { linkTo } from "../replay/place";
import { lengthOf, spanOf } from "../replay/span";
import { Card } from "../widgets/card";
import { spelt } from "./period";
import { useFreshReply } from "./fresh_reply";

const MINUTES = [1, 2, 5, 10, 15, 30, 60];

function figureOf({ levelDb, visitors }: Highlights_Span): string {
  if (levelDb !== undefined) return `${levelDb.toFixed(1).replace("-", "−")} dB`;
  const counts = Object.entries(visitors).sort();
  if (counts.length === 1) return count(Number(counts[0]?.[1]), "visitor");
  return counts.map(([sensor, visits]) => `${visits} at ${sensor}`).join(", ");
}

function Highlight({ span, minutes }: { span: Highlights_Span; minutes: number }) {
  const { session, start, roomsSilent } = span;
  const selection = spanOf(span);
  const day = spelt(start.slice(0, 10), { weekday: "short", day: "numeric", month: "short" });
  const when = `${day}, ${start.slice(11, 19)}`;
  const shorter = lengthOf(selection) < 60_000 * minutes && `in ${duration(lengthOf(selection))}`;
  return (
    <li>
      <p>
        <time dateTime={start}>{when}</time>
        <span class="dim">
          {[figureOf(span), shorter, roomsSilent && "(rooms closed or muted)"]
            .filter(Boolean)
            .join(" ")}
        </span>
      </p>
      <a class="button" href={linkTo(session, { selection })} aria-label={`Replay ${when}`}>
        Replay
      </a>
      <DownloadLink
        session={session}
        span={selection}
        options={{ format: "flac", stereo: "1" }}
        label={`FLAC of ${when}`}
      >
        FLAC
      </DownloadLink>
    </li>
  );
}

interface Props {
  measure: "BUSIEST" | "LOUDEST";
  /** Memoised. */
  query: VisitorQuery;
}

export function Highlights({ measure, query }: Props) {
  const [minutes, setMinutes] = useState(5);
  const { reply, fresh } = useFreshReply(
    useCallback(
      () => archive.FindHighlights({ query, measure, seconds: 60 * minutes }),
      [query, measure, minutes],
    ),
  );
  const name = measure.toLowerCase();
  const length = (
    <select
      aria-label={`Length of the ${name} minutes`}
      value={minutes}
      onChange={(event) => setMinutes(Number(event.currentTarget.value))}
    >
      {MINUTES.map((choice) => (
        <option key={choice} value={choice}>
          {count(choice, "minute")}
        </option>
      ))}
    </select>
  );
  const none = measure === "LOUDEST" ? "The rooms were silent." : "No visitor was counted.";
  return (
    <Card title={`The ${name} minutes`} class="highlights" aside={length}>
      {reply?.spans.length === 0 && (
        <p class="empty">{reply.loggedMs === "0" ? "Nothing is logged." : none}</p>
      )}
      <ol class={fresh ? "" : "stale"} aria-busy={!fresh} inert={!fresh}>
        {reply?.spans.map((span) => (
          <Highlight key={`${span.session} ${span.fromTick}`} {...{ span, minutes }} />
        ))}
      </ol>
    </Card>
  );
}
