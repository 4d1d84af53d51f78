// Picks the columns on show, from up to a thousand.
import { useState } from "preact/hooks";

import { type Column, MOST_LANES, titleOf } from "./columns";

const MOST_OFFERED = 24;

interface Props {
  columns: Column[];
  shown: Column[];
  onChoose: (names: string[]) => void;
}

export function Chooser({ columns, shown, onChoose }: Props) {
  const [sought, setSought] = useState("");
  const found = columns.filter(({ header, name }) =>
    `${header} ${name}`.toLowerCase().includes(sought.trim().toLowerCase()),
  );
  // Those on show stay at hand, so that one can make room for another.
  const offered = new Set([...found.slice(0, MOST_OFFERED), ...shown]);
  const unlisted = found.filter((column) => !offered.has(column)).length;
  const full = shown.length >= MOST_LANES;
  const toggle = (column: Column) => {
    const others = shown.filter((other) => other !== column);
    onChoose((shown.includes(column) ? others : [...shown, column]).map(({ name }) => name));
  };
  return (
    <div class="tabs table-chooser" role="group" aria-label="Columns on show">
      {columns.length > MOST_OFFERED && (
        <input
          type="text"
          aria-label="Find a column"
          placeholder="Find a column"
          value={sought}
          onInput={(event) => setSought(event.currentTarget.value)}
        />
      )}
      {columns
        .filter((column) => offered.has(column))
        .map((column) => (
          <button
            key={column.name}
            title={column.name}
            aria-pressed={shown.includes(column)}
            disabled={full && !shown.includes(column)}
            onClick={() => toggle(column)}
          >
            <span>{titleOf(column)}</span>
          </button>
        ))}
      {unlisted > 0 && <span class="note">{`and ${unlisted.toLocaleString()} more`}</span>}
      {found.length === 0 && <span class="note">No column has that in its name.</span>}
      {full && <span class="note">{`Up to ${MOST_LANES} can be on show.`}</span>}
    </div>
  );
}
