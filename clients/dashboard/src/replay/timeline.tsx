// A span of a session: loudness, with lanes of events and combinations. A click seeks, and a drag
// selects.
import type { TargetedPointerEvent } from "preact";
import { useMemo, useRef } from "preact/hooks";
import type uPlot from "uplot";

import type { Overview } from "../api/types";
import { shareOf } from "../controls/scale";
import { timeOfDay } from "../format";
import { clamp, mix } from "../geometry";
import { named } from "../live/parts";
import { Chart, type ChartOptions, timeAxis } from "../widgets/chart";
import { eventKind } from "../widgets/events";
import { palette, voiceColour } from "../widgets/palette";
import type { Calendar } from "./calendar";
import { between, type Span } from "./span";

const LANE_PIXELS = 11;
const HALF_LABEL_PIXELS = 26;
const CLICK_PIXELS = 6;

/** A colour for each bin, or none. */
function lanesOf({ events, combinations, scene }: Overview): (string | undefined)[][] {
  const marks = events.map(({ kind, counts }) =>
    counts.map((count) => (count > 0 ? eventKind(kind).colour : undefined)),
  );
  const bands = combinations.map((lane) => {
    const total = named(scene?.instruments ?? [], lane.instrument)?.combinations ?? 1;
    // Neighbouring combinations have nearly one hue, so they alternate in brightness.
    return lane.combinations.map((combination) =>
      voiceColour(combination, total, combination % 2 ? 0.35 : 0.7),
    );
  });
  return [...marks, ...bands];
}

function chartOf(overview: Overview, calendar: Calendar): [ChartOptions, uPlot.AlignedData] {
  const { loudness } = overview;
  const lanes = lanesOf(overview);
  const start = Number(overview.fromUnixMs);
  const end = start + Number(overview.toTick) - Number(overview.fromTick);
  // Loudness is logged by whole seconds, so the last one is not silence but unknown.
  const lastSecond = start + Number(overview.session?.endTick) - Number(overview.fromTick) - 1000;
  const known = loudness.map((level, bin) =>
    level === 0 && mix(start, end, bin / loudness.length) > lastSecond ? null : level,
  );
  const drawLanes = ({ ctx: context, bbox }: uPlot) => {
    const height = LANE_PIXELS * devicePixelRatio;
    lanes.forEach((colours, lane) => {
      const edge = (bin: number) => Math.round(bbox.left + (bbox.width * bin) / colours.length);
      colours.forEach((colour, bin) => {
        context.fillStyle = colour ?? "transparent";
        context.fillRect(
          edge(bin),
          lane * height,
          Math.max(1, edge(bin + 1) - edge(bin)),
          0.7 * height,
        );
      });
    });
  };
  const options: ChartOptions = {
    ms: 1,
    padding: [LANE_PIXELS * lanes.length + 4, 0, 0, 0],
    scales: { x: { range: [start, end] }, y: { range: [0, Math.max(1e-6, ...loudness)] } },
    axes: [
      timeAxis(
        (position) => calendar(Number(overview.fromTick) + position - start),
        HALF_LABEL_PIXELS,
      ),
      { show: false },
    ],
    series: [
      {},
      { stroke: palette.sand, fill: `${palette.sand}30`, width: 1, points: { show: false } },
    ],
    hooks: { draw: [drawLanes] },
  };
  return [
    options,
    [loudness.map((_, bin) => mix(start, end, (bin + 0.5) / loudness.length)), known],
  ];
}

interface Props {
  overview: Overview;
  calendar: Calendar;
  tick: number;
  selection: Span | undefined;
  onSeek: (tick: number) => void;
  onSelect: (span: Span | undefined) => void;
}

export function Timeline({ overview, calendar, tick, selection, onSeek, onSelect }: Props) {
  const [options, data] = useMemo(() => chartOf(overview, calendar), [overview, calendar]);
  const ticks = { min: Number(overview.fromTick), max: Number(overview.toTick) };
  const position = (at: number) => `${100 * shareOf(ticks, at)}%`;
  const press = useRef<{ x: number; tick: number; dragged: boolean }>(null);
  const tickUnder = ({ clientX, currentTarget }: TargetedPointerEvent<HTMLElement>) => {
    const box = currentTarget.getBoundingClientRect();
    return Math.round(mix(ticks.min, ticks.max, clamp((clientX - box.left) / box.width)));
  };
  return (
    <div class="timeline">
      <div
        class="reel"
        style={{ "--lanes": overview.events.length + overview.combinations.length }}
        onPointerDown={(event) => {
          event.currentTarget.setPointerCapture(event.pointerId);
          press.current = { x: event.clientX, tick: tickUnder(event), dragged: false };
        }}
        onPointerMove={(event) => {
          if (!press.current) return;
          press.current.dragged ||= Math.abs(event.clientX - press.current.x) > CLICK_PIXELS;
          if (press.current.dragged) onSelect(between(press.current.tick, tickUnder(event)));
        }}
        onPointerUp={() => press.current?.dragged === false && onSeek(press.current.tick)}
        onLostPointerCapture={() => (press.current = null)}
      >
        <Chart
          class="lanes"
          label="Loudness, events and combinations"
          options={options}
          data={data}
        />
        {overview.editTicks.map((edit, index) => (
          <i key={index} class="edit-mark" style={{ left: position(Number(edit)) }} />
        ))}
        {selection && (
          <i
            class="selection"
            style={{
              left: position(selection.from),
              right: `calc(100% - ${position(selection.to)})`,
            }}
          />
        )}
        {tick >= ticks.min && tick <= ticks.max && (
          <i class="playhead" style={{ left: position(tick) }} />
        )}
      </div>
      <input
        type="range"
        aria-label="Position"
        aria-valuetext={timeOfDay(calendar(tick))}
        max={500}
        value={500 * shareOf(ticks, tick)}
        style={{ "--share": position(tick) }}
        onInput={(event) =>
          onSeek(mix(ticks.min, ticks.max, event.currentTarget.valueAsNumber / 500))
        }
      />
      <ul class="legend dim">
        {[
          { says: "Loudness", colour: palette.sand },
          ...overview.events.map(({ kind }) => eventKind(kind)),
        ].map(({ says, colour }) => (
          <li key={says}>
            <i style={{ background: colour }} /> {says}
          </li>
        ))}
        {overview.editTicks.length > 0 && (
          <li>
            <i class="edit-mark" /> Scene edited
          </li>
        )}
        {overview.combinations.map(({ instrument }) => (
          <li key={instrument}>
            <i class="bands" /> {`Combinations of ${instrument}`}
          </li>
        ))}
      </ul>
    </div>
  );
}
