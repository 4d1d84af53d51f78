// A bar for each sensor in each hour, day or month. They stand side by side, since one person may
// pass several sensors.
import { count } from "../format";
import { countOf, loggedTime, type Row, type Sensor } from "./rows";

/** A round number that no bar passes, and whose half is whole. */
function topOf(most: number): number {
  const decade = 10 ** Math.floor(Math.log10(Math.max(most, 1)));
  const fits = (top: number) => top >= Math.max(most, 4) && top % 2 === 0;
  return (
    [1, 1.2, 1.6, 2, 3, 4, 5, 6, 8].map((step) => Math.round(10 * step * decade) / 10).find(fits) ??
    10 * decade
  );
}

function Column({ row, sensors, top }: { row: Row; sensors: Sensor[]; top: number }) {
  const bars = sensors.flatMap((sensor) => {
    const visitors = countOf(row.visitors, sensor.name);
    return visitors === undefined ? [] : [{ ...sensor, visitors }];
  });
  const counts = bars.map(({ name, visitors }) => `${count(visitors, "visitor")} at ${name}`);
  const logged = row.loggedMs === "0" ? "not logged" : `${loggedTime(row)} logged`;
  const uncounted = bars.length === 0 && row.loggedMs !== "0" ? ["not counted"] : [];
  const says = `${row.name}: ${[...counts, ...uncounted, logged].join(", ")}`;
  const picture = (
    <>
      <span class={`bars ${bars.length === 0 && !row.future ? "unknown" : ""}`}>
        {bars.map(({ name, colour, visitors }) => (
          <i key={name} style={{ height: `${(100 * visitors) / top}%`, background: colour }}>
            {sensors.length === 1 && <b>{visitors.toLocaleString()}</b>}
          </i>
        ))}
      </span>
      <span
        class="logged"
        style={{ "--share": `${(100 * Number(row.loggedMs)) / Number(row.lengthMs)}%` }}
      />
      <span class="mark">{row.mark}</span>
    </>
  );
  return (
    <li aria-hidden={row.future}>
      {row.link ? (
        <a href={row.link} title={says} aria-label={says}>
          {picture}
        </a>
      ) : (
        <span role="img" title={row.future ? undefined : says} aria-label={says}>
          {picture}
        </span>
      )}
    </li>
  );
}

export function Bars({ rows, sensors }: { rows: Row[]; sensors: Sensor[] }) {
  const counts = rows.flatMap((row) => sensors.map(({ name }) => countOf(row.visitors, name) ?? 0));
  const top = topOf(Math.max(0, ...counts));
  return (
    <div class="visitor-chart">
      <div class="scale" aria-hidden="true">
        {[top, top / 2, 0].map((level) => (
          <span key={level}>{level.toLocaleString()}</span>
        ))}
      </div>
      <ol class={rows.length > 12 ? "many" : ""}>
        {rows.map((row) => (
          <Column key={row.key} {...{ row, sensors, top }} />
        ))}
      </ol>
    </div>
  );
}
