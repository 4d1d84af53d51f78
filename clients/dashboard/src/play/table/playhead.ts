// Where a table's playhead is, and the pointer and keys that move it.
import { useMemo, useRef } from "preact/hooks";

import { control } from "../../api/client";
import type { InstrumentDescription } from "../../api/types";
import { ARROWS, clamp } from "../../geometry";
import { feed } from "../../live/feed";
import { output, useFrames } from "../../live/hooks";
import { useObserved } from "../../live/observable";
import { isFinger, useGestures } from "../../widgets/gestures";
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

/** Gives the reference for an element as wide as the table. */
export function useSeekByPointer(seeker: Seeker, playable: boolean) {
  const plot = useRef<HTMLDivElement>(null);
  const positionOf = ({ clientX }: PointerEvent) => {
    const { left = 0, width = 1 } = plot.current?.getBoundingClientRect() ?? {};
    return clamp((clientX - left) / width);
  };
  useGestures(plot, {
    takes: () => playable,
    onDrag: (pointer) => playable && seeker.drag(positionOf(pointer)),
    // The table has played on under a resting pointer, and should go on from where it is let go.
    onDrop: (pointer, lifted) =>
      lifted && playable ? seeker.seek(positionOf(pointer)) : seeker.release(),
    onTap: (pointer) => isFinger(pointer) && seeker.seek(positionOf(pointer)),
  });
  return plot;
}
