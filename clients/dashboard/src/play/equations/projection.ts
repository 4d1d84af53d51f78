// The ways from a portrait's axes to the screen and back. Along each axis, a share runs from 0 to 1.
import { mix, TAU } from "../../geometry";
import { caption, circle, type Context2D, line, type Point } from "../../widgets/canvas";
import { palette } from "../../widgets/palette";
import type { Extent } from "./extent";

export interface Axis {
  name: string;
  extent: Extent;
}

export interface Projection {
  toScreen: (across: number, up: number, depth: number) => Point;
  /** The share along each axis. */
  under: (click: MouseEvent) => number[];
  drawAxes: (context: Context2D, axes: Axis[]) => void;
}

export function drawName(
  context: Context2D,
  name: string,
  [x, y]: Point,
  align: CanvasTextAlign = "center",
): void {
  context.save();
  context.font = context.font.replace(/\d+px/, "13px");
  context.textAlign = align;
  context.textBaseline = "middle";
  context.fillStyle = palette.text;
  context.fillText(name, x, y);
  context.restore();
}

export function plane([width, height]: Point): Projection {
  const [left, right, top, bottom] = [44, width - 8, 24, height - 24];
  const toScreen = (across: number, up: number): Point => [
    mix(left, right, across),
    mix(bottom, top, up),
  ];
  return {
    toScreen,
    under: ({ offsetX, offsetY }) => [
      (offsetX - left) / (right - left),
      (bottom - offsetY) / (bottom - top),
    ],
    drawAxes(context, [across, up]) {
      if (!across || !up) return;
      const [x, y] = [across.extent.shareOf(0), up.extent.shareOf(0)];
      if (x > 0 && x < 1) line(context, [toScreen(x, 0), toScreen(x, 1)], palette.line);
      if (y > 0 && y < 1) line(context, [toScreen(0, y), toScreen(1, y)], palette.line);
      line(context, [toScreen(0, 1), toScreen(0, 0), toScreen(1, 0)], palette.faint);
      caption(context, across.extent.labels[0], [left, bottom + 14]);
      caption(context, across.extent.labels[1], [right, bottom + 14], "right");
      drawName(context, across.name, [(left + right) / 2, bottom + 14]);
      up.extent.labels.forEach((label, end) => {
        const x = Math.max(left - 6, context.measureText(label).width);
        caption(context, label, [x, mix(bottom - 5, top + 5, end)], "right");
      });
      drawName(context, up.name, [left - 4, top - 14], "left");
    },
  };
}

/** For a single phase, anticlockwise from the right. The second share leads inwards. */
export function dial([width, height]: Point): Projection {
  const radius = Math.max(1, Math.min(width, height) / 2 - 28);
  const at = (share: number, distance: number): Point => [
    width / 2 - distance * Math.cos(TAU * share),
    height / 2 + distance * Math.sin(TAU * share),
  ];
  return {
    toScreen: (share, inwards) => at(share, radius * mix(0.95, 0.6, inwards)),
    under: ({ offsetX, offsetY }) => [
      0.5 + Math.atan2(height / 2 - offsetY, offsetX - width / 2) / TAU,
    ],
    drawAxes(context, [phase]) {
      circle(context, at(0, 0), radius, palette.faint);
      ["π", "-π/2", "0", "π/2"].forEach((label, quarter) => {
        line(context, [at(quarter / 4, radius), at(quarter / 4, radius + 4)], palette.faint);
        caption(context, label, at(quarter / 4, radius + 15), "center");
      });
      drawName(context, phase?.name ?? "", at(0, 0));
    },
  };
}
