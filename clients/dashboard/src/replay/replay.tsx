import { useRef, useState } from "preact/hooks";

import { archive } from "../api/client";
import type { SceneDescription, Session } from "../api/types";
import { count, date, duration, timeOfDay } from "../format";
import { route } from "../route";
import { timesOfDay } from "./calendar";
import { linkTo } from "./place";
import { SessionView } from "./session_view";
import { useReply } from "../live/reply";

const SESSIONS_LISTED = 200;
const RENEWAL_MS = 10_000;

const listSessions = () => archive.ListSessions();

/** Whether a session played during a day, given as "2026-05-31" in local time. */
function playedOn(day: string, { startedUnixMs, endUnixMs }: Session): boolean {
  const { from, to } = timesOfDay(day);
  return Number(startedUnixMs) < to && Number(endUnixMs) > from;
}

function Sessions({ sessions, chosen }: { sessions: Session[]; chosen: string }) {
  const [day, setDay] = useState(route.value.details.get("day") ?? "");
  // To the session that played for longest on that day, and one from here before an imported one.
  const goTo = (picked: string) => {
    setDay(picked);
    const { from, to } = timesOfDay(picked);
    const lengthOn = ({ startedUnixMs, endUnixMs }: Session) =>
      Math.min(to, Number(endUnixMs)) - Math.max(from, Number(startedUnixMs));
    const [best] = sessions
      .filter((session) => playedOn(picked, session))
      .sort((a, b) => Number(a.imported) - Number(b.imported) || lengthOn(b) - lengthOn(a));
    if (best) location.hash = linkTo(best.id, { day: picked });
  };
  const listed = sessions
    .filter((session) => day === "" || playedOn(day, session))
    .slice(0, SESSIONS_LISTED);
  const dateOf = (session: Session | undefined) => session && date(Number(session.startedUnixMs));
  return (
    <nav class="sessions" aria-label="Sessions">
      <input
        type="date"
        aria-label="Go to a day"
        value={day}
        onChange={(event) => goTo(event.currentTarget.value)}
      />
      {listed.length === 0 && <p class="empty">Nothing played on that day.</p>}
      <ol>
        {listed.map((session, index) => (
          <li key={session.id}>
            {dateOf(session) !== dateOf(listed[index - 1]) && <h2>{dateOf(session)}</h2>}
            <a href={linkTo(session.id, { day })} aria-current={session.id === chosen && "page"}>
              <span>{`${timeOfDay(Number(session.startedUnixMs), "short")} ${session.title}`}</span>
              <span class="dim">{`№ ${session.id} · ${duration(Number(session.endTick) - Number(session.firstTick))} · ${count(Number(session.visitors), "visitor")}`}</span>
            </a>
          </li>
        ))}
      </ol>
    </nav>
  );
}

export function Replay({
  id,
  onScene,
}: {
  id: string;
  onScene: (scene?: SceneDescription) => void;
}) {
  const sessions = useReply(listSessions, () => RENEWAL_MS)?.sessions;
  // A session that begins later does not take the place of the one on show.
  const latest = useRef<string | undefined>(undefined);
  latest.current ??= sessions?.[0]?.id;
  if (!sessions) return null;
  if (!latest.current) return <p class="empty">No session has been logged.</p>;
  const chosen = id || latest.current;
  return (
    <div class="replay">
      <Sessions sessions={sessions} chosen={chosen} />
      <div class="session">
        {sessions.some((session) => session.id === chosen) ? (
          <SessionView key={chosen} session={chosen} onScene={onScene} />
        ) : (
          <p class="empty">{`The log has no session ${chosen}.`}</p>
        )}
      </div>
    </div>
  );
}
