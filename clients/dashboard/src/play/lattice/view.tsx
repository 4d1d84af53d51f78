import { useEffect, useRef, useState } from "preact/hooks";

import { ARROWS, clamp } from "../../geometry";
import { output, useFrames, useLatest } from "../../live/hooks";
import { useKeys } from "../keys";
import { AXES, type Triple, viewpointOf } from "./shape";
import type { ViewportSettings, Viewport } from "./viewport";

/** Null where the browser cannot draw in 3-D. */
function useViewport(canvas: { current: HTMLCanvasElement | null }, settings: ViewportSettings) {
  const [viewport, setViewport] = useState<Viewport | null>();
  const latestSettings = useLatest(settings);
  useEffect(() => {
    const made = import("./viewport")
      .then(({ Viewport }) => canvas.current && new Viewport(canvas.current, latestSettings))
      .catch(() => null);
    void made.then(setViewport);
    return () => void made.then((old) => old?.dispose());
  }, [canvas, latestSettings]);
  return viewport;
}

function FrameRate({ viewport }: { viewport: Viewport }) {
  const [rate, setRate] = useState<number>();
  useEffect(() => {
    let before = { frames: viewport.framesDrawn, ms: performance.now() };
    const timer = setInterval(() => {
      const now = { frames: viewport.framesDrawn, ms: performance.now() };
      setRate(Math.round((1000 * (now.frames - before.frames)) / (now.ms - before.ms)));
      before = now;
    }, 1000);
    return () => clearInterval(timer);
  }, [viewport]);
  return <span class="rate dim">{rate === undefined ? "" : `${rate} fps`}</span>;
}

export function View({ size, settings }: { size: Triple; settings: ViewportSettings }) {
  const canvas = useRef<HTMLCanvasElement>(null);
  const viewport = useViewport(canvas, settings);
  const lastTick = useRef(0);
  const moveTowards = (lengthMs: number) =>
    viewport?.particles.moveTowards(
      AXES.map((axis) => output(settings.instrument, `displacement_${axis}`)),
      lengthMs,
    );
  useFrames(({ tick }) => {
    moveTowards(clamp(tick - lastTick.current, 1, 200));
    lastTick.current = tick;
  });
  const [nx, ny, nz] = size;
  const latestMoveTowards = useLatest(moveTowards);
  useEffect(() => {
    viewport?.reshape([nx, ny, nz]);
    // A still picture's one frame may have come already.
    latestMoveTowards.current(1);
  }, [viewport, nx, ny, nz, latestMoveTowards]);
  const reset = () => viewport?.rig.reset(viewpointOf(size));
  const turns = Object.entries(ARROWS).map(
    ([key, by]) => [key, () => by && viewport?.rig.turn(...by)] as const,
  );
  useKeys({ v: reset, ...Object.fromEntries(turns) });
  return (
    <div class={`viewport ${size[1] * size[2] > 1 ? "deep" : ""}`}>
      <canvas
        ref={canvas}
        class="canvas playable"
        role="application"
        aria-label="The lattice in 3-D"
        tabIndex={0}
      />
      {viewport === null && (
        <p class="empty">The 3-D view needs WebGL 2, which this browser does not offer.</p>
      )}
      {viewport && <FrameRate viewport={viewport} />}
      <button class="link" aria-keyshortcuts="v" onClick={reset}>
        Reset view
      </button>
    </div>
  );
}
