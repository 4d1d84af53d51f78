// Pictures made of very many points, which are too slow to draw again for each frame.
import { useMemo } from "preact/hooks";

import type { Context2D } from "../widgets/canvas";

/** Points to a CSS pixel. On a plain screen, the surplus smooths the curves. */
const DENSITY = 2;

export type Rgb = [number, number, number];

/** x and y are shares of the width from the left, and of the height from the bottom. */
export type PointSource = (
  plot: (x: number, y: number, colour: Rgb, opacity: number) => void,
  columns: number,
) => void;

function render(source: PointSource, canvas: HTMLCanvasElement): void {
  const { width, height } = canvas;
  const image = new ImageData(width, height);
  const { data } = image;
  source((x, y, colour, opacity) => {
    if (!(x >= 0 && x < 1 && y > 0 && y <= 1)) return;
    const at = 4 * (Math.floor((1 - y) * height) * width + Math.floor(x * width));
    const covered = data[at + 3] ?? 0;
    data[at] = colour[0];
    data[at + 1] = colour[1];
    data[at + 2] = colour[2];
    data[at + 3] = covered + (255 - covered) * opacity;
  }, width);
  canvas.getContext("2d")?.putImageData(image, 0, 0);
}

/** Gives the function that draws the points. They are worked out again for a new `source` or size. */
export function usePointCloud(
  source: PointSource,
): (context: Context2D, width: number, height: number) => void {
  return useMemo(() => {
    const canvas = Object.assign(document.createElement("canvas"), { width: 0, height: 0 });
    return (context, width, height) => {
      const size = { width: Math.ceil(width * DENSITY), height: Math.ceil(height * DENSITY) };
      if (canvas.width !== size.width || canvas.height !== size.height) {
        render(source, Object.assign(canvas, size));
      }
      context.drawImage(canvas, 0, 0, width, height);
    };
  }, [source]);
}
