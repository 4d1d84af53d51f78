import { useLayoutEffect, useRef } from "preact/hooks";
import uPlot from "uplot";

import { date, timeOfDay } from "../format";
import { useLatest } from "../live/hooks";
import { FONT, palette } from "./palette";

export type ChartOptions = Omit<uPlot.Options, "width" | "height">;

export const AXIS: uPlot.Axis = {
  font: FONT,
  stroke: palette.dim,
  grid: { show: false },
  ticks: { stroke: palette.line, width: 1, size: 4 },
};

const [MINUTE_MS, DAY_MS] = [60_000, 86_400_000];

/**
 * Times of day, with the date wherever it changes. Its unit is a millisecond, and `timeAt` gives
 * the time at a position on an axis that has pauses. Labels within `margin` pixels of an end are left out.
 */
export function timeAxis(timeAt = (position: number) => position, margin = 0): uPlot.Axis {
  const values: uPlot.Axis.DynamicValues = (chart, positions, _axis, _space, stepMs) => {
    const { min = 0, max = 1 } = chart.scales.x ?? {};
    const fits = (position: number) =>
      (chart.width * Math.min(position - min, max - position)) / (max - min) >= margin;
    const days = positions.map((position) =>
      fits(position) ? date(timeAt(position), { day: "numeric", month: "short" }) : null,
    );
    if (stepMs >= DAY_MS) return days;
    return positions.map((position, i) => {
      if (!fits(position)) return null;
      const time = timeOfDay(timeAt(position), stepMs < MINUTE_MS ? "medium" : "short");
      return days[i] === days[i - 1] ? time : `${time}\n${days[i] ?? ""}`;
    });
  };
  // No two marks should fall within one second, and so read alike.
  const space: uPlot.Axis.Space = (_chart, _axis, from, to, pixels) =>
    Math.max(80, (1000 * pixels) / (to - from) - 1);
  return { ...AXIS, size: 40, gap: 2, space, values };
}

interface Props {
  label: string;
  class: string;
  /** Memoised: other options make another chart. */
  options: ChartOptions;
  data: uPlot.AlignedData;
}

/** A uPlot chart that fills its box. */
export function Chart({ label, class: kind, options, data }: Props) {
  const box = useRef<HTMLDivElement>(null);
  const chart = useRef<uPlot>(null);
  const latestData = useLatest(data);
  useLayoutEffect(() => {
    const element = box.current;
    if (!element) return undefined;
    const size = () => ({ width: element.clientWidth, height: element.clientHeight });
    const bare = { legend: { show: false }, cursor: { show: false } };
    const made = new uPlot({ ...bare, ...options, ...size() }, latestData.current, element);
    const observer = new ResizeObserver(() => made.setSize(size()));
    observer.observe(element);
    chart.current = made;
    return () => {
      observer.disconnect();
      made.destroy();
    };
  }, [options, latestData]);
  useLayoutEffect(() => chart.current?.setData(data), [data]);
  return <div ref={box} class={`chart ${kind}`} role="img" aria-label={label} />;
}
