import { useEffect, useRef, useState } from "preact/hooks";

import { ARROWS, clamp } from "../../geometry";
import { output, useFrames, useLatest } from "../../live/hooks";
import { useKeys } from "../keys";
import { AXES, type Triple } from "./shape";
import type { Rules, Space } from "./space";

/** Null where the browser cannot draw in 3-D. */
function useSpace(canvas: { current: HTMLCanvasElement | null }, rules: Rules) {
  const [space, setSpace] = useState<Space | null>();
  const latestRules = useLatest(rules);
  useEffect(() => {
    const made = import("./space")
      .then(({ Space }) => canvas.current && new Space(canvas.current, latestRules))
      .catch(() => null);
    void made.then(setSpace);
    return () => void made.then((old) => old?.dispose());
  }, [canvas, latestRules]);
  return space;
}

function FrameRate({ space }: { space: Space }) {
  const [rate, setRate] = useState<number>();
  useEffect(() => {
    let before = { frames: space.framesDrawn, ms: performance.now() };
    const timer = setInterval(() => {
      const now = { frames: space.framesDrawn, ms: performance.now() };
      setRate(Math.round((1000 * (now.frames - before.frames)) / (now.ms - before.ms)));
      before = now;
    }, 1000);
    return () => clearInterval(timer);
  }, [space]);
  return <span class="rate dim">{rate === undefined ? "" : `${rate} fps`}</span>;
}

export function View({ size, rules }: { size: Triple; rules: Rules }) {
  const canvas = useRef<HTMLCanvasElement>(null);
  const space = useSpace(canvas, rules);
  const lastTick = useRef(0);
  const head = (lengthMs: number) =>
    space?.particles.head(
      AXES.map((axis) => output(rules.instrument, `displacement_${axis}`)),
      lengthMs,
    );
  useFrames(({ tick }) => {
    head(clamp(tick - lastTick.current, 1, 200));
    lastTick.current = tick;
  });
  const [nx, ny, nz] = size;
  const latestHead = useLatest(head);
  useEffect(() => {
    space?.reshape([nx, ny, nz]);
    // A still picture's one frame may have come already.
    latestHead.current(1);
  }, [space, nx, ny, nz, latestHead]);
  const reset = () => space?.viewpoint.reset(size);
  const turns = Object.entries(ARROWS).map(
    ([key, by]) => [key, () => by && space?.viewpoint.turn(...by)] as const,
  );
  useKeys({ v: reset, ...Object.fromEntries(turns) });
  return (
    <div class={`space ${size[1] * size[2] > 1 ? "deep" : ""}`}>
      <canvas
        ref={canvas}
        class="canvas playable"
        role="application"
        aria-label="The lattice in 3-D"
        tabIndex={0}
      />
      {space === null && (
        <p class="empty">The 3-D view needs WebGL 2, which this browser does not offer.</p>
      )}
      {space && <FrameRate space={space} />}
      <button class="link" aria-keyshortcuts="v" onClick={reset}>
        Reset view
      </button>
    </div>
  );
}
