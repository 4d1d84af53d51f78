// A table's time axis, which is also the slider of its playhead.
import { useMemo } from "preact/hooks";

import { clamp } from "../../geometry";
import { Canvas, caption, type Context2D, line } from "../../widgets/canvas";
import { palette } from "../../widgets/palette";
import { type Playhead, seekByKey } from "./playhead";
import { axisTicks, timeAt, type Times } from "./time_axis";

const LEAST_STEP_PIXELS = 56;
const LABEL_GAP_PIXELS = 12;

function drawAxis(context: Context2D, width: number, height: number, times: Times): void {
  const bottom = height - 0.5;
  const stroke = (x: number, toX: number, toY: number) =>
    line(
      context,
      [
        [x, bottom],
        [toX, toY],
      ],
      palette.faint,
    );
  stroke(0, width, bottom);
  let taken = -Infinity;
  for (const { position, label } of axisTicks(times, width / LEAST_STEP_PIXELS)) {
    const x = Math.round(position * (width - 1)) + 0.5;
    const length = context.measureText(label).width;
    const left = clamp(x - length / 2, 0, width - length);
    stroke(x, x, bottom - 5);
    if (left < taken + LABEL_GAP_PIXELS) continue;
    caption(context, label, [left, bottom - 16]);
    taken = left + length;
  }
}

export function Ruler(props: { times: Times; playhead: Playhead; playable: boolean }) {
  const { times, playhead, playable } = props;
  const axis = useMemo(
    () => <Canvas still label="Time axis" draw={(...canvas) => drawAxis(...canvas, times)} />,
    [times],
  );
  return (
    <div
      class="ruler"
      role="slider"
      tabIndex={playable ? 0 : undefined}
      aria-label="Playhead"
      aria-disabled={!playable}
      aria-valuemin={0}
      aria-valuemax={100}
      aria-valuenow={Math.round(1000 * playhead.position) / 10}
      aria-valuetext={timeAt(times, playhead.position)}
      onKeyDown={(event) => playable && seekByKey(playhead, event)}
    >
      {axis}
    </div>
  );
}
