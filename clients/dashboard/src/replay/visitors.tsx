import { useMemo } from "preact/hooks";
import uPlot from "uplot";

import type { Overview } from "../api/types";
import { count } from "../format";
import { href } from "../route";
import { Card } from "../widgets/card";
import { AXIS, Chart, type ChartOptions, timeAxis } from "../widgets/chart";
import { palette } from "../widgets/palette";
import { dayOf } from "./calendar";

const HOUR_MS = 3_600_000;
const FEWEST_HOURS = 6;

const OPTIONS: ChartOptions = {
  ms: 1,
  padding: [8, 20, 0, 0],
  scales: { y: { range: (_, __, most) => [0, Math.max(4, most)] } },
  axes: [
    timeAxis(),
    {
      ...AXIS,
      size: 36,
      incrs: [1, 2, 5, 10, 20, 50, 100, 200, 500, 1000],
      ticks: { show: false },
    },
  ],
  series: [
    {},
    {
      fill: palette.leaf,
      width: 0,
      points: { show: false },
      paths: uPlot.paths.bars?.({ size: [0.85], align: 1 }),
    },
  ],
};

export function Visitors({ overview: { hours, scene, fromUnixMs } }: { overview: Overview }) {
  const data = useMemo((): uPlot.AlignedData => {
    // Empty hours after the last give its bar room, and keep a lone one from filling the chart.
    const starts = hours.map((hour) => Number(hour.startUnixMs));
    do starts.push((starts.at(-1) ?? 0) + HOUR_MS);
    while (starts.length <= FEWEST_HOURS);
    return [starts, starts.map((_, i) => hours[i]?.visitors ?? null)];
  }, [hours]);
  const total = count(
    hours.reduce((sum, hour) => sum + hour.visitors, 0),
    "visitor",
  );
  const sensors = scene?.sensors.filter(({ countsVisitors }) => countsVisitors).length ?? 0;
  const together = sensors > 1 ? `, adding up ${sensors} sensors` : "";
  return (
    <Card title="Visitors per hour" aside={<span class="dim">{total}</span>}>
      <Chart class="strip" label={`${total}, by the hour`} options={OPTIONS} data={data} />
      <p class="note">
        {`Only of the span on show${together}. `}
        <a href={href("visitors", dayOf(Number(fromUnixMs)))}>See the whole day</a>
      </p>
    </Card>
  );
}
