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
  seek: (tick: number) => void;
  /** From the start of the selection and up to its end, or on from a pause or a seek within it. */
  play: () => void;
  pause: () => void;
}

interface Start {
  playing: boolean;
  /** Where playing stops. */
  until?: number;
  /** The selection as it then was. */
  selection?: Span;
}

/** With a `loop`, playing stays within it. `whole` may grow without disturbing what plays. */
export function useTransport(
  session: string,
  whole: Span,
  selection: Span | undefined,
  loop: Span | undefined,
): Transport {
  const [start, setStart] = useState<Start>({ playing: false });
  const [tick, setTick] = useState(whole.from);
  const selected = (at: number) =>
    selection &&
    at >= selection.from &&
    at < Math.max(selection.from + 1, selection.to - STEP_TICKS);
  const seek = (to: number, playing = start.playing) => {
    setStart({ playing, selection, until: selected(to) ? selection?.to : undefined });
    setTick(clamp(Math.round(to), whole.from, whole.to - 1));
  };
  const play = () =>
    seek(start.selection === selection && selected(tick) ? tick : (selection?.from ?? tick), true);
  const pause = () => setStart({ playing: false, selection: start.selection });

  const latest = useLatest({ tick, seek, whole });
  const [loopFrom, loopTo] = [loop?.from, loop?.to];
  const range = useMemo((): ReplayRange => {
    const { tick: now, whole: all } = latest.current;
    if (!start.playing) return { session, playing: false, fromTick: now, toTick: now + 1 };
    const [from, to] = [loopFrom ?? all.from, loopTo ?? all.to];
    const within = now >= from && now < to - STEP_TICKS;
    const until = start.until !== undefined && now < start.until ? start.until : undefined;
    const fromTick = within || (loopFrom === undefined && until) ? now : from;
    return { session, playing: true, fromTick, toTick: loopTo ?? until };
  }, [session, start, loopFrom, loopTo, latest]);
  useSubscription(useMemo(() => ({ range }), [range]));

  useFrames((frame) => {
    const moved = Math.abs(frame.tick - tick) >= STEP_TICKS;
    if (frame.range === range && range.playing && moved) setTick(frame.tick);
  });
  useEffect(
    () =>
      feed.state.subscribe((state) => {
        if (state !== "ended" || !range.playing || feed.range !== range) return;
        // With no frame of its own, the range was refused, and would be again.
        const last = feed.frame.value?.range === range ? feed.frame.value : undefined;
        if (last && loopFrom !== undefined) latest.current.seek(loopFrom);
        else latest.current.seek(last?.tick ?? range.fromTick, false);
      }),
    [range, loopFrom, latest],
  );
  return { tick, playing: start.playing, range, seek: (to) => seek(to), play, pause };
}
