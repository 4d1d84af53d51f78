// The stiffness of each gap, as bars to be drawn over.
import { useState } from "preact/hooks";

import { set } from "../../api/steering";
import type { ParameterDescription, PartState } from "../../api/types";
import { shareOf, valueAt } from "../../controls/scale";
import { number } from "../../format";
import { clamp, range } from "../../geometry";
import { itemOf } from "../../live/parts";
import { Canvas, caption, type Draw } from "../../widgets/canvas";
import { palette } from "../../widgets/palette";
import { Figure } from "../figure";
import { AXES, gapsOf, sizeOf } from "./shape";

const COLOURS = [palette.sand, palette.water, palette.leaf];
const NUDGE = 0.05;

export function Springs({
  name,
  row,
  part,
}: {
  name: string;
  row: ParameterDescription;
  part: PartState | undefined;
}) {
  const gaps = gapsOf(sizeOf(part)).flatMap((count, axis) =>
    range(count).map((gap) => ({ axis, gap })),
  );
  const [chosen, choose] = useState(0);
  const share = (gap: number) => shareOf(row, itemOf(part, row.name, gap));
  const change = (x: number, y?: number) => {
    const gap = clamp(Math.floor(x), 0, gaps.length - 1);
    choose(gap);
    if (y !== undefined) set(`${name}.${row.name}[${gap + 1}]`, valueAt(row, y));
  };
  const draw: Draw = (context, width, height) => {
    const pitch = width / gaps.length;
    const bar = Math.max(0.8 * pitch, pitch - 3);
    gaps.forEach(({ axis }, gap) => {
      const top = (height - 2) * (1 - share(gap));
      context.fillStyle = COLOURS[axis] ?? palette.text;
      context.globalAlpha = gap === chosen ? 0.12 : 0.05;
      context.fillRect(gap * pitch, 0, bar, height);
      context.globalAlpha = 0.2;
      context.fillRect(gap * pitch, top, bar, height);
      context.globalAlpha = 1;
      context.fillRect(gap * pitch, top, bar, 2);
    });
    const { axis = 0, gap = 0 } = gaps[chosen] ?? {};
    caption(
      context,
      `${AXES[axis] ?? ""} gap ${gap + 1}: ${number(itemOf(part, row.name, chosen))}`,
      [6, 10],
    );
  };
  return (
    <Figure
      wide
      title="Stiffness"
      says="A bar for each gap: along x, then y, then z. Draw over them."
    >
      <Canvas
        class="sliver"
        label="Stiffness of each gap"
        draw={draw}
        onPoint={(x, y) => change(x * gaps.length, y)}
        onNudge={(right, up) =>
          change(chosen + right, up === 0 ? undefined : share(chosen) + NUDGE * up)
        }
      />
    </Figure>
  );
}
