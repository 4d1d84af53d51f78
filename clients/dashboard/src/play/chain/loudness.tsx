import { useMemo, useState } from "preact/hooks";

import { output, useFrames } from "../../live/hooks";
import { AXIS, Chart, type ChartOptions } from "../../widgets/chart";
import { palette } from "../../widgets/palette";
import { useHistory } from "../history";

const SECONDS = 30;
const FLOOR = 1e-4;

const threshold = (stroke: string) => ({ stroke, width: 1, dash: [4, 4], points: { show: false } });

const OPTIONS: ChartOptions = {
  padding: [8, 12, 0, 0],
  pxAlign: false,
  scales: {
    x: { time: false, range: [-SECONDS, 0] },
    y: {
      distr: 3,
      range: (_, low, high) => [Math.min(low / 1.5, 1e-3), Math.max(high * 1.5, 0.03)],
    },
  },
  axes: [
    {
      ...AXIS,
      size: 26,
      values: (_, ticks) => ticks.map((second) => (second === 0 ? "now" : `${second} s`)),
    },
    { ...AXIS, size: 50, ticks: { show: false } },
  ],
  series: [
    {},
    {
      stroke: palette.sand,
      fill: `${palette.sand}14`,
      width: 1.5,
      points: {
        show: true,
        size: 6,
        width: 0,
        fill: palette.sand,
        filter: ({ data }) => [data[0].length - 1],
      },
    },
    threshold(palette.leaf),
    threshold(palette.water),
    { paths: () => null, points: { show: true, size: 7, width: 0, fill: palette.water } },
  ],
};

export function Loudness({ name, low, high }: { name: string; low: number; high: number }) {
  const history = useHistory(1000 * SECONDS, () => ({
    loudness: Math.max(FLOOR, ...output(name, "loudness")),
    rested: output(name, "kinetic_event").some(Boolean),
  }));
  const [now, setNow] = useState(0);
  useFrames(({ tick }) => setNow(tick));
  const data = useMemo(() => {
    // The thresholds run across the whole chart, also where there is no history yet.
    const seconds = [-SECONDS - 1, ...history.map(({ tick }) => (tick - now) / 1000)];
    const level = (value: number) => seconds.map(() => Math.max(value, FLOOR));
    // The fall through the lower one takes no time, so no frame shows it, but its event tells of it.
    const rests = history.map(({ value }) => (value.rested ? Math.max(low, FLOOR) : null));
    const loudness = history.map(({ value }, i) => rests[i] ?? value.loudness);
    return [seconds, [null, ...loudness], level(high), level(low), [null, ...rests]] satisfies [
      number[],
      ...unknown[],
    ];
  }, [history, now, low, high]);
  return (
    <Chart class="square" label="Loudness against its thresholds" options={OPTIONS} data={data} />
  );
}
