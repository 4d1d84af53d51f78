import { useEffect, useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";

import type { PartState, Status } from "../api/types";
import { clamp } from "../geometry";
import { feed, type Frame, PARTS_MS, type Subscription } from "./feed";
import { useObserved } from "./observable";
import { partIn } from "./parts";

/** A reference that always holds this render's value, for callbacks that outlive the render. */
export function useLatest<T>(value: T): { readonly current: T } {
  const latest = useRef(value);
  latest.current = value;
  return latest;
}

/** The value, changing no more often than every `ms`. */
export function useThrottled<T>(value: T, ms: number): T {
  const [shown, show] = useState(value);
  const latest = useLatest(value);
  const behind = value !== shown;
  useEffect(() => {
    const timer = behind ? setTimeout(() => show(latest.current), ms) : undefined;
    return () => clearTimeout(timer);
  }, [behind, shown, ms, latest]);
  return shown;
}

/** Asks the feed for something while the component is on show. The subscription must be memoised. */
export function useSubscription(subscription: Subscription): void {
  useLayoutEffect(() => feed.subscribe(subscription), [subscription]);
}

/** A large instrument gets fewer frames, so that its stream stays near 2 MB a second. */
export function affordableRate(valuesPerFrame: number, least: number, most: number): number {
  return clamp(Math.round(150_000 / valuesPerFrame), least, most);
}

/** `trails` are items of the instrument's outputs, such as "x[3]". */
export function useOutputs(
  instrument: string,
  names: string[],
  framesPerSecond = 30,
  trails: string[] = [],
): void {
  const addresses = (of: string[]) =>
    [...new Set(of)].map((name) => `${instrument}.${name}`).sort();
  const wanted = JSON.stringify({
    outputs: addresses(names),
    trails: addresses(trails),
    framesPerSecond,
  });
  useSubscription(useMemo(() => JSON.parse(wanted) as Subscription, [wanted]));
}

/** Calls back with each frame, without rendering the component again. */
export function useFrames(onFrame: (frame: Frame) => void): void {
  const latest = useLatest(onFrame);
  useLayoutEffect(() => feed.frame.subscribe((frame) => frame && latest.current(frame)), [latest]);
}

/** The parts by name. They are read as it renders, so that a new scene never meets old parts. */
export function useParts(): Map<string, PartState> {
  useObserved(feed.parts, PARTS_MS);
  return feed.parts.value;
}

/** The feed's parts are in step with the picture and the sound; the status has them meanwhile. */
export function usePartsInForce(status: Status): (name: string) => PartState | undefined {
  const [parts, link] = [useParts(), useObserved(feed.state)];
  return (name) => (link === "flowing" && parts.get(name)) || partIn(status, name);
}

/** An output of the frame on show; empty until it has arrived. */
export function output(instrument: string, name: string): number[] {
  return feed.frame.value?.outputs.get(`${instrument}.${name}`) ?? [];
}
