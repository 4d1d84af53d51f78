import { useEffect, useState } from "preact/hooks";

import { useLatest } from "../../live/hooks";

const POLL_MS = 30;
/** A stick at rest trembles by less than this, and must not fight the other controls. */
const TREMBLE = 0.01;

/** Some browsers offer gamepads only to secure pages. */
function firstGamepad(): Gamepad | undefined {
  return "getGamepads" in navigator
    ? (navigator.getGamepads().find((pad) => pad) ?? undefined)
    : undefined;
}

/** Reports the first stick as it moves, from 0 to 1 rightwards and forwards. Gives the gamepad's name. */
export function useGamepad(
  onMove: ((x: number, y: number) => void) | undefined,
): string | undefined {
  const [name, setName] = useState<string>();
  const latest = useLatest(onMove);
  useEffect(() => {
    let before: { x: number; y: number } | undefined;
    const timer = setInterval(() => {
      const pad = firstGamepad();
      setName(pad?.id);
      if (!pad) return;
      const [x = 0, y = 0] = pad.axes;
      before ??= { x, y };
      if (Math.hypot(x - before.x, y - before.y) < TREMBLE) return;
      before = { x, y };
      latest.current?.((1 + x) / 2, (1 - y) / 2);
    }, POLL_MS);
    return () => clearInterval(timer);
  }, [latest]);
  return name;
}
