// One copy's variables and events against time, each in a lane with a scale of its own.
import { useRef, useState } from "preact/hooks";

import { Slider } from "../../controls/inputs";
import { count, number } from "../../format";
import { clamp } from "../../geometry";
import { feed } from "../../live/feed";
import { output } from "../../live/hooks";
import { useObserved } from "../../live/observable";
import {
  Canvas,
  caption,
  type Context2D,
  dot,
  type Draw,
  line,
  type Point,
} from "../../widgets/canvas";
import { Badge } from "../../widgets/card";
import { palette } from "../../widgets/palette";
import { Figure } from "../figure";
import { Extent } from "./extent";
import { ONE_TURN, wrap } from "./phases";
import { useTrails } from "./readings";
import { Reading, READING_MS } from "./states";
import { itemName, type System, TICKS_PER_SECOND } from "./system";
import type { Trail } from "./trail";
import type { Wrapping } from "./wrapping";

export const USUAL_LANES = 6;
/** With the portrait's, their trails stay within the 64 of a watch. */
const MOST_LANES = 12;
const MOST_POINTS = 60_000;
const SCALE_PIXELS = 48;
const COLOURS = [palette.sand, palette.water, palette.leaf];

/** Long enough to show a pattern, and short enough to show its parts. */
function fittingSeconds(rateHz: number, jumps: boolean): number {
  const steps = jumps ? 120 : rateHz > TICKS_PER_SECOND ? 1500 : 10_000;
  return Number(Math.min(10, steps / rateHz).toPrecision(1));
}

/** Many points in one column of pixels become its top and its bottom. A value holds until the next. */
function drawCurve(
  context: Context2D,
  xs: number[],
  ys: number[],
  holdPixels: number,
  leapPixels: number,
): void {
  let [column, top, bottom, firstY, lastX, lastY] = [NaN, NaN, NaN, NaN, NaN, NaN];
  const finishColumn = () => {
    if (top < Math.min(firstY, lastY)) context.lineTo(lastX, top);
    if (bottom > Math.max(firstY, lastY)) context.lineTo(lastX, bottom);
    context.lineTo(lastX, lastY);
  };
  context.beginPath();
  xs.forEach((x, i) => {
    const y = ys[i] ?? NaN;
    const joined = Math.abs(y - lastY) < leapPixels;
    if (Math.floor(x) !== column || !joined) {
      finishColumn();
      if (x - lastX > holdPixels) context.lineTo(x, lastY);
      if (joined) context.lineTo(x, y);
      else context.moveTo(x, y);
      column = Math.floor(x);
      top = bottom = firstY = y;
    }
    top = Math.min(top, y);
    bottom = Math.max(bottom, y);
    lastX = x;
    lastY = y;
  });
  finishColumn();
  context.stroke();
}

interface LaneProps {
  system: System;
  name: string;
  copy: number;
  trail: Trail;
  ticks: number;
  wrapping: Wrapping;
  playable: boolean;
}

function Lane({ system, name, copy, trail, ticks, wrapping, playable }: LaneProps) {
  const own = useRef(new Extent()).current;
  const [isEvent, wrapped] = [system.events.includes(name), wrapping.has(name)];
  const draw: Draw = (context, width, height) => {
    const [values = []] = trail.columns;
    const right = width - SCALE_PIXELS;
    const xs = trail.ticks.map((tick) => right * (1 - (trail.end - tick) / ticks));
    const across = (y: number): Point[] => [
      [0, y],
      [right, y],
    ];
    if (isEvent) {
      line(context, across(height / 2), palette.line);
      context.fillStyle = palette.ember;
      xs.forEach((x, i) => values[i] && context.fillRect(x - 1, height / 2 - 8, 1.5, 16));
      return;
    }
    const extent = wrapped ? ONE_TURN : own;
    if (!wrapped) own.follow([values], trail.end);
    const yOf = (value: number) => 2 + (height - 4) * (1 - extent.shareOf(value));
    if (extent.low < 0 && extent.high > 0) line(context, across(yOf(0)), palette.line);
    if (values.length === 0) return;
    const ys = (wrapped ? values.map(wrap) : values).map(yOf);
    const colour = COLOURS[system.variables.indexOf(name) % COLOURS.length] ?? palette.text;
    context.strokeStyle = colour;
    context.lineWidth = 1;
    context.lineJoin = "bevel";
    drawCurve(
      context,
      [...xs, right],
      [...ys, ys.at(-1) ?? NaN],
      (1.5 * right) / ticks,
      wrapped ? height / 2 : Infinity,
    );
    dot(context, [right, ys.at(-1) ?? NaN], 2, colour);
    caption(context, extent.labels[1], [width, 7], "right");
    caption(context, extent.labels[0], [width, height - 7], "right");
  };
  return (
    <li class={isEvent ? "event" : ""}>
      <b title={name}>{name}</b>
      {!isEvent && (
        <>
          <button
            class="link"
            aria-label={`Wrap ${name} to 2π`}
            title={`Wrap ${name} to 2π`}
            aria-pressed={wrapped}
            onClick={() => wrapping.choose(name, !wrapped)}
          >
            2π
          </button>
          <Reading
            {...{ system, name, copy, wrapped, playable }}
            label={`Value of ${itemName(system, name, copy)}`}
          />
        </>
      )}
      <Canvas label={`${name} against time`} draw={draw} />
    </li>
  );
}

/** The model's time, and how often a copy has blown up. */
export function Clock({ system }: { system: System }) {
  useObserved(feed.frame, READING_MS);
  const [[time], [restarts = 0]] = [output(system.name, "t"), output(system.name, "restarts")];
  return (
    <p class="buttons clock">
      {restarts > 0 && (
        <Badge tone="warning">{`Blew up and restarted ${count(restarts, "time")}`}</Badge>
      )}
      <span class="number dim">{time === undefined ? "" : `t = ${number(time)}`}</span>
    </p>
  );
}

interface Props {
  system: System;
  copy: number;
  names: string[];
  onNames: (names: string[]) => void;
  /** Whether the system seems to be a map. */
  jumps: boolean;
  wrapping: Wrapping;
  playable: boolean;
}

export function Lanes({ system, copy, names, onNames, jumps, wrapping, playable }: Props) {
  const [chosenSeconds, setSeconds] = useState<number>();
  const longest = Math.round(MOST_POINTS / Math.max(TICKS_PER_SECOND, system.rateHz));
  const scale = { min: 0.002, max: longest, logarithmic: true };
  const seconds = clamp(chosenSeconds ?? fittingSeconds(system.rateHz, jumps), scale.min, longest);
  const ticks = seconds * TICKS_PER_SECOND;
  const tracks = names.map((name) => ({ copy, names: [name] }));
  const trails = useTrails(system, tracks, (trail) => trail.keepTicks(ticks));
  const all = [...system.variables, ...system.events];
  const toggle = (name: string) =>
    onNames(all.filter((other) => names.includes(other) !== (other === name)));
  const typable = playable && system.states.length > 0;
  return (
    <Figure
      wide
      title={system.copies > 1 ? `Copy ${copy + 1} against time` : "Against time"}
      says={`The present is on the right.${typable ? " Type over a state to set it." : ""}`}
    >
      <ul class="lanes">
        {trails.map((trail, i) => (
          <Lane
            key={names[i]}
            name={names[i] ?? ""}
            {...{ system, copy, trail, ticks, wrapping, playable }}
          />
        ))}
      </ul>
      <div class="tools">
        <Slider label="Span" unit="s" scale={scale} value={seconds} onChange={setSeconds} />
        <Clock system={system} />
      </div>
      {all.length > USUAL_LANES && (
        <div class="tabs" role="group" aria-label="Variables on show">
          {all.map((name) => (
            <button
              key={name}
              aria-pressed={names.includes(name)}
              disabled={names.length >= MOST_LANES && !names.includes(name)}
              onClick={() => toggle(name)}
            >
              {name}
            </button>
          ))}
        </div>
      )}
    </Figure>
  );
}
