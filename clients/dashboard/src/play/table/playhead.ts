// Where a table's playhead is, and the pointer and keys that move it.
import type { TargetedPointerEvent } from "preact";
import { useMemo, useRef } from "preact/hooks";

import { control } from "../../api/client";
import type { InstrumentDescription } from "../../api/types";
import { ARROWS, clamp } from "../../geometry";
import { feed } from "../../live/feed";
import { output, useFrames } from "../../live/hooks";
import { useObserved } from "../../live/observable";
import { TAP_PIXELS } from "../../widgets/canvas";
import { attempt } from "../../widgets/notices";
import { Seeker } from "./seeker";

const ARROW_STEP = 0.01;
const LEAPS: Partial<Record<string, number>> = { PageUp: 0.1, PageDown: -0.1, Home: -1, End: 1 };

export interface Playhead {
  /** What the table plays, from 0 to 1; nothing before the first frame. */
  progress: number | undefined;
  /** The same, or where a person has just put it. */
  position: number;
  seeker: Seeker;
}

/** Renders the component again for each frame. */
export function usePlayhead(instrument: InstrumentDescription): Playhead {
  // A new description comes with a new timeline, whose ticks may start again.
  const seeker = useMemo(() => {
    const action = `${instrument.name}.seek`;
    return new Seeker(async (progress) => {
      const receipt = await attempt(control.Act({ action, arguments: [progress] }));
      return receipt && Number(receipt.tick);
    });
  }, [instrument]);
  useFrames(({ tick }) => seeker.follow(tick));
  useObserved(feed.frame);
  const [progress] = output(instrument.name, "progress");
  return { progress, position: useObserved(seeker.target) ?? progress ?? 0, seeker };
}

export function seekByKey({ position, seeker }: Playhead, event: KeyboardEvent): void {
  const arrow = ARROWS[event.key];
  const step = arrow ? ARROW_STEP * (arrow[0] + arrow[1]) : LEAPS[event.key];
  if (step === undefined || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  seeker.seek(clamp((seeker.target.value ?? position) + step));
}

type Pointing = TargetedPointerEvent<HTMLElement>;

/**
 * Handlers for an element as wide as the table. A finger seeks only once it has moved sideways or
 * been lifted, since it may be about to scroll the page.
 */
export function useSeekByPointer(seeker: Seeker) {
  const press = useRef<{ pointerId: number; x: number; dragging: boolean }>(null);
  const positionOf = ({ currentTarget, clientX }: Pointing) => {
    const { left, width } = currentTarget.getBoundingClientRect();
    return clamp((clientX - left) / width);
  };
  const move = (event: Pointing) => {
    if (press.current?.pointerId !== event.pointerId) return;
    press.current.dragging ||= Math.abs(event.clientX - press.current.x) > TAP_PIXELS;
    if (press.current.dragging) seeker.drag(positionOf(event));
  };
  return {
    onPointerDown: (event: Pointing) => {
      const { pointerId, pointerType, clientX, button, isPrimary } = event;
      if (button !== 0 || !isPrimary) return;
      event.currentTarget.setPointerCapture(pointerId);
      press.current = { pointerId, x: clientX, dragging: pointerType === "mouse" };
      move(event);
    },
    onPointerMove: move,
    // The table has played on under a resting pointer, and should go on from where it is let go.
    onPointerUp: (event: Pointing) => {
      if (press.current?.pointerId === event.pointerId) seeker.seek(positionOf(event));
    },
    onLostPointerCapture: ({ pointerId }: Pointing) => {
      if (press.current?.pointerId !== pointerId) return;
      press.current = null;
      seeker.release();
    },
  };
}
