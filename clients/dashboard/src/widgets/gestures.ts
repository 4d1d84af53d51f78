// Tells a hand that plays from one that scrolls. Whatever a pointer can steer goes through here.
//
// A mouse steers from the moment that it is pressed. A finger steers only once it has set out
// sideways, and from then on in any direction. One that sets out up or down, pinches, stops a
// coasting page or pans a magnified one belongs to the browser. style/controls.css says so too.
// A browser scrolls only for a finger that is nearer upright than level, so one that slants too
// much to steer is scrolled for here.
import type { RefObject } from "preact";
import { useLayoutEffect } from "preact/hooks";

import { useLatest } from "../live/hooks";

/** A pointer that strays further than this is not tapping. */
const TAP_PIXELS = 6;
/** A finger that stays longer than this was resting. */
const TAP_MS = 700;
/** A browser has decided whether to scroll by the time that a finger is this far. */
const DECIDED_PIXELS = 16;
/** How many times further a finger must have gone across than up or down. */
const SIDEWAYS = 1.5;
/** A coasting page moves more often than this. */
const COASTING_MS = 200;

export interface Gestures {
  /** Whether this press is of any interest. */
  takes?: (press: PointerEvent) => boolean;
  /** Whether several fingers may each drag something, in place of pinching. */
  several?: boolean;
  onDrag?: (pointer: PointerEvent, press: PointerEvent) => void;
  /** A drag has ended. `lifted` is false if the pointer was lost. */
  onDrop?: (pointer: PointerEvent, lifted: boolean) => void;
  /** A click, which has also been a drag, or a tap, which has not. */
  onTap?: (pointer: PointerEvent) => void;
}

interface Press {
  event: PointerEvent;
  dragging: boolean;
  strayed: boolean;
  /** Its last height on the screen, once it is known to scroll. */
  scrollingAt?: number;
}

/** A pen scrolls as a finger does. */
export function isFinger({ pointerType }: PointerEvent): boolean {
  return pointerType !== "mouse";
}

const page = { swiped: false, scrolledAt: -Infinity, fingers: 0, magnified: false };

function watchPage(): void {
  const options = { capture: true, passive: true };
  addEventListener("scroll", () => (page.scrolledAt = performance.now()), options);
  addEventListener("pointercancel", () => (page.swiped = true), options);
  // This one comes after the elements' own listeners.
  addEventListener("pointerup", () => (page.swiped = false));
  for (const type of ["touchstart", "touchend", "touchcancel"] as const) {
    addEventListener(type, ({ touches }) => (page.fingers = touches.length), options);
  }
  visualViewport?.addEventListener("resize", () => {
    page.magnified = (visualViewport?.scale ?? 1) > 1.01;
    document.documentElement.classList.toggle("magnified", page.magnified);
  });
}
watchPage();

function isCoasting(since: PointerEvent): boolean {
  return page.swiped && page.scrolledAt > since.timeStamp - COASTING_MS;
}

function scrollerOf(element: Element): Element | Window {
  const parent = element.parentElement;
  if (!parent || parent === document.body) return window;
  const scrolls = /auto|scroll/.test(getComputedStyle(parent).overflowY);
  return scrolls && parent.scrollHeight > parent.clientHeight ? parent : scrollerOf(parent);
}

/** Until `signal` is aborted. */
export function followGestures(
  element: HTMLElement,
  gestures: { readonly current: Gestures },
  signal: AbortSignal,
): void {
  const presses = new Map<number, Press>();

  const press = (event: PointerEvent) => {
    const { takes, onDrag } = gestures.current;
    if (event.button !== 0 || takes?.(event) === false) return;
    const dragging = !isFinger(event);
    presses.set(event.pointerId, { event, dragging, strayed: false });
    element.setPointerCapture(event.pointerId);
    if (dragging) onDrag?.(event, event);
  };
  const move = (event: PointerEvent) => {
    const known = presses.get(event.pointerId);
    if (!known) return;
    const across = Math.abs(event.clientX - known.event.clientX);
    const down = Math.abs(event.clientY - known.event.clientY);
    known.strayed ||= Math.hypot(across, down) > TAP_PIXELS;
    if (known.scrollingAt !== undefined) {
      if (page.fingers <= 1) scrollerOf(element).scrollBy(0, known.scrollingAt - event.clientY);
      known.scrollingAt = event.clientY;
      return;
    }
    if (!known.dragging) {
      const pinching = page.fingers > 1 && !gestures.current.several;
      if (!pinching && Math.hypot(across, down) < DECIDED_PIXELS) return;
      if (pinching || page.magnified) return void presses.delete(event.pointerId);
      if (across < SIDEWAYS * down || isCoasting(known.event)) {
        known.scrollingAt = event.clientY;
        return;
      }
      known.dragging = true;
    }
    gestures.current.onDrag?.(event, known.event);
  };
  const end = (event: PointerEvent) => {
    const known = presses.get(event.pointerId);
    if (!known) return;
    presses.delete(event.pointerId);
    const lifted = event.type === "pointerup";
    if (known.dragging) gestures.current.onDrop?.(event, lifted);
    if (lifted && !known.strayed && (known.dragging || isTap(known.event, event))) {
      gestures.current.onTap?.(event);
    }
  };

  element.addEventListener("pointerdown", press, { signal });
  element.addEventListener("pointermove", move, { signal });
  // A browser sends no click for a tap that comes soon after a swipe.
  for (const type of ["pointerup", "pointercancel", "lostpointercapture"] as const) {
    element.addEventListener(type, end, { signal });
  }
}

function isTap(press: PointerEvent, release: PointerEvent): boolean {
  const brief = release.timeStamp - press.timeStamp < TAP_MS;
  return brief && press.isPrimary && page.fingers <= 1 && !isCoasting(press);
}

export function useGestures(element: RefObject<HTMLElement | null>, gestures: Gestures): void {
  const latest = useLatest(gestures);
  useLayoutEffect(() => {
    const listening = new AbortController();
    if (element.current) followGestures(element.current, latest, listening.signal);
    return () => listening.abort();
  }, [element, latest]);
}
