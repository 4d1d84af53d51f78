// A period's totals, its chart and its table.
import type { VisitorCounts } from "../api/types";
import { Bars } from "./bars";
import { countOf, csvOf, loggedTime, type Row, rowsOf, type Sensor, sensorsOf } from "./rows";

const UNIT_NAMES: Partial<Record<string, string>> = { HOUR: "Hour", DAY: "Day", MONTH: "Month" };

interface Props {
  period: string;
  counts: VisitorCounts;
  /** Empty for all. */
  chosen: string;
  onChoose: (sensor: string) => void;
  linkToPeriod: (period: string) => string;
}

function Totals({ counts, chosen, onChoose }: Props) {
  const sensors = sensorsOf(counts);
  const { visitors = {}, loggedMs = "0" } = counts.total ?? {};
  if (sensors.length === 0) {
    const why =
      loggedMs === "0" ? "Nothing of this time is in the log" : "No sensor was counting visitors";
    return <p class="empty">{`${why}, so the count is unknown.`}</p>;
  }
  return (
    <div class="totals" role="group" aria-label="Totals">
      {sensors.map(({ name, colour }) => {
        const total = countOf(visitors, name) ?? 0;
        const figure = (
          <>
            <b>{total.toLocaleString()}</b>{" "}
            <span>
              <i style={{ background: colour }} />
              {`${total === 1 ? "visitor" : "visitors"} at ${name}`}
            </span>
          </>
        );
        return sensors.length === 1 ? (
          <p key={name}>{figure}</p>
        ) : (
          <button
            key={name}
            aria-pressed={name === chosen}
            onClick={() => onChoose(name === chosen ? "" : name)}
          >
            {figure}
          </button>
        );
      })}
      {loggedMs !== "0" && (
        <p class="dim">
          <b>{loggedTime({ loggedMs })}</b> <span>logged</span>
        </p>
      )}
    </div>
  );
}

function Table({ unit, rows, sensors }: { unit: string; rows: Row[]; sensors: Sensor[] }) {
  return (
    <table>
      <thead>
        <tr>
          {[unit, "Logged", ...sensors.map(({ name }) => name)].map((heading, index) => (
            <th key={index} scope="col">
              {heading}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows
          .filter(({ future }) => !future)
          .map((row) => (
            <tr key={row.key}>
              <th scope="row">{row.link ? <a href={row.link}>{row.name}</a> : row.name}</th>
              <td class="dim">{loggedTime(row)}</td>
              {sensors.map(({ name }) => (
                <td key={name}>{countOf(row.visitors, name)?.toLocaleString() ?? "–"}</td>
              ))}
            </tr>
          ))}
      </tbody>
    </table>
  );
}

export function Counts(props: Props) {
  const { period, counts, chosen, linkToPeriod } = props;
  const sensors = sensorsOf(counts);
  const rows = rowsOf(counts, linkToPeriod);
  const unit = UNIT_NAMES[counts.by] ?? "";
  const imported = counts.scope?.importedSessions ?? [];
  const csv = `data:text/csv;charset=utf-8,${encodeURIComponent(csvOf(counts, rows, sensors))}`;
  return (
    <section class="card" aria-label={`Visitors by the ${unit.toLowerCase()}`}>
      <header>
        <Totals {...props} />
        <a class="button" download={`visitors-${period}.csv`} href={csv}>
          Counts, CSV
        </a>
      </header>
      <Bars rows={rows} sensors={sensors.filter(({ name }) => !chosen || name === chosen)} />
      <ul class="legend dim">
        <li>
          <i class="logged" /> Share of the time that is logged
        </li>
        <li>
          <i class="unknown" /> Not counted
        </li>
        {sensors.length > 1 && (
          <li>Someone who passes two sensors is counted by each. Press a total to see it alone.</li>
        )}
        {imported.length > 0 && (
          <li>{`This includes imported sessions: ${imported.join(", ")}.`}</li>
        )}
      </ul>
      <details>
        <summary>As a table</summary>
        <Table {...{ unit, rows, sensors }} />
      </details>
    </section>
  );
}
