// Visitors in a day, a month or a year, across sessions: "#/visitors/2026-05".
import { useCallback, useLayoutEffect, useMemo, useState } from "preact/hooks";

import { ApiError, archive } from "../api/client";
import type { VisitorScope } from "../api/types";
import { useObserved } from "../live/observable";
import { browserZone } from "../replay/calendar";
import { href, route } from "../route";
import { Counts } from "./counts";
import { useFreshReply } from "./fresh_reply";
import { Highlights } from "./highlights";
import { isPeriod, resized, shifted, titleOf, todayIn, UNITS } from "./period";

interface PeriodProps {
  period: string;
  today: string;
  linkToPeriod: (period: string) => string;
}

function PeriodChooser({ period, today, linkToPeriod }: PeriodProps) {
  // While its year is being typed, a date is not yet one to go to.
  const [typed, setTyped] = useState("");
  useLayoutEffect(() => setTyped(period.length === UNITS.Day ? period : ""), [period]);
  const step = (by: number, name: string, arrow: string) => (
    <a class="button" href={linkToPeriod(shifted(period, by))} aria-label={name}>
      {arrow}
    </a>
  );
  const tab = (name: string, to: string, current: boolean) => (
    <a key={name} href={linkToPeriod(to)} aria-current={current && "page"}>
      {name}
    </a>
  );
  return (
    <nav class="periods" aria-label="Period">
      <div class="stepper">
        {step(-1, "Earlier", "‹")}
        {step(1, "Later", "›")}
        <h1>{titleOf(period)}</h1>
      </div>
      <div class="tabs">
        {tab("Yesterday", shifted(today, -1), false)}
        {Object.entries(UNITS).map(([unit, length]) =>
          tab(unit, resized(period, length, today), period.length === length),
        )}
      </div>
      <input
        type="date"
        aria-label="Go to a day"
        value={typed}
        onChange={({ currentTarget: { value } }) => {
          setTyped(value);
          if (isPeriod(value)) location.hash = linkToPeriod(value);
        }}
      />
    </nav>
  );
}

function ZoneNote({
  period,
  scope,
  asked,
}: {
  period: string;
  scope: VisitorScope;
  asked: string;
}) {
  const other = scope.siteTimeZone;
  return (
    <p class="note">
      {`Hours and days are in ${scope.timeZone || "the server's time zone"}. `}
      {other && (
        <a href={href("visitors", period, { zone: other })}>{`Use the installation's, ${other}`}</a>
      )}
      {!other && asked && asked !== browserZone() && (
        <a href={href("visitors", period)}>{`Use this browser's, ${browserZone()}`}</a>
      )}
    </p>
  );
}

/** A server may not know the browser's name for its zone. It then counts in its own, and says so. */
async function countVisitors(period: string, timeZone: string) {
  const ask = (zone: string) =>
    archive.CountVisitors({ query: { from: period, to: period, timeZone: zone, sensor: "" } });
  const counts = await ask(timeZone).catch((error: unknown) => {
    if (error instanceof ApiError && error.message.includes("time zone")) return ask("");
    throw error;
  });
  return { period, counts };
}

function Period({ period, today, zone }: { period: string; today: string; zone: string }) {
  const linkToPeriod = (other: string) => href("visitors", other, { zone });
  const { reply, fresh } = useFreshReply(
    useCallback(() => countVisitors(period, zone || browserZone()), [period, zone]),
  );
  const scope = reply?.counts.scope;
  const [wanted, choose] = useState("");
  const sensor = scope?.sensors.includes(wanted) ? wanted : "";
  const [counted = "", timeZone = ""] = [reply?.period, scope?.timeZone];
  const query = useMemo(
    () => ({ from: counted, to: counted, timeZone, sensor }),
    [counted, timeZone, sensor],
  );
  return (
    <div class="visitors">
      <PeriodChooser {...{ period, today, linkToPeriod }} />
      {reply && scope && (
        <div class={`report ${fresh ? "" : "stale"}`} aria-busy={!fresh}>
          <Counts {...reply} chosen={sensor} onChoose={choose} linkToPeriod={linkToPeriod} />
          <Highlights measure="BUSIEST" query={query} />
          <Highlights measure="LOUDEST" query={query} />
          <ZoneNote {...{ period, scope }} asked={zone} />
        </div>
      )}
    </div>
  );
}

export function Visitors() {
  const { subject, details } = useObserved(route);
  const zone = details.get("zone") ?? "";
  const today = todayIn(zone || browserZone());
  const period = subject || today.slice(0, UNITS.Month);
  if (isPeriod(period)) return <Period {...{ period, today, zone }} />;
  return (
    <p class="empty">{`“${subject}” is no day, month or year. Write one as 2026-05-31, 2026-05 or 2026.`}</p>
  );
}
