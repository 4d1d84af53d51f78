import { useCallback, useMemo } from "preact/hooks";

import { type Scale, shareOf, valueAt } from "../../controls/scale";
import { clamp, mix, range } from "../../geometry";
import { output } from "../../live/hooks";
import { Canvas, caption, dot, type Draw, line, type Point } from "../../widgets/canvas";
import { palette } from "../../widgets/palette";
import { type Rgb, type PointSource, usePointCloud } from "../point_cloud";
import { lyapunov, settledOrbit } from "./logistic";

const DIAGRAM_SHARE = 0.72;
const AXIS_HEIGHT = 18;
const EXPONENTS = { min: -1.2, max: 0.9 };
const EXPONENT_POINTS = 600;
const POINT_COLOUR: Rgb = [150, 185, 220];

interface Props {
  name: string;
  scale: Scale;
  onPoint: ((x: number) => void) | undefined;
  onNudge: ((x: number) => void) | undefined;
}

/** The bifurcation diagram, above the Lyapunov exponent on the same axis of λ. */
export function Bifurcation({ name, scale, onPoint, onNudge }: Props) {
  const source = useCallback<PointSource>(
    (plot, columns) => {
      for (const column of range(columns)) {
        const share = (column + 0.5) / columns;
        for (const x of settledOrbit(mix(scale.min, scale.max, share), 900))
          plot(share, x, POINT_COLOUR, 0.17);
      }
    },
    [scale],
  );
  const drawDiagram = usePointCloud(source);
  const exponents = useMemo(
    () =>
      range(EXPONENT_POINTS + 1).map((i) =>
        lyapunov(mix(scale.min, scale.max, i / EXPONENT_POINTS)),
      ),
    [scale],
  );
  const draw: Draw = (context, width, height) => {
    const [top, bottom] = [DIAGRAM_SHARE * height, height - AXIS_HEIGHT];
    const level = (exponent: number) => mix(bottom, top, shareOf(EXPONENTS, exponent));
    drawDiagram(context, width, top);
    line(
      context,
      [
        [0, level(0)],
        [width, level(0)],
      ],
      palette.faint,
    );
    line(
      context,
      exponents.map((exponent, i): Point => [(width * i) / EXPONENT_POINTS, level(exponent)]),
      palette.leaf,
    );
    for (const share of range(5).map((i) => (i + 1) / 6)) {
      caption(context, String(valueAt(scale, share)), [share * width, height - 6], "center");
    }
    caption(context, "Lyapunov exponent", [0, level(0) - 10]);
    const [lambda] = output(name, "lambda");
    if (lambda === undefined) return;
    const x = clamp(width * shareOf(scale, lambda), 1, width - 1);
    const exponent = lyapunov(lambda);
    line(
      context,
      [
        [x, 0],
        [x, bottom],
      ],
      `${palette.sand}70`,
    );
    for (const value of output(name, "orbit"))
      dot(context, [x, top * (1 - value)], 2, palette.sand);
    dot(context, [x, level(exponent)], 3.5, palette.leaf);
  };
  return (
    <Canvas
      class="landscape"
      label="Bifurcation diagram and Lyapunov exponent"
      {...{ draw, onPoint, onNudge }}
    />
  );
}
