import { useRef, useState } from "preact/hooks";

import { archive } from "../api/client";
import type { SceneDescription, Session } from "../api/types";
import { count, date, duration, timeOfDay } from "../format";
import { href } from "../route";
import { SessionView } from "./session_view";
import { useReply } from "../live/reply";

const SESSIONS_LISTED = 200;
const RENEWAL_MS = 10_000;

const listSessions = () => archive.ListSessions();

/** Whether a session played during a day, given as "2026-05-31" in local time. */
function playedOn(day: string, { startedUnixMs, endUnixMs }: Session): boolean {
  const at = (time: string) => new Date(`${day}T${time}`).getTime();
  return Number(startedUnixMs) <= at("23:59:59.999") && Number(endUnixMs) >= at("00:00");
}

function Sessions({ sessions, chosen }: { sessions: Session[]; chosen: string }) {
  const [day, setDay] = useState("");
  const listed = sessions
    .filter((session) => day === "" || playedOn(day, session))
    .slice(0, SESSIONS_LISTED);
  const dateOf = (session: Session | undefined) => session && date(Number(session.startedUnixMs));
  return (
    <nav class="sessions" aria-label="Sessions">
      <input
        type="date"
        aria-label="Show only one day"
        value={day}
        onChange={(event) => setDay(event.currentTarget.value)}
      />
      {listed.length === 0 && <p class="empty">Nothing played on that day.</p>}
      <ol>
        {listed.map((session, index) => (
          <li key={session.id}>
            {dateOf(session) !== dateOf(listed[index - 1]) && <h2>{dateOf(session)}</h2>}
            <a href={href("replay", session.id)} aria-current={session.id === chosen && "page"}>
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
