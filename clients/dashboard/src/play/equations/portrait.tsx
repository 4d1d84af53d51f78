// The phase portrait, on up to three axes. A single variable goes round a dial if it is a phase, and
// else is drawn against its next value, for a map, or against its change, for a flow.
import type { ComponentChildren, RefObject } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";

import { Choice, Slider } from "../../controls/inputs";
import type { Scale } from "../../controls/scale";
import { output } from "../../live/hooks";
import { Canvas, circle, type Context2D, dot, type Draw } from "../../widgets/canvas";
import { palette, voiceColour } from "../../widgets/palette";
import { Figure } from "../figure";
import { Extent } from "./extent";
import { drawDots, drawLine, jumpiness, type Orbit, pointOf } from "./orbit";
import { ONE_TURN, wrap } from "./phases";
import { type Axis, dial, plane, type Projection } from "./projection";
import { presentTick, type Track, useTrails } from "./readings";
import type { Space } from "./space";
import { setStates } from "./states";
import type { System } from "./system";
import type { Wrapping } from "./wrapping";

const AXIS_LABELS = ["Across", "Up", "Depth"];
const LENGTH: Scale = { type: "INTEGER", min: 10, max: 20_000, logarithmic: true };
const USUAL_LENGTH = 8000;
/** The other copies' trails are this much shorter. */
const COMPANION_SHARE = 1 / 25;
/** A longer trail would only go round and round. */
const DIAL_LENGTH = 200;
/** A motion that dies away must leave room to click it back to life. */
const NARROWEST = 1 / 6;

/** Undefined unless it is wanted and has been loaded. */
function useSpace(canvas: RefObject<HTMLCanvasElement | null>, wanted: boolean): Space | undefined {
  const [loaded, setLoaded] = useState<{ space: Space }>();
  useEffect(() => {
    if (!wanted) return undefined;
    const made = import("./space").then(({ Space }) => {
      const redraw = () => setLoaded((old) => old && { ...old });
      const space = canvas.current && new Space(canvas.current, redraw);
      if (space) setLoaded({ space });
      return space;
    });
    return () =>
      void made.then((space) => {
        space?.dispose();
        setLoaded(undefined);
      });
  }, [canvas, wanted]);
  return wanted ? loaded?.space : undefined;
}

/** Gives a single variable a second axis. */
function unfold([values = []]: number[][], dotted: boolean): number[][] {
  const [earlier, later] = [values.slice(0, -1), values.slice(1)];
  if (dotted) return [earlier, later];
  return [later, later.map((value, i) => value - (earlier[i] ?? NaN))];
}

function drawCrowd(context: Context2D, crowd: Orbit, projection: Projection): void {
  const copies = crowd[0]?.length ?? 0;
  const radius = copies > 2000 ? 0.8 : copies > 100 ? 1.8 : 3;
  // Neighbours share a colour, which is slow to change.
  const stride = Math.ceil(copies / 64);
  for (let copy = 0; copy < copies; copy++) {
    if (copy % stride === 0) context.fillStyle = voiceColour(copy, copies, 0.9);
    const [x, y] = pointOf(crowd, copy, projection);
    if (radius < 1) context.fillRect(x - radius, y - radius, 2 * radius, 2 * radius);
    else dot(context, [x, y], radius, context.fillStyle as string);
  }
}

interface AxesProps {
  system: System;
  axes: string[];
  onAxes: (axes: string[]) => void;
}

/** Picking a variable that another axis has swaps the two. */
function AxisChoices({ system: { variables }, axes, onAxes }: AxesProps) {
  const pick = (axis: number, name: string | undefined) => {
    const picked = axes.map((other) => (other === name ? axes[axis] : other));
    picked[axis] = name;
    onAxes(picked.filter((other) => other !== undefined));
  };
  const offered = variables.length > 1 ? Math.min(axes.length + 1, variables.length) : 0;
  return (
    <>
      {AXIS_LABELS.slice(0, offered).map((label, axis) => (
        <Choice
          key={label}
          label={label}
          choices={axis > 0 ? [...variables, "none"] : variables}
          value={axis < axes.length ? variables.indexOf(axes[axis] ?? "") : variables.length}
          onChange={(index) => pick(axis, variables[index])}
        />
      ))}
    </>
  );
}

interface Props extends AxesProps {
  copy: number;
  /** Those that leave a trail, with the chosen copy's last. */
  tracks: Track[];
  /** Whether every copy is shown where it is now. */
  crowded: boolean;
  wrapping: Wrapping;
  playable: boolean;
  /** Whether the system seems to be a map. */
  jumps: boolean;
  onJumps: (jumps: boolean) => void;
  /** More tools. */
  children: ComponentChildren;
}

export function Portrait(props: Props) {
  const { system, axes, copy, tracks, crowded, wrapping, playable, jumps, onJumps } = props;
  const [chosenDots, setDots] = useState<boolean>();
  const [length, setLength] = useState(USUAL_LENGTH);
  const dotted = chosenDots ?? jumps;
  const [first = ""] = axes;
  const onDial = axes.length === 1 && wrapping.has(first);
  const unfolded = axes.length === 1 && !onDial;
  const names = unfolded ? [first, dotted ? `next ${first}` : `change of ${first}`] : axes;

  const trails = useTrails(system, tracks, (trail, track) => {
    const share = track.copy === copy ? 1 : COMPANION_SHARE;
    trail.keepPoints(onDial ? DIAL_LENGTH : Math.max(2, Math.round(share * length)));
  });
  const [extents, setExtents] = useState(new Map<string, Extent>());
  const canvas = useRef<HTMLCanvasElement>(null);
  const space = useSpace(canvas, axes.length === 3);
  const shown = useRef<{ projection: Projection; scales: Axis[] }>(null);

  const wrapped = (columns: number[][]) =>
    columns.map((column, axis) => (wrapping.has(axes[axis] ?? "") ? column.map(wrap) : column));
  const fit = (ways: number[][][]): Axis[] =>
    names.map((name, axis) => {
      if (wrapping.has(name)) return { name, extent: ONE_TURN };
      const extent = extents.get(name) ?? new Extent(NARROWEST);
      extents.set(name, extent);
      extent.follow(
        ways.map((way) => way[axis] ?? []),
        presentTick(),
      );
      return { name, extent };
    });
  const draw: Draw = (context, ...size) => {
    const projection =
      axes.length === 3 ? space?.projection(size) : onDial ? dial(size) : plane(size);
    if (!projection) return;
    const ways = trails.map(({ columns }) =>
      unfolded ? unfold(columns, dotted) : wrapped(columns),
    );
    const crowd = crowded ? wrapped(axes.map((name) => output(system.name, name))) : [];
    const scales = fit([...ways, crowd]);
    const orbitOf = (way: number[][], copyAt: (index: number) => number): Orbit => {
      const shares = scales.map(({ extent }, axis) =>
        (way[axis] ?? []).map((value) => extent.shareOf(value)),
      );
      return onDial ? [...shares, (way[0] ?? []).map((_, i) => copyAt(i) / system.copies)] : shares;
    };
    shown.current = { projection, scales };
    projection.drawAxes(context, scales);
    drawCrowd(
      context,
      orbitOf(crowd, (index) => index),
      projection,
    );
    tracks.forEach((track, i) => {
      const orbit = orbitOf(ways[i] ?? [], () => track.copy);
      const colour = voiceColour(track.copy, system.copies);
      (dotted ? drawDots : drawLine)(context, orbit, projection, colour);
      dot(context, pointOf(orbit, -1, projection), 3, colour);
      if (track.copy !== copy) return;
      circle(context, pointOf(orbit, -1, projection), 7, palette.text);
      // The margin keeps a doubtful guess from flickering.
      onJumps(jumpiness(orbit.slice(0, axes.length)) > (jumps ? 0.6 : 1));
    });
  };

  const settable = playable && axes.some((name) => system.states.includes(name));
  const setHere = (click: MouseEvent) => {
    if (!shown.current) return;
    const { projection, scales } = shown.current;
    const shares = projection.under(click);
    setStates(
      system,
      copy,
      scales.map(({ name, extent }, axis) => [name, extent.valueAt(shares[axis] ?? 0.5)]),
    );
  };
  const reset = () => {
    space?.reset();
    setExtents(new Map());
  };
  const hints = [
    axes.length === 3 && "Drag to turn it.",
    settable && `Click to put ${system.copies > 1 ? `copy ${copy + 1}` : "the system"} there.`,
  ];
  return (
    <Figure
      wide={system.copies === 1}
      title="Phase portrait"
      says={hints.filter(Boolean).join(" ")}
    >
      <div class="viewport portrait">
        <Canvas
          label={`Phase portrait of ${names.join(", ")}`}
          element={canvas}
          draw={draw}
          onTap={settable ? setHere : undefined}
          onNudge={space && ((right, up) => space.rig.turn(right, up))}
        />
        <button class="link" onClick={reset}>
          Reset view
        </button>
      </div>
      <div class="tools close">
        <AxisChoices {...props} />
        <Choice
          label="As"
          choices={["lines", "dots"]}
          value={Number(dotted)}
          onChange={(index) => setDots(index === 1)}
        />
        {!onDial && (
          <Slider label="Trail" unit="steps" scale={LENGTH} value={length} onChange={setLength} />
        )}
        {props.children}
      </div>
    </Figure>
  );
}
