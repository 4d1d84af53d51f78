// A table of data: its columns against time, a playhead to drag, and how its file was read.
import { useMemo, useState } from "preact/hooks";

import type { TableDescription } from "../../api/types";
import { count } from "../../format";
import { Figure } from "../figure";
import type { ModelView, PictureProps } from "../model";
import { Chooser } from "./chooser";
import { usualColumns } from "./columns";
import { Plot } from "./plot";

function Notes({ notes }: { notes: string[] }) {
  return (
    <details class="table-notes">
      <summary>{`How the file was read (${count(notes.length, "note")})`}</summary>
      <ul>
        {notes.map((note, index) => (
          <li key={index}>{note}</li>
        ))}
      </ul>
    </details>
  );
}

function TableFigure(props: PictureProps & { table: TableDescription }) {
  const { scene, instrument, playable, table } = props;
  const usual = useMemo(() => {
    const prefix = `${instrument.name}.`;
    const routes = scene.routes.filter(({ from }) => from.startsWith(prefix));
    return usualColumns(
      table,
      routes.map(({ from }) => from.slice(prefix.length)),
    );
  }, [scene, instrument, table]);
  const [chosen = usual, choose] = useState<string[]>();
  const shown = table.columns.filter(({ name }) => chosen.includes(name));
  const size = `${count(Number(table.rows), "row")}, ${count(table.columns.length, "column")} of numbers.`;
  return (
    <Figure wide title={table.file} says={playable ? `${size} Drag to move the playhead.` : size}>
      <Plot {...props} columns={shown} />
      {table.columns.length > 1 && (
        <Chooser columns={table.columns} shown={shown} onChoose={choose} />
      )}
      {table.notes.length > 0 && <Notes notes={table.notes} />}
    </Figure>
  );
}

function Picture(props: PictureProps) {
  const table = props.instrument.model?.table;
  if (!table) return null;
  // A file that is read again may have other columns than those that were chosen.
  return (
    <TableFigure key={table.columns.map(({ name }) => name).join()} {...props} table={table} />
  );
}

export const table: ModelView = { Picture };
