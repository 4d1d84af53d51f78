// One column over the whole of a table's time, with its present value.
import { useMemo } from "preact/hooks";

import type { TableDescription } from "../../api/types";
import { count } from "../../format";
import { clamp, mix } from "../../geometry";
import { useThrottled } from "../../live/hooks";
import { Canvas, type Context2D, dot, line, type Point } from "../../widgets/canvas";
import { palette } from "../../widgets/palette";
import { type Column, rangeText, titleOf, valueText } from "./columns";
import { type Curve, curveOf, histogramOf } from "./curve";

/** The canvas overhangs its lane by this much, as table.css has it, so that no dot is cut. */
const OVERHANG = 4;
const READING_MS = 100;

function drawCurve(context: Context2D, [width, height]: Point, curve: Curve, colour: string): void {
  const toPixels = ([x, y]: Point): Point => [
    mix(OVERHANG, width - OVERHANG, x),
    mix(height - OVERHANG, OVERHANG, y),
  ];
  for (const envelope of curve.envelopes) {
    line(context, [...envelope, ...envelope.slice(0, 1)].map(toPixels), colour, 0.75);
    context.fillStyle = `${colour}70`;
    context.fill();
  }
  const thickness = curve.lines.some((points) => points.length > width / 2) ? 1 : 1.25;
  for (const points of curve.lines) line(context, points.map(toPixels), colour, thickness);
  const radius = curve.dots.length > width / 8 ? 1.25 : 2.5;
  for (const point of curve.dots) dot(context, toPixels(point), radius, colour);
  context.setLineDash([2, 4]);
  for (const points of curve.holds) line(context, points.map(toPixels), `${colour}70`);
}

/** The same element for the same curve, so that the moving playhead does not draw it again. */
function usePicture(title: string, curve: Curve, colour: string) {
  return useMemo(
    () => (
      <Canvas
        still
        label={`${title} against time`}
        draw={(context, ...size) => drawCurve(context, size, curve, colour)}
      />
    ),
    [title, curve, colour],
  );
}

interface Props {
  table: TableDescription;
  column: Column;
  colour: string;
  stepped: boolean;
  progress: number | undefined;
  value: number | undefined;
}

export function ColumnLane({ table, column, colour, stepped, progress, value }: Props) {
  const { name, unit, min, max } = column;
  const curve = useMemo(() => curveOf(table, column, stepped), [table, column, stepped]);
  const reading = useThrottled(value, READING_MS);
  const title = titleOf(column);
  return (
    <li style={{ "--colour": colour }}>
      <p>
        <b title={`${title}\nIts output is ${name}`}>{title}</b>
        <span class="dim">{rangeText(column)}</span>
        <span class="number">
          {reading !== undefined && `${valueText(column, reading)} ${unit}`.trim()}
        </span>
      </p>
      <div class="curve">
        {usePicture(title, curve, colour)}
        {value !== undefined && progress !== undefined && (
          <i
            style={{
              left: `${100 * progress}%`,
              bottom: `${100 * (min < max ? clamp((value - min) / (max - min)) : 0.5)}%`,
            }}
          />
        )}
      </div>
    </li>
  );
}

/** When the rows come, for a table with no column on show. */
export function RowsLane({ table }: { table: TableDescription }) {
  const curve = useMemo(() => histogramOf(table), [table]);
  const most = Math.max(...table.counts);
  return (
    <li>
      <p>
        <b>Rows</b>
        <span class="dim">{`A stroke is ${most > 1 ? "up to " : ""}${count(most, "row")}`}</span>
      </p>
      <div class="curve">{usePicture("Rows", curve, palette.sand)}</div>
    </li>
  );
}
