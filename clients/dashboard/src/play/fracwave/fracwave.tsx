import type { PartState } from "../../api/types";
import { output, useOutputs } from "../../live/hooks";
import { stateOf } from "../../live/parts";
import {
  Canvas,
  caption,
  dot,
  type Draw,
  line,
  type Context2D,
  type Point,
  trace,
} from "../../widgets/canvas";
import { palette, voiceColour } from "../../widgets/palette";
import { Figure } from "../figure";
import { useHistory } from "../history";
import type { ModelView, PictureProps } from "../model";

const TRAIL_TICKS = 4000;
const LEAST_PEAK = 0.05;

interface TrailSegment {
  xs: number[];
  ys: number[];
  /** Which of the stream's cells it belongs to. */
  cell: number;
}

function drawAttractor(context: Context2D, [width, height]: Point, trail: TrailSegment[]): void {
  const radius = Math.min(width, height) / 2 - 4;
  const present = trail.at(-1)?.cell;
  context.translate(width / 2, height / 2);
  trail.forEach(({ xs, ys, cell }, age) => {
    context.fillStyle = cell === present ? palette.sand : palette.water;
    context.globalAlpha = ((cell === present ? 1 : 0.45) * (age + 1)) / trail.length;
    xs.forEach((x, i) =>
      context.fillRect(radius * x - 0.8, -radius * (ys[i] ?? 0) - 0.8, 1.6, 1.6),
    );
  });
}

/** `peak` is the value at the top of the picture. */
function drawTable(context: Context2D, [width, height]: Point, name: string, peak: number): void {
  line(
    context,
    [
      [0, height / 2],
      [width, height / 2],
    ],
    palette.line,
  );
  const head = (which: string, colour: string, y: number) => {
    for (const share of output(name, `${which}_head`)) {
      const x = width * share;
      line(
        context,
        [
          [x, 0],
          [x, height],
        ],
        `${colour}80`,
      );
      caption(context, which, [share < 0.5 ? x + 5 : x - 5, y], share < 0.5 ? "left" : "right");
    }
  };
  head("write", palette.ember, 8);
  head("read", palette.water, height - 8);
  trace(context, output(name, "table"), [width, height], [-1.2 * peak, 1.2 * peak], palette.sand);
  caption(context, `peak ${peak.toFixed(2)}`, [0, 24]);
}

function drawScore(context: Context2D, [width, height]: Point, name: string): void {
  const layers = output(name, "progress");
  const pitch = height / layers.length;
  layers.forEach((progress, layer) => {
    const of = (what: string) => output(name, what)[layer] ?? 0;
    const [left, right, y] = [12, width - 12, pitch * (layer + 0.5) + 8];
    const now: Point = [left + (right - left) * progress, y];
    line(
      context,
      [
        [left, y],
        [right, y],
      ],
      palette.line,
      3,
    );
    line(context, [[left, y], now], voiceColour(layer, layers.length, 0.6), 3);
    dot(context, now, 4 + Math.min(7, 20 * of("loudness")), voiceColour(layer, layers.length));
    if (pitch < 26) return;
    const cell = of("cell") === 0 ? "resting" : `cell ${of("cell")} of ${of("cells")}`;
    const location = `segment ${of("segment")} of ${of("segments")}, ${cell}`;
    caption(context, `Layer ${layer + 1}: ${location}`, [left, y - 16]);
  });
}

function Picture({ instrument: { name } }: PictureProps) {
  const ofLayers = ["cell", "cells", "segment", "segments", "progress", "loudness"];
  useOutputs(name, ["orbit_x", "orbit_y", "table", "read_head", "write_head", ...ofLayers]);
  const trail = useHistory(TRAIL_TICKS, () => ({
    xs: output(name, "orbit_x"),
    ys: output(name, "orbit_y"),
    cell: output(name, "cell")[0] ?? 0,
    peak: Math.max(0, ...output(name, "table").map(Math.abs)),
  }));
  const attractor: Draw = (context, ...size) =>
    drawAttractor(
      context,
      size,
      trail.map(({ value }) => value),
    );
  const table: Draw = (context, ...size) =>
    drawTable(context, size, name, Math.max(LEAST_PEAK, ...trail.map(({ value }) => value.peak)));
  return (
    <>
      <Figure title="Attractor" says="This cell's orbit; earlier ones fade in blue.">
        <Canvas class="tall" label="The attractor" draw={attractor} />
      </Figure>
      <Figure title="Wavetable" says="The orbit writes it while the oscillator reads it.">
        <Canvas class="tall" label="The wavetable" draw={table} />
      </Figure>
      <Figure wide title="Score" says="How far each layer has come.">
        <Canvas
          class="strip"
          label="The score's position"
          draw={(context, ...size) => drawScore(context, size, name)}
        />
      </Figure>
    </>
  );
}

/** The filter is as long as its list, and one number stands for two. */
function items(part: PartState | undefined, name: string): number {
  const state = stateOf(part, name);
  return state?.inForce.length || state?.items.length || 2;
}

export const fracwave: ModelView = { Picture, items };
