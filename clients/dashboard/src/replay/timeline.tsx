// A span of a session: loudness, with lanes of events and combinations. A click seeks, and a drag
// selects.
import { useMemo, useRef } from "preact/hooks";
import type uPlot from "uplot";

import type { Overview } from "../api/types";
import { shareOf } from "../controls/scale";
import { Track } from "../controls/track";
import { timeOfDay } from "../format";
import { clamp, mix } from "../geometry";
import { named } from "../live/parts";
import { Chart, type ChartOptions, timeAxis } from "../widgets/chart";
import { eventKind } from "../widgets/events";
import { useGestures } from "../widgets/gestures";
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
  const reel = useRef<HTMLDivElement>(null);
  const tickUnder = ({ clientX }: PointerEvent) => {
    const { left = 0, width = 1 } = reel.current?.getBoundingClientRect() ?? {};
    return Math.round(mix(ticks.min, ticks.max, clamp((clientX - left) / width)));
  };
  useGestures(reel, {
    onDrag: (pointer, press) => {
      if (Math.abs(pointer.clientX - press.clientX) <= CLICK_PIXELS) return;
      onSelect(between(tickUnder(press), tickUnder(pointer)));
    },
    onTap: (pointer) => onSeek(tickUnder(pointer)),
  });
  return (
    <div class="timeline">
      <div
        ref={reel}
        class="reel playable"
        style={{ "--lanes": overview.events.length + overview.combinations.length }}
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
      <Track
        key={ticks.min}
        label="Position"
        scale={{ min: ticks.min / 1000, max: ticks.max / 1000 }}
        value={clamp(tick, ticks.min, ticks.max) / 1000}
        unit={`s, at ${timeOfDay(calendar(tick))}`}
        onChange={(seconds) => onSeek(1000 * seconds)}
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
