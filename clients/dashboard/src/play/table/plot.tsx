// A table's lanes under their axis, with the playhead, its time, and play and pause.
import { set } from "../../api/steering";
import type { TableDescription } from "../../api/types";
import { useDraft } from "../../controls/draft";
import { output, useOutputs } from "../../live/hooks";
import { valueOf } from "../../live/parts";
import { Badge } from "../../widgets/card";
import { palette } from "../../widgets/palette";
import { useKeys } from "../keys";
import type { PictureProps } from "../model";
import type { Column } from "./columns";
import { ColumnLane, RowsLane } from "./lane";
import { type Playhead, usePlayhead, useSeekByPointer } from "./playhead";
import { Ruler } from "./ruler";
import { timeAt } from "./time_axis";

const COLOURS = [palette.sand, palette.water, palette.leaf];

function PlayButton({ instrument, part, playhead }: PictureProps & { playhead: Playhead }) {
  const [paused, pause] = useDraft(valueOf(part, "paused") !== 0, (on) =>
    set(`${instrument.name}.paused`, Number(on)),
  );
  const ended = playhead.position === 1 && !valueOf(part, "loop");
  const toggle = () => {
    if (ended) playhead.seeker.seek(0);
    pause(!paused && !ended);
  };
  useKeys({ p: toggle });
  return (
    <button class="primary" aria-keyshortcuts="p" onClick={toggle}>
      {paused || ended ? "Play" : "Pause"}
    </button>
  );
}

export function Plot(props: PictureProps & { table: TableDescription; columns: Column[] }) {
  const { instrument, part, playable, table, columns } = props;
  useOutputs(instrument.name, ["progress", ...columns.map(({ name }) => name)]);
  const playhead = usePlayhead(instrument);
  const { progress, position } = playhead;
  const plot = useSeekByPointer(playhead.seeker, playable);
  const stepped = valueOf(part, "between") === 0;
  return (
    <>
      <div class="table-transport">
        {playable && <PlayButton {...props} playhead={playhead} />}
        <time role="timer">{timeAt(table, position)}</time>
        <span class="dim">{table.timeHeader}</span>
        {!playable && valueOf(part, "paused") !== 0 && <Badge tone="quiet">paused</Badge>}
      </div>
      <div
        class={`table-plot ${playable ? "playable" : ""}`}
        style={{ "--position": `${100 * position}%`, "--lanes": Math.max(1, columns.length) }}
        ref={plot}
      >
        <Ruler times={table} {...{ playhead, playable }} />
        <ul aria-label="Columns">
          {columns.length === 0 && <RowsLane table={table} />}
          {columns.map((column, index) => (
            <ColumnLane
              key={column.name}
              {...{ table, column, stepped, progress }}
              colour={COLOURS[index % COLOURS.length] ?? palette.text}
              value={output(instrument.name, column.name)[0]}
            />
          ))}
        </ul>
      </div>
    </>
  );
}
