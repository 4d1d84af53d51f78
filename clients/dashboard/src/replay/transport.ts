// Playing, pausing, seeking and looping in a logged session, for this browser alone.
import { useEffect, useMemo, useState } from "preact/hooks";

import { clamp } from "../geometry";
import { type ReplayRange, feed } from "../live/feed";
import { useFrames, useLatest, useSubscription } from "../live/hooks";
import type { Span } from "./span";

/** The position is redrawn no more often than this. */
const STEP_TICKS = 100;

export interface Transport {
  tick: number;
  playing: boolean;
  /** What the feed has been asked for since the last seek. */
  range: ReplayRange;
  seek: (tick: number, playing?: boolean) => void;
}

/** With a `loop`, playing stays within it. `whole` may grow without disturbing what plays. */
export function useTransport(session: string, whole: Span, loop: Span | undefined): Transport {
  const [start, setStart] = useState({ playing: false });
  const [tick, setTick] = useState(whole.from);
  const seek = (to: number, playing = start.playing) => {
    setStart({ playing });
    setTick(clamp(Math.round(to), whole.from, whole.to - 1));
  };

  const latest = useLatest({ tick, seek, whole });
  const [loopFrom, loopTo] = [loop?.from, loop?.to];
  const range = useMemo((): ReplayRange => {
    const { tick: now, whole: all } = latest.current;
    if (!start.playing) return { session, playing: false, fromTick: now, toTick: now + 1 };
    const [from, to] = [loopFrom ?? all.from, loopTo ?? all.to];
    const fromTick = now >= from && now < to - STEP_TICKS ? now : from;
    return { session, playing: true, fromTick, toTick: loopTo };
  }, [session, start, loopFrom, loopTo, latest]);
  useSubscription(useMemo(() => ({ range }), [range]));

  useFrames((frame) => {
    const moved = Math.abs(frame.tick - tick) >= STEP_TICKS;
    if (frame.range === range && range.playing && moved) setTick(frame.tick);
  });
  useEffect(
    () =>
      feed.state.subscribe((state) => {
        if (state !== "ended" || !range.playing) return;
        // With no frame of its own, the range was refused, and would be again.
        const last = feed.frame.value?.range === range ? feed.frame.value : undefined;
        if (last && loopFrom !== undefined) latest.current.seek(loopFrom);
        else latest.current.seek(last?.tick ?? range.fromTick, false);
      }),
    [range, loopFrom, latest],
  );
  return { tick, playing: start.playing, range, seek };
}
