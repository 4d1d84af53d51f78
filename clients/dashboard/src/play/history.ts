import { useRef } from "preact/hooks";

import { useFrames } from "../live/hooks";

export interface Moment<T> {
  tick: number;
  value: T;
}

const LONGEST_GAP_TICKS = 2000;

/** A sample of each frame in the last `ticks`, oldest first. A seek or a break starts it afresh. */
export function useHistory<T>(ticks: number, sample: () => T | undefined): Moment<T>[] {
  const moments = useRef<Moment<T>[]>([]).current;
  useFrames(({ tick }) => {
    const gap = tick - (moments.at(-1)?.tick ?? tick);
    if (gap < 0 || gap > LONGEST_GAP_TICKS) moments.length = 0;
    const value = sample();
    if (value !== undefined) moments.push({ tick, value });
    while ((moments[0]?.tick ?? tick) < tick - ticks) moments.shift();
  });
  return moments;
}
